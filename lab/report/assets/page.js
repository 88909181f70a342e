// What every page can do: values on hover, series picked out from the legend, sorted tables, menus and wipes.
"use strict";

const tooltip = Object.assign(document.createElement("div"), { id: "tooltip", hidden: true });

/** Shows text beside the pointer, inside the window. No text hides the tooltip. */
function showTooltip(event, text) {
  tooltip.hidden = !text;
  if (!text) return;
  tooltip.textContent = text;
  const gap = 14;
  const place = (at, size, room) => `${Math.max(0, at + gap + size < room ? at + gap : at - gap - size)}px`;
  tooltip.style.left = place(event.clientX, tooltip.offsetWidth, document.documentElement.clientWidth);
  tooltip.style.top = place(event.clientY, tooltip.offsetHeight, document.documentElement.clientHeight);
}

function enableTooltips() {
  document.body.append(tooltip);
  // A browser shows an SVG title only after a pause, so ours takes its place.
  for (const title of document.querySelectorAll("svg title")) {
    title.parentNode.dataset.tooltip = title.textContent;
    title.remove();
  }
  document.addEventListener("pointermove", (event) => {
    showTooltip(event, event.target.closest?.("[data-tooltip]")?.dataset.tooltip);
  });
}

/** Pointing at a legend's entry dims the other series; a click keeps its series picked out. */
function enableLegend(plot) {
  const picked = new Set();
  const emphasise = (pointedAt) => {
    for (const group of plot.querySelectorAll("[data-series]")) {
      const name = group.dataset.series;
      const anyChosen = picked.size > 0 || pointedAt !== undefined;
      group.classList.toggle("dimmed", anyChosen && name !== pointedAt && !picked.has(name));
    }
  };
  for (const entry of plot.querySelectorAll(".legend")) {
    const name = entry.dataset.series;
    entry.addEventListener("pointerenter", () => emphasise(name));
    entry.addEventListener("pointerleave", () => emphasise());
    entry.addEventListener("click", () => {
      if (!picked.delete(name)) picked.add(name);
      emphasise();
    });
  }
}

/** Numbers sort by value and come before text in either direction. */
function compareCells(a, b, direction) {
  const [x, y] = [a, b].map((cell) => Number(cell.dataset.value?.replace("inf", "Infinity")));
  if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1;
  if (Number.isNaN(x)) return direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
  return direction * ((x > y) - (x < y));
}

function enableSorting(table) {
  const heads = [...table.tHead.rows[0].cells];
  heads.forEach((head, column) => head.addEventListener("click", () => {
    const direction = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heads) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const body = table.tBodies[0];
    const rows = [...body.rows].sort((a, b) => compareCells(a.cells[column], b.cells[column], direction));
    for (const row of rows) body.append(row);
  }));
}

function enableChooser(chooser) {
  const [label, ...panels] = chooser.children;
  const menu = label.querySelector("select");
  menu.addEventListener("change", () => panels.forEach((panel, index) => {
    panel.hidden = index !== menu.selectedIndex;
  }));
}

/** Shows the two chosen pictures on either side of a divider, which follows the slider or a drag. */
function enableWipe(wipe) {
  const stock = wipe.querySelector("template").content.children;
  const [stage, slider] = [".stage", "input"].map((selector) => wipe.querySelector(selector));
  const menus = [...wipe.querySelectorAll("select")];
  const showChosen = () => stage.replaceChildren(...menus.map((menu) => {
    const picture = stock[menu.selectedIndex];
    menu.nextElementSibling.textContent = picture.dataset.caption;
    return document.importNode(picture);
  }));
  const moveDivider = () => stage.style.setProperty("--divider", `${slider.value}%`);
  const drag = (event) => {
    if (event.buttons !== 1) return;
    slider.value = 100 * event.offsetX / stage.clientWidth;
    moveDivider();
  };
  for (const menu of menus) menu.addEventListener("change", showChosen);
  slider.addEventListener("input", moveDivider);
  stage.addEventListener("pointermove", drag);
  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    drag(event);
  });
  showChosen();
  moveDivider();
}

enableTooltips();
document.querySelectorAll("svg").forEach(enableLegend);
document.querySelectorAll("table.sortable").forEach(enableSorting);
document.querySelectorAll(".chooser").forEach(enableChooser);
document.querySelectorAll(".wipe").forEach(enableWipe);

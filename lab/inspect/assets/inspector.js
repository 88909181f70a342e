// Steps through the frames that inspector_page.cpp put into the page, and draws their blocks over them.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const controls = byId("controls").elements;
const canvas = byId("overlay");
const BIT_KINDS = Object.keys(data.frames[0].bits);
const LONGEST_CANVAS_SIDE = 8192; // Browsers refuse much larger ones.

let chosen = 0; // An index into data.frames.
let clicked = null; // A position in the picture, so that one place can be followed from frame to frame.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const totalBits = (item) => sum(Object.values(item.bits));
const create = (tag, properties) => Object.assign(document.createElement(tag), properties);

function blockAt(position) {
  return position && data.frames[chosen].blocks.find(({ x, y, width, height }) =>
    position.x >= x && position.x < x + width && position.y >= y && position.y < y + height);
}

function positionOf(event) {
  const box = canvas.getBoundingClientRect();
  const zoom = box.width / data.width;
  return { x: (event.clientX - box.left) / zoom, y: (event.clientY - box.top) / zoom };
}

// The picture and its overlays.

function drawPartitions(pen, blocks, scale) {
  // A light line beside a dark one shows on any picture.
  for (const [colour, offset] of [["#0008", -0.5], ["#fff8", 0.5]]) {
    pen.beginPath();
    for (const { x, y, width, height } of blocks) {
      const snap = (value) => Math.round(value * scale) + offset;
      pen.moveTo(snap(x), snap(y + height));
      pen.lineTo(snap(x), snap(y));
      pen.lineTo(snap(x + width), snap(y));
    }
    pen.strokeStyle = colour;
    pen.stroke();
  }
}

function drawVectors(pen, frame, scale) {
  for (const block of frame.blocks) {
    const [x, y] = [(block.x + block.width / 2) * scale, (block.y + block.height / 2) * scale];
    for (const vector of block.vectors) {
      const colour = vector.reference > frame.frame ? data.forwardColour : data.backwardColour;
      // The shadow keeps it visible on a bright picture.
      for (const [style, shift] of [["#000a", 1], [colour, 0]]) {
        pen.strokeStyle = pen.fillStyle = style;
        pen.fillRect(x + shift - 1.5, y + shift - 1.5, 3, 3);
        pen.beginPath();
        pen.moveTo(x + shift, y + shift);
        pen.lineTo(x + shift + vector.x * scale, y + shift + vector.y * scale);
        pen.stroke();
      }
    }
  }
}

function drawOverlays(frame, scale) {
  canvas.width = Math.round(data.width * scale);
  canvas.height = Math.round(data.height * scale);
  const pen = canvas.getContext("2d");
  const areaOf = ({ x, y, width, height }) => [x, y, width, height].map((value) => value * scale);
  pen.globalAlpha = data.shadeOpacity;
  data.shades[controls.shade.value]?.colours[chosen].forEach((colour, index) => {
    pen.fillStyle = colour;
    pen.fillRect(...areaOf(frame.blocks[index]));
  });
  pen.globalAlpha = 1;
  if (controls.partitions.checked) drawPartitions(pen, frame.blocks, scale);
  if (controls.vectors.checked) drawVectors(pen, frame, scale);
  const block = blockAt(clicked);
  if (!block) return;
  for (const [colour, width] of [["black", 5], ["white", 2]]) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width }).strokeRect(...areaOf(block));
  }
}

function showPicture(frame) {
  const fitting = Math.min(byId("left").clientWidth / data.width, 0.74 * window.innerHeight / data.height);
  const zoom = Number(controls.zoom.value) || fitting;
  Object.assign(byId("stage").style, { width: `${data.width * zoom}px`, height: `${data.height * zoom}px` });
  const source = frame.pictures[controls.view.value];
  Object.assign(byId("picture"), source ? { src: source, hidden: false } : { hidden: true });
  byId("picture").style.imageRendering = zoom < 1 ? "auto" : "";
  drawOverlays(frame, Math.min(zoom, LONGEST_CANVAS_SIDE / Math.max(data.width, data.height)));
}

function showLegend() {
  const entries = [...data.shades[controls.shade.value]?.legend ?? []];
  if (controls.vectors.checked) {
    entries.push({ label: "vector to an earlier frame", colour: data.backwardColour },
                 { label: "to a later frame", colour: data.forwardColour });
  }
  if (["residual", "error"].includes(controls.view.value)) {
    entries.push({ label: `equal luma; differences are enlarged ${data.differenceGain} times`, colour: "#808080" });
  }
  byId("legend").replaceChildren(...entries.flatMap(({ label, colour }) => {
    const entry = create("span");
    entry.append(create("i", { style: `background: ${colour}` }), label);
    return [entry, " "];
  }));
}

// The tables.

function fillTable(id, rows) {
  const table = byId(id);
  table.replaceChildren();
  for (const cells of rows) {
    const row = table.insertRow();
    for (const text of cells) row.insertCell().textContent = text;
  }
}

function frameRows(frame) {
  return [
    ["frame", `${frame.frame}, coded as number ${frame.coded}`],
    ["type", frame.level > 0 ? `${frame.type}, level ${frame.level}` : frame.type],
    ["QP", frame.qp],
    ["references", frame.references.join(", ") || "none"],
    ["size", `${frame.bytes} bytes, ${frame.blocks.length} blocks`],
    ...("psnr_y" in frame ? [["luma PSNR", frame.psnr_y === null ? "perfect" : `${frame.psnr_y.toFixed(2)} dB`]] : []),
    ...(frame.damaged ? [["damaged", "the picture is a stand-in"]] : []),
  ];
}

function splitRows(frame) {
  const share = (frames, kind) =>
    `${(100 * sum(frames.map(({ bits }) => bits[kind])) / (sum(frames.map(totalBits)) || 1)).toFixed(1)}%`;
  return [
    ["", "this frame", "", `all ${data.frames.length}`],
    ...BIT_KINDS.map((kind) => [kind, Math.round(frame.bits[kind]), share([frame], kind), share(data.frames, kind)]),
  ];
}

function blockRows(block) {
  if (!block) return [["Click a block to see its syntax."]];
  const MOST_LEVELS = 48;
  const levels = block.levels.filter((level) => level !== 0);
  const levelsText = levels.slice(0, MOST_LEVELS).join(" ") + (levels.length > MOST_LEVELS ? " …" : "");
  return [
    ["block", `${block.width}x${block.height} at ${block.x}, ${block.y}`],
    ["mode", block.mode],
    ["QP", block.qp],
    ...block.vectors.map(({ x, y, reference }) => ["vector", `${x}, ${y} into frame ${reference}`]),
    ...Object.entries(block.syntax),
    ...(levels.length > 0 ? [["non-zero levels", levelsText]] : []),
    ...BIT_KINDS.filter((kind) => block.bits[kind] > 0)
      .map((kind) => [`bits for ${kind}`, block.bits[kind].toFixed(1)]),
  ];
}

function show() {
  const frame = data.frames[chosen];
  [...byId("timeline").children].forEach((bar, index) => {
    bar.classList.toggle("chosen", index === chosen);
    bar.classList.toggle("reference", frame.references.includes(data.frames[index].frame));
  });
  showPicture(frame);
  showLegend();
  fillTable("frame", frameRows(frame));
  fillTable("split", splitRows(frame));
  fillTable("block", blockRows(blockAt(clicked)));
}

// The controls.

function choose(index) {
  chosen = Math.max(0, Math.min(index, data.frames.length - 1));
  show();
}

function buildTimeline() {
  const TALLEST_BAR = 52;
  const largest = data.frames.reduce((most, frame) => Math.max(most, frame.bytes), 1);
  data.frames.forEach((frame, index) => {
    const bar = create("button", { onclick: () => choose(index) });
    const style = `height: ${TALLEST_BAR * frame.bytes / largest}px; background: ${frame.colour}`;
    bar.append(create("span", { style }), frame.type);
    bar.dataset.tooltip = `frame ${frame.frame}, ${frame.type}\n${frame.bytes} bytes`;
    byId("timeline").append(bar);
  });
}

function enableControls() {
  const views = new Set(data.frames.flatMap((frame) => Object.keys(frame.pictures)));
  for (const view of views) controls.view.add(new Option(view, view));
  controls.view.value = views.has(data.view) ? data.view : "decoded";
  controls.shade.value = data.shade;
  controls.partitions.checked = data.partitions;
  controls.vectors.checked = data.vectors;

  byId("controls").addEventListener("change", show);
  window.addEventListener("resize", show);
  controls.previous.addEventListener("click", () => choose(chosen - 1));
  controls.next.addEventListener("click", () => choose(chosen + 1));
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    choose(chosen + step);
  });
  canvas.addEventListener("click", (event) => {
    clicked = positionOf(event);
    show();
  });
  canvas.addEventListener("pointermove", (event) => {
    const block = blockAt(positionOf(event));
    canvas.dataset.tooltip =
      block ? `${block.width}x${block.height} ${block.mode}, QP ${block.qp}\n${totalBits(block).toFixed(1)} bits` : "";
  });
}

buildTimeline();
enableControls();
show();

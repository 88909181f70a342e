// Steps through the frames that inspector_page.cpp put into the page, and draws their blocks over them.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const controls = byId("controls").elements;
const canvas = byId("overlay");
const BIT_KINDS = Object.keys(data.frames[0].bits);
const LONGEST_CANVAS_SIDE = 8192; // Browsers refuse much larger ones.
const MOST_BARS = 65;
const FIRST_FRAME = data.frames[0].frame;

let chosen = 0; // An index into data.frames.
let firstBar = 0;
let loaded = { blocks: [] }; // The index, view, blocks and picture that are on show.
let isLoading = false;
let clicked = null; // A position in the picture, so that one place can be followed from frame to frame.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const totalBits = (item) => sum(Object.values(item.bits));
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const create = (tag, properties) => Object.assign(document.createElement(tag), properties);

function blockAt(position) {
  return position && loaded.blocks.find(({ x, y, width, height }) =>
    position.x >= x && position.x < x + width && position.y >= y && position.y < y + height);
}

function positionOf(event) {
  const box = canvas.getBoundingClientRect();
  const zoom = box.width / data.width;
  return { x: (event.clientX - box.left) / zoom, y: (event.clientY - box.top) / zoom };
}

// Where blocks and pictures come from: a decoder in a worker (web/src/worker/inspector.ts), or else the page itself.

function startDecoder() {
  const worker = new Worker(URL.createObjectURL(new Blob([data.decoder], { type: "text/javascript" })));
  worker.postMessage({ stream: data.stream, source: data.source, differenceGain: data.differenceGain });
  return (frame, view) => new Promise((resolve, reject) => {
    worker.onmessage = ({ data: answer }) => answer.error ? reject(new Error(answer.error)) : resolve(answer);
    worker.onerror = () => reject(new Error("the decoder's worker failed"));
    worker.postMessage({ index: frame.frame, view });
  });
}

async function readFromPage({ blocks, pictures }, view) {
  const picture = pictures[view] && create("img", { src: pictures[view] });
  await picture?.decode();
  return { blocks, picture };
}

const loadFrame = data.decoder ? startDecoder() : readFromPage;

function viewNames() {
  if (data.decoder) return ["decoded", "prediction", "residual", ...(data.source ? ["source", "error"] : [])];
  return [...new Set(data.frames.flatMap((frame) => Object.keys(frame.pictures)))];
}

// The picture and its overlays.

function colourOf(block, shadeName) {
  const { colours, steps } = data.shades[shadeName];
  if (!steps) return colours[shadeName === "qp" ? block.qp : block.mode];
  const step = Math.round(steps.perOctave * Math.log2(totalBits(block) / (block.width * block.height)));
  return colours[clamp(step, steps.least, steps.most)];
}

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
  for (const block of controls.shade.value ? frame.blocks : []) {
    pen.fillStyle = colourOf(block, controls.shade.value);
    pen.fillRect(...areaOf(block));
  }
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
  Object.assign(byId("picture"), { width: data.width, height: data.height });
  if (loaded.picture) byId("picture").getContext("2d").drawImage(loaded.picture, 0, 0);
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
    ...(frame.damaged ? [["damaged", "the picture is not exact"]] : []),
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

function problemText() {
  if (loaded.error) return `This frame cannot be shown: ${loaded.error.message}.`;
  if (loaded.picture) return "";
  if (!["source", "error"].includes(loaded.view)) return "This frame was lost to damage.";
  return "The page does not have this frame's source. zoe inspect takes other frames with --seek and --frames.";
}

function showLoaded() {
  const frame = { ...data.frames[loaded.index], blocks: loaded.blocks };
  Object.assign(byId("problem"), { textContent: problemText(), hidden: !problemText() });
  showPicture(frame);
  showLegend();
  fillTable("frame", frameRows(frame));
  fillTable("split", splitRows(frame));
  fillTable("block", blockRows(blockAt(clicked)));
}

/** Decoding takes a while, so of the frames that are chosen meanwhile only the last is loaded. */
async function show() {
  if (isLoading) return;
  byId("stage").ariaBusy = isLoading = true;
  while (loaded.index !== chosen || loaded.view !== controls.view.value) {
    const wanted = { index: chosen, view: controls.view.value };
    const content = await loadFrame(data.frames[chosen], wanted.view).catch((error) => ({ blocks: [], error }));
    loaded.picture?.close?.();
    loaded = { ...wanted, ...content };
    showLoaded();
  }
  byId("stage").ariaBusy = isLoading = false;
}

function redraw() {
  if (isLoading || loaded.view !== controls.view.value) show();
  else showLoaded();
}

// The controls.

/** A long clip's bars are those around the chosen frame. They stay in place for as long as that is among them. */
function showTimeline() {
  const TALLEST_BAR = 52;
  const bars = byId("timeline").children;
  if (chosen < firstBar || chosen >= firstBar + bars.length) {
    firstBar = clamp(chosen - Math.floor(bars.length / 2), 0, data.frames.length - bars.length);
  }
  const frames = data.frames.slice(firstBar, firstBar + bars.length);
  const largest = Math.max(1, ...frames.map(({ bytes }) => bytes));
  frames.forEach((frame, place) => {
    const bar = bars[place];
    const style = `height: ${TALLEST_BAR * frame.bytes / largest}px; background: ${frame.colour}`;
    bar.replaceChildren(create("span", { style }), frame.type);
    bar.dataset.tooltip = `frame ${frame.frame}, ${frame.type}\n${frame.bytes} bytes`;
    bar.classList.toggle("chosen", firstBar + place === chosen);
    bar.classList.toggle("reference", data.frames[chosen].references.includes(frame.frame));
  });
}

function choose(index) {
  chosen = clamp(index, 0, data.frames.length - 1);
  byId("position").value = chosen;
  controls.number.value = FIRST_FRAME + chosen;
  showTimeline();
  show();
}

function enableTimeline() {
  data.frames.slice(0, MOST_BARS).forEach((_, place) => {
    byId("timeline").append(create("button", { onclick: () => choose(firstBar + place) }));
  });
  Object.assign(byId("position"), { max: data.frames.length - 1, hidden: data.frames.length <= MOST_BARS });
  byId("position").addEventListener("input", ({ target }) => choose(target.valueAsNumber));
  Object.assign(controls.number, { min: FIRST_FRAME, max: data.frames.at(-1).frame });
  controls.number.addEventListener("change", ({ target }) => {
    choose(target.value === "" ? chosen : Math.round(target.valueAsNumber) - FIRST_FRAME);
  });
}

function enableControls() {
  const views = viewNames();
  for (const view of views) controls.view.add(new Option(view, view));
  controls.view.value = views.includes(data.view) ? data.view : "decoded";
  controls.shade.value = data.shade;
  controls.partitions.checked = data.partitions;
  controls.vectors.checked = data.vectors;

  byId("controls").addEventListener("change", redraw);
  byId("controls").addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("resize", redraw);
  controls.previous.addEventListener("click", () => choose(chosen - 1));
  controls.next.addEventListener("click", () => choose(chosen + 1));
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey || event.metaKey || event.target === controls.number) return;
    event.preventDefault();
    choose(chosen + step);
  });
  canvas.addEventListener("click", (event) => {
    clicked = positionOf(event);
    redraw();
  });
  canvas.addEventListener("pointermove", (event) => {
    const block = blockAt(positionOf(event));
    canvas.dataset.tooltip =
      block ? `${block.width}x${block.height} ${block.mode}, QP ${block.qp}\n${totalBits(block).toFixed(1)} bits` : "";
  });
}

enableTimeline();
enableControls();
choose(0);

// The page of zoe inspect, with the decoder in it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { startBrowser } from "./support/browser.js";
import { ffmpeg, makeCounter, pathOf, read, WEB, zoe } from "./support/workspace.js";

const DECODER = join(WEB, "../build-wasm/inspector-decoder.js");

makeCounter("counter.y4m", 250);
zoe("encode counter.y4m -o counter.zoe --keyint 32 --preset veryfast");
// In 4:4:4, because the two kinds of page enlarge chroma in different ways.
ffmpeg(`-i ${join(WEB, "../sequences/city_cif.y4m")} -vf crop=128:96,format=yuv444p -frames:v 5 city.y4m`);
zoe("encode city.y4m -o city.zoe --gop IBBP --qp 34");

const browser = await startBrowser();
const page = await browser.newPage();
const complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
after(() => browser.close());

async function settled() {
  await page.locator("#stage[aria-busy=false]").waitFor();
  assert.deepEqual(complaints.splice(0), []);
}

async function open(line, decoder = DECODER) {
  process.env.ZOE_WEB_DECODER = decoder;
  zoe(`inspect ${line} -o page.html`);
  await page.goto(pathToFileURL(pathOf("page.html")).href);
  await settled();
}

async function choose(name, value) {
  await page.locator(`[name=${name}]`).selectOption(value);
  await settled();
}

async function goTo(frame) {
  await page.getByLabel("Frame", { exact: true }).fill(String(frame));
  await page.keyboard.press("Tab");
  await settled();
}

const pixelsOf = (id) =>
  page.locator(`#${id}`).evaluate((canvas) => {
    return new Uint8Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data);
  });

/** The number in the stripes of makeCounter's clip. */
async function shown() {
  const pixels = await pixelsOf("picture");
  return [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (pixels[4 * (16 * bit + 8)] > 128 ? 1 << bit : 0), 0);
}

test("it opens any frame of a long clip, and is little more than the decoder and the stream", async () => {
  await open("counter.zoe");
  assert.ok(read("page.html").length < 500_000, `${read("page.html").length} bytes`);
  for (const frame of [249, 31, 32, 200, 199, 198, 0, 97]) {
    await goTo(frame);
    assert.equal(await shown(), frame);
    assert.match(await page.locator("#frame").innerText(), new RegExp(`frame\\s${frame},`));
  }
  for (const key of ["ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowRight"]) await page.keyboard.press(key);
  await settled();
  assert.equal(await shown(), 95);
});

test("a part of a container, or of joined streams, keeps its numbers and its source", async () => {
  zoe("encode counter.y4m -o counter.mkv --keyint 32 --preset veryfast");
  zoe("encode counter.y4m -o first.zoe --frames 100 --preset veryfast");
  zoe("encode counter.y4m -o second.zoe --seek 100 --keyint 16 --preset veryfast");
  writeFileSync(pathOf("joined.zoe"), Buffer.concat([read("first.zoe"), read("second.zoe")]));
  for (const name of ["counter.mkv", "joined.zoe"]) {
    await open(`${name} --source counter.y4m --seek 95 --frames 50`);
    for (const view of ["decoded", "source"]) {
      await choose("view", view);
      for (const [wanted, frame] of [
        [0, 95],
        [999, 144],
        [120, 120],
        [100, 100],
      ]) {
        await goTo(wanted);
        assert.equal(await shown(), frame, `${view} of ${name}`);
      }
    }
  }
});

test("it shows the same as the page that brings its pictures", async () => {
  async function sights(decoder) {
    await open("city.zoe --source city.y4m", decoder);
    await goTo(3);
    await page.locator("#overlay").click({ position: { x: 200, y: 150 } });
    const seen = { pictures: {}, overlays: [], tables: await page.locator("aside").innerText() };
    for (const view of ["decoded", "prediction", "residual", "source", "error"]) {
      await choose("view", view);
      seen.pictures[view] = await pixelsOf("picture");
    }
    for (const shade of ["modes", "qp", "bits"]) {
      await choose("shade", shade);
      seen.overlays.push(await page.locator("#overlay").evaluate((canvas) => canvas.toDataURL()));
    }
    return seen;
  }
  const [decoded, brought] = [await sights(DECODER), await sights("")];
  assert.match(decoded.tables, /block\s\d+x\d+ at/);
  assert.equal(decoded.tables, brought.tables);
  assert.equal(new Set([...decoded.overlays, ...brought.overlays]).size, 3);
  for (const [view, pixels] of Object.entries(decoded.pictures)) {
    const worst = pixels.reduce((most, value, at) => Math.max(most, Math.abs(value - brought.pictures[view][at])), 0);
    assert.ok(worst <= (["residual", "error"].includes(view) ? 0 : 1), `${view} is off by ${worst}`);
  }
});

test("damage and a missing source are named, and other frames still open", async () => {
  const whole = read("counter.zoe");
  writeFileSync(
    pathOf("damaged.zoe"),
    whole.map((byte, at) => (Math.abs(at - whole.length / 2) < 20 ? 0 : byte)),
  );
  makeCounter("short.y4m", 10);
  const { frames } = JSON.parse(zoe("inspect damaged.zoe --json"));
  await open("damaged.zoe --source short.y4m");
  await goTo(frames.find(({ damaged }) => damaged).frame);
  assert.match(await page.locator("#frame").innerText(), /the picture is not exact/);
  await goTo(240);
  assert.equal(await shown(), 240);
  await choose("view", "error");
  assert.match(await page.locator("#problem").innerText(), /does not have this frame's source/);
});

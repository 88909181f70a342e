// Times the decoder in Chromium against the native one: node web/bench/speed.js FILE.zoe...

import { symlinkSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { startBrowser } from "../test/support/browser.js";
import { startServer } from "../test/support/server.js";
import { pathOf, zoe } from "../test/support/workspace.js";

const RUNS = 3;

/**
 * Runs in the page. With `draws` it also does the rest of a player's work on each frame.
 * @param {{url: string, draws: boolean}} job
 */
async function timeInPage({ url, draws }) {
  const { decode, RgbaConverter } = await import("./index.js");
  const bytes = await (await fetch(url)).arrayBuffer();
  const converter = await RgbaConverter.create();
  const start = performance.now();
  let frames = 0;
  for await (const frame of decode(bytes)) {
    frames++;
    if (draws) (await createImageBitmap(new ImageData(converter.convert(frame), frame.format.width))).close();
  }
  return { frames, ms: performance.now() - start };
}

/** @param {string} name */
function timeNative(name) {
  const start = performance.now();
  zoe(`decode ${name} -o /dev/null --threads 1 --cpu sse4`);
  return performance.now() - start;
}

writeFileSync(pathOf("page.html"), "<!DOCTYPE html>");
const [server, browser] = await Promise.all([startServer(), startBrowser()]);
const page = await browser.newPage();
await page.goto(`${server.origin}/page.html`);
console.log("file, native sse4 fps, Chromium fps, ratio of times, fps with RGBA bitmaps");
for (const [number, path] of process.argv.slice(2).entries()) {
  const url = `${number}.zoe`;
  symlinkSync(resolve(path), pathOf(url));
  const least = { native: Infinity, decoding: Infinity, drawing: Infinity };
  let frames = 0;
  for (let run = 0; run < RUNS; run++) {
    least.native = Math.min(least.native, timeNative(url));
    for (const task of ["decoding", "drawing"]) {
      const result = await page.evaluate(timeInPage, { url, draws: task === "drawing" });
      least[task] = Math.min(least[task], result.ms);
      frames = result.frames;
    }
  }
  const fps = (ms) => Math.round((1000 * frames) / ms);
  const ratio = (least.decoding / least.native).toFixed(2);
  console.log([basename(path), fps(least.native), fps(least.decoding), ratio, fps(least.drawing)].join(", "));
}
await Promise.all([browser.close(), server.close()]);

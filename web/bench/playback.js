// Plays a file in Chromium, and prints the frames shown and the memory taken every five seconds, on Linux:
// node web/bench/playback.js FILE [SECONDS]

import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { addHelpers, startBrowser } from "../test/support/browser.js";
import { startServer } from "../test/support/server.js";
import { pathOf } from "../test/support/workspace.js";

const STEP_SECONDS = 5;
const [path, seconds = 30] = process.argv.slice(2);

symlinkSync(resolve(path), pathOf("video"));
writeFileSync(pathOf("page.html"), '<!DOCTYPE html><zoe-video></zoe-video><script src="player/zoe-video.js"></script>');
const [server, browser] = await Promise.all([startServer(), startBrowser()]);
const session = await browser.newBrowserCDPSession();

/** Of all of the browser's processes, with shared pages counted once. */
async function megabytes() {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const kilobytes = processInfo.map(({ id }) =>
    Number(readFileSync(`/proc/${id}/smaps_rollup`, "utf8").match(/Pss: +(\d+)/)[1]),
  );
  return kilobytes.reduce((sum, part) => sum + part) / 1024;
}

const page = await browser.newPage();
await page.addInitScript(addHelpers);
await page.goto(`${server.origin}/page.html`);
const idle = await megabytes();
await page.evaluate(async () => {
  await window.load("video");
  const counts = (window.counts = { frames: 0, waits: 0 });
  window.video().addEventListener("timeupdate", () => counts.frames++);
  window.video().addEventListener("waiting", () => counts.waits++);
  await window.video().play();
});
console.log("seconds played, frames shown, waits, MB more than the empty page");
for (let step = 0; step < seconds / STEP_SECONDS; step++) {
  await setTimeout(1000 * STEP_SECONDS);
  const { time, frames, waits } = await page.evaluate(() => ({ time: window.video().currentTime, ...window.counts }));
  console.log([time.toFixed(1), frames, waits, Math.round((await megabytes()) - idle)].join(", "));
}
await Promise.all([browser.close(), server.close()]);

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export function startBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Runs in the page before its own scripts. */
export function addHelpers() {
  window.video = () => document.querySelector("zoe-video");
  window.part = (id) => window.video().shadowRoot.getElementById(id);
  /** Gives the event, or fails with the player's error. */
  window.next = (name) =>
    new Promise((resolve, reject) => {
      window.video().addEventListener(name, resolve, { once: true });
      window.video().addEventListener("error", () => reject(window.video().error), { once: true });
    });
  /** The number in the stripes of makeCounter's clip. */
  window.shown = () => {
    const { data } = window.part("picture").getContext("2d").getImageData(0, 32, 128, 1);
    return [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (data[4 * (16 * bit + 8)] > 128 ? 1 << bit : 0), 0);
  };
  window.load = async (src) => {
    window.video().src = src;
    await window.next("loadeddata");
  };
  window.seek = async (time) => {
    window.video().currentTime = time;
    await window.next("seeked");
    return window.shown();
  };
}

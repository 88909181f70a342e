import { toggleFullScreen, toggleMute, togglePlay } from "./actions.js";
import type { ZoeVideoElement } from "./zoe_video.js";

type Action = (video: ZoeVideoElement) => void;

const skip =
  (seconds: number): Action =>
  (video) =>
    (video.currentTime += seconds);
const goTo =
  (share: number): Action =>
  (video) =>
    (video.currentTime = share * (video.duration || 0));
const louder =
  (change: number): Action =>
  (video) =>
    (video.volume = Math.max(0, Math.min(video.volume + change, 1)));
const step =
  (frames: number): Action =>
  (video) =>
    video.step(frames);

const ACTIONS = new Map<string, Action>([
  [" ", togglePlay],
  ["k", togglePlay],
  [",", step(-1)],
  [".", step(1)],
  ["arrowleft", skip(-5)],
  ["arrowright", skip(5)],
  ["home", goTo(0)],
  ["end", goTo(1)],
  ["arrowup", louder(0.1)],
  ["arrowdown", louder(-0.1)],
  ["m", toggleMute],
  ["f", toggleFullScreen],
]);

export function enableKeys(video: ZoeVideoElement): void {
  video.addEventListener("keydown", (event) => {
    const action = ACTIONS.get(event.key.toLowerCase());
    const pressesButton = event.key === " " && event.composedPath()[0] instanceof HTMLButtonElement;
    if (!action || pressesButton || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    // A key that is held down must not pile up seeks.
    if (!event.repeat || !video.seeking) action(video);
  });
}

import { toggleFullScreen, toggleMute, togglePlay } from "./actions.js";
import type { Parts } from "./shadow.js";
import type { ZoeVideoElement } from "./zoe_video.js";

const IDLE_MS = 2500;
const WARNING_MS = 6000;

/** Such as 1:02:03, or 2:03.45 with hundredths. */
function clockText(seconds: number, hasHundredths: boolean): string {
  if (!Number.isFinite(seconds)) return "–:––";
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  const hundredths = Math.round(seconds * 100);
  const minutes = Math.floor(hundredths / 6000);
  const front = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  return `${front}:${twoDigits((hundredths / 100) % 60)}${hasHundredths ? `.${twoDigits(hundredths % 100)}` : ""}`;
}

function listen(target: EventTarget, names: string, listener: () => void): void {
  for (const name of names.split(" ")) target.addEventListener(name, listener);
}

function setSwitch(button: HTMLButtonElement, isOn: boolean, labels: { on: string; off: string }): void {
  button.classList.toggle("is-on", isOn);
  button.ariaLabel = isOn ? labels.on : labels.off;
}

function showState(video: ZoeVideoElement, parts: Parts): void {
  setSwitch(parts.play, !video.paused, { on: "Pause", off: "Play" });
  setSwitch(parts.mute, video.muted, { on: "Unmute", off: "Mute" });
  parts.mute.hidden = parts.volume.hidden = !video.hasSound;
  parts.volume.valueAsNumber = video.volume;
  parts.position.disabled = Number.isNaN(video.duration);
  parts.position.max = String(video.duration || 1);
  if (!parts.position.matches(":active"))
    parts.position.valueAsNumber = parts.position.disabled ? 0 : video.currentTime;
  const time = `${clockText(video.currentTime, video.paused)} / ${clockText(video.duration, video.paused)}`;
  parts.time.textContent = parts.position.ariaValueText = time;
}

function enableInput(video: ZoeVideoElement, parts: Parts): void {
  parts.play.onclick = parts.picture.onclick = () => togglePlay(video);
  parts.fullscreen.onclick = parts.picture.ondblclick = () => toggleFullScreen(video);
  parts.back.onclick = () => video.step(-1);
  parts.forward.onclick = () => video.step(1);
  parts.mute.onclick = () => toggleMute(video);
  parts.position.oninput = () => (video.currentTime = parts.position.valueAsNumber);
  parts.volume.oninput = () => (video.volume = parts.volume.valueAsNumber);
  // After a click on a button, space should still play and pause.
  parts.stage.onpointerup = () => video.focus({ preventScroll: true });
}

function enableMessages(video: ZoeVideoElement, { message }: Parts): void {
  let timer = 0;
  const show = (text: string): void => {
    clearTimeout(timer);
    Object.assign(message, { textContent: text, hidden: !text });
  };
  listen(video, "emptied error", () => show(video.error ? `Cannot play: ${video.error.message}` : ""));
  video.addEventListener("warning", (event) => {
    show((event as CustomEvent<string>).detail);
    timer = setTimeout(() => show(""), WARNING_MS);
  });
}

/** The bar fades while the video plays untouched. */
function enableFading(video: ZoeVideoElement, { stage }: Parts): void {
  let timer = 0;
  listen(video, "pointermove pointerdown keydown play pause emptied error", () => {
    clearTimeout(timer);
    stage.classList.remove("idle");
    timer = setTimeout(() => stage.classList.toggle("idle", !video.paused), IDLE_MS);
  });
}

export function enableControls(video: ZoeVideoElement, parts: Parts): void {
  const { stage } = parts;
  enableInput(video, parts);
  enableMessages(video, parts);
  enableFading(video, parts);
  listen(video, "emptied error durationchange timeupdate seeking play pause volumechange", () =>
    showState(video, parts),
  );
  listen(video, "loadstart seeking waiting", () => stage.classList.add("busy"));
  listen(video, "emptied error loadeddata seeked playing pause", () => stage.classList.remove("busy"));
  listen(video, "loadedmetadata", () => {
    stage.style.setProperty("--width", String(video.videoWidth));
    stage.style.setProperty("--height", String(video.videoHeight));
  });
}

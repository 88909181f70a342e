import { ZoeError } from "../codec/error.js";
import type { ShownPicture } from "../messages.js";
import { enableControls } from "./controls.js";
import { enableKeys } from "./keys.js";
import { Playback } from "./playback.js";
import { buildShadow, type Parts } from "./shadow.js";

/** Plays a .zoe or .mkv file. Its properties and events are those of <video>, as far as it has them. */
export class ZoeVideoElement extends HTMLElement {
  static readonly observedAttributes = ["src", "loop", "muted", "width", "height"];

  readonly #sizeSheet = new CSSStyleSheet();
  readonly #parts: Parts = buildShadow(this, this.#sizeSheet);
  #playback: Playback | undefined;
  #blob: Blob | null = null;
  #error: ZoeError | null = null;
  #volume = 1;
  #size = { width: 0, height: 0 };

  constructor() {
    super();
    enableControls(this, this.#parts);
    enableKeys(this);
    for (const name of ["click", "keydown"]) this.addEventListener(name, () => this.#playback?.wakeSound());
  }

  get src(): string {
    return this.getAttribute("src") ?? "";
  }
  set src(url: string) {
    this.setAttribute("src", url);
  }

  /** A file to play in place of `src`. */
  get srcObject(): Blob | null {
    return this.#blob;
  }
  set srcObject(blob: Blob | null) {
    this.#blob = blob;
    this.load();
  }

  get autoplay(): boolean {
    return this.hasAttribute("autoplay");
  }
  set autoplay(isOn: boolean) {
    this.toggleAttribute("autoplay", isOn);
  }

  get loop(): boolean {
    return this.hasAttribute("loop");
  }
  set loop(isOn: boolean) {
    this.toggleAttribute("loop", isOn);
  }

  get muted(): boolean {
    return this.hasAttribute("muted");
  }
  set muted(isOn: boolean) {
    this.toggleAttribute("muted", isOn);
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.#volume;
  }
  set volume(volume: number) {
    if (!(volume >= 0 && volume <= 1)) throw new RangeError(`the volume cannot be ${volume}; it goes from 0 to 1`);
    this.#volume = volume;
    this.#applySettings();
    this.#emit("volumechange");
  }

  /** In seconds. Setting it shows the very frame of that time. */
  get currentTime(): number {
    return this.#playback?.time ?? 0;
  }
  set currentTime(time: number) {
    if (!Number.isFinite(time)) throw new TypeError(`the time cannot be ${time}`);
    this.#playback?.seek(time);
  }

  /** NaN until it is known. */
  get duration(): number {
    return this.#playback?.duration ?? NaN;
  }

  get paused(): boolean {
    return this.#playback?.paused ?? true;
  }

  get ended(): boolean {
    return this.#playback?.ended ?? false;
  }

  get seeking(): boolean {
    return this.#playback?.seeking ?? false;
  }

  get hasSound(): boolean {
    return this.#playback?.hasSound ?? false;
  }

  /** In square pixels; 0 before the first picture. */
  get videoWidth(): number {
    return this.#size.width;
  }

  get videoHeight(): number {
    return this.#size.height;
  }

  get error(): ZoeError | null {
    return this.#error;
  }

  /** Does not wait for the picture to move; the event `playing` says when it does. */
  play(): Promise<void> {
    if (!this.#playback) return Promise.reject(this.#error ?? new ZoeError("there is nothing to play; set src first"));
    this.#playback.play();
    return Promise.resolve();
  }

  pause(): void {
    this.#playback?.pause();
  }

  /** Pauses, and moves by so many frames; backwards if negative. */
  step(frames = 1): void {
    if (!Number.isInteger(frames)) throw new TypeError(`cannot step by ${frames} frames`);
    this.#playback?.step(frames);
  }

  /** Opens the file anew. */
  load(): void {
    this.#close();
    this.#error = null;
    this.#size = { width: 0, height: 0 };
    this.#parts.picture.hidden = true;
    this.#emit("emptied");
    if (!this.isConnected || (!this.#blob && !this.src)) return;
    const url = Object.assign(document.createElement("a"), { href: this.src }).href; // The worker has another base.
    this.#playback = new Playback(this.#blob ?? url, {
      draw: (picture) => this.#draw(picture),
      emit: (name) => this.#emit(name),
      warn: (text) => this.dispatchEvent(new CustomEvent("warning", { detail: text })),
      fail: (text) => this.#fail(text),
    });
    this.#applySettings();
    this.#emit("loadstart");
    if (this.autoplay) this.#playback.play();
  }

  connectedCallback(): void {
    if (!this.hasAttribute("tabindex")) this.tabIndex = 0;
    if (!this.#playback) this.load();
  }

  /** An element that is only moved is back before this looks. */
  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (!this.isConnected) this.#close();
    });
  }

  attributeChangedCallback(name: string): void {
    if (name === "src") {
      this.srcObject = null;
    } else if (name === "width" || name === "height") {
      this.#applySize();
    } else {
      this.#applySettings();
      if (name === "muted") this.#emit("volumechange");
    }
  }

  #applySettings(): void {
    if (!this.#playback) return;
    this.#playback.loop = this.loop;
    this.#playback.setVolume(this.muted ? 0 : this.#volume);
  }

  /** Through a style sheet, so that the page's own CSS goes first. */
  #applySize(): void {
    const rules = ["width", "height"].map((side) => {
      const pixels = parseInt(this.getAttribute(side) ?? "");
      return pixels >= 0 ? `${side}: ${pixels}px;` : "";
    });
    this.#sizeSheet.replaceSync(`:host { ${rules.join(" ")} }`);
  }

  #close(): void {
    this.#playback?.close();
    this.#playback = undefined;
  }

  #fail(text: string): void {
    this.#close();
    this.#error = new ZoeError(text);
    this.#emit("error");
  }

  /** As with <video>, listeners run after the call that caused the event, and so find the player in order. */
  #emit(name: string): void {
    queueMicrotask(() => this.dispatchEvent(new Event(name)));
  }

  #draw({ bitmap, displayWidth }: ShownPicture): void {
    const { picture } = this.#parts;
    if (picture.hidden) {
      this.#size = { width: displayWidth, height: bitmap.height };
      Object.assign(picture, { width: bitmap.width, height: bitmap.height, hidden: false });
      for (const name of ["loadedmetadata", "loadeddata", "canplay"]) this.#emit(name);
    }
    picture.getContext("2d", { alpha: false })?.drawImage(bitmap, 0, 0);
  }
}

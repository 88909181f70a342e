import type { Sound } from "./sound.js";

/**
 * Sound from an <audio> element that reads the file for itself. It serves where WebCodecs lacks the codec, and on plain
 * HTTP, where pages do not get WebCodecs.
 */
export class ElementSound implements Sound {
  readonly isReady = true;
  readonly #audio: HTMLAudioElement;
  #isPlaying = false;

  constructor(file: Blob | string, onFailure: () => void) {
    this.#audio = new Audio(file instanceof Blob ? URL.createObjectURL(file) : file);
    this.#audio.onerror = onFailure;
  }

  get endTime(): number {
    return this.#audio.paused || this.#audio.error ? 0 : Infinity;
  }

  get time(): number | undefined {
    const audio = this.#audio;
    return audio.paused || audio.seeking || audio.readyState < audio.HAVE_FUTURE_DATA ? undefined : audio.currentTime;
  }

  setVolume(volume: number): void {
    this.#audio.volume = volume;
  }

  play(time: number): void {
    const audio = this.#audio;
    if (this.#isPlaying || audio.error || audio.readyState < audio.HAVE_METADATA || time >= audio.duration) return;
    // From a server without range requests it cannot seek, and would pull the picture to where it is.
    const NEAR_SECONDS = 0.5;
    const canSeek = audio.seekable.length > 0 && audio.seekable.end(audio.seekable.length - 1) >= time;
    if (canSeek) audio.currentTime = time;
    else if (Math.abs(audio.currentTime - time) > NEAR_SECONDS) return;
    this.#isPlaying = true;
    audio.play().catch(() => undefined); // The browser waits for a click, or stop() came first.
  }

  wake(): void {
    if (this.#audio.paused) this.#isPlaying = false;
  }

  stop(): void {
    this.#isPlaying = false;
    this.#audio.pause();
  }

  close(): void {
    URL.revokeObjectURL(this.#audio.src);
    this.#audio.removeAttribute("src");
    this.#audio.load();
  }
}

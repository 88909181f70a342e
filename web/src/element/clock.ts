/** The sound's clock moves in steps, so it only corrects this one. */
const MOST_DRIFT_SECONDS = 0.03;

/** The time in the video, in seconds. It steps back only when it is set. */
export class Clock {
  #time = 0;
  /** The page's time, in seconds, at which the video's would have been 0. */
  #origin: number | undefined;

  get time(): number {
    return this.#time;
  }

  get isRunning(): boolean {
    return this.#origin !== undefined;
  }

  /** Starts it, or brings it up to date. */
  advance(soundTime: number | undefined): void {
    const now = performance.now() / 1000;
    this.#origin ??= now - this.#time;
    if (soundTime !== undefined && Math.abs(now - this.#origin - soundTime) > MOST_DRIFT_SECONDS) {
      this.#origin = now - soundTime;
    }
    this.#time = Math.max(this.#time, now - this.#origin);
  }

  stopAt(time: number): void {
    this.#time = time;
    this.#origin = undefined;
  }
}

import type { Decoder } from "../codec/decoder.js";
import { TIME_TOLERANCE, type TimedFrame, type Video } from "../media/video.js";

const HISTORY_BYTES = 96 << 20;
const FEWEST_KEPT_FRAMES = 6;
const MOST_KEPT_FRAMES = 64;
/** A frame this far ahead is reached sooner by going on than from its key frame. */
const NEAR_SECONDS = 1;
const TIME_SLICE_MS = 50;

/** Frames decoded one after another, of which the latest are kept. */
class Run {
  readonly kept: TimedFrame[] = [];
  readonly #stopper = new AbortController();
  readonly #frames: AsyncGenerator<TimedFrame, void>;
  #sliceEnd = 0;

  constructor(video: Video, time: number, decoder: Decoder) {
    this.#frames = video.framesFrom(time, decoder, this.#stopper.signal);
  }

  get lastTime(): number {
    return this.kept.at(-1)?.time ?? -Infinity;
  }

  isNear(time: number): boolean {
    return time >= (this.kept[0]?.time ?? Infinity) && time <= this.lastTime + NEAR_SECONDS;
  }

  /** False at the end. */
  async decodeNext(): Promise<boolean> {
    // Awaiting alone lets no message in, and a later seek should not wait for this one.
    if (performance.now() > this.#sliceEnd) {
      await new Promise((resume) => setTimeout(resume));
      this.#sliceEnd = performance.now() + TIME_SLICE_MS;
    }
    const next = await this.#frames.next();
    if (next.done) return false;
    const bytes = next.value.frame.planes.reduce((sum, { samples }) => sum + samples.byteLength, 0);
    const room = Math.max(FEWEST_KEPT_FRAMES, Math.min(HISTORY_BYTES / bytes, MOST_KEPT_FRAMES));
    if (this.kept.push(next.value) > room) this.kept.shift();
    return true;
  }

  async after(frame: TimedFrame): Promise<TimedFrame | undefined> {
    if (frame === this.kept.at(-1)) await this.decodeNext();
    return this.kept[this.kept.indexOf(frame) + 1];
  }

  stop(): void {
    this.#stopper.abort();
    this.#frames.return().catch(() => undefined); // It fails, if at all, for being stopped.
  }
}

/** Finds frames by their times. A step backwards is mostly to a frame that is kept, and then decodes nothing. */
export class FrameCursor {
  #run: Run | undefined;

  constructor(
    private readonly video: Video,
    private readonly decoder: Decoder,
  ) {}

  /** The frame that is on show at `time`, and those after it. Abort `signal` before calling this again. */
  async *framesFrom(time: number, signal: AbortSignal): AsyncGenerator<TimedFrame, void> {
    if (!this.#run?.isNear(time)) {
      this.#run?.stop();
      this.#run = new Run(this.video, time, this.decoder);
    }
    const run = this.#run;
    while (run.lastTime < time - TIME_TOLERANCE && (await run.decodeNext())) signal.throwIfAborted();
    let frame = run.kept.findLast((kept) => kept.time <= time + TIME_TOLERANCE) ?? run.kept[0];
    for (; frame; frame = await run.after(frame)) {
      signal.throwIfAborted();
      yield frame;
    }
  }
}

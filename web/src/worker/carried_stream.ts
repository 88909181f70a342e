import { fromBase64 } from "../codec/base64.js";
import { Decoder, type Frame } from "../codec/decoder.js";
import { ZoeError } from "../codec/error.js";
import type { KeyFrame } from "../codec/key_frame.js";

/** As lab/inspect/inspector_page.cpp writes it. The bytes start at the first key frame. */
export interface Excerpt {
  keys: [KeyFrame, ...KeyFrame[]];
  base64: string;
}

const PIECE_BYTES = 1 << 16;
const KEPT_PIXELS = 17e6;
const MOST_KEPT_FRAMES = 16;

/** Gives any frame of a stream that is in memory. */
export class CarriedStream {
  readonly #bytes: Uint8Array;
  readonly #keys: Excerpt["keys"];
  readonly #decoder: Decoder;
  /** The latest frames of `#frames`. */
  #kept: Frame[] = [];
  #room = 1;
  #frames: Generator<Frame, void> | undefined;

  static async open(excerpt: Excerpt, inspect: boolean): Promise<CarriedStream> {
    return new CarriedStream(excerpt, await Decoder.create({ inspect }));
  }

  private constructor({ keys, base64 }: Excerpt, decoder: Decoder) {
    this.#bytes = fromBase64(base64);
    this.#keys = keys;
    this.#decoder = decoder;
  }

  frame(index: number): Frame {
    const kept = this.#kept.find((frame) => frame.index === index);
    if (kept) return kept;
    const ahead = index - (this.#kept.at(-1)?.index ?? Infinity);
    if (!this.#frames || ahead < 0 || ahead > this.#room) {
      // Who steps back once will step back again, and each time would cost all the way from the key frame.
      const isStepBack = index + 1 === this.#kept[0]?.index;
      const key = this.#keys.findLast((candidate) => candidate.index <= index) ?? this.#keys[0];
      this.#frames = this.#framesFrom(key, Math.max(key.index, isStepBack ? index + 1 - this.#room : index));
      this.#kept = [];
    }
    for (let next; !(next = this.#frames.next()).done;) {
      const { width, height } = next.value.format;
      this.#room = Math.min(Math.ceil(KEPT_PIXELS / (width * height)), MOST_KEPT_FRAMES);
      if (this.#kept.push(next.value) > this.#room) this.#kept.shift();
      if (next.value.index === index) return next.value;
    }
    throw new ZoeError(`the page's stream ends before frame ${index}`);
  }

  *#framesFrom(key: KeyFrame, firstFrame: number): Generator<Frame, void> {
    this.#decoder.restart(key, firstFrame);
    for (let start = key.position - this.#keys[0].position; start < this.#bytes.length; start += PIECE_BYTES) {
      this.#decoder.send(this.#bytes.subarray(start, start + PIECE_BYTES));
      yield* this.#decoder.frames();
    }
    this.#decoder.flush();
    yield* this.#decoder.frames();
  }
}

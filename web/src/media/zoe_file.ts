import type { Decoder } from "../codec/decoder.js";
import { ZoeError } from "../codec/error.js";
import { type FileIndex, readIndex } from "../codec/file_index.js";
import { type KeyFrame, START_OF_FILE } from "../codec/key_frame.js";
import { formatOf, parse } from "../codec/parser.js";
import { type Format, frameSeconds } from "../codec/picture.js";
import { type ByteSource, readBytes } from "./byte_source.js";
import { decodeAll, type Packet, TIME_TOLERANCE, type TimedFrame, type Video } from "./video.js";

/** Enough for any header that an encoder writes, and less than a slow link takes long to bring. */
export const HEADER_BYTES = 256;
/** Up to this many frames are decoded rather than searched for a nearer key frame. */
const USUAL_KEY_INTERVAL = 256;

/** If the first header is damaged, each key frame has a copy. */
async function findLaterFormat(source: ByteSource): Promise<Format | undefined> {
  const SEARCHED_BYTES = 32 << 20;
  const LONGEST_HEADER_BYTES = 4200;
  for await (const { key } of parse(source.chunks(0, SEARCHED_BYTES), START_OF_FILE)) {
    if (key) return formatOf(await readBytes(source, key.position, key.position + LONGEST_HEADER_BYTES));
  }
  return undefined;
}

export class ZoeFile implements Video {
  readonly soundtrack = undefined;
  /** The key frames that parsing has found, by their indices. */
  readonly #keys = new Map<number, KeyFrame>();
  #index: FileIndex | undefined;
  /** It takes a request for each joined stream, and the start of the file plays meanwhile. */
  readonly #indexRead: Promise<void>;

  /** `head` is the first HEADER_BYTES of the file. */
  static async open(source: ByteSource, head: Uint8Array): Promise<ZoeFile> {
    const format = (await formatOf(head)) ?? (await findLaterFormat(source));
    if (!format) throw new ZoeError("this is not a Zoetrope video; give a .zoe or .mkv file that zoe encode wrote");
    return new ZoeFile(source, frameSeconds(format));
  }

  private constructor(
    private readonly source: ByteSource,
    private readonly frameSeconds: number,
  ) {
    this.#indexRead = this.#readIndex();
  }

  async duration(): Promise<number> {
    await this.#indexRead;
    return (this.#index?.frames ?? (await this.#scan(START_OF_FILE, Infinity))) * this.frameSeconds;
  }

  async *framesFrom(time: number, decoder: Decoder, signal: AbortSignal): AsyncGenerator<TimedFrame, void> {
    const key = await this.#keyFor(Math.floor((time + TIME_TOLERANCE) / this.frameSeconds), signal);
    signal.throwIfAborted();
    decoder.restart(key);
    for await (const frame of decodeAll(this.#piecesFrom(key, signal), decoder, signal)) {
      yield { time: frame.index * this.frameSeconds, frame };
    }
  }

  async #readIndex(): Promise<void> {
    const { source } = this;
    if (source.size === undefined) return;
    // If the file cannot be read, the search that takes the index's place says so.
    this.#index = await readIndex(source.size, (start, end) => readBytes(source, start, end)).catch(() => undefined);
  }

  async *#piecesFrom(key: KeyFrame, signal: AbortSignal): AsyncGenerator<Packet, void> {
    for await (const data of this.source.chunks(key.position, Infinity, signal)) yield { data };
  }

  async #keyFor(frame: number, signal: AbortSignal): Promise<KeyFrame> {
    if (frame > 0) await this.#indexRead;
    const known = this.#knownKeyFor(frame);
    if (frame - known.index <= USUAL_KEY_INTERVAL) return known;
    await this.#scan(known, frame, signal);
    return this.#knownKeyFor(frame);
  }

  #knownKeyFor(frame: number): KeyFrame {
    let best = this.#index?.keyFor(frame) ?? START_OF_FILE;
    for (const key of this.#keys.values()) {
      if (key.index <= frame && key.index > best.index) best = key;
    }
    return best;
  }

  /** Notes the key frames up to `lastFrame`, and returns how many frames the file has at least. */
  async #scan(from: KeyFrame, lastFrame: number, signal?: AbortSignal): Promise<number> {
    let frames = 0;
    for await (const { index, key } of parse(this.source.chunks(from.position, Infinity, signal), from)) {
      if (key) this.#keys.set(index, key);
      frames = Math.max(frames, index + 1);
      if (frames > lastFrame) break;
    }
    return frames;
  }
}

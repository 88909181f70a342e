import { Decoder, type DecoderOptions, type Frame } from "./decoder.js";
import { ZoeError } from "./error.js";

/** The bytes of a .zoe file, whole or in pieces. Node's streams are of the last kind. */
export type Bytes = Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface DecodeOptions extends DecoderOptions {
  /** Is told of each fault. Without it, a damaged stream gives all its frames and then throws. */
  onFault?: (fault: string) => void;
}

/** Not every browser can iterate over a stream. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const reader = stream.getReader();
  try {
    for (let chunk; !(chunk = await reader.read()).done;) yield chunk.value;
  } finally {
    await reader.cancel().catch(() => undefined); // A stream that has failed says so again.
  }
}

/** The decoder copies what it is sent, so a whole file goes in a piece at a time. */
function* piecesOf(bytes: Uint8Array): Generator<Uint8Array, void> {
  const PIECE_BYTES = 1 << 20;
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) yield bytes.subarray(start, start + PIECE_BYTES);
}

function inPieces(bytes: Bytes): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  if (bytes instanceof Uint8Array) return piecesOf(bytes);
  if (bytes instanceof ArrayBuffer) return piecesOf(new Uint8Array(bytes));
  if (bytes instanceof Blob) return chunksOf(bytes.stream());
  return bytes instanceof ReadableStream ? chunksOf(bytes) : bytes;
}

/** Gives the frames of a .zoe file in display order, reading no further than it must. */
export async function* decode(bytes: Bytes, { onFault, ...options }: DecodeOptions = {}): AsyncGenerator<Frame, void> {
  const decoder = await Decoder.create(options);
  let firstFault: string | undefined;
  const report = onFault ?? ((fault: string): void => void (firstFault ??= fault));
  function* ready(): Generator<Frame, void> {
    for (const frame of decoder.frames()) {
      for (const fault of decoder.takeFaults()) report(fault);
      yield frame;
    }
    for (const fault of decoder.takeFaults()) report(fault);
  }
  for await (const piece of inPieces(bytes)) {
    decoder.send(piece);
    yield* ready();
  }
  decoder.flush();
  yield* ready();
  if (firstFault !== undefined) throw new ZoeError(firstFault);
}

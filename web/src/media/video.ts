import type { Decoder, Frame } from "../codec/decoder.js";
import type { SoundChunk } from "../messages.js";

/** Times within this many seconds of each other are the same. */
export const TIME_TOLERANCE = 1e-6;

export interface TimedFrame {
  /** In seconds. */
  time: number;
  frame: Frame;
}

export interface Soundtrack {
  codec: string;
  /** Missing if WebCodecs cannot decode the track. */
  chunksFrom?: (time: number, signal: AbortSignal) => AsyncGenerator<SoundChunk, void>;
}

export interface Video {
  readonly soundtrack: Soundtrack | undefined;
  /** In seconds. Finding it may take a pass over the file. */
  duration(): Promise<number>;
  /** Starts at the last key frame that is not after `time`. Once `signal` is aborted, `decoder` is left alone. */
  framesFrom(time: number, decoder: Decoder, signal: AbortSignal): AsyncGenerator<TimedFrame, void>;
}

/** Without a timestamp it may be any piece of the stream. */
export interface Packet {
  data: Uint8Array;
  timestamp?: number;
}

/** Sends each packet, and gives the frames that come of it. */
export async function* decodeAll(
  packets: AsyncIterable<Packet>,
  decoder: Decoder,
  signal: AbortSignal,
): AsyncGenerator<Frame, void> {
  function* ready(): Generator<Frame, void> {
    for (const frame of decoder.frames()) {
      yield frame;
      signal.throwIfAborted();
    }
  }
  for await (const { data, timestamp } of packets) {
    signal.throwIfAborted();
    decoder.send(data, timestamp);
    yield* ready();
  }
  signal.throwIfAborted();
  decoder.flush();
  yield* ready();
}

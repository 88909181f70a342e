import {
  AudioSampleSink,
  CustomSource,
  type EncodedPacket,
  EncodedPacketSink,
  Input,
  type InputVideoTrack,
  MATROSKA,
  ReadableStreamSource,
  type Source,
  WEBM,
} from "mediabunny";
import type { Decoder } from "../codec/decoder.js";
import { ZoeError } from "../codec/error.js";
import { formatOf } from "../codec/parser.js";
import { frameSeconds } from "../codec/picture.js";
import type { SoundChunk } from "../messages.js";
import type { ByteSource } from "./byte_source.js";
import { soundChunks } from "./sound_chunks.js";
import { decodeAll, type Packet, type Soundtrack, TIME_TOLERANCE, type TimedFrame, type Video } from "./video.js";

const TICKS_PER_SECOND = 1e6;
/** Audio codecs need the packets just before the first sample that is heard. */
const PRE_ROLL_SECONDS = 0.2;

function streamOf(chunks: AsyncGenerator<Uint8Array, void>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await chunks.return();
    },
  });
}

function demuxerSource(source: ByteSource): Source {
  const { size } = source;
  // What fails while reading ahead fails again when it is needed.
  const handleUnhandledError = (): void => undefined;
  // Without random access, a seek looks as far as the next key frame and must still have the one before.
  if (size === undefined)
    return new ReadableStreamSource(streamOf(source.chunks(0)), { maxCacheSize: 64 << 20, handleUnhandledError });
  const read = (start: number, end: number): ReadableStream<Uint8Array> => streamOf(source.chunks(start, end));
  return new CustomSource({
    getSize: () => size,
    read,
    prefetchProfile: "network",
    maxCacheSize: 32 << 20,
    handleUnhandledError,
  });
}

function openInput(source: ByteSource): Input {
  return new Input({ formats: [MATROSKA, WEBM], source: demuxerSource(source) });
}

/** Other codecs have this kind of track too, and the demuxer does not give the FourCC. */
async function isZoetrope(track: InputVideoTrack): Promise<boolean> {
  const KEYS_TRIED = 3; // The first may be damaged.
  if ((await track.getInternalCodecId()) !== "V_MS/VFW/FOURCC") return false;
  const sink = new EncodedPacketSink(track);
  let key = await sink.getFirstPacket();
  for (let tried = 0; key && tried < KEYS_TRIED; tried++, key = await sink.getNextKeyPacket(key)) {
    if (await formatOf(key.data)) return true;
  }
  return false;
}

async function zoetropeTrack(input: Input): Promise<InputVideoTrack> {
  for (const track of await input.getVideoTracks()) {
    if (await isZoetrope(track)) return track;
  }
  throw new ZoeError("this Matroska file has no Zoetrope video; make one with zoe encode FILE -o OUT.mkv");
}

/** From the key packet on or, without one, from the start. */
async function* packetsFrom(sink: EncodedPacketSink, key: EncodedPacket | null): AsyncGenerator<Packet, void> {
  for (let packet = key ?? (await sink.getFirstPacket()); packet; packet = await sink.getNextPacket(packet)) {
    yield { data: packet.data, timestamp: Math.round(packet.timestamp * TICKS_PER_SECOND) };
  }
}

export class MatroskaFile implements Video {
  soundtrack: Soundtrack | undefined;
  /** Kept only with random access. */
  #track: InputVideoTrack | undefined;

  static async open(source: ByteSource): Promise<MatroskaFile> {
    const file = new MatroskaFile(source, openInput(source));
    const track = await zoetropeTrack(file.input);
    if (source.size !== undefined) file.#track = track;
    const audio = await file.input.getPrimaryAudioTrack();
    if (audio) {
      file.soundtrack = { codec: (await audio.getCodec()) ?? String(await audio.getInternalCodecId()) };
      if (await audio.canDecode()) file.soundtrack.chunksFrom = (time, signal) => file.#soundFrom(time, signal);
    }
    return file;
  }

  private constructor(
    private readonly source: ByteSource,
    private readonly input: Input,
  ) {}

  async duration(): Promise<number> {
    const duration = (await this.input.getDurationFromMetadata()) ?? (await this.input.computeDuration());
    if (this.source.size === undefined) this.input.dispose();
    return duration;
  }

  async *framesFrom(time: number, decoder: Decoder, signal: AbortSignal): AsyncGenerator<TimedFrame, void> {
    // In files of release 1.0.0, a key packet may bear the time of a frame that leads it, and is then one too late.
    for (let latest = time + TIME_TOLERANCE; ;) {
      const sink = new EncodedPacketSink(this.#track ?? (await zoetropeTrack(this.#inputUntil(signal))));
      const key = latest > TIME_TOLERANCE ? await sink.getKeyPacket(latest) : null;
      signal.throwIfAborted();
      decoder.restart();
      let last: number | undefined;
      for await (const frame of decodeAll(packetsFrom(sink, key), decoder, signal)) {
        const guess = last === undefined ? (key?.timestamp ?? 0) : last + frameSeconds(frame.format);
        const frameTime = frame.timestamp === undefined ? guess : frame.timestamp / TICKS_PER_SECOND;
        if (key && last === undefined && frameTime > time + TIME_TOLERANCE) break;
        last = frameTime;
        yield { time: frameTime, frame };
      }
      if (!key || last !== undefined) return;
      latest = key.timestamp - 100 * TIME_TOLERANCE;
    }
  }

  async *#soundFrom(time: number, signal: AbortSignal): AsyncGenerator<SoundChunk, void> {
    const track = await this.#inputUntil(signal).getPrimaryAudioTrack();
    if (track) yield* soundChunks(new AudioSampleSink(track).samples(time - PRE_ROLL_SECONDS));
  }

  /** Without random access, each pass reads the file for itself from the start. */
  #inputUntil(signal: AbortSignal): Input {
    signal.throwIfAborted();
    if (this.source.size !== undefined) return this.input;
    const input = openInput(this.source);
    signal.addEventListener("abort", () => input.dispose());
    return input;
  }
}

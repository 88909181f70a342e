import type { AudioSample } from "mediabunny";
import type { SoundChunk } from "../messages.js";

const CHUNK_SECONDS = 0.2;
/** Matroska rounds times to milliseconds, and following that would click. Only a larger step is a gap. */
const SMALLEST_GAP_SECONDS = 0.02;

function chunkOf(sample: AudioSample, start: number): SoundChunk {
  const channels = Array.from({ length: sample.numberOfChannels }, (_, planeIndex) => {
    const channel = new Float32Array(sample.numberOfFrames);
    sample.copyTo(channel, { format: "f32-planar", planeIndex });
    return channel;
  });
  return { start, length: sample.numberOfFrames, sampleRate: sample.sampleRate, channels };
}

function joined(first: SoundChunk, second: SoundChunk): SoundChunk {
  const length = first.length + second.length;
  const channels = first.channels.map((channel, index) => {
    const both = new Float32Array(length);
    both.set(channel);
    both.set(second.channels[index] ?? [], first.length);
    return both;
  });
  return { ...first, length, channels };
}

/** Joins decoded packets into chunks that follow each other to the sample. */
export async function* soundChunks(samples: AsyncIterable<AudioSample>): AsyncGenerator<SoundChunk, void> {
  let open: SoundChunk | undefined;
  for await (const sample of samples) {
    const { sampleRate } = sample;
    const stated = Math.round(sample.timestamp * sampleRate);
    const expected = open?.sampleRate === sampleRate ? open.start + open.length : Infinity;
    const follows = Math.abs(stated - expected) < SMALLEST_GAP_SECONDS * sampleRate;
    const chunk = sample.numberOfFrames > 0 ? chunkOf(sample, follows ? expected : stated) : undefined;
    sample.close();
    if (!chunk) continue;
    if (open && follows && open.length < CHUNK_SECONDS * sampleRate && open.channels.length === chunk.channels.length) {
      open = joined(open, chunk);
    } else {
      if (open) yield open;
      open = chunk;
    }
  }
  if (open) yield open;
}

import type { SoundChunk } from "../messages.js";

/** Plays a video's sound. Times are in seconds of the video. */
export interface Sound {
  /** Whether it can start without a gap. */
  readonly isReady: boolean;
  /** Infinity while more is to come. */
  readonly endTime: number;
  /** What is heard now; undefined while nothing plays, as when the browser waits for a click. */
  readonly time: number | undefined;
  setVolume(volume: number): void;
  /** May be called again while it plays, and then does nothing. */
  play(time: number): void;
  /** To be called when the user does something, before which a browser holds sound back. */
  wake(): void;
  stop(): void;
  close(): void;
}

/** Lets the audio thread get the first chunk in time. */
const START_DELAY_SECONDS = 0.05;

function endOf(chunk: SoundChunk): number {
  return (chunk.start + chunk.length) / chunk.sampleRate;
}

/** Sound that the worker decodes with WebCodecs, played through Web Audio. */
export class DecodedSound implements Sound {
  endTime = Infinity;
  #chunks: SoundChunk[] = [];
  #lastEnd = 0;
  #volume = 1;
  #output: { context: AudioContext; gain: GainNode } | undefined;
  /** `origin` is the context's time for the video's 0. */
  #playing: { from: number; origin: number; nodes: Set<AudioBufferSourceNode> } | undefined;

  constructor(private readonly onChunkUsed: () => void) {}

  get isReady(): boolean {
    return this.#chunks.length > 1 || this.endTime < Infinity;
  }

  get time(): number | undefined {
    const context = this.#output?.context;
    if (!this.#playing || context?.state !== "running") return undefined;
    return Math.max(this.#playing.from, context.currentTime - (context.outputLatency || 0) - this.#playing.origin);
  }

  add(chunk: SoundChunk): void {
    this.#chunks.push(chunk);
    this.#lastEnd = endOf(chunk);
    this.#schedule(chunk);
  }

  finish(): void {
    this.endTime = this.#lastEnd;
  }

  /** For a seek. */
  clear(): void {
    this.stop();
    this.#chunks = [];
    this.#lastEnd = 0;
    this.endTime = Infinity;
  }

  dropUntil(time: number): void {
    for (; this.#chunks[0] && endOf(this.#chunks[0]) <= time; this.#chunks.shift()) this.onChunkUsed();
  }

  setVolume(volume: number): void {
    this.#volume = volume;
    if (this.#output) this.#output.gain.gain.value = volume;
  }

  play(time: number): void {
    const [first] = this.#chunks;
    if (this.#playing || !first) return;
    const { context } = (this.#output ??= this.#openOutput(first.sampleRate));
    if (context.state !== "running") return;
    const origin = Math.round((context.currentTime + START_DELAY_SECONDS - time) * context.sampleRate);
    this.#playing = { from: time, origin: origin / context.sampleRate, nodes: new Set() };
    for (const chunk of this.#chunks) this.#schedule(chunk);
  }

  wake(): void {
    void this.#output?.context.resume();
  }

  stop(): void {
    for (const node of this.#playing?.nodes ?? []) node.stop();
    this.#playing = undefined;
  }

  close(): void {
    this.stop();
    void this.#output?.context.close();
  }

  /** At the track's own rate, because resampling each chunk by itself would click. */
  #openOutput(sampleRate: number): { context: AudioContext; gain: GainNode } {
    const context = new AudioContext({ sampleRate });
    const gain = new GainNode(context, { gain: this.#volume });
    gain.connect(context.destination);
    return { context, gain };
  }

  #schedule(chunk: SoundChunk): void {
    if (!this.#playing || !this.#output) return;
    const { from, origin, nodes } = this.#playing;
    const { context, gain } = this.#output;
    const chunkTime = chunk.start / chunk.sampleRate;
    const start = Math.max(chunkTime, from, context.currentTime - origin);
    if (start >= endOf(chunk)) return;
    const buffer = context.createBuffer(chunk.channels.length, chunk.length, chunk.sampleRate);
    chunk.channels.forEach((channel, index) => buffer.copyToChannel(channel, index));
    const node = new AudioBufferSourceNode(context, { buffer });
    node.onended = () => nodes.delete(node);
    node.connect(gain);
    node.start(origin + start, start - chunkTime);
    nodes.add(node);
  }
}

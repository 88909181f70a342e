// What the element and its worker tell each other. Each seek starts a new pass, and what is left of the last is dropped.

/** Decoded sound. `start` and `length` count samples. */
export interface SoundChunk {
  start: number;
  length: number;
  sampleRate: number;
  channels: Float32Array<ArrayBuffer>[];
}

export interface ShownPicture {
  /** In seconds. */
  time: number;
  /** By the nominal frame rate. */
  duration: number;
  bitmap: ImageBitmap;
  /** In square pixels. */
  displayWidth: number;
}

export type ToWorker =
  | { kind: "open"; file: Blob | string }
  | { kind: "seek"; pass: number; time: number }
  | { kind: "picture-used" | "sound-used"; pass: number };

export type FromPass =
  | { kind: "picture"; picture: ShownPicture }
  | { kind: "sound"; chunk: SoundChunk }
  | { kind: "pictures-ended" | "sound-ended" };

export type FromWorker =
  | { kind: "opened"; sound: { codec: string; isDecoded: boolean } | undefined }
  | { kind: "duration"; seconds: number }
  | { kind: "warning" | "error"; text: string }
  | (FromPass & { pass: number });

/** How many pictures of this size the worker sends ahead. The top of a B pyramid takes several frames' time. */
export function picturesAhead({ width, height }: { width: number; height: number }): number {
  const QUEUE_BYTES = 96 << 20;
  return Math.max(3, Math.min(16, Math.floor(QUEUE_BYTES / (4 * width * height))));
}

import type { Instance, Pointer } from "./instance.js";

/** A place in a .zoe file at which decoding can start. */
export interface KeyFrame {
  index: number;
  /** Of its packet, in bytes. */
  position: number;
  /** Where streams are joined: the index at which this frame's starts. */
  streamStart: number;
}

export const START_OF_FILE: KeyFrame = { index: 0, position: 0, streamStart: 0 };

export function readKeyFrame(instance: Instance): KeyFrame {
  const struct = instance.read();
  return { index: struct.int64(), position: struct.int64(), streamStart: struct.int64() };
}

export function passKeyFrame(instance: Instance, key: KeyFrame | undefined): Pointer {
  if (!key) return 0;
  new BigInt64Array(instance.memory, instance.struct).set([key.index, key.position, key.streamStart].map(BigInt));
  return instance.struct;
}

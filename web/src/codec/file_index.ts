import { Instance, Status } from "./instance.js";
import { type KeyFrame, readKeyFrame } from "./key_frame.js";

export interface FileIndex {
  frames: number;
  /** Where to start in order to decode a frame. A nearer key frame may have been left out. */
  keyFor(frame: number): KeyFrame;
}

/** Reads the index at the end of a .zoe file. One that is unfinished, damaged or from release 1.0.0 has none. */
export async function readIndex(
  fileSize: number,
  read: (start: number, end: number) => Promise<Uint8Array>,
): Promise<FileIndex | undefined> {
  const instance = await Instance.create();
  const { call, struct } = instance;
  const index = call.zoe_index_create();
  call.zoe_index_start(index, BigInt(fileSize));
  while (call.zoe_index_wanted(index, struct, struct + BigInt64Array.BYTES_PER_ELEMENT) === Status.ok) {
    const wanted = instance.read();
    const start = wanted.int64();
    const bytes = await read(start, start + wanted.uint32());
    call.zoe_index_send(index, instance.pass(bytes), bytes.length);
  }
  const frames = Number(call.zoe_index_frames(index));
  const keyFor = (frame: number): KeyFrame => {
    call.zoe_index_find(index, BigInt(frame), struct);
    return readKeyFrame(instance);
  };
  return frames > 0 ? { frames, keyFor } : undefined;
}

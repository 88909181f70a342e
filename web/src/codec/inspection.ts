import type { Instance, Pointer } from "./instance.js";
import { copyPicture, type Format, type Picture, readPictureView } from "./picture.js";
import type { StructReader } from "./struct.js";

/** Where bits went. An arithmetic coder spends fractions of them. */
export interface Bits {
  headers: number;
  modes: number;
  vectors: number;
  coefficients: number;
}

/** In luma pixels, into the frame whose index is `reference`. */
export interface Vector {
  reference: number;
  x: number;
  y: number;
}

/** As in `zoe inspect --json`. */
export interface Block {
  x: number;
  y: number;
  width: number;
  height: number;
  mode: string;
  qp: number;
  vectors: Vector[];
  bits: Bits;
  syntax: Record<string, string>;
  levels: Int16Array;
}

/** How a frame was coded. */
export interface Inspection {
  type: string;
  /** Depth in the B pyramid. */
  level: number;
  qp: number;
  references: number[];
  bytes: number;
  bits: Bits;
  blocks: Block[];
  prediction: Picture;
  /** Prediction plus residual, before the loop filters. */
  unfiltered: Picture;
}

interface Span {
  start: number;
  length: number;
}

function readSpan(struct: StructReader): Span {
  return { start: struct.uint32(), length: struct.uint32() };
}

function readBits(struct: StructReader): Bits {
  return { headers: struct.double(), modes: struct.double(), vectors: struct.double(), coefficients: struct.double() };
}

function readVector(struct: StructReader): Vector {
  return { reference: struct.int64(), x: struct.double(), y: struct.double() };
}

/** Reads the arrays with which a `zoe_inspection` ends, and gives each block its part of them. */
function readBlocks(instance: Instance, struct: StructReader): Block[] {
  const readArray = <Item>({ start, length }: Span, item: (reader: StructReader) => Item): Item[] =>
    instance.read(start).array(length, item);
  const blocks = readSpan(struct);
  const vectors = readArray(readSpan(struct), readVector);
  const levelSpan = readSpan(struct);
  const levels = new Int16Array(instance.memory, levelSpan.start, levelSpan.length).slice();
  const elements = readArray(readSpan(struct), (element): [string, string] => [
    instance.text(element.uint32()),
    instance.text(element.uint32()),
  ]);
  return readArray(blocks, (block) => {
    const part = (): [number, number] => {
      const { start, length } = readSpan(block);
      return [start, start + length];
    };
    return {
      x: block.int32(),
      y: block.int32(),
      width: block.int32(),
      height: block.int32(),
      mode: instance.text(instance.call.zoe_mode_name(block.int32())),
      qp: block.int32(),
      vectors: vectors.slice(...part()),
      levels: levels.subarray(...part()),
      syntax: Object.fromEntries(elements.slice(...part())),
      bits: readBits(block),
    };
  });
}

/** Copies a `zoe_inspection`. A lost frame has none to speak of. */
export function readInspection(instance: Instance, start: Pointer, format: Format): Inspection | undefined {
  const struct = instance.read(start);
  struct.array(2, () => struct.int64()); // The display and coding indices.
  const bytes = struct.int64();
  const { start: firstReference, length } = readSpan(struct);
  const references = instance.read(firstReference).array(length, (reference) => reference.int64());
  const header = { level: struct.int32(), qp: struct.int32(), type: String.fromCharCode(struct.uint8()) };
  struct.align(8);
  readPictureView(struct); // The frame has this one already.
  const prediction = readPictureView(struct);
  const unfiltered = readPictureView(struct);
  if (prediction.starts[0] === 0) return undefined;
  return {
    ...header,
    references,
    bytes,
    bits: readBits(struct),
    blocks: readBlocks(instance, struct),
    prediction: copyPicture(instance.memory, prediction, format),
    unfiltered: copyPicture(instance.memory, unfiltered, format),
  };
}

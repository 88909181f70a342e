export { RgbaConverter } from "./codec/colour.js";
export { type Bytes, decode, type DecodeOptions } from "./codec/decode.js";
export { Decoder, type DecoderOptions, type Frame } from "./codec/decoder.js";
export { ZoeError } from "./codec/error.js";
export { type FileIndex, readIndex } from "./codec/file_index.js";
export type { Bits, Block, Inspection, Vector } from "./codec/inspection.js";
export type { KeyFrame } from "./codec/key_frame.js";
export type { Format, Picture, Plane, Rational } from "./codec/picture.js";

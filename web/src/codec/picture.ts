import type { StructReader } from "./struct.js";

const CHROMAS = ["grey", "420", "422", "444"] as const;
const RANGES = ["unspecified", "limited", "full"] as const;
const SITINGS = ["unspecified", "left", "centre", "top-left", "top", "bottom-left", "bottom"] as const;
const FIELD_ORDERS = ["progressive", "top-first", "bottom-first", "mixed", "unspecified"] as const;

export interface Rational {
  num: number;
  den: number;
}

/** As `zoe_format` of zoe.h. */
export interface Format {
  width: number;
  height: number;
  chroma: (typeof CHROMAS)[number];
  /** 8 or 10. */
  bitDepth: number;
  frameRate: Rational;
  /** Its `num` is 0 if it is unknown. */
  sampleAspect: Rational;
  range: (typeof RANGES)[number];
  siting: (typeof SITINGS)[number];
  fieldOrder: (typeof FIELD_ORDERS)[number];
  /** These three are code points of ITU-T H.273, in which 2 means unspecified. */
  primaries: number;
  transfer: number;
  matrix: number;
  /** x and y of red, green, blue and white in units of 0.00002, and luminances in units of 0.0001 cd/m². */
  masteringDisplay?: { chromaticities: number[]; maxLuminance: number; minLuminance: number };
  /** In cd/m². */
  contentLight?: { maxContent: number; maxFrameAverage: number };
}

export interface Plane {
  width: number;
  height: number;
  /** Row after row, without padding. */
  samples: Uint8Array | Uint16Array;
}

export interface Picture {
  format: Format;
  /** Y, U and V; grey video has only the first. */
  planes: Plane[];
}

/** A `zoe_picture`: where libzoe keeps the planes. */
export interface PictureView {
  starts: number[];
  strides: number[];
}

export function readFormat(struct: StructReader): Format {
  const rational = (): Rational => ({ num: struct.uint32(), den: struct.uint32() });
  const format: Format = {
    width: struct.int32(),
    height: struct.int32(),
    chroma: struct.named(CHROMAS),
    bitDepth: struct.int32(),
    frameRate: rational(),
    sampleAspect: rational(),
    range: struct.named(RANGES),
    siting: struct.named(SITINGS),
    fieldOrder: struct.named(FIELD_ORDERS),
    primaries: struct.uint8(),
    transfer: struct.uint8(),
    matrix: struct.uint8(),
  };
  const hasMasteringDisplay = struct.int32() !== 0;
  const chromaticities = struct.array(8, () => struct.uint16());
  const masteringDisplay = { chromaticities, maxLuminance: struct.uint32(), minLuminance: struct.uint32() };
  const hasContentLight = struct.int32() !== 0;
  const contentLight = { maxContent: struct.uint16(), maxFrameAverage: struct.uint16() };
  return { ...format, ...(hasMasteringDisplay && { masteringDisplay }), ...(hasContentLight && { contentLight }) };
}

export function readPictureView(struct: StructReader): PictureView {
  return { starts: struct.array(3, () => struct.uint32()), strides: struct.array(3, () => struct.int32()) };
}

/** 1 in each direction in which the plane is subsampled. */
export function shiftsOf({ chroma }: Format, plane: number): { x: number; y: number } {
  return { x: Number(plane > 0 && (chroma === "420" || chroma === "422")), y: Number(plane > 0 && chroma === "420") };
}

export function copyPicture(memory: ArrayBuffer, view: PictureView, format: Format): Picture {
  const source = new Uint8Array(memory);
  const planes = view.starts.slice(0, format.chroma === "grey" ? 1 : 3).map((start, plane): Plane => {
    const shift = shiftsOf(format, plane);
    const width = (format.width + shift.x) >> shift.x;
    const height = (format.height + shift.y) >> shift.y;
    const samples = format.bitDepth === 8 ? new Uint8Array(width * height) : new Uint16Array(width * height);
    const bytes = new Uint8Array(samples.buffer);
    const rowBytes = width * samples.BYTES_PER_ELEMENT;
    const stride = view.strides[plane] ?? 0;
    for (let row = 0, from = start; row < height; row++, from += stride) {
      bytes.set(source.subarray(from, from + rowBytes), row * rowBytes);
    }
    return { width, height, samples };
  });
  return { format, planes };
}

export function frameSeconds({ frameRate }: Format): number {
  return frameRate.den / frameRate.num;
}

import { Instance } from "./instance.js";
import { type Format, type Picture, shiftsOf } from "./picture.js";

type Triple = [number, number, number];

/** Code points of ITU-T H.273. */
const Matrix = { gbr: 0, bt709: 1, fcc: 4, bt470: 5, bt601: 6, smpte240: 7, ycgco: 8, bt2020: 9, bt2020c: 10 } as const;

const BT601 = { red: 0.299, blue: 0.114 };
const BT709 = { red: 0.2126, blue: 0.0722 };
const BT2020 = { red: 0.2627, blue: 0.0593 };
const SHARES_OF_LUMA = new Map<number, { red: number; blue: number }>([
  [Matrix.bt709, BT709],
  [Matrix.fcc, { red: 0.3, blue: 0.11 }],
  [Matrix.bt470, BT601],
  [Matrix.bt601, BT601],
  [Matrix.smpte240, { red: 0.212, blue: 0.087 }],
  [Matrix.bt2020, BT2020],
  [Matrix.bt2020c, BT2020],
]);

/** Where the first chroma sample lies, in halves of a luma pixel. */
const SITING_OFFSETS: Record<Format["siting"], [number, number]> = {
  unspecified: [0, 1],
  left: [0, 1],
  centre: [1, 1],
  "top-left": [0, 0],
  top: [1, 0],
  "bottom-left": [0, 2],
  bottom: [1, 2],
};

/** The fixed-point scales of wasm/rgba.cpp, and how far past its buffers it reaches. */
const WEIGHT_ONE = 1 << 13;
const CONSTANT_ONE = 1 << 4;
const MARGIN_BYTES = 32;

function isGbr({ matrix, chroma }: Format): boolean {
  return matrix === Matrix.gbr && chroma !== "grey";
}

/** Red, green and blue as sums of the three planes, with luma from 0 to 1 and chroma from -0.5 to 0.5. */
function matrixOf(format: Format): Triple[] {
  const { matrix, height } = format;
  if (isGbr(format))
    return [
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
    ];
  if (matrix === Matrix.ycgco)
    return [
      [1, -1, 1],
      [1, 1, 0],
      [1, -1, -1],
    ];
  const { red, blue } = SHARES_OF_LUMA.get(matrix) ?? (height >= 720 ? BT709 : BT601);
  const green = 1 - red - blue;
  const [toRed, toBlue] = [2 * (1 - red), 2 * (1 - blue)];
  return [
    [1, 0, toRed],
    [1, (-toBlue * blue) / green, (-toRed * red) / green],
    [1, toBlue, 0],
  ];
}

/** The sample that stands for 0 in a plane, and the distance to that for 1, on the 8-bit scale. */
function levelsOf(format: Format, plane: number): { zero: number; span: number } {
  const isChroma = plane > 0 && !isGbr(format);
  if (format.range !== "full") return isChroma ? { zero: 128, span: 224 } : { zero: 16, span: 219 };
  return { zero: isChroma ? 128 : 0, span: 256 - 2 ** (8 - format.bitDepth) };
}

/** The fields of a `Channel` of wasm/rgba.cpp. */
function channelFields(format: Format, row: Triple): number[] {
  let constant = 0;
  const weights = row.map((share, plane) => {
    const { zero, span } = levelsOf(format, plane);
    const weight = (255 * share) / span;
    constant += weight * (128 - zero);
    return Math.round(weight * WEIGHT_ONE);
  });
  return [...weights, Math.round(constant * CONSTANT_ONE)];
}

/** Turns pictures into 8-bit RGBA by their matrix, range and chroma siting. Primaries and transfer stay as they are. */
export class RgbaConverter {
  readonly #instance: Instance;

  static async create(): Promise<RgbaConverter> {
    return new RgbaConverter(await Instance.create());
  }

  private constructor(instance: Instance) {
    this.#instance = instance;
  }

  /** The pixels, as `ImageData` takes them. They are valid until the next call. */
  convert({ format, planes }: Picture): Uint8ClampedArray<ArrayBuffer> {
    const instance = this.#instance;
    const outputBytes = 4 * format.width * format.height;
    const inputBytes = planes.reduce((sum, { samples }) => sum + samples.byteLength, 0);
    const output = instance.reserve(outputBytes + inputBytes + 2 * MARGIN_BYTES);
    let next = output + outputBytes + MARGIN_BYTES;
    const planeFields = planes.map(({ samples, width, height }, plane) => {
      const start = next;
      next += samples.byteLength;
      new Uint8Array(instance.memory).set(
        new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength),
        start,
      );
      const shift = shiftsOf(format, plane);
      return [start, width, height, shift.x, shift.y, ...SITING_OFFSETS[format.siting]];
    });
    new Int32Array(instance.memory, instance.struct).set([
      format.bitDepth,
      planes.length,
      ...[0, 1, 2].flatMap((plane) => planeFields[plane % planes.length] ?? []),
      ...matrixOf(format).flatMap((row) => channelFields(format, row)),
    ]);
    instance.call.convert_to_rgba(instance.struct, output);
    return new Uint8ClampedArray(instance.memory, output, outputBytes);
  }
}

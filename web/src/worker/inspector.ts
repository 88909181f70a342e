// The worker of zoe inspect's page (lab/inspect/assets/inspector.js). It is sent the streams, and then asked for frames.

import { RgbaConverter } from "../codec/colour.js";
import type { Frame } from "../codec/decoder.js";
import { messageOf } from "../codec/error.js";
import type { Picture } from "../codec/picture.js";
import { CarriedStream, type Excerpt } from "./carried_stream.js";

interface Streams {
  stream: Excerpt;
  /** Its frame 0 is the original of the stream's frame `first`. */
  source: (Excerpt & { first: number; frames: number }) | undefined;
  differenceGain: number;
}

interface Question {
  index: number;
  view: "decoded" | "prediction" | "residual" | "source" | "error";
}

type Painter = (question: Question) => { frame: Frame; image: ImageData | undefined };

/** Around mid-grey. */
function lumaDifference(picture: Picture, other: Picture, gain: number): ImageData {
  const { width, height, bitDepth } = picture.format;
  const image = new ImageData(width, height);
  const scale = gain / 2 ** (bitDepth - 8);
  const subtracted = other.planes[0]?.samples ?? [];
  image.data.fill(255);
  picture.planes[0]?.samples.forEach((sample, at) => {
    image.data[4 * at] =
      image.data[4 * at + 1] =
      image.data[4 * at + 2] =
        128 + scale * (sample - (subtracted[at] ?? 0));
  });
  return image;
}

async function openPainter({ stream, source, differenceGain }: Streams): Promise<Painter> {
  const converter = await RgbaConverter.create();
  const frames = await CarriedStream.open(stream, true);
  const originals = source && (await CarriedStream.open(source, false));
  const originalOf = (index: number): Picture | undefined =>
    source && index < source.first + source.frames ? originals?.frame(index - source.first) : undefined;
  const inColour = (picture?: Picture): ImageData | undefined =>
    picture && new ImageData(converter.convert(picture), picture.format.width, picture.format.height);
  const difference = (picture?: Picture, other?: Picture): ImageData | undefined =>
    picture && other && lumaDifference(picture, other, differenceGain);

  return ({ index, view }) => {
    const frame = frames.frame(index);
    const views = {
      decoded: () => inColour(frame),
      prediction: () => inColour(frame.inspection?.prediction),
      residual: () => difference(frame.inspection?.unfiltered, frame.inspection?.prediction),
      source: () => inColour(originalOf(index)),
      error: () => difference(frame, originalOf(index)),
    } satisfies Record<Question["view"], unknown>;
    return { frame, image: views[view]() };
  };
}

async function answer(painter: Promise<Painter>, question: Question): Promise<void> {
  const { frame, image } = (await painter)(question);
  const picture = image && (await createImageBitmap(image));
  postMessage({ blocks: frame.inspection?.blocks ?? [], picture }, { transfer: picture ? [picture] : [] });
}

let painter: Promise<Painter> | undefined;

addEventListener("message", ({ data }: MessageEvent<Streams | Question>) => {
  if ("stream" in data) painter = openPainter(data);
  else if (painter) answer(painter, data).catch((error: unknown) => postMessage({ error: messageOf(error) }));
});

// The worker of a <zoe-video>: it reads the file, decodes, and keeps a little ahead of what is shown and heard.

import { RgbaConverter } from "../codec/colour.js";
import { Decoder } from "../codec/decoder.js";
import { messageOf, ZoeError } from "../codec/error.js";
import { frameSeconds } from "../codec/picture.js";
import { openVideo } from "../media/open.js";
import type { TimedFrame, Video } from "../media/video.js";
import { type FromPass, type FromWorker, picturesAhead, type ShownPicture, type ToWorker } from "../messages.js";
import { FrameCursor } from "./frame_cursor.js";
import { SendWindow } from "./window.js";

const SOUND_CHUNKS_AHEAD = 10;

interface OpenFile {
  video: Video;
  decoder: Decoder;
  cursor: FrameCursor;
  converter: RgbaConverter;
}

function post(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function fail(error: unknown): void {
  post({ kind: "error", text: messageOf(error) });
}

async function toPicture({ time, frame }: TimedFrame, converter: RgbaConverter): Promise<ShownPicture> {
  const { width, height, sampleAspect } = frame.format;
  const bitmap = await createImageBitmap(new ImageData(converter.convert(frame), width, height));
  const displayWidth =
    sampleAspect.num > 0 ? Math.max(1, Math.round((width * sampleAspect.num) / sampleAspect.den)) : width;
  return { time, duration: frameSeconds(frame.format), bitmap, displayWidth };
}

/** All that follows from one seek. */
class Pass {
  readonly stopper = new AbortController();
  readonly pictures = new SendWindow(this.stopper.signal);
  readonly sound = new SendWindow(this.stopper.signal);

  constructor(
    readonly number: number,
    file: OpenFile,
    time: number,
  ) {
    const { signal } = this.stopper;
    this.#sendPictures(file, time).catch((error: unknown) => {
      if (!signal.aborted) fail(error);
    });
    this.#sendSound(file.video, time).catch((error: unknown) => {
      if (signal.aborted) return;
      post({ kind: "warning", text: `the sound cannot be decoded from here on: ${messageOf(error)}` });
      this.#post({ kind: "sound-ended" });
    });
  }

  async #sendPictures({ cursor, decoder, converter }: OpenFile, time: number): Promise<void> {
    const reportFaults = (): void => {
      for (const text of decoder.takeFaults()) post({ kind: "warning", text });
    };
    let isEmpty = true;
    for await (const frame of cursor.framesFrom(time, this.stopper.signal)) {
      isEmpty = false;
      reportFaults();
      const picture = await toPicture(frame, converter);
      this.#post({ kind: "picture", picture }, [picture.bitmap]);
      await this.pictures.sent(picturesAhead(frame.frame.format));
    }
    if (isEmpty) throw new ZoeError("the file has no Zoetrope frame that can be decoded; get another copy");
    reportFaults();
    this.#post({ kind: "pictures-ended" });
  }

  async #sendSound({ soundtrack }: Video, time: number): Promise<void> {
    if (!soundtrack?.chunksFrom) return;
    for await (const chunk of soundtrack.chunksFrom(time, this.stopper.signal)) {
      this.#post(
        { kind: "sound", chunk },
        chunk.channels.map(({ buffer }) => buffer),
      );
      await this.sound.sent(SOUND_CHUNKS_AHEAD);
    }
    this.#post({ kind: "sound-ended" });
  }

  #post(message: FromPass, transfer?: Transferable[]): void {
    post({ ...message, pass: this.number }, transfer);
  }
}

let openFile: OpenFile | undefined;
let pass: Pass | undefined;

async function open(file: Blob | string): Promise<void> {
  const [video, decoder, converter] = await Promise.all([openVideo(file), Decoder.create(), RgbaConverter.create()]);
  openFile = { video, decoder, converter, cursor: new FrameCursor(video, decoder) };
  const { soundtrack } = video;
  post({ kind: "opened", sound: soundtrack && { codec: soundtrack.codec, isDecoded: !!soundtrack.chunksFrom } });
  try {
    post({ kind: "duration", seconds: await video.duration() });
  } catch (error) {
    post({ kind: "warning", text: `the video's length is unknown: ${messageOf(error)}` });
  }
}

addEventListener("message", ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "open") {
    open(message.file).catch(fail);
  } else if (message.kind === "seek") {
    pass?.stopper.abort();
    pass = openFile && new Pass(message.pass, openFile, message.time);
  } else if (message.pass === pass?.number) {
    (message.kind === "picture-used" ? pass.pictures : pass.sound).used();
  }
});

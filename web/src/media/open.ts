import { ZoeError } from "../codec/error.js";
import { openSource, readBytes } from "./byte_source.js";
import { MatroskaFile } from "./matroska.js";
import type { Video } from "./video.js";
import { HEADER_BYTES, ZoeFile } from "./zoe_file.js";

const MATROSKA_SIGNATURE = "\x1a\x45\xdf\xa3";
const MP4_MOV_OR_NUT_SIGNATURE = /^(.{4}ftyp|nut\/multimedia)/s;

/** Tells the kind of file by its content. */
export async function openVideo(file: Blob | string): Promise<Video> {
  const source = await openSource(file);
  const head = await readBytes(source, 0, HEADER_BYTES);
  const signature = String.fromCharCode(...head);
  if (signature.startsWith(MATROSKA_SIGNATURE)) return MatroskaFile.open(source);
  if (MP4_MOV_OR_NUT_SIGNATURE.test(signature)) {
    throw new ZoeError(
      "this player takes Zoetrope video as .zoe or .mkv, not MP4, MOV or NUT; use zoe encode -o OUT.mkv",
    );
  }
  return ZoeFile.open(source, head);
}

import { Instance, type Pointer, Status } from "./instance.js";
import { type KeyFrame, passKeyFrame, readKeyFrame } from "./key_frame.js";
import { type Format, readFormat } from "./picture.js";

export interface ParsedFrame {
  index: number;
  key: KeyFrame | undefined;
}

/** The format in the header with which `bytes` start, if they do. */
export async function formatOf(bytes: Uint8Array): Promise<Format | undefined> {
  const instance = await Instance.create();
  const status = instance.call.zoe_read_format(instance.pass(bytes), bytes.length, instance.struct);
  return status === Status.ok ? readFormat(instance.read()) : undefined;
}

function* parsedSoFar(instance: Instance, parser: Pointer): Generator<ParsedFrame, void> {
  while (instance.call.zoe_parser_receive_packet(parser, instance.struct) === Status.ok) {
    const packet = instance.read();
    packet.array(2, () => packet.uint32()); // Its bytes.
    const index = packet.int64();
    const isKey = String.fromCharCode(packet.uint8()) === "I";
    if (isKey) instance.call.zoe_parser_key_frame(parser, instance.struct);
    if (index >= 0) yield { index, key: isKey ? readKeyFrame(instance) : undefined };
  }
}

/** Lists the frames of a .zoe file in coding order, and decodes nothing. `chunks` start at the key frame `from`. */
export async function* parse(chunks: AsyncIterable<Uint8Array>, from: KeyFrame): AsyncGenerator<ParsedFrame, void> {
  const instance = await Instance.create();
  const parser = instance.call.zoe_parser_create();
  instance.call.zoe_parser_restart(parser, passKeyFrame(instance, from));
  for await (const chunk of chunks) {
    instance.call.zoe_parser_send(parser, instance.pass(chunk), chunk.length);
    yield* parsedSoFar(instance, parser);
  }
  instance.call.zoe_parser_flush(parser);
  yield* parsedSoFar(instance, parser);
}

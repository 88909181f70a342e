import { ZoeError } from "./error.js";
import { type Inspection, readInspection } from "./inspection.js";
import { Instance, type Pointer, Status } from "./instance.js";
import { type KeyFrame, passKeyFrame } from "./key_frame.js";
import { copyPicture, type Format, type Picture, readFormat, readPictureView } from "./picture.js";

const NO_TIMESTAMP = -(2n ** 63n);

/** Those of `zoe decode`. */
export interface DecoderOptions {
  /** The first frame to give. */
  seek?: number;
  /** Give no frame from the first fault on. */
  strict?: boolean;
  /** Fill each frame's `inspection`. */
  inspect?: boolean;
  maxPixels?: number;
  maxReferences?: number;
  maxPacketBytes?: number;
  maxHeaderBytes?: number;
  /** By default the vector kernels run. */
  cpu?: "scalar" | "wasm";
}

/** Plain data, which stays valid for as long as it is kept. */
export interface Frame extends Picture {
  /** In display order, from 0. */
  index: number;
  /** The picture is not exactly the one that was encoded. */
  damaged: boolean;
  /** If its packet was sent with one. */
  timestamp: number | undefined;
  inspection: Inspection | undefined;
}

/**
 * libzoe's decoder: send bytes, take the frames that are ready, and repeat; at the end flush and take the rest.
 * Damage is no error. After a ZoeError the decoder is of no more use.
 */
export class Decoder {
  readonly #instance: Instance;
  readonly #decoder: Pointer;
  readonly #inspects: boolean;

  static async create(options: DecoderOptions = {}): Promise<Decoder> {
    return new Decoder(await Instance.create(), options);
  }

  private constructor(instance: Instance, options: DecoderOptions) {
    this.#instance = instance;
    this.#decoder = instance.call.zoe_decoder_create();
    this.#inspects = options.inspect ?? false;
    for (const [name, value] of Object.entries(options)) {
      if (value !== undefined) this.#setOption(name.replace(/[A-Z]/g, "-$&").toLowerCase(), String(value));
    }
  }

  /** The bytes may be cut anywhere. With a `timestamp`, an integer in any unit, they must be one whole packet. */
  send(bytes: Uint8Array, timestamp?: number): void {
    if (!(bytes instanceof Uint8Array)) throw new TypeError("a stream's bytes must be given as a Uint8Array");
    const { call } = this.#instance;
    const data = this.#instance.pass(bytes);
    if (timestamp === undefined) call.zoe_decoder_send_packet(this.#decoder, data, bytes.length);
    else call.zoe_decoder_send_timed_packet(this.#decoder, data, bytes.length, BigInt(timestamp));
  }

  flush(): void {
    this.#instance.call.zoe_decoder_flush(this.#decoder);
  }

  /** Drops all that was sent. The next bytes start with a key frame's packet, which in a .zoe file is `key`. */
  restart(key?: KeyFrame, firstFrame = 0): void {
    this.#instance.call.zoe_decoder_restart(this.#decoder, passKeyFrame(this.#instance, key), BigInt(firstFrame));
  }

  /** Decodes the frames that are ready, in display order, each when it is asked for. */
  *frames(): Generator<Frame, void> {
    const instance = this.#instance;
    while (instance.call.zoe_decoder_receive_frame(this.#decoder, instance.struct) === Status.ok) {
      const struct = instance.read();
      const view = readPictureView(struct);
      const format = readFormat(struct);
      const place = { index: struct.int64(), damaged: struct.int32() !== 0 };
      const timestamp = instance.call.zoe_decoder_timestamp(this.#decoder);
      yield {
        ...copyPicture(instance.memory, view, format),
        ...place,
        timestamp: timestamp === NO_TIMESTAMP ? undefined : Number(timestamp),
        inspection: this.#inspects ? this.#inspect(format) : undefined,
      };
    }
  }

  /** A line for each fault found since the last call. */
  takeFaults(): string[] {
    const faults = [];
    for (let fault; (fault = this.#instance.call.zoe_decoder_next_fault(this.#decoder)) !== 0;) {
      faults.push(this.#instance.text(fault));
    }
    return faults;
  }

  #setOption(name: string, value: string): void {
    const both = new TextEncoder().encode(`${name}\0${value}\0`);
    const start = this.#instance.pass(both);
    this.#instance.call.zoe_decoder_set_option(this.#decoder, start, start + both.indexOf(0) + 1);
  }

  #inspect(format: Format): Inspection | undefined {
    const { call } = this.#instance;
    const inspection = call.zoe_decoder_inspect_frame(this.#decoder);
    if (inspection === 0) throw new ZoeError("out of memory");
    const copy = readInspection(this.#instance, inspection, format);
    call.zoe_inspection_destroy(inspection);
    return copy;
  }
}

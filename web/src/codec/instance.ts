import { fromBase64 } from "./base64.js";
import { ZoeError } from "./error.js";
import { StructReader } from "./struct.js";

/** zoe.wasm, gzipped and in Base64; build.js puts it here. A page that is a plain file could not fetch it. */
declare const ZOE_PACKED_WASM: string;

export type Pointer = number;

export const Status = { ok: 0, needInput: 1, end: 2 } as const;

/** The functions of zoe.h and analysis.h that we call, and those of wasm/. */
interface Functions {
  _initialize(): void;
  malloc(size: number): Pointer;
  free(memory: Pointer): void;
  convert_to_rgba(conversion: Pointer, out: Pointer): void;
  zoe_read_format(data: Pointer, size: number, format: Pointer): number;
  zoe_decoder_create(): Pointer;
  zoe_decoder_set_option(decoder: Pointer, name: Pointer, value: Pointer): number;
  zoe_decoder_send_packet(decoder: Pointer, data: Pointer, size: number): number;
  zoe_decoder_send_timed_packet(decoder: Pointer, data: Pointer, size: number, timestamp: bigint): number;
  zoe_decoder_flush(decoder: Pointer): number;
  zoe_decoder_restart(decoder: Pointer, key: Pointer, firstFrame: bigint): number;
  zoe_decoder_receive_frame(decoder: Pointer, frame: Pointer): number;
  zoe_decoder_timestamp(decoder: Pointer): bigint;
  zoe_decoder_next_fault(decoder: Pointer): Pointer;
  zoe_decoder_inspect_frame(decoder: Pointer): Pointer;
  zoe_inspection_destroy(inspection: Pointer): void;
  zoe_mode_name(mode: number): Pointer;
  zoe_parser_create(): Pointer;
  zoe_parser_send(parser: Pointer, data: Pointer, size: number): number;
  zoe_parser_flush(parser: Pointer): number;
  zoe_parser_restart(parser: Pointer, key: Pointer): number;
  zoe_parser_receive_packet(parser: Pointer, packet: Pointer): number;
  zoe_parser_key_frame(parser: Pointer, key: Pointer): number;
  zoe_index_create(): Pointer;
  zoe_index_start(index: Pointer, fileSize: bigint): number;
  zoe_index_wanted(index: Pointer, position: Pointer, size: Pointer): number;
  zoe_index_send(index: Pointer, data: Pointer, size: number): number;
  zoe_index_frames(index: Pointer): bigint;
  zoe_index_find(index: Pointer, displayIndex: bigint, key: Pointer): number;
}

type AnyFunction = (...parameters: unknown[]) => unknown;

const LARGEST_STRUCT_BYTES = 256;
const WASI_NOT_SUPPORTED = 52;
const utf8 = new TextDecoder();

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const unpacked = new Blob([fromBase64(ZOE_PACKED_WASM)]).stream().pipeThrough(new DecompressionStream("gzip"));
  try {
    return await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  } catch (cause) {
    throw new ZoeError("the decoder needs WebAssembly with SIMD, which is missing or forbidden here", { cause });
  }
}

/** The C library names some system calls that decoding never depends on. */
function refusedSystemCalls(module: WebAssembly.Module): WebAssembly.ModuleImports {
  return Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => WASI_NOT_SUPPORTED]));
}

/**
 * One copy of libzoe with a memory of its own, which the garbage collector frees with all that is in it.
 * An error leaves C++ without unwinding, so after one every call throws it again.
 */
export class Instance {
  readonly call: Functions;
  /** Room for a struct that is passed to or from the next call. */
  readonly struct: Pointer;
  readonly #memory: WebAssembly.Memory;
  #buffer = { start: 0, size: 0 };
  #failure: ZoeError | undefined;

  static async create(): Promise<Instance> {
    const module = await (compiled ??= compile());
    const fail = (message: Pointer): never => {
      throw new ZoeError(instance.text(message));
    };
    const imports = { host: { fail }, wasi_snapshot_preview1: refusedSystemCalls(module) };
    const instance: Instance = new Instance((await WebAssembly.instantiate(module, imports)).exports);
    return instance;
  }

  private constructor({ memory, ...functions }: WebAssembly.Exports) {
    this.#memory = memory as WebAssembly.Memory;
    const guarded = Object.entries(functions).map(([name, body]) => [name, this.#guard(body as AnyFunction)]);
    this.call = Object.fromEntries(guarded) as Functions;
    this.call._initialize();
    this.struct = this.call.malloc(LARGEST_STRUCT_BYTES);
  }

  /** Views of it are valid until the next call. */
  get memory(): ArrayBuffer {
    return this.#memory.buffer;
  }

  /** Room for at least `size` bytes, until this is called again. */
  reserve(size: number): Pointer {
    if (size > this.#buffer.size) {
      this.call.free(this.#buffer.start);
      const start = size < 2 ** 31 ? this.call.malloc(size) : 0;
      this.#buffer = { start, size: start === 0 ? 0 : size };
      if (start === 0) throw new ZoeError("out of memory");
    }
    return this.#buffer.start;
  }

  /** Copies the bytes into reserved room. */
  pass(bytes: Uint8Array): Pointer {
    const start = this.reserve(bytes.length);
    new Uint8Array(this.memory).set(bytes, start);
    return start;
  }

  read(struct: Pointer = this.struct): StructReader {
    return new StructReader(this.memory, struct);
  }

  text(start: Pointer): string {
    const bytes = new Uint8Array(this.memory, start);
    return utf8.decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  #guard(body: AnyFunction): AnyFunction {
    return (...parameters) => {
      if (this.#failure) throw this.#failure;
      try {
        return body(...parameters);
      } catch (cause) {
        this.#failure =
          cause instanceof ZoeError ? cause : new ZoeError(`the decoder failed: ${String(cause)}`, { cause });
        throw this.#failure;
      }
    };
  }
}

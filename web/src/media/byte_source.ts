import { chunksOf } from "../codec/decode.js";
import { messageOf, ZoeError } from "../codec/error.js";

/** A file, of which nothing is kept in memory. */
export interface ByteSource {
  /** Known only if any part can be read without reading all before it. */
  readonly size: number | undefined;
  chunks(start: number, end?: number, signal?: AbortSignal): AsyncGenerator<Uint8Array, void>;
}

/** A browser takes in a response as fast as it comes, whether or not it is read, so no request asks for much. */
const REQUEST_BYTES = 4 << 20;
const HttpStatus = { partialContent: 206, rangeNotSatisfiable: 416 } as const;

/** Fewer bytes than asked for mean that the file has ended. */
export async function readBytes(source: ByteSource, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  let length = 0;
  for await (const chunk of source.chunks(start, end)) {
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}

function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    async *chunks(start, end = blob.size) {
      const PIECE_BYTES = 1 << 18;
      for (; start < Math.min(end, blob.size); start += PIECE_BYTES) {
        yield new Uint8Array(await blob.slice(start, Math.min(start + PIECE_BYTES, end)).arrayBuffer());
      }
    },
  };
}

async function request(url: string, range: string | undefined, signal: AbortSignal | undefined): Promise<Response> {
  const headers = range === undefined ? {} : { Range: `bytes=${range}` };
  const response = await fetch(url, { headers, signal: signal ?? null }).catch((cause: unknown) => {
    throw new ZoeError(`cannot load ${url}: the server is not there, or does not allow this page (CORS)`, { cause });
  });
  if (response.status === HttpStatus.rangeNotSatisfiable) return new Response();
  if (!response.ok) throw new ZoeError(`cannot load ${url}: the server answers ${response.status}`);
  return response;
}

class UrlSource implements ByteSource {
  constructor(
    private readonly url: string,
    readonly size: number | undefined,
  ) {}

  async *chunks(start: number, end = Infinity, signal?: AbortSignal): AsyncGenerator<Uint8Array, void> {
    end = Math.min(end, this.size ?? Infinity);
    while (start < end) {
      const firstWanted = start;
      const range = this.size === undefined ? undefined : `${start}-${Math.min(start + REQUEST_BYTES, end) - 1}`;
      const response = await request(this.url, range, signal);
      const isPart = response.status === HttpStatus.partialContent;
      let position = isPart ? start : 0;
      try {
        for await (const chunk of response.body ? chunksOf(response.body) : []) {
          const wanted = chunk.subarray(start - position, end - position);
          position += chunk.length;
          start += wanted.length;
          if (wanted.length > 0) yield wanted;
          if (start >= end) return;
        }
        if (!isPart || start === firstWanted) return;
      } catch (cause) {
        // A server may hang up during a pause, so a request that got somewhere is made again.
        if (start === firstWanted) throw new ZoeError(`cannot load ${this.url}: ${messageOf(cause)}`, { cause });
      }
    }
  }
}

export async function openSource(file: Blob | string): Promise<ByteSource> {
  if (file instanceof Blob) return blobSource(file);
  if (file.startsWith("file:")) {
    throw new ZoeError("a browser lets no page load a file by its path; drop the file on the page, or use a server");
  }
  // Across origins Content-Range is hidden, so the size is asked for as the length of the whole range.
  const response = await request(file, "0-", undefined);
  await response.body?.cancel();
  const length = response.status === HttpStatus.partialContent ? response.headers.get("Content-Length") : null;
  const size = response.headers.get("Content-Range")?.match(/\/(\d+)$/)?.[1] ?? length;
  return new UrlSource(file, size === null ? undefined : Number(size));
}

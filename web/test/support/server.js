import { createReadStream, existsSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { CONFORMANCE, folder, WEB } from "./workspace.js";

const FREE_TAIL_BYTES = 200_000; // The demuxer asks for more than the index.
const TYPES = { ".html": "text/html", ".js": "text/javascript" };

/**
 * A static server with no special headers. A URL's query makes it worse: `whole` ignores ranges, and `hold=N` keeps
 * back what lies between byte N and the file's tail, which has its index, until `release(url)`.
 */
export async function startServer() {
  const gates = new Map();
  const gateOf = (url) => {
    if (!gates.has(url)) {
      const gate = {};
      gate.opened = new Promise((open) => (gate.open = open));
      gates.set(url, gate);
    }
    return gates.get(url);
  };
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const path = [folder, join(WEB, "dist"), CONFORMANCE].map((root) => join(root, pathname)).find(existsSync);
    if (!path) return response.writeHead(404).end();
    const { size } = statSync(path);
    const range = searchParams.has("whole") ? null : request.headers.range?.match(/(\d+)-(\d*)/);
    const start = Number(range?.[1] ?? 0);
    const end = range?.[2] ? Math.min(Number(range[2]) + 1, size) : size;
    requests.push({ pathname, start, end });
    response.writeHead(range ? 206 : 200, {
      "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
      "Content-Length": end - start,
      ...(range && { "Content-Range": `bytes ${start}-${end - 1}/${size}` }),
    });
    const hold = Number(searchParams.get("hold") ?? Infinity);
    const heldFrom = start >= size - FREE_TAIL_BYTES ? end : Math.max(start, Math.min(hold, end));
    async function* body() {
      if (start < heldFrom) yield* createReadStream(path, { start, end: heldFrom - 1 });
      if (heldFrom >= end) return;
      response.flushHeaders();
      await gateOf(request.url).opened;
      yield* createReadStream(path, { start: heldFrom, end: end - 1 });
    }
    pipeline(body, response).catch(() => undefined); // A player hangs up when it seeks.
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    release: (url) => gateOf(url).open(),
    close: () => server.close().closeAllConnections(),
  };
}

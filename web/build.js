// Bundles src/ with ../build-wasm/zoe.wasm into dist/. scripts/web runs this.

import { copyFile, readFile, rm } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const wasm = await readFile("../build-wasm/zoe.wasm");
const { version: demuxerVersion } = JSON.parse(await readFile("node_modules/mediabunny/package.json", "utf8"));
const NOTICE =
  "/*! Zoetrope, BSD-2-Clause. Includes xxHash (BSD-2-Clause), LLVM's libc++ and wasi-libc (Apache-2.0, MIT). */";
const DEMUXER_NOTICE = `/*! Includes Mediabunny ${demuxerVersion} (MPL-2.0): https://github.com/Vanilagy/mediabunny */`;

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 */
function bundle(entry, { define, ...options }) {
  return build({
    entryPoints: [`src/${entry}`],
    bundle: true,
    minify: true,
    target: "es2022",
    format: "iife",
    legalComments: "none",
    loader: { ".html": "text", ".css": "text" },
    define: { ZOE_PACKED_WASM: JSON.stringify(gzipSync(wasm, { level: 9 }).toString("base64")), ...define },
    ...options,
  });
}

/**
 * What gives a script the text of its worker.
 * @param {string} entry
 */
async function defineWorker(entry) {
  const { outputFiles } = await bundle(entry, { write: false });
  return { ZOE_WORKER_SOURCE: JSON.stringify(outputFiles?.[0]?.text) };
}

await rm("dist", { recursive: true, force: true });
const element = { define: await defineWorker("worker/player.ts"), banner: { js: `${NOTICE}\n${DEMUXER_NOTICE}` } };
await bundle("index.ts", { outfile: "dist/index.js", format: "esm", minify: false, banner: { js: NOTICE } });
await bundle("element/index.ts", { ...element, outfile: "dist/element.js", format: "esm" });
await bundle("element/index.ts", { ...element, outfile: "dist/player/zoe-video.js" });
await bundle("drop_page.ts", { outfile: "dist/player/drop-page.js" });
await bundle("worker/inspector.ts", { outfile: "../build-wasm/inspector-decoder.js", banner: { js: NOTICE } });
await copyFile("page/index.html", "dist/player/index.html");
await copyFile("../LICENSE", "dist/LICENSE");

// A folder for one test file, and the programs that make its clips.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const WEB = fileURLToPath(new URL("../..", import.meta.url));
export const CONFORMANCE = join(WEB, "../tests/conformance/v1");
export const folder = mkdtempSync(join(tmpdir(), "zoe-web-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export const pathOf = (name) => join(folder, name);
export const read = (name) => readFileSync(pathOf(name));

/** Status 3, for damage, is no failure. */
export function zoe(line) {
  const program = process.env.ZOE ?? join(WEB, "../build/zoe");
  const { status, stdout, stderr } = spawnSync(program, line.split(" "), { cwd: folder, maxBuffer: 1 << 28 });
  if (status !== 0 && status !== 3) throw new Error(`zoe ${line}: ${stderr}`);
  return stdout;
}

export function ffmpeg(line) {
  return execFileSync("ffmpeg", ["-v", "error", "-y", ...line.split(" ")], { cwd: folder });
}

export function conformanceStreams() {
  return readdirSync(CONFORMANCE)
    .filter((name) => name.endsWith(".zoe"))
    .map((name) => ({
      name,
      bytes: readFileSync(join(CONFORMANCE, name)),
      hashes: readFileSync(join(CONFORMANCE, name.replace(".zoe", ".xxh64")), "utf8")
        .trim()
        .split("\n"),
    }));
}

/** At 25 frames a second. Eight stripes, black or white, give each frame's number in binary. */
export function makeCounter(name, frames) {
  const luma = "16+219*mod(floor(N/pow(2,floor(X/16))),2)";
  ffmpeg(`-f lavfi -i color=s=128x64:r=25,format=yuv420p,geq=lum='${luma}':cb=128:cr=128 -frames:v ${frames} ${name}`);
}

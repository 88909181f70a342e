import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { CONFORMANCE, folder, pathOf, WEB } from "./support/workspace.js";

const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8" });

writeFileSync(pathOf("package.json"), '{ "type": "module" }');
run("npm", "install", "--offline", "--silent", `./${run("npm", "pack", "--silent", WEB).trim()}`);

test("the README's example runs where the package is installed", () => {
  const [, example] = readFileSync(pathOf("node_modules/zoetrope-video/README.md"), "utf8").match(/```js\n(.*?)```/s);
  writeFileSync(pathOf("example.js"), example);
  writeFileSync(pathOf("clip.zoe"), readFileSync(join(CONFORMANCE, "size_3x131.zoe")));
  assert.match(run("node", "example.js"), /^0 3x131 \d+\n1 3x131 /);
});

test("its types take right use and refuse wrong use", () => {
  writeFileSync(
    pathOf("user.ts"),
    `import { decode } from "zoetrope-video";
     import "zoetrope-video/element";
     for await (const frame of decode(new Uint8Array(), { strict: true })) frame.format.width satisfies number;
     document.createElement("zoe-video").step(-1);
     // @ts-expect-error
     decode("clip.zoe");`,
  );
  const flags = "--strict --noEmit --skipDefaultLibCheck --target es2022 --module nodenext user.ts".split(" ");
  assert.equal(run("node", join(WEB, "node_modules/typescript/bin/tsc"), ...flags), "");
});

test("the player is at most 300 KB compressed", () => {
  const files = ["index.html", "zoe-video.js", "drop-page.js"].map((name) =>
    readFileSync(join(WEB, "dist/player", name)),
  );
  const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  assert.ok(bytes <= 300_000, `${bytes} bytes`);
});

import assert from "node:assert/strict";
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import xxhash from "xxhash-wasm";
import { decode, Decoder, readIndex, ZoeError } from "../dist/index.js";
import { CONFORMANCE, conformanceStreams, ffmpeg, makeCounter, pathOf, read, zoe } from "./support/workspace.js";

const { h64Raw } = await xxhash();
const stream = (name) => readFileSync(join(CONFORMANCE, name));
const rawOf = ({ planes }) => Buffer.concat(planes.map(({ samples }) => new Uint8Array(samples.buffer)));
const hashOf = (frame) => h64Raw(rawOf(frame)).toString(16).padStart(16, "0");

async function decodeAll(bytes, options) {
  const frames = [];
  for await (const frame of decode(bytes, options)) frames.push(frame);
  return frames;
}

makeCounter("counter.y4m", 40);
zoe("encode counter.y4m -o counter.zoe --keyint 12 --preset veryfast");

for (const cpu of [undefined, "scalar"]) {
  test(`the conformance streams give their hashes with the ${cpu ?? "vector"} kernels`, async () => {
    assert.ok(conformanceStreams().length >= 38);
    for (const { name, bytes, hashes } of conformanceStreams()) {
      assert.deepEqual((await decodeAll(bytes, { cpu })).map(hashOf), hashes, name);
    }
  });
}

test("bytes may come in any form, and cut anywhere", async () => {
  const bytes = stream("medium.zoe");
  const expected = (await decodeAll(bytes)).map(hashOf);
  const inSevens = createReadStream(join(CONFORMANCE, "medium.zoe"), { highWaterMark: 7 });
  for (const form of [new Uint8Array(bytes).buffer, new Blob([bytes]), new Blob([bytes]).stream(), inSevens]) {
    assert.deepEqual((await decodeAll(form)).map(hashOf), expected);
  }
  await assert.rejects(decodeAll("medium.zoe"), /Uint8Array/);
});

test("a frame carries all of the format", async () => {
  const [{ format }] = await decodeAll(stream("metadata.zoe"));
  assert.deepEqual(format, {
    width: 24,
    height: 16,
    chroma: "420",
    bitDepth: 8,
    frameRate: { num: 30000, den: 1001 },
    sampleAspect: { num: 4, den: 3 },
    range: "full",
    siting: "top-left",
    fieldOrder: "top-first",
    primaries: 9,
    transfer: 16,
    matrix: 9,
    masteringDisplay: {
      chromaticities: [35400, 14600, 8500, 39850, 6550, 2300, 15635, 16450],
      maxLuminance: 10_000_000,
      minLuminance: 50,
    },
    contentLight: { maxContent: 1000, maxFrameAverage: 400 },
  });
});

test("damage is concealed and reported as by zoe decode", async () => {
  const whole = read("counter.zoe");
  for (const share of [0.15, 0.3, 0.5, 0.7, 0.9]) {
    const place = Math.floor(share * whole.length);
    for (const damaged of [whole.map((byte, at) => (at === place ? ~byte : byte)), whole.subarray(0, place)]) {
      writeFileSync(pathOf("damaged.zoe"), damaged);
      const faults = [];
      const frames = await decodeAll(damaged, { onFault: (fault) => faults.push(fault) });
      zoe("decode damaged.zoe -o damaged.yuv");
      assert.ok(Buffer.concat(frames.map(rawOf)).equals(read("damaged.yuv")), `at byte ${place}`);
      assert.match(faults[0], /^the stream .* at byte \d+/);
      await assert.rejects(decodeAll(damaged), new ZoeError(faults[0]));
    }
  }
});

test("a fault in any byte gives frames or a clear error", async () => {
  const whole = stream("low_delay.zoe");
  for (let place = 0; place < whole.length; place += place < 40 ? 1 : 37) {
    const damaged = whole.map((byte, at) => (at === place ? byte ^ 0x55 : byte));
    await assert.rejects(decodeAll(damaged), { name: "ZoeError", message: /^the (stream|input) / }, `byte ${place}`);
  }
});

test("what cannot be decoded is refused by name", async () => {
  const refusals = [
    [Buffer.alloc(0), {}, /not a Zoetrope stream/],
    [read("counter.y4m"), {}, /not a Zoetrope stream/],
    [read("counter.zoe"), { maxPixels: 100 }, /a picture of 128x64/],
    [read("counter.zoe"), { maxPixels: -1 }, /max-pixels cannot be '-1'/],
    [read("counter.zoe"), { colour: 1 }, /no option 'colour'/],
    [read("counter.zoe"), { threads: 2 }, /2 threads; use fewer/],
    [Buffer.concat([read("counter.zoe"), stream("size_1x1.zoe")]), {}, /size or format changes/],
  ];
  for (const [bytes, options, message] of refusals) {
    await assert.rejects(decodeAll(bytes, options), { name: "ZoeError", message });
  }
});

test("a decoder that has failed says so again, and others go on", async () => {
  const [failing, other] = [await Decoder.create({ maxPixels: 100 }), await Decoder.create()];
  for (const decoder of [failing, other]) decoder.send(read("counter.zoe"));
  assert.throws(() => [...failing.frames()], /a picture of 128x64/);
  assert.throws(() => failing.restart(), /a picture of 128x64/);
  assert.equal([...other.frames()].length, 40);
});

test("the index leads to any frame", async () => {
  // Key frames that lie close together are left out of it.
  ffmpeg("-i counter.y4m -vf noise=alls=60:allf=t noisy.y4m");
  zoe("encode noisy.y4m -o noisy.zoe --qp 20 --keyint 12 --preset veryfast");
  const bytes = read("noisy.zoe");
  const expected = (await decodeAll(bytes)).map(hashOf);
  const index = await readIndex(bytes.length, async (start, end) => bytes.subarray(start, end));
  assert.equal(index.frames, 40);
  const decoder = await Decoder.create();
  for (const wanted of [39, 0, 23, 24, 11]) {
    const key = index.keyFor(wanted);
    assert.ok(wanted - key.index < 12);
    decoder.restart(key, wanted);
    decoder.send(bytes.subarray(key.position));
    const [frame] = decoder.frames();
    assert.deepEqual([frame.index, hashOf(frame)], [wanted, expected[wanted]]);
  }
});

test("an inspection says what zoe inspect says", async () => {
  const rounded = (_, value) => (typeof value === "number" ? Math.round(value * 1000) / 1000 : value);
  for (const name of ["medium.zoe", "screen_444_10.zoe"]) {
    writeFileSync(pathOf(name), stream(name));
    const expected = JSON.parse(zoe(`inspect ${name} --json`), rounded).frames;
    const frames = await decodeAll(stream(name), { inspect: true });
    assert.equal(frames.length, expected.length);
    for (const { index, inspection } of frames) {
      const blocks = inspection.blocks.map((block) => ({ ...block, levels: [...block.levels] }));
      const actual = JSON.parse(JSON.stringify({ ...inspection, blocks }), rounded);
      for (const key of ["type", "level", "qp", "references", "bytes", "bits", "blocks"]) {
        assert.deepEqual(actual[key], expected[index][key], `${key} of frame ${index} of ${name}`);
      }
    }
  }
});

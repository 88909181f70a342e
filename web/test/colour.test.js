import assert from "node:assert/strict";
import { test } from "node:test";
import { RgbaConverter } from "../dist/index.js";
import { ffmpeg } from "./support/workspace.js";

const converter = await RgbaConverter.create();

function pictureOf(fields, ...rows) {
  const format = { chroma: "444", bitDepth: 8, range: "limited", siting: "left", matrix: 2, ...fields };
  const Samples = format.bitDepth === 8 ? Uint8Array : Uint16Array;
  const planes = rows.map((plane) => ({
    width: plane[0].length,
    height: plane.length,
    samples: Samples.from(plane.flat()),
  }));
  return { format: { ...format, width: planes[0].width, height: planes[0].height }, planes };
}

function assertNear(actual, expected, tolerance, label) {
  assert.equal(actual.length, expected.length);
  const worst = Math.max(...[...actual].map((value, index) => Math.abs(value - expected[index])));
  assert.ok(worst <= tolerance, `${label}: off by ${worst}`);
}

test("each matrix, range and depth undoes FFmpeg's conversion", () => {
  const source = "-f lavfi -i testsrc=s=37x9 -frames:v 1";
  const expected = ffmpeg(`${source} -pix_fmt rgba -f rawvideo -`);
  for (const [name, matrix] of Object.entries({ bt709: 1, fcc: 4, bt601: 6, smpte240m: 7, bt2020: 9 })) {
    for (const [range, bitDepth] of [
      ["limited", 8],
      ["full", 8],
      ["limited", 10],
    ]) {
      const filters = `scale=out_color_matrix=${name}:out_range=${range},format=yuv444p${bitDepth === 8 ? "" : "10le"}`;
      const bytes = new Uint8Array(ffmpeg(`${source} -vf ${filters} -f rawvideo -`));
      const samples = bitDepth === 8 ? bytes : new Uint16Array(bytes.buffer);
      const planes = [0, 1, 2].map((plane) => ({
        width: 37,
        height: 9,
        samples: samples.subarray(333 * plane, 333 * (plane + 1)),
      }));
      const format = { width: 37, height: 9, chroma: "444", siting: "left", bitDepth, range, matrix };
      assertNear(converter.convert({ format, planes }), expected, 2, `${name} ${range} ${bitDepth}`);
    }
  }
});

test("known samples give known colours", () => {
  const cases = [
    [{ chroma: "grey" }, [16], [0, 0, 0]],
    [{ chroma: "grey" }, [235], [255, 255, 255]],
    [{ chroma: "grey", range: "full", matrix: 0 }, [77], [77, 77, 77]],
    [{ bitDepth: 10, range: "full" }, [1023, 512, 512], [255, 255, 255]],
    [{ bitDepth: 10, range: "full" }, [1019, 512, 512], [254, 254, 254]],
    [{ matrix: 9 }, [255, 255, 255], [255, 172, 255]],
    [{ matrix: 9 }, [0, 0, 0], [0, 89, 0]],
    [{ matrix: 0, range: "full" }, [20, 30, 10], [10, 20, 30]],
    [{ matrix: 8, range: "full" }, [100, 148, 138], [90, 120, 70]],
  ];
  for (const [format, samples, rgb] of cases) {
    assert.deepEqual([...converter.convert(pictureOf(format, ...samples.map((sample) => [[sample]])))], [...rgb, 255]);
  }
});

test("an unspecified matrix is BT.601 below 720 lines and BT.709 from there", () => {
  const column = (height, ...samples) => pictureOf({}, ...samples.map((sample) => Array(height).fill([sample])));
  assertNear(converter.convert(column(719, 81, 90, 240)).slice(0, 3), [255, 0, 0], 1, "719 lines");
  assertNear(converter.convert(column(720, 63, 102, 240)).slice(0, 3), [255, 0, 0], 1, "720 lines");
});

test("chroma is interpolated from where it is sited", () => {
  // With the identity matrix, red is the third plane itself.
  const reds = (siting) => {
    const luma = Array(3).fill([0, 0, 0, 0]);
    const chroma = [
      [0, 40],
      [160, 200],
    ];
    const pixels = converter.convert(
      pictureOf({ chroma: "420", matrix: 0, range: "full", siting }, luma, chroma, chroma),
    );
    return [...pixels.filter((_, index) => index % 4 === 0)];
  };
  assert.deepEqual(reds("top-left"), [0, 20, 40, 40, 80, 100, 120, 120, 160, 180, 200, 200]);
  assert.deepEqual(reds("left"), [0, 20, 40, 40, 40, 60, 80, 80, 120, 140, 160, 160]);
  assert.deepEqual(reds("centre"), [0, 10, 30, 40, 40, 50, 70, 80, 120, 130, 150, 160]);
  assert.deepEqual(reds("bottom"), [0, 10, 30, 40, 0, 10, 30, 40, 80, 90, 110, 120]);
});

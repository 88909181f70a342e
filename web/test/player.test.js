import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import xxhash from "xxhash-wasm";
import { addHelpers, startBrowser } from "./support/browser.js";
import { startServer } from "./support/server.js";
import { conformanceStreams, ffmpeg, makeCounter, pathOf, read, WEB, zoe } from "./support/workspace.js";

const BEEP_SECONDS = 2;
const beep = `-f lavfi -i aevalsrc=0.5*sin(2*PI*1000*t)*gte(t\\,${BEEP_SECONDS}):s=48000:d=4`;

makeCounter("counter.y4m", 100);
zoe("encode counter.y4m -o counter.zoe --keyint 24 --preset veryfast");
for (const codec of ["libopus", "aac", "flac", "pcm_s16le", "ac3"]) {
  ffmpeg(`-i counter.y4m ${beep} -c:v ffv1 -c:a ${codec} source.mkv`);
  zoe(`encode source.mkv -o ${codec}.mkv --keyint 24 --preset veryfast`);
}
writeFileSync(pathOf("page.html"), '<!DOCTYPE html><zoe-video></zoe-video><script src="player/zoe-video.js"></script>');

const server = await startServer();
const browser = await startBrowser();
const context = await browser.newContext({ viewport: { width: 800, height: 600 } });
await context.addInitScript(addHelpers);
const page = await context.newPage();
after(() => Promise.all([browser.close(), server.close()]));

/** A test that starts on a fresh page, and fails if a script throws. */
function pageTest(name, body, url = `${server.origin}/page.html`) {
  test(name, { timeout: 60_000 }, async () => {
    const errors = [];
    page.removeAllListeners("pageerror");
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(url);
    await body();
    assert.deepEqual(errors, []);
  });
}

const load = (src) => page.evaluate((url) => window.load(url), src);
const seek = (time) => page.evaluate((seconds) => window.seek(seconds), time);
const get = (property) => page.evaluate((name) => window.video()[name], property);
const until = (condition, argument) => page.waitForFunction(condition, argument, { timeout: 0 });
const untilShown = (frame) => until((wanted) => !window.video().seeking && window.shown() === wanted, frame);
const playToEnd = () =>
  page.evaluate(() => Promise.all([window.next("ended"), window.video().play()]).then(window.shown));

pageTest("the conformance streams give their hashes in the browser", async () => {
  const { h64Raw } = await xxhash();
  for (const { name, hashes } of conformanceStreams()) {
    const frames = await page.evaluate(async (url) => {
      const { decode } = await import("./index.js");
      const raw = [];
      for await (const { planes } of decode((await fetch(url)).body)) {
        raw.push(await new Blob(planes.map(({ samples }) => samples)).bytes());
      }
      return raw;
    }, name);
    assert.deepEqual(
      frames.map((frame) => h64Raw(frame).toString(16).padStart(16, "0")),
      hashes,
      name,
    );
  }
});

pageTest("a screenshot shows the source's colours and shape", async () => {
  const bars = "-f lavfi -i color=0xc83214:s=64x96[a];color=0x1ea050:s=64x96[b];[a][b]hstack -frames:v 1";
  for (const [matrix, tag, range, pixels] of [
    ["bt709", "bt709", "tv", "yuv420p"],
    ["bt601", "smpte170m", "pc", "yuv422p"],
    ["bt2020", "bt2020nc", "tv", "yuv444p10le"],
  ]) {
    const filters = `format=rgb24,scale=out_color_matrix=${matrix}:out_range=${range},format=${pixels},setsar=2`;
    ffmpeg(`${bars} -vf ${filters} -colorspace ${tag} -color_range ${range} -c:v ffv1 bars.mkv`);
    zoe(`encode bars.mkv -o ${matrix}.zoe --qp 4`);
    await load(`${matrix}.zoe`);
    const { width, height, data } = PNG.sync.read(await page.locator("zoe-video").screenshot());
    assert.deepEqual([width, height], [256, 96]);
    const seen = [20, 236].flatMap((x) => [...data.subarray(4 * (10 * width + x)).subarray(0, 3)]);
    const expected = [0xc8, 0x32, 0x14, 0x1e, 0xa0, 0x50];
    assert.ok(
      seen.every((value, index) => Math.abs(value - expected[index]) <= 4),
      `${matrix}: ${seen}`,
    );
  }
});

pageTest("its size comes from the video, its attributes or the page's CSS", async () => {
  await load("counter.zoe");
  for (const [attributes, size] of [
    [{}, [128, 64]],
    [{ width: "400" }, [400, 200]],
    [{ height: "300" }, [400, 300]],
    [{ width: "}*{color:red", height: "" }, [128, 64]],
    [{ width: "400", style: "width: 60px" }, [60, 30]],
  ]) {
    await page.evaluate(
      (all) => Object.entries(all).forEach((pair) => window.video().setAttribute(...pair)),
      attributes,
    );
    assert.deepEqual([await get("offsetWidth"), await get("offsetHeight")], size);
  }
});

for (const src of ["counter.zoe", "counter.zoe?whole", "flac.mkv", "flac.mkv?whole"]) {
  pageTest(`${src} seeks and steps to the very frame, and plays to its end`, async () => {
    await load(src);
    await until(() => window.video().duration > 0);
    assert.equal(await get("duration"), 4);
    for (const frame of [90, 23, 24, 99, 0, 47, 50]) assert.equal(await seek((frame + 0.5) / 25), frame);
    await page.evaluate(() => window.video().step(-3));
    await untilShown(47);
    await page.evaluate(() => window.video().step(30));
    await untilShown(77);
    assert.ok(Math.abs((await get("currentTime")) - 77 / 25) < 1e-6);
    assert.equal(
      await page.evaluate(() => [0.1, 3, 1].forEach((time) => (window.video().currentTime = time)) ?? window.seek(2)),
      50,
    );
    assert.equal(await seek(100), 99);
    await seek(3.7);
    assert.equal(await playToEnd(), 99);
    assert.deepEqual([await get("currentTime"), await get("paused"), await get("ended")], [4, true, true]);
  });
}

pageTest("frames of a variable rate keep their own times", async () => {
  ffmpeg("-i counter.y4m -vf setpts=N+25*gte(N\\,10) -fps_mode passthrough -frames:v 30 -c:v ffv1 source.mkv");
  zoe("encode source.mkv -o variable.mkv --preset veryfast");
  await load("variable.mkv");
  assert.deepEqual([await seek(1.39), await seek(1.4), await seek(1.85)], [9, 10, 21]);
});

pageTest("a long file without an index is measured and searched", async () => {
  const piece = read("counter.zoe");
  writeFileSync(pathOf("long.zoe"), Buffer.concat(Array(8).fill(piece)).subarray(0, -3));
  await load("long.zoe");
  assert.equal(await seek(30), 50);
  await until(() => window.video().duration === 32);
});

pageTest("a seek into a long file reads little of it", async () => {
  ffmpeg("-i counter.y4m -vf noise=alls=60:allf=t noisy.y4m");
  zoe("encode noisy.y4m -o noisy.zoe --qp 20 --keyint 24 --preset veryfast");
  writeFileSync(pathOf("large.zoe"), Buffer.concat(Array(60).fill(read("noisy.zoe"))));
  await load("large.zoe");
  assert.equal(await seek(59 * 4 + 2), 50);
  assert.equal(await get("duration"), 240);
  // The first request only learns the size, and is dropped.
  const [, ...requests] = server.requests.filter(({ pathname }) => pathname === "/large.zoe");
  const asked = requests.reduce((sum, { start, end }) => sum + end - start, 0);
  assert.ok(asked < read("large.zoe").length / 3, `${asked} of ${read("large.zoe").length} bytes`);
});

for (const [name, query] of [
  ["early.zoe", ""],
  ["early.zoe", "&whole"],
  ["early.mkv", ""],
  ["early.mkv", "&whole"],
]) {
  pageTest(`${name}${query} starts before it has arrived, waits, and goes on`, async () => {
    if (!query) {
      ffmpeg("-i counter.y4m -vf pad=256:128,noise=alls=60:allf=t -frames:v 48 early.y4m");
      zoe(`encode early.y4m -o ${name} --qp 16 --keyint 8 --preset ultrafast`);
    }
    const url = `/${name}?hold=${Math.floor(0.6 * read(name).length)}${query}`;
    await load(url);
    const stalledAt = await page.evaluate(() =>
      Promise.all([window.next("waiting"), window.video().play()]).then(window.shown),
    );
    assert.ok(stalledAt > 0 && stalledAt < 40, `at frame ${stalledAt}`);
    server.release(url);
    assert.equal(await playToEnd(), 47);
  });
}

/** Runs in the page: plays until the beep is scheduled, and says when it comes in the video and how large the gaps are. */
function listenForBeep() {
  return new Promise((resolve) => {
    const { start, stop } = AudioBufferSourceNode.prototype;
    let run;
    AudioBufferSourceNode.prototype.stop = function () {
      run = undefined;
      stop.call(this);
    };
    AudioBufferSourceNode.prototype.start = function (when, offset) {
      start.call(this, when, offset);
      const { duration, sampleRate } = this.buffer;
      run ??= { origin: when - window.video().currentTime, end: when, gaps: 0 };
      run.gaps += Math.abs(when - run.end);
      run.end = when - offset + duration;
      const loud = this.buffer.getChannelData(0).findIndex((sample) => Math.abs(sample) > 0.2);
      if (loud >= 0) resolve({ time: when - offset + loud / sampleRate - run.origin, gaps: run.gaps });
    };
    window.video().play();
  });
}

for (const codec of ["libopus", "aac", "flac", "pcm_s16le"]) {
  pageTest(`${codec} sound comes with its frame, and without gaps`, async () => {
    await load(`${codec}.mkv`);
    await seek(1.5);
    const { time, gaps } = await page.evaluate(listenForBeep);
    assert.ok(gaps < 1e-6, `gaps of ${gaps} s`);
    await page.evaluate(() => window.video().pause());
    const slack = codec === "libopus" ? 0.01 : 0.005; // FFmpeg 5.1 puts Opus 7 ms early in the source.
    assert.deepEqual(
      [await seek(time - slack), await seek(time + slack)],
      [25 * BEEP_SECONDS - 1, 25 * BEEP_SECONDS],
      `at ${time}`,
    );
  });
}

pageTest("sound that the browser lacks is named, and the picture plays", async () => {
  const warning = await page.evaluate(
    async () => (await Promise.all([window.next("warning"), window.load("ac3.mkv")]))[0].detail,
  );
  assert.equal(warning, "this browser cannot play the sound, which is ac3");
  await seek(3.8);
  assert.equal(await playToEnd(), 99);
});

pageTest(
  "on plain HTTP, which has no WebCodecs, an audio element plays the sound",
  async () => {
    assert.equal(await page.evaluate(() => "AudioDecoder" in window), false);
    await page.evaluate(() => {
      const { play } = HTMLMediaElement.prototype;
      HTMLMediaElement.prototype.play = function () {
        window.audio = this;
        return play.call(this);
      };
    });
    await load("libopus.mkv");
    await seek(3.5);
    assert.equal(await playToEnd(), 99);
    assert.deepEqual(
      await page.evaluate(() => [window.audio.played.start(0) >= 3.5, window.audio.webkitAudioDecodedByteCount > 0]),
      [true, true],
    );
  },
  `${server.origin.replace("127.0.0.1", "plain.test")}/page.html`,
);

pageTest("damage is shown and passed", async () => {
  const whole = read("counter.zoe");
  writeFileSync(
    pathOf("flipped.zoe"),
    whole.map((byte, at) => (at === 9 || at === whole.length >> 1 ? ~byte : byte)),
  );
  writeFileSync(pathOf("cut.zoe"), whole.subarray(0, 0.8 * whole.length));
  writeFileSync(pathOf("cut.mkv"), read("flac.mkv").subarray(0, 0.8 * read("flac.mkv").length));
  for (const [name, lastFrame] of [
    ["flipped.zoe", 99],
    ["cut.zoe", 50],
    ["cut.mkv", 50],
  ]) {
    await page.evaluate(
      (src) => Promise.all([window.next("warning"), window.load(src).then(() => window.seek(3.9))]),
      name,
    );
    assert.ok((await playToEnd()) >= lastFrame, name);
    assert.equal(await get("error"), null);
  }
});

pageTest("what cannot be played gets a message, as text", async () => {
  writeFileSync(pathOf("empty.zoe"), "");
  writeFileSync(pathOf("header.zoe"), read("counter.zoe").subarray(0, 30));
  writeFileSync(pathOf("header.mkv"), read("flac.mkv").subarray(0, 100));
  zoe("encode counter.y4m -o clip.mov --frames 1");
  for (const [src, message] of [
    ["<b>missing</b>.zoe", /the server answers 404/],
    ["empty.zoe", /not a Zoetrope video/],
    ["counter.y4m", /not a Zoetrope video/],
    ["header.zoe", /no Zoetrope frame/],
    ["header.mkv", /no Zoetrope video/],
    ["source.mkv", /no Zoetrope video/],
    ["clip.mov", /not MP4, MOV or NUT/],
  ]) {
    await assert.rejects(load(src), message);
    assert.match(await page.locator("#message").innerText(), message);
  }
  await load("counter.zoe");
  assert.equal(await page.locator("#message").isVisible(), false);
});

pageTest("it loops, and stops its worker when it leaves the page", async () => {
  await load("counter.zoe");
  await seek(3.9);
  await page.evaluate(() => Promise.all([window.next("seeked"), Object.assign(window.video(), { loop: true }).play()]));
  assert.ok((await get("currentTime")) < 3.9 && !(await get("paused")));
  const [worker] = page.workers();
  await Promise.all([
    new Promise((closed) => worker.on("close", closed)),
    page.evaluate(() => window.video().remove()),
  ]);
});

pageTest(
  "the page, as a plain file, plays what is dropped and obeys keys and buttons",
  async () => {
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([bytes], "<b>é.mkv"));
        return transfer;
      },
      new Uint8Array(read("flac.mkv")),
    );
    await page.dispatchEvent("main", "drop", { dataTransfer });
    assert.equal(await page.locator("h1").innerText(), "<b>é.mkv");
    await until(() => window.video().currentTime > 0);
    for (const [keys, frame] of [
      ["Space Home", 0],
      [". . . ,", 2],
      ["End", 99],
      [",", 98],
      ["ArrowLeft", 0],
      ["ArrowRight", 99],
    ]) {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
      await untilShown(frame);
    }
    for (const key of ["ArrowDown", "m", "f"]) await page.keyboard.press(key);
    await until(() => document.fullscreenElement === window.video());
    assert.deepEqual([await get("volume"), await get("muted"), await get("paused")], [0.9, true, true]);
    await page.getByLabel("Full screen").click();
    await until(() => !document.fullscreenElement);
    await page.getByLabel("Position").click();
    await until(() => !window.video().seeking && Math.abs(window.shown() - 50) < 2);

    await page.locator("input[type=file]").setInputFiles(pathOf("counter.zoe"));
    await until(() => !window.video().hasSound && window.video().currentTime > 0);
    await page.getByLabel("Pause").click();
    await seek(1);
    await page.getByLabel("Next frame").click();
    await untilShown(26);
    await assert.rejects(load(pathToFileURL(pathOf("counter.zoe")).href), /drop the file on the page/);
  },
  pathToFileURL(join(WEB, "dist/player/index.html")).href,
);

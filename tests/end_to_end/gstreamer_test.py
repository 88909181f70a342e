"""The GStreamer plugin, against what zoe decode gives."""

import array
import os
import subprocess
import unittest
from pathlib import Path
from typing import Union

from pipeline import ONLY_KEY_FRAMES, TO_KEY_FRAME, Piece, Pipeline
from workspace import ZOE, Workspace

TESTS = Path(__file__).resolve().parents[1]
CONFORMANCE = TESTS / "conformance" / "v1"
PICTURES = "appsink name=pictures sync=false"
FRAMES, RATE, KEY_INTERVAL, SAMPLE_RATE = 80, 25, 24, 8000
OWN_FILES = ["clip.zoe", "clip.mkv", "clip.mov"]
OLD_FILES = [TESTS / "cli" / "release_1" / f"uneven.{kind}" for kind in ["mkv", "mov"]]
OLD_TIMES = [0.02 * frame + 0.001 * frame * frame for frame in range(40)]

File = Union[str, Path]


class GstreamerTest(Workspace):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        # Each sample of the sound has its own number.
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", f"testsrc2=s=96x64:r={RATE}:d={FRAMES / RATE}",
                        "-f", "lavfi", "-i", f"aevalsrc=n/32768:s={SAMPLE_RATE}:d={FRAMES / RATE}", "-c:v", "ffv1",
                        "-c:a", "pcm_s16le", cls.folder / "source.mkv"], check=True)
        for name in OWN_FILES:
            cls.zoe("encode", "source.mkv", "-o", name, "--preset", "veryfast", "--gop", "I" + "BBBBBBBP" * 2 + "B" * 7)

    def decoded(self, name: File) -> bytes:
        subprocess.run([ZOE, "decode", name, "-o", "decoded.yuv"], cwd=self.folder, capture_output=True)
        return (self.folder / "decoded.yuv").read_bytes()

    def frames_of(self, name: File, count: int) -> list[bytes]:
        video = self.decoded(name)
        size = len(video) // count
        return [video[frame * size:(frame + 1) * size] for frame in range(count)]

    def player(self, name: File, more: str = "", source: str = "filesrc") -> Pipeline:
        return Pipeline(f'{source} location="{self.folder / name}" ! decodebin name=tracks '
                        f'tracks. ! video/x-raw ! queue ! {PICTURES} max-buffers=2 {more}')

    def numbers(self, pictures: list[Piece], frames: list[bytes]) -> list[int]:
        """-1 for a picture that is none of the frames."""
        return [frames.index(picture.data) if picture.data in frames else -1 for picture in pictures]

    def assert_times(self, pictures: list[Piece], times: list[float]) -> None:
        self.assertEqual(len(pictures), len(times))
        for picture, time in zip(pictures, times):
            self.assertAlmostEqual(picture.time, time, delta=0.0011)


class Playing(GstreamerTest):
    def test_the_conformance_streams_give_the_decoders_pixels(self) -> None:
        streams = sorted(CONFORMANCE.glob("*.zoe"))
        self.assertGreater(len(streams), 30)
        for stream in streams:
            with self.subTest(stream.name), self.player(stream) as pipeline:
                pictures = pipeline.read()
                video = b"".join(picture.data for picture in pictures)
                if "GRAY16_LE" in pictures[0].caps:
                    video = array.array("H", (sample >> 6 for sample in array.array("H", video))).tobytes()
                self.assertTrue(video == self.decoded(stream))
                self.assertEqual(pipeline.warnings, [])

    def test_each_frame_has_its_time(self) -> None:
        even_times = [frame / RATE for frame in range(FRAMES)]
        files: list[File] = [*OWN_FILES, *OLD_FILES]
        for name in files:
            times = OLD_TIMES if name in OLD_FILES else even_times
            with self.subTest(name), self.player(name) as pipeline:
                pictures = pipeline.read()
                self.assertTrue([picture.data for picture in pictures] == self.frames_of(name, len(times)))
                self.assert_times(pictures, times)
                self.assertEqual(pipeline.warnings, [])
                if name in OWN_FILES:
                    self.assertAlmostEqual(pipeline.duration(), FRAMES / RATE, delta=0.001)

    def test_a_pipe_plays(self) -> None:
        with self.player("clip.zoe", source="pushfilesrc") as pipeline:
            self.assertEqual(self.numbers(pipeline.read(), self.frames_of("clip.zoe", FRAMES)), list(range(FRAMES)))

    def test_damage_is_a_warning_and_keeps_the_frames(self) -> None:
        stream = bytearray((self.folder / "clip.zoe").read_bytes())
        stream[len(stream) // 2] ^= 0xFF
        (self.folder / "damaged.zoe").write_bytes(stream)
        with self.player("damaged.zoe") as pipeline:
            pictures = pipeline.read()
            self.assertTrue(b"".join(picture.data for picture in pictures) == self.decoded("damaged.zoe"))
            self.assert_times(pictures, [frame / RATE for frame in range(FRAMES)])
            self.assertTrue(any(picture.is_corrupted for picture in pictures))
            self.assertIn("damaged", pipeline.warnings[0])

    def test_a_stream_without_a_header_is_an_error(self) -> None:
        (self.folder / "stub.zoe").write_bytes(b"\0ZOE" + bytes(200))
        with self.player("stub.zoe") as pipeline, self.assertRaisesRegex(RuntimeError, "header"):
            pipeline.read()


class Seeking(GstreamerTest):
    def test_to_any_frame(self) -> None:
        even_times = [frame / RATE for frame in range(FRAMES)]
        files: list[File] = [*OWN_FILES, *OLD_FILES]
        for name in files:
            times = OLD_TIMES if name in OLD_FILES else even_times
            frames = self.frames_of(name, len(times))
            with self.player(name) as pipeline:
                # Back and forth, and around the key frames, which B frames lead.
                for frame in [32, 0, 23, 24, 17, 25, 16, 15, 9, len(times) - 2, 31, 1, len(times) * 9 // 16]:
                    with self.subTest(name, frame=frame):
                        self.assertTrue(pipeline.seek(times[frame] + 0.005))
                        pictures = pipeline.read(most=10)
                        self.assertEqual(self.numbers(pictures, frames),
                                         [frames.index(wanted) for wanted in frames[frame:frame + 10]])
                        self.assert_times(pictures, [times[frame] + 0.005, *times[frame + 1:frame + 10]])
                self.assertEqual(pipeline.warnings, [])

    def test_in_joined_streams_and_without_an_index(self) -> None:
        stream = (self.folder / "clip.zoe").read_bytes()
        (self.folder / "joined.zoe").write_bytes(stream + stream)
        (self.folder / "cut.zoe").write_bytes(stream + stream[:-3])
        frames = self.frames_of("clip.zoe", FRAMES)
        for name in ["joined.zoe", "cut.zoe"]:
            with self.player(name) as pipeline:
                self.assertAlmostEqual(pipeline.duration(), 2 * FRAMES / RATE)
                for frame in [130, 78, 80, 30]:
                    with self.subTest(name, frame=frame):
                        pipeline.seek(frame / RATE)
                        pictures = pipeline.read(most=4)
                        self.assertEqual(self.numbers(pictures, frames), [(frame + n) % FRAMES for n in range(4)])
                        self.assert_times(pictures, [(frame + n) / RATE for n in range(4)])

    def test_keeps_the_sound_in_step(self) -> None:
        frames = self.frames_of("clip.zoe", FRAMES)
        for name in ["clip.mkv", "clip.mov"]:
            with self.player(name, "tracks. ! audio/x-raw ! queue ! appsink name=sound sync=false") as pipeline:
                for frame in [0, 45, 22, 60]:
                    with self.subTest(name, frame=frame):
                        pipeline.seek(frame / RATE)
                        self.assertEqual(self.numbers(pipeline.read(), frames), list(range(frame, FRAMES)))
                        sound = next(piece for piece in pipeline.read("sound")
                                     if piece.time + piece.duration > frame / RATE)
                        self.assertLessEqual(sound.time, frame / RATE + 0.001)
                        self.assertAlmostEqual(array.array("h", sound.data)[0] / SAMPLE_RATE, sound.time, delta=0.001)

    def test_a_segment_ends_with_its_last_frame(self) -> None:
        frames = self.frames_of("clip.zoe", FRAMES)
        for name in OWN_FILES:
            with self.player(name) as pipeline:
                for first, end in [(3, 11), (20, 23), (30, 49), (44, 47), (70, 80)]:
                    with self.subTest(name, first=first):
                        pipeline.seek(first / RATE, end / RATE - 0.005)
                        self.assertEqual(self.numbers(pipeline.read(), frames), list(range(first, end)))
                self.assertEqual(pipeline.warnings, [])

    def test_by_key_frames(self) -> None:
        frames = self.frames_of("clip.zoe", FRAMES)
        for name in OWN_FILES:
            with self.subTest(name), self.player(name) as pipeline:
                pipeline.seek(55 / RATE, flags=TO_KEY_FRAME)
                self.assertEqual(self.numbers(pipeline.read(most=2), frames), [48, 49])
                pipeline.seek(0, flags=ONLY_KEY_FRAMES, rate=8)
                self.assertEqual(self.numbers(pipeline.read(), frames), list(range(0, FRAMES, KEY_INTERVAL)))
                self.assertEqual(pipeline.warnings, [])

    def test_past_the_end_ends_and_backwards_is_refused(self) -> None:
        for name in OWN_FILES:
            with self.subTest(name), self.player(name) as pipeline:
                self.assertFalse(pipeline.seek(0, 2, rate=-1))
                pipeline.seek(100)
                self.assertLessEqual(len(pipeline.read()), 1)


class Encoding(GstreamerTest):
    def source(self, caps: str = "format=I420", options: str = "num-buffers=12") -> str:
        return f"videotestsrc pattern=ball {options} ! video/x-raw,width=50,height=34,framerate=25/1,{caps}"

    def pictures_of(self, description: str) -> list[Piece]:
        with Pipeline(f"{description} ! {PICTURES}") as pipeline:
            pictures = pipeline.read()
            self.assertEqual(pipeline.warnings, [])
            return pictures

    def test_lossless_coding_returns_each_pixel_format(self) -> None:
        for name in ["I420", "Y42B", "Y444", "GRAY8", "I420_10LE", "I422_10LE", "Y444_10LE"]:
            with self.subTest(name):
                source = self.source(f"format={name}", "num-buffers=3")
                back = self.pictures_of(f"{source} ! zoeenc lossless=true preset=veryfast ! zoedec")
                self.assertEqual([(picture.data, picture.time) for picture in back],
                                 [(picture.data, picture.time) for picture in self.pictures_of(source)])
        deep_grey = f'filesrc location="{CONFORMANCE / "pixels_grey_10.zoe"}" ! zoeparse ! zoedec'
        again = self.pictures_of(f"{deep_grey} ! zoeenc lossless=true ! zoedec")
        self.assertTrue([picture.data for picture in again] == [first.data for first in self.pictures_of(deep_grey)])

    def test_the_buffers_are_a_file_with_the_options_and_the_colours(self) -> None:
        source = self.source("format=I420,colorimetry=bt2100-pq,pixel-aspect-ratio=4/3")
        packets = self.pictures_of(f'{source} ! zoeenc qp=40 options="gop=IBBP hash"')
        (self.folder / "made.zoe").write_bytes(b"".join(packet.data for packet in packets))
        self.zoe("decode", "made.zoe", "--verify")
        self.assertEqual(self.zoe("info", "made.zoe", "--json").count('"I"'), 3)
        with self.player("made.zoe") as pipeline:
            pictures = pipeline.read()
        self.assertEqual(len(pictures), 12)
        self.assertIn("colorimetry=(string)bt2100-pq", pictures[0].caps)
        self.assertIn("pixel-aspect-ratio=(fraction)4/3", pictures[0].caps)

    def test_a_bad_option_is_an_error_that_names_it(self) -> None:
        with self.assertRaisesRegex(RuntimeError, "preset"):
            self.pictures_of(f"{self.source()} ! zoeenc preset=warp")

    def test_a_live_pipeline_reports_its_latency(self) -> None:
        def latency(coding: str, frames: int) -> float:
            with Pipeline(f"{self.source(options='is-live=true')} {coding} ! {PICTURES} sync=true") as pipeline:
                self.assertEqual(len(pipeline.read(most=frames)), frames)
                seconds = pipeline.latency()
                assert seconds is not None
                return seconds

        self.assertEqual(latency("! zoeenc low-delay=true ! zoedec", 3), latency("", 1))
        self.assertGreater(latency("! zoeenc preset=veryfast bframes=3 keyint=8 ! zoedec", 1), 4 / RATE)

    def test_with_low_delay_each_picture_comes_out_before_the_next_goes_in(self) -> None:
        caps = "video/x-raw,format=GRAY8,width=16,height=16,framerate=25/1"
        with Pipeline(f'appsrc name=camera is-live=true format=time caps="{caps}" ! '
                      f"zoeenc low-delay=true lossless=true ! zoedec ! {PICTURES}") as pipeline:
            for frame in range(4):
                pipeline.push("camera", bytes([frame] * 256), frame / RATE)
                self.assertEqual(pipeline.read(most=1)[0].data, bytes([frame] * 256))


class Play(GstreamerTest):
    def test_zoe_play_finds_the_plugin_and_starts_gstreamers_player(self) -> None:
        player = self.folder / "gst-play-1.0"
        sinks = f"--videosink='filesink location={self.folder}/shown.yuv' --audiosink=fakesink"
        player.write_text(f'#!/bin/sh\nPATH=${{PATH#*:}} exec gst-play-1.0 {sinks} "$@"\n')
        player.chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"}
        del environment["GST_PLUGIN_PATH_1_0"]
        subprocess.run([ZOE, "play", "clip.mkv", "--player", "gstreamer", "--seek", "70"], cwd=self.folder,
                       env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
        self.assertTrue((self.folder / "shown.yuv").read_bytes() == b"".join(self.frames_of("clip.mkv", FRAMES)[70:]))


if __name__ == "__main__":
    unittest.main()

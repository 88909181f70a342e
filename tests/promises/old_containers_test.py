"""Containers keep to the ways of release 1.0.0 where they must, and only there. ZOE names the program under test."""

import json
import os
import unittest
from pathlib import Path
from typing import Any

from playback import times
from promise_support import RECORD, FolderTest, ffmpeg, output_of

ZOE = os.environ["ZOE"]
VIDEO = ["-f", "lavfi", "-i", "testsrc=s=48x32:r=25:d=0.8"]
SOUND = ["-f", "lavfi", "-i", "sine=r=48000:d=0.8"]
UNEVEN = ["-vf", "settb=1/1000,setpts=20*N+N*N", "-vsync", "passthrough", "-enc_time_base", "1/1000"]


def packets(file: Path, track: str) -> Any:
    entries = ["-select_streams", track, "-show_entries", "packet=pts_time,dts_time"]
    return json.loads(output_of("ffprobe", "-v", "error", *entries, "-of", "json", file))["packets"]


class OldContainers(FolderTest):
    def encode(self, name: str, *options: str, source: str = "source.nut") -> Path:
        output_of(ZOE, "encode", self.folder / source, "-o", self.folder / name, "--keyint", "8", *options)
        return self.folder / name

    def check_rising_times(self, file: Path) -> None:
        """Release 1.0.0 gives the nth frame the nth packet's decoding time."""
        expected = [round(float(packet["pts_time"]), 3) for packet in packets(self.folder / "source.nut", "v")]
        self.assertEqual([round(float(packet.get("dts_time", "nan")), 3) for packet in packets(file, "v")], expected)

    def test_compatible_files_have_rising_times_and_play_as_others_do(self) -> None:
        ffmpeg(*VIDEO, *SOUND, *UNEVEN, "-pix_fmt", "yuv420p", "-c:v", "ffv1", "-c:a", "pcm_s16le",
               self.folder / "source.nut")
        for kind in ["mkv", "mov", "nut"]:
            with self.subTest(kind):
                usual, compatible = self.encode(f"a.{kind}"), self.encode(f"b.{kind}", "--compatible", "1.0")
                usual_times = [float(packet["pts_time"]) for packet in packets(usual, "v")]
                self.assertNotEqual(usual_times, sorted(usual_times), "no frames lead a key frame")
                self.check_rising_times(compatible)
                for options in [(), ("--seek", "15")]:
                    self.assertEqual(times(ZOE, compatible, self.folder, *options),
                                     times(ZOE, usual, self.folder, *options), options)

    def test_compatible_files_from_chunks_have_rising_times(self) -> None:
        ffmpeg(*VIDEO, "-pix_fmt", "yuv420p", "-c:v", "ffv1", self.folder / "source.nut")
        chunks = ["--chunks", str(self.folder / "chunks"), "--chunk-frames", "12"]
        self.check_rising_times(self.encode("a.nut", "--compatible", "1.0", *chunks))

    def test_priming_stays_behind_its_edit_list(self) -> None:
        ffmpeg(*VIDEO, *SOUND, "-c:v", "mpeg4", "-c:a", "aac", self.folder / "source.mov")
        output_of(ZOE, "decode", self.encode("a.mov", source="source.mov"), "-o", self.folder / "back.mov")
        starts = [packets(self.folder / "back.mov", track)[0]["pts_time"] for track in "av"]
        self.assertEqual(starts, ["-0.021333", "0.000000"])

    def test_the_edit_list_of_another_program_hides_sound(self) -> None:
        ffmpeg("-i", RECORD / "files" / "late.mov", "-c", "copy", self.folder / "copy.mov")
        self.assertLess(float(packets(self.folder / "copy.mov", "a")[0]["pts_time"]), 0)
        self.assertEqual(times(ZOE, self.folder / "copy.mov", self.folder)["video"].split()[0], "0.0000")


if __name__ == "__main__":
    unittest.main()

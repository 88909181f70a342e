"""Release 1.0.0, which OLD_ZOE names, decodes what the program that ZOE names writes with --compatible 1.0."""

import os
import re
import subprocess
import unittest
from pathlib import Path

from playback import pictures, times
from promise_support import SAMPLE, FolderTest, ffmpeg, output_of

ZOE = os.environ["ZOE"]
OLD_ZOE = os.environ["OLD_ZOE"]
PRESETS = re.findall(r"--preset (\S+\|\S+)", output_of(ZOE, "encode", "--help").decode())[0].split("|")
CAMERA = ["-i", str(SAMPLE), "-vf", "crop=96:64", "-frames:v", "10"]
SCREEN = ["-f", "lavfi", "-i", "testsrc=s=160x96:d=0.4", "-pix_fmt", "yuv444p"]


class OldDecoder(FolderTest):
    def source(self, *options: str) -> Path:
        ffmpeg(*options, "-c:v", "ffv1", self.folder / "source.nut")
        return self.folder / "source.nut"

    def check_pictures(self, source: Path, *options: str, name: str = "new.zoe") -> Path:
        file, recon = self.folder / name, self.folder / "recon.yuv"
        output_of(ZOE, "encode", source, "-o", file, "--compatible", "1.0", "--recon", recon, *options)
        output_of(OLD_ZOE, "decode", file, "-o", self.folder / "old.yuv")
        self.assertTrue((self.folder / "old.yuv").read_bytes() == recon.read_bytes(), "the pixels differ")
        self.assertEqual(pictures(OLD_ZOE, file), pictures(ZOE, file))
        return file

    def check_presets(self, source: Path, *options: str) -> None:
        for preset in PRESETS:
            with self.subTest(preset):
                self.check_pictures(source, "--preset", preset, *options)

    def test_it_refuses_a_stream_without_the_flag(self) -> None:
        """Otherwise OLD_ZOE is a later build, and the other tests prove nothing."""
        output_of(ZOE, "encode", self.source(*CAMERA), "-o", self.folder / "new.zoe")
        done = subprocess.run([OLD_ZOE, "decode", self.folder / "new.zoe", "--verify"], capture_output=True)
        self.assertEqual(done.returncode, 1)

    def test_camera(self) -> None:
        self.check_presets(self.source(*CAMERA))

    def test_low_delay(self) -> None:
        self.check_presets(self.source(*CAMERA), "--low-delay")

    def test_screen(self) -> None:
        self.check_presets(self.source(*SCREEN))

    def test_ten_bits(self) -> None:
        self.check_presets(self.source(*CAMERA, "-pix_fmt", "yuv420p10"))

    def test_other_modes(self) -> None:
        source = self.source(*CAMERA)
        for options in ["--lossless", "--profile classic", "--tune visual", "--bitrate 100 --two-pass",
                        "--low-delay --overlap", "--low-delay --bitrate 100 --maxrate 100", "--keyint 4 --hash",
                        "--chroma-qp-offset 5", f"--chunks {self.folder / 'chunks'} --chunk-frames 4"]:
            with self.subTest(options):
                self.check_pictures(source, *options.split())

    def check_containers(self, *options: str) -> None:
        even = ["-f", "lavfi", "-i", "testsrc=s=64x48:r=25:d=1"]
        uneven = [*even, "-vf", "settb=1/1000,setpts=20*N+N*N", "-vsync", "passthrough", "-enc_time_base", "1/1000"]
        for timing, video in [("even", even), ("uneven", uneven)]:
            source = self.source("-f", "lavfi", "-i", "sine=r=8000:d=1", *video, "-c:a", "pcm_s16le")
            for kind in ["mkv", "mov", "nut"]:
                with self.subTest(timing=timing, kind=kind):
                    file = self.check_pictures(source, "--keyint", "8", *options, name=f"new.{kind}")
                    self.assertEqual(times(OLD_ZOE, file, self.folder), times(ZOE, file, self.folder))

    def test_containers_with_closed_groups(self) -> None:
        self.check_containers("--closed-gop")

    def test_containers_with_frames_that_lead_a_key_frame(self) -> None:
        self.check_containers()


if __name__ == "__main__":
    unittest.main()

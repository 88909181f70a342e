"""Zoetrope, and x264 with FFmpeg's decoder: each makes units of a clip, and raw video of those that arrive."""

import itertools
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path

from footage import FFMPEG, FPS, Footage, run
from lossy_link import PACKET_BYTES, Unit

DAMAGED_INPUT = 3  # The exit status of zoe.
START_CODE = b"\0\0\1"
H264_SLICE_TYPES = (1, 5)


@dataclass(frozen=True)
class Structure:
    keyint: int
    low_delay: bool


def cut_zoe_units(stream: bytes) -> list[bytes]:
    """As docs/format.md defines them."""
    units = []
    start = 0
    while start < len(stream):
        position = start + next(len(tag) for tag in (b"\0ZOE", b"\0E", b"") if stream.startswith(tag, start))
        length = 0
        for shift in itertools.count(0, 7):
            length |= (stream[position] & 127) << shift
            position += 1
            if stream[position - 1] < 128:
                break
        end = position + length + (2 if length < 512 else 4)
        units.append(stream[start:end])
        start = end
    return units


@dataclass(frozen=True)
class Zoetrope:
    program: Path
    preset: str
    structure: Structure
    is_resilient: bool = False
    has_slices: bool = False

    def options(self) -> list[str]:
        return (["--low-delay"] * self.structure.low_delay + ["--resilient"] * self.is_resilient
                + ["--slice-bytes", str(PACKET_BYTES)] * self.has_slices)

    def name(self) -> str:
        return " ".join(["zoe", *self.options()])

    def encode(self, footage: Footage, kbps: int) -> list[Unit]:
        path = footage.folder / "sent.zoe"
        run([str(self.program), "encode", str(footage.path), "-o", str(path), "--preset", self.preset, "--threads", "1",
             "--keyint", str(self.structure.keyint), "--bitrate", str(kbps), "--two-pass", *self.options()])
        units = cut_zoe_units(path.read_bytes())

        def is_key_or_header(unit: bytes) -> bool:
            payload = next(index for index, byte in enumerate(unit) if byte < 128) + 1
            return unit[0] == 0 or unit[payload] >> 6 == 0

        first_frame = len(list(itertools.takewhile(is_key_or_header, units)))
        return [Unit(unit, index < first_frame or unit[0] == 0) for index, unit in enumerate(units)]

    def decode(self, footage: Footage, units: list[Unit]) -> bytes:
        path = footage.folder / "shown.yuv"
        done = subprocess.run([str(self.program), "decode", "-", "-o", str(path), "--threads", "1"],
                              input=b"".join(unit.data for unit in units), capture_output=True, check=False)
        if done.returncode != DAMAGED_INPUT:
            done.check_returncode()
        return path.read_bytes()


@dataclass(frozen=True)
class X264:
    structure: Structure
    has_slices: bool = False

    def options(self) -> list[str]:
        return ["intra-refresh=1"] * self.structure.low_delay + [f"slice-max-size={PACKET_BYTES}"] * self.has_slices

    def name(self) -> str:
        return " ".join(["x264", *["zerolatency"] * self.structure.low_delay, *self.options()])

    def command(self, footage: Footage) -> list[str]:
        return [*FFMPEG, "-i", str(footage.path), "-map", "0", "-c:v", "libx264", "-preset", "medium", "-threads", "1",
                "-tune", "psnr,zerolatency" if self.structure.low_delay else "psnr",
                "-x264-params", ":".join([f"keyint={self.structure.keyint}", *self.options()])]

    def kbps_at(self, footage: Footage, crf: int) -> int:
        return max(round(footage.kbps(len(run([*self.command(footage), "-crf", str(crf), "-f", "h264", "-"])))), 1)

    def encode(self, footage: Footage, kbps: int) -> list[Unit]:
        command = [*self.command(footage), "-b:v", f"{kbps}k"]
        run([*command, "-pass", "1", "-f", "null", "-"], footage.folder)
        run([*command, "-pass", "2", "-f", "tee", "[f=h264]sent.264|[f=framecrc]sent.txt"], footage.folder)
        units = []
        with open(footage.folder / "sent.264", "rb") as stream:
            for line in (footage.folder / "sent.txt").read_text().splitlines():
                if line.startswith("#"):
                    continue
                _, _, frame, _, size = (int(field) for field in line.split(",")[:5])
                for nal in stream.read(size).split(START_CODE)[1:]:
                    units.append(Unit(nal.rstrip(b"\0"), frame == 0 or nal[0] & 31 not in H264_SLICE_TYPES, frame))
        return units

    def decode(self, footage: Footage, units: list[Unit]) -> bytes:
        """IVF gives each frame its time, so that the picture before stands in for one that is lost whole."""
        ivf = [struct.pack("<4sHH4sHHIIQ", b"DKIF", 0, 32, b"H264", footage.width, footage.height, FPS, 1, 0)]
        for frame, own_units in itertools.groupby(units, lambda unit: unit.frame):
            packet = b"".join(START_CODE + unit.data for unit in own_units)
            ivf += [struct.pack("<IQ", len(packet), frame), packet]
        path = footage.folder / "received.ivf"
        path.write_bytes(b"".join(ivf))
        return run([*FFMPEG, "-max_error_rate", "1", "-flags2", "+showall", "-i", str(path), "-vf", f"fps={FPS}",
                    "-f", "rawvideo", "-"])


Contender = Zoetrope | X264

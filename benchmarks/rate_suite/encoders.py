"""Runs Zoetrope and x264 in a mode, and measures the files that they write."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios import FFMPEG, FRAME_BYTES, LUMA_BYTES, Frames, Scenario, read_frames

CAPPED_QP = 22
WORST_RUN = 25  # frames
FIRST_FULLNESS = 0.9


@dataclass(frozen=True)
class Mode:
    has_bitrate: bool = True
    has_buffer: bool = False
    two_passes: bool = False
    is_piped: bool = False
    low_delay: bool = False
    rate_tolerance: float | None = None


MODES = {
    "two-pass": Mode(two_passes=True, rate_tolerance=0.02),
    "file": Mode(rate_tolerance=0.05),
    "pipe": Mode(is_piped=True),
    "buffer": Mode(has_buffer=True),
    "capped": Mode(has_bitrate=False, has_buffer=True),
    "low-delay": Mode(is_piped=True, low_delay=True),
    "live": Mode(is_piped=True, low_delay=True, has_buffer=True),
}


@dataclass(frozen=True)
class Result:
    kbps: float
    psnr: float  # Of luma, from the mean squared error, as are the next two.
    worst_psnr: float  # Of any WORST_RUN frames in a row.
    last_psnr: float
    least_fullness: float  # As a share of the buffer.
    warnings: list[str]


def buffer_of(scenario: Scenario, mode: Mode) -> tuple[int, int]:
    """The rate in kbit/s and the size in kbit. A live link has no room above the bitrate."""
    maxrate = scenario.kbps * 3 // 2 if mode.has_bitrate and not mode.low_delay else scenario.kbps
    return maxrate, round(maxrate * scenario.buffer_seconds)


def packet_field(path: Path, field: str) -> list[float]:
    command = ["ffprobe", "-v", "fatal", "-show_entries", f"packet={field}", "-of", "default=nw=1:nk=1", str(path)]
    return [float(word) for word in subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.split()]


def decibels(squared_error: float) -> float:
    return float(10 * np.log10(255**2 / max(squared_error, 255**2 * 1e-10)))


class Trial:
    """One scenario's video, and the encoders' runs on it."""

    def __init__(self, scenario: Scenario, video: Path) -> None:
        self.scenario = scenario
        self.video = video
        self.original = read_frames("-i", str(video))
        times = packet_field(video, "pts_time")
        gaps = list(np.diff(times))
        self.durations = gaps + (gaps[-1:] or [1 / scenario.fps])

    def zoe(self, program: Path, preset: str, mode: Mode) -> Result:
        output = self.video.with_name("zoe.mkv")
        options = ["--bitrate", str(self.scenario.kbps)] if mode.has_bitrate else ["--qp", str(CAPPED_QP)]
        if mode.has_buffer:
            maxrate, bufsize = buffer_of(self.scenario, mode)
            options += ["--maxrate", str(maxrate), "--bufsize", str(bufsize)]
        options += ["--two-pass"] * mode.two_passes + ["--low-delay"] * mode.low_delay
        source = "-" if mode.is_piped else str(self.video)
        said = subprocess.run([str(program), "encode", source, "-o", str(output), "--preset", preset, *options],
                              input=self.video.read_bytes() if mode.is_piped else b"", check=True,
                              capture_output=True).stderr.decode()
        raw = output.with_suffix(".yuv")
        subprocess.run([str(program), "decode", str(output), "-o", str(raw)], check=True, capture_output=True)
        warnings = [line.partition("warning: ")[2] for line in said.splitlines() if "warning: " in line]
        return self.measure(output, np.fromfile(raw, np.uint8).reshape(-1, FRAME_BYTES), mode, warnings)

    def x264(self, mode: Mode) -> Result:
        output = self.video.with_name("x264.mkv")
        options = ["-b:v", f"{self.scenario.kbps}k"] if mode.has_bitrate else ["-crf", str(CAPPED_QP)]
        if mode.has_buffer:
            maxrate, bufsize = buffer_of(self.scenario, mode)
            options += ["-maxrate", f"{maxrate}k", "-bufsize", f"{bufsize}k", "-rc_init_occupancy", str(900 * bufsize)]
        # The filter drops x264's banner, which would be most of a short stream.
        command = [*FFMPEG, "-i", str(self.video), "-fps_mode", "passthrough", "-c:v", "libx264", "-preset", "veryfast",
                   "-tune", "psnr,zerolatency" if mode.low_delay else "psnr", "-threads", "1", *options,
                   "-bsf:v", "filter_units=remove_types=6", "-passlogfile", str(output.with_suffix(""))]
        for passes in [["-pass", "1"], ["-pass", "2"]] if mode.two_passes else [[]]:
            subprocess.run([*command, *passes, str(output)], check=True, capture_output=True)
        return self.measure(output, read_frames("-i", str(output)), mode, [])

    def measure(self, stream: Path, decoded: Frames, mode: Mode, warnings: list[str]) -> Result:
        difference = decoded[:, :LUMA_BYTES].astype(np.float32) - self.original[:, :LUMA_BYTES]
        errors = (difference**2).mean(axis=1)
        run = min(WORST_RUN, len(errors))
        worst = np.convolve(errors, np.ones(run) / run, "valid").max()
        kilobits = [size * 8 / 1000 for size in packet_field(stream, "size")]
        return Result(sum(kilobits) / sum(self.durations), decibels(errors.mean()), decibels(worst),
                      decibels(errors[-1]), self.least_fullness(kilobits, mode), warnings)

    def least_fullness(self, kilobits: list[float], mode: Mode) -> float:
        maxrate, bufsize = buffer_of(self.scenario, mode)
        least = fullness = FIRST_FULLNESS * bufsize
        for packet, seconds in zip(kilobits, self.durations, strict=True):
            least = min(least, fullness - packet)
            fullness = min(fullness - packet + maxrate * seconds, bufsize)
        return least / bufsize

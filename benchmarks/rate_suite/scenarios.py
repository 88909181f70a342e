"""The videos of the rate suite, cut from any footage: each holds a trap for rate control."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WIDTH, HEIGHT = 256, 144
LUMA_BYTES = WIDTH * HEIGHT
FRAME_BYTES = LUMA_BYTES * 3 // 2
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-y"]
MOST_FOOTAGE_FRAMES = 3000

Frames = NDArray[np.uint8]  # A row for each 4:2:0 frame.


def read_frames(*ffmpeg_input: str) -> Frames:
    command = [*FFMPEG, *ffmpeg_input, "-fps_mode", "passthrough", "-s", f"{WIDTH}x{HEIGHT}", "-pix_fmt", "yuv420p",
               "-f", "rawvideo", "-"]
    raw = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return np.frombuffer(raw, np.uint8).reshape(-1, FRAME_BYTES)


def to_samples(values: NDArray[np.float64]) -> Frames:
    samples: Frames = np.clip(np.rint(values), 0, 255).astype(np.uint8)
    return samples


def black(count: int) -> Frames:
    frames = np.full((count, FRAME_BYTES), 128, np.uint8)
    frames[:, :LUMA_BYTES] = 16
    return frames


def dissolve(first: Frames, second: Frames) -> Frames:
    share = np.linspace(0, 1, len(first))[:, np.newaxis]
    return to_samples((1 - share) * first.astype(np.float64) + share * second)


def noisy(frames: Frames, deviation: float) -> Frames:
    return to_samples(frames + np.random.default_rng(1).normal(0, deviation, frames.shape))


def pattern(source: str, count: int) -> Frames:
    return read_frames("-f", "lavfi", "-i", f"{source}=s={WIDTH}x{HEIGHT}", "-frames:v", str(count))


class Footage:
    """Gives takes of a video. They start at different places, and every second one is upside down."""

    def __init__(self, path: Path) -> None:
        frames = read_frames("-i", str(path), "-frames:v", str(MOST_FOOTAGE_FRAMES))
        self.there_and_back = np.concatenate([frames, frames[-2:0:-1]])

    def take(self, number: int, count: int, speed: int = 1) -> Frames:
        start = len(self.there_and_back) * (5 + 7 * number) // 61
        frames: Frames = self.there_and_back[(start + speed * np.arange(count)) % len(self.there_and_back)]
        if number % 2 == 1:
            frames = np.hstack([frames[:, LUMA_BYTES - 1::-1], frames[:, :LUMA_BYTES - 1:-1]])
        return frames

    def still(self, number: int, count: int) -> Frames:
        return self.take(number, count, speed=0)

    def easy(self, number: int, count: int) -> Frames:
        """Dim and slow."""
        slow = np.repeat(self.take(number, count), 3, axis=0)[:count]
        return to_samples(0.4 * slow + 0.6 * black(count))

    def hard(self, number: int, count: int) -> Frames:
        """Fast and grainy."""
        return noisy(self.take(number, count, speed=4), 3)


@dataclass(frozen=True)
class Scenario:
    shots: Callable[[Footage], list[Frames]]
    kbps: int = 80
    fps: int = 25
    buffer_seconds: float = 1
    shown: str = ""  # If the frame rate varies, the expression for FFmpeg's select filter that picks the frames.
    is_reachable: bool = True  # Whether a file can meet the rate closely.
    is_still: bool = False
    x264_overshoots: bool = False  # So far that it is allowed for in every mode.


SCENARIOS = {
    "plain": Scenario(lambda f: [f.take(0, 250)]),
    "black-opening": Scenario(lambda f: [black(90), f.take(1, 160)]),
    "long-black-opening": Scenario(lambda f: [black(200), f.take(2, 50)]),
    "black-ending": Scenario(lambda f: [f.take(3, 150), black(100)]),
    "black-gap": Scenario(lambda f: [f.take(0, 80), black(90), f.take(3, 80)]),
    "still-opening": Scenario(lambda f: [f.still(4, 100), f.take(5, 150)]),
    "title-opening": Scenario(lambda f: [pattern("smptebars", 100), f.take(6, 150)]),
    "still-ending": Scenario(lambda f: [f.take(7, 150), f.still(2, 100)]),
    "freeze-then-go": Scenario(lambda f: [f.still(4, 120), f.take(4, 130)]),
    "fade-in": Scenario(lambda f: [black(60), dissolve(black(40), f.take(2, 40)), f.take(2, 190)[40:]]),
    "fade-out": Scenario(lambda f: [f.take(6, 160), dissolve(f.take(6, 210)[160:], black(50)), black(40)]),
    "dissolve": Scenario(lambda f: [f.take(0, 90), dissolve(f.take(0, 150)[90:], f.take(5, 60)), f.take(5, 160)[60:]]),
    "slide-show": Scenario(lambda f: [f.still(number, 50) for number in range(6)], kbps=20),
    "easy-then-hard": Scenario(lambda f: [f.easy(0, 150), f.hard(1, 100)]),
    "hard-then-easy": Scenario(lambda f: [f.hard(1, 100), f.easy(0, 150)]),
    "hard-last-second": Scenario(lambda f: [f.easy(2, 225), f.hard(3, 25)]),
    "easy-and-hard-by-turns": Scenario(lambda f: [(f.hard if n % 2 else f.easy)(n, 50) for n in range(6)]),
    "noise-burst": Scenario(lambda f: [f.take(0, 110), noisy(f.take(0, 135)[110:], 25), f.take(0, 250)[135:]], 150),
    "noise-bursts": Scenario(lambda f: [noisy(f.take(n, 40), 12 * (n % 2)) for n in range(6)], kbps=150),
    "flashes": Scenario(lambda f: [~shot if n % 8 == 7 else shot
                                   for n, shot in enumerate(np.split(f.take(4, 250), 125))], kbps=150),
    "cuts-every-second": Scenario(lambda f: [f.take(number, 25) for number in range(10)]),
    "graphics": Scenario(lambda f: [pattern("testsrc2", 250)]),
    "rate-rises": Scenario(lambda f: [f.take(0, 900)], fps=60, shown="gt(t,13)+not(mod(n,10))"),
    "rate-falls": Scenario(lambda f: [f.take(1, 900)], fps=60, shown="lt(t,2)+not(mod(n,10))"),
    "one-frame": Scenario(lambda f: [f.take(0, 1)], kbps=600, is_reachable=False, x264_overshoots=True),
    "ten-frames": Scenario(lambda f: [f.take(2, 10)], kbps=150),
    "1-fps": Scenario(lambda f: [f.take(0, 100, speed=3)], kbps=6, fps=1, buffer_seconds=4),
    "240-fps": Scenario(lambda f: [f.take(3, 480)], kbps=600, fps=240),
    "tiny-buffer": Scenario(lambda f: [f.take(number, 80) for number in range(3)], buffer_seconds=0.12),
    "still-in-tiny-buffer": Scenario(lambda f: [f.still(0, 175)], kbps=100, buffer_seconds=0.16, is_reachable=False,
                                     is_still=True),
    "rate-too-low": Scenario(lambda f: [f.hard(0, 150)], kbps=3, buffer_seconds=4, is_reachable=False),
    "rate-too-high": Scenario(lambda f: [f.take(0, 60)], kbps=50000, is_reachable=False),
    "all-black": Scenario(lambda f: [black(100)], is_reachable=False),
}


def write_video(scenario: Scenario, footage: Footage, path: Path) -> None:
    """As raw video in NUT, which keeps every frame's time exactly and can be read from a pipe."""
    selection = ["-vf", f"select='{scenario.shown}'", "-fps_mode", "vfr"] if scenario.shown else []
    command = [*FFMPEG, "-f", "rawvideo", "-s", f"{WIDTH}x{HEIGHT}", "-r", str(scenario.fps), "-i", "-", *selection,
               "-c:v", "rawvideo", str(path)]
    subprocess.run(command, check=True, input=np.concatenate(scenario.shots(footage)).tobytes())

"""What the browser and cluster tests share. The environment variable ZOE names the program under test."""

import os
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path

ZOE = os.environ["ZOE"]
SAMPLE = Path(__file__).resolve().parents[2] / "sequences" / "city_cif.y4m"


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 240
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


class Workspace(unittest.TestCase):
    """Tests that share a temporary folder."""

    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        temporary = tempfile.TemporaryDirectory()
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = Path(temporary.name)

    @classmethod
    def cut_clip(cls, name: str) -> None:
        """Five frames of 128x96 from the sample."""
        cut = ["-vf", "crop=128:96", "-frames:v", "5", "-f", "yuv4mpegpipe"]
        subprocess.run(["ffmpeg", "-v", "error", "-i", SAMPLE, *cut, cls.folder / name], check=True)

    @classmethod
    def zoe(cls, *arguments: str) -> str:
        done = subprocess.run([ZOE, *arguments], cwd=cls.folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise AssertionError(done.stderr)
        return done.stdout

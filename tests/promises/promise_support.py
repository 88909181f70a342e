"""What the recorder and the checks share."""

import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "sequences" / "city_cif.y4m"
RECORD = Path(__file__).resolve().parent / "release_1_0"


def output_of(*command: str | Path) -> bytes:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode != 0:
        raise AssertionError(f"status {done.returncode} from {' '.join(map(str, command))}\n{done.stderr.decode()}")
    return done.stdout


def ffmpeg(*arguments: str | Path) -> None:
    output_of("ffmpeg", "-v", "error", "-y", *arguments)


def recorded(name: str) -> Any:
    return json.loads((RECORD / f"{name}.json").read_text())


class FolderTest(unittest.TestCase):
    """Gives each test an empty folder."""

    def setUp(self) -> None:
        self.maxDiff = None
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

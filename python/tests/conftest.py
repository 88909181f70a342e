"""The tests use the installed package, and check it against the program that the environment variable ZOE names."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import zoetrope as zoe

ROOT = Path(__file__).resolve().parents[2]
PAN = 3, -2


@pytest.fixture(scope="session")
def video():
    """Six frames of 96x64 from one picture of the sample. Each pixel was PAN further on in the frame before."""
    still = next(zoe.read_y4m(ROOT / "sequences/city_cif.y4m"))
    corners = [(100 + PAN[0] * index, 120 + PAN[1] * index) for index in range(6)]
    grey = np.full((32, 48), 128, np.uint8)
    return [zoe.Picture(still.y[y:y + 64, x:x + 96], still.u[:32, :48], grey) for x, y in corners]


@pytest.fixture
def program(tmp_path, monkeypatch, video):
    """Runs zoe in a new working folder, in which the video is clip.y4m."""
    path = Path(os.environ.get("ZOE", ROOT / "build/zoe")).resolve()
    monkeypatch.chdir(tmp_path)
    zoe.write_y4m("clip.y4m", video)
    return lambda line: subprocess.run([path, *line.split()], check=True, stdout=subprocess.PIPE).stdout


def samples(pictures):
    return [[plane.tolist() for plane in picture.planes] for picture in pictures]


def noise(format, seed=0):
    generator = np.random.default_rng(seed)
    dtype = np.uint8 if format.bit_depth == 8 else np.uint16
    planes = [generator.integers(0, 1 << format.bit_depth, shape, dtype) for shape in format.plane_shapes]
    return zoe.Picture(*planes, format=format)

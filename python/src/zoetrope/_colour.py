"""Between RGB and Y'CbCr."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .format import Format

# The shares of red and blue in luma.
_BT601 = 0.299, 0.114
_BT709 = 0.2126, 0.0722
_BT2020 = 0.2627, 0.0593
_SHARES_BY_MATRIX = {1: _BT709, 5: _BT601, 6: _BT601, 9: _BT2020, 10: _BT2020}


def _from_rgb(format: Format) -> tuple[NDArray[Any], NDArray[Any]]:
    """The matrix and the offsets that turn 8-bit RGB into this format's samples."""
    red, blue = _SHARES_BY_MATRIX.get(format.matrix, _BT709 if format.height >= 720 else _BT601)
    luma = np.array([red, 1 - red - blue, blue])
    matrix = np.array([luma, (np.eye(3)[2] - luma) / (2 - 2 * blue), (np.eye(3)[0] - luma) / (2 - 2 * red)])
    scale = 1 << (format.bit_depth - 8)
    if format.range == "full":
        return matrix * ((1 << format.bit_depth) - 1) / 255, scale * np.array([0.0, 128, 128])
    return matrix * scale * np.array([[219], [224], [224]]) / 255, scale * np.array([16.0, 128, 128])


def _bytes_of(values: NDArray[Any]) -> NDArray[np.uint8]:
    rounded: NDArray[np.uint8] = np.rint(values).clip(0, 255).astype(np.uint8)
    return rounded


def planes_of(rgb: NDArray[np.uint8], format: Format) -> list[NDArray[np.uint8]]:
    """Each chroma sample is the mean over its pixels."""
    matrix, offsets = _from_rgb(format)
    samples = rgb @ matrix.T + offsets
    rows, columns = format.subsampling
    padded = np.pad(samples, ((0, -format.height % rows), (0, -format.width % columns), (0, 0)), mode="edge")
    means = padded.reshape(len(padded) // rows, rows, -1, columns, 3).mean(axis=(1, 3))
    planes = samples[..., 0], means[..., 1], means[..., 2]
    return [_bytes_of(plane) for plane in planes[:len(format.plane_shapes)]]


def rgb_of(planes: Sequence[NDArray[Any]], format: Format) -> NDArray[np.uint8]:
    """Each chroma sample is repeated over its pixels."""
    matrix, offsets = _from_rgb(format)
    rows, columns = format.subsampling
    samples = np.zeros((format.height, format.width, 3))
    samples[..., 0] = planes[0] - offsets[0]
    for index, plane in enumerate(planes[1:], 1):
        enlarged = plane.repeat(rows, axis=0).repeat(columns, axis=1)
        samples[..., index] = enlarged[:format.height, :format.width] - offsets[index]
    return _bytes_of(samples @ np.linalg.inv(matrix).T)

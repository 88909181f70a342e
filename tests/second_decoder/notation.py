"""Notation: arithmetic, rectangles and planes.

The format's `/` is `divide`, or `//` where neither side can be negative. An array of samples is indexed [y, x].
"""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.int64]
Picture = list[Array]
Number = TypeVar("Number", int, Array)


class InvalidStream(Exception):
    """The stream breaks a rule of the format."""


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InvalidStream(complaint)


def array(values: ArrayLike) -> Array:
    return np.array(values, np.int64)


def log2(v: int) -> int:
    return v.bit_length() - 1


def divide(a: Number, b: Number) -> Number:
    quotient: Number = abs(a) // abs(b) * (1 - 2 * ((a < 0) != (b < 0)))
    return quotient


def clamp(v: Number, a: int, b: int) -> Number:
    if isinstance(v, int):
        return min(max(v, a), b)
    return np.minimum(np.maximum(v, a), b)


def sat(v: Number) -> Number:
    return clamp(v, -32768, 32767)


def rs(v: Number, n: int) -> Number:
    return (v + (1 << n >> 1)) >> n


def rsym(v: int, n: int) -> int:
    return -rs(-v, n) if v < 0 else rs(v, n)


def clip(v: Number, D: int) -> Number:
    return clamp(v, 0, (1 << D) - 1)


def signed_low_bits(v: Number, n: int) -> Number:
    """The low n bits as two's complement."""
    half = 1 << (n - 1)
    return (v + half) % (2 * half) - half


def grid(w: int, h: int) -> tuple[Array, Array]:
    """The columns i and the rows j of w by h samples, shaped so that a formula of both gives all the samples."""
    return np.arange(w, dtype=np.int64)[np.newaxis, :], np.arange(h, dtype=np.int64)[:, np.newaxis]


def nearest(samples: Array, x: Array, y: Array) -> Array:
    """The samples at these positions, each clamped to the array."""
    h, w = samples.shape
    return samples[clamp(y, 0, h - 1), clamp(x, 0, w - 1)]


class Numbering:
    """Hands out groups of consecutive numbers."""

    def __init__(self) -> None:
        self.count = 0

    def group(self, size: int) -> range:
        self.count += size
        return range(self.count - size, self.count)


@dataclass(frozen=True)
class Rect:
    x: int
    y: int
    w: int
    h: int

    @property
    def area(self) -> int:
        return self.w * self.h

    def holds(self, px: int, py: int) -> bool:
        return self.x <= px < self.x + self.w and self.y <= py < self.y + self.h

    def moved(self, dx: int, dy: int) -> "Rect":
        return Rect(self.x + dx, self.y + dy, self.w, self.h)

    def tiles(self, w: int, h: int) -> list["Rect"]:
        return [Rect(self.x + i, self.y + j, w, h) for j in range(0, self.h, h) for i in range(0, self.w, w)]

    def positions(self) -> tuple[Array, Array]:
        i, j = grid(self.w, self.h)
        return self.x + i, self.y + j

    def of(self, samples: Array) -> Array:
        """This part of the samples, as a view that can be written to."""
        return samples[self.y:self.y + self.h, self.x:self.x + self.w]

    def filled(self, value: int) -> Array:
        return np.full((self.h, self.w), value, np.int64)


@dataclass(frozen=True)
class Plane:
    index: int
    sx: int
    sy: int
    visible: Rect

    @property
    def is_chroma(self) -> bool:
        return self.index > 0

    def form_of(self, luma: Rect) -> Rect:
        return Rect(luma.x >> self.sx, luma.y >> self.sy, luma.w >> self.sx, luma.h >> self.sy)

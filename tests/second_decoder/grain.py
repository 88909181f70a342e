"""docs/format/grain.md: the noise that the tool film-grain adds to the output."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from .notation import Array, Number, Picture, Rect, array, clamp, clip, grid, rs, signed_low_bits
from .stream.bits import BitReader

Shape = tuple[int, ...]  # 4 rows of 4.
SWATCH = Rect(0, 0, 160, 160)


@dataclass(frozen=True)
class Grain:
    seed: int = 0
    luma_strength: tuple[int, ...] = (0,) * 8
    chroma_strength: tuple[int, ...] = (0,) * 2
    luma_shape: Shape = (0,) * 16
    chroma_shape: Shape = (0,) * 16

    def taken_from(self, dist: int) -> "Grain":
        """This grain for a frame that sends none, and whose reference 0 has it."""
        return replace(self, seed=(self.seed - dist) & 0xFFFF)


def read_grain(bits: BitReader) -> Grain | None:
    if not bits.flag():
        return None
    seed = bits.u(16)
    luma_strength = tuple(bits.u(8) for _ in range(8))
    chroma_strength = tuple(bits.u(8) for _ in range(2))
    if not any(luma_strength + chroma_strength):
        return Grain(seed)
    return Grain(seed, luma_strength, chroma_strength, luma_shape=read_shape(bits), chroma_shape=read_shape(bits))


def read_shape(bits: BitReader) -> Shape:
    return tuple(signed_low_bits(bits.u(8), 8) for _ in range(16))


def scramble(v: Number) -> Number:
    for _ in range(3):
        v = (v + 1) * 0x9E3779B1 & 0xFFFFFFFF
        v = v ^ (v >> 15)
    return v


def white(x: Array, y: Array) -> Array:
    v = scramble(166 * y + x)
    return array(sum(v >> shift & 255 for shift in (0, 8, 16, 24)) - 510)


@functools.lru_cache(maxsize=2)
def swatch(shape: Shape) -> Array:
    noise = white(*grid(SWATCH.w + 6, SWATCH.h + 6))
    terms = (shape[4 * abs(b - 3) + abs(a - 3)] * SWATCH.moved(a, b).of(noise) for a in range(7) for b in range(7))
    return rs(array(sum(terms)), 7)


def plane_noise(w: int, h: int, shape: Shape, key: int) -> Array:
    x, y = grid(w, h)
    X, Y = x + key % 32, y + (key >> 8) % 32
    place = scramble(key + (Y // 32 << 16) + X // 32)
    return swatch(shape)[(place >> 8) % 128 + Y % 32, place % 128 + X % 32]


def luma_strength(grain: Grain, v: Array, B: int) -> Array:
    strengths = array(grain.luma_strength)
    n = v >> (B - 4)
    beside = clamp(n // 2 + np.where(n % 2 == 1, 1, -1), 0, 7)
    return rs(3 * strengths[n // 2] + strengths[beside], 2)


def add_grain(picture: Picture, grain: Grain, B: int) -> Picture:
    shown = []
    for plane, v in enumerate(picture):
        h, w = v.shape
        key = scramble(3 * grain.seed + plane)
        if plane == 0:
            scaled = plane_noise(w, h, grain.luma_shape, key) * luma_strength(grain, v, B)
        else:
            scaled = plane_noise(w, h, grain.chroma_shape, key) * grain.chroma_strength[plane - 1]
        shown.append(clip(v + rs(scaled * (28 << (B - 8)), 15), B))
    return shown

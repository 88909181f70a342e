"""Interpolation filters, each as a row of taps for every phase in thirty-seconds."""

from ..notation import array, rs

LONG_TAPS = (
    (0, 0, 0, 64, 0, 0, 0, 0),
    (0, 1, -3, 63, 4, -2, 1, 0),
    (-1, 2, -5, 62, 8, -3, 1, 0),
    (-1, 3, -8, 60, 13, -4, 1, 0),
    (-1, 4, -10, 58, 17, -5, 1, 0),
    (-1, 4, -11, 52, 26, -8, 3, -1),
    (-1, 3, -9, 47, 31, -10, 4, -1),
    (-1, 4, -11, 45, 34, -10, 4, -1),
    (-1, 4, -11, 40, 40, -11, 4, -1),
)


def cubic(f: int) -> tuple[int, ...]:
    a = -rs(9 * f * (32 - f) * (32 - f), 13)
    d = -rs(9 * f * f * (32 - f), 13)
    c = 2 * f + a - 2 * d
    return a, 64 - a - c - d, c, d


def long(f: int) -> tuple[int, ...]:
    n = f // 2
    return LONG_TAPS[n] if n <= 8 else LONG_TAPS[16 - n][::-1]


SMOOTH = array([(16 - f // 2, 32 - f // 2, 16 + f // 2, f // 2) for f in range(32)])
LINEAR = array([(0, 64 - 2 * f, 2 * f, 0) for f in range(32)])
CUBIC = array([cubic(f) for f in range(32)])
LONG = array([long(f) for f in range(32)])

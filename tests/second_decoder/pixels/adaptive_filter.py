"""The adaptive filter."""

import numpy as np

from ..frame import Frame
from ..notation import Array, Picture, Plane, array, clamp, clip, grid, nearest, rs

LIMITS = (2, 3, 5, 8, 12, 20, 32, 63)
LUMA_PAIRS = ((0, -3), (-1, -2), (0, -2), (1, -2), (-2, -1), (-1, -1),
              (0, -1), (1, -1), (2, -1), (-3, 0), (-2, 0), (-1, 0))
CHROMA_PAIRS = ((0, -2), (-1, -1), (0, -1), (1, -1), (-2, 0), (-1, 0))
LUMA_FOR_CHROMA = ((0, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1))


def adaptive_filter(frame: Frame) -> None:
    sequence = frame.sequence
    source = [samples.copy() for samples in frame.picture]
    for plane in sequence.planes:
        if not frame.filtered[plane.index]:
            continue
        limit = LIMITS[frame.filters[plane.index].limit_index] << sequence.E
        sums = chroma_sums(frame, source, plane, limit) if plane.is_chroma else luma_sums(frame, source[0], limit)
        filtered = clip(source[plane.index] + rs(sums, 7), sequence.D)
        for number in frame.filtered[plane.index]:
            area = plane.form_of(sequence.superblock(number))
            area.of(frame.picture[plane.index])[:] = area.of(filtered)


def pair(s: Array, ox: Array | int, oy: Array | int, limit: int) -> Array:
    x, y = grid(s.shape[1], s.shape[0])
    return clamp(nearest(s, x + ox, y + oy) - s, -limit, limit) + clamp(nearest(s, x - ox, y - oy) - s, -limit, limit)


def chroma_sums(frame: Frame, source: Picture, plane: Plane, limit: int) -> Array:
    px, py = plane.form_of(frame.sequence.coded).positions()
    luma, x, y = source[0], px << plane.sx, py << plane.sy
    features = [pair(source[plane.index], ox, oy, limit) for ox, oy in CHROMA_PAIRS]
    features += [nearest(luma, x + ox, y + oy) - luma[y, x] for ox, oy in LUMA_FOR_CHROMA]
    return array(sum(weight * feature for weight, feature in zip(frame.filters[plane.index].sets[0], features)))


def curve(s: Array, ox: int, oy: int, E: int) -> Array:
    """For each sample, the sum for its square."""
    h, w = s.shape
    x, y = grid(w + 4, h + 4)
    x, y = x - 2, y - 2
    terms = abs(2 * nearest(s, x, y) - nearest(s, x + ox, y + oy) - nearest(s, x - ox, y - oy))
    sums = array(sum(terms[b:b + h:4, a:a + w:4] for a in range(8) for b in range(8) if (a + b) % 2 == 0))
    return sums.repeat(4, axis=0).repeat(4, axis=1) >> E


def luma_class(across: Array, down: Array, falling: Array, rising: Array) -> Array:
    straight_high, straight_low = np.maximum(across, down), np.minimum(across, down)
    diagonal_high, diagonal_low = np.maximum(falling, rising), np.minimum(falling, rising)
    diagonal = diagonal_high * straight_low > straight_high * diagonal_low
    high, low = np.where(diagonal, diagonal_high, straight_high), np.where(diagonal, diagonal_low, straight_low)
    strength = array(high > 2 * low) + array(2 * high > 9 * low)
    activity = sum(array(bound <= across + down) for bound in (64, 160, 448, 1024))
    return array(5 * np.where(strength == 0, 0, strength + 2 * diagonal) + activity)


def luma_sums(frame: Frame, s: Array, limit: int) -> Array:
    across, down, falling, rising = (curve(s, ox, oy, frame.sequence.E) for ox, oy in ((1, 0), (0, 1), (1, 1), (1, -1)))
    luma_filter = frame.filters[0]
    weights = array(luma_filter.sets)[array(luma_filter.set_of)[luma_class(across, down, falling, rising)]]
    sums = np.zeros_like(s)
    for tap, (x, y) in enumerate(LUMA_PAIRS):
        ox, oy = np.where(across > down, y, x), np.where(across > down, x, y)
        sums += weights[:, :, tap] * pair(s, np.where(falling > rising, -ox, ox), oy, limit)
    return sums

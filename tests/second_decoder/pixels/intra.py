"""Intra prediction."""

import numpy as np

from ..block import Node
from ..frame import Frame
from ..notation import Array, Number, Plane, array, clamp, clip, grid, log2, rs
from .taps import CUBIC, SMOOTH

PLANAR, DC = 0, 1
SLOPE_SIZES = (0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32)
MOST_CUBIC_STEPS = (16, 14, 2, 0, 0)


class Edge:
    """A or L. Its entries start at the index `first`, and repeat past either end."""

    def __init__(self, entries: list[int], first: int = -1) -> None:
        self.entries = array(entries)
        self.first = first

    def __getitem__(self, n: Number) -> Array:
        return array(self.entries[clamp(n - self.first, 0, len(self.entries) - 1)])

    def smoothed(self) -> "Edge":
        n = np.arange(len(self.entries) + 1)
        return Edge(rs(self[n - 1] + 2 * self[n] + self[n + 1], 2).tolist(), first=0)

    def extended(self, before: list[int]) -> "Edge":
        """With more entries, which lead away from the first."""
        return Edge(before[::-1] + self.entries.tolist(), self.first - len(before))


def edges(frame: Frame, plane: Plane, node: Node) -> tuple[Edge, Edge]:
    samples, rect = frame.picture[plane.index], plane.form_of(node)
    x, y, w, h = rect.x, rect.y, rect.w, rect.h
    above = samples[y - 1, x:min(node.above_end >> plane.sx, x + w + max(w, h))].tolist() if node.y > node.y0 else []
    left = samples[y:min(node.left_end >> plane.sy, y + h + max(w, h)), x - 1].tolist() if node.x > node.x0 else []
    if above and left:
        corner = samples[y - 1, x - 1]
    elif above or left:
        corner = (above or left)[0]
    else:
        corner = 1 << (frame.sequence.D - 1)
    return Edge([corner, *above]), Edge([corner, *left])


def lean(n: Array, s: int) -> Array:
    return np.where(n < 3 << s, 32 >> (2 * n >> s), 0)


def flat_scale(w: int, h: int) -> int:
    return (log2(w * h) - 2) // 4


def predict_intra(frame: Frame, plane: Plane, node: Node, mode: int) -> Array:
    rect, D = plane.form_of(node), frame.sequence.D
    if not frame.has("intra-prediction"):
        return rect.filled(1 << (D - 1))
    A, L = edges(frame, plane, node)
    if mode == PLANAR and not plane.is_chroma and rect.area > 32:
        A, L = A.smoothed(), L.smoothed()
    if mode in (PLANAR, DC):
        return planar_or_dc(A, L, rect.w, rect.h, mode)
    if mode >= 34:
        return direction(A, L, rect.w, rect.h, mode - 50, plane, D)
    return direction(L, A, rect.h, rect.w, 18 - mode, plane, D).T


def planar_or_dc(A: Edge, L: Edge, w: int, h: int, mode: int) -> Array:
    i, j = grid(w, h)
    if mode == DC:
        p = array((A[i].sum() + L[j].sum() + (w + h) // 2) // (w + h))
    else:
        across = (w - 1 - i) * L[j] + (i + 1) * A[w]
        down = (h - 1 - j) * A[i] + (j + 1) * L[h]
        p = rs(array(across * h + down * w), log2(w * h) + 1)
    s = flat_scale(w, h)
    return p + rs(array(lean(i, s) * (L[j] - p) + lean(j, s) * (A[i] - p)), 6)


def direction(A: Edge, L: Edge, w: int, h: int, steps: int, plane: Plane, D: int) -> Array:
    i, j = grid(w, h)
    size = SLOPE_SIZES[abs(steps)]
    slope = -size if steps < 0 else size
    inverse = (16384 + size // 2) // size if size else 0
    if steps < 0:
        A = A.extended([int(L[min(rs(n * inverse, 9), h) - 1]) for n in range(1, 1 - ((h * slope) >> 5))])
    is_smooth = not plane.is_chroma and abs(steps) > MOST_CUBIC_STEPS[log2(w * h) // 2 - 2]
    taps = SMOOTH if is_smooth else CUBIC
    t = (j + 1) * slope
    p = clip(rs(array(sum(taps[t & 31, k] * A[i + (t >> 5) - 1 + k] for k in range(4))), 6), D)
    if steps == 0:
        p = clip(p + rs(lean(i, flat_scale(w, h)) * (L[j] - L[-1]), 6), D)
    if steps > 0:
        s = min(log2(h) + 8 - log2(3 * inverse - 2), 2)
        if s >= 0:
            p = clip(p + rs(lean(i, s) * (L[j + rs((i + 1) * inverse, 9)] - p), 6), D)
    return p

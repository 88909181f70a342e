"""Chroma from luma."""

import numpy as np

from ..block import Block
from ..frame import Frame
from ..notation import Array, Plane, Rect, array, clamp, clip, divide, rs


def luma_sums(frame: Frame, plane: Plane, rect: Rect) -> Array:
    """Y at the chroma positions of the rectangle."""
    px, py = rect.positions()
    luma, x, y = frame.picture[0], px << plane.sx, py << plane.sy
    return array(sum(luma[y + down, x + across] for down in (0, plane.sy) for across in (0, plane.sx)))


def predict_from_luma(frame: Frame, plane: Plane, block: Block) -> Array:
    def S(terms: Array) -> int:
        return int(terms.sum())

    D, E = frame.sequence.D, frame.sequence.E
    node, rect = block.node, plane.form_of(block.node)
    edges = []
    if node.y > node.y0 and block.chroma_mode in (5, 6):
        edges.append(Rect(rect.x, rect.y - 2, rect.w, 2))
    if node.x > node.x0 and block.chroma_mode in (5, 7):
        edges.append(Rect(rect.x - 2, rect.y, 2, rect.h))
    if not edges:
        return rect.filled(1 << (D - 1))
    Y = np.concatenate([luma_sums(frame, plane, edge).ravel() for edge in edges])
    C = np.concatenate([edge.of(frame.picture[plane.index]).ravel() for edge in edges])
    n = len(Y)
    variance = n * S(Y * Y) - S(Y) * S(Y) + n * n * (8 << 2 * E)
    slope = clamp(divide((n * S(Y * C) - S(Y) * S(C)) * 1024, variance), -1024, 1024)
    return clip(rs(slope * luma_sums(frame, plane, rect) + divide(1024 * S(C) - slope * S(Y), n), 10), D)

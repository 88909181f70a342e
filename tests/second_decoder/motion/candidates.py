"""The terms that depend on the frame: which cells a block asks, and how their vectors are adapted."""

from ..block import Node
from ..frame import Frame
from ..notation import clamp, rsym
from .terms import Hypothesis, Motion, Vector

Position = tuple[int, int]


def coarse(frame: Frame, v: Vector) -> Vector:
    s = frame.sequence.vector_shift
    return Vector(*(clamp(rsym(component, s), -(32767 >> s), 32767 >> s) << s for component in (v.x, v.y)))


def fit(frame: Frame, v: Vector) -> Vector:
    return coarse(frame, v) if frame.sequence.vector_shift > 2 else v


def closest(frame: Frame, m: Motion, r: int) -> Hypothesis:
    """The first wins a tie."""
    return min(m.hypotheses, key=lambda h: abs(frame.dist[h.ref] - frame.dist[r]))


def towards(frame: Frame, m: Motion, r: int) -> Vector:
    h = closest(frame, m, r)
    return h.vector.scaled(frame.dist[r], frame.dist[h.ref])


def adjacent(node: Node) -> list[Position]:
    x, y, w, h = node.x, node.y, node.w, node.h
    return [(x + w - 1, y - 1), (x - 1, y + h - 1), (x + w, y - 1), (x - 1, y + h), (x - 1, y - 1)]


def distant(node: Node) -> list[Position]:
    x, y, w, h = node.x, node.y, node.w, node.h
    return [(x, y - 1), (x - 1, y), (x - w - 1, y + h // 2), (x + w // 2, y - h - 1), (x + 2 * w, y - 1),
            (x - w - 1, y - h - 1), (x - 3 * w - 1, y + h // 2), (x + w // 2, y - 3 * h - 1)]


def motions_at(frame: Frame, node: Node, positions: list[Position]) -> list[Motion]:
    """Those of the cells that the node sees and that have one, without their warps."""
    return [cell.motion.without_warps() for cell in frame.seen_cells(node, positions) if cell.motion]

"""The warp list."""

from ..block import Node
from ..frame import Frame
from ..notation import Array, array, divide, rsym, sat
from .candidates import Position, adjacent, towards
from .merge_list import merge_list
from .temporal import temporal_motion
from .terms import Hypothesis, Motion, Vector, Warp

SIZE = 4


def offset(node: Node, px: int, py: int) -> Position:
    return (px & -8) + 4 - node.x - node.w // 2, (py & -8) + 4 - node.y - node.h // 2


def warp_list(frame: Frame, node: Node) -> list[Motion]:
    base = merge_list(frame, node)[0]
    entries: list[Motion] = []
    for position in adjacent(node):
        if len(entries) < 2 and node.sees(*position):
            cell = frame.cell(*position)
            if cell.motion and cell.block.warped and not (entries and entries[0].warps == cell.motion.warps):
                dx, dy = offset(node, *position)
                entries.append(cell.motion.at(-dx, -dy))
    entries.append(Motion(tuple(fitted(frame, node, h) for h in base.hypotheses), base.weight))
    temporal = temporal_motion(frame, node)
    if temporal and temporal.warps != (Warp(), Warp()):
        entries.append(temporal)
    return entries + [base] * (SIZE - len(entries))


def fitting_positions(node: Node) -> list[Position]:
    x, y, w, h = node.x, node.y, node.w, node.h
    step_x, step_y = max(w // 4, 8), max(h // 4, 8)
    positions = []
    for d in (1, 17):
        positions += [(px, y - d) for px in range(x - step_x, x + w + step_x + 1, step_x)]
        positions += [(x - d, py) for py in range(y, y + h + step_y + 1, step_y)]
    return positions


def fitted(frame: Frame, node: Node, h: Hypothesis) -> Hypothesis:
    samples = []
    for position in fitting_positions(node):
        if node.sees(*position) and (m := frame.cell(*position).motion):
            e = towards(frame, m, h.ref) - h.vector
            if max(abs(e.x), abs(e.y)) <= 16 + max(node.w, node.h):
                dx, dy = offset(node, *position)
                samples.append((divide(dx, 4), divide(dy, 4), e.x, e.y))
    if not samples:
        return h
    a, b, ex, ey = array(samples).T
    xx, xy, centre_x = fit_plane(a, b, ex)
    yx, yy, centre_y = fit_plane(a, b, ey)
    return Hypothesis(h.ref, h.vector + Vector(centre_x, centre_y), Warp(xx, xy, yx, yy))


def fit_plane(a: Array, b: Array, e: Array) -> tuple[int, int, int]:
    """Least squares: returns across, down and centre."""
    def S(terms: Array) -> int:
        return int(terms.sum())

    n = len(e)
    aa = n * S(a * a) - S(a) * S(a) + n * n
    bb = n * S(b * b) - S(b) * S(b) + n * n
    ab = n * S(a * b) - S(a) * S(b)
    ae = n * S(a * e) - S(a) * S(e)
    be = n * S(b * e) - S(b) * S(e)
    across = sat(divide((bb * ae - ab * be) * 128, aa * bb - ab * ab))
    down = sat(divide((aa * be - ab * ae) * 128, aa * bb - ab * ab))
    centre = sat(rsym(divide(128 * S(e) - across * S(a) - down * S(b), n), 7))
    return across, down, centre

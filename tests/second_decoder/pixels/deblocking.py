"""Deblocking."""

from dataclasses import dataclass

from ..block import Cell, Node
from ..frame import Frame
from ..motion.terms import ZERO, Vector
from ..notation import Array, Plane, clamp, clip, rs
from ..resilient import refresh

Samples = list[int]  # On one line, leading away from the edge.
Line = tuple[Samples, Samples]


@dataclass(frozen=True)
class Side:
    """What lies on one side of a segment."""
    cell: Cell
    node: Node  # The block, or in luma its part.
    is_clean: bool


def deblock(frame: Frame) -> None:
    for plane in frame.sequence.planes:
        for vertical in (True, False):
            deblock_edges(frame, plane, vertical)


def deblock_edges(frame: Frame, plane: Plane, vertical: bool) -> None:
    def side_at(across: int, along: int) -> Side:
        x, y = (across, along) if vertical else (along, across)
        px, py = x << plane.sx, y << plane.sy
        cell = frame.cell(px, py)
        node = cell.block.node if plane.is_chroma else cell.block.part_at(px, py).node
        return Side(cell, node, refresh.is_clean(frame, px, py))

    def size_across(side: Side) -> int:
        return side.node.w >> plane.sx if vertical else side.node.h >> plane.sy

    lines = frame.picture[plane.index] if vertical else frame.picture[plane.index].T
    for across in range(8, lines.shape[1], 8):
        if plane.is_chroma and not vertical and across % 32 == 0:
            keep_early_rows(frame, plane, across)
        for along in range(0, lines.shape[0], 4):
            one, other = side_at(across - 1, along), side_at(across, along)
            if one.node != other.node and one.is_clean == other.is_clean and is_filtered(plane, one.cell, other.cell):
                T, B = thresholds(frame, plane, one.cell, other.cell)
                may_be_wide = min(size_across(one), size_across(other)) >= 16
                segment = lines[along:along + 4]
                filter_segment(segment[:, across - 1::-1][:, :8], segment[:, across:across + 8],
                               T, B, may_be_wide, frame.sequence.D)


def keep_early_rows(frame: Frame, plane: Plane, edge: int) -> None:
    """The neural filter reads these rows as they are before the edge below them is filtered."""
    for y in range(edge - 7, edge - 4):
        frame.early_rows[plane.index, y] = frame.picture[plane.index][y].copy()


def is_filtered(plane: Plane, one: Cell, other: Cell) -> bool:
    if one.block.intra or other.block.intra:
        return True
    if any(residual.plane == plane for residual in one.block.residuals + other.block.residuals):
        return True
    return not plane.is_chroma and any(
        ref != other_ref or abs(v.x - other_v.x) >= 8 or abs(v.y - other_v.y) >= 8
        for (ref, v), (other_ref, other_v) in zip(two_hypotheses(one), two_hypotheses(other)))


def two_hypotheses(cell: Cell) -> list[tuple[int | None, Vector]]:
    missing = None, ZERO
    if not cell.motion:
        return [(None, cell.block.copy_vector), missing]
    return [*((h.ref, h.vector) for h in cell.motion.hypotheses), missing][:2]


def thresholds(frame: Frame, plane: Plane, one: Cell, other: Cell) -> tuple[int, int]:
    E = frame.sequence.E
    q = frame.sequence.quantiser(plane, (one.block.qp + other.block.qp + 1) // 2)
    k = q + 3 + 2 * (one.block.intra or other.block.intra)
    T = min(rs((18, 20, 23, 25, 28, 32)[k % 6] << k // 6, 9 - E), 400)
    B = 0 if q < 16 else max(q - 10, 2 * q - 38) << E
    return T, B


def bend(p: Samples, n: int) -> int:
    return abs(p[n] - 2 * p[n + 1] + p[n + 2])


def bends(line: Line, n: int) -> int:
    return bend(line[0], n) + bend(line[1], n)


def rise(line: Line, a: int, b: int) -> int:
    p, q = line
    return abs(p[a] - p[b]) + abs(q[a] - q[b])


def is_strong(line: Line, T: int, B: int) -> bool:
    p, q = line
    return 2 * bends(line, 0) < B >> 2 and rise(line, 0, 3) < B >> 3 and abs(p[0] - q[0]) < (5 * T + 1) >> 1


def is_wide(line: Line, B: int) -> bool:
    return bends(line, 0) + bends(line, 3) < B >> 3 and rise(line, 0, 3) + rise(line, 3, 7) < (3 * B) >> 4


def filter_segment(side_p: Array, side_q: Array, T: int, B: int, may_be_wide: bool, D: int) -> None:
    lines: list[Line] = list(zip(side_p.tolist(), side_q.tolist()))
    first, last = lines[0], lines[3]
    if T == 0 or bends(first, 0) + bends(last, 0) >= B:
        return
    strong = is_strong(first, T, B) and is_strong(last, T, B)
    wide = strong and may_be_wide and is_wide(first, B) and is_wide(last, B)
    for side, samples in enumerate((side_p, side_q)):
        flat = bend(first[side], 0) + bend(last[side], 0) < (3 * B) >> 4
        for row, line in enumerate(lines):
            p, q = line[side], line[1 - side]
            if wide:
                changes = wide_changes(p, q, T)
            elif strong:
                changes = strong_changes(p, q, T)
            else:
                changes = other_changes(line, side, flat, T)
            for n, change in enumerate(changes):
                samples[row, n] = clip(p[n] + change, D)


def limited(change: int, limit: int) -> int:
    return clamp(change, -limit, limit)


def wide_changes(p: Samples, q: Samples, T: int) -> list[int]:
    middle = rs(p[0] + q[0] + sum(p[:7]) + sum(q[:7]), 4)
    far = rs(p[6] + p[7], 1)
    return [limited(far + rs((middle - far) * (59 - 9 * n), 6) - p[n], (T * max(6 - n, 1)) >> 1) for n in range(7)]


def strong_changes(p: Samples, q: Samples, T: int) -> list[int]:
    s = p[1] + p[0] + q[0]
    targets = rs(p[2] + 2 * s + q[1], 3), rs(p[2] + s, 2), rs(2 * p[3] + 3 * p[2] + s, 3)
    return [limited(targets[n] - p[n], (3 - n) * T) for n in range(3)]


def other_changes(line: Line, side: int, flat: bool, T: int) -> list[int]:
    p, q = line
    step = rs(9 * (q[0] - p[0]) - 3 * (q[1] - p[1]), 4)
    if abs(step) >= 10 * T:
        return []
    change = limited(step if side == 0 else -step, T)
    if not flat:
        return [change]
    own = line[side]
    return [change, limited((rs(own[2] + own[0], 1) - own[1] + change) >> 1, T >> 1)]

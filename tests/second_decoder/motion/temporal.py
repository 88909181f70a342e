"""Temporal motion."""

from ..block import Node
from ..frame import Frame
from ..notation import clamp
from .candidates import fit
from .terms import Hypothesis, Motion


def depth(reference: Frame) -> int:
    return -1 if reference.header.type == "I" else reference.header.level


def temporal_motion(frame: Frame, node: Node) -> Motion | None:
    if not frame.has("temporal-motion"):
        return None
    k = int(frame.N > 1 and frame.dist[1] > 0 and depth(frame.references[1]) >= depth(frame.references[0]))
    other = frame.references[k]

    def hypothesis_at(px: int, py: int) -> Hypothesis | None:
        m = other.cell(px, py).motion
        if not m:
            return None
        return m.hypotheses[k == 0 and m.is_pair and other.dist[m.hypotheses[1].ref] > 0]

    px, py = node.x + node.w // 2, node.y + node.h // 2
    first = hypothesis_at(px, py)
    if not first:
        return None
    step = first.vector.scaled(frame.dist[k], other.dist[first.ref])
    px = clamp(px + (step.x >> 4), 0, frame.sequence.W - 1)
    py = clamp(py + (step.y >> 4), 0, frame.sequence.H - 1)
    found = hypothesis_at(px, py) or first

    def hypothesis_for(r: int) -> Hypothesis:
        to, source = frame.dist[r], other.dist[found.ref]
        return Hypothesis(r, fit(frame, found.vector.scaled(to, source)), found.warp.scaled(to, source))

    return Motion(tuple(hypothesis_for(r) for r in range(1 + frame.looks_both_ways)))

"""The merge list."""

from ..block import Node
from ..frame import Frame
from ..notation import divide
from .candidates import adjacent, distant, fit, motions_at, towards
from .temporal import temporal_motion
from .terms import ZERO, Hypothesis, Motion, Vector, offer

SIZE = 8


def merge_list(frame: Frame, node: Node) -> list[Motion]:
    entries: list[Motion] = []
    for motion in motions_at(frame, node, adjacent(node)):
        offer(entries, motion, 4)
    if temporal := temporal_motion(frame, node):
        offer(entries, temporal.without_warps(), SIZE)
    if len(entries) >= 2:
        offer(entries, average(frame, entries[0], entries[1]), SIZE)
    if entries:
        offer(entries, on_nearest_references(frame, entries[0]), SIZE)
    for motion in motions_at(frame, node, distant(node)):
        offer(entries, motion, 7)
    if frame.looks_both_ways:
        offer(entries, Motion((Hypothesis(0, ZERO), Hypothesis(1, ZERO))), SIZE)
    for r in range(frame.N):
        offer(entries, Motion((Hypothesis(r, ZERO),)), SIZE)
    return entries + [entries[0]] * (SIZE - len(entries))


def average(frame: Frame, first: Motion, second: Motion) -> Motion:
    def averaged(h: Hypothesis) -> Hypothesis:
        other = towards(frame, second, h.ref)
        return Hypothesis(h.ref, fit(frame, Vector(divide(h.vector.x + other.x, 2), divide(h.vector.y + other.y, 2))))

    return Motion(tuple(averaged(h) for h in first.hypotheses))


def on_nearest_references(frame: Frame, m: Motion) -> Motion:
    return Motion(tuple(Hypothesis(r, fit(frame, towards(frame, m, r))) for r in range(1 + frame.allows_pairs)))

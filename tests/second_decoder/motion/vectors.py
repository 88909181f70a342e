"""A block's vectors, and what its cells record."""

from ..block import Block, Cell, Node, OwnVector
from ..frame import Frame
from ..notation import sat
from ..pixels.wedge import distance
from .candidates import adjacent, closest, coarse, distant, motions_at, towards
from .merge_list import merge_list
from .temporal import temporal_motion
from .terms import ZERO, Hypothesis, Motion, Vector, Warp, offer
from .warp_list import warp_list


def derive_vectors(frame: Frame, block: Block) -> None:
    node = block.node
    if block.copy:
        own = block.own_vectors[0]
        block.copy_vector = copy_predictors(frame, node)[own.predictor] + own.difference
    elif block.merged:
        entries = warp_list(frame, node) if block.warped else merge_list(frame, node)
        block.motion = nudged(entries[block.index], block.nudge)
        if block.has_wedge:
            block.second_motion = entries[block.second_index]
    elif not block.intra:
        derive = own_warped_hypothesis if block.warped else own_hypothesis
        block.motion = Motion(tuple(derive(frame, node, own) for own in block.own_vectors), block.weight)


def nudged(m: Motion, nudge: Vector) -> Motion:
    gain = Vector(sat(2 * nudge.x), sat(2 * nudge.y))
    return Motion(tuple(Hypothesis(h.ref, h.vector + gain, h.warp) for h in m.hypotheses), m.weight)


def with_difference(frame: Frame, predicted: Vector, own: OwnVector) -> Vector:
    shift = frame.sequence.vector_shift
    return predicted + Vector(own.difference.x << shift, own.difference.y << shift)


def own_hypothesis(frame: Frame, node: Node, own: OwnVector) -> Hypothesis:
    def lacks_reference(m: Motion) -> bool:
        return all(h.ref != own.ref for h in m.hypotheses)

    motions = sorted(motions_at(frame, node, adjacent(node)), key=lacks_reference)
    if temporal := temporal_motion(frame, node):
        motions.append(temporal)
    predictors: list[Vector] = []
    for m in motions:
        offer(predictors, coarse(frame, towards(frame, m, own.ref)), 2)
    predictors += [ZERO, ZERO]
    return Hypothesis(own.ref, with_difference(frame, predictors[own.predictor], own))


def own_warped_hypothesis(frame: Frame, node: Node, own: OwnVector) -> Hypothesis:
    m = warp_list(frame, node)[own.predictor]
    h = closest(frame, m, own.ref)
    predicted_warp = h.warp.scaled(frame.dist[own.ref], frame.dist[h.ref])
    step = 1024 // max(node.w, node.h)
    warp = Warp(*(sat(term + difference * step) for term, difference in zip(predicted_warp, own.warp_difference)))
    return Hypothesis(own.ref, with_difference(frame, coarse(frame, towards(frame, m, own.ref)), own), warp)


def copy_predictors(frame: Frame, node: Node) -> list[Vector]:
    predictors: list[Vector] = []
    for cell in frame.seen_cells(node, adjacent(node) + distant(node)):
        if cell.block.copy:
            offer(predictors, cell.block.copy_vector, 4)
    n = 1
    while len(predictors) < 4:
        offer(predictors, Vector(-n * node.w, 0), 4)
        offer(predictors, Vector(0, -n * node.h), 4)
        n += 1
    return predictors


def record_cells(frame: Frame, block: Block) -> None:
    node = block.node
    for tile in node.tiles(8, 8):
        cx, cy = tile.x - node.x + 4, tile.y - node.y + 4
        motion = block.motion
        if motion and block.warped:
            motion = motion.at(cx - node.w // 2, cy - node.h // 2)
        elif block.has_wedge and distance(block, cx, cy) > 0:
            motion = block.second_motion
        frame.cells[tile.x // 8, tile.y // 8] = Cell(block, motion)

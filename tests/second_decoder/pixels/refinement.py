"""Refinement: of a pair's vectors, and by optical flow."""

from ..block import Block
from ..frame import Frame
from ..motion.terms import ZERO, Hypothesis, Motion, Vector
from ..notation import Array, Picture, Rect, array, clamp, clip, divide, grid, nearest, rs
from .inter import fetch, predict_in_tiles, predict_plain_plane, reference_samples


def is_refined(frame: Frame, block: Rect, motion: Motion) -> bool:
    """For a block that has neither warp nor wedge."""
    if frame.header.screen or block.area < 128 or not motion.is_pair or motion.weight != 8:
        return False
    first, second = motion.hypotheses
    return frame.dist[first.ref] == -frame.dist[second.ref]


def predict_refined(frame: Frame, block: Block, motion: Motion) -> Picture:
    def predict_unit(unit: Rect) -> Picture:
        shift, has_flow = ZERO, frame.has("optical-flow")
        if frame.has("vector-refinement") and block.merged:
            shift, best = find_shift(frame, unit, motion)
            has_flow = has_flow and best >= 2 * unit.area << frame.sequence.E
        first, second = motion.hypotheses
        shifted = Motion((Hypothesis(first.ref, first.vector - shift), Hypothesis(second.ref, second.vector + shift)))
        prediction = []
        for plane in frame.sequence.planes:
            if has_flow and not plane.is_chroma:
                F, G = (fetch(frame, plane, unit, h) for h in shifted.hypotheses)
                prediction.append(optical_flow(F, G, frame.sequence.D))
            else:
                prediction.append(predict_plain_plane(frame, plane, unit, shifted))
        return prediction

    return predict_in_tiles(frame, block.node, min(block.node.w, 16), min(block.node.h, 16), predict_unit)


def find_shift(frame: Frame, unit: Rect, motion: Motion) -> tuple[Vector, int]:
    """Returns shift and best."""
    luma = frame.sequence.planes[0]
    first, second = motion.hypotheses
    moved = unit.moved(rs(first.vector.x, 4), rs(first.vector.y, 4))
    fixed = reference_samples(frame, first.ref, luma, moved, unit)

    def cost(a: int, b: int) -> int:
        return int(abs(fixed - reference_samples(frame, second.ref, luma, moved.moved(a, b), unit)).sum())

    span_x, span_y = second.vector.x - first.vector.x, second.vector.y - first.vector.y
    a, b = rs(span_x, 4), rs(span_y, 4)
    best = cost(a, b)
    if best < unit.area << frame.sequence.E:
        return ZERO, best
    step = 0
    while True:
        moves = [(a - 1, b), (a + 1, b), (a, b - 1), (a, b + 1)]
        costs = [cost(*move) for move in moves]
        if step == 4 or min(costs) >= best - best // 16:
            break
        best = min(costs)
        a, b = moves[costs.index(best)]
        step += 1
    left, right, up, down = costs
    shift = Vector(half(16 * a + valley(left, right, best) - span_x), half(16 * b + valley(up, down, best) - span_y))
    return shift, best


def valley(before: int, after: int, best: int) -> int:
    if max(before, after) <= best:
        return 0
    return clamp(divide(8 * (before - after), max(before, after) - best), -8, 8)


def half(v: int) -> int:
    return 0 if abs(v) < 6 else divide(v, 2)


def optical_flow(F: Array, G: Array, D: int) -> Array:
    h, w = F.shape
    i, j = grid(w, h)

    def dx(samples: Array) -> Array:
        return nearest(samples, i + 1, j) - nearest(samples, i - 1, j)

    def dy(samples: Array) -> Array:
        return nearest(samples, i, j + 1) - nearest(samples, i, j - 1)

    def around(products: Array) -> Array:
        """For each sample, the weighted sums of the 3x3 squares around its own."""
        squares = products.reshape(h // 4, 4, w // 4, 4).sum(axis=(1, 3)) >> 4
        a, b = grid(w // 4, h // 4)
        across = nearest(squares, a - 1, b) + 2 * squares + nearest(squares, a + 1, b)
        both_ways = nearest(across, a, b - 1) + 2 * across + nearest(across, a, b + 1)
        return array(both_ways[j // 4, i // 4])

    gx, gy, d = (dx(F) + dx(G)) >> 4, (dy(F) + dy(G)) >> 4, (F - G) >> 2
    XX, YY, XY, XD, YD = around(gx * gx), around(gy * gy), around(gx * gy), around(gx * d), around(gy * d)

    def solve(energy: Array, correlation: Array, other: Array | int) -> Array:
        return clamp(divide(-(16 * correlation + other * XY), energy + 512), -16, 16)

    my = solve(YY, YD, solve(XX, XD, 0))
    mx = solve(XX, XD, my)
    return clip(rs(F + G + rs(mx * (dx(F) - dx(G)), 6) + rs(my * (dy(F) - dy(G)), 6), 13 - D), D)

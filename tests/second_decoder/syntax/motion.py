"""The syntax of motion and of copies."""

from ..block import Block, OwnVector
from ..motion.terms import ZERO, Vector, Warp
from ..notation import sat
from . import contexts
from .contexts import subgroup
from .numbers import Coder
from .reader import Reader


def read_warp_flag(reader: Reader, block: Block) -> None:
    node = block.node
    if reader.frame.has("warp") and min(node.w, node.h) >= 16:
        warped = sum(other.warped for other in reader.frame.neighbours(node))
        block.warped = reader.coder.flag(contexts.Warp[3 * (2 * block.merged + (node.size_class >= 2)) + warped])


def read_merged_motion(reader: Reader, block: Block) -> None:
    frame, coder = reader.frame, reader.coder
    if not frame.has("merge-list"):
        return
    read_warp_flag(reader, block)
    if block.warped:
        block.index = coder.unary(contexts.WarpIndex, 3)
        return
    block.index = coder.unary(subgroup(contexts.MergeIndex, block.has_residual, 7), 7)
    if frame.has("wedge"):
        block.has_wedge = coder.flag(contexts.Wedge[4 * block.has_residual + block.node.size_class])
    if block.has_wedge:
        block.shape = coder.uniform(50)
        block.second_index = coder.unary(contexts.WedgeIndex, 6)
        if block.second_index >= block.index:
            block.second_index += 1


def read_nudge(coder: Coder, block: Block) -> Vector:
    def component() -> int:
        return sat(coder.sign(1 + coder.golomb(contexts.NudgeMagnitude, 0)))

    if not coder.flag(contexts.Nudge[4 * block.has_residual + block.node.size_class]):
        return ZERO
    has_x = coder.flag(contexts.NudgeComponent[0])
    has_y = not has_x or coder.flag(contexts.NudgeComponent[1])
    return Vector(component() if has_x else 0, component() if has_y else 0)


def read_own_motion(reader: Reader, block: Block) -> None:
    frame, coder = reader.frame, reader.coder
    pair = frame.allows_pairs and coder.flag(contexts.Bi[block.node.size_class])
    ref = [coder.unary(subgroup(contexts.Reference, pair, 5), frame.N - 1 - pair)]
    if pair:
        ref.append(ref[0] + 1 + coder.unary(subgroup(contexts.Reference, 2, 5), frame.N - 2 - ref[0]))
        if frame.has("bi-weights"):
            block.weight = (8, 6, 10, 4, 12)[coder.unary(contexts.BiWeight, 4)]
    read_warp_flag(reader, block)
    block.own_vectors = [OwnVector(r) for r in ref]
    for i, own in enumerate(block.own_vectors):
        if frame.has("merge-list"):
            own.predictor = int(coder.flag(contexts.VectorPredictor[0]))
        own.difference = read_vector(coder, kind=1 + i if pair else 0)
        if block.warped:
            own.warp_difference = read_warp_difference(coder)


def read_warp_difference(coder: Coder) -> Warp:
    def term() -> int:
        return sat(coder.signed(contexts.WarpMagnitude))

    shears = coder.flag(contexts.WarpShears[0])
    xx, yx = term(), term()
    if shears:
        xy, yy = term(), term()
    else:
        xy, yy = sat(-yx), xx
    return Warp(xx, xy, yx, yy)


def read_copy_vector(reader: Reader, block: Block) -> None:
    predictor = reader.coder.unary(contexts.CopyPredictor, 3)
    block.own_vectors = [OwnVector(predictor=predictor, difference=read_vector(reader.coder, kind=3))]


def read_vector(coder: Coder, kind: int) -> Vector:
    def component(magnitudes: int) -> int:
        return coder.sign(1 + coder.golomb(subgroup(contexts.VectorMagnitude, magnitudes, 8), 0))

    if coder.flag(contexts.VectorIsZero[kind]):
        return ZERO
    f = 2 if kind == 3 else 0
    has_x = coder.flag(contexts.VectorComponent[f])
    has_y = not has_x or coder.flag(contexts.VectorComponent[f + 1])
    vx = component(f) if has_x else 0
    vy = component(f + (kind == 3 or abs(vx) > 3)) if has_y else 0
    return Vector(sat(vx), sat(vy))

"""The block tree. Each block is reconstructed as soon as it is read."""

from ..block import Node, Split
from ..motion.vectors import derive_vectors, record_cells
from ..pixels.reconstruction import reconstruct
from ..stream.sequence_header import SequenceHeader
from . import contexts
from .block import read_block
from .reader import Reader


def decode_node(reader: Reader, node: Node) -> None:
    frame, sequence = reader.frame, reader.frame.sequence
    if node.area >= 1 << 2 * sequence.log2_qp_group:
        reader.qp_is_due = frame.has("adaptive-qp")
    if reader.odds:
        reader.odds.start_node(node, reader.current_qp)
    split = read_split(reader, node)
    if split is Split.NONE:
        block = read_block(reader, node)
        derive_vectors(frame, block)
        reconstruct(frame, block)
        record_cells(frame, block)
        frame.blocks.append(block)
    else:
        for part in node.parts(split, depth_of_parts(sequence, node, split)):
            if sequence.coded.holds(part.x, part.y):
                decode_node(reader, part)


def sticks_out(sequence: SequenceHeader, node: Node) -> tuple[bool, bool]:
    """At the right edge, and at the bottom."""
    return node.x + node.w > sequence.W, node.y + node.h > sequence.H


def depth_of_parts(sequence: SequenceHeader, node: Node, split: Split) -> int:
    halves_longer_side = (split is Split.VERTICAL and node.w > node.h or split is Split.HORIZONTAL and node.h > node.w)
    if split is Split.QUAD or any(sticks_out(sequence, node)) or (node.depth == 0 and halves_longer_side):
        return node.depth
    return node.depth + 1


def allowed_splits(sequence: SequenceHeader, node: Node) -> set[Split]:
    right, bottom = sticks_out(sequence, node)
    if not sequence.has("block-tree"):
        return {Split.QUAD if node.w > 16 or right or bottom else Split.NONE}
    if right or bottom:
        if sequence.max_binary_depth == 0 or (right and bottom):
            return {Split.QUAD}
        return {Split.VERTICAL if right else Split.HORIZONTAL}
    binary = node.depth < sequence.max_binary_depth
    ternary = binary and sequence.has("ternary-split")
    is_allowed = {
        Split.NONE: True,
        Split.QUAD: node.depth == 0 and node.w == node.h and node.w > 8,
        Split.HORIZONTAL: binary and node.h >= 16,
        Split.VERTICAL: binary and node.w >= 16,
        Split.HORIZONTAL_TERNARY: ternary and node.h >= 32,
        Split.VERTICAL_TERNARY: ternary and node.w >= 32,
    }
    return {split for split in Split if is_allowed[split]}


def read_split(reader: Reader, node: Node) -> Split:
    frame, flag = reader.frame, reader.coder.flag
    allowed = allowed_splits(frame.sequence, node)
    if len(allowed) == 1:
        return allowed.pop()

    left, above = frame.seen_block(node, node.x - 1, node.y), frame.seen_block(node, node.x, node.y - 1)
    left_cuts = node.h // left.node.h if left else 0
    above_cuts = node.w // above.node.w if above else 0
    finer = (left_cuts > 1) + (above_cuts > 1)
    kind = node.size_class - 1 if Split.QUAD in allowed else 3 + min(node.size_class, 2)
    if not flag(contexts.Split[3 * kind + finer]):
        return Split.NONE
    if Split.QUAD in allowed:
        if allowed == {Split.NONE, Split.QUAD} or flag(contexts.QuadSplit[3 * (node.size_class - 1) + finer]):
            return Split.QUAD

    vertical = Split.VERTICAL in allowed
    if vertical and Split.HORIZONTAL in allowed:
        if node.w != node.h:
            c = 3 if node.w > node.h else 4
        else:
            c = 1 if above_cuts > left_cuts else 2 if above_cuts < left_cuts else 0
        vertical = flag(contexts.VerticalSplit[c])
    ternary = Split.VERTICAL_TERNARY if vertical else Split.HORIZONTAL_TERNARY
    if ternary in allowed and flag(contexts.TernarySplit[2 * vertical + (node.depth > 0)]):
        return ternary
    return Split.VERTICAL if vertical else Split.HORIZONTAL

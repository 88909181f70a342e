"""Intra modes."""

from ..block import Block, Part
from . import contexts
from .contexts import subgroup
from .palettes import read_palette
from .reader import Reader
from .residuals import read_luma_split


def read_intra_modes(reader: Reader, block: Block) -> None:
    read_luma_split(reader, block)
    block.palette = read_palette(reader, block)
    if not block.palette:
        for part in block.parts:
            part.mode = read_luma_mode(reader, block, part)
    if reader.frame.sequence.chroma != "grey":
        block.chroma_mode = read_chroma_mode(reader, block)


def left_and_above(reader: Reader, block: Block, part: Part) -> tuple[int, int]:
    def mode_of_cell(px: int, py: int) -> int:
        other = reader.frame.seen_block(block.node, px, py)
        return other.parts[-1].mode if other else 0

    node, x, y = block.node, part.node.x, part.node.y
    left = block.part_at(x - 1, y).mode if x > node.x else mode_of_cell(x - 1, node.y + node.h - 1)
    above = block.part_at(x, y - 1).mode if y > node.y else mode_of_cell(node.x + node.w - 1, y - 1)
    return left, above


def read_luma_mode(reader: Reader, block: Block, part: Part) -> int:
    frame, coder = reader.frame, reader.coder
    left, above = left_and_above(reader, block, part)
    directions = [mode for mode in (left, above) if mode >= 2]
    G = subgroup(contexts.LikelyModeIndex, len(directions), 5)
    if not frame.has("intra-prediction"):
        return 0
    if not frame.has("angular-intra"):
        return int(coder.flag(G[0]))
    nearby = [2 + ((m - 2 + s) & 63) for s in (-1, 1, -2, 2) for m in directions]
    likely = list(dict.fromkeys([0, left, above, *nearby, 1, 50, 18, 46, 54]))[:6]
    if coder.flag(contexts.LikelyMode[len(block.parts) > 1]):
        return likely[coder.unary(G, 5)]
    return [mode for mode in range(67) if mode not in likely][coder.uniform(61)]


def read_chroma_mode(reader: Reader, block: Block) -> int:
    frame, coder = reader.frame, reader.coder
    from_luma = sum(other.from_luma for other in frame.neighbours(block.node))
    if frame.has("chroma-from-luma") and coder.flag(contexts.FromLuma[from_luma]):
        return 5 + coder.unary(contexts.FromLumaEdge, 2)
    if frame.has("intra-prediction"):
        return coder.unary(contexts.ChromaMode, 4 if frame.has("angular-intra") else 2)
    return 0

"""Traces. They are worked out from the block that a cell records."""

from dataclasses import dataclass

import numpy as np

from ..block import Block, Mode, Residual
from ..notation import clamp, log2


@dataclass(frozen=True)
class Trace:
    kind: int = 0
    detail: int = 0
    traits: int = 0
    chroma: int = 0
    density: int = 0
    wc: int = 0
    hc: int = 0


def trace_of(block: Block | None) -> Trace:
    if not block:
        return Trace()
    node = block.node
    return Trace(kind(block), detail(block), traits(block), chroma=len(block.chroma_residuals) > 0,
                 density=dense(block.luma_residuals, node.area), wc=log2(node.w // 8), hc=log2(node.h // 8))


def kind(block: Block) -> int:
    return {Mode.INTRA: 1, Mode.COPY: 2, Mode.MERGED: 3 + block.has_residual, Mode.INTER: 5}[block.mode]


def detail(block: Block) -> int:
    if block.intra:
        mode = block.parts[0].mode
        return mode if mode < 2 else 2 + (mode + 6) // 16 % 4
    if block.merged:
        return min(block.index, 5)
    difference = block.own_vectors[0].difference
    n = abs(difference.x) + abs(difference.y)
    return 0 if n == 0 else min(1 + 2 * log2(n) // 3, 5)


def traits(block: Block) -> int:
    first = block.parts[0].residual
    has_choice = first is not None and first.choice != 0
    if block.intra:
        return has_choice + 12 + 2 * block.from_luma
    is_own_pair = len(block.own_vectors) == 2
    if block.warped:
        return has_choice + 2 * is_own_pair + 8
    has_later_reference = block.mode is Mode.INTER and block.own_vectors[0].ref != 0
    return has_choice + 2 * is_own_pair + 4 * (block.has_wedge or has_later_reference)


def dense(residuals: list[Residual], area: int) -> int:
    n = sum(np.count_nonzero(residual.values) for residual in residuals)
    return 0 if n == 0 else clamp(log2(n) - log2(area) + 10, 1, 9)

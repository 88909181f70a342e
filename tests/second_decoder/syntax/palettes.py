"""Palettes."""

from ..block import Block, Palette
from . import contexts
from .contexts import subgroup
from .numbers import Coder
from .reader import Reader


def read_palette(reader: Reader, block: Block) -> Palette | None:
    frame, coder, node = reader.frame, reader.coder, block.node
    is_allowed = frame.has("palette") and frame.header.screen and len(block.parts) == 1 and max(node.w, node.h) <= 32
    if not (is_allowed and coder.flag(contexts.Palette[node.size_class])):
        return None
    count = 2 + coder.unary(contexts.PaletteSize, 6)
    shades = [coder.bits(8)]
    while len(shades) < count:
        shades.append(min(shades[-1] + 1 + coder.golomb(contexts.ShadeStep, 4), 255))
    return Palette(shades, indices=node.filled(0))


def read_palette_indices(coder: Coder, palette: Palette) -> None:
    h, w = palette.indices.shape
    for y in range(h):
        for x in range(w):
            palette.indices[y, x] = read_index(coder, palette, x, y)


def read_index(coder: Coder, palette: Palette, x: int, y: int) -> int:
    def at(a: int, b: int) -> int:
        return int(palette.indices[y + b, x + a])

    shades, w = len(palette.shades), palette.indices.shape[1]
    above = at(0, -1) if y > 0 else at(-1, 0) if x > 0 else 0
    left = at(-1, 0) if x > 0 else above
    corner = at(-1, -1) if x > 0 and y > 0 else above
    ahead = at(1, -1) if y > 0 and x + 1 < w else above
    behind = at(-2, 0) if x > 1 else left
    if left == above:
        kind = 1 if left == corner else 2
    else:
        kind = 3 if left == corner else 4 if above == corner else 0
    first = above if kind == 3 else left
    second = left if kind == 3 else above if left != above else ahead
    G = subgroup(contexts.ShadeIndex, 2 * (4 * kind + 2 * (ahead == above) + (behind == left)) + (shades > 2), 2)

    if not coder.flag(G[0]):
        return first
    if second != first and (shades == 2 or not coder.flag(G[1])):
        return second
    others = [index for index in range(shades) if index not in (first, second)]
    return others[coder.uniform(len(others))]

"""Levels: a residual's values, in each of the three codes."""

import functools

from ..block import Basis, Block, Residual
from ..notation import clamp, log2
from . import contexts
from .contexts import subgroup
from .huffman import HuffmanCoder
from .numbers import Coder
from .reader import Reader

Position = tuple[int, int]

CONTEXT_OF_AROUND = (0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 6, 6, 7)
STATE_AFTER_EVEN = (0, 5, 1, 6, 2, 4, 3, 7)
STATE_AFTER_ODD = (2, 7, 3, 4, 0, 6, 1, 5)


def read_levels(reader: Reader, block: Block, residual: Residual) -> None:
    if reader.frame.sequence.lossless:
        read_lossless_values(reader.coder, residual)
    elif isinstance(reader.coder, HuffmanCoder):
        read_huffman_levels(reader, reader.coder, block, residual)
    else:
        if reader.odds:
            reader.odds.start_transform(block, residual)
        read_arithmetic_levels(reader, residual)


def diagonals(w: int, h: int) -> list[Position]:
    """Each runs from its bottom left to its top right."""
    return [(u, d - u) for d in range(w + h - 1) for u in range(w) if 0 <= d - u < h]


@functools.cache
def scan(tw: int, th: int) -> list[Position]:
    groups = diagonals(min(tw, 32) // 4, min(th, 32) // 4)
    return [(4 * across + u, 4 * down + v) for across, down in groups for u, v in diagonals(4, 4)]


@functools.cache
def zigzag(tw: int, th: int) -> list[Position]:
    def place(position: Position) -> tuple[int, int]:
        u, v = position
        return u + v, u if (u + v) % 2 == 0 else -u

    return sorted(diagonals(min(tw, 32), min(th, 32)), key=place)


def kind_of(residual: Residual) -> int:
    return 2 if residual.bases[0] is Basis.IDENTITY else int(residual.plane.is_chroma)


def set_of(residual: Residual, d: int) -> int:
    if kind_of(residual) == 2:
        return 15 + residual.plane.is_chroma
    if kind_of(residual) == 1:
        return 12 + (d > 0) + (d > 2)
    return 4 * ((residual.rect.area > 64) + (residual.rect.area > 256)) + (d > 0) + (d > 2) + (d > 6)


def read_coordinate(reader: Reader, kind: int, axis: int, side: int) -> int:
    G = subgroup(contexts.LastPosition, (2 * kind + axis) * 5 + log2(side) - 2, 9)
    c = reader.coder.unary(G, 2 * log2(min(side, 32)) - 1)
    coordinate = c if c < 4 else ((2 + (c & 1)) << (c // 2 - 1)) + reader.coder.bits(c // 2 - 1)
    if reader.odds:
        reader.odds.add_last_coordinate(axis, coordinate)
    return coordinate


def read_arithmetic_levels(reader: Reader, residual: Residual) -> None:
    coder, odds = reader.coder, reader.odds
    tw, th, kind = residual.rect.w, residual.rect.h, kind_of(residual)
    positions = scan(tw, th)
    last = positions.index((read_coordinate(reader, kind, 0, tw), read_coordinate(reader, kind, 1, th)))
    state = 0
    levels: dict[Position, int] = {}
    for group in range(last // 16, -1, -1):
        u, v = positions[16 * group]
        has_flag = group not in (0, last // 16)
        if odds:
            odds.start_group(u, v, has_flag)
        if has_flag:
            visited = ((u + 4, v) in levels) + ((u, v + 4) in levels)
            if not coder.flag(contexts.GroupCoded[6 * kind + 3 * (u + v > 8) + visited]):
                continue
        for rank in range(min(16 * group + 15, last), 16 * group - 1, -1):
            u, v = positions[rank]
            q = state & 1
            if odds:
                odds.start_level(u, v, rank)
            nearby = (u + 1, v), (u + 2, v), (u, v + 1), (u, v + 2), (u + 1, v + 1)
            around = sum(min(levels.get(position, 0), 50) for position in nearby)
            level = levels[u, v] = read_level(coder, set_of(residual, u + v), around, q, is_last=rank == last)
            if reader.frame.has("tcq"):
                state = (STATE_AFTER_ODD if level % 2 else STATE_AFTER_EVEN)[state]
            if level > 0:
                sign = odds.read_sign(u, v, level) if odds else coder.sign(1)
                residual.values[v, u] = sign * (2 * level - q)
            if odds:
                odds.end_level(u, v, level, is_minus=residual.values[v, u] < 0)


def read_level(coder: Coder, context_set: int, around: int, q: int, is_last: bool) -> int:
    c = 48 * context_set + CONTEXT_OF_AROUND[min(around, 15)]
    level = int(is_last or coder.flag(contexts.Level[c + 8 * q]))
    if level == 1:
        level += coder.flag(contexts.Level[c + 16 + 8 * q])
    if level == 2:
        level += coder.flag(contexts.Level[c + 32])
    if level == 3:
        level += coder.flag(contexts.Level[c + 40])
    if level == 4:
        order = min(log2(around // 14 + 1), 4)
        level = min(4 + coder.golomb(subgroup(contexts.Escape, order, 3), order), 16383)
    return level


def read_huffman_levels(reader: Reader, coder: HuffmanCoder, block: Block, residual: Residual) -> None:
    positions = zigzag(residual.rect.w, residual.rect.h)
    position = 0
    if block.intra and not reader.frame.has("intra-prediction"):
        plane = residual.plane.index
        change = coder.sized(coder.symbol(coder.DcSize) & 15)
        reader.previous_dc[plane] = clamp(reader.previous_dc[plane] + change, -16383, 16383)
        residual.values[0, 0] = 2 * reader.previous_dc[plane]
        position = 1
    while position < len(positions):
        s = coder.symbol(coder.RunAndSize)
        position += s >> 4
        if s == 0 or position >= len(positions):
            break
        u, v = positions[position]
        residual.values[v, u] = 2 * clamp(coder.sized(s & 15), -16383, 16383)
        position += 1


def read_lossless_values(coder: Coder, residual: Residual) -> None:
    tw, th = residual.rect.w, residual.rect.h
    recent = 16
    above = [0] * (tw + 1)
    for j in range(th):
        left = corner = above[0] if j > 0 else 2
        above[tw] = above[tw - 1]
        for i in range(tw):
            a = 2 * (left + above[i]) + corner + above[i + 1] + recent // 2 if j > 0 else 2 * left + recent
            value = residual.values[j, i] = read_lossless_value(coder, residual.plane.is_chroma, a)
            corner = above[i]
            left = above[i] = abs(value)
            recent += left - (recent + 7) // 8


def read_lossless_value(coder: Coder, chroma: bool, a: int) -> int:
    value_class = a if a < 4 else min(2 * log2(a) + (a >> (log2(a) - 1) & 1), 19)
    G = subgroup(contexts.Level, 20 * chroma + value_class, 9)
    if not coder.flag(G[0]):
        return 0
    order = max(value_class // 2 - 4, 0)
    steps = coder.unary(G[3:], 12 - order)
    n = order + steps
    m = 1
    if n > 0:
        m = 2 + coder.flag(G[1 if steps <= 1 else 2])
        m = (m << (n - 1)) + coder.bits(n - 1)
    return coder.sign(m + 1 - (1 << order))

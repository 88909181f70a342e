"""Gradual refresh."""

import numpy as np

from ..frame import Frame
from ..notation import Array, Plane


def is_refreshed(frame: Frame) -> bool:
    return frame.sequence.refresh_period > 0 and frame.header.type != "I"


def phase(frame: Frame) -> int:
    return (frame.display_index - 1) % frame.sequence.refresh_period


def count(frame: Frame, p: int) -> int:
    sweep = max(frame.sequence.refresh_period - 3, 1)
    return (min(p + 1, sweep) * frame.sequence.total + sweep - 1) // sweep


def is_of_another_cycle(frame: Frame, r: int) -> bool:
    return is_refreshed(frame) and not 0 <= phase(frame) + frame.dist[r] < frame.sequence.refresh_period


def is_clean(frame: Frame, x: int, y: int) -> bool:
    """Whether the superblock at this luma position is."""
    return is_refreshed(frame) and frame.sequence.superblock_at(x, y) < count(frame, phase(frame))


def has_filtered_flags(frame: Frame, x: int, y: int) -> bool:
    diagonal = min(x + 64, frame.sequence.W - 1), min(y + 64, frame.sequence.H - 1)
    return not is_clean(frame, x, y) or is_clean(frame, *diagonal)


def through_mask(frame: Frame, r: int, plane: Plane, x: Array, y: Array) -> tuple[Array, Array]:
    """The positions that a clean superblock reads in place of these visible ones, in a reference of the same cycle."""
    c = count(frame, phase(frame) + frame.dist[r])
    if c == frame.sequence.total:
        return x, y
    rows = c // frame.sequence.columns
    side = 64 >> plane.sy
    step = c % frame.sequence.columns * 64 >> plane.sx
    if rows > 0:
        return x, np.minimum(y, np.where(x < step, rows + 1, rows) * side - 1)
    return np.minimum(x, step - 1), np.minimum(y, side - 1)

"""A plane's adaptive filter."""

from ..frame import Filter, Frame
from ..notation import Plane, clamp
from ..resilient import refresh
from . import contexts
from .contexts import subgroup
from .numbers import Coder
from .reader import Reader


def read_filter(reader: Reader, plane: Plane) -> tuple[int, Filter]:
    """Returns the source and the filter."""
    frame = reader.frame
    most = 1 if frame.header.type == "I" else 2 + frame.N
    source = reader.coder.unary(subgroup(contexts.FilterSource, plane.is_chroma, 3), most)
    if source == 1:
        return source, read_new_filter(reader.coder, plane)
    if source >= 3:
        return source, filter_of_reference(frame, source - 3, plane)
    if frame.has("resilient") and frame.N > 0:
        return source, filter_of_reference(frame, 0, plane)
    if frame.predecessor:
        return source, frame.predecessor.filters[plane.index]
    return source, Filter()


def filter_of_reference(frame: Frame, r: int, plane: Plane) -> Filter:
    if refresh.is_of_another_cycle(frame, r):
        return Filter()
    return frame.references[r].filters[plane.index]


def read_new_filter(coder: Coder, plane: Plane) -> Filter:
    limit_index = coder.bits(3)
    sets = 1
    set_of = [0] * 25
    if plane.index == 0 and coder.bits(1):
        for luma_class in range(1, 25):
            if coder.flag(contexts.FilterClass[0]):
                set_of[luma_class] = set_of[luma_class - 1]
            elif coder.flag(contexts.FilterClass[1]):
                set_of[luma_class] = sets
                sets += 1
            else:
                set_of[luma_class] = coder.uniform(sets)
    weights = tuple(tuple(read_weight(coder, plane, tap) for tap in range(12)) for _ in range(sets))
    return Filter(limit_index, weights, tuple(set_of))


def read_weight(coder: Coder, plane: Plane, tap: int) -> int:
    kind = 2 if plane.is_chroma else tap in (5, 6, 7, 11)
    return clamp(coder.signed(subgroup(contexts.FilterWeight, kind, 6)), -127, 127)

"""A frame, or a slice of one: its filters and its superblocks."""

from ..block import Node
from ..frame import Frame
from ..resilient import refresh
from . import contexts
from .contexts import subgroup
from .filters import read_filter
from .reader import Reader
from .tree import decode_node


def decode_slice(frame: Frame, superblocks: range, data: bytes) -> None:
    sequence = frame.sequence
    reader = Reader(frame, data)
    filtered_planes = read_filtered_planes(reader, is_first_slice=superblocks.start == 0)
    origin = sequence.superblock(superblocks.start)
    for number in superblocks:
        x, y = sequence.superblock(number).x, sequence.superblock(number).y
        superblock = Node(x, y, 64, 64, depth=0, above_end=min(x + 128, sequence.W), left_end=min(y + 64, sequence.H),
                          x0=origin.x, y0=origin.y)
        if x == 0:
            reader.start_row()
        decode_node(reader, superblock)
        if frame.header.network:
            read_neural_choices(reader, superblock, number)
        if refresh.has_filtered_flags(frame, x, y):
            for plane in filtered_planes:
                read_filtered_flag(reader, superblock, number, plane)
    frame.final_contexts = reader.contexts


def read_filtered_planes(reader: Reader, is_first_slice: bool) -> list[int]:
    """Returns the planes whose source is not 0."""
    if not reader.frame.has("wiener"):
        return []
    filtered_planes = []
    for plane in reader.frame.sequence.planes:
        if is_first_slice:
            source, reader.frame.filters[plane.index] = read_filter(reader, plane)
        else:
            source = reader.coder.bits(1)
        if source != 0:
            filtered_planes.append(plane.index)
    return filtered_planes


def read_neural_choices(reader: Reader, superblock: Node, number: int) -> None:
    choices = reader.frame.neural_choices
    for kind in range(2 if reader.frame.sequence.chroma == "4:2:0" else 1):
        before = choices[number - 1][kind] if superblock.sees(superblock.x - 1, superblock.y) else 0
        choices[number][kind] = reader.coder.unary(subgroup(contexts.NeuralChoice, 4 * kind + before, 3), 3)


def read_filtered_flag(reader: Reader, superblock: Node, number: int, plane: int) -> None:
    filtered = reader.frame.filtered[plane]
    left = superblock.sees(superblock.x - 1, superblock.y) and number - 1 in filtered
    above = superblock.sees(superblock.x, superblock.y - 1) and number - reader.frame.sequence.columns in filtered
    if reader.coder.flag(contexts.FilterOn[3 * plane + left + above]):
        filtered.add(number)

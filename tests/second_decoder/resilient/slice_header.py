"""The slice header."""

from ..notation import log2, require
from ..stream.bits import BitReader
from ..stream.frame_header import (FrameHeader, read_first_fields, read_intra_display_index, read_network_and_grain,
                                   read_reference_fields)
from ..stream.sequence_header import SequenceHeader


def read_slice_header(bits: BitReader, sequence: SequenceHeader, anchor: int) -> tuple[FrameHeader, range]:
    """Also returns the numbers of the slice's superblocks."""
    header = read_first_fields(bits)
    if header.type == "I":
        header.display_index = read_intra_display_index(bits, anchor)
    else:
        if header.type == "P" and sequence.refresh_period > 0 and bits.flag():
            header.display_index = bits.number()
        else:
            lowest = anchor - 255
            header.display_index = lowest + (bits.u(10) - lowest) % 1024
        read_reference_fields(bits, header)
        header.listed_dists = read_listed_dists(bits, header)
    read_network_and_grain(bits, sequence, header)
    return header, read_superblocks(bits, sequence)


def gamma(bits: BitReader) -> int:
    n = 0
    while n < 9 and bits.flag():
        n += 1
    return (1 << n) + bits.u(n)


def read_listed_dists(bits: BitReader, header: FrameHeader) -> list[int]:
    before = [gamma(bits)]
    while len(before) < header.past and bits.flag():
        before.append(before[-1] + gamma(bits))
    after = []
    if header.type == "B":
        after.append(before[0] if bits.flag() else gamma(bits))
        if header.future == 2 and bits.flag():
            after.append(after[0] + gamma(bits))
    require(max([before[0], *after]) <= 64, "a listed reference is too far away")
    return sorted([-distance for distance in before] + after)


def read_superblocks(bits: BitReader, sequence: SequenceHeader) -> range:
    first, last = 0, sequence.total - 1
    if bits.flag():
        n = 0 if sequence.total == 1 else log2(sequence.total - 1) + 1
        first, last = bits.u(n), bits.u(n)
    require(first <= last < sequence.total, "a slice's superblocks are out of range")
    require(first % sequence.columns == 0 or first // sequence.columns == last // sequence.columns,
            "a slice that starts within a row leaves it")
    return range(first, last + 1)

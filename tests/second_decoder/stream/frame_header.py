"""The frame header, in pieces that a slice header shares."""

from dataclasses import dataclass

from ..grain import Grain, read_grain
from ..notation import require
from .bits import BitReader
from .sequence_header import SequenceHeader


@dataclass(frozen=True)
class Fade:
    luma_gain: int = 128
    luma_offset: int = 0
    chroma_gain: int = 128


@dataclass
class FrameHeader:
    type: str
    qp: int
    screen: bool
    display_index: int = 0
    level: int = 0
    is_reference: bool = True
    past: int = 1
    future: int = 1
    fades: tuple[Fade, ...] = (Fade(), Fade())
    network: str | None = None
    grain: Grain | None = None
    remembers: bool = False
    recalls: int = 0
    listed_dists: list[int] | None = None  # A slice header's `before`, negated, and `after`.


def read_frame_header(bits: BitReader, sequence: SequenceHeader, anchor: int) -> FrameHeader:
    header = read_first_fields(bits)
    if header.type == "I":
        header.display_index = read_intra_display_index(bits, anchor)
    else:
        gap = 1 + bits.u(6)
        header.display_index = anchor + gap if header.type == "P" else anchor - gap
        read_reference_fields(bits, header)
    read_network_and_grain(bits, sequence, header)
    if sequence.has("recall") and header.type == "P" and header.screen:
        header.remembers = bits.flag()
        header.recalls = bits.u(3)
    return header


def read_first_fields(bits: BitReader) -> FrameHeader:
    frame_type = bits.u(2)
    require(frame_type < 3, "a frame's type is unknown")
    return FrameHeader("IPB"[frame_type], qp=bits.u(6), screen=bits.flag())


def read_intra_display_index(bits: BitReader, anchor: int) -> int:
    gap = 1 + bits.u(6)
    display_index = bits.number()
    require(display_index == anchor + gap, "frames are missing before an I frame")
    return display_index


def read_reference_fields(bits: BitReader, header: FrameHeader) -> None:
    header.past = 1 + bits.u(2)
    if header.type == "B":
        header.future = 1 + bits.u(1)
        header.level = bits.u(3)
        header.is_reference = bits.flag()
        require(header.level > 0, "a B frame has level 0")
    if bits.flag():
        header.fades = tuple(Fade(bits.u(9), bits.u(10) - 512, bits.u(9)) for _ in range(2))


def read_network_and_grain(bits: BitReader, sequence: SequenceHeader, header: FrameHeader) -> None:
    if sequence.has("neural-filter") and header.is_reference and bits.flag():
        header.network = ("small", "large")[bits.u(1)]
    if sequence.has("film-grain") and header.type != "B":
        header.grain = read_grain(bits)

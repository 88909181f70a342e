"""From a stream's bytes to its frames, in the order in which they are shown."""

from collections.abc import Iterator

import xxhash

from .frame import Frame
from .neural import neural_filter
from .notation import InvalidStream, require
from .pixels.adaptive_filter import adaptive_filter
from .pixels.deblocking import deblock
from .resilient.slice_header import read_slice_header
from .stream.bits import BitReader
from .stream.frame_header import FrameHeader, read_frame_header
from .stream.output import output_without_grain, raw_video
from .stream.references import References
from .stream.sequence_header import SequenceHeader
from .stream.units import Tag, Unit, read_units
from .syntax.frame import decode_slice


def decode(data: bytes) -> Iterator[Frame]:
    stream = Stream()
    for unit in read_units(data):
        if unit.tag is Tag.SEQUENCE_HEADER:
            stream.take_sequence_header(unit)
        elif unit.tag is Tag.FRAME:
            stream.take_frame(unit)
            yield from stream.due_frames()
        else:
            stream.take_end(unit)
            stream = Stream()
    require(len(data) > 0 and stream.sequence is None, "the stream has no end")


class Stream:
    """All that lasts from one unit to the next, until an end."""

    def __init__(self) -> None:
        self.sequence: SequenceHeader | None = None
        self.seed = 0
        self.anchor = -1
        self.references = References()
        self.unfinished: Frame | None = None
        self.next_superblock = 0
        self.waiting: dict[int, Frame] = {}
        self.shown = 0

    def take_sequence_header(self, unit: Unit) -> None:
        unit.verify()
        self.sequence = SequenceHeader(unit.payload)
        self.seed = unit.checksum

    def take_end(self, unit: Unit) -> None:
        unit.verify()
        count = BitReader(unit.payload).number()
        require(count == self.shown and not self.waiting and not self.unfinished, "frames are missing at the end")

    def take_frame(self, unit: Unit) -> None:
        sequence = self.sequence
        if sequence is None:
            raise InvalidStream("a frame comes before any sequence header")
        unit.verify(self.seed)
        bits = BitReader(unit.payload)
        if sequence.has("resilient"):
            header, superblocks = read_slice_header(bits, sequence, self.anchor)
        else:
            header, superblocks = read_frame_header(bits, sequence, self.anchor), range(sequence.total)
            self.seed = unit.checksum
        require(superblocks.start == self.next_superblock, "a slice is missing")
        frame = self.unfinished or self.start_frame(sequence, header, len(unit.payload))
        require(header == frame.header, "the slices of a frame have different headers")

        coded = bits.end_header()
        is_last = superblocks.stop == sequence.total
        has_hash = is_last and sequence.picture_hashes
        decode_slice(frame, superblocks, coded[:-8] if has_hash else coded)
        if is_last:
            apply_loop_filters(frame)
            frame.release_earlier_frames()
            self.waiting[frame.display_index] = frame
            self.anchor = max(self.anchor, frame.display_index)
        if has_hash:
            verify_picture_hash(frame, coded[-8:])
        self.unfinished = None if is_last else frame
        self.next_superblock = superblocks.stop % sequence.total

    def start_frame(self, sequence: SequenceHeader, header: FrameHeader, payload_size: int) -> Frame:
        index = header.display_index
        if header.type == "B":
            require(self.shown <= index < self.anchor and index not in self.waiting, "a B frame is out of place")
        else:
            require(index > self.anchor and not self.waiting, "an I or P frame is out of place")
        if header.type == "I":
            require(payload_size >= sequence.width * sequence.height >> 14, "an I frame is too short")
        frame = self.references.start_frame(sequence, header)
        require(header.listed_dists in (None, sorted(frame.dist)), "a slice lists other references than it has")
        return frame

    def due_frames(self) -> Iterator[Frame]:
        while self.shown in self.waiting:
            yield self.waiting.pop(self.shown)
            self.shown += 1


def apply_loop_filters(frame: Frame) -> None:
    if frame.has("deblock"):
        deblock(frame)
    if frame.header.network:
        neural_filter(frame)
    if frame.has("wiener"):
        adaptive_filter(frame)


def verify_picture_hash(frame: Frame, picture_hash: bytes) -> None:
    raw = raw_video(output_without_grain(frame), frame.sequence.depth)
    require(xxhash.xxh64_digest(raw) == picture_hash, f"the picture hash of frame {frame.display_index} is wrong")

"""References: which earlier frames a frame may use."""

import itertools

from ..frame import Frame
from ..notation import require
from .frame_header import FrameHeader
from .sequence_header import SequenceHeader

LEVELS = 8


class References:
    def __init__(self) -> None:
        self.kept: list[list[Frame]] = [[] for _ in range(LEVELS)]
        self.latest: list[Frame | None] = [None] * LEVELS
        self.memories: list[Frame] = []  # The newest comes first.
        self.last_anchor: FrameHeader | None = None

    def start_frame(self, sequence: SequenceHeader, header: FrameHeader) -> Frame:
        """Takes the four steps."""
        if header.type != "B":
            if self.last_anchor and self.last_anchor.type == "I":
                self.drop_before(self.last_anchor.display_index)
            self.last_anchor = header
        if header.type == "I":
            frame = Frame(sequence, header, references=[], predecessor=None)
        else:
            frame = Frame(sequence, header, self.choose(header), self.predecessor(header.level))
            if not sequence.has("resilient"):
                self.latest[header.level] = frame
        if header.is_reference:
            self.keep(frame)
        return frame

    def drop_before(self, display_index: int) -> None:
        self.kept = [[frame for frame in kept if frame.display_index >= display_index] for kept in self.kept]
        self.latest = [None] * LEVELS
        self.memories = []

    def choose(self, header: FrameHeader) -> list[Frame]:
        candidates = [frame for kept in self.kept[:max(header.level, 1)] for frame in kept]
        candidates.sort(key=lambda frame: abs(frame.display_index - header.display_index))
        past = [frame for frame in candidates if frame.display_index < header.display_index][:header.past]
        future = [frame for frame in candidates if frame.display_index > header.display_index][:header.future]
        require(len(past) > 0, "a frame has no past reference")
        references = [frame for pair in itertools.zip_longest(past, future) for frame in pair if frame]
        if 1 <= header.recalls <= len(self.memories):
            references.append(self.memories[header.recalls - 1])
        if header.remembers:
            self.memories = [references[0], *self.memories][:7]
        return references

    def predecessor(self, level: int) -> Frame | None:
        return next((frame for frame in self.latest[level::-1] if frame), None)

    def keep(self, frame: Frame) -> None:
        level, past = frame.header.level, frame.header.past
        most = min(past + 1, 4) if level == 0 else min(past, 2)
        self.kept[level] = [*self.kept[level], frame][-most:]

"""The state of reading one slice. A frame that is not resilient is a single slice."""

import copy

from ..frame import Frame
from ..odds.coder import OddsCoder
from .arithmetic import ArithmeticCoder
from .contexts import Context, trained_contexts, untrained_contexts
from .huffman import HuffmanCoder
from .numbers import Coder


class Reader:
    def __init__(self, frame: Frame, data: bytes) -> None:
        self.frame = frame
        self.contexts = first_contexts(frame)
        self.odds: OddsCoder | None = None  # The coder again, if it wants hints.
        self.coder: Coder
        if frame.sequence.huffman:
            self.coder = HuffmanCoder(data)
        elif frame.has("neural-odds"):
            self.coder = self.odds = OddsCoder(data, self.contexts, frame)
        else:
            self.coder = ArithmeticCoder(data, self.contexts)
        self.qp_is_due = False
        self.start_row()

    def start_row(self) -> None:
        self.current_qp = self.frame.header.qp
        self.previous_dc = [0, 0, 0]


def first_contexts(frame: Frame) -> list[Context]:
    if frame.has("inherited-contexts") and frame.predecessor:
        return [copy.copy(context) for context in frame.predecessor.final_contexts]
    if frame.has("trained-contexts") and not frame.sequence.lossless:
        return trained_contexts(frame.header.type == "I", frame.header.qp)
    return untrained_contexts()

"""The arithmetic coder with the network's probabilities. The syntax tells it what it is about to read."""

from ..block import Block, Node, Residual
from ..frame import Frame
from ..syntax import contexts
from ..syntax.arithmetic import ArithmeticCoder
from ..syntax.contexts import Context
from . import hints, network
from .hints import LevelHints
from .traces import Trace, trace_of


class OddsCoder(ArithmeticCoder):
    def __init__(self, data: bytes, first_contexts: list[Context], frame: Frame) -> None:
        super().__init__(data, first_contexts)
        self.frame = frame
        self.last = Trace()
        self.earlier: Residual | None = None  # In this block.
        self.levels = LevelHints(cb=None)
        self.node_hints: list[int] = []
        self.transform_hints: list[int] = []
        self.level_hints: list[int] = []

    def probability(self, c: int) -> int:
        question = network.question_of(c)
        if question is None:
            return super().probability(c)
        told = self.node_hints if c in hints.NODE_CONTEXTS else self.transform_hints + self.level_hints
        return network.probability(question, told, self.contexts[c])

    def flag(self, c: int) -> bool:
        value = super().flag(c)
        if c in hints.NODE_CONTEXTS:
            self.node_hints.append(hints.Flag[2 * c + value])
        return value

    def start_node(self, node: Node, current_qp: int) -> None:
        self.node_hints = hints.node_hints(self.frame, node, current_qp, self.last)

    def end_block(self, block: Block) -> None:
        self.last = trace_of(block)
        self.earlier = None

    def start_transform(self, block: Block, residual: Residual) -> None:
        self.transform_hints = hints.transform_hints(self.frame, block, residual, self.earlier)
        self.level_hints = []
        follows_cb = self.earlier is not None and self.earlier.plane.index == 1
        self.levels = LevelHints(cb=self.levels if follows_cb else None)
        self.earlier = residual

    def add_last_coordinate(self, axis: int, coordinate: int) -> None:
        self.transform_hints.append((hints.LastAcross, hints.LastDown)[axis][hints.band(coordinate)])

    def start_group(self, x: int, y: int, has_flag: bool) -> None:
        self.level_hints = self.levels.start_group(x, y, has_flag)

    def start_level(self, x: int, y: int, rank: int) -> None:
        self.level_hints = self.levels.for_level(x, y, rank)

    def read_sign(self, x: int, y: int, level: int) -> int:
        self.level_hints = self.levels.for_sign(x, y, level)
        return -1 if self.flag(contexts.Sign[self.levels.blue_sign(x, y)]) else 1

    def end_level(self, x: int, y: int, level: int, is_minus: bool) -> None:
        self.levels.add_level(x, y, level, is_minus)

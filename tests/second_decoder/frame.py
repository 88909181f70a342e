"""What is known of a frame while it is decoded, and what it leaves for later ones."""

from dataclasses import dataclass

from .block import Block, Cell, Node
from .grain import Grain
from .notation import Array, Picture, clamp
from .stream.frame_header import FrameHeader
from .stream.sequence_header import SequenceHeader
from .syntax.contexts import Context


@dataclass(frozen=True)
class Filter:
    """A plane's adaptive filter. The defaults are the empty one."""
    limit_index: int = 0
    sets: tuple[tuple[int, ...], ...] = ((0,) * 12,)
    set_of: tuple[int, ...] = (0,) * 25


class Frame:
    def __init__(self, sequence: SequenceHeader, header: FrameHeader, references: list["Frame"],
                 predecessor: "Frame | None") -> None:
        self.sequence = sequence
        self.header = header
        self.display_index = header.display_index
        self.references = references
        self.predecessor = predecessor
        self.N = len(references)
        self.dist: list[int] = [clamp(other.display_index - self.display_index, -1024, 1024) for other in references]
        self.allows_pairs = self.has("bi-prediction") and self.N > 1
        self.looks_both_ways = self.allows_pairs and self.dist[1] > 0
        self.grain: Grain = header.grain or (references[0].grain.taken_from(self.dist[0]) if references else Grain())

        self.picture = self.blank_picture()
        self.prediction = self.blank_picture()
        self.early_rows: dict[tuple[int, int], Array] = {}  # By plane and row, for the neural filter.
        self.blocks: list[Block] = []
        self.cells: dict[tuple[int, int], Cell] = {}
        self.final_contexts: list[Context] = []
        self.filters = [Filter() for _ in sequence.planes]
        self.filtered: list[set[int]] = [set() for _ in sequence.planes]  # The superblocks that have the flag.
        self.neural_choices = [[0, 0] for _ in range(sequence.total)]

    def has(self, tool: str) -> bool:
        return self.sequence.has(tool)

    def blank_picture(self) -> Picture:
        return [plane.form_of(self.sequence.coded).filled(0) for plane in self.sequence.planes]

    def cell(self, px: int, py: int) -> Cell:
        return self.cells[px // 8, py // 8]

    def seen_cells(self, node: Node, positions: list[tuple[int, int]]) -> list[Cell]:
        return [self.cell(*position) for position in positions if node.sees(*position)]

    def seen_block(self, node: Node, px: int, py: int) -> Block | None:
        return self.cell(px, py).block if node.sees(px, py) else None

    def neighbours(self, node: Node) -> list[Block]:
        return [cell.block for cell in self.seen_cells(node, [(node.x - 1, node.y), (node.x, node.y - 1)])]

    def release_earlier_frames(self) -> None:
        """Otherwise each frame would keep all those before it in memory."""
        self.references = []
        self.predecessor = None

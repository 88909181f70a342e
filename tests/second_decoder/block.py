"""Nodes, blocks and cells: what the syntax reads, for the other pages to use."""

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from .motion.terms import ZERO, Motion, Vector, Warp
from .notation import Array, Plane, Rect, log2


class Split(Enum):
    """Each value lists the parts as x, y, w, h in quarters of the node."""
    NONE = ((0, 0, 4, 4),)
    QUAD = ((0, 0, 2, 2), (2, 0, 2, 2), (0, 2, 2, 2), (2, 2, 2, 2))
    HORIZONTAL = ((0, 0, 4, 2), (0, 2, 4, 2))
    VERTICAL = ((0, 0, 2, 4), (2, 0, 2, 4))
    HORIZONTAL_TERNARY = ((0, 0, 4, 1), (0, 1, 4, 2), (0, 3, 4, 1))
    VERTICAL_TERNARY = ((0, 0, 1, 4), (1, 0, 2, 4), (3, 0, 1, 4))


@dataclass(frozen=True)
class Node(Rect):
    depth: int
    above_end: int
    left_end: int
    x0: int  # Where the picture starts for this node: at its slice's first superblock.
    y0: int

    @property
    def size_class(self) -> int:
        return (log2(self.area) - 6) // 2

    def sees(self, px: int, py: int) -> bool:
        if px < self.x0 or py < self.y0:
            return False
        return (py < self.y and px < self.above_end) or (px < self.x and py < self.left_end)

    def parts(self, split: Split, depth: int) -> list["Node"]:
        parts = []
        for i, j, across, down in split.value:
            x, y = self.x + i * self.w // 4, self.y + j * self.h // 4
            w, h = across * self.w // 4, down * self.h // 4
            above_end = self.above_end if j == 0 else min(self.above_end, self.x + self.w)
            left_end = self.left_end if i == 0 else min(self.left_end, y + h)
            parts.append(Node(x, y, w, h, depth, above_end, left_end, self.x0, self.y0))
        return parts


class Mode(Enum):
    INTRA = auto()
    COPY = auto()
    MERGED = auto()
    INTER = auto()


class Basis(IntEnum):
    COSINE = 0
    SINE = 1
    MIRRORED_SINE = 2
    IDENTITY = 3


@dataclass
class Residual:
    """A coded residual: of a luma part, or of a chroma plane."""
    plane: Plane
    rect: Rect  # In the plane's own samples.
    choice: int
    bases: tuple[Basis, Basis]  # Horizontal and vertical.
    values: Array


@dataclass
class Part:
    node: Node
    mode: int = 0
    residual: Residual | None = None


@dataclass
class Palette:
    shades: list[int]
    indices: Array


@dataclass
class OwnVector:
    """What is sent for one hypothesis, or for a copy."""
    ref: int = 0
    predictor: int = 0
    difference: Vector = ZERO
    warp_difference: Warp = Warp()


@dataclass(eq=False)
class Block:
    """Whatever is not read keeps its default."""
    node: Node
    mode: Mode
    has_residual: bool
    parts: list[Part]
    qp: int = 0

    chroma_mode: int = 0
    palette: Palette | None = None

    warped: bool = False
    index: int = 0
    has_wedge: bool = False
    shape: int = 0
    second_index: int = 0
    nudge: Vector = ZERO
    own_vectors: list[OwnVector] = field(default_factory=list)
    weight: int = 8

    chroma_residuals: dict[int, Residual] = field(default_factory=dict)  # By plane.

    # These follow from the syntax.
    motion: Motion | None = None
    second_motion: Motion | None = None
    copy_vector: Vector = ZERO

    @property
    def intra(self) -> bool:
        return self.mode is Mode.INTRA

    @property
    def copy(self) -> bool:
        return self.mode is Mode.COPY

    @property
    def merged(self) -> bool:
        return self.mode is Mode.MERGED

    @property
    def skipped(self) -> bool:
        return self.merged and not self.has_residual

    @property
    def from_luma(self) -> bool:
        return self.chroma_mode >= 5

    @property
    def luma_residuals(self) -> list[Residual]:
        return [part.residual for part in self.parts if part.residual]

    @property
    def residuals(self) -> list[Residual]:
        return [*self.luma_residuals, *self.chroma_residuals.values()]

    def part_at(self, px: int, py: int) -> Part:
        return next(part for part in self.parts if part.node.holds(px, py))


@dataclass(frozen=True)
class Cell:
    block: Block
    motion: Motion | None

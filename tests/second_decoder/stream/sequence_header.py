"""The sequence header, and the sizes that follow from it."""

from ..notation import Plane, Rect, clamp, require
from .bits import BitReader

TOOLS = (
    "deblock", "wiener", "binary-split", "ternary-split", "angular-intra",
    "chroma-from-luma", "merge", "temporal-motion", "bi-prediction", "bi-weights",
    "warp", "vector-refinement", "optical-flow", "transform-split", "transform-choice",
    "tcq", "trained-contexts", "inherited-contexts", "adaptive-qp", "block-tree",
    "intra-prediction", "long-filters", "merge-list", "fades", "block-copy",
    "transform-skip", "wedge", "extra-precision",
    "resilient", "film-grain", "neural-filter", "neural-odds", "recall", "palette", "nudge",
)
CHROMA_FORMATS = ("grey", "4:2:0", "4:2:2", "4:4:4")
SUBSAMPLING = {"4:2:0": (1, 1), "4:2:2": (1, 0), "4:4:4": (0, 0)}


class SequenceHeader:
    def __init__(self, payload: bytes) -> None:
        bits = BitReader(payload)
        require(bits.u(8) == 1, "the version is unknown")
        self.tools = read_tools(bits)
        self.width = 1 + bits.u(14)
        self.height = 1 + bits.u(14)
        self.chroma = CHROMA_FORMATS[bits.u(2)]
        self.depth = 8 + bits.u(3)
        self.vector_shift = 1 + bits.u(2)
        self.max_binary_depth = 1 + bits.u(2)
        if not self.has("binary-split"):
            self.max_binary_depth = 0
        self.log2_qp_group = 3 + bits.u(2)
        self.chroma_qp_offset = bits.u(4) - 8
        self.huffman = bits.flag()
        self.weighting_matrix = bits.flag()
        self.lossless = bits.flag()
        self.picture_hashes = bits.flag()
        self.refresh_period = bits.number() if self.has("resilient") else 0
        skip_metadata(bits)
        bits.end_header()
        self.validate()

        self.D = 10 if self.has("extra-precision") else self.depth
        self.E = self.D - 8
        self.W = (self.width + 7) // 8 * 8
        self.H = (self.height + 7) // 8 * 8
        self.coded = Rect(0, 0, self.W, self.H)
        self.columns = (self.W + 63) // 64
        self.rows = (self.H + 63) // 64
        self.total = self.columns * self.rows
        self.planes = [self.plane(0, 0, 0)]
        if self.chroma != "grey":
            self.planes += [self.plane(index, *SUBSAMPLING[self.chroma]) for index in (1, 2)]

    def has(self, tool: str) -> bool:
        return self.tools[tool]

    def plane(self, index: int, sx: int, sy: int) -> Plane:
        return Plane(index, sx, sy, Rect(0, 0, (self.width + sx) >> sx, (self.height + sy) >> sy))

    def superblock(self, number: int) -> Rect:
        return Rect(64 * (number % self.columns), 64 * (number // self.columns), 64, 64)

    def superblock_at(self, x: int, y: int) -> int:
        return y // 64 * self.columns + x // 64

    def quantiser(self, plane: Plane, qp: int) -> int:
        return clamp(qp + self.chroma_qp_offset, 0, 63) if plane.is_chroma else qp

    def validate(self) -> None:
        has = self.has
        require(self.depth in (8, 10), "the depth is neither 8 nor 10")
        require(self.vector_shift >= 2, "vector_shift is below 2")
        require(self.refresh_period < 1 << 31, "refresh_period is too long")
        require(not (self.huffman and (self.lossless or has("tcq"))), "huffman comes with lossless or tcq")
        require(not (has("neural-odds") and (self.huffman or self.lossless)),
                "neural-odds comes with huffman or lossless")
        require(not (has("neural-filter") and self.refresh_period > 0), "neural-filter comes with gradual refresh")
        require(not (has("resilient") and (has("inherited-contexts") or has("temporal-motion") or has("recall"))),
                "resilient comes with a tool that depends on other frames")


def read_tools(bits: BitReader) -> dict[str, bool]:
    tools = bits.u(32)
    if bits.flag():
        tools |= bits.u(16) << 32
    require(tools >> len(TOOLS) == 0, "a tool is unknown")
    return {name: bool(tools >> bit & 1) for bit, name in enumerate(TOOLS)}


def skip_metadata(bits: BitReader) -> None:
    require(bits.number() > 0 and bits.number() > 0, "the frame rate has a 0")
    bits.number()  # sample aspect
    bits.number()
    require(bits.u(2) <= 2, "the range is unknown")
    require(bits.u(3) <= 6, "the chroma siting is unknown")
    require(bits.u(3) <= 4, "the field order is unknown")
    if bits.flag():  # colour
        bits.u(3 * 8)
    if bits.flag():  # mastering display
        bits.u(8 * 16)
        bits.number()
        bits.number()
    if bits.flag():  # content light
        bits.u(2 * 16)

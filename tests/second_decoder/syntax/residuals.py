"""A block's luma parts, which residuals are coded, and their transforms."""

from ..block import Basis, Block, Part, Residual, Split
from ..notation import Plane, Rect
from . import contexts
from .contexts import subgroup
from .reader import Reader

C, S, M = Basis.COSINE, Basis.SINE, Basis.MIRRORED_SINE
SMALL_INTRA_BASES = [(S, S), (C, C), (S, C), (C, S)]
OTHER_INTRA_BASES = [(C, C), (S, S), (S, C), (C, S)]
NOT_INTRA_BASES = [(C, C), (S, S), (M, S), (S, M), (M, M)]
LUMA_SPLITS = (Split.NONE, Split.QUAD, Split.HORIZONTAL, Split.VERTICAL)


def read_luma_split(reader: Reader, block: Block) -> None:
    frame, node = reader.frame, block.node
    if frame.has("transform-split") and frame.has("block-tree") and (not block.intra or node.area == 64):
        G = subgroup(contexts.LumaSplit, 4 if block.intra else node.size_class, 3)
        split = LUMA_SPLITS[reader.coder.unary(G, 3)]
    elif not frame.has("block-tree") and node.w == 16:
        split = Split.QUAD
    else:
        split = Split.NONE
    block.parts = [Part(part) for part in node.parts(split, node.depth)]


def read_residual_flags(reader: Reader, block: Block) -> None:
    flag = reader.coder.flag
    luma, *chroma = reader.frame.sequence.planes
    s = min(block.node.size_class, 2)
    for plane in chroma:
        c = 0 if plane.index == 1 else 1 + (1 in block.chroma_residuals)
        if flag(contexts.ChromaCoded[3 * ((0 if block.intra else 3) + s) + c]):
            block.chroma_residuals[plane.index] = read_transform(reader, block, plane, plane.form_of(block.node))
    if not block.intra:
        read_luma_split(reader, block)
    for n, part in enumerate(block.parts):
        c = s if len(block.parts) == 1 else 3 if n == 0 else 4 + (block.parts[n - 1].residual is not None)
        must_be_coded = part is block.parts[-1] and not block.intra and not block.residuals
        if must_be_coded or flag(contexts.LumaCoded[(0 if block.intra else 6) + c]):
            part.residual = read_transform(reader, block, luma, part.node)


def read_transform(reader: Reader, block: Block, plane: Plane, rect: Rect) -> Residual:
    """Reads the choice of a coded residual. Its values come later."""
    frame = reader.frame
    small = max(rect.w, rect.h) <= 32
    may_skip = small and frame.header.screen and frame.has("transform-skip")
    has_sines = small and not plane.is_chroma and frame.has("transform-choice")
    if not has_sines:
        bases = [(C, C)]
    elif block.intra:
        bases = SMALL_INTRA_BASES if rect.area <= 256 else OTHER_INTRA_BASES
    else:
        bases = NOT_INTRA_BASES
    if may_skip:
        bases = [bases[0], (Basis.IDENTITY, Basis.IDENTITY), *bases[1:]]
    if frame.sequence.lossless:
        bases = [(Basis.IDENTITY, Basis.IDENTITY)] * 7
    choice = read_choice(reader, block, plane, rect, len(bases), may_skip)
    return Residual(plane, rect, choice, bases[choice], values=rect.filled(0))


def read_choice(reader: Reader, block: Block, plane: Plane, rect: Rect, choices: int, may_skip: bool) -> int:
    coder = reader.coder
    G = subgroup(contexts.Transform, 2 * (not block.intra) + (rect.area > 128), 4)
    if not may_skip:
        return coder.unary(G, choices - 1)
    if coder.flag(contexts.TransformSkip[2 * (not block.intra) + plane.is_chroma]):
        return 1
    v = coder.unary(G, choices - 2)
    return 0 if v == 0 else v + 1

"""A block and its mode."""

from ..block import Block, Mode, Node, Part
from ..notation import clamp
from . import contexts
from .intra_modes import read_intra_modes
from .levels import read_levels
from .motion import read_copy_vector, read_merged_motion, read_nudge, read_own_motion
from .palettes import read_palette_indices
from .reader import Reader
from .residuals import read_residual_flags

READ_PREDICTION = {
    Mode.INTRA: read_intra_modes,
    Mode.COPY: read_copy_vector,
    Mode.MERGED: read_merged_motion,
    Mode.INTER: read_own_motion,
}


def read_block(reader: Reader, node: Node) -> Block:
    mode, has_residual = read_mode(reader, node)
    block = Block(node, mode, has_residual, parts=[Part(node)])
    READ_PREDICTION[mode](reader, block)
    if block.merged and not block.has_wedge and reader.frame.has("nudge"):
        block.nudge = read_nudge(reader.coder, block)
    if block.palette:
        read_palette_indices(reader.coder, block.palette)
    if has_residual:
        read_residual_flags(reader, block)
    if block.residuals and reader.qp_is_due:
        reader.current_qp = clamp(reader.current_qp + reader.coder.signed(contexts.QpChange), 0, 63)
        reader.qp_is_due = False
    block.qp = reader.current_qp
    for residual in block.residuals:
        read_levels(reader, block, residual)
    if reader.odds:
        reader.odds.end_block(block)
    return block


def read_mode(reader: Reader, node: Node) -> tuple[Mode, bool]:
    """Returns the mode and has_residual."""
    frame, flag = reader.frame, reader.coder.flag
    neighbours = frame.neighbours(node)
    if frame.header.type != "I":
        skipped = sum(other.skipped for other in neighbours)
        if frame.has("merge") and flag(contexts.Skip[3 * node.size_class + skipped]):
            return Mode.MERGED, False
        intra_or_copy = sum(other.intra or other.copy for other in neighbours)
        if not flag(contexts.Intra[3 * (node.size_class // 2) + intra_or_copy]):
            if frame.has("merge") and flag(contexts.Merge[node.size_class]):
                return Mode.MERGED, True
            return Mode.INTER, flag(contexts.HasResidual[node.size_class])
    copies = sum(other.copy for other in neighbours)
    if frame.header.screen and frame.has("block-copy") and flag(contexts.Copy[copies]):
        return Mode.COPY, flag(contexts.HasResidual[4])
    return Mode.INTRA, True

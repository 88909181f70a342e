"""Block copy."""

from ..block import Block
from ..frame import Frame
from ..notation import Picture


def predict_copy(frame: Frame, block: Block) -> Picture:
    sequence, node = frame.sequence, block.node
    source = node.moved(block.copy_vector.x, block.copy_vector.y)
    right, bottom = source.x + source.w - 1, source.y + source.h - 1
    is_inside = source.x >= 0 and source.y >= 0 and right < sequence.W
    if is_inside and (bottom < node.y // 64 * 64 or node.sees(right, bottom)):
        return [plane.form_of(source).of(frame.picture[plane.index]).copy() for plane in sequence.planes]
    return [plane.form_of(node).filled(1 << (sequence.D - 1)) for plane in sequence.planes]

"""A block's samples: its prediction, and then its residuals."""

from ..block import Block, Residual
from ..frame import Frame
from ..notation import Array, Picture, Plane, Rect, array, clip
from .block_copy import predict_copy
from .chroma_from_luma import predict_from_luma
from .inter import predict_plain
from .intra import predict_intra
from .refinement import is_refined, predict_refined
from .residual import residual_samples
from .warp import predict_warped
from .wedge import predict_wedge


def reconstruct(frame: Frame, block: Block) -> None:
    if block.intra:
        reconstruct_intra(frame, block)
        return
    for plane, p in zip(frame.sequence.planes, predict_whole_block(frame, block)):
        put_prediction(frame, plane, plane.form_of(block.node), p)
    for residual in block.residuals:
        add_residual(frame, block, residual)


def reconstruct_intra(frame: Frame, block: Block) -> None:
    luma, *chroma = frame.sequence.planes
    for part in block.parts:
        if block.palette:
            p = array(block.palette.shades)[block.palette.indices] << frame.sequence.E
        else:
            p = predict_intra(frame, luma, part.node, part.mode)
        put_prediction(frame, luma, part.node, p)
        if part.residual:
            add_residual(frame, block, part.residual)
    for plane in chroma:
        if block.from_luma:
            p = predict_from_luma(frame, plane, block)
        else:
            p = predict_intra(frame, plane, block.node, (block.parts[0].mode, 0, 1, 18, 50)[block.chroma_mode])
        put_prediction(frame, plane, plane.form_of(block.node), p)
        if plane.index in block.chroma_residuals:
            add_residual(frame, block, block.chroma_residuals[plane.index])


def predict_whole_block(frame: Frame, block: Block) -> Picture:
    if block.copy:
        return predict_copy(frame, block)
    assert block.motion
    if block.warped:
        return predict_warped(frame, block.node, block.motion)
    if block.has_wedge:
        return predict_wedge(frame, block)
    if is_refined(frame, block.node, block.motion):
        return predict_refined(frame, block, block.motion)
    return predict_plain(frame, block.node, block.motion)


def put_prediction(frame: Frame, plane: Plane, rect: Rect, p: Array) -> None:
    rect.of(frame.picture[plane.index])[:] = p
    rect.of(frame.prediction[plane.index])[:] = p


def add_residual(frame: Frame, block: Block, residual: Residual) -> None:
    samples = residual.rect.of(frame.picture[residual.plane.index])
    samples[:] = clip(samples + residual_samples(frame.sequence, block, residual), frame.sequence.D)

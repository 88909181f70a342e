"""The prediction of a block with a wedge."""

from ..block import Block
from ..frame import Frame
from ..notation import Number, Picture, clamp, divide, grid, log2, rs
from .inter import predict_plain_plane

NORMALS = ((16, 0), (15, 5), (13, 9), (9, 13), (5, 15), (0, 16), (-5, 15), (-9, 13), (-13, 9), (-15, 5))


def distance(block: Block, i: Number, j: Number) -> Number:
    w, h = block.node.w, block.node.h
    nx, ny = NORMALS[block.shape // 5]
    shift = divide((block.shape % 5 - 2) * (abs(nx) * w + abs(ny) * h), 4)
    return nx * (2 * i + 1 - w) + ny * (2 * j + 1 - h) - shift


def predict_wedge(frame: Frame, block: Block) -> Picture:
    assert block.motion and block.second_motion
    node = block.node
    prediction = []
    for plane in frame.sequence.planes:
        P = predict_plain_plane(frame, plane, node, block.motion)
        Q = predict_plain_plane(frame, plane, node, block.second_motion)
        i, j = grid(node.w >> plane.sx, node.h >> plane.sy)
        m = clamp(rs(distance(block, i << plane.sx, j << plane.sy), log2(node.area) // 2 - 1) + 8, 0, 16)
        prediction.append(rs(P * (16 - m) + Q * m, 4))
    return prediction

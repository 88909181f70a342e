"""The prediction of a warped block."""

from ..frame import Frame
from ..motion.terms import Motion
from ..notation import Picture, Rect
from .inter import predict_in_tiles, predict_plain


def predict_warped(frame: Frame, block: Rect, motion: Motion) -> Picture:
    w = 16 if all(max(abs(warp.xx), abs(warp.yx)) <= 128 for warp in motion.warps) else 8
    h = 16 if all(max(abs(warp.xy), abs(warp.yy)) <= 128 for warp in motion.warps) else 8

    def predict_tile(tile: Rect) -> Picture:
        dx = tile.x + w // 2 - (block.x + block.w // 2)
        dy = tile.y + h // 2 - (block.y + block.h // 2)
        return predict_plain(frame, tile, motion.at(dx, dy))

    return predict_in_tiles(frame, block, w, h, predict_tile)

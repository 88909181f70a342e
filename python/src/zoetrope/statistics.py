"""The figures of one frame. The names are those of `zoe encode --stats`, and pandas takes a list of them."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Quality:
    """As FFmpeg's filters compute it."""

    psnr_y: float  #: In dB; infinite for a perfect plane.
    psnr_u: float | None  #: None for grey video.
    psnr_v: float | None
    ssim: float  #: Over all planes, weighted by their sizes.
    ssim_y: float


@dataclass(frozen=True)
class FrameInfo:
    """What a frame's header says, and the room that the frame takes."""

    frame: int  #: The position in display order.
    coded: int  #: The position in coding order.
    type: Literal["I", "P", "B"]
    level: int  #: The depth in the B pyramid; 0 for I and P frames.
    qp: int
    bits: int
    references: tuple[int, ...]  #: Positions in display order.


@dataclass(frozen=True)
class FrameStatistics(Quality, FrameInfo):
    """What the encoder knows of a frame."""

    mean_qp: float  #: Over the frame's area.
    search_points: int  #: Vectors tried in choosing the motion, each counting by its area in 16x16 blocks.
    search_blocks: int  #: The frame's 16x16 blocks, once for each reference that `me` searched.

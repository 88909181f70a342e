"""Output: the samples that are shown."""

from ..frame import Frame
from ..grain import add_grain
from ..notation import Picture, clamp


def output_without_grain(frame: Frame) -> Picture:
    picture = [plane.visible.of(frame.picture[plane.index]) for plane in frame.sequence.planes]
    if frame.sequence.D > frame.sequence.depth:
        return [clamp(v + 1 + (v >> 2 & 1), 0, 1023) >> 2 for v in picture]
    return picture


def output(frame: Frame) -> Picture:
    picture = output_without_grain(frame)
    if frame.sequence.has("film-grain"):
        return add_grain(picture, frame.grain, frame.sequence.depth)
    return picture


def raw_video(picture: Picture, depth: int) -> bytes:
    return b"".join(samples.astype("u1" if depth == 8 else "<u2").tobytes() for samples in picture)

"""Inter prediction: a reference's samples, fetches, and the plain prediction."""

from collections.abc import Callable

from ..frame import Frame
from ..motion.terms import Hypothesis, Motion
from ..notation import Array, Picture, Plane, Rect, array, clamp, clip, grid, rs
from ..resilient import refresh
from .taps import CUBIC, LINEAR, LONG


def reference_samples(frame: Frame, r: int, plane: Plane, source: Rect, target: Rect) -> Array:
    """The rectangle `source` of a reference's plane, as the luma rectangle `target` sees it."""
    x, y = source.positions()
    x, y = clamp(x, 0, plane.visible.w - 1), clamp(y, 0, plane.visible.h - 1)
    if refresh.is_clean(frame, target.x, target.y):
        if refresh.is_of_another_cycle(frame, r):
            return source.filled(1 << (frame.sequence.D - 1))
        x, y = refresh.through_mask(frame, r, plane, x, y)
    v = frame.references[r].picture[plane.index][y, x]
    if frame.has("fades") and r < 2:
        return faded(frame, r, plane, v)
    return v


def faded(frame: Frame, r: int, plane: Plane, v: Array) -> Array:
    D, E, fade = frame.sequence.D, frame.sequence.E, frame.header.fades[r]
    gain, offset = (fade.chroma_gain, 0) if plane.is_chroma else (fade.luma_gain, fade.luma_offset)
    return clip(rs(v * gain + (1 << (D - 1)) * (128 - gain) + (offset * 64 << E), 7), D)


def fetch(frame: Frame, plane: Plane, target: Rect, h: Hypothesis) -> Array:
    if not frame.has("long-filters"):
        taps, c = LINEAR, 1
    elif plane.is_chroma:
        taps, c = CUBIC, 1
    else:
        taps, c = LONG, 3
    v, count = h.vector, taps.shape[1]
    taps_x, taps_y = taps[(v.x << (1 - plane.sx)) & 31], taps[(v.y << (1 - plane.sy)) & 31]
    moved = plane.form_of(target).moved(v.x >> (4 + plane.sx), v.y >> (4 + plane.sy))
    source = Rect(moved.x - c, moved.y - c, moved.w + count - 1, moved.h + count - 1)
    samples = reference_samples(frame, h.ref, plane, source, target)
    rows = rs(filter_rows(samples, taps_x), frame.sequence.D - 6)
    return rs(filter_rows(rows.T, taps_y).T, 6)


def filter_rows(samples: Array, taps: Array) -> Array:
    """At each i, the sum of taps[k] * the sample at i + k."""
    k, i = grid(len(taps), samples.shape[1] - len(taps) + 1)
    return array(samples[:, i + k] @ taps)


def predict_plain_plane(frame: Frame, plane: Plane, target: Rect, motion: Motion) -> Array:
    D = frame.sequence.D
    fetches = [fetch(frame, plane, target, h) for h in motion.hypotheses]
    if motion.is_pair:
        return clip(rs(fetches[0] * (16 - motion.weight) + fetches[1] * motion.weight, 16 - D), D)
    return clip(rs(fetches[0], 12 - D), D)


def predict_plain(frame: Frame, target: Rect, motion: Motion) -> Picture:
    return [predict_plain_plane(frame, plane, target, motion) for plane in frame.sequence.planes]


def predict_in_tiles(frame: Frame, block: Rect, w: int, h: int, predict: Callable[[Rect], Picture]) -> Picture:
    """Puts a block's prediction together from those of its tiles of w by h luma samples."""
    planes = frame.sequence.planes
    prediction = [plane.form_of(block).filled(0) for plane in planes]
    for tile in block.tiles(w, h):
        for plane, p in zip(planes, predict(tile)):
            plane.form_of(tile.moved(-block.x, -block.y)).of(prediction[plane.index])[:] = p
    return prediction

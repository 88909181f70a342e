"""PSNR, SSIM and Bjøntegaard's deltas, as the program computes them."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field

from . import _native
from .errors import UsageError
from .format import record_of
from .picture import Picture, PictureLike, check_geometry, picture_of, pictures_of
from .statistics import Quality


@dataclass(frozen=True)
class VideoQuality:
    psnr_y: float  #: Of the mean squared error over all frames.
    psnr_u: float | None
    psnr_v: float | None
    psnr: float  #: Those weighted 6:1:1, a perfect plane counting as 100 dB.
    psnr_y_mean: float  #: The mean of the frames that are not perfect.
    ssim: float
    frames: list[Quality] = field(repr=False)


def _quality(meter: _native.Meter, original: Picture, distorted: Picture) -> Quality:
    check_geometry(distorted, original.format)
    return Quality(**meter.measure(record_of(original.format), original.planes, distorted.planes))


def psnr(original: PictureLike, distorted: PictureLike) -> float:
    """Of one picture's luma, in dB. For chroma, give it those planes, or use measure()."""
    return _quality(_native.Meter(), picture_of(original), picture_of(distorted)).psnr_y


def ssim(original: PictureLike, distorted: PictureLike) -> float:
    """Of one picture, over all its planes."""
    return _quality(_native.Meter(), picture_of(original), picture_of(distorted)).ssim


def measure(original: Iterable[PictureLike], distorted: Iterable[PictureLike]) -> VideoQuality:
    """Of two videos of one length, and of each of their frames."""
    meter = _native.Meter()
    frames: list[Quality] = []
    for first, second in itertools.zip_longest(pictures_of(original), pictures_of(distorted)):
        if first is None or second is None:
            shorter = "original" if first is None else "distorted"
            raise UsageError(f"the {shorter} video ends after {len(frames)} frames, before the other")
        frames.append(_quality(meter, first, second))
    return VideoQuality(**meter.summary(), frames=frames)


def _curve_of(rates: Iterable[float], qualities: Iterable[float]) -> list[tuple[float, float]]:
    xs, ys = list(map(float, rates)), list(map(float, qualities))
    if len(xs) != len(ys):
        raise UsageError(f"a curve has {len(xs)} rates but {len(ys)} qualities")
    return list(zip(xs, ys))


def _value_of(delta: tuple[float, str]) -> float:
    value, problem = delta
    if problem:
        raise UsageError(f"the curves cannot be compared: {problem}")
    return value


def bd_rate(anchor_rates: Iterable[float], anchor_psnr: Iterable[float], rates: Iterable[float],
            psnr: Iterable[float]) -> float:
    """How many percent more bits the second curve needs for the same quality. The points may be in any order."""
    return _value_of(_native.bd_rate(_curve_of(anchor_rates, anchor_psnr), _curve_of(rates, psnr)))


def bd_psnr(anchor_rates: Iterable[float], anchor_psnr: Iterable[float], rates: Iterable[float],
            psnr: Iterable[float]) -> float:
    """How many dB more the second curve has at the same rate."""
    return _value_of(_native.bd_quality(_curve_of(anchor_rates, anchor_psnr), _curve_of(rates, psnr)))

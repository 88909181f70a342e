"""Every clip through every combination of settings, as `zoe compare` does it."""

import functools
import itertools
import os
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._files import FilePath
from ._settings import Setting, option_text
from .decoder import decode
from .encoder import Encoder
from .errors import UsageError
from .format import Format, Rate
from .metrics import measure
from .picture import Picture, PictureLike, pictures_of
from .y4m import read_y4m

Clip: TypeAlias = FilePath | Iterable[PictureLike]
Row: TypeAlias = dict[str, Any]
_Reader: TypeAlias = Callable[[], Iterable[Picture]]

_RANGE_FOR_ALL_SEARCHES = 32  # The automatic range suits each search's cost, and would be swept along with them.


def _reader_of(clip: Clip) -> _Reader:
    """A file is read anew for each run, so it need not fit in memory."""
    if isinstance(clip, (str, os.PathLike)):
        return functools.partial(read_y4m, clip)
    # A generator may fill the same arrays again and again.
    is_generator = isinstance(clip, Iterable) and iter(clip) is clip
    pictures = [Picture(*(plane.copy() for plane in picture.planes), format=picture.format) if is_generator else picture
                for picture in pictures_of(clip)]
    return lambda: pictures


def _named_clips(clips: Any) -> Mapping[str, Clip]:
    if isinstance(clips, Mapping):
        return clips
    paths = clips if isinstance(clips, (list, tuple)) and clips else [clips]
    if not all(isinstance(path, (str, os.PathLike)) for path in paths):
        return {"clip": clips}
    names = [Path(path).name for path in paths]
    return {name if names.count(name) == 1 else os.fspath(path): path for name, path in zip(names, paths)}


def _values_of(name: str, values: object) -> list[Any]:
    """Sets of tools become text, which a table can group by."""
    many = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    choices = list(dict.fromkeys(option_text(value) if isinstance(value, Iterable) else value for value in many))
    if not choices:
        raise UsageError(f"the list for {name} is empty")
    return choices


def _configurations(settings: Mapping[str, object]) -> dict[str, Row]:
    """By their labels. A bad value raises, but a combination that the encoder refuses is only left out."""
    lists = {name: _values_of(name, values) for name, values in settings.items()}
    if len(lists.get("me", [])) > 1 and settings.get("range") is None:
        lists["range"] = [_RANGE_FOR_ALL_SEARCHES]
    configurations = {}
    refusals = {}
    for values in itertools.product(*lists.values()):
        chosen = dict(zip(lists, values))
        label = " ".join(f"{name}={option_text(chosen[name])}" for name in lists if len(lists[name]) > 1) or "zoe"
        Encoder(**chosen)
        try:
            Encoder(format=Format(8, 8), **chosen)
            configurations[label] = chosen
        except UsageError as refusal:
            refusals[label] = refusal
    for label, reason in refusals.items():
        if not configurations:
            raise reason
        warnings.warn(f"leaving out {label}: {reason}", stacklevel=3)
    return configurations


def _run(read: _Reader, fps: Rate | None, settings: Row) -> Row:
    encoder = Encoder(fps=fps, **settings)
    start = time.perf_counter()
    packets = list(encoder.encode(read()))
    encoded = time.perf_counter()
    decoder_settings = {name: settings[name] for name in ("threads", "cpu") if name in settings}
    frame_rates = [frame.format.frame_rate for frame in decode(packets, **decoder_settings)]
    decoded = time.perf_counter()
    quality = measure(read(), decode(packets, **decoder_settings))

    size = sum(map(len, packets))
    frames = [packet.statistics for packet in packets if packet.statistics]
    blocks = sum(frame.search_blocks for frame in frames)
    return {"kbps": float(size * 8 * frame_rates[0] / len(frames) / 1000),
            **{name: value for name, value in vars(quality).items() if name != "frames"},
            "bytes": size, "encode_seconds": encoded - start, "decode_seconds": decoded - encoded,
            "search_points": sum(frame.search_points for frame in frames) / blocks if blocks else None,
            "mean_qp": sum(frame.mean_qp for frame in frames) / len(frames)}


def _deltas(anchor: list[Row], test: list[Row]) -> Row:
    first, second = ([(row["bytes"], row["psnr"]) for row in rows] for rows in (anchor, test))
    return {"bd_rate": _native.bd_rate(first, second)[0], "bd_psnr": _native.bd_quality(first, second)[0]}


def compare(clips: Clip | Iterable[FilePath] | Mapping[str, Clip], *, qp: int | Iterable[int] = (22, 27, 32, 37),
            fps: Rate | None = None, **settings: Setting | Iterable[Setting]) -> list[Row]:
    """Encodes, decodes and measures, and returns a row for each clip, configuration and QP.

    `clips` is a video, a Y4M file's path, a list of paths, or a dictionary of videos or paths by name. Each setting is
    one value or a list to try. The columns are named as in results.csv. bd_rate and bd_psnr set the row's curve against
    that of the first configuration on the same clip, and are NaN if the two cannot be compared. With several values for
    `me`, the range is 32 unless it is given.
    """
    qps = _values_of("qp", qp)
    for value in qps:
        Encoder(qp=value)
    configurations = _configurations(settings)
    readers = {name: _reader_of(clip) for name, clip in _named_clips(clips).items()}
    for name, read in readers.items():
        if next(iter(read()), None) is None:
            raise UsageError(f"'{name}' has no pictures")
    rows = []
    for name, read in readers.items():
        curves = [[{"clip": name, "configuration": label, **chosen, "qp": value,
                    **_run(read, fps, chosen | {"qp": value})} for value in qps]
                  for label, chosen in configurations.items()]
        for curve in curves:
            deltas = _deltas(curves[0], curve)
            rows += [row | deltas for row in curve]
    return rows

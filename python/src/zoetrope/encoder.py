"""Pictures in, packets out."""

import dataclasses
import threading
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import _native
from ._files import FilePath, replacing
from ._settings import Setting, options_of
from .errors import RateWarning, UsageError, with_keywords
from .format import Format, Rate, fraction_of, record_of
from .picture import PictureLike, check_geometry, picture_of, pictures_of
from .statistics import FrameStatistics


class Packet(bytes):
    """The bytes of one coded frame. The packets of a video, joined, are a .zoe file."""

    statistics: FrameStatistics | None = None  #: None for the last packet, which only marks the end.


class Encoder:
    """For a program that has its pictures one by one. encode() describes the arguments."""

    def __init__(self, *, fps: Rate | None = None, format: Format | None = None, **settings: Setting) -> None:
        self._native = _native.Encoder(options_of(settings))
        self._lock = threading.Lock()
        self._frame_rate = None if fps is None else fraction_of(fps)
        self._format: Format | None = None
        if format is not None:
            self._start(format)

    @property
    def format(self) -> Format | None:
        """That of the stream, once it is known."""
        return self._format

    def send(self, picture: PictureLike, seconds: float | None = None) -> list[Packet]:
        """Takes the next picture, and returns the packets that are ready. The arrays may then be used again.

        Where the frame rate varies, `seconds` tells rate control for how long the picture is shown.
        """
        source = picture_of(picture)
        with self._lock:
            check_geometry(source, self._format or self._start(source.format))
            self._native.send(source.planes, seconds)
            return self._ready_packets()

    def finish(self) -> list[Packet]:
        """Ends the video, and returns the remaining packets."""
        with self._lock:
            if self._format is None:
                raise UsageError("there is no picture to encode")
            self._native.flush()
            packets = self._ready_packets()
            shortfalls = self._native.take_warnings()
        for shortfall in shortfalls:
            warnings.warn(with_keywords(shortfall), RateWarning, stacklevel=2)
        return packets

    def encode(self, video: Iterable[PictureLike]) -> Iterator[Packet]:
        """Sends all the pictures and finishes."""
        for picture in pictures_of(video):
            yield from self.send(picture)
        yield from self.finish()

    def _start(self, format: Format) -> Format:
        timed = dataclasses.replace(format, frame_rate=self._frame_rate or format.frame_rate)
        self._native.start(record_of(timed))
        self._format = timed
        return timed

    def _ready_packets(self) -> list[Packet]:
        packets = []
        while received := self._native.receive():
            data, statistics = received
            packets.append(Packet(data))
            packets[-1].statistics = FrameStatistics(**statistics) if statistics else None
        return packets


def encode(video: Iterable[PictureLike], *, fps: Rate | None = None, format: Format | None = None,
           **settings: Setting) -> Iterator[Packet]:
    """Gives the packets of a video in coding order, and takes its pictures only as it needs them.

    The settings are the coding options of `zoe encode`, such as qp=30, low_delay=True or disable=["deblock"]. The
    stream has the first picture's format unless one is given, and `fps` replaces the frame rate in that.
    """
    return Encoder(fps=fps, format=format, **settings).encode(video)


def encode_file(path: FilePath, video: Iterable[PictureLike], *, fps: Rate | None = None, format: Format | None = None,
                **settings: Setting) -> list[FrameStatistics]:
    """Writes a .zoe file, and returns its frames' statistics in display order. A failure leaves the path as it was."""
    if Path(path).suffix.lower() in (".mkv", ".mov", ".mp4", ".nut", ".webm", ".y4m"):
        raise UsageError(f"'{path}' would be a bare stream, whatever its name says; end the name in .zoe")
    packets = encode(video, fps=fps, format=format, **settings)
    frames = []
    with replacing(path) as file:
        for packet in packets:
            file.write(packet)
            frames += [packet.statistics] if packet.statistics else []
    return sorted(frames, key=lambda frame: frame.frame)

"""Bytes in, frames out."""

import os
import re
import threading
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np

from . import _native
from ._files import FilePath
from ._settings import Setting, options_of
from .coding import Coding
from .errors import DamageWarning, StreamError, UsageError, with_keywords
from .format import format_in
from .picture import Picture
from .statistics import FrameInfo

_PIECE_BYTES = 1 << 16
_CONTAINER_START = re.compile(rb"\x1a\x45\xdf\xa3|....ftyp|nut/multimedia", re.DOTALL)  # Matroska, MOV and NUT.

Bytes: TypeAlias = bytes | bytearray | memoryview


@runtime_checkable
class Readable(Protocol):
    def read(self, size: int, /) -> bytes:
        """At most `size` bytes; none at the end."""


Stream: TypeAlias = FilePath | Bytes | Readable | Iterable[Bytes]


class Frame(Picture):
    """A decoded picture. Its planes are the decoder's own memory: read-only, and valid for as long as they are kept."""

    index: int  #: The position in display order.
    info: FrameInfo | None  #: None for a lost frame.
    damaged: bool  #: The picture stands in for a lost frame, or fails its hash.

    def __init__(self, inspection: _native.Inspection) -> None:
        super().__init__(*map(np.asarray, inspection.picture()), format=format_in(inspection.format()))
        info = inspection.info()
        self.index = info["frame"]
        self.info = FrameInfo(**info) if info["bits"] > 0 else None
        self.damaged = inspection.is_damaged()
        self._coding = Coding(inspection, self.index, self.format) if inspection.has_blocks() else None

    @property
    def coding(self) -> Coding:
        """The frame's blocks, vectors, modes and bits."""
        if self.info is None:
            raise StreamError(f"frame {self.index} was lost, so nothing is known of its coding")
        if self._coding is None:
            raise UsageError("blocks are only kept if the stream is decoded with inspect=True")
        return self._coding

    def __getstate__(self) -> dict[str, Any]:
        """The coding lives in the decoder's memory, so a pickled or copied frame goes without it."""
        return vars(self) | {"_coding": None}


class Decoder:
    """For a program that has a stream piece by piece. decode() describes the arguments."""

    def __init__(self, *, inspect: bool = False, strict: bool = False, **settings: Setting) -> None:
        self._native = _native.Decoder(options_of({"inspect": inspect, "strict": strict, **settings}))
        self._lock = threading.Lock()
        self._strict = strict

    def send(self, data: Bytes) -> Iterator[Frame]:
        """Takes the next bytes, which may be cut anywhere. Gives the frames that are ready."""
        with self._lock:
            self._native.send(memoryview(data))
        return self._ready_frames()

    def finish(self) -> Iterator[Frame]:
        """Ends the stream, and gives the remaining frames."""
        with self._lock:
            self._native.flush()
        return self._ready_frames()

    def decode(self, stream: Stream) -> Iterator[Frame]:
        """Sends the whole stream and finishes."""
        for index, piece in enumerate(_pieces_of(stream)):
            if index == 0:
                _refuse_container(piece)
            yield from self.send(piece)
        yield from self.finish()

    def _ready_frames(self) -> Iterator[Frame]:
        while True:
            with self._lock:
                inspection = self._native.receive()
                # A strict decoder gives the frames before its fault first.
                faults = [] if self._strict and inspection else self._native.take_faults()
            for fault in map(with_keywords, faults):
                if self._strict:
                    raise StreamError(fault)
                warnings.warn(fault, DamageWarning, stacklevel=2)
            if inspection is None:
                return
            yield Frame(inspection)


def _refuse_container(start: Bytes) -> None:
    """The decoder would find the key frames in one, and take all else for damage."""
    if _CONTAINER_START.match(start):
        raise StreamError("the input is a container, not a bare stream; take its Zoetrope video out with: "
                          "ffmpeg -i INPUT -map 0:v:0 -c copy -f data OUTPUT.zoe")


def _pieces_of(stream: Stream) -> Iterator[Bytes]:
    if isinstance(stream, (str, os.PathLike)):
        with open(stream, "rb") as file:
            yield from _pieces_of(file)
    elif isinstance(stream, (bytes, bytearray, memoryview, np.ndarray)):
        data = memoryview(stream.data if isinstance(stream, np.ndarray) else stream).cast("B")
        yield from (data[start:start + _PIECE_BYTES] for start in range(0, len(data), _PIECE_BYTES))
    elif isinstance(stream, Readable):
        # Of a pipe or a socket, read1 gives what has arrived without waiting for more.
        read = getattr(stream, "read1", stream.read)
        while piece := read(_PIECE_BYTES):
            yield piece
    else:
        yield from stream


def decode(stream: Stream, *, inspect: bool = False, strict: bool = False, **settings: Setting) -> Iterator[Frame]:
    """Gives the frames of a .zoe stream in display order, from a path, a binary file, bytes or an iterable of bytes.

    With `inspect`, each frame has its `coding`. Damage gives a DamageWarning or, with `strict`, a StreamError. The
    settings are those of `zoe decode`, such as seek=100, threads=2 or max_pixels=1920 * 1080.
    """
    return Decoder(inspect=inspect, strict=strict, **settings).decode(stream)

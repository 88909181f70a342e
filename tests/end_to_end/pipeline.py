"""Runs GStreamer's pipelines for the tests, and gives what comes out as plain data."""

from dataclasses import dataclass
from types import TracebackType
from typing import Any, Optional

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstVideo", "1.0")
from gi.repository import Gst, GstVideo  # noqa: E402

Gst.init(None)

PATIENCE = 20 * Gst.SECOND
ACCURATE = Gst.SeekFlags.ACCURATE
TO_KEY_FRAME = Gst.SeekFlags.KEY_UNIT | Gst.SeekFlags.SNAP_BEFORE
ONLY_KEY_FRAMES = Gst.SeekFlags.TRICKMODE | Gst.SeekFlags.TRICKMODE_KEY_UNITS


@dataclass
class Piece:
    """A picture as planar raw video, or some sound. Times are in seconds from the file's start."""

    data: bytes
    time: float
    duration: float
    caps: str
    is_corrupted: bool


def planar(data: bytes, caps: Any) -> bytes:
    info = GstVideo.VideoInfo.new_from_caps(caps)
    layout = info.finfo
    rows = []
    for plane in range(layout.n_planes):
        size = -(-info.width >> layout.w_sub[plane]) * layout.pixel_stride[plane]
        for row in range(-(-info.height >> layout.h_sub[plane])):
            start = info.offset[plane] + row * info.stride[plane]
            rows.append(data[start:start + size])
    return b"".join(rows)


def piece_of(sample: Any) -> Piece:
    buffer, caps = sample.get_buffer(), sample.get_caps()
    data = buffer.extract_dup(0, buffer.get_size())
    time = sample.get_segment().time + buffer.pts - sample.get_segment().start
    return Piece(planar(data, caps) if caps.to_string().startswith("video/x-raw") else data, time / Gst.SECOND,
                 buffer.duration / Gst.SECOND, caps.to_string(), buffer.has_flags(Gst.BufferFlags.CORRUPTED))


class Pipeline:
    """It is paused on entry, and its appsinks are read by name."""

    def __init__(self, description: str) -> None:
        self.bin = Gst.parse_launch(description)
        self.warnings: list[str] = []

    def __enter__(self) -> "Pipeline":
        self.bin.set_state(Gst.State.PAUSED)
        self.bin.get_state(PATIENCE)
        return self

    def __exit__(self, kind: Optional[type], error: Optional[BaseException], trace: Optional[TracebackType]) -> None:
        self.bin.set_state(Gst.State.NULL)

    def duration(self) -> float:
        return float(self.bin.query_duration(Gst.Format.TIME)[1] / Gst.SECOND)

    def latency(self) -> Optional[float]:
        """None unless it is live."""
        query = Gst.Query.new_latency()
        is_live, least, _ = query.parse_latency() if self.bin.query(query) else (False, 0, 0)
        return least / Gst.SECOND if is_live else None

    def seek(self, start: float, stop: Optional[float] = None, flags: Any = ACCURATE, rate: float = 1) -> bool:
        self.bin.set_state(Gst.State.PAUSED)
        self.bin.get_state(PATIENCE)
        return bool(self.bin.seek(rate, Gst.Format.TIME, Gst.SeekFlags.FLUSH | flags, Gst.SeekType.SET,
                                  round(start * Gst.SECOND), Gst.SeekType.SET,
                                  -1 if stop is None else round(stop * Gst.SECOND)))

    def push(self, name: str, data: bytes, time: float) -> None:
        buffer = Gst.Buffer.new_wrapped(data)
        buffer.pts = round(time * Gst.SECOND)
        self.bin.get_by_name(name).emit("push-buffer", buffer)

    def read(self, name: str = "pictures", most: Optional[int] = None) -> list[Piece]:
        """Plays until so many have come, or the end. An error on the bus is raised."""
        self.check_bus()
        self.bin.set_state(Gst.State.PLAYING)
        sink = self.bin.get_by_name(name)
        pieces: list[Piece] = []
        step = Gst.SECOND // 50
        waited = 0
        while len(pieces) != most:
            sample = sink.emit("try-pull-sample", step)
            self.check_bus()
            if sample is not None:
                pieces.append(piece_of(sample))
            elif sink.get_property("eos"):
                break
            elif (waited := waited + step) > PATIENCE:
                raise TimeoutError(f"nothing comes after {len(pieces)} {name}")
        return pieces

    def check_bus(self) -> None:
        while message := self.bin.get_bus().pop_filtered(Gst.MessageType.ERROR | Gst.MessageType.WARNING):
            if message.type == Gst.MessageType.ERROR:
                raise RuntimeError(message.parse_error()[0].message)
            self.warnings.append(message.parse_warning()[0].message)

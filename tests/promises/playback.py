"""What a build of zoe gives back from a file: pixels, format and times."""

import hashlib
import json
from pathlib import Path
from typing import Any

from promise_support import output_of


def pictures(zoe: str, file: Path, *options: str) -> dict[str, str]:
    header, frames = output_of(zoe, "decode", file, "-o", "-", *options).split(b"\n", 1)
    return {"format": header.decode(), "md5": hashlib.md5(frames).hexdigest()}


def times(zoe: str, file: Path, folder: Path, *options: str) -> dict[str, str]:
    """Each track's packet times, in seconds. They are read from NUT, which does not round them to milliseconds."""
    decoded = folder / "decoded.nut"
    output_of(zoe, "decode", file, "-o", decoded, *options)
    listing = output_of("ffprobe", "-v", "error", "-show_entries", "packet=codec_type,pts_time", "-of", "json", decoded)
    tracks: dict[str, list[str]] = {}
    for packet in json.loads(listing)["packets"]:
        tracks.setdefault(packet["codec_type"], []).append(f"{float(packet['pts_time']):.4f}")
    return {kind: " ".join(seconds) for kind, seconds in tracks.items()}


def playback(zoe: str, file: Path, folder: Path, *options: str) -> dict[str, Any]:
    return pictures(zoe, file, *options) | times(zoe, file, folder, *options)

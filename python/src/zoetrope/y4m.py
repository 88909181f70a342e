"""YUV4MPEG2 files, which FFmpeg and the zoe program read and write."""

import contextlib
import itertools
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, BinaryIO

import numpy as np

from ._files import FilePath, replacing
from .errors import DamageWarning, StreamError, UsageError
from .format import Format, Rate, fraction_of
from .picture import Picture, PictureLike, check_geometry, pictures_of

_LONGEST_LINE = 1 << 16
_FIELD_TAGS = {"progressive": "p", "top-first": "t", "bottom-first": "b", "unspecified": "?", "mixed": "m"}
_SITING_TAGS = {"left": "mpeg2", "centre": "jpeg", "top-left": "paldv"}
_COLOUR_SPACE = re.compile(r"(mono|420|422|444)(?:(mpeg2|jpeg|paldv)|p?(8|10))?")


def _named(tags: dict[str, str], tag: str) -> str:
    return {value: name for name, value in tags.items()}[tag]


def _ratio_in(text: str) -> Fraction | None:
    """Zeros stand for unknown."""
    numerator, _, denominator = text.partition(":")
    terms = int(numerator), int(denominator or 1)
    return Fraction(*terms) if all(terms) else None


def _format_in(words: list[str]) -> Format:
    tags = {word[0]: word[1:].lower() for word in words}
    extensions = dict(word.lower().partition("=")[::2] for word in words if word[0] == "X")
    colour_space = tags.get("C", extensions.get("xyscss", "420"))
    if not (found := _COLOUR_SPACE.fullmatch(colour_space)):
        raise ValueError(f"C{colour_space} is not 4:2:0, 4:2:2, 4:4:4 or mono of 8 or 10 bits")
    chroma, siting, bits = found.groups()
    fields: dict[str, Any] = {
        "chroma": "grey" if chroma == "mono" else chroma,
        "bit_depth": int(bits or 8),
        "frame_rate": _ratio_in(tags.get("F", "0")),
        "sample_aspect": _ratio_in(tags.get("A", "0")),
        "field_order": _named(_FIELD_TAGS, tags.get("I", "p")),
        "siting": _named(_SITING_TAGS, siting) if siting else None,
        "range": extensions["xcolorrange"] if extensions.get("xcolorrange") in ("limited", "full") else None,
    }
    if "xcicp" in extensions:
        fields["primaries"], fields["transfer"], fields["matrix"] = map(int, extensions["xcicp"].split(","))
    return Format(int(tags["W"]), int(tags["H"]), **{name: fields[name] for name in fields if fields[name] is not None})


def _read_header(file: BinaryIO, name: str) -> Format:
    line = file.readline(_LONGEST_LINE).decode("ascii", "replace")
    if line.split()[:1] != ["YUV4MPEG2"]:
        raise StreamError(f"{name} is not Y4M; convert it, as with: ffmpeg -i INPUT -strict -1 OUTPUT.y4m")
    try:
        return _format_in(line.split()[1:])
    except (ValueError, KeyError) as cause:
        raise StreamError(f"{name} has a bad or missing tag in its header {line.strip()[:100]!r}: {cause}") from None


def read_y4m(source: FilePath | BinaryIO) -> Iterator[Picture]:
    """Gives the pictures of a file, or of a buffered binary stream such as a pipe from FFmpeg."""
    with contextlib.ExitStack() as stack:
        file = stack.enter_context(open(source, "rb")) if isinstance(source, (str, os.PathLike)) else source
        name = repr(os.fspath(source)) if isinstance(source, (str, os.PathLike)) else "the input"
        format = _read_header(file, name)
        for index in itertools.count():
            if not (line := file.readline(_LONGEST_LINE)):
                return
            if not b"FRAME".startswith(line[:5]):
                raise StreamError(f"{name} has no FRAME line before frame {index}; its header may give a wrong size")
            planes = [np.empty(shape, "u1" if format.bit_depth == 8 else "<u2") for shape in format.plane_shapes]
            if not all(_fill(plane.data.cast("B"), file) for plane in planes):
                warnings.warn(f"{name} is cut short in frame {index}, which is left out", DamageWarning, stacklevel=2)
                return
            yield Picture(*planes, format=format)


def _fill(buffer: memoryview, file: Any) -> bool:
    """False if the file ends first. An unbuffered pipe gives a little at a time."""
    while buffer and (count := file.readinto(buffer)):
        buffer = buffer[count:]
    return not buffer


def _header_of(format: Format, frame_rate: Fraction) -> bytes:
    chroma = "mono" if format.chroma == "grey" else format.chroma
    if format.bit_depth == 10:
        chroma += "10" if chroma == "mono" else "p10"
    elif chroma == "420":
        chroma += _SITING_TAGS.get(format.siting, "jpeg")
    aspect = "{}:{}".format(*format.sample_aspect.as_integer_ratio()) if format.sample_aspect else "0:0"
    # "Im" would promise a tag on each frame.
    words = ["YUV4MPEG2", f"W{format.width}", f"H{format.height}", f"F{frame_rate.numerator}:{frame_rate.denominator}",
             "I" + _FIELD_TAGS[format.field_order].replace("m", "?"), f"A{aspect}", f"C{chroma}"]
    if format.range != "unspecified":
        words.append(f"XCOLORRANGE={format.range.upper()}")
    if (colour := (format.primaries, format.transfer, format.matrix)) != (2, 2, 2):
        words.append("XCICP={},{},{}".format(*colour))
    while len(" ".join(words)) > 95:  # FFmpeg 5 refuses a longer line.
        words.pop()
    return " ".join(words).encode() + b"\n"


def write_y4m(path: FilePath, video: Iterable[PictureLike], *, fps: Rate | None = None) -> None:
    """Writes in the first picture's format. A failure leaves the path as it was."""
    pictures = pictures_of(video)
    if (first := next(pictures, None)) is None:
        raise UsageError("there is no picture to write")
    header = _header_of(first.format, fraction_of(first.format.frame_rate if fps is None else fps))
    with replacing(path) as file:
        file.write(header)
        for picture in itertools.chain([first], pictures):
            check_geometry(picture, first.format)
            file.write(b"FRAME\n")
            file.writelines(plane.astype(plane.dtype.newbyteorder("<")).tobytes() for plane in picture.planes)

"""The size and kind of a video's pictures, and what is carried along with them."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from .errors import UsageError

# Each in the order of its constants in zoe.h.
Chroma: TypeAlias = Literal["grey", "420", "422", "444"]
Range: TypeAlias = Literal["unspecified", "limited", "full"]
Siting: TypeAlias = Literal["unspecified", "left", "centre", "top-left", "top", "bottom-left", "bottom"]
FieldOrder: TypeAlias = Literal["progressive", "top-first", "bottom-first", "mixed", "unspecified"]
_CHOICES: dict[str, tuple[str, ...]] = {
    "chroma": get_args(Chroma), "range": get_args(Range), "siting": get_args(Siting),
    "field_order": get_args(FieldOrder),
}
_NUMBERS = "width", "height", "bit_depth", "primaries", "transfer", "matrix"

Rate: TypeAlias = Fraction | float | str


class MasteringDisplay(NamedTuple):
    chromaticities: tuple[int, ...]  #: x and y of red, green, blue and white, in units of 0.00002.
    max_luminance: int  #: In units of 0.0001 cd/m².
    min_luminance: int


class ContentLight(NamedTuple):
    max_content_light: int  #: In cd/m².
    max_frame_average_light: int


@dataclass(frozen=True)
class Format:
    """Only the first four fields affect coding, and the frame rate where a bitrate is set."""

    width: int
    height: int
    chroma: Chroma = "420"
    bit_depth: int = 8
    frame_rate: Fraction = Fraction(25)
    sample_aspect: Fraction | None = None
    range: Range = "unspecified"
    siting: Siting = "unspecified"
    field_order: FieldOrder = "progressive"
    primaries: int = 2  #: These three are code points of ITU-T H.273, in which 2 means unspecified.
    transfer: int = 2
    matrix: int = 2
    mastering_display: MasteringDisplay | None = None
    content_light: ContentLight | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise UsageError(f"{name} cannot be {getattr(self, name)!r}; choose from {choices}")
        if self.bit_depth not in (8, 10):
            raise UsageError(f"bit_depth cannot be {self.bit_depth!r}; use 8 or 10")
        if not (1 <= self.width <= 16384 and 1 <= self.height <= 16384):
            raise UsageError(f"a picture cannot be {self.width}x{self.height}; each side must be from 1 to 16384")

    @property
    def subsampling(self) -> tuple[int, int]:
        """The luma rows and columns for each chroma sample."""
        return 2 if self.chroma == "420" else 1, 2 if self.chroma in ("420", "422") else 1

    @property
    def plane_shapes(self) -> tuple[tuple[int, int], ...]:
        """The rows and columns of each plane."""
        rows, columns = self.subsampling
        chroma = (self.height + rows - 1) // rows, (self.width + columns - 1) // columns
        return ((self.height, self.width),) + (() if self.chroma == "grey" else (chroma, chroma))

    @property
    def geometry(self) -> str:
        """What all pictures of a video share, such as "352x288 420 8-bit"."""
        return f"{self.width}x{self.height} {self.chroma} {self.bit_depth}-bit"


def fraction_of(rate: Rate) -> Fraction:
    """Takes such as 25, 29.97, 30000 / 1001 and "30000/1001"."""
    try:
        fraction = Fraction(rate).limit_denominator(1_000_000)
    except (ValueError, TypeError, ArithmeticError):
        fraction = Fraction(0)
    if fraction <= 0:
        raise UsageError(f"a frame rate or an aspect ratio cannot be {rate!r}; give a number above 0")
    return fraction


def record_of(format: Format) -> dict[str, Any]:
    """The fields of a zoe_format."""
    record = {name: getattr(format, name) for name in _NUMBERS}
    record |= {name: choices.index(getattr(format, name)) for name, choices in _CHOICES.items()}
    for name in "frame_rate", "sample_aspect":
        if (ratio := getattr(format, name)) is not None:
            exact = ratio if isinstance(ratio, Fraction) else fraction_of(ratio)
            record |= {f"{name}_num": exact.numerator, f"{name}_den": exact.denominator}
    for name in "mastering_display", "content_light":
        if (part := getattr(format, name)) is not None:
            record |= {f"has_{name}": 1, **part._asdict()}
    return record


def format_in(record: dict[str, Any]) -> Format:
    fields = {name: record[name] for name in _NUMBERS}
    fields |= {name: choices[record[name]] for name, choices in _CHOICES.items()}
    for name in "frame_rate", "sample_aspect":
        if record[f"{name}_num"] and record[f"{name}_den"]:
            fields[name] = Fraction(record[f"{name}_num"], record[f"{name}_den"])
    if record["has_mastering_display"]:
        fields["mastering_display"] = MasteringDisplay(
            tuple(record["chromaticities"]), record["max_luminance"], record["min_luminance"])
    if record["has_content_light"]:
        fields["content_light"] = ContentLight(record["max_content_light"], record["max_frame_average_light"])
    return Format(**fields)

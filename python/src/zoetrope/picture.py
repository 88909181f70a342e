"""One picture, as planes of samples."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _colour
from .errors import UsageError
from .format import Chroma, Format

Plane: TypeAlias = NDArray[np.unsignedinteger[Any]]


def _plane_of(samples: ArrayLike) -> Plane:
    plane = np.asarray(samples)
    if plane.ndim != 2:
        advice = "for RGB, use Picture.from_rgb" if plane.ndim == 3 else "a video is an iterable of pictures"
        raise UsageError(f"a plane has rows and columns, but this has the shape {plane.shape}; {advice}")
    if plane.dtype.kind != "u" or plane.itemsize > 2:
        raise UsageError(f"samples cannot be {plane.dtype}; give uint8, or uint16 for 10 bits")
    row_stride, sample_stride = plane.strides
    if plane.dtype.isnative and sample_stride == plane.itemsize and abs(row_stride) >= plane[:1].nbytes:
        return plane
    return np.array(plane, dtype=plane.dtype.newbyteorder("="), order="C")


class Picture:
    """The planes Y, U and V, or Y alone for grey, as uint8 or, with 10 bits, uint16.

    The arrays are not copied if each row's samples lie side by side. Without a format, it follows from their shapes.
    """

    planes: tuple[Plane, ...]
    format: Format

    def __init__(self, *planes: ArrayLike, format: Format | None = None) -> None:
        self.planes = tuple(map(_plane_of, planes))
        if len(planes) not in (1, 3):
            raise UsageError(f"a picture has one plane or three, not {len(planes)}")
        if any(plane.dtype != self.y.dtype for plane in self.planes):
            raise UsageError("the planes of a picture must all be uint8, or all uint16")
        shapes = tuple(plane.shape for plane in self.planes)
        height, width = self.y.shape
        bit_depth = 8 if self.y.itemsize == 1 else 10
        choices = [format] if format else [Format(width, height, chroma, bit_depth) for chroma in get_args(Chroma)]
        fitting = [choice for choice in choices if (choice.plane_shapes, choice.bit_depth) == (shapes, bit_depth)]
        if not fitting:
            wanted = format.geometry if format else "4:2:0, 4:2:2 or 4:4:4, whose chroma sizes are rounded up"
            raise UsageError(f"{self.y.dtype} planes of the shapes {shapes} are not {wanted}")
        self.format = fitting[0]

    @staticmethod
    def from_rgb(rgb: ArrayLike, chroma: Chroma = "420") -> "Picture":
        """Converts a uint8 array of the shape (rows, columns, 3) to BT.709 in the limited range."""
        pixels = np.asarray(rgb)
        if pixels.ndim != 3 or pixels.shape[2] != 3 or pixels.dtype != np.uint8:
            raise UsageError(f"RGB is uint8 of the shape (rows, columns, 3), not {pixels.dtype} of {pixels.shape}")
        format = Format(pixels.shape[1], pixels.shape[0], chroma, range="limited", siting="centre", matrix=1)
        return Picture(*_colour.planes_of(pixels, format), format=format)

    def to_rgb(self) -> NDArray[np.uint8]:
        """By the format's matrix and range. An unspecified matrix is BT.709 from 720 rows on, and otherwise BT.601."""
        return _colour.rgb_of(self.planes, self.format)

    @property
    def y(self) -> Plane:
        return self.planes[0]

    @property
    def u(self) -> Plane:
        return self._chroma_plane(1)

    @property
    def v(self) -> Plane:
        return self._chroma_plane(2)

    def _chroma_plane(self, index: int) -> Plane:
        if len(self.planes) == 1:
            raise AttributeError("a grey picture has only the plane y")
        return self.planes[index]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.format.geometry}>"


#: A Picture, one array for grey, or a sequence of planes.
PictureLike: TypeAlias = Picture | NDArray[Any] | Sequence[NDArray[Any]]


def picture_of(picture: PictureLike) -> Picture:
    if isinstance(picture, Picture):
        return picture
    return Picture(*picture) if isinstance(picture, (tuple, list)) else Picture(picture)


def pictures_of(video: Iterable[PictureLike]) -> Iterator[Picture]:
    """Refuses what is often mistaken for a video."""
    if isinstance(video, (str, bytes)) or not isinstance(video, Iterable):
        raise UsageError(f"a video is an iterable of pictures, not {type(video).__name__}; for a file, use read_y4m")
    return map(picture_of, video)


def check_geometry(picture: Picture, format: Format) -> None:
    if picture.format.geometry != format.geometry:
        raise UsageError(f"the picture is {picture.format.geometry}, where {format.geometry} is needed")

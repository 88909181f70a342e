"""How a frame was coded, as arrays."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from .format import Format
from .picture import Picture

_MODE_NAMES = np.array(_native.mode_names())
_PLACE = "x", "y", "width", "height"


def _table_of(columns: Mapping[str, Any]) -> NDArray[np.void]:
    arrays = {name: np.asarray(column) for name, column in columns.items()}
    table = np.empty(len(arrays["x"]), [(name, array.dtype) for name, array in arrays.items()])
    for name, array in arrays.items():
        table[name] = array
    return table


def picture_in(views: list[_native.View], format: Format) -> Picture:
    return Picture(*map(np.asarray, views), format=format)


class Coding:
    """The blocks of one frame. Tables are structured arrays, which pandas.DataFrame takes as they are."""

    def __init__(self, inspection: _native.Inspection, frame: int, format: Format) -> None:
        self._inspection = inspection
        self._frame = frame
        self._format = format

    @cached_property
    def blocks(self) -> NDArray[np.void]:
        """A row for each block, in coding order.

        x, y, width and height are in luma pixels; a block may reach up to 7 past the picture's edge. mode is "intra",
        "inter", "merge", "skip" or "copy". bits is the sum of mode_bits, vector_bits and coefficient_bits.
        first_vector, vector_count, first_level and level_count give its share of `vectors` and `levels`.
        """
        columns = {name: np.asarray(view) for name, view in self._inspection.blocks().items()}
        leading = {name: columns.pop(name) for name in _PLACE}
        leading |= {"mode": _MODE_NAMES[columns.pop("mode")], "qp": columns.pop("qp")}
        leading["bits"] = columns["mode_bits"] + columns["vector_bits"] + columns["coefficient_bits"]
        return _table_of(leading | columns)

    @cached_property
    def vectors(self) -> NDArray[np.void]:
        """A row for each motion vector; a block has up to four.

        Row `block` of `blocks`, at x and y and of this width and height, is predicted from (x + dx, y + dy) in the
        frame whose display index is `reference`.
        """
        owners = np.repeat(np.arange(len(self.blocks)), self.blocks["vector_count"])
        places = {name: self.blocks[name][owners] for name in _PLACE}
        return _table_of({"block": owners, **places, **self._inspection.vectors()})

    @cached_property
    def block_map(self) -> NDArray[np.int32]:
        """The row of `blocks` at each luma pixel, so that blocks["qp"][block_map] is a picture of the quantisers."""
        rows = np.empty((self._format.height, self._format.width), np.int32)
        for row, (x, y, width, height) in enumerate(self.blocks[list(_PLACE)].tolist()):
            rows[y:y + height, x:x + width] = row
        return rows

    def motion_field(self) -> NDArray[np.float32]:
        """dx and dy for each luma pixel: where it was one frame earlier, less where it is. NaN where nothing tells.

        A block's vectors are scaled from their references to a distance of one frame, and then averaged.
        """
        vectors = self.vectors[self.vectors["reference"] != self._frame]
        distances = self._frame - vectors["reference"]
        counts = np.bincount(vectors["block"], minlength=len(self.blocks))
        sums = [np.bincount(vectors["block"], vectors[axis] / distances, len(self.blocks)) for axis in ("dx", "dy")]
        means = np.stack(sums, axis=-1) / np.where(counts > 0, counts, np.nan)[:, np.newaxis]
        field: NDArray[np.float32] = means.astype(np.float32)[self.block_map]
        return field

    @property
    def levels(self) -> NDArray[np.int16]:
        """The quantised coefficients of each coded transform in turn, in scan order."""
        return np.asarray(self._inspection.levels())

    @property
    def bits(self) -> dict[str, float]:
        """The frame's size, split into "headers", "modes", "vectors" and "coefficients"."""
        return self._inspection.bits()

    @property
    def prediction(self) -> Picture:
        return picture_in(self._inspection.prediction(), self._format)

    @property
    def unfiltered(self) -> Picture:
        """Prediction plus residual, before the loop filters."""
        return picture_in(self._inspection.unfiltered(), self._format)

    def syntax(self, block: int) -> dict[str, str]:
        """The rest of a block's syntax, as text for people. The names may change."""
        return self._inspection.syntax(range(len(self.blocks))[block])

"""Reads what `zoe_train examples` writes; see NeuralExample."""

from pathlib import Path

import numpy
import torch
from torch import Tensor

SIDE, MARGIN = 32, 4
INPUT_SIDE = SIDE + 2 * MARGIN
INPUTS, OUTPUTS = 16, 6
QP_INPUT = 12
RECORD = numpy.dtype([("error_weight", "f4"), ("inputs", "u1", (INPUTS // 2, INPUT_SIDE, INPUT_SIDE, 2)),
                      ("errors", "i2", (OUTPUTS, SIDE, SIDE))])

UNIT = 32  # The byte that the network in floating point takes as 1.
CENTRES = torch.tensor([128.] * 12 + [112, 96, 0, 0])


class Examples:
    def __init__(self, paths: list[Path]) -> None:
        self.records = numpy.concatenate([numpy.fromfile(path, RECORD) for path in paths])
        self.squared_errors = torch.tensor([numpy.square(errors, dtype="f4").mean() + 1
                                            for errors in self.records["errors"]]).float()
        # Errors that are worth many bits come from streams that have many, so they count less than in proportion.
        self.chances = (self.squared_errors * torch.from_numpy(self.records["error_weight"].copy())).sqrt()

    def draw(self, count: int) -> Tensor:
        return torch.multinomial(self.chances, count, replacement=True)

    def batch(self, numbers: Tensor, margin: int) -> tuple[Tensor, Tensor, Tensor]:
        """The inputs; what an output of 1 adds to a sample; and the errors. The last two are relative to the example's
        error."""
        records = self.records[numbers.numpy()]
        pairs = torch.from_numpy(records["inputs"].copy())
        inputs = pairs.permute(0, 2, 3, 1, 4).reshape(-1, INPUT_SIDE, INPUT_SIDE, INPUTS).float()
        qp = inputs[:, None, MARGIN:-MARGIN, MARGIN:-MARGIN, QP_INPUT] / 4
        seen = slice(MARGIN - margin, INPUT_SIDE - MARGIN + margin)
        size = self.squared_errors[numbers].sqrt().view(-1, 1, 1, 1)
        return (((inputs[:, seen, seen] - CENTRES) / UNIT).permute(0, 3, 1, 2), 4 * torch.exp2((qp - 28) / 12) / size,
                torch.from_numpy(records["errors"].copy()) / size)

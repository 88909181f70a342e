"""The neural loop filter's network in floating point, and its table for the codec."""

import math
import textwrap

import torch
from torch import Tensor
from torch.nn import functional

from examples import CENTRES, INPUTS, OUTPUTS, UNIT

CHANNELS = {"small": [INPUTS, 16, 16, 16, OUTPUTS], "large": [INPUTS] + [24] * 7 + [OUTPUTS]}
TAPS = 4
UNIT_WEIGHT = 64
SAFE_SUM = 13  # Sums wrap around at 16.


def rounded(values: Tensor, steps: int) -> Tensor:
    """Gradients pass as if nothing were rounded."""
    return values + ((values * steps).round() / steps - values).detach()


def first_matrix(inputs: int, outputs: int, index: int) -> Tensor:
    """A hidden layer starts by passing its input on, which lets a deep network learn without bypasses."""
    weights = torch.randn(outputs, inputs, TAPS) / math.sqrt(inputs * TAPS)
    if outputs == OUTPUTS:
        weights *= 0.05
    elif index > 0:
        weights *= 0.4
        weights[:, :, TAPS - 1 if index % 2 else 0] += 0.9 * torch.eye(outputs)
    return torch.cat([weights.flatten(1), torch.full((outputs, 1), 0 if outputs == OUTPUTS else 0.05)], 1)


class Network:
    """Each layer is a matrix with a row for each output: its weights, then its bias."""

    def __init__(self, name: str) -> None:
        self.name = name
        channels = CHANNELS[name]
        self.margin = len(channels) // 2
        self.matrices = [first_matrix(inputs, outputs, index).requires_grad_()
                         for index, (inputs, outputs) in enumerate(zip(channels, channels[1:]))]

    def run(self, inputs: Tensor, in_integers: bool) -> tuple[Tensor, Tensor]:
        """The outputs, and how near the sums came to wrapping around."""
        overflow = torch.zeros(())
        for matrix in self.matrices:
            weights = matrix[:, :-1].reshape(len(matrix), -1, 2, 2)
            sums = functional.conv2d(inputs, rounded(weights, UNIT_WEIGHT) if in_integers else weights, matrix[:, -1])
            if in_integers and float(sums.detach().abs().max()) > SAFE_SUM:
                overflow = overflow + functional.softshrink(sums, SAFE_SUM).square().mean()
            inputs = functional.hardtanh(sums, 0, 255 / UNIT)
        return sums, overflow

    def clip_weights(self) -> None:
        for matrix in self.matrices:
            matrix.data[:, :-1].clamp_(-1, 1)

    def header(self) -> str:
        weights: list[int] = []
        biases: list[int] = []
        for matrix in self.matrices:
            whole = (matrix.data[:, :-1] * UNIT_WEIGHT).round()
            bias = matrix.data[:, -1] * UNIT * UNIT_WEIGHT
            if matrix is self.matrices[0]:
                bias -= whole @ CENTRES.repeat_interleave(TAPS)
            if matrix is not self.matrices[-1]:
                bias += UNIT_WEIGHT / 2  # The codec rounds down.
            weights += whole.int().flatten().tolist()
            biases += bias.round().int().short().tolist()
        return ("#pragma once\n\n// Written by training/neural/train.py; see docs/training.md.\n\n"
                "#include <array>\n#include <cstdint>\n\n"
                f"namespace zoe::{self.name}_network {{\n\n// clang-format off\n"
                + table("int", "kChannels", CHANNELS[self.name]) + table("int8_t", "kWeights", weights)
                + table("int16_t", "kBiases", biases)
                + f"// clang-format on\n\n}}  // namespace zoe::{self.name}_network\n")


def table(kind: str, name: str, values: list[int]) -> str:
    lines = textwrap.fill(", ".join(map(str, values)), 120, initial_indent="    ", subsequent_indent="    ")
    return f"inline constexpr std::array<{kind}, {len(values)}> {name}{{\n{lines}}};\n"

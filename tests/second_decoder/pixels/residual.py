"""From a residual's values to what is added to the prediction."""

import functools

import numpy as np

from ..block import Basis, Block, Residual
from ..notation import Array, array, clamp, divide, grid, log2, rs, sat
from ..stream.sequence_header import SequenceHeader

STEPS = (161, 181, 203, 228, 256, 287)
LOSSLESS_WEIGHTS = ((0, 0, 0), (3, 3, -1), (5, 5, -3), (6, 6, -4), (7, 7, -6), (7, 1, -1), (1, 7, -1))


def residual_samples(sequence: SequenceHeader, block: Block, residual: Residual) -> Array:
    if sequence.lossless:
        return lossless_samples(residual)
    w, h, values = residual.rect.w, residual.rect.h, residual.values
    q = sequence.quantiser(residual.plane, block.qp) + sequence.has("tcq")
    scale = 7 - (log2(w * h) + 1) // 2
    c = np.sign(values) * clamp(rs(abs(values) * STEPS[q % 6] << (q // 6 + scale), 9), 0, 32767)
    if sequence.weighting_matrix and block.intra:
        u, v = grid(w, h)
        d = 8 * u // w + 8 * v // h
        c = sat(divide(array(c * (16 + d * (d + 4) // 5)), array(16)))
    horizontal, vertical = basis(residual.bases[0], w), basis(residual.bases[1], h)
    mid = sat(rs(array(c @ horizontal), 8 + scale))
    return rs(array(vertical.T @ mid), 16 - sequence.E)


@functools.cache
def basis(kind: Basis, n: int) -> Array:
    """A row for each frequency k, with a column for each position t."""
    t, k = grid(n, n)
    if kind is Basis.COSINE:
        value = np.sqrt(np.where(k == 0, 1, 2) / n) * np.cos(np.pi * k * (2 * t + 1) / (2 * n))
    elif kind is Basis.SINE:
        value = np.sqrt(4 / (2 * n + 1)) * np.sin(np.pi * (2 * k + 1) * (t + 1) / (2 * n + 1))
    elif kind is Basis.MIRRORED_SINE:
        value = np.sqrt(4 / (2 * n + 1)) * np.cos(np.pi * (2 * k + 1) * (2 * t + 1) / (4 * n + 2))
    else:
        value = k == t
    return array(np.rint(4096 * value))


def lossless_samples(residual: Residual) -> Array:
    a, b, c = LOSSLESS_WEIGHTS[residual.choice]
    r = [[0] * (residual.rect.w + 1)]  # With a row and a column of zeros before the residual.
    for values in residual.values.tolist():
        above, row = r[-1], [0]
        for i, value in enumerate(values):
            row.append(sat(value + rs(a * row[i] + b * above[i + 1] + c * above[i], 3)))
        r.append(row)
    return array(r)[1:, 1:]

"""docs/format/neural.md: the loop filter of the tool neural-filter. Its syntax is in syntax/frame.py."""

import numpy as np

from .frame import Frame
from .notation import Array, Picture, Rect, array, clamp, clip, nearest, rs, signed_low_bits
from .tables import table

GAINS = array([10321, 9742, 9195, 8679, 8192, 7732, 7298, 6889, 6502, 6137, 5793, 5468])
STRENGTHS = (0, 4, 3, 2)
SQUARE = ((0, 0), (1, 0), (0, 1), (1, 1))  # A site's luma samples, and a layer's taps.
AROUND = ((-1, 0), (1, 0), (0, -1), (0, 1))


def network_table(network: str, name: str) -> Array:
    return table(f"common/filter/trained_{network}_network.h", name)


def gain_at(qp: Array) -> Array:
    return array(GAINS[qp % 12] >> qp // 12)


def part_facts(frame: Frame, sites: Rect) -> Array:
    """For each site: the qp, and channels 13 to 15."""
    def facts(i: int, j: int) -> tuple[int, int, int, int]:
        x = 4 * clamp(i >> 1, 0, frame.sequence.W // 4 - 1)
        y = 4 * clamp(j >> 1, 0, frame.sequence.H // 4 - 1)
        block = frame.cell(x, y).block
        part = block.part_at(x, y)
        return (block.qp, 128 * block.intra + 64 * (part.residual is not None),
                128 * (i % 2 == 0 and part.node.x == x), 128 * (j % 2 == 0 and part.node.y == y))

    rows = [[facts(sites.x + i, sites.y + j) for i in range(sites.w)] for j in range(sites.h)]
    return array(rows).transpose(2, 0, 1)


def with_early_rows(frame: Frame) -> Picture:
    """The deblocked picture as this filter reads it."""
    picture = [samples.copy() for samples in frame.picture]
    for (plane, y), row in frame.early_rows.items():
        picture[plane][y] = row
    return picture


def inputs(frame: Frame, source: Picture, sites: Rect) -> Array:
    """The 16 channels."""
    sequence = frame.sequence
    i, j = sites.positions()
    qp, *part_channels = part_facts(frame, sites)
    gain = gain_at(qp)

    def sample(picture: Picture, plane: int, x: Array, y: Array) -> Array:
        return nearest(sequence.planes[plane].visible.of(picture[plane]), x, y) * (4 >> sequence.E)

    def d(plane: int, x: Array, y: Array) -> Array:
        return sample(source, plane, x, y)

    def p(plane: int, x: Array, y: Array) -> Array:
        return sample(frame.prediction, plane, x, y)

    def byte(x: Array) -> Array:
        return clamp(128 + rs(x * gain, 15), 0, 255)

    def S(i: Array, j: Array) -> Array:
        return array(sum(d(0, 2 * i + a, 2 * j + b) for a, b in SQUARE))

    mean = (4 * S(i, j) + sum(S(i + a, j + b) for a, b in AROUND)) >> 2
    luma = [(2 * i + a, 2 * j + b) for a, b in SQUARE]
    channels = [byte(8 * d(0, x, y) - mean) for x, y in luma]
    channels += [byte(8 * (d(0, x, y) - p(0, x, y))) for x, y in luma]
    if sequence.chroma == "4:2:0":
        channels += [byte(4 * (4 * d(c, i, j) - sum(d(c, i + a, j + b) for a, b in AROUND))) for c in (1, 2)]
        channels += [byte(16 * (d(c, i, j) - p(c, i, j))) for c in (1, 2)]
    else:
        channels += [sites.filled(128)] * 4
    return array([*channels, 4 * qp, *part_channels])


def run_network(network: str, layer_input: Array) -> Array:
    """The sums of the last layer. Each layer is one site smaller each way than its input."""
    weights, biases = network_table(network, "kWeights"), network_table(network, "kBiases")
    for outputs in network_table(network, "kChannels")[1:]:
        count, h, w = layer_input.shape
        weight, weights = np.split(weights, [outputs * count * 4])
        bias, biases = np.split(biases, [outputs])
        taps = array([layer_input[:, b:b + h - 1, a:a + w - 1] for a, b in SQUARE])
        products = np.einsum("ont,tnji->oji", weight.reshape(outputs, count, 4), taps)
        sums = signed_low_bits(array(bias.reshape(outputs, 1, 1) + products), 16)
        layer_input = clamp(sums >> 6, 0, 255)
    return sums


def neural_filter(frame: Frame) -> None:
    sequence, network = frame.sequence, frame.header.network
    assert network
    L = len(network_table(network, "kChannels")) - 1
    sites = Rect(0, 0, sequence.W // 2, sequence.H // 2)
    source = with_early_rows(frame)
    sums = run_network(network, inputs(frame, source, Rect(-(L // 2), -(L // 2), sites.w + L, sites.h + L)))
    corrections = sums * ((1 << 20) // gain_at(part_facts(frame, sites)[0]))

    luma_correction = sequence.coded.filled(0)
    for k, (a, b) in enumerate(SQUARE):
        luma_correction[b::2, a::2] = corrections[k]

    for plane, correction in zip(sequence.planes, [luma_correction, corrections[4], corrections[5]]):
        samples = frame.picture[plane.index]
        deblocked = nearest(plane.visible.of(source[plane.index]), *plane.form_of(sequence.coded).positions())
        for number, choices in enumerate(frame.neural_choices):
            strength = STRENGTHS[choices[plane.is_chroma]]
            if strength > 0:
                area = plane.form_of(sequence.superblock(number))
                scaled = rs(area.of(correction) * strength, 15)
                area.of(samples)[:] = clip(area.of(deblocked) + rs(scaled, 7 - sequence.E), sequence.D)

"""The groups of contexts, and how a frame's contexts start.

A group is a range of context numbers, so `G[i]` is as in the format. `G{i, n}` is `subgroup(G, i, n)`.
"""

from dataclasses import dataclass

from ..notation import Numbering, clamp
from ..tables import table

numbering = Numbering()
Split = numbering.group(18)
QuadSplit = numbering.group(9)
VerticalSplit = numbering.group(5)
TernarySplit = numbering.group(4)
Skip = numbering.group(12)
Intra = numbering.group(6)
Merge = numbering.group(4)
Copy = numbering.group(3)
LikelyMode = numbering.group(2)
LikelyModeIndex = numbering.group(15)
FromLuma = numbering.group(3)
FromLumaEdge = numbering.group(2)
ChromaMode = numbering.group(4)
Warp = numbering.group(12)
MergeIndex = numbering.group(14)
WarpIndex = numbering.group(3)
Wedge = numbering.group(8)
WedgeIndex = numbering.group(6)
Bi = numbering.group(4)
Reference = numbering.group(15)
BiWeight = numbering.group(4)
VectorPredictor = numbering.group(1)
CopyPredictor = numbering.group(3)
VectorIsZero = numbering.group(4)
VectorComponent = numbering.group(4)
VectorMagnitude = numbering.group(32)
WarpShears = numbering.group(1)
WarpMagnitude = numbering.group(5)
HasResidual = numbering.group(5)
LumaSplit = numbering.group(15)
LumaCoded = numbering.group(12)
ChromaCoded = numbering.group(18)
Transform = numbering.group(16)
TransformSkip = numbering.group(4)
QpChange = numbering.group(4)
FilterSource = numbering.group(6)
FilterWeight = numbering.group(18)
FilterClass = numbering.group(2)
FilterOn = numbering.group(9)
LastPosition = numbering.group(270)
GroupCoded = numbering.group(18)
Escape = numbering.group(15)
Level = numbering.group(816)
NeuralChoice = numbering.group(24)
Sign = numbering.group(3)
Palette = numbering.group(3)
PaletteSize = numbering.group(6)
ShadeStep = numbering.group(4)
ShadeIndex = numbering.group(80)
Nudge = numbering.group(8)
NudgeComponent = numbering.group(2)
NudgeMagnitude = numbering.group(4)

RATES = ((3, 6), (4, 7), (5, 7), (5, 8), (6, 8), (7, 9))


def subgroup(G: range, i: int, n: int) -> range:
    return G[i * n:(i + 1) * n]


@dataclass
class Context:
    quick: int = 32768
    steady: int = 32768
    quick_rate: int = 4
    steady_rate: int = 7

    def adapt(self, value: bool) -> None:
        target = 65503 if value else 64
        self.quick += (target - self.quick) >> self.quick_rate
        self.steady += (target - self.steady) >> self.steady_rate


def untrained_contexts() -> list[Context]:
    return [Context() for _ in range(numbering.count)]


def trained_contexts(is_intra_frame: bool, qp: int) -> list[Context]:
    entries = table("common/entropy/trained_contexts.h", "kTrainedContextTable").reshape(numbering.count, 5)
    q = clamp(qp, 20, 40)
    contexts = []
    for a, b, c, d, r in entries.tolist():
        fine, coarse = (a, b) if is_intra_frame else (c, d)
        estimate = 2 * (((fine * (40 - q) + coarse * (q - 20)) << 7) // 20)
        contexts.append(Context(estimate, estimate, *RATES[r]))
    return contexts

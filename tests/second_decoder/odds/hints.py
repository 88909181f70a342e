"""The hints of nodes, transforms and levels."""

from ..block import Block, Node, Residual
from ..frame import Frame
from ..notation import Numbering, clamp, log2
from ..syntax import contexts
from . import traces
from .traces import Trace, dense, trace_of

NODE_CONTEXTS = range(contexts.FilterSource.start)

numbering = Numbering()
NodeShape = numbering.group(48)
NodeFrame = numbering.group(26)
NodeQp = numbering.group(22)
QpOffset = numbering.group(9)
NearKind = numbering.group(108)
NearTraits = numbering.group(48)
NearLevels = numbering.group(60)
NearShape = numbering.group(75)
FarKind = numbering.group(36)
LastKind = numbering.group(36)
Place = numbering.group(12)
Flag = numbering.group(2 * len(NODE_CONTEXTS))

TransformShape = numbering.group(50)
TransformKind = numbering.group(18)
Bases = numbering.group(32)
TransformFrame = numbering.group(26)
TransformQp = numbering.group(22)
Direction = numbering.group(12)
NearDensity = numbering.group(60)
EarlierDensity = numbering.group(30)
LastAcross = numbering.group(8)
LastDown = numbering.group(8)

Frequency = numbering.group(64)
Adjacent = numbering.group(75)
Beyond = numbering.group(64)
Surroundings = numbering.group(64)
GroupSoFar = numbering.group(48)
BlueLevel = numbering.group(5)
Signs = numbering.group(81)
BlueSign = numbering.group(21)


def versus(a: int, b: int, n: int) -> int:
    return clamp(a - b, -n, n) + n


def band(v: int) -> int:
    return v if v < 4 else 4 if v < 6 else 5 if v < 8 else 6 if v < 14 else 7


def frame_kind(frame: Frame) -> int:
    header = frame.header
    if header.type == "I":
        return 13 * header.screen
    return 13 * header.screen + (1 if header.type == "P" else 7) + min(log2(max(abs(frame.dist[0]), 1)), 5)


def size_inside(frame: Frame, node: Node) -> tuple[int, int]:
    return min(node.w, frame.sequence.W - node.x), min(node.h, frame.sequence.H - node.y)


def near_traces(frame: Frame, node: Node) -> list[Trace]:
    x, y, (w, h) = node.x, node.y, size_inside(frame, node)
    earlier = frame.predecessor.cell(x + w // 2, y + h // 2).block if frame.predecessor else None
    return [trace_of(block) for block in (frame.seen_block(node, x - 1, y), frame.seen_block(node, x, y - 1), earlier)]


def node_hints(frame: Frame, node: Node, current_qp: int, last: Trace) -> list[int]:
    x, y, (w, h) = node.x, node.y, size_inside(frame, node)
    wc, hc, qp = log2(node.w // 8), log2(node.h // 8), frame.header.qp
    far_left = trace_of(frame.seen_block(node, x - 1, y + h - 1))
    far_above = trace_of(frame.seen_block(node, x + w - 1, y - 1))
    hints = [
        NodeShape[(4 * wc + hc) * 3 + min(node.depth, 2)],
        NodeFrame[frame_kind(frame)],
        NodeQp[qp // 3],
        QpOffset[versus(current_qp // 2, qp // 2, 4)],
        FarKind[3 * far_left.kind + versus(far_left.hc, hc, 1)],
        FarKind[18 + 3 * far_above.kind + versus(far_above.wc, wc, 1)],
        LastKind[6 * last.kind + last.detail],
        Place[3 * (((x & node.w) != 0) + 2 * ((y & node.h) != 0)) + versus(last.wc + last.hc, wc + hc, 1)],
    ]
    for side, t in enumerate(near_traces(frame, node)):
        hints += [
            NearKind[36 * side + 6 * t.kind + t.detail],
            NearTraits[16 * side + t.traits],
            NearLevels[20 * side + 10 * t.chroma + t.density],
            NearShape[25 * side + 5 * versus(t.wc, wc, 2) + versus(t.hc, hc, 2)],
        ]
    return hints


def direction(block: Block, residual: Residual) -> int:
    if not block.intra:
        return 0
    if residual.plane.is_chroma and block.chroma_mode != 0:
        return 11 if block.from_luma else 1
    mode = block.parts[0].mode
    return 1 if len(block.parts) > 1 or mode < 2 else 2 + (mode + 2) // 8


def transform_hints(frame: Frame, block: Block, residual: Residual, earlier: Residual | None) -> list[int]:
    plane, c = residual.plane.index, residual.plane.is_chroma
    across, down = residual.bases
    return [
        TransformShape[25 * c + 5 * log2(residual.rect.w // 4) + log2(residual.rect.h // 4)],
        TransformKind[6 * plane + traces.kind(block)],
        Bases[16 * block.intra + 4 * across + down],
        TransformFrame[frame_kind(frame)],
        TransformQp[block.qp // 3],
        Direction[direction(block, residual)],
        *(NearDensity[20 * side + 10 * c + t.density] for side, t in enumerate(near_traces(frame, block.node))),
        EarlierDensity[10 * plane + (dense([earlier], earlier.rect.area) if earlier else 0)],
    ]


class LevelHints:
    """Follows the levels of one transform."""

    def __init__(self, cb: "LevelHints | None") -> None:
        self.cb = cb  # In Cr, where Cb has levels.
        self.magnitudes: dict[tuple[int, int], int] = {}
        self.signs: dict[tuple[int, int], int] = {}
        self.activity = 0
        self.agreement = 0
        self.state = 0

    def blue(self, x: int, y: int) -> int:
        return self.cb.magnitudes.get((x, y), 0) if self.cb else -1

    def blue_sign(self, x: int, y: int) -> int:
        return self.cb.signs.get((x, y), 0) if self.cb else 0

    def start_group(self, x: int, y: int, has_flag: bool) -> list[int]:
        self.state = 2 if has_flag else 1
        return [Frequency[8 * band(x) + band(y)], Surroundings[band(self.activity >> 5)]]

    def for_level(self, x: int, y: int, rank: int) -> list[int]:
        def m(a: int, b: int) -> int:
            return self.magnitudes.get((x + a, y + b), 0)

        ring = m(3, 0) + m(0, 3) + m(2, 1) + m(1, 2) + m(2, 2)
        return [
            Frequency[8 * band(x) + band(y)],
            Adjacent[15 * min(m(1, 0), 4) + 3 * min(m(0, 1), 4) + min(m(1, 1), 2)],
            Beyond[16 * min(m(2, 0), 3) + 4 * min(m(0, 2), 3) + min(m(1, -1) + m(-1, 1), 3)],
            Surroundings[8 * band(ring) + band(self.activity >> 5)],
            GroupSoFar[16 * self.state + rank % 16],
            BlueLevel[1 + min(self.blue(x, y), 3)],
        ]

    def for_sign(self, x: int, y: int, level: int) -> list[int]:
        def s(a: int, b: int) -> int:
            return self.signs.get((x + a, y + b), 0)

        blue_sign = self.blue_sign(x, y)
        blue_kind = 0 if blue_sign == 0 else 3 * (blue_sign - 1) + min(level, self.blue(x, y), 3)
        return [
            Frequency[8 * band(x) + band(y)],
            Signs[27 * s(1, 0) + 9 * s(0, 1) + 3 * s(2, 0) + s(0, 2)],
            BlueSign[3 * blue_kind + clamp(self.agreement, -1, 1) + 1],
        ]

    def add_level(self, x: int, y: int, level: int, is_minus: bool) -> None:
        self.activity += 32 * min(level, 15) - (self.activity >> 3)
        if level > 0:
            self.magnitudes[x, y] = min(level, 15)
            self.signs[x, y] = 2 if is_minus else 1
            self.state = 0
            if self.blue_sign(x, y) != 0:
                self.agreement += 1 if self.signs[x, y] == self.blue_sign(x, y) else -1

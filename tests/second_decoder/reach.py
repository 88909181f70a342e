"""Which sizes and modes the streams have. Branch coverage cannot tell, since they all run the same lines."""

from collections.abc import Iterator

from .block import Basis, Block
from .frame import Frame
from .notation import Rect

Case = tuple[str, str]  # A topic of POSSIBLE, and one of its entries.

SIDES = (4, 8, 16, 32, 64)


def sizes(least: int = 4, most: int = 64) -> list[str]:
    return [f"{w}x{h}" for w in SIDES for h in SIDES if least <= min(w, h) and max(w, h) <= most]


CHROMA_SIZES = [size for size in sizes() if size != "64x4"]
POSSIBLE = {
    "intra block": sizes(least=8),
    "copy block": sizes(least=8),
    "merged block": sizes(least=8),
    "inter block": sizes(least=8),
    "warped block": sizes(least=16),
    "wedge": sizes(least=8),
    "palette": sizes(least=8, most=32),
    "chroma from luma": CHROMA_SIZES,
    "luma residual": sizes(),
    "chroma residual": CHROMA_SIZES,
    "transform skip": sizes(most=32),
    "lossless residual": sizes(),
    "basis": ["cosine 64", *(f"{basis.name.lower()} {n}" for basis in Basis for n in SIDES if n <= 32)],
    "intra mode": [str(mode) for mode in range(67)],
    "wedge shape": [str(shape) for shape in range(50)],
}


def size(rect: Rect) -> str:
    return f"{rect.w}x{rect.h}"


def cases_in(frame: Frame) -> set[Case]:
    return {case for block in frame.blocks for case in (*predictions(frame, block), *residuals(frame, block))}


def predictions(frame: Frame, block: Block) -> Iterator[Case]:
    yield f"{block.mode.name.lower()} block", size(block.node)
    if block.intra:
        yield from (("intra mode", str(part.mode)) for part in block.parts)
    if block.palette:
        yield "palette", size(block.node)
    if block.from_luma:
        yield "chroma from luma", size(frame.sequence.planes[1].form_of(block.node))
    if block.warped:
        yield "warped block", size(block.node)
    if block.has_wedge:
        yield "wedge", size(block.node)
        yield "wedge shape", str(block.shape)


def residuals(frame: Frame, block: Block) -> Iterator[Case]:
    for residual in block.residuals:
        rect = residual.rect
        if frame.sequence.lossless:
            yield "lossless residual", size(rect)
            continue
        yield "chroma residual" if residual.plane.is_chroma else "luma residual", size(rect)
        yield from (("basis", f"{basis.name.lower()} {n}") for basis, n in zip(residual.bases, (rect.w, rect.h)))
        if Basis.IDENTITY in residual.bases:
            yield "transform skip", size(rect)


def describe_gaps(reached: set[Case]) -> str:
    lines = ["No stream has:"]
    for topic, entries in POSSIBLE.items():
        if missing := [entry for entry in entries if (topic, entry) not in reached]:
            lines.append(f"  {topic}: {', '.join(missing)}")
    return "\n".join(lines)

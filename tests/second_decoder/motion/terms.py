"""Vectors, warps and motions."""

from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from ..notation import divide, rsym, sat

Entry = TypeVar("Entry")


def scale(v: int, to: int, source: int) -> int:
    return sat(rsym(v * sat(divide(to * 1024, source)), 10))


@dataclass(frozen=True)
class Vector:
    x: int
    y: int

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(sat(self.x + other.x), sat(self.y + other.y))

    def __sub__(self, other: "Vector") -> "Vector":
        return Vector(sat(self.x - other.x), sat(self.y - other.y))

    def scaled(self, to: int, source: int) -> "Vector":
        return Vector(scale(self.x, to, source), scale(self.y, to, source))


ZERO = Vector(0, 0)


class Warp(NamedTuple):
    xx: int = 0
    xy: int = 0
    yx: int = 0
    yy: int = 0

    def scaled(self, to: int, source: int) -> "Warp":
        return Warp(*(scale(term, to, source) for term in self))


def at(warp: Warp, v: Vector, dx: int, dy: int) -> Vector:
    return v + Vector(rsym(warp.xx * dx + warp.xy * dy, 9), rsym(warp.yx * dx + warp.yy * dy, 9))


@dataclass(frozen=True)
class Hypothesis:
    ref: int
    vector: Vector
    warp: Warp = Warp()


@dataclass(frozen=True)
class Motion:
    """One that is not warped has warps of zero."""
    hypotheses: tuple[Hypothesis, ...]
    weight: int = 8

    @property
    def is_pair(self) -> bool:
        return len(self.hypotheses) == 2

    @property
    def warps(self) -> tuple[Warp, Warp]:
        return self.hypotheses[0].warp, self.hypotheses[1].warp if self.is_pair else Warp()

    def without_warps(self) -> "Motion":
        return Motion(tuple(Hypothesis(h.ref, h.vector) for h in self.hypotheses), self.weight)

    def at(self, dx: int, dy: int) -> "Motion":
        return Motion(tuple(replace(h, vector=at(h.warp, h.vector, dx, dy)) for h in self.hypotheses), self.weight)


def offer(entries: list[Entry], entry: Entry, size: int) -> None:
    if entry not in entries and len(entries) < size:
        entries.append(entry)

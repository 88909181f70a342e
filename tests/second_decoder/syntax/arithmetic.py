"""The arithmetic coder."""

import io

from .contexts import Context
from .numbers import Coder


class ArithmeticCoder(Coder):
    def __init__(self, data: bytes, contexts: list[Context]) -> None:
        self.source = io.BytesIO(data)
        self.contexts = contexts
        self.range = 1 << 56
        self.offset = self.next_bytes(7)

    def probability(self, c: int) -> int:
        """That of a set flag, out of 32768."""
        return (self.contexts[c].quick + self.contexts[c].steady) >> 2

    def flag(self, c: int) -> bool:
        split = (self.range >> 15) * self.probability(c)
        value = self.offset < split
        if value:
            self.range = split
        else:
            self.range -= split
            self.offset -= split
        self.contexts[c].adapt(value)
        self.refill()
        return value

    def bits(self, n: int) -> int:
        self.range >>= n
        value = min(self.offset // self.range, (1 << n) - 1)
        self.offset -= value * self.range
        self.refill()
        return value

    def refill(self) -> None:
        if self.range < 1 << 24:
            self.range <<= 32
            self.offset = (self.offset << 32 | self.next_bytes(4)) % (1 << 64)

    def next_bytes(self, count: int) -> int:
        return int.from_bytes(self.source.read(count).ljust(count, b"\0"), "big")

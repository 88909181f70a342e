"""Numbers, from the flags and bits of either entropy coder."""

from abc import ABC, abstractmethod

from ..notation import log2


class Coder(ABC):
    @abstractmethod
    def flag(self, c: int) -> bool:
        """Reads a flag with context number c."""

    @abstractmethod
    def bits(self, n: int) -> int:
        """Reads n plain bits."""

    def unary(self, G: range, most: int) -> int:
        v = 0
        while v < most and self.flag(G[min(v, len(G) - 1)]):
            v += 1
        return v

    def uniform(self, count: int) -> int:
        n = log2(count)
        short = (2 << n) - count
        v = self.bits(n)
        if v >= short:
            v = 2 * v + self.bits(1) - short
        return v

    def golomb(self, G: range, order: int) -> int:
        n = order + self.unary(G, 15 - order)
        return (1 << n) + self.bits(n) - (1 << order)

    def sign(self, m: int) -> int:
        return -m if self.bits(1) else m

    def signed(self, G: range) -> int:
        m = self.golomb(G, 0)
        return 0 if m == 0 else self.sign(m)

"""The Huffman coder."""

from ..stream.bits import BitReader
from .numbers import Coder

Table = list[list[int]]  # The symbols of each length, in rising order.


class HuffmanCoder(Coder):
    def __init__(self, data: bytes) -> None:
        self.source = BitReader(data)
        self.RunAndSize = self.read_table()
        self.DcSize = self.read_table()

    def flag(self, c: int) -> bool:
        return self.source.flag()

    def bits(self, n: int) -> int:
        return self.source.u(n)

    def read_table(self) -> Table:
        table: Table = [[] for _ in range(16)]
        for row in range(min(self.bits(5), 16)):
            for i in range(self.bits(4) + 1):
                table[self.bits(4)].append(16 * row + i)
        return table

    def symbol(self, table: Table) -> int:
        offset = 0
        for symbols in table[1:]:
            offset = 2 * offset + self.bits(1)
            if offset < len(symbols):
                return symbols[offset]
            offset -= len(symbols)
        return 0

    def sized(self, n: int) -> int:
        return 0 if n == 0 else self.sign((1 << (n - 1)) + self.bits(n - 1))

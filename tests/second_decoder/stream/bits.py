"""The codes of headers."""

from ..notation import require


class BitReader:
    """Reads from the top of each byte, and zeros past the end."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0

    def u(self, n: int) -> int:
        value = 0
        for _ in range(n):
            index, bit = divmod(self.position, 8)
            byte = self.data[index] if index < len(self.data) else 0
            value = 2 * value + (byte >> (7 - bit) & 1)
            self.position += 1
        return value

    def flag(self) -> bool:
        return self.u(1) == 1

    def number(self) -> int:
        t = self.u(5)
        return self.u(1) if t == 0 else (1 << t) + self.u(t)

    def end_header(self) -> bytes:
        """Returns what follows the header and its padding."""
        size = (self.position + 7) // 8
        require(size <= len(self.data), "a header is cut short")
        return self.data[size:]

"""Units: tags, lengths and checksums."""

import binascii
import io
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import xxhash

from ..notation import InvalidStream, require


class Tag(Enum):
    SEQUENCE_HEADER = b"\x00ZOE"
    END = b"\x00E"
    FRAME = b""


@dataclass(frozen=True)
class Unit:
    tag: Tag
    payload: bytes
    checksum: int

    def verify(self, seed: int = 0xFFFFFFFF) -> None:
        if checksum_size(self.payload) == 2:
            expected = binascii.crc_hqx(self.payload, seed & 0xFFFF)
        else:
            expected = xxhash.xxh32_intdigest(self.payload, seed)
        require(self.checksum == expected, "a unit's checksum is wrong")


def checksum_size(payload: bytes) -> int:
    return 2 if len(payload) < 512 else 4


def take(source: io.BytesIO, count: int) -> bytes:
    taken = source.read(count)
    require(len(taken) == count, "the stream ends within a unit")
    return taken


def read_length(source: io.BytesIO) -> int:
    length = 0
    for place in range(5):
        byte = take(source, 1)[0]
        length |= (byte & 127) << 7 * place
        if byte < 128:
            return length
    raise InvalidStream("a unit's length has more than 5 bytes")


def read_units(data: bytes) -> Iterator[Unit]:
    source = io.BytesIO(data)
    while source.tell() < len(data):
        tag = next(tag for tag in Tag if data.startswith(tag.value, source.tell()))
        take(source, len(tag.value))
        length = read_length(source)
        require(0 < length < 1 << 31 if tag is Tag.FRAME else length <= 4096, "a unit's length is out of range")
        payload = take(source, length)
        yield Unit(tag, payload, int.from_bytes(take(source, checksum_size(payload)), "big"))

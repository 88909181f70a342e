"""A link that loses packets independently of each other, and carries units as RTP carries H.264's."""

import math
import random
from dataclasses import dataclass

PACKET_BYTES = 1200


@dataclass(frozen=True)
class Unit:
    """A slice or a header. It takes as many packets as it needs, shares none, and is lost with any of them."""

    data: bytes
    is_reliable: bool  # Headers and the first frame are sent by safer means.
    frame: int = 0  # Its display index, where the stream itself does not say.


def transmit(units: list[Unit], loss: float, seed: str) -> list[Unit]:
    chance = random.Random(seed)
    return [unit for unit in units
            if unit.is_reliable or chance.random() < (1 - loss) ** math.ceil(len(unit.data) / PACKET_BYTES)]

"""The trained tables, read from the C++ headers that the format names."""

import functools
import re
from pathlib import Path

from .notation import Array, array

PROJECT = Path(__file__).resolve().parents[2]


@functools.cache
def table(header: str, name: str) -> Array:
    """All the numbers between the braces of `name{...};`, in order."""
    found = re.search(name + r"\{(.*?)\};", (PROJECT / header).read_text(), re.DOTALL)
    if not found:
        raise LookupError(f"{header} has no table {name}")
    return array([int(number) for number in re.findall(r"-?\d+", found[1])])

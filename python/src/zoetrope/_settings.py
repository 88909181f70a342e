"""Keyword arguments as libzoe's options."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import numpy as np

Setting: TypeAlias = bool | int | float | str | Iterable[str] | None


def option_text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value)) or "none"
    return str(value)


def options_of(settings: Mapping[str, object]) -> dict[str, str]:
    """None leaves an option as it is."""
    return {name.replace("_", "-"): option_text(value) for name, value in settings.items() if value is not None}

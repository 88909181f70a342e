"""The package's exceptions and warnings."""

import re


class Error(Exception):
    """The base of the package's exceptions."""


class UsageError(Error, ValueError):
    """A bad argument or setting, or a call out of order."""


class StreamError(Error):
    """The input is not what it should be, needs a newer version, or exceeds a limit."""


class DamageWarning(UserWarning):
    """The input is damaged or cut short, and reading goes on."""


class RateWarning(UserWarning):
    """The encoder could not keep to the rate that was asked for."""


def with_keywords(message: str) -> str:
    """libzoe's messages name options as the command line does, as in --low-delay."""
    outside_a_command = r"(?<!\S)(?<!zoe ..code )--([a-z][a-z-]*)"
    return re.sub(outside_a_command, lambda option: option[1].replace("-", "_"), message)


def error_for(status: int, message: str) -> Exception:
    """The exception for one of libzoe's statuses. The binding calls this."""
    kinds: dict[int, type[Exception]] = {-1: UsageError, -2: StreamError, -3: MemoryError}
    return kinds.get(status, Error)(with_keywords(message))

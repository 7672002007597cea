"""What reading a file can raise, or warn of."""

from collections.abc import Mapping
from typing import NamedTuple


class Remedy(NamedTuple):
    """Options that would settle a doubt, by their names in Python, and when they are right."""

    condition: str
    options: Mapping[str, str]


class FileError(ValueError):
    """A file cannot be read as a sample. The message names the row, the column and the cause."""


class DoubtError(FileError):
    """The file could be read, given one of the ``remedies``."""

    def __init__(self, cause: str, *remedies: Remedy) -> None:
        super().__init__(cause)
        self.remedies = remedies


class FileWarning(UserWarning):
    """A file was read, but has another likely reading. The message names the option for it."""


def option(role: str) -> str:
    """The command line's name for an option."""
    return "--" + role.replace("_", "-")

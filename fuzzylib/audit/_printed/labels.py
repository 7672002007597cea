"""Pair each printed result with its re-run, however their labels are spaced."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import cache, lru_cache
from typing import Any

from .number import DASHES, Key


@cache
def plain(label: str) -> str:
    """A label without its spaces, and with one kind of dash."""
    return "".join(unicodedata.normalize("NFKC", label).translate(DASHES).split())


def plain_key(key: Iterable[Any]) -> tuple[str, ...]:
    """The form in which two keys are compared."""
    return tuple(plain(str(label)) for label in key)


def partners(printed: Iterable[Key], rerun: Iterable[Key]) -> dict[Key, Key]:
    """The re-run's key for each printed result that has one.

    Identical keys pair first. The rest pair if they differ only in spacing, and no other does.
    """
    printed, rerun = list(printed), set(rerun)
    found = {key: key for key in printed if key in rerun}
    spare, wanting = rerun - found.keys(), [key for key in printed if key not in found]
    offered = {plain_key(key): key for key in spare}
    rivals = Counter(map(plain_key, [*spare, *wanting]))
    for key in wanting:
        if rivals[plain_key(key)] == 2 and plain_key(key) in offered:
            found[key] = offered[plain_key(key)]
    return found


def respaced(labels: Iterable[str]) -> list[str]:
    """Labels, each spaced as at its first appearance."""
    first: dict[str, str] = {}
    return [first.setdefault(plain(label), label) for label in labels]


def spelled(key: Iterable[Any]) -> str:
    """A key as a person would read it."""
    return " | ".join(map(str, key))


@lru_cache(maxsize=100_000)
def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, plain(one).lower(), plain(other).lower()).ratio()


def nearest(key: Key, others: Iterable[Key]) -> str:
    """The label among ``others`` that is most like this one, or "" if there are none."""
    own = list(map(str, key))
    return spelled(
        max(others, key=lambda other: sum(map(_likeness, own, map(str, other))), default=())
    )

"""All of a paper's printed results, by their place in it."""

from __future__ import annotations

from typing import Any

from .labels import nearest, plain_key
from .number import Key, Printed


class Published(dict[Key, Printed]):
    """Printed results, which a key finds whatever its spacing."""

    def own_key(self, key: Any) -> Key | None:
        """The key as the paper's file spells it, or None if there is no such result."""
        if super().__contains__(key):
            return key
        wanted = plain_key(key) if isinstance(key, tuple) else None
        return next((own for own in self if plain_key(own) == wanted), None)

    def __contains__(self, key: object) -> bool:
        return self.own_key(key) is not None

    def __missing__(self, key: Any) -> Printed:
        if own := self.own_key(key):
            return self[own]
        is_key = isinstance(key, tuple) and len(key) == len(Key._fields)
        hint = f"; the nearest is {nearest(key, self)}" if is_key and self else ""
        raise KeyError(f"no printed result {key}{hint}")

    def __or__(self, other: Any) -> Any:
        return Published({**self, **other})

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

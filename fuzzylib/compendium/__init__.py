"""What a notebook uses to load data and publish results.

The modules here run inside a notebook's kernel. The folders hold the machinery around it.
"""

from typing import TYPE_CHECKING, Any

from ..presentation.place import Place
from .exercises import Exercises

if TYPE_CHECKING:
    from .run import Run

__all__ = ["Exercises", "Place", "Run"]


def __getattr__(name: str) -> Any:
    """The runner needs none of a notebook's heavy imports, so they load on demand."""
    if name == "Run":
        from .run import Run

        return Run
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    """Tab completion and the API reference also see the names that load on demand."""
    return sorted({*globals(), *__all__})

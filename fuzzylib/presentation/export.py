"""A figure as the bytes of a file, which are the same in every run."""

from __future__ import annotations

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

NO_LAYOUT: dict[Any, Any] = {"figure.constrained_layout.use": False, "figure.autolayout": False}
# Left in, these would change with the day and with Matplotlib's version.
WITHOUT = {"png": "Software", "pdf": "CreationDate"}


def fix_layout(figure: Figure) -> None:
    """Lay a figure out once and for all. Otherwise each file costs a trial drawing as well."""
    engine = figure.get_layout_engine()
    if engine and figure.axes:
        engine.execute(figure)
    with matplotlib.rc_context(NO_LAYOUT):
        figure.set_layout_engine(None)


def as_file(figure: Figure, kind: str) -> bytes:
    """The figure as a ``"png"`` or a ``"pdf"``."""
    content = io.BytesIO()
    with matplotlib.rc_context(NO_LAYOUT):  # or saving would give it the default layout again
        figure.savefig(content, format=kind, metadata={WITHOUT[kind]: None})
    return content.getvalue()

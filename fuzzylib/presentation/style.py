"""One look for every figure. Each colour comes with a line style, a marker or a hatch."""

from __future__ import annotations

from typing import Any, NamedTuple

import matplotlib.style
from cycler import cycler
from matplotlib.mathtext import MathTextParser

from .._text.markup import as_plain, pieces

# The palette of Okabe and Ito, which stays distinct under colour blindness.
BLUE, RED, GREEN, ORANGE, PINK, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)


class Look(NamedTuple):
    """How a verdict is drawn and marked."""

    colour: str
    marker: str
    hatch: str
    sign: str


VERDICT_LOOK = {
    "reproduced": Look(BLUE, "o", "", "✓"),
    "explained": Look(SKY, "s", "..", "≈"),
    "differs": Look(ORANGE, "^", "//", "✗"),
    "impossible": Look("#A33A00", "X", "xx", "!"),
    "undetermined": Look("#BBBBBB", "D", "\\\\", "?"),
}

STYLE: dict[Any, Any] = {
    "figure.figsize": (7.5, 3.4),
    "figure.dpi": 110,
    "figure.constrained_layout.use": True,
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, "#000000", PINK, ORANGE])
    + cycler(linestyle=["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2))]),
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "hatch.linewidth": 0.6,
}


def for_matplotlib(text: str) -> str:
    """A user's text as a label. Matplotlib would take any two dollar signs for a formula."""
    label = "".join(
        f"${part}$" if is_formula else part.replace("$", r"\$") for part, is_formula in pieces(text)
    )
    try:
        if any(piece.is_formula for piece in pieces(text)):
            MathTextParser("path").parse(label.replace("\n", " "))
    except ValueError:  # it knows fewer commands than LaTeX does
        return as_plain(text).replace("$", r"\$")
    return label


def use_style() -> None:
    """Apply the look to all later figures, whatever a personal matplotlibrc says."""
    matplotlib.style.use(["default", STYLE])

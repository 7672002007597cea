"""One of a paper's tables as a picture: printed and re-run values along a factor of its design."""

from __future__ import annotations

import re
from os.path import commonprefix
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from .._text.markup import wrapped
from .ledger_words import in_greek
from .plots import log_axis
from .style import VERDICT_LOOK, for_matplotlib

BAND = "0.82"
OPEN_SQUARE: dict[str, Any] = {
    "c": "k",
    "marker": "s",
    "mfc": "none",
    "mew": 0.6,
    "ms": 7,
    "ls": "",
}


def _label(text: str) -> str:
    return for_matplotlib(in_greek(text))


def _without_shared_start(labels: pd.Series) -> pd.Series:
    """Labels without the words with which all of them start, which the title can give."""
    shared = commonprefix(list(labels)).rpartition(" ")[0]
    return labels.str.removeprefix(shared).str.strip() if labels.nunique() > 1 else labels


def _laid_out(cells: pd.DataFrame, along: str) -> pd.DataFrame:
    """Give each cell a panel, a group of rows that differ only in the factor, and a place."""
    factor = re.compile(rf"(?:^|\s){re.escape(along)}\s*=\s*(\S+)")
    rows, panels = cells.row, cells.column
    if all(map(factor.search, panels)):  # the factor runs across the table
        rows = rows + f" {along}=" + panels.str.extract(factor)[0]
        panels = panels.str.replace(factor, "", regex=True).str.strip()
    levels = rows.str.extract(factor)[0]
    has_factor = levels.notna().all()
    groups = rows.str.replace(factor, "", regex=True).str.strip()
    groups = _without_shared_start(groups) if has_factor else ""
    cells = cells.assign(panel=panels, group=groups, level=levels if has_factor else rows)
    slots = cells[["group", "level"]].drop_duplicates()
    slots = slots.assign(order=pd.factorize(slots.group)[0]).sort_values("order", kind="stable")
    slots["x"] = np.arange(len(slots)) + slots.order
    return cells.merge(slots, on=["group", "level"]).assign(has_factor=has_factor)


def _as_percentages(cells: pd.DataFrame) -> pd.DataFrame:
    """Estimates, errors and intervals share a column in an example, so show relative gaps."""
    size = cells.rerun.abs().replace(0, 1)
    names = ["printed", "with_slip", "pass_low", "pass_high", "rerun"]
    return cells.assign(**{name: 100 * (cells[name] - cells.rerun) / size for name in names})


def _scale(ax: Axes, cells: pd.DataFrame, relative: bool) -> None:
    """Fit the axis to the values, and to as much of the band as is near them."""
    values = pd.concat([cells.printed, cells.rerun, cells.with_slip])
    values = values[np.isfinite(values)]
    if values.empty:
        ax.text(0.5, 0.5, "no finite value", ha="center", va="center", transform=ax.transAxes)
        ax.set(ylim=(0, 1), yticks=[])
        return
    low, high = values.min(), values.max()
    if low > 0 and high > 30 * low:  # with the margins, two powers of ten are in view
        ax.set_ylim(low / 1.8, high * 1.8)
        log_axis(ax, "y")
        ax.yaxis.set_major_locator(LogLocator(numticks=5))
        return
    bands = pd.concat([cells.pass_low, cells.pass_high]).dropna()
    room = (high - low) or abs(high) or 1
    shown = pd.concat([values, bands.clip(low - room, high + room)])
    pad = 0.08 * (np.ptp(shown) or 1)
    typical = np.quantile(values.abs(), 0.25)
    if (relative and room > 30) or (not relative and max(-low, high) > 60 * typical > 0.1):
        step = 1.0 if relative else 10 ** np.ceil(np.log10(typical))
        ax.set_yscale("symlog", linthresh=step)
        ax.locator_params(axis="y", numticks=5)
        ax.yaxis.set_major_formatter("{x:g}")
        ax.set_ylim(min(2 * low, -step / 2), max(2 * high, step / 2))
    else:
        ax.set_ylim(shown.min() - pad, shown.max() + pad)
        ax.locator_params(axis="y", nbins=3)


def _panel(ax: Axes, cells: pd.DataFrame, relative: bool) -> None:
    _scale(ax, cells, relative)
    ends = (cells[name].clip(*ax.get_ylim()) for name in ("pass_low", "pass_high"))
    ax.vlines(cells.x, *ends, color=BAND, linewidth=6)
    joined = "-" if cells.has_factor.all() else ""
    for _, group in cells.sort_values("x").groupby("group"):
        ax.plot(group.x, group.rerun, color="k", linestyle=joined, marker="_", lw=0.7, ms=6)
        if group.with_slip.notna().any():
            ax.plot(group.x, group.with_slip, **OPEN_SQUARE)
    for verdict, look in VERDICT_LOOK.items():
        if (chosen := cells[cells.verdict == verdict]).empty:
            continue
        colour = "0.45" if verdict == "undetermined" else look.colour
        ax.scatter(
            chosen.x, chosen.printed, s=15, c=colour, marker=look.marker, linewidths=0, zorder=3
        )
    ax.tick_params(labelsize=7.5)


def _label_axis(ax: Axes, cells: pd.DataFrame, along: str) -> None:
    slots = cells.drop_duplicates("x").sort_values("x")
    if not cells.has_factor.all():
        ax.set_xticks(slots.x, map(_label, slots.level), rotation=90, fontsize=7)
        return
    ax.set_xticks(
        slots.x, map(for_matplotlib, slots.level), fontsize=7.5, rotation=90 * (len(slots) > 30)
    )
    centres = slots.groupby("group", sort=False).x.mean()
    if len(centres) == 1:
        ax.set_xlabel(for_matplotlib(along))
        return
    names = [for_matplotlib(wrapped(in_greek(group), 11)) for group in centres.index]
    below = ax.secondary_xaxis("bottom")
    below.set_xticks(centres, names, fontsize=7)
    below.tick_params(length=0, pad=20)
    below.set_xlabel(for_matplotlib(f"{along}, in each setting"))


def _legend(cells: pd.DataFrame, band: str) -> list[Line2D | Patch]:
    handles: list[Line2D | Patch] = [
        Line2D([], [], color="k", marker="_", linewidth=0.7, label="re-run"),
        Patch(color=BAND, label=band),
    ]
    if cells.with_slip.notna().any():
        handles.append(Line2D([], [], label="under the named procedure", **OPEN_SQUARE))
    for verdict, look in VERDICT_LOOK.items():
        if verdict in set(cells.verdict):
            colour = "0.45" if verdict == "undetermined" else look.colour
            label = f"printed: {verdict}"
            handles.append(Line2D([], [], color=colour, marker=look.marker, ls="", label=label))
    return handles


def _panels_across(panels: int, last_place: float) -> int:
    """How many panels fit side by side, with room for the labels along each."""
    if last_place > 16:
        return 1
    return 3 if panels % 3 == 0 and last_place <= 11 else min(panels, 2)


def plot_against_design(
    cells: pd.DataFrame, title: str, along: str, band: str = "range that would pass"
) -> Figure:
    """One panel for each column of a table, with its rows along the bottom."""
    cells = _laid_out(cells.assign(printed=cells.rerun + cells.difference), along)
    is_an_example = not cells.has_factor.all() and not (cells.mcse > 0).any() and len(cells) < 30
    relative = is_an_example and cells.printed.notna().any()
    cells = _as_percentages(cells) if relative else cells
    names = list(dict.fromkeys(cells.panel))
    across = _panels_across(len(names), cells.x.max())
    down = -(-len(names) // across)
    height = 1.6 + down * (1.5 if down < 3 else 1.25) + 0.6 * (not cells.has_factor.all())
    figure, axes = plt.subplots(down, across, figsize=(7.5, height), squeeze=False)
    if len(names) == 6 and across == 2:  # each three stay together, in a column
        names = [names[j] for j in (0, 3, 1, 4, 2, 5)]
    for place, ax in enumerate(axes.flat):
        if place >= len(names):
            ax.remove()
            continue
        _panel(ax, cells[cells.panel == names[place]], relative)
        ax.set_xlim(-0.8, cells.x.max() + 0.8)
        unit = ", % from re-run" if relative else ""
        ax.set_ylabel(_label(names[place]) + unit, fontsize=8.5)
        if place + across >= len(names):
            _label_axis(ax, cells, along)
        else:
            ax.set_xticks([])
    figure.suptitle(for_matplotlib(title), fontsize=10)
    figure.legend(handles=_legend(cells, band), loc="outside lower center", ncols=4, fontsize=8)
    return figure

"""Pictures of a ledger."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .plots import log_axis
from .style import VERDICT_LOOK


def plot_comparison(cells: pd.DataFrame, title: str) -> Figure:
    """Printed against re-run values, and the size of each difference."""
    figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.2), width_ratios=(1, 1.25))
    cells = cells.assign(printed=cells.rerun + cells.difference)
    errors = cells.difference / cells.combined_se
    close = (cells.mcse > 0).any() and (errors.abs() < 3).mean() > 0.5
    size = errors if close else cells.ratio
    columns = list(dict.fromkeys(cells.column))
    groups = cells.groupby("column")
    offset = (groups.cumcount() + 0.5) / groups.row.transform("size") - 0.5
    place = cells.column.map(columns.index) + 0.7 * offset
    for verdict, look in VERDICT_LOOK.items():
        if (chosen := cells.verdict == verdict).any():
            style = {"color": look.colour, "marker": look.marker, "s": 16, "linewidths": 0}
            left.scatter(
                cells.rerun[chosen].abs(), cells.printed[chosen].abs(), label=verdict, **style
            )
            right.scatter(place[chosen], size[chosen] if close else size[chosen].abs(), **style)
    both = np.abs(np.r_[cells.rerun, cells.printed])
    both = both[both > 0]
    ends = (both.min() / 1.5, both.max() * 1.5) if both.size else (0.1, 10)
    left.plot(ends, ends, "k-", linewidth=0.6, zorder=0, label="equal")
    signed = " (absolute)" if (cells.printed < 0).any() else ""
    left.set(xlabel="re-run" + signed, ylabel="printed" + signed, xlim=ends, ylim=ends, title=title)
    log_axis(left, "x")
    log_axis(left, "y")
    _finish_differences(right, columns, close, size.abs())
    figure.legend(loc="outside lower center", ncols=6)
    return figure


def _finish_differences(ax: Axes, columns: list[str], close: bool, size: pd.Series) -> None:
    ax.axhline(0 if close else 1, color="k", linewidth=0.6, zorder=0)
    if close:
        ax.axhspan(-3, 3, color="0.92", zorder=-1)
        ax.set_yscale("symlog", linthresh=5, linscale=1.5)
        ticks = np.array([-100, -30, -10, -3, 0, 3, 10, 30, 100])
        ax.set_yticks(ticks[np.abs(ticks) <= max(1.5 * size.max(), 3)])
        ax.yaxis.set_major_formatter("{x:g}")
    elif size.max() > 4 * size.min():
        log_axis(ax, "y")
    ax.set_xticks(range(len(columns)), columns, rotation=30 * (len(columns) > 5), fontsize=8)
    label = "difference in standard errors" if close else "printed / re-run"
    ax.set(xlabel="column", ylabel=label, title="size of each difference")


def plot_verdicts(ledgers: pd.DataFrame) -> Figure:
    """Every printed result of several papers, by paper, table and verdict."""
    counts = pd.crosstab([ledgers.paper, ledgers.table], ledgers.verdict)
    counts = counts.reindex(columns=list(VERDICT_LOOK), fill_value=0)
    papers = list(dict.fromkeys(ledgers.paper))
    heights = [len(counts.loc[paper]) for paper in papers]
    figure, axes = plt.subplots(
        len(papers), squeeze=False, sharex=True, figsize=(7.5, 7.2), height_ratios=heights
    )
    styles: dict[str, dict[str, Any]] = {
        verdict: {"facecolor": look.colour, "hatch": look.hatch, "edgecolor": "white", "lw": 0}
        for verdict, look in VERDICT_LOOK.items()
    }
    for ax, paper in zip(axes[:, 0], papers, strict=True):
        own = counts.loc[paper].loc[list(dict.fromkeys(ledgers.table[ledgers.paper == paper]))]
        starts = own.cumsum(axis=1) - own
        for verdict, style in styles.items():
            ax.barh(own.index, own[verdict], 0.8, starts[verdict], **style)
        for y, (_, row) in enumerate(own.iterrows()):
            text = "  ".join(f"{VERDICT_LOOK[v].sign} {k}" for v, k in row[row > 0].items())
            ax.text(row.sum() + 3, y, text, va="center", fontsize=8)
        ax.set_title(f"{paper} ({own.to_numpy().sum()} results)", loc="left", fontweight="bold")
        ax.set(ylim=(len(own) - 0.5, -0.5), xlim=(0, 1.3 * counts.sum(axis=1).max()))
        ax.tick_params(axis="y", length=0, labelsize=8.5)
    axes[-1, 0].set_xlabel("number of printed results")
    handles = [
        Patch(label=f"{VERDICT_LOOK[verdict].sign} {verdict} ({counts[verdict].sum():,})", **style)
        for verdict, style in styles.items()
    ]
    tight = {"fontsize": 8, "columnspacing": 0.9, "handlelength": 1.5, "handletextpad": 0.4}
    figure.legend(handles=handles, loc="outside upper center", ncols=5, **tight)
    return figure

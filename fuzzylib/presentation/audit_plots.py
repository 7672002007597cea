"""Pictures of a ledger."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .style import VERDICT_LOOK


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

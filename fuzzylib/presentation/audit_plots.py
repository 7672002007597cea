"""Pictures of a ledger."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .._text.markup import wrapped
from .style import VERDICT_LOOK, for_matplotlib

TITLE_LETTERS, LABEL_LETTERS = 62, 20  # on one line
# In inches: the height of a bar, of a line of a title, and of the legend and the axis together.
BAR, TITLE_LINE, MARGINS = 0.22, 0.17, 1.0


def plot_verdicts(ledgers: pd.DataFrame) -> Figure:
    """Every printed result of several papers, by paper, table and verdict."""
    counts = pd.crosstab([ledgers.paper, ledgers.table], ledgers.verdict)
    counts = counts.reindex(columns=list(VERDICT_LOOK), fill_value=0)
    papers = list(dict.fromkeys(ledgers.paper))
    heights = [len(counts.loc[paper]) for paper in papers]
    titles = [
        wrapped(f"{p} ({counts.loc[p].to_numpy().sum()} results)", TITLE_LETTERS) for p in papers
    ]
    title_lines = sum(title.count("\n") + 1.5 for title in titles)
    size = 7.5, MARGINS + BAR * sum(heights) + TITLE_LINE * title_lines
    figure, axes = plt.subplots(
        len(papers), squeeze=False, sharex=True, figsize=size, height_ratios=heights
    )
    styles: dict[str, dict[str, Any]] = {
        verdict: {"facecolor": look.colour, "hatch": look.hatch, "edgecolor": "white", "lw": 0}
        for verdict, look in VERDICT_LOOK.items()
    }
    for ax, paper, title in zip(axes[:, 0], papers, titles, strict=True):
        own = counts.loc[paper].loc[list(dict.fromkeys(ledgers.table[ledgers.paper == paper]))]
        starts = own.cumsum(axis=1) - own
        for verdict, style in styles.items():
            ax.barh(range(len(own)), own[verdict], 0.8, starts[verdict], **style)
        for y, (_, row) in enumerate(own.iterrows()):
            text = "  ".join(f"{VERDICT_LOOK[v].sign} {k}" for v, k in row[row > 0].items())
            ax.annotate(
                text, (row.sum(), y), (4, 0), textcoords="offset points", va="center", fontsize=8
            )
        labels = (for_matplotlib(wrapped(str(table), LABEL_LETTERS)) for table in own.index)
        ax.set_yticks(range(len(own)), labels)
        ax.set_title(for_matplotlib(title), loc="left", fontweight="bold")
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

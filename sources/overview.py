# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Five lifetime papers, re-run
#
# Five papers estimate how long things last, from vague observations or from tests that were cut short. We derived their formulas again, ran their methods, and set our number beside every one that they print.
#
# **The message.** The papers' mathematics is nearly all right, and most of their main conclusions survive. Their tables are another matter. For the Burr XII paper, about half of the numbers come out as stated, and another third with named changes. For the fuzzy reliability paper, we found a procedure that gives most of them, and it is not the one that the text describes. For the other three, many of the numbers cannot come from the stated methods, and we can show why not, but not what produced them.
#
# A verdict here is about a number, and says nothing about how it came to be printed. We worked from machine-converted copies, and have not seen any author's code. This page is built from the results of the five chapters.

# %% jupyter={"source_hidden": true} tags=["parameters", "hide-input"]
papers = [
    "burr12_fuzzy",
    "lomax_fuzzy",
    "exppareto_fuzzy",
    "lomax_order_statistics",
    "lomax_fuzzy_reliability",
]
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
import pandas as pd

from fuzzylib.audit import VERDICTS
from fuzzylib.compendium import Run

run = Run("overview", out)


def gathered(table, needs=()):
    frames = {paper: run.results(paper, table, needs=needs) for paper in papers}
    return pd.concat(frames, names=["paper"]).reset_index("paper").reset_index(drop=True)


# Results that an earlier release stored may have no evidence, and no summary.
ledgers = gathered("ledger", needs=["evidence"]).fillna({"evidence": "not recorded"})
summaries = {paper: {"title": paper} for paper in papers}
for row in gathered("summary", needs=["part", "text"]).itertuples():
    summaries[row.paper][row.part] = row.text
counts = pd.crosstab(ledgers.paper, ledgers.verdict).reindex(papers, columns=VERDICTS, fill_value=0)
counts.loc["all"] = counts.sum()

# %% [markdown]
# ## The five papers

# %% jupyter={"source_hidden": true} tags=["hide-input"]
for paper in papers:
    said = summaries[paper]
    if "holds" not in said:
        run.say(
            f"**[{paper}]({paper}.ipynb)**. Its stored results have no summary, because an earlier "
            "release made them. The counts below are that release's verdicts, by its own rules. "
            "Run the paper's notebook again to bring them up to date."
        )
        continue
    run.say(
        f"**[{said['title']}]({paper}.ipynb)** (`{paper}`)\n\n*Authors:* {said['authors']}. "
        f"*The question:* {said['question']}\n\n"
        f"- **What holds.** {' '.join(said['holds'].split())}\n"
        f"- **What does not, and why.** {' '.join(said['fails'].split())} "
        f"([The evidence]({paper}.ipynb#Why-the-numbers-differ).)\n"
        f"- **Do its conclusions survive?** {said['conclusions']}\n"
        f"- A [report that can be read alone](../data/results/{paper}/report.html)."
    )

# %% [markdown]
# ## Where to start
#
# | You are | Read |
# |---|---|
# | A student | The [primer](primer.ipynb), and then the chapters in this order, each as far as its section "Re-running the paper": [exponentiated Pareto](exppareto_fuzzy.ipynb) (one parameter; Newton and moments), [fuzzy reliability](lomax_fuzzy_reliability.ipynb) (Bayes in closed form), [order statistics](lomax_order_statistics.ipynb) (censoring and LINEX), [Burr XII](burr12_fuzzy.ipynb) (EM, Lindley and Tierney-Kadane), and [Lomax](lomax_fuzzy.ipynb) (when estimation fails). |
# | A teacher | The same, one chapter a week, with the exercises at the end of each. For a class on research practice, use the sections "Why the numbers differ", starting with [Burr XII](burr12_fuzzy.ipynb#Why-the-numbers-differ). [Reproducing](../docs/reproducing.md) shows how to give each student a copy. |
# | An auditor | The counts below, a paper's report, and [the rules of the audit](../docs/audit.md). To check a sixth paper, copy the [template](paper_template.ipynb). |
# | Someone with data | [Your data](your_data.ipynb), which takes a file to a fitted, checked model. |
#
# ## Every printed number
#
# Each number gets one of five verdicts.
#
# | Verdict | Meaning |
# |---|---|
# | ✓ reproduced | It agrees with the stated method, within rounding and the Monte Carlo error of both studies. |
# | ≈ explained | It agrees with a named procedure that has no fitted constant, and that accounts for most of the numbers it bears on. |
# | ✗ differs | It agrees with neither. |
# | ! impossible | It breaks a bound or an identity that holds under any reading of the paper. One that holds only under the stated method makes a contradiction, and the number then differs. |
# | ? undetermined | No fair test exists, or the outcome depends on how the paper is read, or the number passes but contradicts another. The ledger says why. |

# %% jupyter={"source_hidden": true} tags=["hide-input"]
totals = counts.loc["all"]
run.say(
    f"Of **{len(ledgers):,}** printed numbers, {totals.reproduced} are reproduced, and "
    f"{totals.explained} are explained. Another {totals.differs:,} differ, "
    f"{totals.impossible} are impossible, and {totals.undetermined} have no fair test."
)
run.plot_verdicts(ledgers)
table = counts.assign(results=counts.sum(axis=1)).rename_axis(columns=None)
run.table("counts", table, fold="The counts by paper")

# %% [markdown]
# ### What is known of the numbers that differ
#
# For each such number, the ledger gives the strongest thing that we know. A *contradiction* means that it and another printed number cannot both be right. A *bound* means that it lies beyond a limit of the stated design, such as the least variance of an unbiased estimator. A *lead* is a procedure that matches it, but that has a fitted constant, or does not account for enough of its neighbours.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
differing = ledgers[ledgers.verdict == "differs"]
kinds = pd.crosstab(differing.paper, differing.evidence.str.split(":").str[0])
usual = ["contradiction", "bound", "lead", "no cause found"]
kinds = kinds.reindex(papers, columns=[*usual, *kinds.columns.difference(usual)], fill_value=0)
kinds.loc["all"] = kinds.sum()
run.table("evidence", kinds.rename_axis(columns=None))

# %% [markdown]
# A miss of 2% and a miss by a factor of 100 get the same verdict, so here are the sizes. The factor is the larger of the printed and re-run values over the smaller.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
factor = differing.ratio.abs().map(lambda r: max(r, 1 / r)).groupby(differing.paper)
sizes = {
    "median factor": factor.median().round(1),
    "within 10%": factor.agg(lambda f: (f < 1.1).sum()),
    "over 10 times": factor.agg(lambda f: (f > 10).sum()),
}
run.table("sizes", pd.DataFrame(sizes).reindex(papers))

# %% [markdown]
# ## Do the conclusions hold?
#
# Readers cite a paper's conclusions, not its cells, and a conclusion can survive its table. Each one was tested on paired differences, allowing for Monte Carlo error. *Holds where resolved* means that at least half of the comparisons support the claim, none contradicts it, and the rest are too close to call. Where some go each way it is *mixed*, or *mostly* one way if by four to one.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
conclusions = gathered("conclusions")
run.table("conclusions", conclusions, show=False)
for paper, rows in conclusions.groupby("paper", sort=False):
    lines = [f"| [{paper}]({paper}.ipynb#Summary) | Verdict | Evidence |", "|---|---|---|"]
    lines += [
        f"| {r.claim} | **{r.verdict}** | {r.evidence.split(';')[0]} |" for r in rows.itertuples()
    ]
    run.say("\n".join(lines))

# %% [markdown]
# ## Errata
#
# Here is every printed formula that differs from its derivation, with the term that differs in a box. Some of these may be the fault of the conversion. Each chapter defines its notation.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
errata = gathered("errata")
run.table("errata", errata, show=False)
for paper, rows in errata.groupby("paper", sort=False):
    lines = [f"**[{summaries[paper]['title']}]({paper}.ipynb)**", ""]
    for row in rows.itertuples():
        forms = rf"\text{{derived: }} && {row.right} \\[6pt] \text{{our copy: }} && {row.printed}"
        lines += [f"In {row.equation}: {row.effect}", ""]
        lines += [rf"$$\begin{{aligned}} {forms} \end{{aligned}}$$", ""]
    run.say("\n".join(lines))

# %% [markdown]
# ## Glossary
#
# | Word | Meaning |
# |---|---|
# | bias | The mean error of an estimator. |
# | block | The printed numbers that one procedure bears on. |
# | censored | Known only to lie beyond some time, as when a unit still works at the end of a test. |
# | case, cut | In the fuzzy reliability paper, a case is one of three ways to use the data, and a cut says how much of the vague mission time is counted. |
# | design | The true values and sample sizes that a simulation runs over. |
# | EM | An algorithm that climbs to the MLE by averaging over what was not observed. |
# | fuzzy partition | A fixed list of vague labels, whose memberships add up to 1 everywhere. |
# | hazard | The rate of failure among the units that have lasted so far. |
# | information bound | The least variance that an unbiased estimator can have. |
# | inversion | Working back from a printed number to the estimate that it implies. |
# | lead | A procedure that matches printed numbers, but has a constant fitted to them, or matches too few of its block. |
# | ledger | The table with one row, and one verdict, for each number that a paper prints. |
# | loss | What an error costs. A Bayes estimate has the least expected loss. |
# | membership | A grade from 0 to 1 for how well a true value fits a vague report. |
# | MLE | The maximum likelihood estimate: the parameters under which the data are most probable. |
# | Monte Carlo error | The uncertainty of a simulated number, from having only so many replications. |
# | MSE, RMSE | The mean squared error, and its root. |
# | NR | Newton-Raphson, which climbs to the MLE by fitting parabolas. |
# | power | A test's ability to catch a wrong number. A pass without power confirms nothing. |
# | prior, posterior | A law for the parameters before, and after, seeing the data. |
# | Prior I, Prior II | The Lomax paper's non-informative prior, and its informative one. |
# | reading | One way to settle what a paper leaves open. The *stated method*, or *main reading*, is the one that we fixed first. |
# | reliability | The chance of outliving a given time. Also called the survival function. |
# | replication | One simulated sample, with its estimates. |
# | score | The slope of the log-likelihood. |
# | slip | In the library and the ledger, a named departure from the stated method, tried on purpose. |
# | Wald interval | An estimate plus or minus 1.96 standard errors, or the same on the log scale. |

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.finish()  # saves the tables and figures, if `out` names a folder

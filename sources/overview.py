# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Lifetimes from imprecise data
#
# How long does a part last, when all that you know is "about three years", or "between two inspections"? This book teaches how to estimate a lifetime distribution from such data. It is built on five published papers. Each chapter derives one paper's methods, runs them in a few lines of Python, and ends with exercises. An audit then sets our number beside every one that the paper prints.
#
# ![A likelihood surface and a fitted survival curve](../figures/primer/fit.png)
#
# *Thirty vague answers become a likelihood, and then a survival curve. The [primer](primer.ipynb) shows how.*
#
# ## Where to start
#
# | You are | Start with |
# |---|---|
# | A student | The [primer](primer.ipynb), and then the five lessons below, in order. |
# | A lecturer | The [course plan](../docs/course.md), which has the times, the prerequisites and the students' copy. |
# | An author, editor or referee | [What the audits found](#What-the-audits-found), and then one paper's report. |
# | An auditor of another paper | The [template](paper_template.ipynb), and [the rules of the audit](../docs/audit.md). |
# | Someone with data | [Your data](your_data.ipynb), which takes a file to a fitted, checked model. |
#
# ## The five chapters
#
# | Lesson | It asks | Do the paper's numbers come out again? |
# |---|---|---|
# | [Exponentiated Pareto](exppareto_fuzzy.ipynb) | From eight vague labels, is maximum likelihood better than matching the mean? | [Fewer than half do.](exppareto_fuzzy.ipynb#Re-running-the-paper) |
# | [Fuzzy reliability](lomax_fuzzy_reliability.ipynb) | What is a reliability, when the mission time is vague? | [Not as stated. Over half do by another procedure.](lomax_fuzzy_reliability.ipynb#Re-running-the-paper) |
# | [Order statistics](lomax_order_statistics.ipynb) | What can records, or a test that is cut short, tell us? | [No, and some cannot.](lomax_order_statistics.ipynb#Re-running-the-paper) |
# | [Burr XII](burr12_fuzzy.ipynb) | How do Newton's method, EM and three Bayes short cuts compare? | [Most do, some with named changes.](burr12_fuzzy.ipynb#Re-running-the-paper) |
# | [Lomax](lomax_fuzzy.ipynb) | Why does estimation sometimes fail? | [Few do.](lomax_fuzzy.ipynb#Re-running-the-paper) |

# %% [markdown]
# ## What the audits found
#
# The papers' estimators are mostly derived correctly, but there are faults of method. The fuzzy reliability paper estimates a chance of failing, and calls it a reliability. The order statistics paper misstates its censoring scheme. And in the Burr XII and Lomax papers, the maximum likelihood estimate need not exist. In four papers the main conclusion stands, though lesser claims fail. In the fifth, on fuzzy reliability, only some conclusions hold under the stated method.
#
# The tables fare worse. For the Burr XII paper, about half of the numbers come out as stated, and another third with named changes. For the fuzzy reliability paper, no mean squared error comes out as stated, but we found another procedure that gives over half of them. Such a procedure shows how the numbers can arise, and not how they did. For the other three papers, most of the numbers that can be tested do not follow from the stated methods, and we found no procedure that gives them.
#
# A verdict here is about a number, and says nothing about how it came to be printed. We worked from machine-converted copies, and have not seen any of these papers' code. What follows is built from the results of the five audits.

# %% jupyter={"source_hidden": true} tags=["parameters", "hide-input"]
# The notebooks to gather, and the folder for the results
papers = [
    "burr12_fuzzy",
    "lomax_fuzzy",
    "exppareto_fuzzy",
    "lomax_order_statistics",
    "lomax_fuzzy_reliability",
]
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Name the papers
import pandas as pd

from fuzzylib.audit import VERDICTS
from fuzzylib.compendium import Run

run = Run("overview", out)
lesson_titles = {
    "burr12_fuzzy": "Burr XII from fuzzy observations",
    "lomax_fuzzy": "Lomax from a fuzzy partition",
    "exppareto_fuzzy": "Exponentiated Pareto from a fuzzy partition",
    "lomax_order_statistics": "Lomax from generalized order statistics",
    "lomax_fuzzy_reliability": "Fuzzy reliability of the Lomax law",
}
names = {paper: paper for paper in papers} | lesson_titles | {"all": "All papers"}


def by_paper(name, table):
    """Save a table under its notebooks' names, and show it under their titles."""
    run.table(name, table, show=False)
    lines = [f"| Paper | {' | '.join(table.columns)} |", "|---|" + "--:|" * table.shape[1]]
    for paper, *row in table.itertuples():
        numbers = ("" if pd.isna(number) else f"{number:,}" for number in row)
        lines.append(f"| {names[paper]} | {' | '.join(numbers)} |")
    run.say("\n".join(lines))


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Gather the results of the five audits
def gathered(table, needs=()):
    frames = {paper: run.results(paper, table, needs=needs) for paper in papers}
    return pd.concat(frames, names=["paper"]).reset_index("paper").reset_index(drop=True)


# Results that an earlier release stored may have no reasons, no runs and no summary.
ledgers = gathered("ledger", needs=["reason", "run", "run_fails"])
summaries = {paper: {"title": names[paper]} for paper in papers}
for row in gathered("summary", needs=["part", "text"]).itertuples():
    summaries[row.paper][row.part] = row.text
counts = pd.crosstab(ledgers.paper, ledgers.verdict).reindex(papers, columns=VERDICTS, fill_value=0)
counts.loc["all"] = counts.sum()

# %% [markdown]
# ## Paper by paper

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show each paper's summary
leads = {
    "decision": "In short",
    "holds": "What holds",
    "fails": "What does not, and what may explain it",
    "conclusions": "Its conclusions",
}
for paper in papers:
    said = summaries[paper]
    if "holds" not in said:
        run.say(
            f"**[{names[paper]}]({paper}.ipynb)**. Its stored results have no summary, because an "
            "earlier release made them. The counts below are that release's verdicts, by its own "
            "rules. Run the paper's notebook again to bring them up to date."
        )
        continue
    lines = [
        f"**[{said['title']}]({paper}.ipynb#Re-running-the-paper)**. {said['authors']}. "
        f"In this book it is *{names[paper]}*.\n",
        *(f"- **{leads[part]}.** {' '.join(said[part].split())}" for part in leads if part in said),
        f"- See [the evidence]({paper}.ipynb#Why-the-numbers-differ), or a "
        f"[report that can be read alone](../data/results/{paper}/report.html).",
    ]
    run.say("\n".join(lines))

# %% [markdown]
# ## Every printed number
#
# Each number gets one of five verdicts.
#
# | Verdict | Meaning |
# |---|---|
# | ✓&nbsp;reproduced | It agrees with the stated method, within rounding and the Monte Carlo error of both studies. |
# | ≈&nbsp;explained | It agrees with a named procedure that has no fitted constant, and that accounts for most of the numbers it bears on. |
# | ✗&nbsp;differs | It agrees with neither. |
# | !&nbsp;impossible | It breaks a bound or an identity that holds under any reading of the paper. One that holds only under the stated method makes a contradiction, and the number then differs. |
# | ?&nbsp;undetermined | No fair test exists, or the outcome depends on how the paper is read or on a choice that it leaves open, or the number passes but contradicts another. The ledger says why. |

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count and draw the verdicts
totals = counts.loc["all"]
run.say(
    f"Of **{len(ledgers):,}** printed numbers, {totals.reproduced} are reproduced, and "
    f"{totals.explained} are explained. Another {totals.differs:,} differ, "
    f"{totals.impossible} are impossible, and {totals.undetermined} get no verdict."
)
run.plot_verdicts(ledgers.assign(paper=ledgers.paper.map(names)))
by_paper("counts", counts.assign(results=counts.sum(axis=1)).rename_axis(columns=None))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count the passes, and the numbers with no verdict, whose run fails
named_runs = ledgers.dropna(subset="run")
with_runs = [paper for paper in papers if paper in set(named_runs.paper)]
in_failing_run = named_runs[named_runs.run_fails.astype(bool)]
weakened = ["reproduced", "explained", "undetermined"]
failing = pd.crosstab(in_failing_run.paper, in_failing_run.verdict)
failing = failing.reindex(with_runs, columns=weakened, fill_value=0).rename_axis("paper")
failing.loc["all"] = failing.sum()
some, whole = failing.loc["all"], counts.loc[with_runs].sum()
if with_runs:
    run.say(
        "Numbers that come from the same simulated samples, as we read each paper, form a *run*. "
        "A run fails if one of its numbers differs or is impossible. "
        f"**{some.reproduced} of the {whole.reproduced} reproduced numbers, {some.explained} of "
        f"the {whole.explained} explained ones, and {some.undetermined} of the "
        f"{whole.undetermined} with no verdict belong to a run that fails.** That rejects the run "
        "as printed, and not each of its numbers: a single misprint is enough to fail a run. The "
        "table counts the numbers in failing runs, for each paper."
    )
    by_paper("in_failing_runs", failing.rename_axis(columns=None))
if left_out := [f"*{names[paper]}*" for paper in papers if paper not in with_runs]:
    run.say(
        "These stored results do not say which numbers share their simulated samples, so we "
        f"cannot count those whose run fails: {', '.join(left_out)}."
    )

# %% [markdown]
# ### What is known of the numbers that differ
#
# For each such number, the ledger gives the strongest thing that we know. A *contradiction* means that it and another printed number cannot both be right. A *bound* means that it lies beyond a limit of the stated design, such as the least variance of an unbiased estimator. Where our value rests on a choice that the paper leaves open, the *floor* is the least value under any choice that we tried, and a number can lie too far below it. A *lead* is a procedure that matches it, but that has a fitted constant, or does not account for enough of its neighbours.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count the kinds of evidence
differing = ledgers[ledgers.verdict == "differs"]
in_words = {
    "below_floor": "below its floor",
    "no_cause": "no cause found",
    "not_recorded": "not recorded",
}
kinds = pd.crosstab(differing.paper, differing.reason.replace(in_words))
usual = ["contradiction", "bound", "lead", "no cause found", "below its floor"]
kinds = kinds.reindex(papers, columns=[*usual, *kinds.columns.difference(usual)], fill_value=0)
kinds.loc["all"] = kinds.sum()
by_paper("evidence", kinds.rename_axis(columns=None))

# %% [markdown]
# A miss of 2% and a miss by a factor of 100 get the same verdict, so here are the sizes. The factor is the larger of the printed and re-run values over the smaller. Where an MSE is undefined, a few huge estimates of ours inflate it. Where the paper leaves a choice open, the factor depends on the one that we made.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate the sizes of the misses
factor = differing.ratio.abs().map(lambda r: max(r, 1 / r)).groupby(differing.paper)
sizes = {
    "median factor": factor.median().round(1),
    "within 10%": factor.agg(lambda f: (f < 1.1).sum()),
    "over 10 times": factor.agg(lambda f: (f > 10).sum()),
}
by_paper("sizes", pd.DataFrame(sizes).reindex(papers))

# %% [markdown]
# ## Do the conclusions hold?
#
# Readers cite a paper's conclusions, not its cells, and a conclusion can be right though its table is not. We tested each one by a set of comparisons between estimators or designs, allowing for Monte Carlo error. *Holds where resolved* means that at least half of the comparisons support the claim, none contradicts it, and the rest are too close to call. Where some go each way it is *mixed*, or *mostly* one way if by four to one. But a claim that the paper makes for all cases *fails* on any clear exception. With too little support, and none against, a claim is *unresolved*. Each table's heading leads to the paper's own words.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# List the verdict on each conclusion
conclusions = gathered("conclusions")
run.table("conclusions", conclusions, show=False)
comparisons = gathered("comparisons", needs=["claim", "outcome"]).dropna(subset="outcome")
tallies = {
    place: f"{sum(outcomes == 'for')} of {len(outcomes)} for, {sum(outcomes == 'against')} against"
    for place, outcomes in comparisons.groupby(["paper", "claim"]).outcome
}
for paper, rows in conclusions.groupby("paper", sort=False):
    link = f"[{names[paper]}]({paper}.ipynb#The-paper's-conclusions)"
    lines = [f"| {link} | Verdict | Evidence |", "|---|---|---|"]
    for row in rows.itertuples():
        evidence = tallies.get((paper, row.claim), row.evidence)
        lines.append(f"| {row.claim} | **{row.verdict}** | {evidence} |")
    run.say("\n".join(lines))

# %% [markdown]
# ## Errata
#
# Here is every printed formula that differs from its derivation, with the term that differs in a box. Some of these may be the fault of the conversion. The symbols are each paper's own.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show the errata
errata = gathered("errata")
run.table("errata", errata, show=False)
for paper, rows in errata.groupby("paper", sort=False):
    lines = [f"**[{summaries[paper]['title']}]({paper}.ipynb#Errata)**", ""]
    for row in rows.itertuples():
        lines += [f"*{row.equation}.* {row.effect}", ""]
        lines += [f"In our copy:\n\n$${row.printed}$$\n\nDerived:\n\n$${row.right}$$\n"]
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
# | Cramér-Rao bound | The least variance that an unbiased estimator can have. Also called the information bound. |
# | delta method | Finding the standard error of a function of an estimate, from the function's slope. |
# | design | The true values and sample sizes that a simulation runs over. |
# | EM | An algorithm that climbs to the MLE by averaging over what was not observed. |
# | floor | The least value that a result takes, over the choices that a paper leaves open and that we tried. |
# | fuzzy partition | A fixed list of vague labels, whose memberships add up to 1 everywhere. |
# | hazard | The rate of failure among the units that have lasted so far. |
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
# | profile likelihood | At each value of one parameter, the highest likelihood over the others. |
# | reading | One way to settle what a paper leaves open. The *stated method*, or *main reading*, is the one that we fixed first. |
# | reliability | The chance of outliving a given time. Also called the survival function. |
# | replication | One simulated sample, with its estimates. |
# | run | The printed numbers that come from the same simulated samples. It *fails* if one of them differs or is impossible. |
# | score | The slope of the log-likelihood. |
# | slip | In the library and the ledger, a named departure from the stated method, tried on purpose. |
# | sufficient statistic | A summary of a sample that holds all that it says about a parameter. |
# | Wald interval | An estimate plus or minus 1.96 standard errors, or the same on the log scale. |

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

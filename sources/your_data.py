# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A lifetime model for your data

# %% [markdown] tags=["notebook-only"]
# This notebook takes a file of imprecise lifetimes to a fitted, checked model. Set `file` below and run all the cells. From a terminal, `fuzzylib fit FILE --report fit.html` does the same, and writes one page. [Fitting your data](../docs/fitting.md) describes the columns that a file may have.
#
# With no file, it uses the breakdown times of an insulating fluid, as triangles of ±5%.

# %% tags=["parameters", "notebook-only"]
file = ""  # a CSV, TSV or xlsx file
dist = ""  # a family's name; if empty, the best by AIC
options = {}  # for fz.read_sample, such as {"spread": 0.05}
by = ""  # a column of groups to compare
shares = [0.01, 0.1, 0.5, 0.9]  # for the times by which so many have failed
fixed = {}  # parameters that are known
method = "newton"
interval = "profile"
level = 0.95
seed = 2026
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Import the libraries
import re
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import fuzzylib as fz
from fuzzylib import simulation as sim
from fuzzylib.compendium import Run

run = Run("your_data", out)


def plain(text):
    """A file's own words, kept from being read as Markdown or HTML."""
    return re.sub(r"[^\w\s.,;:'%=()/]|_", lambda sign: f"&#{ord(sign[0])};", text)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Read the data
account, notes, groups = [], [], {}
listeners = {"on_note": notes.append, "on_summary": account.append}
with warnings.catch_warnings(record=True) as doubts:
    warnings.simplefilter("always", fz.FileWarning)
    if by:
        groups = fz.read_groups(file, by, **listeners, **options)
        columns = options.get("columns", {}) | {"by": by}
        sample = fz.read_sample(file, **options | {"columns": columns})
    elif file:
        sample = fz.read_sample(file, **listeners, **options)
    else:
        sample = fz.Sample.around(run.example("insulating_fluid"), 0.05)
        account.append("Read 19 breakdown times, each as a triangle with a spread of 5%.")
cautions = list(dict.fromkeys(str(d.message) for d in doubts if d.category is fz.FileWarning))

# %% [markdown]
# ## The finding

# %%
ranking = fz.compare(sample)
fit = fz.fit(sample, dist, method, fixed) if dist else ranking["fit"].iloc[0]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Test the fit, and gather the cautions
test, (first_seen, last_seen) = None, sample.ages
if fit.converged:
    try:
        test = fz.goodness_of_fit(fit, resamples=199, seed=seed)
    except (ValueError, ArithmeticError) as reason:
        cautions.append(f"there is no test of the fit, because {reason}")
    if test and test.pvalue < 0.05:
        cautions.append(f"a test rejects this family (p = {test.pvalue:.3f})")
    if sample.failures < 20:
        cautions.append(
            f"with only {sample.failures:g} failures, the family and the intervals are rough"
        )
    reached, beyond = fit.survival([first_seen, last_seen]).estimate
    if reached < 0.8:
        cautions.append(
            f"{min(1 - reached, 0.99):.0%}{' or more' * bool(reached < 0.01)} of the fitted "
            f"lifetimes lie before the data, which begin at {first_seen:.4g}, so earlier figures "
            "rest on the family alone"
        )
    if beyond > 0.2:
        cautions.append(
            f"{beyond:.0%} of the fitted lifetimes lie beyond the data, which end at "
            f"{last_seen:.4g}, so later figures rest on the family alone"
        )
    if np.isinf(fit.mean(level).high):
        cautions.append("the tail may be so heavy that there is no mean life; use the median")


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# How to write an estimate and its interval
def short(value):
    """Three digits, with a power of ten only where plain digits would be too many to count."""
    return f"{float(f'{value:.3g}'):,.10g}" if 1e-3 <= value < 1e9 else f"{value:.3g}"


def with_interval(row):
    if np.isinf(row.estimate):
        return "infinite"
    estimate, low, high = map(short, row)
    text = f"**{estimate}** ({low} to {high.replace('inf', 'no upper limit')})"
    if not first_seen <= row.estimate <= last_seen:
        text += f", which lies outside the ages observed, {first_seen:.4g} to {last_seen:.4g}"
    return text


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# State the finding
kind = "profile" if interval == "profile" and method != "moments" else "log"
named = {"profile": "profile-likelihood intervals", "log": "Wald intervals on the log scale"}
title = fit.family.title
others = [other for other in ranking["fit"] if other.converged and other.family.title != title]
alike = [other.family.title for other in others if abs(other.aic - fit.aic) < 2]
better = [other.family.title for other in others if other.aic <= fit.aic - 2]
if fit.converged:
    text = f"You chose the **{title}** law. " if dist else f"The **{title}** law fits best. "
    text += f"These fit better: {', '.join(better)}. " * bool(better)
    text += f"These fit about as well: {', '.join(alike)}. " * bool(alike)
    text += "No other family tried comes close. " * (not better and not alike)
    aside = " Its interval is Wald's, on the log scale." * (kind == "profile")
    b10, median = (row for _, row in fit.quantile([0.1, 0.5], level, kind).iterrows())
    run.say(
        f"{text}In the unit of your data, and with {100 * level:g}% {named[kind]}:\n\n"
        f"- The median life, by which half have failed, is {with_interval(median)}.\n"
        f"- The B10 life, by which a tenth have failed, is {with_interval(b10)}.\n"
        f"- The mean life is {with_interval(fit.mean(level))}.{aside}"
    )
else:
    run.say(f"The {title} law has **no estimate**: {plain(fit.message)}.")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Compare the groups, and show the cautions
if groups:
    comparison = fz.compare_groups(groups, fit.family, fixed)
    run.say(f"Those figures pool the {len(groups)} groups. {plain(str(comparison))}")
    rows = {}
    for name, own in comparison.fits.items():
        rows[name] = {"units": own.n, "failures": own.sample.failures, **own.params}
        if own.converged:
            rows[name] |= own.quantile(0.5, level, kind).iloc[0].add_prefix("median, ").to_dict()
    run.table("groups", pd.DataFrame.from_dict(rows, orient="index").rename_axis(by))
for caution in cautions:
    run.say(f"**Caution:** {plain(caution)}.")

# %% [markdown]
# ## The data
#
# Check that the file was read as you meant it. Each curve below is one observation: its height says how well each lifetime agrees with what was recorded.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show how the file was read
run.say(plain(account[0]))
facts = [("file", Path(file).name or "insulating fluid (an example)"), ("units", str(sample.n))]
facts += [(name, f"{count:.10g}") for name, count in sample.kinds().items()]
run.table(
    "data", pd.DataFrame([*facts, *(("note", note) for note in notes)], columns=["item", "value"])
)
plt.figure(figsize=(7.5, 2.4))
fz.plot_memberships(sample, plt.gca())
run.figure(
    "memberships", caption="Each curve is one observation, and a wider curve is a vaguer one."
)

# %% [markdown]
# ## The fit
#
# AIC rewards a high likelihood and charges for each parameter. Lower is better, and a difference below 2 means little. A family has no estimate when its likelihood has no peak, and the message then says why.

# %%
titles = {name: other.family.title for name, other in ranking["fit"].items()}
run.table("families", ranking.drop(columns="fit").rename(titles).round(2), digits=9)
print(fit.summary(interval, level))

# %% [markdown]
# ## Checks and predictions
#
# The fitted survival curve should stay near the steps of Turnbull's estimate, which assumes no family. The probability plot shows the same on axes that make the fitted law a straight line, so that a misfit in the tails stands out. The test measures it: a small p-value, say below 0.05, is evidence against the family. A large one is no proof of it, least of all in a small sample.

# %%
if fit.converged:
    plt.figure(figsize=(7.5, 3))
    fz.plot_survival(fit, plt.gca(), level)
    run.figure(
        "survival",
        caption="If the family is right, the fitted curve runs through the steps of Turnbull's "
        "estimate, or for data in intervals through the foot of each step.",
    )
    plt.figure(figsize=(7.5, 3.4))
    try:
        fz.plot_probability(fit, plt.gca(), level)
        run.figure(
            "probability",
            caption="If the family is right, the points scatter about the line with no steady "
            "bend. The band is the line's own uncertainty, so single points may lie outside it.",
        )
    except ValueError as reason:
        plt.close()
        print(f"No probability plot: {reason}")

# %%
if test:
    run.say(
        f"Goodness of fit: p = {test.pvalue:.3f}, from {test.resamples} resamples, of which "
        f"{test.failed} had no estimate."
    )
if fit.converged:
    run.say(f"The times by which a share q has failed, with {100 * level:g}% {named[kind]}:")
    lives = fit.quantile(shares, level, kind)
    outside = ~lives.estimate.between(first_seen, last_seen)
    if outside.any():
        lives["note"] = np.where(outside, "outside the ages observed", "")
    run.table("quantiles", lives)
else:
    run.say("There is no estimate, so there is nothing to check.")

# %%
if fit.converged and fit.free and method != "moments" and len(sample) <= 5000:
    run.say(
        "A profile shows the best log-likelihood at each value of one parameter. Where it stays "
        "above the cut-off on one side, the data set no bound on that side."
    )
    _, axes = plt.subplots(1, len(fit.free), figsize=(7.5, 2.8), squeeze=False, sharey=True)
    for name, ax in zip(fit.free, axes[0], strict=True):
        fz.plot_profile(fit, name, ax, level).label_outer()
    run.figure(
        "profiles", caption="A parameter's interval is where its curve lies above the dotted line."
    )

# %% [markdown] tags=["notebook-only"]
# ## Going further
#
# The rest of this notebook is not part of a report. It shows two more tools, on the example data.
#
# ### Bayes
#
# `fz.Posterior` integrates the posterior numerically, under gamma priors given as (shape, rate). It reports an improper posterior, and does not summarise it.

# %% tags=["notebook-only"]
fluid = fz.Sample.around(run.example("insulating_fluid"), 0.05)
posterior = fz.Posterior(fluid, "weibull", prior={"shape": (1, 1), "scale": (2, 0.1)})
run.table("posterior", posterior.summary(c=0.5).drop(columns="note"), digits=3)
print(fz.Posterior(fluid, "lomax", prior=(0, 0)))

# %% [markdown] tags=["notebook-only"]
# A posterior also answers plain questions. The hazard falls with age if the shape is below 1. How probable is that?

# %% tags=["notebook-only"]
print(f"{posterior.probability(lambda shape, scale: shape < 1):.2f}")

# %% [markdown] tags=["notebook-only"]
# ### Fuzzy failures under progressive censoring
#
# Suppose that $R_i$ working units leave the test at the $i$th failure, whose time is only known vaguely. They leave at the *true* time, so their survival belongs inside the integral:
#
# $$L = \int_{x_1 < \dots < x_m} \prod_i \mu_i(x_i)\,f(x_i)\,S(x_i)^{R_i}\,dx.$$
#
# This assumes that the withdrawn units are picked at random, that the $R_i$ are fixed in advance, and that the vagueness of a report says nothing about the parameters. Where two reports overlap, their order carries information, so the integral does not split into one for each failure.

# %% tags=["notebook-only"]
failures = fz.Sample.around([0.19, 0.78, 0.96, 1.31, 2.78, 4.85, 6.50, 7.35], 0.1)
fz.fit(fz.Sample.progressive(failures, removed=[0, 0, 3, 0, 3, 0, 0, 5]), "weibull")

# %% [markdown] tags=["notebook-only"]
# The order matters most when many failures share one report. Put 200 units on test, inspect them every 2 hours, and stop at the 100th failure. That one is the *last* in its interval, and the survivors outlived it. Do the 95% intervals cover the truth? Two hundred such tests take a few seconds.

# %% tags=["notebook-only"]
truth, stopped = {"shape": 1.5, "scale": 10.0}, fz.Scheme.type_ii(200, 100)


def inspected(rng, size):
    high = 2 * np.ceil(fz.draw_ordered(stopped, "weibull", size, rng, **truth).a / 2)
    tests = fz.Sample.progressive(fz.Sample.interval(high - 2, high), stopped.removed)
    ends = fz.fit(tests, "weibull").intervals()
    return {name: np.column_stack(ends[name]) for name in truth}


# %% tags=["notebook-only"]
for name, ends in sim.simulate(inspected, [{}], 200, seed)[()].items():
    print(f"{name}: covered {sim.coverage(*ends.T, truth[name])} per cent of the time")

# %% jupyter={"source_hidden": true} tags=["hide-input", "notebook-only"]
# Save the tables and figures, if `out` names a folder
run.finish()

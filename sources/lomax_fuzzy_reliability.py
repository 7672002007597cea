# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Fuzzy reliability of the Lomax law
#
# In the other chapters the data are vague. Here it is the *question* that is vague. A unit must work for a *mission time*, which is only known to lie between about 1 and 4. What then is its reliability, and how should we estimate it?
#
# ![A lifetime counts as long enough to a degree that rises from 0 to 1.](../figures/lomax_fuzzy_reliability/mission.png)
#
# *A lifetime counts as long enough to a degree that rises from 0 to 1.*
#
# **What you will learn.** This chapter defines a fuzzy reliability, and derives a plug-in estimate of it from a sufficient statistic. It then derives a Bayes estimate in closed form, under two loss functions. It ends with a tempting use of memberships that does not work. It assumes the [primer](primer.ipynb). The lesson ends with its [exercises](#Exercises). After it comes [an audit of the paper](#Re-running-the-paper) on which it is based.
#
# Our equations are numbered in order, with the paper's number beside each one that it has. In folded cells, SymPy reads them from this page, and checks each one that is not a definition.
#
# ## Parameters
#
# These values set the simulation in the audit. They are the paper's design, except that `steps` and `b_spread` are our own choices, since it states none. You can change them and run everything again, and the audit then shows your own tables and plots.

# %% tags=["parameters"]
seed = 2026
replications = 5000
sample_sizes = [10, 25, 50]
shapes = [0.5, 2.0]  # true values of lambda
priors = [[1.0, 1.0], [1.0, 3.0], [3.0, 1.0], [3.0, 3.0]]  # pairs of a and b
cuts = [0.2, 0.6, 1.0]
t1 = 1.0
t2 = 4.0
steps = 100  # of the trapezoid rule
b_spread = 0.5  # the fuzzy b runs from b * (1 - b_spread) to b * (1 + b_spread)
honest_studies = 0  # above 0, also measure the error rates of the verdicts
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Imports and set-up
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import special, stats

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Place, Run

run, exercises = Run("lomax_fuzzy_reliability", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(lam="shape", beta="scale")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Refuse a design that cannot be run, and set the mission
assert min(sample_sizes) >= 1, "each of the sample_sizes must be 1 or more"
assert len(set(sample_sizes)) == len(sample_sizes), "sample_sizes lists a size twice"
assert min(shapes) >= 0.03, "each of the shapes must be 0.03 or more, or lifetimes overflow"
assert len(set(shapes)) == len(shapes), "shapes lists a value twice"
assert all(len(pair) == 2 and min(pair) > 0 for pair in priors), "priors must hold positive pairs"
assert len(set(map(tuple, priors))) == len(priors), "priors lists a pair twice"
assert 0 <= min(cuts) <= max(cuts) <= 1, "each of the cuts must lie between 0 and 1"
assert 0 <= t1 < t2, "t1 must be 0 or more, and t2 must be above it"
assert (1 + t1) ** -max(shapes) > 1e-100, "no lifetime would reach t1, so lower t1 or the shapes"
assert steps >= 1, "steps must be 1 or more"
assert 0 <= b_spread <= 1, "b_spread must lie between 0 and 1"
assert honest_studies >= 0, "honest_studies must be 0 or more"
mission = fz.Sample.trapezoidal(t1, t2, np.inf, np.inf)

# %% [markdown]
# ## The model
#
# The lifetime has the Lomax law with its scale fixed at 1, which leaves one parameter, the shape $\lambda$. The chance of outliving $x$, which engineers call the *reliability*, is
#
# $$R(x) = (1+x)^{-\lambda}, \tag{1; paper 2.5}$$
#
# and the density is the rate at which it falls:
#
# $$f(x) = \lambda\,(1+x)^{-(\lambda+1)}. \tag{2; paper 2.4}$$
#
# When the mission time is vague, "outliving the mission" is a fuzzy event. A lifetime below $t_1$ surely does not qualify, and one above $t_2$ surely does. Between them, the *membership* rises in a straight line from 0 to 1:
#
# $$\mu(x) = \frac{x - t_1}{t_2 - t_1}. \tag{3; paper 3.2}$$
#
# In fuzzy set theory, the *$\alpha$-cut* at a level $\alpha$ between 0 and 1 is a *set*: all the values whose membership is at least $\alpha$. Here that set runs from some time $x_\alpha$ to infinity, so that one time describes it. Like the paper, we simply call that time the *cut*, and "the cut at 1" is the one for the level $\alpha = 1$. (In this chapter $\alpha$ is that level, and not a shape.) Solving $\mu(x) = \alpha$ gives
#
# $$x_\alpha = t_1 + \alpha\,(t_2 - t_1). \tag{4; paper 3.3}$$

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the mission's membership, and one cut
ages, level = np.linspace(0, 1.5 * t2, 200), 0.6
cut_at = t1 + level * (t2 - t1)
plt.figure(figsize=(7.5, 2.4))
plt.plot(ages, mission.membership(ages)[:, 0], label="membership of “outlives the mission”")
plt.plot([0, cut_at, cut_at], [level, level, 0], color="0.5", linestyle=":")
plt.plot([cut_at, ages[-1]], [0, 0], "C1-", linewidth=5, label=f"the α-cut at {level}")
plt.gca().set(xlabel="lifetime", ylabel="membership", xlim=(0, ages[-1]))
plt.legend(loc="center right")
run.figure(
    "mission",
    caption="The α-cut is the set of lifetimes whose membership is at least α. We name it by the "
    "time at which it starts.",
)


# %% [markdown]
# ### Three things called fuzzy reliability
#
# The most direct definition of a fuzzy reliability is the probability of the fuzzy event, $\int \mu f$ over all lifetimes. That is a reliability in the usual sense. The paper's estimates aim at two other quantities, which stop at the cut. The Bayes estimates aim at the probability of *failing* between $t_1$ and the cut:
#
# $$R_\alpha = \int_{t_1}^{x_\alpha} f(x)\,dx = (1+t_1)^{-\lambda} - (1+x_\alpha)^{-\lambda}. \tag{5; paper 4.7}$$
#
# The plug-in estimate aims at the same integral, weighted by the membership:
#
# $$W_\alpha = \int_{t_1}^{x_\alpha} \mu(x)\,f(x)\,dx. \tag{6; paper 4.2}$$
#
# At the cut at 1, the paper drops the weight, so that both estimates there aim at the plain chance of a failure between $t_1$ and $t_2$. The picture shows how far apart these quantities are.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three definitions
def reliability(lam, cut, **options):
    return fz.fuzzy_reliability(lomax, t1, t2, cut, lam=lam, beta=1, **options)


levels = np.linspace(0, 1, 41)
_, axes = plt.subplots(1, len(shapes), sharey=True, squeeze=False)
for value, ax in zip(shapes, axes[0], strict=True):
    ax.plot(levels, [reliability(value, cut) for cut in levels], label="R: unweighted")
    ax.plot(levels, [reliability(value, cut, weighted=True) for cut in levels], label="W: weighted")
    of_the_event = np.exp(fz.log_likelihood(mission, lomax, lam=value, beta=1))
    ax.axhline(of_the_event, c="C2", ls="-.", label="the fuzzy event")
    ax.plot(1, reliability(value, 1), "ko", label="the target at the cut at 1")
    ax.set(xlabel="cut α", ylabel="fuzzy reliability", title=f"λ = {value:g}")
    ax.label_outer()
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
run.figure(
    "reliability by cut",
    caption="The three definitions give very different numbers. Only the probability of the fuzzy "
    "event is a chance of surviving.",
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the model's equations with SymPy
x, lam, n, T, start, end = sp.symbols("x lambda n T t_1 t_2", positive=True)
formulas.let({"t_1": start, "t_2": end})
survival = formulas.define("1")
formulas.let({"f(x)": -survival.diff(x)})
formulas.verify("2")
membership = formulas.define("3")
assert sp.simplify(membership.subs(x, formulas.define("4"))) == sp.Symbol("alpha", positive=True)
cut_time = sp.Symbol("x_alpha", positive=True)
formulas.let({r"x_\alpha": cut_time})
formulas.let({r"R_\alpha": survival.subs(x, start) - survival.subs(x, cut_time)})
formulas.verify("5")
_ = formulas.define("6")

# %% [markdown]
# ## The plug-in estimate
#
# The simplest way to estimate a function of $\lambda$ is to estimate $\lambda$, and plug that in. Suppose that we have $n$ exact lifetimes $x_i$. The logarithm of (2) involves a lifetime only through $\log(1+x_i)$, so the likelihood depends on the sample only through the total
#
# $$T = \sum_i \log(1+x_i). \tag{7}$$
#
# Such a summary is called a *sufficient statistic*: once we know $T$, the single lifetimes say nothing more about $\lambda$. The log-likelihood is
#
# $$l = \sum_i \log f(x_i) = n\log\lambda - (\lambda+1)\,T. \tag{8; paper 4.5}$$
#
# Its slope is $n/\lambda - T$. Setting that to zero gives the maximum likelihood estimate (MLE),
#
# $$\hat\lambda = \frac{n}{T}. \tag{9; paper §4}$$
#
# We use one small sample throughout the derivations, with a mission from 1 to 4. You can change it, and run the cells below it again.

# %%
lifetimes = np.array([0.2, 0.5, 1.3, 2.0, 7.0])
size, total = len(lifetimes), np.log1p(lifetimes).sum()
mle = size / total

# %% [markdown]
# The paper evaluates (6) at $\hat\lambda$ by the *composite trapezoid* rule, which it calls CT: cut the range into equal steps, and treat the integrand as a straight line on each. That is not needed, because integration by parts gives a closed form. The membership has the constant slope $1/(t_2 - t_1)$, and $f$ is minus the slope of $R$, so for $\lambda \ne 1$,
#
# $$W_\alpha = \frac{(1+x_\alpha)^{1-\lambda} - (1+t_1)^{1-\lambda}}{(1-\lambda)(t_2-t_1)} - \frac{x_\alpha - t_1}{t_2-t_1}\,(1+x_\alpha)^{-\lambda}. \tag{10}$$
#
# Here is the trapezoid rule for the cut at 0.6, where $x_\alpha = 2.8$. The library has the closed form, and the two agree.

# %%
nodes = np.linspace(1, 2.8, 101)
by_trapezoids = np.trapezoid((nodes - 1) / 3 * mle * (1 + nodes) ** -(mle + 1), nodes)
closed_form = fz.fuzzy_reliability(lomax, 1, 4, 0.6, weighted=True, lam=mle, beta=1)
formulas.confirm("The plug-in estimate", by_trapezoids, closed_form, 1e-4, "Try more steps.")

# %% [markdown]
# The next table shows how the rule's error shrinks with its steps. Even ten are nearly enough.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the likelihood and the closed form with SymPy, and try the trapezoid rule
x, lam, n, T = sp.symbols("x lambda n T", positive=True)
formulas.let({r"\sum_i": lambda term: n * term, "x_i": x, "f(x_i)": -survival.diff(x)})
formulas.define("7")
formulas.let({"l": n * sp.log(-survival.diff(x))})
formulas.verify("8")
formulas.let(
    {"T": T, r"\hat\lambda": sp.solve((n * sp.log(lam) - (lam + 1) * T).diff(lam), lam)[0]}
)
formulas.verify("9")
formulas.verify("10")

rules = {f"steps: {k}": k for k in (1, 4, 10, 100)} | {"closed form": None}
rows = {
    k: {f"cut {c:g}": reliability(0.5, c, weighted=True, steps=v) for c in cuts}
    for k, v in rules.items()
}
run.table("trapezoid rule", pd.DataFrame(rows).T.rename_axis("W at lambda = 0.5"), digits=5)


# %% [markdown]
# ## The Bayes estimates
#
# ### The posterior
#
# A Bayes estimate averages over all values of $\lambda$, each weighted by how well it fits the data and a *prior* density. The paper's prior is a gamma law with shape $a$ and rate $b$, whose density is proportional to $\lambda^{a-1}e^{-b\lambda}$. By (8), the likelihood is proportional to $\lambda^n e^{-T\lambda}$. Their product has the same form again, so the *posterior* is a gamma law too, with shape $n + a$ and rate $b + T$:
#
# $$\pi(\lambda) = \frac{(b+T)^{n+a}}{\Gamma(n+a)}\;\lambda^{n+a-1}\,e^{-(b+T)\lambda}. \tag{11; paper §4}$$
#
# The constant in front makes it integrate to 1. A prior that keeps its form like this is called *conjugate*. It acts as if we had seen $a$ more lifetimes, with a total of $b$.
#
# One integral now does all the work. Write $E$ for the mean under the posterior. Multiplying (11) by $e^{-s\lambda}$ only raises the rate from $b + T$ to $b + T + s$, so the integral is the ratio of the two constants:
#
# $$M(s) = E\left[e^{-s\lambda}\right] = \left(\frac{b+T}{b+T+s}\right)^{n+a}. \tag{12}$$
#
# It applies to (5) because each power there is an exponential in $\lambda$. With
#
# $$g = \log(1+t_1), \qquad h = \log(1+x_\alpha), \tag{13}$$
#
# the target is $R_\alpha = e^{-g\lambda} - e^{-h\lambda}$.
#
# ### Squared-error loss
#
# To turn a posterior into one number $d$, say what an error costs, and choose the $d$ with the least expected cost. If the cost is $(d - R_\alpha)^2$, its mean is least at the posterior mean. By (12), that estimate is
#
# $$R^{BS} = E[R_\alpha] = M(g) - M(h). \tag{14; paper 4.9}$$
#
# ### Precautionary loss
#
# The *precautionary* loss is $(d - R_\alpha)^2/d$. Dividing by $d$ makes a small answer costly, so it guards against underestimates. Expand the square and take the mean. The expected cost is $d - 2E[R_\alpha] + E[R_\alpha^2]/d$, whose slope in $d$ is $1 - E[R_\alpha^2]/d^2$. So the best $d$ is the root of the mean square. Squaring $e^{-g\lambda} - e^{-h\lambda}$ gives three exponentials, and (12) gives the mean of each:
#
# $$R^{BP} = \sqrt{E\left[R_\alpha^2\right]} = \sqrt{M(2g) - 2M(g+h) + M(2h)}. \tag{15; paper 4.11}$$
#
# The paper labels these two estimates BS and BP. By Jensen's inequality, a mean square is at least the square of the mean, so BP is always a little above BS. Here are both for our sample, with $a = b = 1$ and the cut at 1.

# %%
def bayes_pair(size, total, a, b, g, h):
    """BS and BP, by (14) and (15)."""

    def M(s):
        return ((b + total) / (b + total + s)) ** (size + a)

    return M(g) - M(h), np.sqrt(M(2 * g) - 2 * M(g + h) + M(2 * h))


# %% [markdown]
# The library builds the same posterior with `fz.conjugate`.

# %%
LOSSES = {"BS": "squared", "BP": "precautionary"}
a_0, b_0 = 1, 1
by_hand = bayes_pair(size, total, a_0, b_0, g=np.log(1 + 1), h=np.log(1 + 4))
posterior = fz.conjugate(fz.Sample.exact(lifetimes), lomax, (a_0, b_0), beta=1)
by_library = [posterior.estimate("survival", loss, t=1, until=4) for loss in LOSSES.values()]
formulas.confirm("BS and BP", by_hand, by_library)

# %% [markdown]
# The picture shows where they come from. On the left is the posterior of $\lambda$. On the right is the expected cost of each answer $d$, under these two losses and under LINEX, a third loss that the [order-statistics chapter](lomax_order_statistics.ipynb) derives. Each estimate lies at the bottom of its curve.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the posterior and both estimates with SymPy
a, b, A, B, s = sp.symbols("a b A B s", positive=True)
mass = sp.gamma(A) / B**A
assert sp.simplify(sp.integrate(lam ** (A - 1) * sp.exp(-B * lam), (lam, 0, sp.oo)) - mass) == 0
updated = {A: n + a, B: b + T}


def posterior_mean(expression):
    """Term by term. Each is a constant times exp(-rate * lambda)."""
    terms = sp.Add.make_args(sp.expand(expression))
    rates = [-sp.simplify(term.diff(lam) / term) for term in terms]
    means = (t.subs(lam, 0) * mass.subs(B, B + r) / mass for t, r in zip(terms, rates, strict=True))
    return sum(means).subs(updated)


kernel = lam ** (a - 1) * sp.exp(-b * lam) * lam**n * sp.exp(-T * lam)
formulas.let({r"\pi(\lambda)": kernel / mass.subs(updated), "E": posterior_mean})
formulas.verify("11")
formulas.let({"M": lambda rate: posterior_mean(sp.exp(-s * lam)).subs(s, rate)})
formulas.verify("12")
formulas.define("13")
window = formulas.read(r"R_\alpha")
d, first, second = sp.symbols("d m_1 m_2", positive=True)
best = sp.solve((d - 2 * first + second / d).diff(d), d)[0]
formulas.let(
    {"R^{BS}": posterior_mean(window), "R^{BP}": best.subs(second, posterior_mean(window**2))}
)
formulas.verify("14", "15")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the posterior, and the expected costs
law = stats.gamma(size + a_0, scale=1 / (b_0 + total))
values = law.ppf((np.arange(2000) + 0.5) / 2000)
reliabilities = 2.0**-values - 5.0**-values
lowest, highest = -np.log(np.exp(-20 * reliabilities).mean()) / 20, by_hand[1]  # LINEX, and BP
margin = min(highest - lowest, lowest / 2)
answers = np.linspace(lowest - margin, highest + margin, 141)[:, None]
errors = answers - reliabilities
costs = {
    "squared error": errors**2,
    "precautionary": errors**2 / answers,
    "LINEX, c = 20": np.exp(20 * errors) - 20 * errors - 1,
}
_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
left.plot(values, law.pdf(values), label="posterior")
left.plot(values, stats.gamma(a_0, scale=1 / b_0).pdf(values), label="prior")
left.set(xlabel="λ", ylabel="density", ylim=0)
left.legend()
for label, cost in costs.items():
    relative = cost.mean(axis=1) / cost.mean(axis=1).min()
    (line,) = right.plot(answers, relative, label=label)
    right.plot(answers[relative.argmin()], 1, "o", color=line.get_color())
right.set(xlabel="answer d", ylabel="expected cost, over its least", ylim=(0.97, 1.5))
right.locator_params("x", nbins=4)
right.legend(loc="upper left", bbox_to_anchor=(1, 1))
run.figure(
    "losses",
    caption="The three losses choose answers that lie close together. The precautionary one is "
    "the highest.",
)

# %% [markdown]
# ### The three cases
#
# The paper uses each Bayes estimate in three ways, and adds the number of the case to its name, as in BS1.
#
# 1. **"Fuzzy observations."** Each lifetime $x_i$ is replaced by its membership $\mu(x_i)$, a number between 0 and 1.
# 2. **A fuzzy prior.** The data are precise, but the prior's rate is vague, with bounds $b_1$ and $b_2$. At the cut $\alpha$ it takes the value $b_1 + \alpha\,(b_2 - b_1)$.
# 3. **Both.**
#
# Case 1 is tempting, but it is **not a likelihood for fuzzy data**. It treats a membership grade as if it were a lifetime. The other chapters integrate the membership against the density, which is a different thing.
#
# The consequence is easy to see. A membership is at most 1, so each term of $T$ is at most $\log 2$. The estimate $n/T$ is then at least $1/\log 2 = 1.44$, whatever the true $\lambda$. More data only make the estimate surer of the wrong answer. The table gives the limits.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate the limits of case 1
rows, anything = {}, fz.Sample.interval([0, t1, t2], [t1, t2, np.inf])
for value in shapes:
    at = {"lam": value, "beta": 1}
    means = fz.conditional_mean(
        anything, lomax, lambda x: np.log1p(mission.membership(x)[..., 0]), **at
    )
    limit = 1 / (np.exp(fz.log_probabilities(anything, lomax, **at)) @ means)
    rows[f"lambda={value:g}"] = [limit, reliability(value, 1), reliability(limit, 1)]
columns = ["limit of the estimate of lambda", "true reliability, cut 1", "limit of its estimate"]
case_1_limits = pd.DataFrame(rows, columns).T
run.table("case 1 limits", case_1_limits, digits=3)

# %% [markdown]
# ## An example with real data
#
# The paper has no real data, so this example is ours. Fifteen times between failures of an aircraft's air conditioning run from 0.5 to about 21 days, so a mission from 1 to 4 suits them. We estimate the probability of a failure between $t_1$ and each cut, and set it beside the share of the data in that window. The estimates fall well short of that share. That warns us that a Lomax law with its scale fixed at 1 fits these data poorly.

# %%
days, rows = run.example("air_conditioning"), {}
days_total = np.log1p(days).sum()
for cut in cuts:
    until = t1 + cut * (t2 - t1)
    squared, precautionary = bayes_pair(len(days), days_total, 1, 1, *np.log1p([t1, until]))
    rows[f"cut {cut:g}"] = {
        "share of the data": np.mean((days > t1) & (days <= until)),
        "plug-in, unweighted": reliability(len(days) / days_total, cut),
        "BS": squared,
        "BP": precautionary,
    }
run.table("our example", pd.DataFrame(rows).T, digits=3)

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. Two reliabilities.** For $\lambda = 3$, $t_1 = 1$ and $t_2 = 4$, find (5) at the level $\alpha = 1$, where the cut is the time 4. Then find the probability of the fuzzy event itself, $\int \mu f$ over all lifetimes. *Give a list of two probabilities, in that order.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
in_window, outliving = 1 / 8 - 1 / 125, (1 / 4 - 1 / 25) / 6
vague = fz.Sample.trapezoidal(1, 4, np.inf, np.inf)
assert np.isclose(in_window, fz.fuzzy_reliability(lomax, 1, 4, lam=3, beta=1))
assert np.isclose(outliving, np.exp(fz.log_likelihood(vague, lomax, lam=3, beta=1)))
mistakes = [
    ([in_window, outliving - 1 / 125], "In the second, lifetimes above 4 count too, in full."),
    ([outliving, in_window], "Those are in the other order."),
]
hint = "The first is R(1) - R(4). For the second, integrate by parts."
exercises.solution(1, [in_window, outliving], hint, is_share=True, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# The first is $2^{-3} - 5^{-3} = 0.117$. For the second, integration by parts gives $\int \mu' R\,dx$, and $\mu'$ is $1/3$ between 1 and 4. So it is $\frac13\int_1^4 (1+x)^{-3}\,dx = \frac16\left(\frac14 - \frac1{25}\right) = 0.035$.
#
# </details>

# %% [markdown]
# **2. Is bigger better?** An ordinary reliability, the chance of outliving a time, falls as $\lambda$ grows. Show that (5) does not, by finding the $\lambda$ at which it peaks. *Give a formula in `g` and `h`, as defined in (13).* Then think: what does the peak imply for the variance of a plug-in estimate nearby?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
peak = np.log(np.log(5) / np.log(2)) / np.log(5 / 2)
nearby = fz.fuzzy_reliability(lomax, 1, 4, lam=peak * np.array([0.99, 1, 1.01]), beta=1)
assert nearby.argmax() == 1
mistakes = [("log(g / h) / (h - g)", "That is negative, since h is larger than g.")]
hint = "Set the slope of exp(-g * lam) - exp(-h * lam) to zero, and take logarithms."
exercises.solution(2, "log(h / g) / (h - g)", hint, symbols=["g", "h"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# The slope of $e^{-g\lambda} - e^{-h\lambda}$ is zero where $g\,e^{-g\lambda} = h\,e^{-h\lambda}$, which gives $\lambda = \log(h/g)/(h-g)$. For a mission from 1 to 4, that is 0.92. By the delta method, the variance of a plug-in estimate is proportional to the square of that slope. So near the peak it almost vanishes, since an error in $\lambda$ hardly moves the estimate.
#
# </details>

# %% [markdown]
# **3. A precautionary estimate.** Under the precautionary loss, the best estimate of any quantity is the root of its posterior mean square. Find that estimate of $\lambda$ itself, from the posterior (11). *Give a formula in `n`, `a`, `b` and `T`.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
mistakes = [
    ("(n + a) / (b + T)", "That is the posterior mean, which is best under squared error."),
    ("(n + a) * (n + a + 1) / (b + T)**2", "That is the mean square. Take its root."),
    (
        "sqrt(n + a) / (b + T)",
        "That is the standard deviation. Add the squared mean to its square.",
    ),
]
hint = "A gamma law's mean square is its variance plus the square of its mean."
right = "sqrt((n + a) * (n + a + 1)) / (b + T)"
exercises.solution(3, right, hint, symbols=["n", "a", "b", "T"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# The mean square is the second derivative of (12) at $s = 0$, which is $(n+a)(n+a+1)/(b+T)^2$. So the estimate is $\sqrt{(n+a)(n+a+1)}\big/(b+T)$, a little above the posterior mean.
#
# </details>

# %% [markdown]
# **4. Why case 1 fails.** Case 1 estimates $\lambda$ by 1 over the mean of $\log(1 + \mu(x_i))$. Simulate that mean at $\lambda = 1$, for the mission from 1 to 4. The call `lomax.sample(10_000, lam=1, beta=1)` draws enough lifetimes. *Give the mean and its Monte Carlo standard error, as a list of two numbers.* Then think: what would the mean have to be for the estimate to be right, and could any prior repair it?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
exact_mean = np.log(5 / 4)
mistakes = [
    (1 / exact_mean, "That is the estimate of lambda. Give the mean of which it is 1 over.")
]
hint = "The membership is (x - 1) / 3, but never below 0 or above 1."
exercises.solution(4, exact_mean, hint, largest_error=0.005, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# ```python
# drawn = lomax.sample(10_000, lam=1, beta=1)
# terms = np.log1p(np.clip((drawn - 1) / 3, 0, 1))
# answer = [terms.mean(), terms.std() / 10_000**0.5]
# ```
#
# The membership exceeds $m$ with the chance $1/(2 + 3m)$. So by parts, the exact mean is $\int_0^1 dm\big/\big((1+m)(2+3m)\big) = \log(5/4) = 0.223$, and the estimate tends to 4.48. For it to tend to 1, the mean would have to be 1, but no term can exceed $\log 2$. No fixed prior can repair that, since a prior's influence fades as the sample grows, while the bias stays.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## Re-running the paper
#
# > Nadia Hashim Al-Noor, *Reliability Estimation of Lomax Distribution with Fuzziness*. Published November 2020; our copy names no journal.
#
# This is an audit of the paper. The [summary](#Summary) gives its findings, and [the report](../data/results/lomax_fuzzy_reliability/report.html) sets them out for a reader who will not open the code. **From here on, equation numbers are the paper's**, unless we say that they are the lesson's.
#
# **What we found.** The Bayes algebra is right, apart from the layout of two formulas in our copy. But the quantity that the paper estimates is a chance of failing, and not the fuzzy reliability that it defines. None of the 450 printed mean squared errors (MSEs) is reproduced by the method in the text. Most of the Bayes results follow closely from a procedure that departs from the text in four ways, one of which reverses the sample sizes.
#
# We worked from a machine-converted copy that has lost its figures. So a formula or a number that is wrong "in our copy" may be right in the journal. These are the values of the [parameters](#Parameters) that we audit.

# %%
is_papers_design = run.is_papers_design(
    sample_sizes=[10, 25, 50],
    shapes=[0.5, 2],
    priors=[[1, 1], [1, 3], [3, 1], [3, 3]],
    cuts=[0.2, 0.6, 1],
    t1=1,
    t2=4,
    steps=100,
    b_spread=0.5,
)

# %% [markdown]
# ### Errata
#
# Each formula below is shown as our copy prints it, and as we derive it, in the paper's own symbols. SymPy confirms that the derived form holds, and that the printed one does not. A box marks the term that differs. The table after them gives the outcome for every equation of the lesson, by the lesson's numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The erratum, and the outcome of every check
formulas.let({r"\tilde R(t)^{BP}": formulas.read("R^{BP}")})
formulas.erratum(
    "15",
    r"\tilde R(t)^{BP} = \left(\boxed{\frac{M(2g) + M(2h)}{-2M(g+h)}}\right)^{1/2}",
    "Our copy sets the last term under a fraction bar, which gives the root of a negative number. "
    "That may be the conversion's doing, since the lines before it are right. To save space, we "
    r"write $M(s)$ for the paper's ratio $(b+T)^{n+a}/(b+T+s)^{n+a}$, where T is the sum of "
    r"$\ln(1+x_i)$, $g = \ln(1+t_1)$ and $h = \ln(1+x(\alpha))$.",
    label="(4.11) and (4.12)",
    right=r"\tilde R(t)^{BP} = \left(\boxed{M(2g) + M(2h) - 2M(g+h)}\right)^{1/2}",
)
formulas.summary()


# %% [markdown] tags=["choices"]
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | The true value in each MSE | We use that of the cut at 1, at every cut | Section 5 gives only that one true value for each $\lambda$, so this is our inference. As a second reading, we measure each cut against its own value. Below the cut at 1, that is (4.2) for CT, and (4.7) for the Bayes estimates. |
# | CT at the cut at 1 | We use (4.3), with no weight | The paper defines it so. |
# | The steps of the trapezoid rule | We take 100 | None are stated. At 100 the rule's error is negligible. |
# | The bounds $b_1$ and $b_2$, in cases 2 and 3 | We take $0.5\,b$ and $1.5\,b$ | They are called confidence bounds, but none are stated, so these are ours. As a further reading, we set both to $b$. |
# | How to compare Bayes with CT | We compare them only where they estimate the same quantity | At the cuts 0.2 and 0.6, CT estimates (4.2), which has a weight, and Bayes estimates (4.7), which has none. So we use the cut at 1, and also a plug-in estimate of (4.7) at every cut. We decided that **after** seeing the results. |

# %% [markdown]
# ### The stated method
#
# One *replication* draws $n$ lifetimes, and computes every estimate from them. We work on thousands of samples at once, with one in each row of `x`. First comes the plug-in estimate, which the paper calls CT.

# %%
def plug_in(x, cut):
    mle = 1 / np.log1p(x).mean(axis=1)
    return reliability(mle, 1) if cut == 1 else reliability(mle, cut, weighted=True, steps=steps)


# %% [markdown]
# The Bayes estimates are (4.9) and (4.11), which the lesson's `bayes_pair` computes. Cases 1 and 3 put memberships in place of the lifetimes. Cases 2 and 3 take the prior's rate from between its two bounds, by (4.13). The prior comes from a function, so that we can try others later.

# %%
def stated_prior(rng, x, a, b):
    """The shape, the rate, and the rate's two bounds."""
    return a, b, b * (1 - b_spread), b * (1 + b_spread)


def bayes(rng, x, prior_of=stated_prior):
    of_lifetimes = np.log1p(x).sum(axis=1)
    of_memberships = np.log1p(mission.membership(x)[..., 0]).sum(axis=1)
    found = {}
    for a, b in priors:
        shape, rate, low, high = prior_of(rng, x, a, b)
        for cut, case in product(cuts, (1, 2, 3)):
            total = of_lifetimes if case == 2 else of_memberships
            used_rate = rate if case == 1 else low + cut * (high - low)
            g, h = np.log1p([t1, t1 + cut * (t2 - t1)])
            pair = bayes_pair(x.shape[1], total, shape, used_rate, g, h)
            found["BS", case, cut, a, b], found["BP", case, cut, a, b] = pair
    return found


# %% [markdown]
# A study applies some estimators to every pair of a true $\lambda$ and a sample size. An MSE is the mean, over the replications, of an estimate's squared distance from its target.

# %%
def whole_law(rng, size, lam, n):
    return lomax.sample((size, n), rng, lam=lam, beta=1)


def study_of(estimators, replications=replications, seed=seed, draw=whole_law):
    def experiment(rng, size, lam, n):
        return estimators(rng, draw(rng, size, lam, n))

    design = sim.grid(lam=shapes, n=sample_sizes)
    return sim.simulate(experiment, design, replications, seed, block=2500)


def everything(rng, x):
    return {("CT", 0, cut, 0, 0): plug_in(x, cut) for cut in cuts} | bayes(rng, x)


def target(lam, method, cut, own):
    """The true value at the cut at 1, or else the estimator's own true value at its own cut."""
    return reliability(lam, cut if own else 1, weighted=own and method == "CT" and cut < 1)


study = study_of(everything)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File each result under its table, row and column in the paper
class Entry(NamedTuple):
    """What one number of Tables 1 to 4 is the MSE of. CT has 0 for its case and its prior."""

    lam: float
    n: int
    method: str
    case: int
    cut: float
    a: float
    b: float

    def place(self):
        if self.method == "CT":
            return "Table 1", f"lambda={self.lam:g} cut={self.cut:g}", f"n={self.n}"
        number = {10: 2, 25: 3, 50: 4}.get(self.n, f"for n={self.n}")
        row = f"lambda={self.lam:g} a={self.a:g} b={self.b:g} cut={self.cut:g}"
        return f"Table {number}", row, f"{self.method}{self.case}"


def ceiling(cut):
    """No estimate can pass the greatest value that (4.7) takes at this cut, over all shapes."""
    if not (t1 and cut):
        return 1
    g, h = np.log1p([t1, t1 + cut * (t2 - t1)])
    return 1.001 * reliability(np.log(h / g) / (h - g), cut)  # with room for rounding


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File them, continued
def by_entry(study):
    every = ((cell, key, values) for cell, draws in study.items() for key, values in draws.items())
    return {Entry(*cell, *key): values for cell, key, values in every}


def tables(study, own=False, labelled=None, cases=(0, 1, 2, 3)):
    """The MSEs of some cases. `labelled` maps a sample size to the one that labels its table."""
    results = {}
    for entry, estimates in sorted(by_entry(study).items(), key=lambda x: x[0].method == "BP"):
        if entry.case in cases:
            place = entry._replace(n=(labelled or {}).get(entry.n, entry.n)).place()
            truth = target(entry.lam, entry.method, entry.cut, own)
            results[place] = sim.mse(estimates, truth, within=(0, ceilings[entry.cut]))
    return results


ceilings = {cut: ceiling(cut) for cut in cuts}

# %% [markdown]
# Only now do we open the file of printed numbers. Each one is tested against ours: could a study of 5,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Open the printed numbers, and start the ledger
published = run.published()
PAPERS_SHAPES, PAPERS_SIZES, PAPERS_CUTS = (0.5, 2), (10, 25, 50), (0.2, 0.6, 1)
every = [
    *product(PAPERS_SHAPES, PAPERS_SIZES, ["CT"], [0], PAPERS_CUTS, [0], [0]),
    *product(PAPERS_SHAPES, PAPERS_SIZES, ["BS", "BP"], (1, 2, 3), PAPERS_CUTS, (1, 3), (1, 3)),
]
printed = {entry: published[entry.place()] for entry in map(Entry._make, every)}
entry_at = {entry.place(): entry for entry in (*printed, *by_entry(study))}
printed_truth = {v: published["True values", f"lambda={v:g}", "cut=1"].value for v in PAPERS_SHAPES}

true_values = {("True values", f"lambda={lam:g}", "cut=1"): reliability(lam, 1) for lam in shapes}
ledger = audit.Ledger(published, true_values | tables(study), replications=5000)
if (t1, t2) != (1, 4):
    ledger.withhold("the mission times are not the paper's")
if steps != 100:
    ledger.withhold("the step count is not our main reading", lambda key: key.table == "Table 1")
if b_spread != 0.5:
    with_bounds = {entry.place() for entry in printed if entry.case > 1}
    ledger.withhold("the bounds on b are not our main reading", lambda key: key in with_bounds)


# %% [markdown]
# We also run our two other readings: each cut against its own true value, and no spread in $b$.

# %%
def no_spread(rng, x, a, b):
    return a, b, b, b


fewer, own_target = max(replications // 5, 50), tables(study, own=True)
ledger.try_reading("each cut's own value as the target", own_target)
ledger.try_reading("no spread in b", tables(study_of(partial(bayes, prior_of=no_spread), fewer)))

first_look = ledger.counts()
run.remark(
    f"Of the {len(published)} printed numbers, {first_look.reproduced} pass under every reading, "
    f"and {first_look.differs} fail under every reading."
)


# %% [markdown]
# We take all the numbers for one $\lambda$ and one $n$ to come from the same simulated samples. They form a *run*, and stand or fall together.

# %%
def run_of(key):
    entry = entry_at.get(key)
    return f"lambda={entry.lam:g} n={entry.n}" if entry else None


ledger.name_runs(run_of)

# %% [markdown]
# ## Why the numbers differ
#
# We look for a cause by *inversion*: ask what estimate a printed value implies, and how that moves with each factor of the design. We have not seen the author's code, so what follows shows how the numbers *can* arise, and not how they did.
#
# ### Three clues
#
# In case 1 the estimate hardly varies from sample to sample, so its MSE is mostly squared bias. Then the true value minus the root of the printed MSE is roughly the mean estimate. Here are those implied estimates for BS1 at the cut at 1, beside the means from the stated method.

# %%
rows, estimates = {}, by_entry(study)
for entry, number in printed.items():
    if (entry.method, entry.case, entry.cut, entry.a) == ("BS", 1, 1, 1):
        row = rows.setdefault(f"lambda={entry.lam:g} a=1 b={entry.b}", {})
        row[f"implied, n={entry.n}"] = printed_truth[entry.lam] - number.value**0.5
        row[f"stated, n={entry.n}"] = np.mean(estimates.get(entry, np.nan))
clues = pd.DataFrame(rows).T.sort_index(axis=1).rename_axis("mean of BS1")
run.table("clues", clues, digits=2, show=is_papers_design)

# %% [markdown]
# Three things stand out.
#
# - **The implied estimates depend rather little on $\lambda$**, while the stated method's mostly differ many times over. At $\lambda = 2$, three lifetimes in four lie below $t_1$, and have a membership of 0. The printed numbers behave as if no such lifetime were in the sample.
# - **The prior matters more in the table for $n = 50$ than in the one for $n = 10$.** A prior's influence should fade as the sample grows, so this suggests that the tables are in the reverse order.
# - **The paper calls $b_1$ and $b_2$ confidence bounds.** A fixed number has no confidence interval, so this suggests that $b$ was estimated from something.
#
# ### A procedure that gives most of the Bayes results
#
# These clues led to a procedure with four departures from the text as we read it. We chose all four **after** seeing the printed numbers, but the procedure has no constant fitted to them.
#
# 1. A sample holds $n$ lifetimes that all lie between $t_1$ and $t_2$.
# 2. The sample sizes are reversed: Table 2 is for $n = 50$, and Table 4 for $n = 10$.
# 3. Each replication draws $n$ values from a gamma law with shape $a$ and *scale* $b$, and fits both by maximum likelihood. The fitted shape serves as the prior's shape, and the fitted scale as its *rate*.
# 4. The bounds $b_1$ and $b_2$ are the ends of that fit's 95% Wald interval for the scale, on the log scale.
#
# For the first, we draw the reliability uniformly between its values at the two times, and invert (2.5).

# %%
REVERSED = {10: 50, 50: 10}


def within_mission(rng, size, lam, n):
    first, last = (1 + t1) ** -lam, (1 + t2) ** -lam
    return (last + (first - last) * rng.random((size, n))) ** (-1 / lam) - 1


# %% [markdown]
# For the third, a gamma law's MLE of its shape $k$ solves $\log k - \psi(k) = \log\bar y - \overline{\log y}$, where $\psi$ is the slope of $\log\Gamma$, and the bars are sample means. A few Newton steps find it, and we check them against SciPy. The scale is then $\bar y/k$.

# %%
def gamma_shape(y):
    gap = np.log(y.mean(axis=1)) - np.log(y).mean(axis=1)
    k = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # a close first guess
    for _ in range(2):
        k -= (np.log(k) - special.digamma(k) - gap) / (1 / k - special.polygamma(1, k))
    return k


trial = stats.gamma(3).ppf((np.arange(9) + 0.5) / 9)
assert np.isclose(gamma_shape(trial[None]).item(), stats.gamma.fit(trial, floc=0)[0], rtol=1e-6)


# %% [markdown]
# For the fourth, the inverse information gives the logarithm of the scale a variance of $\psi'(k)\big/\big(n\,(k\psi'(k) - 1)\big)$.

# %%
def refitted_prior(rng, x, a, b):
    y = b * special.gammaincinv(a, rng.random(x.shape))
    k = gamma_shape(y)
    scale, slope = y.mean(axis=1) / k, special.polygamma(1, k)
    factor = np.exp(1.96 * np.sqrt(slope / (x.shape[1] * (k * slope - 1))))
    return k, scale, scale / factor, scale * factor


# %% [markdown]
# We run the procedure with the paper's 5,000 replications, which takes a few seconds. To see whether each departure is needed, we also leave each one out in turn. The three priors here share their lifetimes and their gamma draws.

# %%
def three_priors(rng, x):
    fitted = {(a, b): refitted_prior(rng, x, a, b) for a, b in priors}
    choices = {
        "refitted": lambda rng, x, a, b: fitted[a, b],
        "stated": stated_prior,
        "refitted, our bounds": lambda rng, x, a, b: stated_prior(rng, x, *fitted[a, b][:2]),
    }
    return {(name, *key): v for name, f in choices.items() for key, v in bayes(rng, x, f).items()}


def with_prior(name):
    return {cell: {k[1:]: v for k, v in d.items() if k[0] == name} for cell, d in variants.items()}


variants = study_of(three_priors, draw=within_mission)
untruncated = study_of(partial(bayes, prior_of=refitted_prior), fewer)
trials = {
    "all four departures": (with_prior("refitted"), REVERSED),
    "without 1: lifetimes from the whole law": (untruncated, REVERSED),
    "without 2: sizes as printed": (with_prior("refitted"), None),
    "without 3 and 4: the stated prior": (with_prior("stated"), REVERSED),
    "without 4: our own bounds": (with_prior("refitted, our bounds"), REVERSED),
}
trials = {name: tables(found, labelled=sizes) for name, (found, sizes) in trials.items()}


# %% [markdown]
# We test each of them on cases 1 and 3.

# %%
def of_cases(results, *cases):
    return {k: v for k, v in results.items() if k in published and entry_at[k].case in cases}


rows = {}
for name, results in trials.items():
    if block := of_cases(results, 1, 3):
        cells = audit.Ledger({key: published[key] for key in block}, block, 5000).frame()
        miss = 100 * (cells.ratio - 1).abs().median()
        rows[name] = [len(cells), int((cells.p >= 0.003).sum()), float(f"{miss:.2g}")]
parts = pd.DataFrame(rows.values(), list(rows), ["numbers", "agree", "median miss, %"])
run.table("parts", parts.rename_axis("procedure"), show=is_papers_design)

PROCEDURE = "lifetimes within the mission, sizes reversed, and a refitted prior"
LEAD = "the procedure that explains cases 1 and 3"
ledger.try_slip(PROCEDURE, of_cases(trials["all four departures"], 1, 3))
_ = ledger.try_lead(LEAD, of_cases(trials["all four departures"], 2))

# %% [markdown]
# The whole procedure matches nearly all of these numbers, most of them to the last digit or so, and leaving out any part spoils that. A number counts as explained only if it differs under every reading of the stated method, so slightly fewer are explained than agree. The picture sets the printed numbers against both methods.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the printed MSEs against the stated method's, and against the procedure's
KINDS = {"cases 1 and 3": ((1, 3), "C0o"), "case 2": ((2,), "C1^"), "Table 1 (CT)": ((0,), "ks")}
panels = {"the stated method": tables(study), "the procedure found": trials["all four departures"]}
if is_papers_design:
    _, axes = plt.subplots(1, 2, figsize=(7.5, 2.7), sharex=True, sharey=True)
    for (title, results), ax in zip(panels.items(), axes, strict=True):
        ax.axline((0.01, 0.01), (0.1, 0.1), color="0.5", linewidth=0.8, label="equal")
        for label, (cases, style) in KINDS.items():
            ours = of_cases(results, *cases)
            theirs = [published[key].value for key in ours]
            ax.loglog([mse.value for mse in ours.values()], theirs, style, ms=2.5, label=label)
        ax.set(xlabel=f"our MSE, by {title}", ylabel="printed MSE", ylim=(1e-3, 0.1))
        ax.label_outer()
    axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    run.figure(
        "printed against ours",
        caption="Each point is a printed MSE, and would lie on the line if we reproduced it. The "
        "method in the text (left) misses. Another procedure (right) gives most of cases 1 and 3.",
    )

# %% [markdown]
# For a closer look, here are the *residuals*, which are the printed values minus the procedure's. We show case 2 beside the others.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw and count the residuals
residuals = pd.concat([ledger.residuals(PROCEDURE), ledger.residuals(LEAD)], ignore_index=True)
places = zip(residuals.table, residuals.row, residuals.column, strict=True)
case_of, agrees = np.array([entry_at[key].case for key in places]), residuals.agrees.astype(bool)
if is_papers_design:
    _, axes = plt.subplots(1, 3, figsize=(7.5, 2.9), sharex=True, sharey=True)
    for case, ax in enumerate(axes, 1):
        here = case_of == case
        for chosen, style, label in (agrees, "C0o", "agrees"), (~agrees, "C1^", "does not"):
            shown = residuals[here & chosen]
            ax.plot(shown.value, shown.residual, style, ms=3, label=label)
        title = f"case {case}: {agrees[here].sum()} of {here.sum()} agree"
        ax.set(xlabel="MSE under the procedure", ylabel="printed minus that", title=title)
        ax.label_outer()
    ax.legend()
    run.figure("residuals", caption="The procedure gives cases 1 and 3 closely, but not case 2.")
run.table("residuals", residuals, show=is_papers_design, fold="Every residual")
left_over, last = residuals[(case_of == 2) & ~agrees], residuals[(case_of != 2) & ~agrees]
run.remark(
    f"In cases 1 and 3, {len(last)} numbers do not agree, and {(last.table == 'Table 4').sum()} of "
    f"them are in Table 4. In case 2, {len(left_over)} do not. Of those, "
    f"{(left_over.residual > 0).sum()} are printed larger than the procedure gives. We have no "
    "computation that gives these residuals, so we offer no account of them."
)

# %% [markdown]
# Case 2 is not explained, but it does give the procedure some further support. We chose the part below **after** looking at the residuals, so it changes no verdict.

# %%
in_case_2 = residuals[(case_of == 2) & agrees]
is_narrow = in_case_2.pass_high < 2 * in_case_2.pass_low
chosen = [entry.place() for entry in printed if (entry.case, entry.lam, entry.cut) == (2, 2, 1)]
agree = [
    sum(audit.agreement(published[key], found[key], 5000).agrees for key in chosen if key in found)
    for found in trials.values()
]
run.remark(
    f"Of the {len(in_case_2)} matches in case 2, {is_narrow.sum()} have a pass range that spans "
    f"less than a factor of two. At λ = 2 and the cut at 1, the procedure gives {agree[0]} of the "
    f"{len(chosen)} numbers. Its four lesser forms, in the order of the table above, give "
    f"{', '.join(map(str, agree[1:]))}."
)

# %% [markdown]
# ### What the reversed sizes mean
#
# The printed tables suggest that the errors of cases 1 and 3 fall as the sample grows. If the sizes are reversed, they say the opposite.

# %%
rises = [
    number.value > printed[entry._replace(n=larger)].value
    for (entry, number), (smaller, larger) in product(printed.items(), pairwise(PAPERS_SIZES))
    if entry.n == smaller and entry.case in (1, 3)
]
run.remark(
    f"Read in reverse, the printed MSE *grows* with n in {sum(rises)} of {len(rises)} steps. "
    "An estimate can do that when it converges to the wrong value."
)


# %% [markdown]
# ### Table 1 is still open
#
# The same inversion gives a sharp clue for the plug-in estimate. The implied estimates are proportional to $n - 1$, to about two digits, as the next table shows. No consistent estimator behaves like that. A trapezoid rule over the $n$ sample points would, if its step did not shrink as $n$ grew, since it adds $n - 1$ like terms.

# %%
def per_step(lam, cut, n):
    number = printed[Entry(lam, n, "CT", 0, cut, 0, 0)]
    return (printed_truth[lam] - number.value**0.5) / (n - 1)


rows = {
    f"lambda={lam:g} cut={cut:g}": {f"n={n}": 1000 * per_step(lam, cut, n) for n in PAPERS_SIZES}
    for lam, cut in product(PAPERS_SHAPES, PAPERS_CUTS)
}
implied = pd.DataFrame(rows).T.rename_axis("1000 x implied estimate / (n - 1)")
run.table("implied estimates", implied, digits=3, show=is_papers_design)


# %% [markdown]
# Whatever that step is, it cancels in the ratio between the two values of $\lambda$. So we can search for the *terms* of the sum without knowing the step. A term is a weight times a function, at some node. We try four weights and three functions.

# %%
def possible_terms(z, lam, cut):
    grade = (z - 1) / 3
    weights = [grade.clip(0, 1), grade, 1, (grade / cut).clip(0, 1)] if cut < 1 else [1] * 4
    functions = [lam * (1 + z) ** (-lam - 1), (1 + z) ** -lam, 1 - (1 + z) ** -lam]
    return [weight * function for weight, function in product(weights, functions)]


# %% [markdown]
# We combine those with three ways to draw the lifetimes, three values for $\lambda$ and four sets of nodes. Then we compare each variant's three ratios with the printed ones.

# %%
def mean_terms(lam, cut):
    rng, until, means = np.random.default_rng(seed), 1 + 3 * cut, []
    for low, high in (0, 1e12), (1, 4), (1, until):  # the whole law, the mission, or up to the cut
        first, last = (1 + low) ** -lam, (1 + high) ** -lam
        x = (last + (first - last) * rng.random((40, 50))) ** (-1 / lam) - 1
        graded = np.clip((x - 1) / 3, 0, 1)
        fits = [1 / np.log1p(data).mean(axis=1, keepdims=True) for data in (x, graded)] + [lam]
        nodes = [(x, 1), (graded, 1), (np.linspace(1, until, 50), 1), (x, (x > 1) & (x < until))]
        for fitted, (z, is_kept) in product(fits, nodes):
            means += [np.mean(is_kept * term) for term in possible_terms(z, fitted, cut)]
    return pd.Series(means)


wanted = np.array([per_step(2, cut, 50) / per_step(0.5, cut, 50) for cut in PAPERS_CUTS])
ratios = pd.concat([mean_terms(2.0, cut) / mean_terms(0.5, cut) for cut in PAPERS_CUTS], axis=1)
misses = np.maximum(ratios / wanted, wanted / ratios).where(ratios > 0).max(axis=1, skipna=False)
run.remark(
    "The printed ratios, of λ = 2 to λ = 0.5, are {:.2f}, {:.2f} and {:.2f}. ".format(*wanted)
    + f"The nearest of these {len(ratios)} variants misses by a factor of {misses.min():.1f}. "
    "We found no cause for Table 1."
)

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar, often too short to see, is the range in which a printed number would pass. An open square is our value under the procedure of the last section.
#
# ### True values
#
# Section 5 gives a true fuzzy reliability for each $\lambda$. Both numbers are right as values of (4.8).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The true values, beside ours
run.compare(ledger, "True values", plot=False)

# %% [markdown]
# But (4.8) is $R(t_1) - R(t_2)$, the chance of *failing* between the two times. The paper defines the fuzzy reliability in (3.1), as the integral of $\mu f$ up to infinity. In passing from there to (3.6) and (4.8), it drops the membership, and every lifetime beyond $t_2$. By parts, (3.1) is the mean of $R$ between $t_1$ and $t_2$, for any lower limit up to $t_1$. The table sets the two side by side.

# %%
rows = {
    f"lambda={lam:g}": {
        "by (4.8), a chance of failing": reliability(lam, 1),
        "by the definition (3.1)": np.exp(fz.log_likelihood(mission, lomax, lam=lam, beta=1)),
    }
    for lam in shapes
}
definitions = pd.DataFrame(rows).T.rename_axis("true value")
run.table("two definitions", definitions)

# %% [markdown]
# ### Table 1
#
# The MSE of the plug-in estimate. At the lowest cut the estimate is close to zero, so its MSE is nearly the square of the target. That is why the printed and re-run values look alike there. But an error made almost wholly of bias has a tiny Monte Carlo error, so even those numbers differ.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, beside our re-run
run.compare(ledger, "Table 1")


# %% [markdown]
# ### Table 2
#
# The Bayes estimates, labelled $n = 10$, with one plot for each true $\lambda$. BS is squared-error loss, BP is precautionary loss, and the digit is the case. Our values for cases 2 and 3 rest on our own bounds for $b$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, beside our re-run
def by_shape(key):
    return f"λ = {entry_at[key].lam:g}"


run.compare(ledger, "Table 2", along="cut", split=by_shape)

# %% [markdown]
# ### Table 3
#
# The same, for $n = 25$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 3, beside our re-run
run.compare(ledger, "Table 3", along="cut", split=by_shape)

# %% [markdown]
# ### Table 4
#
# The same, labelled $n = 50$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 4 beside our re-run, and any tables for sample sizes that the paper lacks
run.compare(ledger, "Table 4", along="cut", split=by_shape)
for table in sorted({key.table for key in ledger.rerun} - {key.table for key in published}):
    run.compare(ledger, table, along="cut", split=by_shape)


# %% [markdown]
# ### The four tables, re-run
#
# Here are the tables as the paper would print them, with our values under the stated method. A layout says in which row and column each result stands.

# %%
def layout(key):
    entry = entry_at[key]
    if entry.method == "CT":
        return Place((entry.lam, entry.cut), f"$n = {entry.n}$", block=entry.lam)
    row = entry.lam, f"{entry.a:g}, {entry.b:g}", entry.cut
    return Place(row, f"{entry.method}{entry.case}", block=entry.lam)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show and save each table
scored = r"Every cut is scored against the true value at $\alpha = 1$."
caption = f"MSE of the CT estimate of the fuzzy reliability. {scored}"
run.rerun_table(ledger, "Table 1", layout, stub=[r"$\lambda$", r"$\alpha$-cut"], caption=caption)
for units in sample_sizes:
    table = Entry(shapes[0], units, "BS", 1, 1, 1, 1).place()[0]
    caption = f"""MSE of the Bayes estimates of the fuzzy reliability, for $n = {units}$. {scored}
    In cases 2 and 3, $b_1 = {1 - b_spread:g}b$ and $b_2 = {1 + b_spread:g}b$."""
    stub = [r"$\lambda$", "$a, b$", r"$\alpha$-cut"]
    run.rerun_table(ledger, table, layout, stub=stub, caption=caption)

# %% [markdown]
# ### The same tables against each cut's own value
#
# Section 5 gives only the true value for the cut at 1, and we infer that all four tables measure every cut against it. The procedure above supports that. If so, then at the lower cuts most of each error is the distance between two different quantities.
#
# The error that a user would care about is that against each cut's own value. It is small for the plug-in estimate and for case 2, and falls with $n$. For cases 1 and 3 it does not go to zero. Below the cut at 1, the plug-in estimate has a weight and the Bayes estimates have none, so a comparison between them says little there.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate the errors against each cut's own value
tidy = sim.summarise(own_target).rename_axis(["table", "row", "column"])
run.table("own cut", tidy, show=False)
for table, cells in tidy["value"].groupby("table"):
    rows, columns = cells.index.unique("row"), cells.index.unique("column")
    wide = cells.droplevel("table").unstack().loc[rows, columns]
    run.table(f"{table} own cut", wide, digits=2, fold=f"{table}, against each cut's own value")


# %% [markdown]
# ## The paper's conclusions
#
# A conclusion can survive its table, so we test each one in three ways: under the stated method, with each cut against its own value, and under the procedure found above. For the paper's own tables, we use the printed numbers as they stand.
#
# The procedure covers only cases 1 and 3, and misses a few numbers even there. A comparison that involves one of those would test our misfit, and not the paper, so we leave them out. We decided that **after** seeing the results. What is left matches the printed numbers, so its support for a claim is not independent of the paper's own tables. Each result of the procedure bears the name of the printed table that it matches.

# %%
def squared_errors(study, own=False):
    return {
        entry: (estimates - target(entry.lam, entry.method, entry.cut, own)) ** 2
        for entry, estimates in by_entry(study).items()
    }


matched = residuals[agrees & (case_of != 2)]
matched = set(zip(matched.table, matched.row, matched.column, strict=True))
relabelled = {
    entry._replace(n=REVERSED.get(entry.n, entry.n)): errors
    for entry, errors in squared_errors(with_prior("refitted")).items()
}
STATED, OWN_VALUE = "under the stated method", "against each cut's own value"
sources = {
    STATED: squared_errors(study),
    OWN_VALUE: squared_errors(study, own=True),
    "where the procedure found matches the paper": {
        entry: errors for entry, errors in relabelled.items() if entry.place() in matched
    },
}


# %% [markdown]
# A claim is a list of *moves*, each from some settings to others that should have a smaller error. A comparison counts for or against it if it is significant at the 1% level, after a Bonferroni correction for the number of comparisons.

# %%
def pairs_of(entries, moves):
    """Each entry that has a move's first settings, with the entry to which the move leads."""
    for entry, (before, after) in product(entries, moves):
        if entry._replace(**before) == entry and entry._replace(**after) in entries:
            yield entry, entry._replace(**after)


def gains(errors, moves):
    """By how much each move lowers the squared error, in each replication."""
    return {
        f"{' '.join(worse.place())}, to {' '.join(better.place())}": errors[worse] - errors[better]
        for worse, better in pairs_of(errors, moves)
    }


def in_print(moves):
    falls = [printed[old].value > printed[new].value for old, new in pairs_of(printed, moves)]
    return f"{sum(falls)} of {len(falls)}"


def test_claim(claim, moves, always=False):
    for label, errors in sources.items():
        if differences := gains(errors, moves):
            claims.compare(f"{claim}, {label}", differences, always)


# %% [markdown]
# The paper makes its remarks on the cut and on $\lambda$ "for all estimates", so one clear exception makes them fail.

# %%
claims = audit.Claims()
words = "it appears that, for all estimates, the values of the MSE decreased as the α-cut increased"
moves = [({"cut": low}, {"cut": high}) for low, high in pairwise(PAPERS_CUTS)]
claims.quote("Section 5", words, f"The paper's own tables agree in {in_print(moves)} steps.")
test_claim("The MSE falls as the cut grows", moves, always=True)

words = "for all estimates, the values of the MSE decreased as the value of λ increased"
moves = [({"lam": 0.5}, {"lam": 2})]
claims.quote("Section 5", words, f"The paper's own tables agree in {in_print(moves)} steps.")
test_claim("The MSE falls as λ grows", moves, always=True)

# %% [markdown]
# One sentence makes three claims about $a$ and $b$. It says that they hold "generally", so *mostly holds*, which means by four to one, supports them.

# %%
words = """For the Bayes estimates, generally, the values of the MSE decreased as the b increased or
both hyper-parameter a, b increased together, while the values of the MSE increased when only the a
increased"""
on_the_prior = {
    "The MSE falls as b grows": [({"b": 1}, {"b": 3})],
    "The MSE falls as a and b grow together": [({"a": 1, "b": 1}, {"a": 3, "b": 3})],
    "The MSE grows with a": [({"a": 3}, {"a": 1})],
}
own = "The paper's own tables agree in {}, {} and {} steps."
claims.quote("Section 5", words, own.format(*map(in_print, on_the_prior.values())))
for claim, moves in on_the_prior.items():
    test_claim(claim, moves)

# %% [markdown]
# Section 6 compares the cases. The paper itself cautions that case 2 is not strictly comparable with the others, because it uses the precise data.

# %%
words = """although it appears that the performance of Bayes estimates with case 2 ... better than
the other with cases 1 and 2, one cannot say in some absolute sense that this two estimates are
superior than the other due to its deal only with fuzzy hyper-parameter not fuzzy observations"""
moves = [({"case": 1}, {"case": 2}), ({"case": 3}, {"case": 2})]
own = f"We read that as cases 1 and 3. The paper's own tables agree in {in_print(moves)} steps."
claims.quote("Section 6", words, own)
test_claim("Case 2 has the least MSE", moves)


# %% [markdown]
# The last claim, that Bayes is best, needs care. At the cuts 0.2 and 0.6, CT estimates the weighted (4.2), Bayes estimates the unweighted (4.7), and both are scored against a third value, that of the cut at 1. The weight makes CT's target the smallest of the three, so CT can lose there however well it estimates. Only the cut at 1 is like for like. To cover the other cuts, we put (4.7) at the MLE in CT's place, and score both sides against (4.7).

# %%
def unweighted_plug_in(rng, x):
    mle = 1 / np.log1p(x).mean(axis=1)
    return {("CT", 0, cut, 0, 0): reliability(mle, cut) for cut in cuts}


of_one_quantity = sources[OWN_VALUE] | {
    entry: (estimates - reliability(entry.lam, entry.cut)) ** 2
    for entry, estimates in by_entry(study_of(unweighted_plug_in)).items()
}


def to_bayes(cases=(1, 2, 3), **only):
    """The moves from the plug-in estimate to each Bayes estimate of some cases."""
    kinds = product(("BS", "BP"), cases, (1, 3), (1, 3))
    after = [{"method": method, "case": case, "a": a, "b": b} for method, case, a, b in kinds]
    return [({"method": "CT", **only}, settings) for settings in after]


# %% [markdown]
# That study has the same seed as the first, and so the same samples. We also test case 2 alone, since it is the only case that gives Bayes the same data as the plug-in estimate.

# %%
words = """In terms of overall comparison, the performance of the Bayes estimates is generally best
and especially with precautionary than squared error loss"""
to_precaution = [({"method": "BS"}, {"method": "BP"})]
own = f"""The paper's own tables put Bayes ahead of CT in {in_print(to_bayes())} comparisons, and \
BP ahead of BS in {in_print(to_precaution)}."""
claims.quote("Section 6", words, own)
AT_CUT_1 = "Bayes beats CT at the cut at 1, where both estimate (4.8)"
AT_EVERY_CUT = "Bayes beats a plug-in estimate of (4.7), over all the cuts"
IN_CASE_2 = "In case 2 alone, Bayes beats that plug-in estimate"
claims.compare(AT_CUT_1, gains(sources[STATED], to_bayes(cut=1)))
claims.compare(AT_EVERY_CUT, gains(of_one_quantity, to_bayes()))
claims.compare(IN_CASE_2, gains(of_one_quantity, to_bayes(cases=[2])))
test_claim("Precautionary loss beats squared error", to_precaution)
run.conclusions(claims)

# %% [markdown] tags=["terms"]
# ## Words and symbols
#
# | Word or symbol | Meaning |
# |---|---|
# | $\lambda$, $n$, $a$, $b$ | The shape of the Lomax law, the sample size, and the shape and rate of the gamma prior. |
# | Mission, cut | The range from $t_1 = 1$ to $t_2 = 4$, and the paper's $\alpha$-cut, which is 0.2, 0.6 or 1. |
# | CT, plug-in | The estimate of Table 1: (4.2) by the composite trapezoid rule, or (4.3), at the maximum likelihood estimate of $\lambda$. |
# | BS, BP | The Bayes estimates under squared-error loss and under precautionary loss. A digit after the name is the case. |
# | Case 1, 2 and 3 | Each lifetime is replaced by its membership; the prior's $b$ is fuzzy, between $b_1$ and $b_2$; and both. |
# | MSE | The mean squared error over the replications. A replication is one simulated sample. Tables 2, 3 and 4 are labelled $n$ = 10, 25 and 50. |

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What needs no simulation
proofs = [
    audit.Finding(
        "The paper's “real values of fuzzy reliability” are chances of failing.",
        """Section 5 gives 0.2599 and 0.2100. They follow from (3.6), which is the chance of failing
        between the times 1 and 4, so a unit that always outlives 4 would score 0. The paper's own
        definition (3.1) gives {:.3f} and {:.3f}.""".format(*definitions.iloc[[0, -1], 1]),
        """At λ = 2, the chance of outliving x is 1/(1 + x)². So 1/4 − 1/25 = 0.21 of the units fail
        between 1 and 4. By parts, (3.1) is the mean chance of survival over that range, which is
        (1/2 − 1/5)/3 = 0.10.""",
    ),
    audit.Finding(
        "Cases 1 and 3 converge to the wrong value.",
        """They put each lifetime's membership, a grade from 0 to 1, into the likelihood as if it
        were the lifetime. So in a large sample the estimate of λ is at least 1/log 2 = 1.44,
        whatever the truth.""",
        """At λ = {:g} it tends to {:.1f}, so a true chance of {:.2f} is estimated as
        {:.2f}.""".format(shapes[0], *case_1_limits.iloc[0]),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What the simulation shows
count, in_failing_runs = ledger.counts(), ledger.counts(in_failing_runs=True)
findings = [
    audit.Finding(
        "Table 1 does not follow from the text, and we found no cause.",
        """At the cut at 1, CT is just (4.3) at the maximum likelihood estimate of λ, so no choice
        of ours enters.""",
        Entry(2, 50, "CT", 0, 1, 0, 0).place(),
    ),
    audit.Finding(
        "Tables 2 to 4 do not follow from the text either.",
        f"""We tried three readings of the text. Of these 432 MSEs, {count.undetermined} pass under
        some but not all, and the rest pass under none. Of the former,
        {in_failing_runs.undetermined} come from a simulation in which another MSE fails. The paper
        gives no bounds for the fuzzy b, so we tried both a fixed b and the range from 0.5b to 1.5b.
        The value that follows uses that range.""",
        Entry(0.5, 50, "BS", 2, 1, 1, 1).place(),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# A possible cause
causes = [
    audit.Finding(
        "The sample sizes of Tables 2 and 4 appear to be reversed.",
        f"""Another procedure explains {count.explained} of the 288 MSEs of cases 1 and 3, but not
        case 2. It takes Table 2 to be for n = 50, and Table 4 for n = 10. It also keeps every
        lifetime between 1 and 4, fits the prior's a and b to n gamma draws, and takes b's bounds
        from that fit's 95% interval. We chose these four changes after seeing the tables, but
        fitted no constant.""",
        f"""With the sizes reversed, these MSEs grow with n in {sum(rises)} of {len(rises)} steps,
        as they can when an estimate converges to the wrong value.""",
    )
]


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What that means for the conclusions
def tally(claim, outcome):
    outcomes = claims.comparisons().query("claim == @claim").outcome
    return f"{(outcomes == outcome).sum()} of {len(outcomes)}"


conclusions = f"""They describe the printed tables fairly, but only some hold under the stated
method. Bayes is not “generally best”. It and CT estimate the same quantity only at the cut at 1,
and there Bayes loses {tally(AT_CUT_1, "against")} comparisons. Those losses come mainly from cases
1 and 3: with precise data (case 2), Bayes beats a plug-in estimate of the same quantity in
{tally(IN_CASE_2, "for")} comparisons, over all the cuts.

The paper says that “for all estimates” the MSE falls as λ grows, and as the cut grows. The first
claim fails: the MSE rises in {tally(f"The MSE falls as λ grows, {STATED}", "against")} comparisons.
The second has few exceptions, but it depends on the scoring. As the cut grows, the MSE rises in
only {tally(f"The MSE falls as the cut grows, {STATED}", "against")}, but in
{tally(f"The MSE falls as the cut grows, {OWN_VALUE}", "against")} if each cut is scored against its
own true value. Case 2 does mostly beat the other cases, and BP mostly beats BS."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's longer evidence
details = {
    "The procedure for cases 1 and 3": [
        """In each replication, draw n lifetimes from the Lomax law restricted to the range from 1
        to 4. Draw n values from a gamma law with shape a and scale b, and fit both by maximum
        likelihood. Use the fitted shape for a, and the fitted scale for b. Take the bounds on b
        from that fit's 95% Wald interval for the logarithm of the scale. Measure every cut against
        the true value of the cut at 1. Read Table 2 as the results for n = 50, and Table 4 as
        those for n = 10. The table shows what is lost when each departure is left out. A number
        that agrees is explained only if it also fails under every reading of the stated method, so
        slightly fewer are explained.""",
        parts,
        f"""Read in that order, the printed errors of cases 1 and 3 grow with n in {sum(rises)} of
        {len(rises)} steps. The same procedure gives {agree[0]} of the {len(chosen)} numbers of case
        2 at λ = 2 and the cut at 1. We chose that part after seeing the results, so it changes no
        verdict.""",
    ],
    "Table 1": [
        """If an error is nearly all bias, the mean estimate is the true value minus the root of the
        MSE. Those implied estimates, divided by n - 1, are nearly the same at all three sample
        sizes.""",
        implied,
        f"""A sum of n - 1 like terms would behave so. We tried {len(ratios)} such sums, by crossing
        four weights, three functions, three ways to draw the lifetimes, three values for λ and four
        sets of nodes. The nearest misses by a factor of {misses.min():.1f}.""",
    ],
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The questions that would settle the most
questions = [
    "Which quantity is meant: (3.1), or the chance of failing in (3.5) and (3.6)?",
    """Do Tables 2 and 4 carry the right sample sizes? Were the lifetimes kept between 1 and 4, and
    were a and b estimated in each sample?""",
    "How were the bounds on b found, and which data entered case 2?",
    """How was Table 1 computed, and against which true values were the cuts 0.2 and 0.6 scored?
    Could you share the code?""",
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The decision
decision = """The Bayes algebra stands, but it estimates a chance of failing, and none of the 450
printed mean squared errors (MSEs) is reproduced by the method in the text. We recommend a major
correction, which restates what is estimated, repairs or withdraws cases 1 and 3, and replaces
Tables 1 to 4 and the conclusions drawn from them."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Write the report, and show its first page
run.conclude(
    ledger,
    claims,
    formulas,
    title="Reliability Estimation of Lomax Distribution with Fuzziness",
    authors="Nadia Hashim Al-Noor",
    citation="Published November 2020; our copy names no journal.",
    decision=decision,
    picture="printed against ours",
    question="""How should the reliability of a Lomax law with shape λ be estimated, when the
    required life is vague, between 1 and 4? A “cut” is the share of that range that is used. Table
    1 is for a plug-in estimate (CT).
    Tables 2 to 4 are for Bayes estimates under squared-error loss (BS) and precautionary loss (BP),
    with fuzzy data (case 1), a fuzzy prior parameter b (case 2), or both (case 3).""",
    holds="""The posterior and the Bayes formulas are right, apart from the layout of (4.11) and
    (4.12) in our copy. The two true values are right as values of (4.8).""",
    proofs=proofs,
    findings=findings,
    causes=causes,
    conclusions=conclusions,
    limits="""We worked from a machine-converted copy, and a model transcribed its numbers, so what
    is wrong in our copy may be right in the journal. We have not seen the author's code.""",
    details=details,
    choices=run.table_on_page("choices"),
    terms=run.table_on_page("terms"),
    questions=questions,
)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Measure the verdicts' error rates, if asked
def study_of_size(seed, size):
    return tables(study_of(everything, size, seed))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## References
#
# The details are those of the paper's own list, and for the data, of the Burr XII paper's.
#
# - Al-Noor, N. H. Reliability estimation of Lomax distribution with fuzziness. Published November 2020. *The paper.* It names no source for the precautionary loss.
# - Lomax, K. S. (1954). Business failures: another example of the analysis of failure data. *Journal of the American Statistical Association* 49, 847-852. *The family.*
# - Zadeh, L. A. (1965). Fuzzy sets. *Information and Control* 8(3), 338-353.
# - Cheng, C. H. (1996). Fuzzy repairable reliability based on fuzzy GERT. *Microelectronics Reliability* 36(10), 1557-1563. *The definition of fuzzy reliability.*
# - Dahlquist, G. and Björck, Å. (2008). *Numerical Methods in Scientific Computing*, volume 1. Society for Industrial and Applied Mathematics. *The trapezoid rule.*
# - Lawless, J. F. (2011). *Statistical Models and Methods for Lifetime Data*. Wiley. *The data of our example.*

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

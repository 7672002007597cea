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
# > Nadia Hashim Al-Noor, *Reliability Estimation of Lomax Distribution with Fuzziness* (published November 2020).
#
# In the other papers the data are vague. Here it is the *question* that is vague: the *mission time*, for which a unit must work, is only known to be "between about $t_1$ and $t_2$". The paper defines a fuzzy reliability for that case, and compares a plug-in estimate of it with six Bayes estimates.
#
# **What you will learn.** This chapter derives a Bayes estimate in closed form, under two loss functions. It then works back from a printed table to a procedure that gives it, and tests that procedure part by part. It assumes the [primer](primer.ipynb).
#
# **What the re-run found, at the paper's design.** The two true fuzzy reliabilities that the paper prints are right, and so is the Bayes algebra, apart from the layout of one formula in our copy. The four tables do not follow from the text. But most of the Bayes results follow closely from a procedure that departs from the text in four ways, one of which reverses the sample sizes. The [summary](#Summary) has the details.
#
# Equations numbered like (4.9) are the paper's, and those like (R1) are ours. SymPy reads every numbered equation from this page and checks it, in the folded cells. We worked from a machine-converted copy of the paper.
#
# ## Parameters
#
# The defaults are the paper's design, except that `steps` and `b_spread` are our own choices, since it states none. You can change them and run everything again. The computed sentences, tables and figures will follow your values, but **the fixed text describes the paper's design**.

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
from itertools import pairwise, product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import special, stats

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("lomax_fuzzy_reliability", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(lam="shape", beta="scale")
mission = fz.Sample.trapezoidal(t1, t2, np.inf, np.inf)


# %% [markdown]
# ## The model
#
# The lifetime has the Lomax law with its scale fixed at 1, which leaves one parameter, the shape $\lambda$. The chance of outliving $x$, which engineers call the *reliability*, is
#
# $$R(x) = (1+x)^{-\lambda}, \tag{2.5}$$
#
# and the density is the rate at which it falls:
#
# $$f(x) = \lambda\,(1+x)^{-(\lambda+1)}. \tag{2.4}$$
#
# When the mission time is vague, "outliving the mission" is a fuzzy event. A lifetime below $t_1$ surely does not qualify, and one above $t_2$ surely does. Between them, the *membership* rises in a straight line from 0 to 1:
#
# $$\mu(x) = \frac{x - t_1}{t_2 - t_1}. \tag{3.2}$$
#
# The *cut* at a level $\alpha$ between 0 and 1 is the time at which the membership reaches $\alpha$. (In this paper $\alpha$ is that level, and not a shape.) Solving $\mu(x) = \alpha$ gives
#
# $$x_\alpha = t_1 + \alpha\,(t_2 - t_1). \tag{3.3}$$
#
# ### Three things called fuzzy reliability
#
# The paper first defines the fuzzy reliability as the probability of the fuzzy event, $\int \mu f$ over all lifetimes, in its (3.1). That is a reliability in the usual sense, but it is not used again. Its estimates aim at two other quantities. The Bayes estimates aim at the probability of *failing* between $t_1$ and the cut:
#
# $$R_\alpha = \int_{t_1}^{x_\alpha} f(x)\,dx = (1+t_1)^{-\lambda} - (1+x_\alpha)^{-\lambda}. \tag{4.7}$$
#
# The plug-in estimate aims at the same integral, weighted by the membership:
#
# $$W_\alpha = \int_{t_1}^{x_\alpha} \mu(x)\,f(x)\,dx. \tag{4.2}$$
#
# At the cut at 1, the paper's (4.3) drops the weight, which leaves the plain chance of a failure between $t_1$ and $t_2$. It does so although the membership is 1 only at the very end of the range. That is not a misprint, since the formula is right for what it computes. It is a change of definition, and it makes the plug-in estimate jump at $\alpha = 1$. The picture shows how far apart these quantities are.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def reliability(lam, cut, **options):
    return fz.fuzzy_reliability(lomax, t1, t2, cut, lam=lam, beta=1, **options)


levels = np.linspace(0, 1, 41)
_, axes = plt.subplots(1, len(shapes), sharey=True, squeeze=False)
for value, ax in zip(shapes, axes[0], strict=True):
    ax.plot(levels, [reliability(value, cut) for cut in levels], label="(4.7), unweighted")
    ax.plot(
        levels, [reliability(value, cut, weighted=True) for cut in levels], label="(4.2), weighted"
    )
    ax.axhline(
        np.exp(fz.log_likelihood(mission, lomax, lam=value, beta=1)), c="C2", ls="-.", label="(3.1)"
    )
    ax.plot(1, reliability(value, 1), "ko", label="the paper's true value")
    ax.set(xlabel="cut α", ylabel="fuzzy reliability", title=f"λ = {value:g}")
    ax.label_outer()
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
run.figure("reliability by cut", "Three definitions of fuzzy reliability, against the cut")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
x, lam, n, T, start, end = sp.symbols("x lambda n T t_1 t_2", positive=True)
formulas.let({"t_1": start, "t_2": end})
survival = formulas.define("2.5")
formulas.let({"f(x)": -survival.diff(x)})
formulas.verify("2.4")
membership = formulas.define("3.2")
assert sp.simplify(membership.subs(x, formulas.define("3.3"))) == sp.Symbol("alpha", positive=True)
cut_time = sp.Symbol("x_alpha", positive=True)
formulas.let({r"x_\alpha": cut_time})
formulas.let({r"R_\alpha": survival.subs(x, start) - survival.subs(x, cut_time)})
formulas.verify("4.7")
_ = formulas.define("4.2")

# %% [markdown]
# ## The plug-in estimate
#
# The simplest way to estimate a function of $\lambda$ is to estimate $\lambda$, and plug that in. Suppose that we have $n$ exact lifetimes $x_i$. The logarithm of (2.4) involves a lifetime only through $\log(1+x_i)$, so the whole sample matters only through the total
#
# $$T = \sum_i \log(1+x_i). \tag{R1}$$
#
# The log-likelihood is
#
# $$l = \sum_i \log f(x_i) = n\log\lambda - (\lambda+1)\,T. \tag{4.5}$$
#
# Its slope is $n/\lambda - T$. Setting that to zero gives the maximum likelihood estimate (MLE),
#
# $$\hat\lambda = \frac{n}{T}. \tag{R2}$$
#
# We use one small sample throughout the derivations, with the paper's mission from 1 to 4.

# %%
lifetimes = np.array([0.2, 0.5, 1.3, 2.0, 7.0])
size, total = len(lifetimes), np.log1p(lifetimes).sum()
mle = size / total

# %% [markdown]
# The paper evaluates (4.2) at $\hat\lambda$ by the *composite trapezoid* rule, which it calls CT: cut the range into equal steps, and treat the integrand as a straight line on each. That is not needed, because integration by parts gives a closed form. The membership has the constant slope $1/(t_2 - t_1)$, and $f$ is minus the slope of $R$, so for $\lambda \ne 1$,
#
# $$W_\alpha = \frac{(1+x_\alpha)^{1-\lambda} - (1+t_1)^{1-\lambda}}{(1-\lambda)(t_2-t_1)} - \frac{x_\alpha - t_1}{t_2-t_1}\,(1+x_\alpha)^{-\lambda}. \tag{R3}$$
#
# Here is the trapezoid rule for the cut at 0.6, where $x_\alpha = 2.8$. The library has the closed form, and the two agree.

# %%
nodes = np.linspace(1, 2.8, 101)
by_trapezoids = np.trapezoid((nodes - 1) / 3 * mle * (1 + nodes) ** -(mle + 1), nodes)
closed_form = fz.fuzzy_reliability(lomax, 1, 4, 0.6, weighted=True, lam=mle, beta=1)
formulas.confirm("The plug-in estimate", by_trapezoids, closed_form, rtol=1e-4)

# %% [markdown]
# The next table shows how the rule's error shrinks with its steps. Even ten are nearly enough.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.let({r"\sum_i": lambda term: n * term, "x_i": x, "f(x_i)": -survival.diff(x)})
formulas.define("R1")
formulas.let({"l": n * sp.log(-survival.diff(x))})
formulas.verify("4.5")
formulas.let(
    {"T": T, r"\hat\lambda": sp.solve((n * sp.log(lam) - (lam + 1) * T).diff(lam), lam)[0]}
)
formulas.verify("R2", paper="after 4.5")
formulas.verify("R3")

rules = {f"steps: {k}": k for k in (1, 4, 10, 100)} | {"closed form": None}
rows = {
    k: {f"cut {c:g}": reliability(0.5, c, weighted=True, steps=v) for c in cuts}
    for k, v in rules.items()
}
run.table("trapezoid rule", pd.DataFrame(rows).T.rename_axis("(4.2) at lambda = 0.5"), digits=5)


# %% [markdown]
# ## The Bayes estimates
#
# ### The posterior
#
# A Bayes estimate averages over all values of $\lambda$, each weighted by how well it fits the data and a *prior* density. The paper's prior is a gamma law with shape $a$ and rate $b$, whose density is proportional to $\lambda^{a-1}e^{-b\lambda}$. By (4.5), the likelihood is proportional to $\lambda^n e^{-T\lambda}$. Their product has the same form again, so the *posterior* is a gamma law too, with shape $n + a$ and rate $b + T$:
#
# $$\pi(\lambda) = \frac{(b+T)^{n+a}}{\Gamma(n+a)}\;\lambda^{n+a-1}\,e^{-(b+T)\lambda}. \tag{R4}$$
#
# The constant in front makes it integrate to 1. A prior that keeps its form like this is called *conjugate*. It acts as if we had seen $a$ more lifetimes, with a total of $b$.
#
# One integral now does all the work. Write $E$ for the mean under the posterior. Multiplying (R4) by $e^{-s\lambda}$ only raises the rate from $b + T$ to $b + T + s$, so the integral is the ratio of the two constants:
#
# $$M(s) = E\left[e^{-s\lambda}\right] = \left(\frac{b+T}{b+T+s}\right)^{n+a}. \tag{R5}$$
#
# It applies to (4.7) because each power there is an exponential in $\lambda$. With
#
# $$g = \log(1+t_1), \qquad h = \log(1+x_\alpha), \tag{R6}$$
#
# the target is $R_\alpha = e^{-g\lambda} - e^{-h\lambda}$.
#
# ### Squared-error loss
#
# To turn a posterior into one number $d$, say what an error costs, and choose the $d$ with the least expected cost. If the cost is $(d - R_\alpha)^2$, its mean is least at the posterior mean. By (R5), that estimate is
#
# $$R^{BS} = E[R_\alpha] = M(g) - M(h). \tag{4.9}$$
#
# ### Precautionary loss
#
# The *precautionary* loss is $(d - R_\alpha)^2/d$. Dividing by $d$ makes a small answer costly, so it guards against underestimates. Expand the square and take the mean. The expected cost is $d - 2E[R_\alpha] + E[R_\alpha^2]/d$, whose slope in $d$ is $1 - E[R_\alpha^2]/d^2$. So the best $d$ is the root of the mean square. Squaring $e^{-g\lambda} - e^{-h\lambda}$ gives three exponentials, and (R5) gives the mean of each:
#
# $$R^{BP} = \sqrt{E\left[R_\alpha^2\right]} = \sqrt{M(2g) - 2M(g+h) + M(2h)}. \tag{4.11}$$
#
# The paper's (4.10) and (4.12) are these two at the cut at 1. A mean square is at least the square of the mean, so BP is always a little above BS. Here are both for our sample, with $a = b = 1$ and the cut at 1.

# %%
def bayes_pair(size, total, a, b, g, h):
    """BS and BP, by (4.9) and (4.11)."""

    def M(s):
        return ((b + total) / (b + total + s)) ** (size + a)

    return M(g) - M(h), np.sqrt(M(2 * g) - 2 * M(g + h) + M(2 * h))


# %% [markdown]
# The library builds the same posterior with `fz.conjugate`.

# %%
LOSSES = {"BS": "squared", "BP": "precautionary"}
by_hand = bayes_pair(size, total, 1, 1, g=np.log(2), h=np.log(5))
posterior = fz.conjugate(fz.Sample.exact(lifetimes), lomax, (1, 1), beta=1)
by_library = [posterior.estimate("survival", loss, t=1, until=4) for loss in LOSSES.values()]
formulas.confirm("BS and BP", by_hand, by_library)

# %% [markdown]
# The picture shows where they come from. On the left is the posterior of $\lambda$. On the right is the expected cost of each answer $d$, under these two losses and under LINEX, a third loss that the [order-statistics chapter](lomax_order_statistics.ipynb) derives. Each estimate lies at the bottom of its curve.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
formulas.verify("R4", paper="section 4")
formulas.let({"M": lambda rate: posterior_mean(sp.exp(-s * lam)).subs(s, rate)})
formulas.verify("R5")
formulas.define("R6")
window = formulas.read(r"R_\alpha")
d, first, second = sp.symbols("d m_1 m_2", positive=True)
best = sp.solve((d - 2 * first + second / d).diff(d), d)[0]
formulas.let(
    {"R^{BS}": posterior_mean(window), "R^{BP}": best.subs(second, posterior_mean(window**2))}
)
formulas.verify("4.9")
formulas.erratum(
    "4.11",
    r"R^{BP} = \sqrt{\boxed{\frac{M(2g) + M(2h)}{-2M(g+h)}}}",
    "Our copy sets the last term under a fraction bar, here and in (4.12), which gives the root of "
    "a negative number. That may be the conversion's doing, since the lines before it are right. "
    "We write M for each of its three ratios.",
    label="(4.11) and (4.12)",
)

law = stats.gamma(size + 1, scale=1 / (1 + total))
values, answers = law.ppf((np.arange(2000) + 0.5) / 2000), np.linspace(0.24, 0.31, 141)[:, None]
errors = answers - (2.0**-values - 5.0**-values)
costs = {
    "squared error": errors**2,
    "precautionary": errors**2 / answers,
    "LINEX, c = 20": np.exp(20 * errors) - 20 * errors - 1,
}
_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
left.plot(values, law.pdf(values), label="posterior")
left.plot(values, np.exp(-values), label="prior")
left.set(xlabel="λ", ylabel="density", ylim=0)
left.legend()
for label, cost in costs.items():
    relative = cost.mean(axis=1) / cost.mean(axis=1).min()
    (line,) = right.plot(answers, relative, label=label)
    right.plot(answers[relative.argmin()], 1, "o", color=line.get_color())
right.set(xlabel="answer d", ylabel="expected cost, over its least", ylim=(0.97, 1.5))
right.legend(loc="upper left", bbox_to_anchor=(1, 1))
run.figure("losses", "The posterior, and the expected cost of each answer under three losses")

# %% [markdown]
# ### The three cases
#
# The paper uses each Bayes estimate in three ways, and adds the number of the case to its name, as in BS1.
#
# 1. **"Fuzzy observations."** Each lifetime $x_i$ is replaced by its membership $\mu(x_i)$, a number between 0 and 1.
# 2. **A fuzzy prior.** The data are precise, but the prior's rate is vague, with bounds $b_1$ and $b_2$. At the cut $\alpha$ it takes the value $b_1 + \alpha\,(b_2 - b_1)$, the paper's (4.13).
# 3. **Both.**
#
# We implement case 1 as printed, but it is **not a likelihood for fuzzy data**. It treats a membership grade as if it were a lifetime. The other chapters integrate the membership against the density, which is a different thing.
#
# The consequence is easy to see. A membership is at most 1, so each term of $T$ is at most $\log 2$. The estimate $n/T$ is then at least $1/\log 2 = 1.44$, whatever the true $\lambda$. More data only make the estimate surer of the wrong answer. The table gives the limits.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows, anything = {}, fz.Sample.interval([0, t1, t2], [t1, t2, np.inf])
for value in shapes:
    at = {"lam": value, "beta": 1}
    means = fz.conditional_mean(
        anything, lomax, lambda x: np.log1p(mission.membership(x)[..., 0]), **at
    )
    limit = 1 / (np.exp(fz.log_probabilities(anything, lomax, **at)) @ means)
    rows[f"lambda={value:g}"] = [limit, reliability(value, 1), reliability(limit, 1)]
columns = ["limit of the estimate of lambda", "true reliability, cut 1", "limit of its estimate"]
run.table("case 1 limits", pd.DataFrame(rows, columns).T, digits=3)
formulas.summary()


# %% [markdown]
# ## Re-running the paper
#
# ### What the paper leaves open
#
# We decided these from the text alone, before looking at any comparison. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | The true value in each mean squared error (MSE) | That of the cut at 1, at every cut | Section 5 gives only that one true value for each $\lambda$. We also show each cut against its own value. |
# | CT at the cut at 1 | Equation (4.3), with no weight | The paper defines it so. |
# | The steps of the trapezoid rule | 100 | None are stated. At 100 the rule's error is negligible. |
# | The bounds $b_1$ and $b_2$ | $0.5\,b$ and $1.5\,b$ | They are called confidence bounds, but none are stated. We also try no spread at all. |
#
# ### The simulation
#
# One *replication* draws $n$ lifetimes, and computes every estimate from them. An MSE is the mean, over the replications, of an estimate's squared distance from the true value. We work on thousands of samples at once, with one in each row of `x`.

# %%
def grade(x):
    return mission.membership(x)[..., 0]


def plug_in(x, cut, steps=steps):
    mle = 1 / np.log1p(x).mean(axis=1)
    return reliability(mle, 1) if cut == 1 else reliability(mle, cut, weighted=True, steps=steps)


# %% [markdown]
# Under the stated method, the prior's shape is $a$, and its rate is $b$ or lies between the two bounds. A function that returns these four numbers describes the prior, so that we can try other priors later. The folded cell applies (4.9) and (4.11) in all three cases, and files each MSE under its place in the paper.

# %%
def stated_prior(rng, x, a, b):
    """The shape, the rate, and the rate's two bounds."""
    return a, b, b * (1 - b_spread), b * (1 + b_spread)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
def bayes(rng, x, prior_of=stated_prior):
    found, totals = (
        {},
        {"precise": np.log1p(x).sum(axis=1), "vague": np.log1p(grade(x)).sum(axis=1)},
    )
    for a, b in priors:
        shape, rate, low, high = prior_of(rng, x, a, b)
        for cut, case in product(cuts, (1, 2, 3)):
            total = totals["precise" if case == 2 else "vague"]
            used = rate if case == 1 else low + cut * (high - low)
            ends = np.log1p([t1, t1 + cut * (t2 - t1)])
            for name, estimate in zip(
                LOSSES, bayes_pair(x.shape[1], total, shape, used, *ends), strict=True
            ):
                found[f"{name}{case}", cut, a, b] = estimate
    return found


def everything(rng, x):
    return {("CT", cut): plug_in(x, cut) for cut in cuts} | bayes(rng, x)


def whole_law(rng, size, lam, n):
    return lomax.sample((size, n), rng, lam=lam, beta=1)


def study_of(estimators, replications=replications, seed=seed, draw=whole_law):
    def experiment(rng, size, lam, n):
        return estimators(rng, draw(rng, size, lam, n))

    design = sim.grid(lam=shapes, n=sample_sizes)
    return sim.simulate(experiment, design, replications, seed, block=2500)


def target(lam, method, cut, own):
    return reliability(lam, cut if own else 1, weighted=own and method == "CT" and cut < 1)


def ceiling(cut):
    """No estimate can pass the greatest value that (4.7) takes at this cut, over all shapes."""
    start, end = np.log1p([t1, t1 + cut * (t2 - t1)])
    peak = np.log(end / start) / (end - start) if start else np.inf
    return 1.001 * reliability(peak, cut) if start and cut else 1  # with room for rounding


AS_PRINTED, REVERSED = {10: 2, 25: 3, 50: 4}, {10: 4, 25: 3, 50: 2}


def tables(study, own=False, numbers=AS_PRINTED):
    results = {}
    for (lam, n), draws in study.items():
        for (method, cut, *prior), estimates in draws.items():
            if method == "CT":
                key = "Table 1", f"lambda={lam:g} cut={cut:g}", f"n={n}"
            else:
                row = "lambda={:g} a={:g} b={:g} cut={:g}".format(lam, *prior, cut)
                key = f"Table {numbers.get(n, f'for n={n}')}", row, method
            results[key] = sim.mse(
                estimates, target(lam, method, cut, own), within=(0, ceiling(cut))
            )
    return dict(sorted(results.items(), key=lambda item: item[0][2].startswith("BP")))


# %% [markdown]
# Only now do we open the file of printed numbers. Each one is tested against ours: could a study of 5,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
study = study_of(everything)
true_values = {("True values", f"lambda={lam:g}", "cut=1"): reliability(lam, 1) for lam in shapes}
published = run.published()
ledger = audit.Ledger(published, true_values | tables(study), replications=5000)
if (t1, t2) != (1, 4):
    ledger.withhold("the mission times are not the paper's")
if steps != 100:
    ledger.withhold("the step count is not our main reading", lambda key: key.table == "Table 1")
if b_spread != 0.5:
    ledger.withhold(
        "the bounds on b are not our main reading", lambda key: key.column[2:] in ("2", "3")
    )
first_look = ledger.counts()
run.say(
    f"Under the stated method, {first_look.reproduced} of the {len(published)} printed "
    f"numbers are reproduced, and {first_look.differs} differ."
)

# %% [markdown]
# ## Why the numbers differ
#
# A wide search among variants of the stated method, which is not repeated on this page, found nothing. What works is *inversion*. Ask what estimate a printed value implies, and how that moves with each factor of the design. We have not seen the author's code, so what follows shows how the numbers *can* arise, and not how they did.
#
# ### Three clues
#
# In case 1 the estimate hardly varies from sample to sample, so its MSE is mostly squared bias. Then the true value minus the root of the printed MSE is roughly the mean estimate. Here are those implied estimates for BS1 at the cut at 1, beside the means from the stated method.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for lam_0, (a_0, b_0), (size_0, number) in product([0.5, 2], [(1, 1), (1, 3)], AS_PRINTED.items()):
    printed = published[f"Table {number}", f"lambda={lam_0:g} a={a_0} b={b_0} cut=1", "BS1"]
    truth = published["True values", f"lambda={lam_0:g}", "cut=1"].value
    row = rows.setdefault(f"lambda={lam_0:g} a={a_0} b={b_0}", {})
    row[f"implied, n={size_0}"] = audit.implied_estimates(printed, truth)[0]
    row[f"stated, n={size_0}"] = np.mean(
        study.get((lam_0, size_0), {}).get(("BS1", 1, a_0, b_0), np.nan)
    )
run.table("clues", pd.DataFrame(rows).T.sort_index(axis=1).rename_axis("mean of BS1"), digits=2)


# %% [markdown]
# At the paper's design, three things stand out.
#
# - **The implied estimates depend rather little on $\lambda$**, while the stated method's mostly differ many times over. At $\lambda = 2$, three lifetimes in four lie below $t_1$, and have a membership of 0. The printed numbers behave as if no such lifetime were in the sample.
# - **The prior matters more in the table for $n = 50$ than in the one for $n = 10$.** A prior's influence should fade as the sample grows, so this suggests that the tables are in the reverse order.
# - **The paper calls $b_1$ and $b_2$ confidence bounds.** A fixed number has no confidence interval, so this suggests that $b$ was estimated from something.
#
# ### A procedure that gives most of the Bayes results
#
# A search guided by these clues found a procedure with four departures from the text. It has no constant fitted to the tables.
#
# 1. A sample holds $n$ lifetimes that all lie between $t_1$ and $t_2$.
# 2. The sample sizes are reversed: Table 2 is for $n = 50$, and Table 4 for $n = 10$.
# 3. Each replication draws $n$ values from a gamma law with shape $a$ and *scale* $b$, and fits both by maximum likelihood. The fitted shape serves as the prior's shape, and the fitted scale as its *rate*.
# 4. The bounds $b_1$ and $b_2$ are the ends of that fit's 95% Wald interval for the scale, on the log scale.
#
# For the first, we draw the reliability uniformly between its values at the two times, and invert (2.5).

# %%
def within_mission(rng, size, lam, n):
    first, last = (1 + t1) ** -lam, (1 + t2) ** -lam
    return (last + (first - last) * rng.random((size, n))) ** (-1 / lam) - 1


# %% [markdown]
# For the third, a gamma law's MLE of its shape $k$ solves $\log k - \psi(k) = \log\bar y - \overline{\log y}$, where $\psi$ is the slope of $\log\Gamma$, and the bars are sample means. A few Newton steps find it. The scale is then $\bar y/k$.

# %%
def gamma_shape(y):
    gap = np.log(y.mean(axis=1)) - np.log(y).mean(axis=1)
    k = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # a close first guess
    for _ in range(2):
        k -= (np.log(k) - special.digamma(k) - gap) / (1 / k - special.polygamma(1, k))
    return k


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
# We run it with the paper's 5,000 replications, which takes a few seconds, and test it on cases 1 and 3. To see whether each departure is needed, we also leave each one out in turn.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
trial = stats.gamma(3).ppf((np.arange(9) + 0.5) / 9)
assert np.isclose(gamma_shape(trial[None]).item(), stats.gamma.fit(trial, floc=0)[0], rtol=1e-6)


def of_cases(results, cases):
    return {
        key: value for key, value in results.items() if key[2][-1] in cases and key[0] != "Table 1"
    }


def all_priors(rng, x):
    """The procedure, and two of its variants, on the same lifetimes and gamma draws."""
    fitted = {(a, b): refitted_prior(rng, x, a, b) for a, b in priors}

    def fixed_bounds(rng, x, a, b):
        return stated_prior(rng, x, *fitted[a, b][:2])

    choices = {
        "whole": lambda rng, x, a, b: fitted[a, b],
        "no refit": stated_prior,
        "fixed bounds": fixed_bounds,
    }
    return {(name, *key): v for name, f in choices.items() for key, v in bayes(rng, x, f).items()}


variants = study_of(all_priors, draw=within_mission)


def variant(name):
    return {cell: {k[1:]: v for k, v in d.items() if k[0] == name} for cell, d in variants.items()}


fewer = max(replications // 5, 50)
recovered = tables(variant("whole"), numbers=REVERSED)
untruncated = study_of(lambda rng, x: bayes(rng, x, refitted_prior), fewer)
PROCEDURE = "lifetimes within the mission, sizes reversed, and a refitted prior"
trials = {
    "all four departures": recovered,
    "without 1: lifetimes from the whole law": tables(untruncated, numbers=REVERSED),
    "without 2: sizes as printed": tables(variant("whole")),
    "without 3 and 4: the stated prior": tables(variant("no refit"), numbers=REVERSED),
    "without 4: bounds of the stated spread": tables(variant("fixed bounds"), numbers=REVERSED),
}
rows = {}
for name, results in trials.items():
    block = {key: v for key, v in of_cases(results, "13").items() if key in published}
    cells = audit.Ledger({key: published[key] for key in block}, block, 5000).frame()
    if len(cells):
        miss = 100 * (cells.ratio - 1).abs().median()
        rows[name] = [len(cells), int((cells.p >= 0.003).sum()), float(f"{miss:.2g}")]
parts = pd.DataFrame(rows.values(), list(rows), ["numbers", "agree", "median miss, %"])
run.table("parts", parts.rename_axis("procedure"))
explains = ledger.try_slip(PROCEDURE, of_cases(recovered, "13"))

# %% [markdown]
# At the paper's design, the whole procedure matches nearly all of these numbers, most of them to the last digit or so, and leaving out any part spoils that. The picture shows the *residuals*, which are the printed values minus the procedure's. We show case 2 beside the others. A number counts as explained only if it differs under every reading of the stated method, so slightly fewer are explained than agree.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
ledger.try_lead("the procedure that explains cases 1 and 3", of_cases(recovered, "2"))
residuals = pd.concat(
    [ledger.residuals(PROCEDURE), ledger.residuals("the procedure that explains cases 1 and 3")]
)
_, axes = plt.subplots(1, 3, figsize=(7.5, 2.9), sharex=True, sharey=True)
for case, ax in zip("123", axes, strict=True):
    own = residuals[residuals.column.str[-1] == case]
    for agrees, marker, label in (True, "o", "agrees"), (False, "^", "does not"):
        shown = own[own.agrees == agrees]
        ax.plot(shown.value, shown.residual, marker, color=f"C{1 - agrees}", ms=3, label=label)
    title = f"case {case}: {own.agrees.sum()} of {len(own)} agree"
    ax.set(xlabel="MSE under the procedure", ylabel="printed minus that", title=title)
    ax.label_outer()
ax.legend()
run.figure("residuals", "Printed values minus those of the recovered procedure")
run.table("residuals", residuals, fold="Every residual")
left_over = residuals[(residuals.column.str[-1] == "2") & ~residuals.agrees.astype(bool)]
last = residuals[(residuals.column.str[-1] != "2") & ~residuals.agrees.astype(bool)]
run.say(
    f"In cases 1 and 3, {len(last)} numbers do not agree, and {(last.table == 'Table 4').sum()} of "
    f"them are in Table 4. In case 2, {len(left_over)} do not. "
    f"Of those, {(left_over.residual > 0).sum()} "
    "are printed larger than the procedure gives. We have no computation that gives "
    "these residuals, so we offer no account of them. Case 2 is not explained."
)

# %% [markdown]
# Case 2 does give the procedure some further support. We chose the part below **after** looking at the residuals, so it changes no verdict.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# How sharp the matches of case 2 are, and the part of it that the procedure gives
in_case_2 = residuals[(residuals.column.str[-1] == "2") & residuals.agrees.astype(bool)]
is_narrow = in_case_2.pass_high < 2 * in_case_2.pass_low
rows = [f"lambda=2 a={a} b={b} cut=1" for a, b in product((1, 3), (1, 3))]
agree = []
for results in trials.values():
    keys = [key for key in of_cases(results, "2") if key[1] in rows and key in published]
    agree.append(sum(audit.agreement(published[key], results[key], 5000).agrees for key in keys))
run.say(
    f"Of the {len(in_case_2)} matches in case 2, {is_narrow.sum()} have a pass range that spans "
    f"less than a factor of two. At λ = 2 and the cut at 1, the procedure gives {agree[0]} of the "
    f"{len(keys)} numbers. Its four lesser forms, in the order of the table above, give "
    f"{', '.join(map(str, agree[1:]))}."
)

# %% [markdown]
# ### What the reversed sizes mean
#
# The printed tables suggest that the errors of cases 1 and 3 fall as the sample grows. If the sizes are reversed, they say the opposite.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
steps_up = [
    published[f"Table {REVERSED[large]}", row, column].value
    > published[f"Table {REVERSED[small]}", row, column].value
    for (table, row, column), (small, large) in product(published, pairwise(REVERSED))
    if table == "Table 2" and column[-1] != "2"
]
run.say(
    f"Read in reverse, the printed MSE *grows* with n in {sum(steps_up)} of "
    f"{len(steps_up)} steps. That is what an estimate does when it converges to the wrong value."
)

# %% [markdown]
# ### Table 1 is still open
#
# The same inversion gives a sharp clue for the plug-in estimate. The implied estimates are proportional to $n - 1$, to about two digits, as the next table shows. No consistent estimator behaves like that. A trapezoid rule over the $n$ sample points would, if its step did not shrink as $n$ grew, since it adds $n - 1$ like terms.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for (table, row, column), printed in published.items():
    if table == "Table 1":
        truth = published["True values", row.split()[0], "cut=1"].value
        rows.setdefault(row, {})[column] = (
            1000 * (truth - printed.value**0.5) / (int(column[2:]) - 1)
        )
run.table(
    "implied estimates",
    pd.DataFrame(rows).T.rename_axis("1000 x implied estimate / (n - 1)"),
    digits=3,
)


# %% [markdown]
# Whatever that step is, it cancels in the ratio between the two values of $\lambda$. So we can search for the *terms* of the sum without knowing the step. We combine three ways to draw the lifetimes, three values for $\lambda$, four sets of nodes, four weights and three functions, and compare each variant's three ratios with the printed ones.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def term_means(lam, cut):
    rng, until, found = np.random.default_rng(seed), 1 + 3 * cut, {}
    for data, (low, high) in {"whole": (0, 1e12), "mission": (1, 4), "cut": (1, until)}.items():
        first, last = (1 + low) ** -lam, (1 + high) ** -lam
        x = (last + (first - last) * rng.random((40, 50))) ** (-1 / lam) - 1
        graded = np.clip((x - 1) / 3, 0, 1)
        totals = {"exact": np.log1p(x), "graded": np.log1p(graded)}
        fits = {k: 1 / v.mean(axis=1, keepdims=True) for k, v in totals.items()} | {"true": lam}
        nodes = {"data": x, "graded": graded, "grid": np.linspace(1, until, 50), "inside": x}
        for (fit, k), (node, z) in product(fits.items(), nodes.items()):
            keep = (z > 1) & (z < until) if node == "inside" else 1
            weights = [np.clip((z - 1) / 3, 0, 1), (z - 1) / 3, 1, np.clip((z - 1) / 3 / cut, 0, 1)]
            functions = [k * (1 + z) ** (-k - 1), (1 + z) ** -k, 1 - (1 + z) ** -k]
            for (i, weight), (j, value) in product(enumerate(weights), enumerate(functions)):
                found[data, fit, node, i, j] = np.mean(keep * (1 if cut == 1 else weight) * value)
    return pd.Series(found)


per_step = pd.DataFrame(rows).T["n=50"].to_numpy().reshape(2, 3)
wanted = per_step[1] / per_step[0]
ratios = pd.concat([term_means(2.0, cut) / term_means(0.5, cut) for cut in (0.2, 0.6, 1)], axis=1)
misses = np.maximum(ratios / wanted, wanted / ratios).where(ratios > 0).max(axis=1, skipna=False)
run.say(
    "The printed ratios, of λ = 2 to λ = 0.5, are {:.2f}, {:.2f} and {:.2f}. ".format(*wanted)
    + f"The nearest of these {len(ratios)} variants misses by a factor of {misses.min():.1f}. "
    "We found no cause for Table 1."
)
ledger.try_reading("each cut's own value as the target", own_target := tables(study, own=True))
no_spread = study_of(lambda rng, x: bayes(rng, x, lambda rng, x, a, b: (a, b, b, b)), fewer)
_ = ledger.try_reading("no spread in b", tables(no_spread))

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar, often too short to see, is the range in which a printed number would pass. An open square is our value under the procedure of the last section.
#
# ### True values
#
# These are (4.7) at the cut at 1.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "True values", plot=False)

# %% [markdown]
# ### Table 1
#
# The MSE of the plug-in estimate. At the lowest cut the estimate is close to zero, so its MSE is nearly the square of the target. That is why the printed and re-run values look alike there. But an error made almost wholly of bias has a tiny Monte Carlo error, so even those numbers differ.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Table 2
#
# The Bayes estimates, labelled $n = 10$. BS is squared-error loss, BP is precautionary loss, and the digit is the case.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 2", along="cut")

# %% [markdown]
# ### Table 3
#
# The same, for $n = 25$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 3", along="cut")

# %% [markdown]
# ### Table 4
#
# The same, labelled $n = 50$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 4", along="cut")
for table in sorted({key.table for key in ledger.rerun} - {key.table for key in published}):
    run.compare(ledger, table)  # sample sizes that the paper does not have

# %% [markdown]
# ### The same tables against each cut's own value
#
# Section 5 gives only the true value for the cut at 1, and we infer that all four tables measure every cut against it. The procedure above supports that. If so, then at the lower cuts most of each error is the distance between two different quantities. The error that a user would care about is that against each cut's own value. The plug-in estimate keeps its weight below the cut at 1, and the Bayes estimates have none, so there they do not estimate the same quantity, and a comparison between them says little. At the paper's design it is small for the plug-in estimate and for case 2, and falls with $n$. For cases 1 and 3 it does not go to zero.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
tidy = sim.summarise(own_target).rename_axis(["table", "row", "column"])
run.table("own cut", tidy, show=False)
for table, cells in tidy["value"].groupby("table"):
    rows, columns = cells.index.unique("row"), cells.index.unique("column")
    wide = cells.droplevel("table").unstack().loc[rows, columns]
    run.table(f"{table} own cut", wide, digits=2, fold=f"{table}, against each cut's own value")

# %% [markdown]
# ## An example of our own
#
# The paper has no real data, so this example is **ours**. The air-conditioning times from the [Burr XII chapter](burr12_fuzzy.ipynb) run from 0.5 to about 21 days, so the paper's mission suits them. We estimate the probability of a failure between $t_1$ and each cut, with a Gamma(1, 1) prior, and set it beside the share of the data in that window. At the paper's mission times the estimates fall short of that share. That warns us that a Lomax law with its scale fixed at 1 fits these data poorly.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
times, rows = run.example("air_conditioning"), {}
sample = fz.Sample.exact(times)
mle, posterior = (
    fz.fit(sample, lomax, fixed={"beta": 1}),
    fz.conjugate(sample, lomax, (1, 1), beta=1),
)
for cut in cuts:
    until = t1 + cut * (t2 - t1)
    row = rows[f"cut {cut:g}"] = {"share of the data": np.mean((times > t1) & (times <= until))}
    row["plug-in (4.7)"] = reliability(mle.params["lam"], cut)
    row |= {
        loss: posterior.estimate("survival", loss, t=t1, until=until) for loss in LOSSES.values()
    }
run.table("our example", pd.DataFrame(rows).T, digits=3)

# %% [markdown]
# ## The paper's conclusions
#
# A conclusion can survive its table, so we test each one of section 5 under the stated method, with both choices of target, and under the procedure found above. A claim becomes a set of differences between settings that differ in one respect, each positive where the claim is right. The paper says that its remarks on $a$ and $b$ hold "generally", so *mostly holds*, which means by four to one, supports them. It makes those on the cut and on $\lambda$ "for all estimates", so one clear exception makes them fail. We also count how often the paper's own tables agree with these two.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
FACTORS = "lam", "n", "loss", "case", "cut", "a", "b"


def squared_errors(study, own):
    found = {}
    for (lam, n), draws in study.items():
        for (method, cut, *prior), estimates in draws.items():
            cell = lam, n, method[:2], method[2:], cut, *(prior or ("", ""))
            found[cell] = (estimates - target(lam, method, cut, own)) ** 2
    return found


def where(cell):
    return " ".join(f"{k}={v}" for k, v in zip(FACTORS, cell, strict=True) if v != "")


def change(errors, factor, worse_then_better):
    j, found = FACTORS.index(factor), {}
    for cell, (worse, better) in product(errors, worse_then_better):
        if cell[j] == worse and (other := (*cell[:j], better, *cell[j + 1 :])) in errors:
            found[f"{where(cell)} against {factor}={better}"] = errors[cell] - errors[other]
    return found


a_values, b_values = (sorted(set(column)) for column in zip(*priors, strict=True))
statements = {
    "The MSE falls as the cut grows": ("cut", list(pairwise(sorted(cuts)))),
    "The MSE falls as b grows": ("b", list(pairwise(b_values))),
    "The MSE grows with a": ("a", list(pairwise(a_values[::-1]))),
    "The MSE falls as lambda grows": ("lam", list(pairwise(sorted(shapes)))),
    "Case 2 is the best case": ("case", [("1", "2"), ("3", "2")]),
    "Precautionary loss beats squared error": ("loss", [("BS", "BP")]),
}
claims = audit.Claims()
for label, (source, own) in {
    "target: the cut at 1": (study, False),
    "target: own cut": (study, True),
    "cases 1 and 3, under the procedure found": (variant("whole"), False),
}.items():
    errors = squared_errors(source, own)
    if source is not study:  # that procedure does not give case 2
        errors = {cell: values for cell, values in errors.items() if cell[3] != "2"}
    for text, (factor, pairs) in statements.items():
        if source is study or factor != "case":
            always = factor in ("cut", "lam")
            claims.compare(f"{text} ({label})", change(errors, factor, pairs), always)
    least, most = (a_values[0], b_values[0]), (a_values[-1], b_values[-1])
    together = {
        where(cell): values - errors[*cell[:5], *most]
        for cell, values in errors.items()
        if cell[5:] == least and (*cell[:5], *most) in errors
    }
    claims.compare(f"The MSE falls as a and b grow together ({label})", together)
    if source is not study:
        continue  # that procedure has no plug-in estimate
    gains = {
        where(cell): errors[*cell[:2], "CT", "", cell[4], "", ""] - values
        for cell, values in errors.items()
        if cell[2] != "CT"
    }
    claims.compare(f"Bayes beats the plug-in estimate ({label})", gains)
run.conclusions(claims)

in_print = {}
for factor, moves in {
    "cut": [("cut=0.2", "cut=0.6"), ("cut=0.6", "cut=1")],
    "λ": [("lambda=0.5", "lambda=2")],
}.items():
    falls = [
        published[table, row.replace(smaller, larger), column].value < printed.value
        for ((table, row, column), printed), (smaller, larger) in product(published.items(), moves)
        if smaller in row and table != "True values"
    ]
    in_print[factor] = f"{sum(falls)} of {len(falls)}"
run.say(
    f"In the paper's own tables, the MSE falls in {in_print['cut']} steps of the cut, and in "
    f"{in_print['λ']} steps of λ."
)

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
count = ledger.counts()
run.conclude(
    ledger,
    claims,
    formulas,
    title="Reliability Estimation of Lomax Distribution with Fuzziness",
    authors="Nadia Hashim Al-Noor",
    question="How should a Lomax reliability be estimated when the mission time is vague?",
    holds="""The two true values are right. So are the formulas of the Bayes estimates, apart from
    the layout of (4.11) and (4.12) in our copy, which may be the conversion's doing.""",
    fails=f"""The four tables do not follow from the text, as we read it. It states no bounds for
    the fuzzy b, so our values for cases 2 and 3 use bounds of our own, 0.5 b and 1.5 b, and we also
    tried no spread at all.

    In cases 1 and 3, {count.explained} of the 288 numbers follow from a procedure that we found by
    a search, and that has no fitted constant. Every lifetime lies between the two mission times.
    Table 2 is for n = 50, and Table 4 for n = 10. The prior's shape and rate are the shape and
    scale fitted to n draws from a gamma law, and the bounds on b are that fit's 95% interval. We
    found no cause for Table 1, or for most of case 2.

    Replacing each lifetime by its membership, as cases 1 and 3 do, gives estimates that converge
    to the wrong value. Section 5 gives only the true value for the cut at 1, and we infer that
    every cut is measured against it. Equation (4.3) drops the weight that (4.2) has, so the
    plug-in estimate changes its target there.""",
    conclusions=f"""They survive only in part. Section 5 says that the error falls "for all
    estimates" as the cut grows, and as λ grows. The paper's own tables show that in
    {in_print["cut"]} and {in_print["λ"]} comparisons. Under the procedure above, both hold
    in cases 1 and 3 with only a few exceptions. Under the stated method, the fall with λ fails in
    most comparisons. The fall with the cut comes from the choice of target. Case 2 is mostly the
    best case, as the paper says. If the sample sizes are read in reverse, the printed errors of
    cases 1 and 3 mostly grow with n. Bayes beats the plug-in estimate in only some settings.""",
)


def study_of_size(seed, size):
    return tables(study_of(everything, size, seed))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## Exercises
#
# Put your answer in the cell under each exercise, and run it to check. The folded cell above it has a worked solution.
#
# **1. By hand.** For $\lambda = 2$, $t_1 = 1$ and $t_2 = 4$, find (4.7) at the cut at 1. Then find the probability of the fuzzy event itself, $\int \mu f$ over all lifetimes. Give both, as a list.

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. By parts, the second is the mean of the reliability over the range from t1 to t2.
in_window, outliving = 1 / 4 - 1 / 25, (1 / 2 - 1 / 5) / 3
vague = fz.Sample.trapezoidal(1, 4, np.inf, np.inf)
assert np.isclose(in_window, fz.fuzzy_reliability(lomax, 1, 4, lam=2, beta=1))
assert np.isclose(outliving, np.exp(fz.log_likelihood(vague, lomax, lam=2, beta=1)))
exercises.solution(1, [in_window, outliving], hint="For the second, integrate by parts.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown]
# **2. Is bigger better?** A true reliability falls as $\lambda$ grows. Show that (4.7) does not: find the $\lambda$ at which it peaks, for the same times and cut. What does the peak imply for the variance of a plug-in estimate nearby?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The slope is zero where 2**-lam * log(2) equals 5**-lam * log(5). Near there, an
# error in lambda hardly moves the estimate.
peak = np.log(np.log(5) / np.log(2)) / np.log(5 / 2)
nearby = fz.fuzzy_reliability(lomax, 1, 4, lam=peak * np.array([0.99, 1, 1.01]), beta=1)
assert nearby.argmax() == 1
exercises.solution(2, peak, hint="Set the slope of 2**-lam - 5**-lam to zero.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)


# %% [markdown]
# **3. An open question.** Compare case 1 with the fuzzy likelihood of the primer. Report each lifetime as a triangle of ±50%, and estimate $\lambda = 0.5$ from $n = 50$ with the fuzzy likelihood, which is `fz.fit` on `fz.Sample.around(x, 0.5)`. Triangles centred on the truth leave it a small bias. What is the bias of case 1's estimate $n/T$, for the paper's mission? Two hundred replications take under a second. Could any change of prior repair case 1?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. No fixed prior can, since its influence fades while the bias stays.
def both(rng, size):
    x = lomax.sample((size, 50), rng, lam=0.5, beta=1)
    proper = fz.fit(fz.Sample.around(x, 0.5), lomax, fixed={"beta": 1}).params["lam"]
    return {"proper": proper, "case 1": 1 / np.log1p(np.clip((x - 1) / 3, 0, 1)).mean(axis=1)}


biases = {k: sim.bias(v, 0.5).value for k, v in sim.simulate(both, [{}], 200, seed)[()].items()}
assert abs(biases["proper"]) < 0.05
exercises.solution(3, biases["case 1"], hint="Put the memberships into (R1).", tolerance=0.1)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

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
run.finish()  # saves the tables and figures, if `out` names a folder

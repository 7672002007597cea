# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Lomax from generalized order statistics
#
# A life test is often stopped early, or loses units along the way. Sometimes only the record-breaking values are kept. From so little data, how much better than maximum likelihood is a Bayes estimate of a Lomax law?
#
# ![Five ways to observe lifetimes from one law. One likelihood covers them all.](../figures/lomax_order_statistics/schemes.png)
#
# *Five ways to observe lifetimes from one law. One likelihood covers them all.*
#
# **What you will learn.** This chapter builds that likelihood, and derives maximum likelihood and Bayes estimates from it, under a symmetric and an asymmetric loss. It then uses a sufficient statistic to compute their errors exactly, with no simulation. It assumes the [primer](primer.ipynb). The lesson ends with its [exercises](#Exercises). After it comes [an audit of the paper](#Re-running-the-paper) on which it is based.
#
# Our equations are numbered in order, with the paper's number beside each one that it has. In folded cells, SymPy reads them from this page, and checks each one that is not a definition.
#
# ## Parameters
#
# These values set the simulation in the audit, and are the paper's design. A censoring scheme is written as the units on test, the failures seen, and when the survivors are withdrawn: at the `first` failure, at the `last`, or `evenly`. You can change the values and run everything again, and the audit then shows your own tables and plots.

# %% tags=["parameters"]
seed = 2026
replications = 5000
record_counts = [3, 5, 7]
schemes = [
    "10 5 last", "10 5 first", "10 5 evenly", "10 8 last", "10 8 first",
    "20 10 last", "20 10 first", "20 10 evenly", "20 15 last", "20 15 first",
    "50 12 last", "50 12 first", "50 25 first", "50 25 evenly",
]  # fmt: skip
known = [2.32, 2.0]  # alpha and beta in section 4.1, where beta is known
prior = [3.0, 2.0]  # shape and rate of the gamma prior there
unknown = [3.0, 3.0]  # alpha and beta in section 4.2
scales = [2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3, 3.4]  # the values that beta's prior allows
t = 2.0  # the time for the reliability R and the hazard H
honest_studies = 0  # above 0, also measure the error rates of the verdicts
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Imports and set-up
import re
from itertools import combinations, pairwise, product
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import optimize, spatial, special, stats

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Place, Run

run, exercises = Run("lomax_order_statistics", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(alpha="shape", beta="scale")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Refuse a design that cannot be run
assert min(record_counts) >= 2, "each of the record_counts must be 2 or more"
assert len(set(record_counts)) == len(record_counts), "record_counts lists a count twice"
assert len(set(schemes)) == len(schemes), "schemes lists a scheme twice"
for name in schemes:
    parts = re.fullmatch(r"(\d+) (\d+) (first|last|evenly)", name)
    assert parts and int(parts[1]) >= int(parts[2]) >= 2, (
        f"in schemes, {name!r} must give the units, then from 2 to that many failures, and then "
        "first, last or evenly"
    )
for name, pair in {"known": known, "prior": prior, "unknown": unknown}.items():
    assert len(pair) == 2 and min(pair) > 0, f"{name} must be a pair of positive numbers"
assert stats.gamma(max(record_counts)).isf(1e-9) < 700 * min(known[0], unknown[0]), (
    "the last record would overflow, so lower record_counts, or raise alpha in known and unknown"
)
assert min(scales) > 0, "each of the scales must be above 0"
assert t > 0, "t must be above 0"
assert honest_studies >= 0, "honest_studies must be 0 or more"

# %% [markdown]
# ## The model
#
# Here the Lomax law has a shape $\alpha$ and a scale $\beta$. Its *reliability* $R$ is the chance of outliving the time $t$. Its *hazard* $H$ is the rate of failure among the units that have lasted so long, which is minus the slope of $\log R$:
#
# $$R(t) = \left(1 + \frac t\beta\right)^{-\alpha}, \qquad H(t) = \frac{\alpha}{\beta + t}. \tag{1; paper 3}$$
#
# The density is their product, $f = HR$.
#
# ### A test that loses units
#
# Put ten units on test. At the first failure, take two working units off the test, perhaps to inspect them. Take one more off at the third failure, and at the fifth stop altogether. This is *progressive censoring*. We use this one sample throughout the derivations. You can change it, and run the cells below it again.

# %%
failures_seen = np.array([0.1, 0.3, 0.6, 1.8, 7.0])
withdrawn = np.array([2, 0, 1, 0, 2])  # working units taken off the test at each failure
small, seen = fz.Sample.progressive(failures_seen, withdrawn), len(failures_seen)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the test
plt.figure(figsize=(7.5, 2.6))
ends = [(x, j == 0) for x, m in zip(failures_seen, withdrawn, strict=True) for j in range(m + 1)]
for unit, (end, failed) in enumerate(ends, 1):
    plt.plot([0, end], [unit, unit], color="0.6", linestyle="-")
    style = {"marker": "X", "c": "C1"} if failed else {"marker": ">", "c": "C0", "mfc": "w"}
    plt.plot(
        end, unit, ls="", ms=7, label="failed" if failed else "withdrawn, still working", **style
    )
plt.gca().set(xlabel="time", ylabel="unit", yticks=[1, len(ends)], ylim=(len(ends) + 0.7, 0.3))
lines = {line.get_label(): line for line in plt.gca().lines if line.get_label()[0] != "_"}
plt.legend(lines.values(), lines)
run.figure(
    "time line",
    caption="Each line is one unit's time on test. A withdrawn unit tells us only that it lasted "
    "so long.",
)

# %% [markdown]
# A unit that fails at $x_i$ contributes its density to the likelihood. A unit withdrawn at $x_i$ is known only to have outlived it, so it contributes $R(x_i)$. If $m_i$ units leave at the $i$th of $n$ failures, the joint density is proportional to
#
# $$\prod_{i=1}^{n} f(x_i)\,R(x_i)^{m_i}.$$
#
# Increasing values with a density of this form are called *generalized order statistics*. (The paper calls $m_n + 1$ by the letter $k$.) All zeros give a complete sample. Withdrawing all the survivors at the end is type-II censoring. And $m_i = -1$ for $i < n$, with $m_n = 0$, gives *records*: each record is a lifetime known to exceed the one before, so its density is divided by $R$ there. The successive values of the $k$th largest lifetime so far are *$k$-records*, and have $m_n = k - 1$. The constant in front is the product of the numbers $\gamma_i$ of units at risk before each failure, and involves no parameter.
#
# The picture shows one draw under each of five schemes.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw one sample under each scheme
gallery = {
    "complete, 10 units": fz.Scheme.complete(10),
    "type-II, 5 of 10": fz.Scheme.type_ii(10, 5),
    "progressive, 1 out at each failure": fz.Scheme.progressive([1] * 5),
    "records": fz.Scheme.records(5),
    "3-records": fz.Scheme.records(5, k=3),
}
plt.figure(figsize=(7.5, 2.6))
for label, scheme in gallery.items():
    values = fz.draw_ordered(scheme, lomax, 1, seed, alpha=known[0], beta=known[1]).a[0]
    plt.semilogx(values, [label] * len(values), "o", color="C0")
plt.gca().set(xlabel="observed lifetimes", ylabel="scheme", ylim=(4.5, -0.5))
run.figure(
    "schemes",
    caption="Censoring hides the long lifetimes, while records reach far into the tail.",
)


# %% [markdown]
# ## Maximum likelihood
#
# Put (1) into that product. Each failure gives a factor $\alpha/\beta$, and a power of $1 + x_i/\beta$. Collecting the powers, the data enter through just two sums:
#
# $$u = \sum_i (m_i+1)\log\left(1+\frac{x_i}{\beta}\right), \qquad v = \sum_i \log\left(1+\frac{x_i}{\beta}\right). \tag{2; paper 7}$$
#
# With $K$ for the constant, the likelihood and its logarithm are
#
# $$L = K\left(\frac{\alpha}{\beta}\right)^n e^{-\alpha u - v}, \tag{3; paper 6}$$
#
# $$\log L = \sum_i \log\gamma_i + n\log\alpha - n\log\beta - \alpha u - v. \tag{4; paper 30}$$
#
# The slope in $\alpha$ is $n/\alpha - u$. So if the scale is known, the maximum likelihood estimate (MLE) of the shape is
#
# $$\hat\alpha = \frac{n}{u}. \tag{5; paper 31}$$
#
# With the scale known, $\alpha$ meets the data only through $u$. So $u$ is a *sufficient statistic*: the rest of the sample says nothing more about $\alpha$, and every estimate in the next section is a function of $u$ alone.
#
# If the scale is unknown, we also need the slope in $\beta$, which is $\frac{\alpha}{\beta}\sum_i \frac{(m_i+1)x_i}{x_i+\beta} - \sum_i \frac{1}{x_i+\beta}$. Putting (5) into it leaves a function of $\beta$ alone, which is the slope of the *profile log-likelihood*. The MLE of the scale, if there is one, is a root of this function:
#
# $$D(\beta) = \frac{n}{\beta u}\sum_i \frac{(m_i+1)\,x_i}{x_i+\beta} - \sum_i \frac{1}{x_i+\beta}. \tag{6; paper 32}$$

# %%
def u_at(beta):
    return np.sum((withdrawn + 1) * np.log1p(failures_seen / beta))


def D(beta):
    rise = (
        seen
        / (beta * u_at(beta))
        * np.sum((withdrawn + 1) * failures_seen / (failures_seen + beta))
    )
    return rise - np.sum(1 / (failures_seen + beta))


# %% [markdown]
# A root need not be the MLE. For the complete sample 0.007, 0.008, 0.461, 0.574 and 0.989, there are two roots, and yet the likelihood climbs higher still as $\beta$ grows without limit. We look for the first place where $D$ turns from positive to negative, and check both estimates against the library. The MLEs of $R(t)$ and $H(t)$ follow by putting them into (1).

# %%
trial_scales = np.geomspace(1e-3, 1e4, 80)
turns = [(low, high) for low, high in pairwise(trial_scales) if D(low) > 0 > D(high)]
scale_mle = optimize.brentq(D, *turns[0]) if turns else np.nan

by_hand, by_library = [seen / u_at(scale_mle), scale_mle], fz.fit(small, lomax).params.values()
no_peak = "These data have no MLE, or else it is not the first root."
formulas.confirm("The MLEs of α and β", by_hand, list(by_library), 1e-6, otherwise=no_peak)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the likelihood and its maximum with SymPy
two_roots = fz.Sample.exact([0.007, 0.008, 0.461, 0.574, 0.989])
assert fz.fit(two_roots, lomax).status == "no_finite_maximum"

time, alpha, beta = sp.symbols("t alpha beta", positive=True)
R = (1 + time / beta) ** -alpha
formulas.let({"R(t)": R, "H(t)": -sp.log(R).diff(time)})
formulas.verify("1")

# The likelihood is checked for three failures, with any times and any withdrawals.
x, m, gamma = sp.symbols("x m gamma", positive=True)
three_units = [
    dict(zip((x, m, gamma), sp.symbols(f"x{i} m{i} gamma{i}", positive=True), strict=True))
    for i in "123"
]
formulas.let({"x_i": x, "m_i": m, r"\gamma_i": gamma, "n": 3})
formulas.let({r"\sum_i": lambda term: sum(term.subs(unit) for unit in three_units)})
formulas.define("2")
likelihood = sp.prod(
    (gamma * (-R.diff(time) * R**m).subs(time, x)).subs(unit) for unit in three_units
)
loglik = sp.expand_log(sp.log(likelihood), force=True)
formulas.let({"K": sp.prod(unit[gamma] for unit in three_units), "L": likelihood})
formulas.verify("3", "4")
best_shape = 3 / sp.simplify(3 / alpha - loglik.diff(alpha))
formulas.let({r"\hat\alpha": best_shape, r"D(\beta)": loglik.diff(beta).subs(alpha, best_shape)})
formulas.verify("5", "6")

# %% [markdown]
# ## Bayes with the scale known
#
# ### The posterior
#
# As a function of $\alpha$, the likelihood (3) is proportional to $\alpha^n e^{-\alpha u}$. The paper's *prior* is a gamma law with shape $a$ and rate $b$, whose density is proportional to $\alpha^{a-1}e^{-b\alpha}$. The *posterior* is proportional to their product, which is a gamma density again:
#
# $$\pi(\alpha) = \frac{(b+u)^{n+a}}{\Gamma(n+a)}\;\alpha^{n+a-1}\,e^{-\alpha(b+u)}. \tag{7; paper 9}$$
#
# Write $E$ for a mean under it. Every estimate below follows from one integral. Multiplying (7) by $e^{-s\alpha}$ only raises the rate by $s$, so the integral is a ratio of two normalising constants:
#
# $$E\left[e^{-s\alpha}\right] = \left(1 + \frac{s}{b+u}\right)^{-(n+a)}. \tag{8}$$
#
# It applies to the reliability, because $R(t) = e^{-g\alpha}$, where
#
# $$g = \log\left(1 + \frac{t}{\beta}\right). \tag{9}$$
#
# ### Squared-error loss
#
# If an error costs its square, the best estimate is the posterior mean. The paper labels it BS. A gamma law's mean is its shape over its rate, the reliability's is (8) at $s = g$, and the hazard is just $\alpha$ over $t + \beta$:
#
# $$\hat\alpha_{BS} = \frac{n+a}{b+u}, \tag{10; paper 10}$$
#
# $$\hat R_{BS} = \left(1 + \frac{g}{b+u}\right)^{-(n+a)}, \tag{11; paper 11}$$
#
# $$\hat H_{BS} = \frac{n+a}{(b+u)(t+\beta)}. \tag{12; paper 12}$$
#
# Compare (10) with (5). The prior acts like $a$ more failures, with a total of $b$.
#
# ### LINEX loss
#
# Overestimating a reliability can cost far more than underestimating it. The LINEX loss of an error $\Delta$ is $e^{c\Delta} - c\Delta - 1$. For $c > 0$ it grows exponentially when the estimate is too high, and only linearly when it is too low. A negative $c$ reverses this.
#
# Suppose that we answer $d$ for a quantity $\phi$. The expected loss is $e^{cd}\,E[e^{-c\phi}] - c\,(d - E[\phi]) - 1$. Its slope in $d$ is zero when $e^{cd}\,E[e^{-c\phi}] = 1$, so the best answer, labelled BL, is
#
# $$\hat\phi_{BL} = -\frac1c\log E\left[e^{-c\phi}\right]. \tag{13; paper 5}$$
#
# For the shape, use (8) at $s = c$. For the hazard, use it at $s = c/(t+\beta)$:
#
# $$\hat\alpha_{BL} = \frac{n+a}{c}\log\left(1 + \frac{c}{b+u}\right), \tag{14; paper 14}$$
#
# $$\hat H_{BL} = \frac{n+a}{c}\log\left(1 + \frac{c}{(b+u)(t+\beta)}\right). \tag{15; paper 16}$$
#
# For the reliability, expand $e^{-cR}$ in powers of $R$. The $r$th power is $e^{-rg\alpha}$, so (8) gives the mean of each term. The sum runs over $r = 0, 1, 2, \dots$, and $r!$ is $\Gamma(r+1)$:
#
# $$\hat R_{BL} = -\frac1c\log\left[\sum_r \frac{(-c)^r}{\Gamma(r+1)}\left(1 + \frac{r g}{b+u}\right)^{-(n+a)}\right]. \tag{16; paper 15}$$
#
# Here are three estimates of the shape for our sample, with $\beta = 2$, $a = 3$ and $b = 2$.

# %%
a_0, b_0, known_scale = 3, 2, 2
shape, rate = seen + a_0, b_0 + u_at(known_scale)
by_hand = [shape / rate] + [shape / c * np.log1p(c / rate) for c in (2, -2)]  # (10) and (14)
posterior = fz.conjugate(small, lomax, (a_0, b_0), beta=known_scale)
by_library = [posterior.estimate("alpha")]
by_library += [posterior.estimate("alpha", "linex", c) for c in (2, -2)]
formulas.confirm("BS, and BL for c = 2 and c = -2", by_hand, by_library)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the Bayes estimates with SymPy
time, alpha, beta, x = sp.symbols("t alpha beta x", positive=True)
R = formulas.read("R(t)")
n, u, a, b, c, s, A, B, phi = sp.symbols("n u a b c s A B phi", positive=True)
mass = sp.gamma(A) / B**A
assert sp.simplify(sp.integrate(x ** (A - 1) * sp.exp(-B * x), (x, 0, sp.oo)) - mass) == 0


def gamma_mean(term, shape=n + a, rate=b + u):
    """The mean of a constant times exp(-z * alpha), under a gamma law."""
    z = -sp.simplify(term.diff(alpha) / term)
    return term.subs(alpha, 0) * (mass.subs(B, B + z) / mass).subs({A: shape, B: rate})


def linex(mean_of_exponential):
    """The answer at which the expected loss has zero slope."""
    d, k = sp.symbols("d k", positive=True)
    best = sp.solve((sp.exp(c * d) * k - c * (d - phi) - 1).diff(d), d)[0]
    return best.subs(k, mean_of_exponential)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check them, continued
r = sp.Symbol("r", positive=True)
formulas.let({"n": n, "u": u, r"\sum_r": lambda term: sum(term.subs(r, k) for k in range(4))})
kernel = alpha ** (a - 1) * sp.exp(-b * alpha) * alpha**n * sp.exp(-alpha * u)
formulas.let({r"\pi(\alpha)": kernel / mass.subs({A: n + a, B: b + u}), "E": gamma_mean})
formulas.verify("7", "8")
formulas.define("9")
H = alpha / (time + beta)
means = {q: -gamma_mean(sp.exp(-s * q)).diff(s).subs(s, 0) for q in (alpha, H)} | {R: gamma_mean(R)}
transforms = {q: gamma_mean(sp.exp(-c * q)) for q in (alpha, H)}
# The series is compared over its first four terms.
transforms[R] = sum((-c) ** k / sp.factorial(k) * gamma_mean(R**k) for k in range(4))
SYMBOLS = {r"\alpha": alpha, "R": R, "H": H}
for name, q in SYMBOLS.items():
    formulas.let({rf"\hat {name}_{{BS}}": means[q], rf"\hat {name}_{{BL}}": linex(transforms[q])})
formulas.let({r"\hat\phi_{BL}": linex(sp.exp(-c * phi))})
formulas.verify("10", "11", "12", "13", "14", "16", "15")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the losses, and the estimates that they choose
values, errors_shown = np.linspace(0.01, 3 * by_hand[0], 200), np.linspace(-1.5, 1.5, 100)
_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.8))
left.plot(errors_shown, errors_shown**2, label="squared error")
right.fill_between(values, stats.gamma(shape, scale=1 / rate).pdf(values), color="0.88")
right.axvline(by_hand[0], label="BS")
for k, (sign, style) in enumerate({2: "--", -2: "-."}.items(), 1):
    left.plot(
        errors_shown, np.exp(sign * errors_shown) - sign * errors_shown - 1, label=f"c = {sign}"
    )
    right.axvline(by_hand[k], color=f"C{k}", linestyle=style, label=f"BL, c = {sign}")
left.set(xlabel="error: estimate minus truth", ylabel="loss", ylim=(0, 4))
right.set(xlabel="α", ylabel="posterior density", ylim=0)
left.legend()
right.legend()
run.figure(
    "losses",
    caption="LINEX punishes errors on one side much more than on the other, so each of its "
    "estimates lies away from that side of the posterior mean.",
)

# %% [markdown]
# Each LINEX estimate leans away from its costly side. That is so for any posterior, by [Jensen's inequality](primer.ipynb#Why-EM-climbs): the exponential is convex, so $E[e^{-c\phi}] \ge e^{-cE[\phi]}$, and (13) lies below the posterior mean whenever $c > 0$.
#
# Two cautions go with LINEX. For $c \le -(b+u)$, the mean in (13) is infinite, so there is no estimate of $\alpha$. And for a large positive $c$, the terms of (16) alternate and grow huge before they shrink, so the sum loses all its digits. The library integrates instead.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Try the series at a small and a large c, and a c for which there is no estimate
posterior = fz.conjugate(fz.Sample.exact([1, 2, 5]), lomax, (2, 1), beta=2)
order = np.arange(1, 400)
for size in 2, 100:
    terms = (
        np.cumprod(-size / order)
        * (1 + order * np.log(2) / posterior.rate[0]) ** -posterior.shape[0]
    )
    accurate = np.exp(-size * posterior.estimate("survival", "linex", c=size, t=2))
    error = abs((1 + terms.sum()) / accurate - 1)
    print(
        f"c = {size}: E exp(-cR) is {accurate:.4g}; the series",
        "agrees" if error < 1e-9 else "is useless",
    )
try:
    posterior.estimate("alpha", "linex", c=-20)
except fz.NoExpectationError as refusal:
    print(f"c = -20: {refusal}")

# %% [markdown]
# ## Bayes with both unknown
#
# No continuous prior on the scale gives a posterior in closed form. Soland's way round this is to let $\beta$ take only a few values $\beta_j$, with prior chances $\psi_j$. At each of them, $\alpha$ has a gamma prior of its own, with shape $a_j$ and rate $b_j$. Given $\beta_j$, everything in the last section holds, with $u_j$, $v_j$ and $g_j$ computed at that scale.
#
# It remains to find the posterior chance of each scale. Multiply the likelihood (3) by the prior, and integrate $\alpha$ out. That is one more gamma integral, and it gives the weight
#
# $$w_j = \psi_j\,\frac{e^{-v_j}}{\beta_j^{\,n}}\;\frac{b_j^{\,a_j}}{\Gamma(a_j)}\;\frac{\Gamma(n+a_j)}{(b_j+u_j)^{n+a_j}}. \tag{17; paper 19}$$
#
# Dividing by the total turns the weights into chances:
#
# $$P_j = \frac{w_j}{\sum_j w_j}. \tag{18; paper 20}$$
#
# Any posterior mean is now the known-scale one, averaged with these chances. Under squared error that gives
#
# $$\hat\alpha_{BS} = \sum_j P_j\,\frac{n+a_j}{b_j+u_j}, \tag{19; paper 21}$$
#
# $$\hat\beta_{BS} = \sum_j P_j\,\beta_j, \tag{20; paper 22}$$
#
# $$\hat R_{BS} = \sum_j P_j\left(1 + \frac{g_j}{b_j+u_j}\right)^{-(n+a_j)}, \tag{21; paper 23}$$
#
# $$\hat H_{BS} = \sum_j P_j\,\frac{n+a_j}{(b_j+u_j)(t+\beta_j)}. \tag{22; paper 24}$$
#
# Under LINEX, it is the mean inside the logarithm of (13) that is averaged:
#
# $$\hat\alpha_{BL} = -\frac1c\log\left[\sum_j P_j\left(1 + \frac{c}{b_j+u_j}\right)^{-(n+a_j)}\right], \tag{23; paper 25}$$
#
# $$\hat\beta_{BL} = -\frac1c\log\left[\sum_j P_j\,e^{-c\beta_j}\right], \tag{24; paper 26}$$
#
# $$\hat R_{BL} = -\frac1c\log\left[\sum_j \sum_r P_j\,\frac{(-c)^r}{\Gamma(r+1)}\left(1 + \frac{r g_j}{b_j+u_j}\right)^{-(n+a_j)}\right], \tag{25; paper 27}$$
#
# $$\hat H_{BL} = -\frac1c\log\left[\sum_j P_j\left(1 + \frac{c}{(b_j+u_j)(t+\beta_j)}\right)^{-(n+a_j)}\right]. \tag{26; paper 28}$$
#
# We try three scales on our sample, with equal chances, and $a_j = 3$ and $b_j = 2$ at each. Factors that are the same for every $j$ cancel in (18), so we leave them out.

# %%
allowed = np.array([1.0, 2.0, 4.0])
u_j = np.array([u_at(scale) for scale in allowed])
v_j = np.log1p(failures_seen / allowed[:, None]).sum(axis=1)
weights = np.exp(-v_j) / allowed**seen / (b_0 + u_j) ** (seen + a_0)  # (17)
P = weights / weights.sum()  # (18)

# %% [markdown]
# Equations (19) and (20) are then two weighted sums.

# %%
mixture = fz.conjugate(small, lomax, (a_0, b_0), beta=allowed)
by_library = [mixture.estimate("alpha"), mixture.estimate("beta")]
formulas.confirm("BS of α and of β", [P @ ((seen + a_0) / (b_0 + u_j)), P @ allowed], by_library)

# %% [markdown]
# ### Choosing the priors
#
# Ten scales need twenty numbers $a_j$ and $b_j$, and nobody has such detailed beliefs. The paper gets them from beliefs about the reliability. Before any data, (8) with $n = u = 0$ gives the prior mean of $R(t)$ at the scale $\beta_j$:
#
# $$\bar R = \left(1 + \frac{g_j}{b_j}\right)^{-a_j}. \tag{27; paper 29}$$
#
# Stating $\bar R$ at two times gives two equations, for the two unknowns. Take logarithms and divide one equation by the other, and $a_j$ cancels. The ratio of the two values of $\log\bar R$ must then equal a function of $b_j$ alone, which runs from 1, as $b_j$ goes to 0, to the ratio of the two values of $g_j$, as $b_j$ goes to infinity. **So (27) has a solution only if the ratio of the logarithms of the two reliabilities falls between those limits.**
#
# With no such beliefs, one can estimate the two reliabilities from the sample itself, though that uses the data twice. There is then often no solution, however large the sample. For a true Lomax law, $\log R = -\alpha g$, so the true ratio lies exactly on the upper limit, and an estimate of it falls beyond that limit about half of the time. The second line below asks for a fall that is too steep, so it has no solution.

# %%
for reliabilities in (0.6, 0.45), (0.6, 0.3):
    a_j, b_j = fz.prior_from_reliability(lomax, (1, 2), reliabilities, beta=3)
    print(f"R(1), R(2) = {reliabilities}: a = {a_j:.3f}, b = {b_j:.3f}")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the mixture with SymPy, for two scales with any chances and any priors
psi, v, weight_total = sp.symbols("psi v W", positive=True)
varying = beta, a, b, u, v, psi
two = [{symbol: sp.Symbol(f"{symbol}{j}", positive=True) for symbol in varying} for j in "12"]


def over_scales(term):
    return sum(term.xreplace(scale) for scale in two)


names = r"\beta_j", "a_j", "b_j", "u_j", "v_j", r"\psi_j"
formulas.let(dict(zip(names, varying, strict=True)) | {"g_j": sp.log(1 + time / beta)})
weight = psi * sp.exp(-v) / beta**n * mass.subs({A: n + a, B: b + u}) / mass.subs({A: a, B: b})
formulas.let({"w_j": weight, r"\sum_j": over_scales})
formulas.verify("17")
formulas.define("18")
means[beta], transforms[beta] = beta, sp.exp(-c * beta)
for name, q in (SYMBOLS | {r"\beta": beta}).items():
    squared, exponential = (
        over_scales(weight * e[q]) / over_scales(weight) for e in (means, transforms)
    )
    formulas.let({rf"\hat {name}_{{BS}}": squared, rf"\hat {name}_{{BL}}": linex(exponential)})
formulas.let({r"\bar R": gamma_mean(R, a, b)})
formulas.verify("19", "20", "21", "22", "23", "24", "25", "26", "27")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the library against those formulas
QUANTITIES = {"alpha": "alpha", "beta": "beta", "R": "survival", "H": "hazard"}
at = {n: seen, c: 0.01, time: 2}
for scale, j in zip(two, (0, 1), strict=True):
    at |= dict(zip(scale.values(), (allowed[j], a_0, b_0, u_j[j], v_j[j], 0.5), strict=True))
pair = fz.conjugate(small, lomax, (a_0, b_0), beta=allowed[:2])
for name, quantity in zip((r"\alpha", r"\beta", "R", "H"), QUANTITIES.values(), strict=True):
    derived = [float(formulas.read(rf"\hat {name}_{{{k}}}").xreplace(at)) for k in ("BS", "BL")]
    computed = [pair.estimate(quantity, t=2), pair.estimate(quantity, "linex", 0.01, t=2)]
    np.testing.assert_allclose(computed, derived, rtol=1e-6)

# %% [markdown]
# ## The errors, exactly
#
# With the scale known, we need no simulation to find an estimator's mean squared error (MSE). The quantity $-\log R(X)$ has a standard exponential law, for any lifetime $X$. Write $z_i = -\log R(x_i)$, with $z_0 = 0$. Before failure $i$ there are $\gamma_i = \sum_{j \ge i}(m_j + 1)$ units at risk. An exponential law has no memory, so the wait $z_i - z_{i-1}$ is the least of $\gamma_i$ fresh exponentials, and $\gamma_i(z_i - z_{i-1})$ is again standard exponential, independent of the past. These $n$ terms add up to $\sum_i (m_i+1) z_i = \alpha u$. So under *every* scheme, $u$ is a sum of $n$ exponentials with rate $\alpha$, which is a gamma law.
#
# All the estimators depend on the data only through $u$. So each MSE is an integral in one dimension, and **depends only on the number of failures, not on the scheme**. For the MLE, the gamma law gives $1/u$ the mean $\alpha/(n-1)$, and $1/u^2$ the mean $\alpha^2/\big((n-1)(n-2)\big)$. Expanding the square of $n/u - \alpha$ then gives
#
# $$\mathrm{MSE} = \frac{\alpha^2\,(n+2)}{(n-1)(n-2)}. \tag{28}$$
#
# Compare that with the Cramér-Rao bound. By (4), the information is $n/\alpha^2$, so the bound is $\alpha^2/n$. With five failures, the MSE is nearly three times as large. The two meet only as $n$ grows.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the exact MSE with SymPy
n, alpha = sp.symbols("n alpha", positive=True)
moments = [sp.gamma(n + 2 - k) / sp.gamma(n + 2) * alpha**k for k in (1, 2)]  # for n + 2 failures
formulas.let({"n": n + 2})
formulas.let(
    {r"\mathrm{MSE}": (n + 2) ** 2 * moments[1] - 2 * (n + 2) * alpha * moments[0] + alpha**2}
)
formulas.verify("28")

# %% [markdown]
# ## An example with real data
#
# The paper has no real data, so this example is ours. Take the 19 breakdown times of an insulating fluid, and suppose that the test had been stopped at the 14th failure. We estimate the chance of lasting 10 minutes, with Soland's prior on scales from 2 to 40 minutes, and an exponential prior of mean 2 for the shape. The complete sample shows how far stopping moves the estimates. The observed share is only a rough guide, since with 19 units it is itself uncertain by about 0.1.

# %%
fluid, rows = np.sort(run.example("insulating_fluid")), {}
samples = {
    "stopped at 14": fz.Sample.progressive(fluid[:14], [0] * 13 + [5]),
    "complete": fz.Sample.exact(fluid),
}
for label, sample in samples.items():
    posterior = fz.conjugate(sample, lomax, (1, 0.5), beta=np.arange(2, 41, 2))
    rows[label] = {
        "ML": fz.fit(sample, lomax).survival(10)["estimate"].item(),
        "Bayes, squared error": posterior.estimate("survival", t=10),
        "Bayes, LINEX with c = 5": posterior.estimate("survival", "linex", c=5, t=10),
        "share that lasted": np.mean(fluid > 10),
    }
run.table("our example", pd.DataFrame(rows).T.rename_axis("R(10)"), digits=3)

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. Records.** Show that for records, $u$ depends only on the last one. With $\beta = 2$ and the records 1, 4 and 14, find the MLE of $\alpha$, and its estimate BS under a gamma prior with shape 3 and rate 2. *Give a list of two numbers, with the MLE first.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
total, three_records = np.log(1 + 14 / 2), fz.Sample.records([1, 4, 14])
both = [3 / total, 6 / (2 + total)]
assert np.isclose(both[0], fz.fit(three_records, lomax, fixed={"beta": 2}).params["alpha"])
assert np.isclose(both[1], fz.conjugate(three_records, lomax, (3, 2), beta=2).estimate("alpha"))
if_complete = np.log(1.5 * 3 * 8)
mistakes = [([3 / if_complete, 6 / (2 + if_complete)], "Records are not a complete sample.")]
hint = "Each record but the last has m = -1, so u is log 8. Then use (5) and (10)."
exercises.solution(1, both, hint, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# Every record but the last has $m_i + 1 = 0$, so it drops out of (2), and $u = \log(1 + 14/2) = 2.079$. By (5), the MLE is $3/u = 1.44$. By (10), the estimate BS is $(3+3)/(2+u) = 1.47$.
#
# </details>

# %% [markdown]
# **2. A derivation.** The MLE is $n/u$, but any multiple $k/u$ is an estimator too. Use the means of $1/u$ and $1/u^2$ that led to (28) to find the $k$ with the least MSE. *Give $k$, as a formula in `n`.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
mistakes = [
    ("n - 1", "That multiple is unbiased, but a little bias buys a smaller MSE."),
    ("n", "That is the MLE, which is too large on average."),
]
hint = "The MSE is a quadratic in k. Set its slope to zero."
exercises.solution(2, "n - 2", hint, symbols=["n"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# Expanding the square of $k/u - \alpha$, the MSE is
#
# $$\alpha^2\left[\frac{k^2}{(n-1)(n-2)} - \frac{2k}{n-1} + 1\right].$$
#
# Its slope in $k$ is zero at $k = n - 2$.
#
# </details>

# %% [markdown]
# **3. The least error.** What is the MSE of exercise 2's best multiple? *Give a formula in `alpha` and `n`.* Then think: could any multiple reach an MSE of 0.025, from five failures at $\alpha = 2.32$?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
mistakes = [
    ("alpha**2 / n", "That is the Cramér-Rao bound. Put your k into the MSE."),
    ("alpha**2 / (n - 2)", "That is the MSE of the unbiased multiple, n - 1."),
]
hint = "Put your k into the quadratic, and simplify."
exercises.solution(3, "alpha**2 / (n - 1)", hint, symbols=["alpha", "n"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# At $k = n - 2$ the bracket is $1 - (n-2)/(n-1)$, so the MSE is $\alpha^2/(n-1)$. For five failures at $\alpha = 2.32$ that is 1.35, so no multiple comes near 0.025.
#
# </details>

# %% [markdown]
# **4. Choosing a scheme.** If the scheme does not change the precision, why choose one over another? Take 5 failures among 10 units. The list `removed` is `[5, 0, 0, 0, 0]` if the survivors are withdrawn first, `[1, 1, 1, 1, 1]` if evenly, and `[0, 0, 0, 0, 5]` if last. The call `fz.draw_ordered(fz.Scheme.progressive(removed), lomax, 2000, alpha=2.32, beta=2).a` gives 2,000 rows of failure times. Which way typically ends the test soonest? *Answer `"first"`, `"evenly"` or `"last"`.* Then think: what might still make another way better?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
mistakes = [("first", "That leaves only four units at risk, so the later failures come slowly.")]
hint = "The test ends at the last failure of a row. Which way keeps the most units at risk?"
exercises.solution(4, "last", hint, also=["type II", "type 2", "at the end"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# ```python
# for removed in [5, 0, 0, 0, 0], [1, 1, 1, 1, 1], [0, 0, 0, 0, 5]:
#     drawn = fz.draw_ordered(fz.Scheme.progressive(removed), lomax, 2000, alpha=2.32, beta=2)
#     print(removed, np.median(drawn.a[:, -1]))
# ```
#
# Withdrawing last keeps the most units at risk, so failures come fastest. But withdrawing first frees units early for other uses. It also sees more of the tail, which helps when the scale is unknown.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## Re-running the paper
#
# > *Inference for Lomax distribution under generalized order statistics.* Our copy has no author line, so we cite it by its running title.
#
# This is an audit of the paper. The [summary](#Summary) gives its findings, and [the report](../data/results/lomax_order_statistics/report.html) sets them out for a reader who will not open the code. **From here on, equation numbers are the paper's**, unless we say that they are the lesson's.
#
# **What we found.** The estimators are derived correctly, though the censoring scheme is misstated. The tables cannot be right: with the scale known they contradict themselves, and with both parameters unknown most entries are too small under every choice that we tried. The conclusion that Bayes beats maximum likelihood holds for the parameters, but not always for the reliability.
#
# We worked from a machine-converted copy that has lost its figures. So a formula or a number that is wrong "in our copy" may be right in the journal. These are the values of the [parameters](#Parameters) that we audit.

# %%
PAPERS_SCHEMES = [
    "10 5 last", "10 5 first", "10 5 evenly", "10 8 last", "10 8 first",
    "20 10 last", "20 10 first", "20 10 evenly", "20 15 last", "20 15 first",
    "50 12 last", "50 12 first", "50 25 first", "50 25 evenly",
]  # fmt: skip
PAPERS_SCALES = [tenths / 10 for tenths in range(25, 35)]
is_papers_design = run.is_papers_design(
    record_counts=[3, 5, 7],
    schemes=PAPERS_SCHEMES,
    known=[2.32, 2],
    prior=[3, 2],
    unknown=[3, 3],
    scales=PAPERS_SCALES,
    t=2,
)

# %% [markdown]
# ### Errata
#
# Each formula below is shown as our copy prints it, and as we derive it, in the paper's own symbols. SymPy confirms that the derived form holds, and that the printed one does not. A box marks the term that differs. The table after them gives the outcome for every equation of the lesson, by the lesson's numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The erratum, and the outcome of every check
formulas.let({"n": 3, "u": formulas.read(r"\sum_i (m_i+1)\log(1 + x_i/\beta)")})
gamma = sp.Symbol("gamma", positive=True)
formulas.let({"k": three_units[2][gamma], r"\gamma_j": gamma})  # k is the last number at risk
formulas.let({r"\sum_{j=1}^{n-1}": lambda term: sum(term.subs(unit) for unit in three_units[:2])})
log_likelihood = r"\ln L = \ln k + \sum_{j=1}^{n-1} \boxed{%s}"
log_likelihood += r" + n\ln\alpha - n\ln\beta - \alpha u - v"
formulas.erratum(
    "4",
    log_likelihood % r"\gamma_j",
    "A logarithm is missing from a constant, so it changes no estimate.",
    right=log_likelihood % r"\ln\gamma_j",
)
formulas.summary()


# %% [markdown] tags=["choices"]
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | Whether $\alpha$ is drawn again from the prior in each replication | We keep it at 2.32 | The text points both ways. Steps 2 and 3 of section 4.1 name that value. But step 5 repeats steps 1 to 4, and step 1 is the draw. So we also run it with $\alpha$ drawn again, as a second reading. |
# | What a censored test observes | We observe $m$ failures among $n$ units, and use $m$ in (6) | That is what the tables' labels and the words "progressively type II censored" mean. But the parameters that the paper gives for it [describe another test](#The-censoring-scheme-as-written), with $n$ failures among $2n - m$ units. We run that as a further reading, which we added **after** seeing the results. |
# | The two times for (29) | We take the values ranked about a third and two thirds up the sample | None are stated. These avoid the extremes. We also try other ranks, and fixed times. |
# | The sample's reliability at those times | We use $(n - i + 0.625)/(n + 0.25)$ at rank $i$ among $n$ failures | This is a standard plotting position; we have not seen the paper's source for its own. It ignores the scheme, so we also try it with the units on test as $n$, and we try the mean of $R$ at that rank under the scheme. |
# | What to do when (29) has no solution | We set $a_j = 1$, with $b_j$ matching the first value | This is a weak prior of our own. It is needed in about half of all samples or more, so we also try a strong prior, and leaving such samples out. A Bayes entry of Tables 3 to 5 differs only if it is too small under every combination of our choices. We chose that rule and those choices **after** seeing the results. |
# | Samples with no finite MLE | We leave them out, and count them | Keeping them would make the MSEs of $\alpha$ and $\beta$ infinite. For $R$ and $H$ we also try their limits. An ML entry of Tables 3 to 5 differs only if it is too small even when those samples are given no error at all. We chose that rule **after** seeing the results. |
# | Samples with no finite MLE, in testing the conclusions | We give $R$ and $H$ their limits, which are those of an exponential law. For $\alpha$ and $\beta$, we cap each error at the true value, and such a sample gets the cap | Every method is then judged on the same samples. These MSEs of ML are therefore not those in our tables, which leave such samples out. We also count that uneven comparison, and give it no verdict. |
# | Which comparisons test a conclusion | We use each design and estimator that the paper's tables have. With the scale known, designs with the same number of failures count once | A larger sample means two more records, or twice the units and failures. Less censoring means more failures among the same units. |
# | A LINEX estimate that does not exist | We leave it out, and count it | The formula then gives no real number. |

# %% [markdown]
# ### The designs
#
# A *design* is a number of records, or a censoring scheme. We turn each name in the parameters into its scheme once, here.

# %%
class Design(NamedTuple):
    failures: int
    units: int = 0  # none, for records
    when: str = ""

    def scheme_and_label(self):
        if not self.units:
            return fz.Scheme.records(self.failures), f"n={self.failures}"
        out, zeros = self.units - self.failures, [0] * (self.failures - 1)
        each = out // self.failures
        removed, label = {
            "first": ([out, *zeros], f"{out},0,...,0"),
            "last": ([*zeros, out], f"0,...,0,{out}"),
            "evenly": ([each] * len(zeros) + [out - each * len(zeros)], f"{each},...,{each}"),
        }[self.when]
        return fz.Scheme.progressive(removed), f"({self.units},{self.failures}) ({label})"


designs = {str(count): Design(count) for count in (*record_counts, 3, 5, 7)}
for name in *schemes, *PAPERS_SCHEMES:
    on_test, failing, when = name.split()
    designs[name] = Design(int(failing), int(on_test), when)
scheme_of = {name: design.scheme_and_label()[0] for name, design in designs.items()}
label_of = {name: design.scheme_and_label()[1] for name, design in designs.items()}

section_4_2 = [*map(str, record_counts), *schemes]
section_4_1 = [name for name in section_4_2 if designs[name].units <= 20]


# %% [markdown]
# ### The censoring scheme as written
#
# Sections 1, 4.1 and 4.2 each define a censored test by $m_i = R_i$ for $i < m$, then $m_i = 0$ for $i = m, \dots, n - 1$, and $k = R_m + 1$. Put into (1), that gives $n$ observed values, and not $m$. The number at risk at the start is $\gamma_1 = k + n - 1 + \sum_i m_i$, which is $2n - m$. So the label (10,5) would mean ten failures among 15 units. A test with $m$ failures needs (1) with $m$ in place of $n$, and none of those zeros.
#
# Our main reading follows the labels. But code that followed the definition would have more data and smaller errors, so we also run every censored design *as written*.

# %%
def as_written(name):
    *earlier, last = scheme_of[name].removed
    zeros = [0] * (designs[name].units - designs[name].failures)
    return fz.Scheme.generalized(designs[name].units, m=earlier + zeros, k=last + 1)


written_scheme_of = {name: as_written(name) for name in PAPERS_SCHEMES}
censored = [name for name in schemes if name in PAPERS_SCHEMES]
at_risk = written_scheme_of["10 5 last"].gammas
run.say(f"As written, (10,5) starts with {at_risk[0]:.0f} units, and sees {len(at_risk)} fail.")

# %% [markdown]
# ### The scale known
#
# The paper estimates $\alpha$, the reliability $R$ and the hazard $H$. It does so by maximum likelihood (ML), by Bayes under squared error (BS), and by Bayes under LINEX (BL) with three values of $c$.

# %%
QUANTITIES = {"alpha": "alpha", "beta": "beta", "R": "survival", "H": "hazard"}


def quantities(alpha, beta):
    reliability = np.exp(-alpha * np.log1p(t / beta))
    return {"alpha": alpha, "beta": beta, "R": reliability, "H": alpha / (beta + t)}


def bayes_estimates(posterior, names, shapes=(-2, -0.5, 2)):
    found = {}
    for name in names:
        quantity = QUANTITIES[name]
        found[name, "BS"] = posterior.estimate(quantity, t=t)
        for c in shapes:
            found[name, f"BL c={c}"] = posterior.estimate(quantity, "linex", c, t=t, strict=False)
    return found


def scale_known(sample):
    mle = quantities(**fz.fit(sample, lomax, fixed={"beta": known[1]}).params)
    posterior, names = fz.conjugate(sample, lomax, prior, beta=known[1]), ("alpha", "R", "H")
    return {(name, "ML"): mle[name] for name in names} | bayes_estimates(posterior, names)


# %% [markdown]
# Tables 1 and 2 need no simulation. Each MSE is an integral over the gamma law of $u$, as [the lesson](#The-errors,-exactly) shows. We also keep the estimates at evenly spaced quantiles of $u$, which tell our test how much a study of 5,000 would scatter.

# %%
def with_total(u, n):
    """The estimates for samples of n failures whose statistic is u."""
    return scale_known(fz.Sample.exact(known[1] * np.expm1(u / n)[:, None], counts=n))


def exact_risks(n):
    law, truth = stats.gamma(n, scale=1 / known[0]), quantities(*known)
    u = np.exp(np.arange(-30, np.log(law.isf(1e-17)), 0.04))  # equal steps in log u
    weights = 0.04 * u * law.pdf(u)
    typical = with_total(law.ppf((np.arange(20_000) + 0.5) / 20_000), n)
    risks = {}
    for (name, method), estimates in with_total(u, n).items():
        risk = weights @ (estimates - truth[name]) ** 2
        risks[name, method] = sim.mse(typical[name, method], truth[name], exact=risk)
    return risks


risks = {n: exact_risks(n) for n in sorted({designs[name].failures for name in section_4_1})}
for n in (n for n in risks if n > 2):  # the lesson's closed form, for the MLE
    assert np.isclose(risks[n]["alpha", "ML"].value, known[0] ** 2 * (n + 2) / (n - 1) / (n - 2))


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File each result under its table, row and column in the paper
class Entry(NamedTuple):
    """What one number in the paper's tables is the MSE of."""

    design: str
    quantity: str
    method: str
    scale_is_known: bool

    def place(self):
        label = label_of[self.design]
        if not designs[self.design].units:
            return (
                f"Table {1 if self.scale_is_known else 3}",
                f"{self.quantity} {label}",
                self.method,
            )
        if self.method in ("BL c=-2", "BL c=2"):
            return None  # the tables for censoring have only one value of c
        number = 2 if self.scale_is_known else 4 if self.quantity in ("alpha", "beta") else 5
        return f"Table {number}", label, f"{self.quantity} {self.method.removesuffix(' c=-0.5')}"


def filed(measures, scale_is_known):
    """File {design: {(quantity, method): measure}} under the paper's tables."""
    every = (Entry(d, *key, scale_is_known) for d in measures for key in measures[d])
    return {e.place(): measures[e.design][e.quantity, e.method] for e in every if e.place()}


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Turn each estimate into its MSE, or into another measure of its error
def errors(study, truth, measure=sim.mse):
    true, wanted = quantities(*truth), list(product(QUANTITIES, METHODS))
    return {
        design: {key: measure(draws[key], true[key[0]]) for key in wanted if key in draws}
        for (design,), draws in study.items()
    }


# %% [markdown]
# As a check, we also simulate real samples under each scheme, and test the simulated MSEs as if they were printed numbers. That tests the claim that the scheme does not matter. Among so many numbers a false alarm is no surprise, and it comes in pairs for the MLE, whose hazard is just a multiple of its shape.

# %%
METHODS = "ML", "BS", "BL c=-2", "BL c=-0.5", "BL c=2"


def draw(rng, size, design, truth, scheme_of=scheme_of):
    return fz.draw_ordered(scheme_of[design], lomax, size, rng, alpha=truth[0], beta=truth[1])


def known_experiment(rng, size, design):
    return scale_known(draw(rng, size, design, known))


first_part = sim.grid(design=section_4_1)
known_study = sim.simulate(known_experiment, first_part, replications, seed, block=2500)
simulated = filed(errors(known_study, known), True)
exact = filed({name: risks[designs[name].failures] for name in section_4_1}, True)

finite = [key for key in exact if np.isfinite(simulated[key].value + exact[key].value)]
as_if_printed = {key: audit.Printed(f"{simulated[key].value:.6e}") for key in finite}
tests = [audit.agreement(as_if_printed[key], exact[key], replications) for key in finite]
run.say(
    f"Simulation agrees with {sum(test.agrees for test in tests)} of the {len(tests)} exact "
    f"values. The least p-value is {min(test.p for test in tests):.2g}."
)


# %% [markdown]
# ### Both unknown
#
# Tables 3 to 5 need a simulation. Steps 3 and 4 of section 4.2 set up Soland's prior from the sample: they estimate the reliability at two times, and solve (29) at each scale. Where it has no solution, our own prior stands in.

# %%
def plotting_position(rank, n):
    return (n - rank + 0.625) / (n + 0.25)


def our_ranks(n):
    return max(round(n / 3), 1), max(round(2 * n / 3), 2)


def soland(sample, times, reliability, fallback=1.0):
    a, b = fz.prior_from_reliability(lomax, times, reliability, beta=scales)
    unsolved = np.isnan(a)
    matched = np.log1p(times[0] / np.array(scales)) / np.expm1(-np.log(reliability[0]) / fallback)
    hyperparameters = np.where(unsolved, fallback, a), np.where(unsolved, matched, b)

    posterior = fz.conjugate(sample, lomax, hyperparameters, beta=scales)
    shapes = (-2, -0.5, 2) if min(sample.removed) < 0 else (-0.5,)  # all three, for records
    return bayes_estimates(posterior, QUANTITIES, shapes) | {"fallback": unsolved.mean(axis=-1)}


# %% [markdown]
# One *replication* draws a sample, and finds the MLE and the Bayes estimates. When there is no MLE, the fit approaches an exponential law, so we keep that law's $R$ and $H$ as well. The library works on a whole batch of replications at once, and this takes a few seconds.

# %%
def at_the_limit(sample):
    rate = len(sample) / ((1 + sample.removed) * sample.a).sum(axis=1)
    return {"R": np.exp(-rate * t), "H": rate}


def unknown_experiment(rng, size, design, scheme_of=scheme_of):
    sample = draw(rng, size, design, unknown, scheme_of)
    mle = fz.fit(sample, lomax)
    missing = mle.status == "no_finite_maximum"
    found = {(name, "ML"): values for name, values in quantities(**mle.params).items()}
    for name, limit in at_the_limit(sample).items():
        found[name, "ML or limit"] = np.where(missing, limit, found[name, "ML"])
    ranks = our_ranks(len(sample))
    times = [sample.a[:, [rank - 1]] for rank in ranks]
    reliability = [plotting_position(rank, len(sample)) for rank in ranks]
    return found | soland(sample, times, reliability) | {"no MLE": missing}


second_part = sim.grid(design=section_4_2)
study = sim.simulate(unknown_experiment, second_part, replications, seed, block=2500)

# %% [markdown]
# Only now do we open the file of printed numbers. Each is tested against ours: could a study of 5,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Open the printed numbers, and start the ledger
published = run.published()
every = map(Entry._make, product(designs, QUANTITIES, METHODS, (True, False)))
entry_at = {entry.place(): entry for entry in every}
printed = {entry_at[key]: number for key, number in published.items()}

ledger = audit.Ledger(published, exact | filed(errors(study, unknown), False), replications=5000)
if (list(known), list(prior)) != ([2.32, 2], [3, 2]):
    ledger.withhold("the design is not the paper's", lambda key: entry_at[key].scale_is_known)
if (list(unknown), list(scales)) != ([3, 3], PAPERS_SCALES):
    ledger.withhold("the design is not the paper's", lambda key: not entry_at[key].scale_is_known)
if t != 2:
    ledger.withhold("t is not the paper's", lambda key: entry_at[key].quantity in ("R", "H"))


def has_no_mse(key):
    _, quantity, method, scale_is_known = entry_at[key]
    return quantity in ("alpha", "beta") and method == "ML" and not scale_is_known


ledger.never_confirm("this MSE does not exist, since some samples have no MLE", has_no_mse)


# %% [markdown]
# Numbers from the same simulated samples form a *run*, and stand or fall together. By the steps of section 4, each design has one run with the scale known, and one with both parameters unknown. Tables 4 and 5 share theirs.

# %%
def run_of(key):
    tables = "Tables 4 and 5" if key.table in ("Table 4", "Table 5") else key.table
    return f"{tables}, {label_of[entry_at[key].design]}"


ledger.name_runs(run_of)

# %% [markdown]
# Two things go wrong often. A handful of early failures rarely shows a heavy tail, so the likelihood rises toward that of an exponential law, and has no maximum. And (29) often has no solution. The table counts both. Its median errors treat a missing MLE as an infinite error.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count the samples with no MLE, and those that need our prior
rows = {}
for (design,), draws in study.items():
    size = np.nan_to_num(np.abs(draws["alpha", "ML"] - unknown[0]), nan=np.inf)
    rows[label_of[design]] = {
        "no finite MLE, %": 100 * draws["no MLE"].mean(),
        "median error of alpha, ML": np.median(size),
        "median error of alpha, BS": np.median(np.abs(draws["alpha", "BS"] - unknown[0])),
        "(29) has no solution, %": 100 * draws["fallback"].mean(),
        "no LINEX alpha at c = -0.5, %": 100 * np.isinf(draws["alpha", "BL c=-0.5"]).mean(),
    }
troubles = pd.DataFrame(rows).T.rename_axis("design")
run.table("failures", troubles, digits=3)

# %% [markdown]
# Where an estimate is missing in most samples, or where our own prior stands in for the paper's, our result rests on a choice of ours. Under our reading these cases are common, and our copy does not say how they were handled. So we [vary those choices](#Tables-3-to-5-are-too-small-under-all-our-choices), and say that a number differs only if none of them comes low enough.
#
# ## Why the numbers differ
#
# We found no procedure that gives these tables. But several things can be shown about them with no simulation at all.
#
# ### Some entries are impossible
#
# An estimate of a reliability lies between 0 and 1. A Bayes estimate of $\beta$ lies within the range of its prior, under either loss. An MSE cannot exceed the largest squared error in that range, whatever the method.

# %%
proofs = {}
for entry, number in printed.items():
    proof = None
    if entry.quantity == "R":
        truth = (1 + 2 / 2) ** -2.32 if entry.scale_is_known else (1 + 2 / 3) ** -3
        proof = audit.mse_bound(number, truth, low=0, high=1)
    if entry.quantity == "beta" and entry.method != "ML":
        proof = audit.mse_bound(number, 3, low=2.5, high=3.4)
    ledger.prove_impossible(entry.place(), proof)
    if proof:
        proofs[entry] = proof

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# List the proofs
proved = pd.DataFrame({"proof": proofs.values(), "value": [printed[e].value for e in proofs]})
by_proof = proved.groupby("proof").value.agg(cells="size", least="min", most="max")
run.table("proofs", by_proof, digits=6, show=is_papers_design)


# %% [markdown]
# ### No samples can give Tables 1 and 2
#
# With the scale known, every estimator in a row of Table 1 or 2 is a function of the one number $u$. Here they all are, from (31), (10) to (12) and (14) to (16), at the paper's $\beta = 2$, $t = 2$, $a = 3$ and $b = 2$.

# %%
def estimates_from(u, n):
    shape, rate, g = n + 3, 2 + u, np.log(2)
    found = {("alpha", "ML"): n / u, ("R", "ML"): np.exp(-g * n / u), ("H", "ML"): n / u / 4}
    found["alpha", "BS"] = shape / rate
    found["R", "BS"] = (1 + g / rate) ** -shape
    found["H", "BS"] = shape / rate / 4
    r = np.arange(40)[:, None]  # the terms of the series (15)
    for c in -2, -0.5, 2:
        series = (-c) ** r / special.factorial(r) * (1 + r * g / rate) ** -shape
        found["alpha", f"BL c={c}"] = shape / c * np.log((2 + c + u) / rate)
        found["R", f"BL c={c}"] = -np.log(series.sum(axis=0)) / c
        found["H", f"BL c={c}"] = shape / c * np.log1p(c / (4 * rate))
    return found


# %% [markdown]
# Take any two of these estimators. As $u$ runs over all positive values, their two squared errors trace a curve in the plane, and every sample gives one point on it. The two MSEs are the mean of 5,000 such points. A mean of points on a curve lies in the curve's *convex hull*, which is the region enclosed by a string pulled tight around it. So **a printed pair outside the hull cannot come from any samples**, of any law, in any number. We check every pair of entries that share a design, allowing for rounding. The curve depends on the number of failures, so a pair of Table 2 counts only if it is also outside the hull of the scheme as written.

# %%
TRUE_VALUES = {"alpha": 2.32, "R": 2**-2.32, "H": 2.32 / 4}
stretches = pairwise([1e-100, 1e-4, 0.1, 100, 1e8])
every_u = np.concatenate([np.geomspace(*ends, 800, endpoint=False) for ends in stretches])


def error_curves(design, n):
    """For each printed entry of a design, its estimator's error at every value of u."""
    estimates = estimates_from(every_u, n)
    own = [entry for entry in printed if entry.scale_is_known and entry.design == design]
    return {e: estimates[e.quantity, e.method] - TRUE_VALUES[e.quantity] for e in own}


outside = {}  # each entry that is in a pair outside its hull, with the first such partner
for design in dict.fromkeys(entry.design for entry in printed if entry.scale_is_known):
    as_labelled, as_defined = designs[design].failures, designs[design].units
    readings = [error_curves(design, n) for n in (as_labelled, as_defined) if n]
    for one, other in combinations(readings[0], 2):
        if one in outside and other in outside:
            continue
        pair = printed[one], printed[other]
        if all(audit.mse_hull(*pair, curves[one], curves[other]) for curves in readings):
            outside.setdefault(one, other)
            outside.setdefault(other, one)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Record those pairs, and check that our own simulated MSEs are never accused
for entry, partner in outside.items():
    _, row, column = partner.place()
    where = column if row == entry.place()[1] else f"{row}, {column}"
    finding = f"with alpha = 2.32 and the stated prior, no samples give both it and {where}"
    ledger.note_contradiction(entry.place(), finding)

if is_papers_design:
    two_totals = np.array([0.5, 3.0])
    by_formula, by_library = estimates_from(two_totals, 5), with_total(two_totals, 5)
    assert all(np.allclose(by_formula[name], by_library[name]) for name in by_library)
    curves = error_curves("3", 3)
    ours = {entry: audit.Printed(f"{simulated[entry.place()].value:.5f}") for entry in curves}
    for one, other in combinations(curves, 2):
        assert not audit.mse_hull(ours[one], ours[other], curves[one], curves[other])

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw one hull
across, up = Entry("3", "alpha", "BS", True), Entry("3", "alpha", "BL c=2", True)
points = np.column_stack([error_curves("3", 3)[entry] for entry in (across, up)]) ** 2
hull = points[spatial.ConvexHull(points).vertices]
plt.figure(figsize=(6.5, 3.6))
plt.fill(*hull.T, color="0.85", label="what samples can give")
plt.plot(*points.T, color="C0", label="one sample, at each value of u")
plt.plot(printed[across].value, printed[up].value, "X", c="C1", ms=9, label="printed")
plt.gca().set(xlim=(0, 1.4), ylim=(0, 1.4), title="Table 1: the shape, from three records")
plt.gca().set(xlabel="squared error or MSE of BS", ylabel="the same, of BL with c = 2")
plt.legend(loc="upper left", bbox_to_anchor=(1, 1))
run.figure("hull", caption="The printed pair lies outside the region that any samples can give.")

widest_gap = (points[:, 0] - points[:, 1]).max()
with_known_scale = sum(entry.scale_is_known for entry in printed)
run.remark(
    f"Here the squared error of BS never exceeds that of BL by more than {widest_gap:.3f}, and the "
    f"printed MSEs differ by {printed[across].value - printed[up].value:.3f}. Of the "
    f"{with_known_scale} entries of Tables 1 and 2, {len(outside)} are in at least one pair "
    "that no samples can give. At least one of each such pair is wrong, and the argument does not "
    "say which."
)

# %% [markdown]
# That argument takes the prior and the true $\alpha = 2.32$ as section 4.1 states them. If $\alpha$ were drawn again in each replication, it would not apply. The next two arguments hold even then.
#
# ### A bound that needs no prior
#
# By Jensen's inequality, the LINEX estimate (5) lies below the posterior mean when $c$ is positive, and above it when $c$ is negative. That is so for every prior and every sample. The estimate BS therefore lies between two LINEX estimates, and its squared error is at most the larger of theirs. So its MSE is at most the sum of their MSEs. Tables 1 and 3 print all three.

# %%
too_large = []
for entry, number in printed.items():
    if entry.method == "BS" and entry._replace(method="BL c=2") in printed:
        lower = printed[entry._replace(method="BL c=2")]
        uppers = [printed[entry._replace(method=m)] for m in ("BL c=-2", "BL c=-0.5")]
        finding = audit.mse_between(number, lower, min(uppers, key=lambda p: p.value))
        ledger.note_contradiction(entry.place(), finding)
        if finding:
            too_large.append("- {}, {}: {finding}.".format(*entry.place(), finding=finding))
run.remark("\n".join(too_large))

# %% [markdown]
# ### The shape and the hazard contradict each other
#
# With $\beta = 2$ and $t = 2$, the hazard is $\alpha/4$. By (12), its estimate BS is the shape's divided by 4, and the same holds for the MLE. Every error is then divided by 4, so **the MSE of the shape must be exactly 16 times that of the hazard**. That is true in every study, of any size, from any samples. For LINEX the rule holds only when the two values of $c$ are matched: by (14) and (16), the hazard's estimate at $c = -2$ is a quarter of the shape's at $c = -0.5$. That gives three more pairs in Table 1, and none in Table 2.

# %%
MATCHED = {"ML": "ML", "BS": "BS", "BL c=-0.5": "BL c=-2"}  # the shape's method, and the hazard's
ratios, clashes = {}, 0
for of_shape in (e for e in printed if e.scale_is_known and e.quantity == "alpha"):
    of_hazard = of_shape._replace(quantity="H", method=MATCHED.get(of_shape.method))
    if of_hazard in printed:
        clash = audit.mse_ratio(printed[of_shape], printed[of_hazard], 4, 4)
        ledger.note_contradiction(of_shape.place(), clash)
        ledger.note_contradiction(of_hazard.place(), clash)
        ratios[of_shape] = printed[of_shape].value / printed[of_hazard].value
        clashes += bool(clash)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the ratios
plt.figure(figsize=(7.5, 2.6))
for table, marker in {"Table 1": "o", "Table 2": "s"}.items():
    own = [(j, ratios[entry]) for j, entry in enumerate(ratios, 1) if entry.place()[0] == table]
    plt.semilogy(*np.transpose(own), marker, ls="", label=table)
plt.axhline(16, color="k", linewidth=0.8, label="what the formulas require")
plt.gca().set(xlabel="pair of entries", ylabel="shape's MSE / hazard's")
plt.gca().set_yticks([8, 16, 32, 64, 128], labels=[8, 16, 32, 64, 128])
plt.minorticks_off()
plt.legend()
run.figure("ratios", caption="Each printed ratio should lie on the line at 16.")
span = f"{min(ratios.values()):.1f} to {max(ratios.values()):.0f}"
nearest = min(ratios.values(), key=lambda ratio: abs(ratio - 16))
run.remark(
    f"Of the {len(ratios)} pairs, {clashes} break the rule by more than rounding allows. The "
    f"ratios run from {span}. The nearest is {nearest:.2f}, which breaks it only marginally."
)

# %% [markdown]
# The ratios are not even constant, so no other $t$ or $\beta$ would mend them. No set of estimates of $\alpha$, however it was made, gives both columns. One entry, 0.26976 in Table 1, agrees with our exact value. But it is in one of these pairs, so it does not count as reproduced.
#
# ### Five records and five failures must give the same errors
#
# With the scale known, $u$ has the same gamma law for five records as for five failures of any censored test, as [the lesson](#The-errors,-exactly) shows. So Table 1's row for $n = 5$ and Table 2's three rows for $m = 5$ estimate the same MSEs. They may differ by Monte Carlo error, and by nothing else.

# %%
of_records = printed[Entry("5", "alpha", "ML", True)].value
with_five = "10 5 last", "10 5 first", "10 5 evenly"
of_failures = [printed[Entry(design, "alpha", "ML", True)].value for design in with_five]


def exact_mse(n):
    """The lesson's (28), at the paper's alpha."""
    return 2.32**2 * (n + 2) / ((n - 1) * (n - 2))


five_and_five = f"""For the MLE of α, Table 1 prints {of_records:.5f}, and Table 2 prints
{min(of_failures):.5f} to {max(of_failures):.5f}, which is at least
{of_records / max(of_failures):.0f} times smaller. The exact value is {exact_mse(5):.2f}. The scheme
as written, with ten failures, would lower it only {exact_mse(5) / exact_mse(10):.1f} times, to
{exact_mse(10):.3f}."""
run.remark(five_and_five)

# %% [markdown]
# ### The errors are smaller than the data allow
#
# With $n$ failures, no unbiased estimator of the shape has a variance below the Cramér-Rao bound, $\alpha^2/n$. The MLE is biased, but by the lesson's (28) its MSE is larger still. The scheme as written has more failures and so a lower bound, and we count an entry only if it lies below that one too.

# %%
of_the_mle = [e for e in printed if e.scale_is_known and (e.quantity, e.method) == ("alpha", "ML")]
below = 0
for entry in of_the_mle:
    failures, units, _ = designs[entry.design]
    if audit.variance_bound(printed[entry], 2.32**2 / max(failures, units)):
        finding = audit.variance_bound(printed[entry], 2.32**2 / failures, "the Cramér-Rao bound")
        ledger.note_bound(entry.place(), finding)
        below += 1
run.remark(f"Of the {len(of_the_mle)} printed MSEs of the shape's MLE, {below} lie below it.")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the printed errors of the MLE beside the exact ones
counts = np.linspace(3, 15, 49)
plt.figure(figsize=(7.5, 2.7))
plt.semilogy(counts, exact_mse(counts), color="k", label="exact MSE")
plt.plot(counts, 2.32**2 / counts, color="0.5", linestyle="--", label="Cramér-Rao bound")
for table, kind, style in ("Table 1", "records", "C0o"), ("Table 2", "censored", "C1s"):
    own = [entry for entry in of_the_mle if entry.place()[0] == table]
    points = [(designs[entry.design].failures, printed[entry].value) for entry in own]
    plt.plot(*np.transpose(points), style, label=f"printed in {table}, {kind}")
plt.gca().set(xlabel="records or failures seen", ylabel="MSE of the MLE of α")
plt.gca().set_yticks([0.01, 0.1, 1, 10], labels=["0.01", "0.1", "1", "10"])
plt.xticks([3, 5, 7, 8, 10, 15])
plt.legend(loc="center left", bbox_to_anchor=(1, 0.5))
run.figure(
    "too small",
    caption="With the scale known, the mean squared error (MSE) of the maximum likelihood estimate "
    "(MLE) of the shape α must follow the solid line. Every printed value lies well below it.",
)


# %% [markdown]
# ### Other readings
#
# We now run the other choices from our table of open points. In the first, $\alpha$ is drawn again from the prior in each replication, and each estimate is measured against its own replication's truth. Each MSE is then a double integral, over $\alpha$ and $u$. As before, a set of typical replications tells our test how much a study would scatter. They lie on an even lattice, so that no verdict on these tables depends on a seed. We changed to it from random draws **after** seeing that one verdict did.

# %%
def redrawn_risks(n):
    prior_law = stats.gamma(prior[0], scale=1 / prior[1])
    alpha = np.exp(np.arange(-12, 5, 0.04))[:, None]  # equal steps in log alpha, and in log u
    u = np.exp(np.arange(-30, np.log(600 * n), 0.04))  # beyond 600 n, a lifetime overflows
    weights = 0.04**2 * alpha * prior_law.pdf(alpha) * u * stats.gamma(n, scale=1 / alpha).pdf(u)

    steps, golden_ratio = np.arange(20_000) + 0.5, (1 + 5**0.5) / 2
    drawn = prior_law.ppf(steps / 20_000)
    totals = stats.gamma(n).ppf(steps * golden_ratio % 1) / drawn
    typical = with_total(np.minimum(totals, 600 * n), n)
    risks = {}
    for (name, method), estimates in with_total(u, n).items():
        risk = np.sum(weights * (estimates - quantities(alpha, known[1])[name]) ** 2)
        typical_errors = typical[name, method] - quantities(drawn, known[1])[name]
        risks[name, method] = sim.mse(typical_errors, 0, exact=risk)
    return risks


redrawn = {n: redrawn_risks(n) for n in risks}
if is_papers_design:  # the closed form for the MLE, with the prior's mean of alpha squared, 3
    assert np.isclose(redrawn[7]["alpha", "ML"].value, 3 * 9 / (6 * 5))
found = {name: redrawn[designs[name].failures] for name in section_4_1}
_ = ledger.try_reading("alpha redrawn from the prior", filed(found, True))

# %% [markdown]
# Next comes the censoring scheme as written. With the scale known, it only changes the number of failures from $m$ to $n$, and we try it with $\alpha$ both fixed and drawn again. With both parameters unknown, it needs a new simulation. Last, we give $R$ and $H$ their limits where there is no MLE.

# %%
in_table_2 = {name: designs[name].units for name in censored if name in section_4_1}
for name, risks_at in {"": exact_risks, ", and alpha redrawn": redrawn_risks}.items():
    at_size = {n: risks_at(n) for n in set(in_table_2.values())}
    found = {design: at_size[n] for design, n in in_table_2.items()}
    ledger.try_reading(f"the scheme as written{name}", filed(found, True))


def written_experiment(rng, size, design):
    return unknown_experiment(rng, size, design, written_scheme_of)


fewer, written_study = max(replications // 5, 50), {}
if censored:
    written_study = sim.simulate(written_experiment, sim.grid(design=censored), fewer, seed)
ledger.try_reading("the scheme as written", filed(errors(written_study, unknown), False))

with_limits = {k: {(q, "ML"): d[q, "ML or limit"] for q in "RH"} for k, d in study.items()}
name = "R and H at their limits, where there is no MLE"
_ = ledger.try_reading(name, filed(errors(with_limits, unknown), False))

# %% [markdown]
# ### Tables 3 to 5 are too small under all our choices
#
# Every value of ours for these tables rests on a choice that the paper leaves open. So we ask how small each MSE could be made by those choices, and call that its *floor*. An entry [differs](../docs/audit.md#floors) only if it is too small even for its floor, allowing for the Monte Carlo error of both studies.
#
# For ML, the choice is what to do with a sample that has no MLE. We give it an error of zero, and no treatment of it can do better. We also cap every other squared error at 9, since a few huge ones would blunt the test. We chose the cap **after** seeing the results, but any cap can only lower the floor.

# %%
true = quantities(*unknown)


def least_errors(estimates, quantity):
    error = np.nan_to_num(estimates - true[quantity], nan=0, posinf=0, neginf=0)
    return np.clip(error, -3, 3)


too_small = {}  # for each floor, the entries that it was tried on, and those that lie below it


def try_floor(name, floors):
    results = {key: floor for key, floor in filed(floors, False).items() if key in published}
    too_small[name] = set(results), set(ledger.try_floor(name, results))


for reading, source in {"": study, ", and the scheme as written": written_study}.items():
    floors = {
        design: {(q, "ML"): sim.mse(least_errors(draws[q, "ML"], q), 0) for q in true}
        for (design,), draws in source.items()
    }
    try_floor(f"no error where there is no MLE{reading}", floors)

# %% [markdown]
# For Bayes, the choices are the two times in (29), the estimate of the reliability there, and what to do when (29) has no solution. For the times we try every pair among six evenly spaced ranks of the sample, and our main pair. We also try every pair among four fixed times, each of which takes the rank of the last value before it, or the first rank if there is none. We combine each pair with three estimates of the reliability.

# %%
FIXED_TIMES = 0.5, 1.0, 2.0, 3.0


def at_ranks(sample):
    """Pairs of points for (29). A point is a time and its rank, in each sample."""
    n, size = len(sample), len(sample.a)
    spaced = np.unique(np.linspace(1, n, 6).round().astype(int)).tolist()
    pairs = sorted({*combinations(spaced, 2), our_ranks(n)})
    return [[(sample.a[:, rank - 1], np.full(size, rank)) for rank in pair] for pair in pairs]


def at_fixed_times(sample):
    ranks = {time: np.maximum((sample.a <= time).sum(axis=1), 1) for time in FIXED_TIMES}
    return combinations([(np.full(len(sample.a), time), ranks[time]) for time in ranks], 2)


def reliability_by_rank(sample):
    """The plotting position among the failures, that among the units, and the scheme's mean."""
    n, at_risk = len(sample), sample.scheme.gammas
    positions = [plotting_position(np.arange(1, n + 1), size) for size in (n, max(at_risk[0], n))]
    return [*positions, np.cumprod(at_risk / (at_risk + 1))]


# %% [markdown]
# Where (29) has no solution, we try our weak prior, a strong one with $a_j = 100$, and leaving the sample out. The next function gives the errors under every combination, with one row for each.

# %%
def under_every_choice(sample, pairs):
    choices = list(product(pairs, reliability_by_rank(sample)))
    times = [np.array([pair[k][0] for pair, _ in choices])[..., None] for k in (0, 1)]
    values = [np.array([R[pair[k][1] - 1] for pair, R in choices])[..., None] for k in (0, 1)]
    weak, strong = (soland(sample, times, values, fallback) for fallback in (1.0, 100.0))
    is_solved, found = weak.pop("fallback") == 0, {}
    for quantity, method in weak:
        with_weak = least_errors(weak[quantity, method], quantity)
        with_strong = least_errors(strong[quantity, method], quantity)
        left_out = np.where(is_solved, with_weak, np.nan)
        found[quantity, method] = np.concatenate([with_weak, with_strong, left_out])
    return found


# %% [markdown]
# The floor is the choice that leaves the most room for a small MSE. That is the one whose MSE is least after three standard errors are taken off its logarithm, so that a noisy choice gets the benefit of the doubt. There are so many choices that each gets only a twentieth of the replications. One that leaves fewer than ten samples cannot be tested, and is passed over.

# %%
def most_favourable(rows):
    usable = rows[np.isfinite(rows).sum(axis=1) >= 10]
    mse, kept = np.nanmean(usable**2, axis=1), np.isfinite(usable).sum(axis=1)
    relative_error = np.nanstd(usable**2, axis=1) / np.sqrt(kept) / np.maximum(mse, 1e-300)
    return sim.mse(usable[np.argmin(mse * np.exp(-3 * relative_error))], 0)


few, most_choices = max(replications // 20, 50), {}
scheme_readings = {"": {name: scheme_of[name] for name in section_4_2}}
scheme_readings[", and the scheme as written"] = {d: written_scheme_of[d] for d in censored}
for reading, own_schemes in scheme_readings.items():
    for times, pairs_of in {"ranks": at_ranks, "fixed times": at_fixed_times}.items():
        floors = {}
        for design in own_schemes:
            sample = draw(seed, few, design, unknown, own_schemes)
            by_choice = under_every_choice(sample, pairs_of(sample))
            floors[design] = {key: most_favourable(rows) for key, rows in by_choice.items()}
            most_choices[times] = max(most_choices.get(times, 0), len(by_choice["R", "BS"]))
        try_floor(f"the most favourable prior from {times}{reading}", floors)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count the entries that lie below each floor, and below all of theirs
open_entries = {e.place() for e in printed if not e.scale_is_known and e not in proofs}
spared = set().union(*(tried - below for tried, below in too_small.values()))
rows = too_small | {"all of these": (open_entries, open_entries - spared)}
by_floor = pd.DataFrame(index=pd.Index(rows, name="floor"))
for name in QUANTITIES:
    own = {key for key in open_entries if entry_at[key].quantity == name}
    by_floor[name] = [f"{len(own & below)} of {len(own & tried)}" for tried, below in rows.values()]
run.table("floors", by_floor, show=is_papers_design)
run.remark(
    f"""The table counts the entries that are too small, leaving out those that are impossible. A
    design has up to {most_choices["ranks"]} choices from ranks and {most_choices["fixed times"]}
    from fixed times, under each reading of the scheme. Fixed times spare more entries for R than
    ranks do, and so does the scheme as written. Most Bayes entries for β lie above their floors, so
    they get no verdict."""
)


# %% [markdown]
# There is a simple reason why the entries for $\alpha$ fail. Even with the scale known, no multiple of $1/u$ has an MSE below $\alpha^2/(m - 1)$ from $m$ failures, as exercise 3 shows. That is 0.375 for 25 failures, where Table 4 prints less than 0.006. A prior that is estimated from the same sample adds no information to it.
#
# Our list of choices is not every choice. A strong prior that was centred on the true values, and not estimated from each sample as step 3 of section 4.2 says, could give errors as small as one likes.

# %% [markdown]
# ### What else we tried
#
# We also tried an MSE divided by the number of failures, and the squared bias in place of the MSE, on each table in turn.

# %%
def squared_bias(estimates, truth):
    """The square of the mean error, linearised so that it has a Monte Carlo error."""
    bias = sim.bias(estimates, truth).value
    return sim.average(bias * (2 * (estimates - truth) - bias))


mses = simulated | filed(errors(study, unknown), False)
slips = {
    "MSE divided by the failures": {
        key: sim.average(mse.terms() / designs[entry_at[key].design].failures)
        for key, mse in mses.items()
    },
    "squared bias": filed(errors(known_study, known, squared_bias), True)
    | filed(errors(study, unknown, squared_bias), False),
}
for (name, results), number in product(slips.items(), range(1, 6)):
    ledger.try_slip(name, {key: m for key, m in results.items() if key[0] == f"Table {number}"})

# %% [markdown]
# Last, we exchange the rows for $R$ in Table 3 with those for $\alpha$, for $\beta$, or for $H$. Any of these would lift the proof against those rows, since only $R$ lies between 0 and 1. But none of them brings the table into line.

# %%
in_table_3 = {entry_at[key]: m for key, m in ledger.rerun.items() if key.table == "Table 3"}
for other in "alpha", "beta", "H":
    swap = {"R": other, other: "R"}
    exchanged = {
        entry._replace(quantity=swap[entry.quantity]).place(): measure
        for entry, measure in in_table_3.items()
        if entry.quantity in swap
    }
    ledger.try_slip(f"rows for R and {other} exchanged", exchanged)

tried = ledger.attempts()[["tried", "block", "cells", "agree before", "agree after", "explains"]]
run.table("tried", tried, show=is_papers_design, fold=f"The {len(tried)} procedures tried")

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black mark is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. A number is *undetermined* if its outcome depends on the reading, or if it is not clearly below its floor. Where an MSE is undefined, the size of a miss reflects a few huge draws of ours, and only its direction means anything. After each comparison comes the table as the paper would print it, with our values.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The paper's rows, headings and symbols
SYMBOL = {"alpha": r"$\alpha$", "beta": r"$\beta$", "R": "$R(t)$", "H": "$H(t)$"}


def as_in_the_paper(key):
    design, quantity, method, _ = entry_at[key]
    estimator, _, constant = method.partition(" ")
    heading = rf"$(\cdot)_{{\mathrm{{{estimator}}}}}$"
    if not designs[design].units:
        column = (heading, f"${constant}$") if constant else heading
        return Place((SYMBOL[quantity], designs[design].failures), column, block=(quantity,))
    return Place(tuple(label_of[design].split()), (SYMBOL[quantity], heading))


def show_table(number, of, conditions):
    table, is_of_records = f"Table {number}", number in (1, 3)
    run.compare(ledger, table)
    stub = ["Parameters", "$n$"] if is_of_records else ["$(n, m)$", r"$(R_1, \dots, R_m)$"]
    samples = "record values" if is_of_records else "progressively censored samples, at $c = -0.5$"
    caption = f"MSEs of the estimators of {of}, from {samples}. Here $t = {t:g}$, {conditions}"
    no_mse = {"This MSE does not exist, since some samples have no MLE.": has_no_mse}
    run.rerun_table(ledger, table, as_in_the_paper, stub=stub, caption=caption, undefined=no_mse)


IF_KNOWN = rf"$\alpha = {known[0]:g}$, and $\beta = {known[1]:g}$ is known."
IF_UNKNOWN = rf"""$\alpha = {unknown[0]:g}$ and $\beta = {unknown[1]:g}$, and both parameters are
estimated. The Bayes values rest on our own choices for (29)."""

# %% [markdown]
# ### Table 1
#
# Records, with the scale known. The re-run values are exact.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, beside our re-run
show_table(1, r"$\alpha$, $R(t)$ and $H(t)$", IF_KNOWN)

# %% [markdown]
# ### Table 2
#
# Progressive censoring, with the scale known and $c = -0.5$. Each label gives the units and the failures, and then the withdrawals. Schemes with the same number of failures have the same exact values.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, beside our re-run
show_table(2, r"$\alpha$, $R(t)$ and $H(t)$", IF_KNOWN)

# %% [markdown]
# ### Table 3
#
# Records, with both parameters unknown. The MSEs of the MLEs of $\alpha$ and $\beta$ are undefined. The values shown cover the samples with a finite MLE, and a few huge estimates dominate them.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 3, beside our re-run
show_table(3, r"$\alpha$, $\beta$, $R(t)$ and $H(t)$", IF_UNKNOWN)

# %% [markdown]
# ### Table 4
#
# Progressive censoring, with both parameters unknown: the parameters. The Bayes estimates of $\beta$ look good for a poor reason. So few failures say almost nothing about $\beta$, so its estimate stays near the prior mean of 2.95, which lies next to the truth.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 4, beside our re-run
show_table(4, r"$\alpha$ and $\beta$", IF_UNKNOWN)

# %% [markdown]
# ### Table 5
#
# The same samples: the reliability and the hazard.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 5, beside our re-run
show_table(5, "$R(t)$ and $H(t)$", IF_UNKNOWN)

# %% [markdown]
# ## The paper's conclusions
#
# With the scale known, we test section 5's conclusions on exact values. With both parameters unknown, we compare squared errors on the same samples, and the Bayes side then often rests on our own prior.
#
# A sample with no MLE needs care. The parameters then have no estimate, so we cap their squared errors at the square of the true value, and a missing estimate gets the cap. But the estimates of $R$ and $H$ do exist: they settle at those of the exponential law that the fit approaches. We use those limits.

# %%
every = map(Entry._make, product(section_4_2, true, METHODS, [False]))
in_the_tables, loss = [entry[:3] for entry in every if entry.place()], {}
for design, name, method in in_the_tables:
    draws = study[design,]
    squared = (draws.get((name, f"{method} or limit"), draws[name, method]) - true[name]) ** 2
    if name in ("R", "H"):  # a LINEX estimate that does not exist is left out, and counted
        loss[design, name, method] = np.where(np.isinf(squared), np.nan, squared)
    else:
        loss[design, name, method] = np.fmin(squared, true[name] ** 2)


def in_print(pairs):
    """How often the first printed number of a pair is no larger than the second."""
    kept = [(printed[e], printed[other]) for e, other in pairs if {e, other} <= set(printed)]
    agree = sum(first.value <= second.value for first, second in kept)
    return f"The paper's own tables agree, or tie, in {agree} of {len(kept)} comparisons."


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate the MSEs of R and H, with and without the samples that have no MLE
TREATMENTS = {"ML left out": "ML", "ML with limits": "ML or limit", "BS": "BS"}
rows = {
    label_of[design]: {
        f"{name}, {label}": sim.mse(draws[name, method], true[name]).value
        for name, (label, method) in product("RH", TREATMENTS.items())
    }
    for (design,), draws in study.items()
}
limits = pd.DataFrame(rows).T.rename_axis("MSE")
run.table("limits", limits, digits=2, fold="The MSEs of R and H, with and without those samples")

# %% [markdown]
# The main conclusion is that Bayes beats maximum likelihood. A simulated comparison counts for or against a claim if it is significant at the 1% level, after a Bonferroni correction for the number of comparisons.

# %%
claims = audit.Claims()
against_ml = in_print((e, e._replace(method="ML")) for e in printed if e.method != "ML")
words = """Table 1 to 5 show that the Bayesian estimators based on progressively type II censoring
and record values are superior to the MLEs"""
claims.quote("Section 5", words, against_ml)
every = map(Entry._make, product(section_4_1, ("alpha", "R", "H"), METHODS, [True]))
exact_cases = sorted({(designs[e.design].failures, *e[1:3]) for e in every if e.place()})
for label, names in {"the shape and the hazard": ("alpha", "H"), "the reliability": ("R",)}.items():
    cases = [(n, q, m) for n, q, m in exact_cases if q in names and m != "ML"]
    gains = {f"{q}, {m}, {n} failures": risks[n][q, "ML"] - risks[n][q, m] for n, q, m in cases}
    claims.compare(f"With the scale known, Bayes beats ML for {label}", gains)

groups = {
    "the parameters, with errors capped": ("alpha", "beta"),
    "R and H, with their limits where there is no MLE": ("R", "H"),
}
for label, names in groups.items():
    cases = [(d, q, m) for d, q, m in in_the_tables if q in names and m != "ML"]
    gains = {f"{q}, {m}, {label_of[d]}": loss[d, q, "ML"] - loss[d, q, m] for d, q, m in cases}
    claims.compare(f"With both unknown, and our fallback prior, Bayes beats ML for {label}", gains)

mses = errors(study, unknown)
cases = product(section_4_2, "RH", ("BS", "BL c=-0.5"))
wins = [mses[d][q, m].value < mses[d][q, "ML"].value for d, q, m in cases]
uneven = f"""Our tables score ML only on the samples where it exists, and Bayes on all of them.
Compared in that way, Bayes has the smaller MSE for R and H in {sum(wins)} of {len(wins)} cases.
That is not like for like, so we base no verdict on it."""
run.remark(uneven)


# %% [markdown]
# The other two conclusions are that the errors fall as the sample grows, and as fewer of its units are censored. For the first we pair each design with one that has more records, or twice the units and twice the failures. For the second we pair it with one that has more failures among the same units.

# %%
def is_larger(first, second):
    if not first.units:
        return second == Design(first.failures + 2)
    return second == Design(2 * first.failures, 2 * first.units, first.when)


def is_less_censored(first, second):
    is_alike = first.units == second.units > 0 and first.when == second.when
    return is_alike and second.failures > first.failures


ON_SIZE = """for both censoring samples and record values, the MSEs decrease as sample size
increases for two cases of known scale parameter and unknown scale and shape parameters"""
ON_CENSORING = "for a fixed sample size, as more units are censored the MSEs increase as expected"

# %% [markdown]
# Each conclusion is tested on all such pairs, first with the scale known, and then with both parameters unknown.

# %%
for words, relation, text in [
    (ON_SIZE, is_larger, "a larger sample"),
    (ON_CENSORING, is_less_censored, "less censoring"),
]:
    steps = [(d, e) for d, e in product(section_4_2, repeat=2) if relation(designs[d], designs[e])]
    pairs = ((p._replace(design=e), p) for p in printed for d, e in steps if p.design == d)
    claims.quote("Section 5", words, in_print(pairs))
    falls = {}
    for (d, e), q, m in product(steps, ("alpha", "R", "H"), METHODS):
        if e in section_4_1 and Entry(d, q, m, True).place():
            n, k = designs[d].failures, designs[e].failures
            falls[f"{q}, {m}, {n} to {k} failures"] = risks[n][q, m] - risks[k][q, m]
    claims.compare(f"With the scale known, the MSE falls with {text}", falls)
    cases = [((d, e), q, m) for (d, e), q, m in product(steps, true, METHODS) if (d, q, m) in loss]
    falls = {f"{q}, {m}, {d} to {e}": loss[d, q, m] - loss[e, q, m] for (d, e), q, m in cases}
    claims.compare(f"With both unknown, and errors capped, it falls with {text}", falls)
run.conclusions(claims)

# %% [markdown] tags=["terms"]
# ## Words and symbols
#
# | Word or symbol | Meaning |
# |---|---|
# | $\alpha$, $\beta$, $R$, $H$ | The shape and the scale of the Lomax law, and its reliability and hazard at $t = 2$. Tables 1 and 2 take $\beta = 2$ as known, with $\alpha = 2.32$. Tables 3 to 5 estimate both, at $\alpha = \beta = 3$. |
# | $u$, $a$, $b$ | The sum in the paper's (7), and the shape and rate of the gamma prior (8). |
# | n=3; (10,5) (0,...,0,5) | Three records; and ten units with five failures, followed by the number withdrawn at each failure. |
# | ML, MLE | The maximum likelihood estimate. |
# | BS, BL, $c$ | The Bayes estimates under squared-error loss and under LINEX loss, and the constant of that loss. In Tables 2, 4 and 5, $c = -0.5$. |
# | MSE | The mean squared error over the replications. A replication is one simulated sample. Our values for Tables 1 and 2 are exact integrals, under every reading. |
# | Floor | For ML, a lower bound on an MSE, however the samples with no MLE are treated. For Bayes, the MSE under the most favourable of our choices for the prior. |
# | As written | The censored test that the paper's parameters define, with $n$ failures among $2n - m$ units. |

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What can be shown from the paper's own numbers
of_shape, of_hazard = (printed[Entry("3", name, "BS", True)] for name in ("alpha", "H"))
shown_on_paper = [
    audit.Finding(
        "In Tables 1 and 2, the entries for the shape α and the hazard H contradict each other.",
        f"""With the scale β = 2 and the time t = 2, the paper's (3) gives H = α/4. So the mean
        squared error (MSE) of α must be 16 times that of H, from any samples. That holds for
        maximum likelihood (ML), for the posterior mean (BS), and for three pairs of LINEX entries.
        The tables break it in {clashes} of {len(ratios)} pairs, once only marginally.""",
        f"""In Table 1 at n = 3, BS has {of_shape} for α and {of_hazard} for H. Their ratio is
        {of_shape.value / of_hazard.value:.0f}, and not 16.""",
    ),
    audit.Finding(
        "Table 1 contradicts Table 2, and the ML errors of α in both are too small.",
        r"""With β known, the ML estimate of α from $m$ records or $m$ failures has the MSE
        $\alpha^2 (m + 2) / ((m - 1)(m - 2))$, whatever the censoring. So five records and five
        failures must agree, but for Monte Carlo error.""",
        f"""At the paper's α = 2.32, both should give {exact_mse(5):.2f}. Table 1 prints
        {of_records:.5f}, and Table 2 prints {min(of_failures):.5f} to {max(of_failures):.5f}.""",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The impossible entries, and the misstated scheme
largest_for_R = max(printed[entry].value for entry in proofs if entry.quantity == "R")
shown_on_paper += [
    audit.Finding(
        f"In Table 3, {len(proofs)} entries are larger than any such estimator can give.",
        """The true reliability R is 0.216, and an estimate of it lies between 0 and 1, so its MSE
        is at most 0.615. The true β is 3, and its prior keeps a Bayes estimate between 2.5 and 3.4,
        so that MSE is at most 0.25.""",
        f"""Every entry for R exceeds its limit, up to {largest_for_R:.5f}, and so does
        {printed[Entry("3", "beta", "BL c=-0.5", False)]} for β.""",
    ),
    audit.Finding(
        "The censoring scheme is misstated, in sections 1, 4.1 and 4.2.",
        """The parameters given there describe $n$ failures among $2n - m$ units, and not $m$ among
        $n$. We ran both readings, and neither gives the tables.""",
        f"""As written, the test (10,5) has {len(at_risk)} failures among {at_risk[0]:.0f} units.
        The {exact_mse(5):.2f} above then becomes {exact_mse(10):.3f}, against the printed
        {of_failures[0]:.5f}.""",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What our simulation shows
no_mle, unsolved = troubles["no finite MLE, %"], troubles["(29) has no solution, %"]
outcomes = ledger.frame().set_index(["table", "row", "column"])
below_floors = outcomes.reason.eq("below_floor").sum()
example = outcomes.loc[Entry("20 15 first", "H", "ML", False).place()]
simulated_findings = [
    audit.Finding(
        f"In Tables 3 to 5, {below_floors} entries are too small under every choice that we tried.",
        f"""With both parameters unknown, the likelihood has no maximum in {no_mle.min():.0f}% to
        {no_mle.max():.0f}% of samples. Equation (29), which sets the prior from two times that are
        not stated, has no solution at our times in {unsolved.min():.0f}% to {unsolved.max():.0f}%
        of cases. Our copy does not say what is done then. To favour the paper, we counted ML's
        error as zero wherever it has no maximum, and took the least Bayes MSE over up to
        {sum(most_choices.values())} ways to set the prior.""",
        f"""For H at (20,15) (5,0,...,0), Table 5 prints {example.published} for ML. Our main run
        gives {example.rerun:.2g}, and our most favourable choice gives {example.floor:.2g}.""",
    )
]
count, in_failing_runs = ledger.counts(), ledger.counts(in_failing_runs=True).undetermined
tally = f"""Of the {len(published)} printed numbers, {count.reproduced} are reproduced,
{count.differs} differ, and {count.impossible} are impossible. The other {count.undetermined} have
no verdict, but {"all" if in_failing_runs == count.undetermined else in_failing_runs} of them belong
to a design in which another number fails, so they too should be computed again."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The decision, possible causes, and the questions that would settle the most
decision = """The estimators are derived correctly, and the conclusions mostly stand, given our
handling of the fits that fail. But Tables 1 to 3 contain contradictions and we could not reproduce
Tables 4 and 5, so all five tables should be computed again, the censoring scheme restated, and the
samples that have no estimate reported."""
causes = [
    audit.Finding(
        "We found no procedure that gives the tables.",
        """Wrong row labels could account for Table 3's impossible entries for R, and a misplaced
        decimal point for the one for β.""",
        "But exchanging the rows for R with those for α, for β or for H does not give the table.",
    )
]
questions = [
    f"""Could you share the code or the saved output for Tables 1 and 2? Were α, R and H estimated
    from the same samples, and was α fixed at 2.32? This bears on {with_known_scale} numbers.""",
    "Does a test labelled (n, m) observe m failures, or n?",
    """Which two times and reliabilities went into (29)? Were they estimated from each sample, and
    what was done when (29) had no solution?""",
    """How was the likelihood equation (32) solved, from which start and within which bounds? What
    was done with a sample whose likelihood has no maximum?""",
    "Do the rows of Table 3 carry the right labels?",
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's longer evidence on Tables 1 and 2
details = {
    "The censoring scheme": r"""The paper sets $m_i = R_i$ for $i < m$, then $m_i = 0$ for
    $i = m, \dots, n - 1$, and $k = R_m + 1$. The density (1) then has $n$ observed values, and
    starts with $\gamma_1 = 2n - m$ units at risk. A progressively censored test needs (1) with $m$
    in place of $n$, and none of those zeros. A number differs only if it fails under both.""",
    "Five records and five failures": f"""With β known, u has the same gamma law for both, so they
    have the same MSEs. {five_and_five}""",
    "Pairs that no samples can give": f"""With β known, every estimate is a function of u alone. As
    u runs over all positive values, the squared errors of two estimators trace a curve. A pair of
    MSEs is a mean of points on that curve, so it lies in the curve's convex hull. Of the
    {with_known_scale} entries of Tables 1 and 2, {len(outside)} are in a pair outside its hull,
    allowing for rounding, and under both readings of the scheme. For α at n = 3, BS is 6/(2 + u),
    and BL at c = 2 is 3 log(1 + 2/(2 + u)). At any u, the first's squared error exceeds the
    second's by at most {widest_gap:.3f}, yet the paper prints {printed[across]} and {printed[up]}.
    This does not say which of a pair is wrong. It takes α as fixed at 2.32, which the ratio of 16
    does not. That ratio also holds for LINEX, where H's c is four times α's. The printed ratios run
    from {span}.""",
    "A bound that needs no prior": """By Jensen's inequality, the LINEX estimate (5) lies below the
    posterior mean when c is positive, and above it when c is negative. So BS lies between two LINEX
    estimates, and its MSE is at most the sum of theirs. Table 1 breaks this in its three rows for
    α, and for H at n = 7. For α at n = 3, it prints 0.86812, beside 0.29065 and 0.39557.""",
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's longer evidence on Tables 3 to 5
details["Samples with no estimate"] = [
    """A few early failures rarely show a heavy tail. The likelihood then rises toward that of an
    exponential law, as α and β grow together. Equation (29) has a solution only if the ratio of the
    logarithms of the two reliabilities lies between 1 and the ratio of the two values of
    log(1 + t/β). For a true Lomax law it lies on that upper limit, so an estimate of it often falls
    outside.""",
    troubles[["no finite MLE, %", "(29) has no solution, %"]].round(),
    "These are the MSEs of R and H, with those samples left out, and with their limits.",
    limits.round(3),
    uneven,
]
details["The floors for Tables 3 to 5"] = [
    f"""For ML, we give each sample with no MLE an error of zero. For Bayes, we take the two times
    from pairs of ranks, or from the fixed times {", ".join(f"{time:g}" for time in FIXED_TIMES)}.
    We try three estimates of the reliability there. Where (29) has no solution, we try a weak
    prior, a strong one, and leaving the sample out. Each choice gets {few} replications, and every
    squared error is capped at 9. An entry differs only if it is too small for the most favourable
    choice, allowing for Monte Carlo error. We made these choices after seeing the results. The
    table counts the entries that are too small.""",
    by_floor,
    """The floors do not cover a prior that is centred on the true values, or an iteration for (32)
    that starts there and stops early. Either could give errors as small as those printed, but
    neither is the stated method.""",
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Write the report, and show its first page
run.conclude(
    ledger,
    claims,
    formulas,
    title="Inference for Lomax distribution under generalized order statistics",
    authors="Our copy has no author line",
    citation="We cite it by its running title.",
    question="From records or a censored test, is a Bayes estimate better than the MLE?",
    decision=decision,
    picture="too small",
    holds="Every formula for an estimator follows from the model and its priors.",
    fails=tally,
    proofs=shown_on_paper,
    findings=simulated_findings,
    causes=causes,
    conclusions="""They mostly stand. Bayes beats maximum likelihood for the parameters, though not
    always for the reliability, and the errors mostly fall with more failures. With both parameters
    unknown, this rests on our own treatment of the samples with no estimate, and on the paper's
    prior for β, which is centred near the truth.""",
    limits="""We worked from a machine-converted copy, with no title page or references, and a model
    transcribed the printed numbers. So a formula or a number that is wrong in our copy may be right
    in the journal. We have not seen the authors' code.""",
    details=details,
    choices=run.table_on_page("choices"),
    terms=run.table_on_page("terms"),
    questions=questions,
)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Measure the verdicts' error rates, if asked
def simulated_part(experiment, part, truth, seed, size):
    found = sim.simulate(experiment, part, size, seed, block=2500)
    return filed(errors(found, truth), scale_is_known=experiment is known_experiment)


def our_rerun(seed):
    return exact | simulated_part(unknown_experiment, second_part, unknown, seed, replications)


def honest_paper(seed):
    first = simulated_part(known_experiment, first_part, known, seed, 5000)
    return first | simulated_part(unknown_experiment, second_part, unknown, seed, 5000)


if honest_studies:
    rates = audit.calibrate(published, our_rerun, honest_paper, 5000, honest_studies, seed)
    run.table("calibration", rates)

# %% [markdown]
# ## References
#
# Our copy of the paper has no list of references, so these are the names and years that its text gives.
#
# - *Inference for Lomax distribution under generalized order statistics.* *The paper.*
# - Lomax (1954). *The family.*
# - Kamps (1995). *Generalized order statistics.*
# - Varian (1975). *The LINEX loss.*
# - Soland (1969). *The prior with a few values for the scale.*
# - Martz and Waller (1982), page 105. *Priors from two values of the reliability.*
# - Nelson, W. (1982). *Applied Life Data Analysis*. *The data of our example; see [the data's page](../data/README.md).*

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

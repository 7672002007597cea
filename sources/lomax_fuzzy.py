# ---
# jupyter:
#   fuzzylib:
#     quick:
#       sample_sizes:
#       - 15
#       - 200
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Lomax from a fuzzy partition
#
# An observer cannot measure a lifetime, but can pick one of eight vague labels for it. How well do such labels pin down the two parameters of a heavy-tailed law, and does a prior help?
#
# ![Eight small samples from one law. For some, the likelihood has a peak. For others it rises for ever, and there is no estimate.](../figures/lomax_fuzzy/ridge.png)
#
# *Eight small samples from one law. For some, the likelihood has a peak. For others it rises for ever, and there is no estimate.*
#
# **What you will learn.** This chapter derives Newton-Raphson, EM and the Tierney-Kadane approximation for labelled data. Its main lesson is about a *ridge*, which is a direction in which the likelihood barely changes. The ridge makes EM crawl, can leave no maximum likelihood estimate (MLE) at all, and ruins a “non-informative” prior. It assumes the [primer](primer.ipynb) and the [Burr XII chapter](burr12_fuzzy.ipynb). The lesson ends with its [exercises](#Exercises). After it comes [an audit of the paper](#Re-running-the-paper) on which it is based.
#
# Our equations are numbered in order, with the paper's number beside each one that it has. In folded cells, SymPy reads them from this page, and checks each one that is not a definition.
#
# ## Parameters
#
# These values set the simulation in the audit. They are the paper's design, as we read it. You can change them and run everything again, and the audit then shows your own tables and plots.

# %% tags=["parameters"]
seed = 2026
replications = 1000
sample_sizes = [15, 20, 25, 30, 40, 50, 70, 100, 200]
truths = [[1.0, 1.0], [2.0, 1.5]]  # pairs of alpha and lam
knots = [0.05, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0]  # where the classes peak
prior = [2.0, 2.0]  # shape and rate of both gamma laws in Prior II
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
from scipy.optimize import brentq, minimize

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Place, Run

run, exercises = Run("lomax_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(alpha="shape", lam="1/scale")
NAMES = lomax.parameters
partition = fz.Partition.from_knots(knots)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Refuse a design that cannot be run
assert min(sample_sizes) >= 1, "each of the sample_sizes must be 1 or more"
assert len(set(sample_sizes)) == len(sample_sizes), "sample_sizes lists a size twice"
assert all(len(pair) == 2 and min(pair) > 0 for pair in truths), "truths must hold positive pairs"
assert len(set(map(tuple, truths))) == len(truths), "truths lists a pair twice"
assert all(a >= 0.03 for a, _ in truths), "in truths, an alpha below 0.03 makes lifetimes overflow"
assert len(prior) == 2 and min(prior) >= 0, "prior must be a shape and a rate, each 0 or more"
assert honest_studies >= 0, "honest_studies must be 0 or more"

# %% [markdown]
# ## The model
#
# The paper writes the Lomax law with a shape $\alpha$ and a *rate* $\lambda$. The chance of failing by the time $x$ is
#
# $$F(x) = 1 - (1+\lambda x)^{-\alpha}, \tag{1; paper 1.2}$$
#
# and its slope is the density,
#
# $$f(x) = \alpha\lambda\,(1+\lambda x)^{-(\alpha+1)}. \tag{2; paper 1.1}$$
#
# We keep this notation, because a gamma prior on a rate is not a gamma prior on a scale. Now let $\alpha$ grow while the product $k = \alpha\lambda$ stays fixed. Then $(1 + kx/\alpha)^{-\alpha}$ tends to $e^{-kx}$, so the law tends to an exponential one. Many different pairs $(\alpha, \lambda)$ therefore give nearly the same law. Much of this chapter is about that limit.
#
# ### Vague labels
#
# A vague label has a *membership function* $\mu(x)$, a grade between 0 and 1 for each true value. A *fuzzy partition* is a set of labels whose memberships add up to 1 at every $x$. Then the memberships can be read as the chances that the observer picks each label.
#
# Any set of labels whose memberships add up to at most 1 can be made into a partition. Take a geologist's five labels for the length of a boulder, as in the paper's Example 1, with sloping edges of our own choosing. A sixth label, which is 1 minus their sum, completes them.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the labels for a boulder
inf = np.inf
boulders = fz.Partition(
    [(0, 0, 30, 32), (33, 35, 50, 52), (53, 55, 55, 57), (58, 60, 65, 67), (68, 70, inf, inf)]
)
completed = boulders.completed()
assert not boulders.is_orthogonal and completed.is_orthogonal

inches = np.linspace(20, 80, 601)
grades = completed.membership(inches)
for j, label in enumerate(["30 or less", "35 to 50", "55", "60 to 65", "70 or more"]):
    plt.plot(inches, grades[:, j], label=f"about {label}")
plt.fill_between(inches, grades[:, 5:].sum(axis=1), color="0.87", label="the remainder")
plt.gca().set(
    xlabel="length in inches", ylabel="membership", title="our version of the paper's Figure 1"
)
plt.legend(loc="center left", bbox_to_anchor=(1, 0.5))
run.figure(
    "Figure 1",
    caption="Five labels leave gaps between them. The grey remainder fills those, so that the "
    "memberships add up to 1.",
)

# %% [markdown]
# For lifetimes we use the eight labels of the [exponentiated Pareto chapter](exppareto_fuzzy.ipynb). Their last class starts at 2, so everything in the far tail gets the same label. That is costly, because the tail is where a Lomax law differs from an exponential one.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the eight labels, and their probabilities
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.5, 1))
fz.plot_memberships(partition, left).set_title("our guess at the paper's Figure 2")
for (a, b), marker in zip(truths, "os^vd" * len(truths), strict=False):
    chances = fz.class_probabilities(partition, lomax, alpha=a, lam=b)
    right.plot(np.arange(len(partition)) + 1, chances, marker=marker, label=f"α = {a:g}, λ = {b:g}")
right.set(xlabel="class", ylabel="probability", ylim=0, title="how often each label is used")
right.legend()
run.figure(
    "Figure 2",
    caption="The last label takes in the whole tail, so under a heavy tail it is the commonest.",
)

# %% [markdown]
# Units with the same label cannot be told apart, so a sample is just eight counts. We use this one throughout the derivations. You can change its counts, and run the cells below it again.

# %%
labels = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])
counts = np.array([7, 8, 5, 4, 4, 4, 4, 14])
small, units = labels.sample(counts), counts.sum()


# %% [markdown]
# ## Maximum likelihood
#
# ### The likelihood
#
# A unit gets the label with membership $\mu_i$ if its lifetime is some $x$, and that $x$ draws this label. Adding over all $x$, the probability is $\int \mu_i f\,dx$. The log-likelihood $\ell$ is the sum of the logarithms of these, over the $n$ units. The factor $\alpha\lambda$ leaves each integral:
#
# $$\ell = n\log\alpha + n\log\lambda + \sum_i \log \int (1+\lambda x)^{-(\alpha+1)}\,\mu_i\,dx. \tag{3; paper 2.2}$$
#
# Its derivatives are ratios of integrals, which are easier to read as means. By Bayes' rule, a unit with this label has a lifetime whose density is proportional to $\mu_i f$. For any function $g$ of the lifetime, we write
#
# $$E_i[g] = \frac{\int g\,\mu_i\,f\,dx}{\int \mu_i\,f\,dx}.$$
#
# Two functions of the lifetime will keep appearing, so we name them:
#
# $$U = \log(1+\lambda x), \qquad V = \frac{x}{1+\lambda x}. \tag{4}$$
#
# The integrand of (3) is $\mu_i\,e^{-(\alpha+1)U}$, and $V$ is the slope of $U$ in $\lambda$. So differentiating in $\alpha$ multiplies the integrand by $-U$, and differentiating in $\lambda$ multiplies it by $-(\alpha+1)V$. The derivative of the logarithm then divides by the integral, which makes each a mean. The two slopes, called the *score*, are
#
# $$\ell_\alpha = \frac{n}{\alpha} - \sum_i E_i[U], \tag{5; paper 2.3}$$
#
# $$\ell_\lambda = \frac{n}{\lambda} - (\alpha+1)\sum_i E_i[V]. \tag{6; paper 2.4}$$
#
# The MLE makes both zero. In code, `fz.conditional_mean` gives $E_i$ for each of the eight labels, and a sum over units is a sum weighted by the counts.

# %%
def sums(alpha, lam):
    """The sums over the sample of E[U] and of E[V]."""
    U, V = (lambda x: np.log1p(lam * x)), (lambda x: x / (1 + lam * x))
    return [counts @ fz.conditional_mean(small, lomax, g, alpha=alpha, lam=lam) for g in (U, V)]


# %% [markdown]
# We check (5) and (6) against the library's score, at one point.

# %%
sum_U, sum_V = sums(2, 1.5)
by_hand = [units / 2 - sum_U, units / 1.5 - (2 + 1) * sum_V]
formulas.confirm(
    "The score at (2, 1.5)", by_hand, fz.derivatives(small, lomax, alpha=2, lam=1.5)[0], 1e-6
)


# %% [markdown]
# ### Newton-Raphson
#
# Newton-Raphson replaces $\ell$, near the current guess, by the quadratic with the same slopes and curvatures, and jumps to its top. The step is minus the inverse of the matrix of second derivatives, times the score.
#
# To differentiate a mean $E_i[g]$, note that a parameter moves both $g$ and the law. The first part gives the mean of the slope of $g$. The second, by the quotient rule, gives a covariance: that of $g$ with the factor that multiplied the integrand above. The slope of $V$ in $\lambda$ is $-V^2$. So
#
# $$\ell_{\alpha\alpha} = -\frac{n}{\alpha^2} + \sum_i \left(E_i[U^2] - \left(E_i[U]\right)^2\right), \tag{7; paper §2.1}$$
#
# $$\begin{aligned} \ell_{\lambda\lambda} &= -\frac{n}{\lambda^2} + (\alpha+1)\sum_i \left((\alpha+2)\,E_i[V^2] - (\alpha+1)\left(E_i[V]\right)^2\right), \\ \ell_{\alpha\lambda} &= \sum_i \left((\alpha+1)\left(E_i[UV] - E_i[U]\,E_i[V]\right) - E_i[V]\right). \end{aligned} \tag{8; paper §2.1}$$
#
# The variances and the covariance flatten the peak. They are the information that is lost by not knowing where in its class each lifetime lies.
#
# Far from the peak, the quadratic can be a poor guide. So we turn round any step that points downhill, and halve it until it keeps both parameters positive and raises the likelihood.

# %%
def loglik(theta):
    return fz.log_likelihood(small, lomax, alpha=theta[0], lam=theta[1])


def newton_step(theta):
    score, hessian = fz.derivatives(small, lomax, alpha=theta[0], lam=theta[1])
    step = -np.linalg.solve(hessian, score)
    step *= np.sign(step @ score)
    while (theta + step <= 0).any() or loglik(theta + step) < loglik(theta) - 1e-9:
        step /= 2
    return theta + step


# %% [markdown]
# We take up to thirty steps, and check the end against the library.

# %%
start = np.array([0.5, 1.5])
newton_path = [start, newton_step(start)]
while len(newton_path) <= 30 and abs(newton_path[-1] - newton_path[-2]).max() > 1e-5:
    newton_path.append(newton_step(newton_path[-1]))

small_fit = fz.fit(small, lomax)
mle = np.array(list(small_fit.params.values()))
NO_PEAK = "These counts give no peak, or a very flat one. The section after next explains why."
formulas.confirm("The MLE", newton_path[-1], mle, 1e-4, otherwise=NO_PEAK)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the likelihood and its derivatives with SymPy
x, alpha, lam, n = sp.symbols("x alpha lambda n", positive=True)
density, mu = formulas.define("1").diff(x), sp.Function("mu")(x)


def conditional(g):
    return sp.Integral(g * density * mu, x) / sp.Integral(density * mu, x)


formulas.let({"f(x)": density, r"\mu_i": mu, "E_i": conditional})
formulas.let({r"\sum_i": lambda term: n * term})  # a sample of n copies of one label
formulas.verify("2")
formulas.define("4")
ell = n * sp.log(sp.Integral(sp.simplify(density) * mu, x))
ORDERS = {
    r"\alpha": (alpha,),
    r"\lambda": (lam,),
    r"{\alpha\alpha}": (alpha, alpha),
    r"{\alpha\lambda}": (alpha, lam),
    r"{\lambda\lambda}": (lam, lam),
}
slopes = {under: ell.diff(*order) for under, order in ORDERS.items()}
formulas.let({r"\ell": ell} | {rf"\ell_{under}": slope for under, slope in slopes.items()})
formulas.verify("3", "5", "6", "7", "8")
one, point = fz.Sample.triangular(0.5, 0.75, 1), {alpha: 2, lam: 1.5}
derived = [formulas.evaluate(slope.subs(n, 1), one, point) for slope in slopes.values()]
first, second = fz.derivatives(one, lomax, alpha=2, lam=1.5)
np.testing.assert_allclose([*first, *second[np.triu_indices(2)]], derived, rtol=1e-7)

# %% [markdown]
# ### EM
#
# EM avoids second derivatives. As the [primer](primer.ipynb#EM,-step-by-step) shows, it writes down the log-likelihood that we would have with exact lifetimes, and averages *that function* over where each lifetime may lie. It does not replace the lifetimes by their means. With exact data, and $U$ and $V$ evaluated at each lifetime, the log-likelihood would be
#
# $$\ell_c = n\log\alpha + n\log\lambda - (\alpha+1)\sum_i U. \tag{9; paper 2.6}$$
#
# Setting its two slopes to zero gives $n/\alpha = \sum_i U$ and $n/\lambda = (\alpha+1)\sum_i V$. These equations are linear in $U$ and $V$. So to average them, the **E step** needs only $E_i[U]$ and $E_i[V]$, under the current guess. The **M step** solves the first equation for a new shape, and then the second for a new rate:
#
# $$\alpha' = \frac{n}{\sum_i E_i[U]}, \tag{10; paper 2.9}$$
#
# $$\lambda' = \frac{n}{(\alpha'+1)\sum_i E_i[V]}. \tag{11; paper 2.10}$$
#
# This is not a full M step, since the old $\lambda$ stays inside $U$ and $V$. But if a round changes nothing, then (10) and (11) are just (5) and (6) set to zero. So it stops only where the score vanishes, as it does at the MLE.

# %%
em_steps = [start]
for _ in range(150):
    sum_U, sum_V = sums(*em_steps[-1])
    new_alpha = units / sum_U
    em_steps.append(np.array([new_alpha, units / ((new_alpha + 1) * sum_V)]))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the EM equations with SymPy
formulas.let({r"\ell_c": formulas.read(r"n \log(f(x))")})
formulas.verify("9")
new_shape = formulas.read(r"\frac{n}{n/\alpha - \ell_\alpha}")  # from the score in the shape
formulas.let({r"\alpha'": new_shape})
new_rate = formulas.read(r"\frac{n(\alpha+1)}{(\alpha'+1)(n/\lambda - \ell_\lambda)}")
formulas.let({r"\lambda'": new_rate})
formulas.verify("10", "11")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw both paths
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.4, 1))
if small_fit.converged:
    fz.plot_contour(small_fit, left, marks={"start": dict(zip(NAMES, start, strict=True))})
else:
    left.set(xlabel="α", ylabel="λ", xscale="log", yscale="log", title="no peak to reach")
for label, path, style in ("Newton-Raphson", newton_path, "C1o--"), ("EM", em_steps, "C2.-"):
    left.plot(*np.transpose(path), style, linewidth=0.8)
    gaps = np.abs(path - newton_step(newton_path[-1])).max(axis=1)
    right.semilogy(np.maximum(gaps, 1e-10), style, label=label, ms=3)  # below that is rounding
right.set(xlabel="step", ylabel="distance from Newton's end", ylim=(1e-6, 10 * gaps.max() + 1))
right.legend()
run.figure(
    "paths",
    caption="The contours form a long ridge. Newton-Raphson sees the curvature, and needs only a "
    "few steps. EM reaches the crest at once, and then creeps along it.",
)


# %% [markdown]
# ### Why the MLE can fail to exist
#
# Follow the ridge toward large $\alpha$, with $\alpha\lambda$ constant. The likelihood does not fall to zero. It levels off at the likelihood of an exponential law. If the sample looks lighter-tailed than an exponential one, that level is the top, and it is never reached.
#
# Each curve below is one simulated sample's *profile log-likelihood*: at each $\alpha$, it is the highest log-likelihood over all $\lambda$, so it follows the crest of the ridge. In JupyterLab, a slider changes the sample size. As it grows, the peaks rise clear of the level.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the profile likelihoods of eight samples
def ridge(n=15):
    chances = fz.class_probabilities(partition, lomax, alpha=2, lam=1.5)
    counts, shapes = fz.draw_counts(chances, n, 8, seed), np.geomspace(0.3, 300, 40)
    limits = fz.fit(partition.sample(counts), "exponential").loglik
    batch = partition.sample(np.repeat(counts, len(shapes), axis=0))
    profiles = fz.fit(batch, lomax, fixed={"alpha": np.tile(shapes, 8)}).loglik.reshape(8, -1)
    for profile, limit in zip(profiles, limits, strict=True):
        peaks = profile.max() > limit
        style = (
            {"c": "C0", "ls": "-", "label": "a finite MLE"}
            if peaks
            else {"c": "C1", "ls": "--", "label": "no finite MLE"}
        )
        plt.semilogx(shapes, profile - limit, **style)
    plt.axhline(0, color="k", linewidth=0.6)
    plt.gca().set(xlabel="α", ylabel="log-likelihood, from its limit", title=f"n = {n}")
    plt.ylim(-3, max(1, 1.1 * (profiles.max(axis=1) - limits).max()))
    lines = {line.get_label(): line for line in plt.gca().lines[:-1]}
    plt.legend(lines.values(), lines)


caption = "Every profile levels off at the exponential limit. The dashed ones never rise above it."
run.explore("ridge", caption, ridge, caption=caption, n=[15, 25, 50, 100, 200, 500])


# %% [markdown]
# ## Bayes estimates
#
# ### The priors
#
# The paper gives the two parameters independent gamma *priors*, with shape $c$ and rate $d$ for $\alpha$, and shape $a$ and rate $b$ for $\lambda$:
#
# $$\pi_1(\alpha) = \frac{d^c}{\Gamma(c)}\,\alpha^{c-1}e^{-d\alpha}, \tag{12; paper 3.1}$$
#
# $$\pi_2(\lambda) = \frac{b^a}{\Gamma(a)}\,\lambda^{a-1}e^{-b\lambda}. \tag{13; paper 3.2}$$
#
# Its Prior I, which is meant to be non-informative, sets all four numbers to 0. Prior II sets them to 2. The *posterior* is proportional to the priors times the likelihood. The paper writes it as $e^{nH}$, so that, leaving out constants,
#
# $$H = \frac1n\left[\ell + (c-1)\log\alpha - d\alpha + (a-1)\log\lambda - b\lambda\right]. \tag{14; paper §3}$$
#
# ### Tierney and Kadane's approximation
#
# The Bayes estimate of a quantity $g$ is its posterior mean. That is the integral of $g\,e^{nH}$ over the integral of $e^{nH}$, and neither has a closed form. Tierney and Kadane replace each integrand by the normal curve with the same peak and the same curvature, as the [Burr XII chapter](burr12_fuzzy.ipynb#Tierney-and-Kadane's-approximation) derives. A normal curve's integral is its height, times the root of its covariance's determinant, times a constant that cancels.
#
# Write the first integrand as $e^{nH^*}$, so that $H^* = H + (\log g)/n$. Let bars mark the greatest values of $H$ and $H^*$, and let $\Sigma$ and $\Sigma^*$ be the inverses of minus their matrices of second derivatives, each at its own peak. The estimate is
#
# $$\hat g = \sqrt{\frac{\det\Sigma^*}{\det\Sigma}}\;\exp\left[n\left(\bar H^* - \bar H\right)\right]. \tag{15; paper 3.6}$$
#
# To find a peak we need the slopes of $H$, which are (5) and (6) with the priors' terms added:
#
# $$\begin{aligned} H_\alpha &= \frac1n\left[\frac{n+c-1}{\alpha} - d - \sum_i E_i[U]\right], \\ H_\lambda &= \frac1n\left[\frac{n+a-1}{\lambda} - b - (\alpha+1)\sum_i E_i[V]\right]. \end{aligned} \tag{16; paper §3}$$
#
# The determinant is $1/(H_{11}H_{22} - H_{12}^2)$, and the curvatures come from (7) and (8) in the same way:
#
# $$\begin{aligned} H_{11} &= \frac1n\left[\ell_{\alpha\alpha} - \frac{c-1}{\alpha^2}\right], \\ H_{22} &= \frac1n\left[\ell_{\lambda\lambda} - \frac{a-1}{\lambda^2}\right], \\ H_{12} &= \frac1n\,\ell_{\alpha\lambda}. \end{aligned} \tag{17; paper §3}$$
#
# For $g = \alpha$, the numerator is the same integral with $c$ raised by 1. So one function does every integral. Its argument holds the powers of $\alpha$ and $\lambda$, which are 1 and 1 under Prior II.

# %%
def height(theta, powers):
    """n times H, under rates of 2."""
    return loglik(theta) + np.sum(powers * np.log(theta) - 2 * theta)


# %% [markdown]
# Each integral is the height at the peak, over the root of the determinant of the curvature there.

# %%
def laplace(powers):
    peak = minimize(
        lambda theta: -height(theta, powers), [1, 1], bounds=[(0.01, None)] * 2, tol=1e-12
    ).x
    hessian = fz.derivatives(small, lomax, alpha=peak[0], lam=peak[1])[1]
    curvature = np.diag(powers / peak**2) - hessian
    return np.exp(height(peak, powers)) / np.sqrt(np.linalg.det(curvature))


# %% [markdown]
# The estimates are two ratios. We check them against the library, and draw them on the exact posterior.

# %%
tierney_kadane = np.array([laplace(np.array(p)) for p in ([2, 1], [1, 2])]) / laplace(np.ones(2))
by_library = fz.bayes(small, lomax, (2, 2), "tierney_kadane", check=False).raw
formulas.confirm(
    "The estimates of α and λ", tierney_kadane, list(by_library.values()), 1e-3, NO_PEAK
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the priors and the approximation with SymPy
x, alpha, lam, n, a, b, c, d = sp.symbols("x alpha lambda n a b c d", positive=True)
mass = sp.simplify(sp.integrate(x ** (a - 1) * sp.exp(-b * x), (x, 0, sp.oo)))
gamma_density = x ** (a - 1) * sp.exp(-b * x) / mass
formulas.let({r"\pi_1(\alpha)": gamma_density.xreplace({x: alpha, a: c, b: d})})
formulas.let({r"\pi_2(\lambda)": gamma_density.subs(x, lam)})
formulas.verify("12", "13")
H = formulas.define("14")
names = r"H_\alpha", r"H_\lambda", "H_{11}", "H_{12}", "H_{22}"
formulas.let({name: H.diff(*order) for name, order in zip(names, ORDERS.values(), strict=True)})
formulas.verify("16", "17")
peak, starred_peak, width, starred_width = sp.symbols("h_0 h_1 w_0 w_1", positive=True)
formulas.let({r"\bar H": peak, r"\bar H^*": starred_peak})
formulas.let({r"\det\Sigma": width, r"\det\Sigma^*": starred_width})
normal_integral = sp.exp(n * peak) * 2 * sp.pi * sp.sqrt(width / n**2)
ratio = normal_integral.xreplace({peak: starred_peak, width: starred_width}) / normal_integral
formulas.let({r"\hat g": ratio})
formulas.verify("15")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the exact posterior
grids = [np.linspace(0.07, 4, 70) * estimate for estimate in tierney_kadane.round(4)]
alphas, lams = np.meshgrid(*grids, indexing="ij")
heights = fz.log_likelihood(small, lomax, alpha=alphas, lam=lams)
surface = np.exp(heights - heights.max()) * alphas * lams * np.exp(-2 * alphas - 2 * lams)
_, axes = plt.subplots(1, 2, figsize=(7.5, 2.8))
for j, (ax, values) in enumerate(zip(axes, grids, strict=True)):
    marginal = surface.sum(axis=1 - j) / np.trapezoid(surface.sum(axis=1 - j), values)
    ax.fill_between(values, marginal, color="0.88", label="exact posterior")
    ax.axvline(np.trapezoid(values * marginal, values), color="k", lw=0.8, label="exact mean")
    ax.plot(mle[j], 0.3 * marginal.max(), "*", markersize=8, label="MLE")
    ax.plot(tierney_kadane[j], 0.6 * marginal.max(), "o", markersize=7, label="Tierney-Kadane")
    ax.set(xlabel="αλ"[j], ylabel="posterior density", ylim=0, xlim=(0, 0.75 * values[-1]))
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
run.figure(
    "posterior",
    caption="Under Prior II the posterior is skewed, yet Tierney and Kadane's estimates lie close "
    "to its exact means.",
)

# %% [markdown]
# ### Why Prior I gives no posterior
#
# Prior I has the density $1/(\alpha\lambda)$, which is flat in $\log\alpha$ and $\log\lambda$. The ridge is endless in those coordinates, and the likelihood along it tends to a positive constant. So the posterior has infinite mass **for every sample**, and there is no posterior mean to approximate. Tierney-Kadane looks only at local peaks, and wherever they exist it returns a number all the same. In small samples they often do not, because $H^*$ for $\alpha$ rises without bound along the ridge. The library's check sees the trouble, here in 52 rainfall totals from a cloud-seeding experiment. Each is taken as a triangle that reaches 5% below its value and 3% above it.

# %%
rain = run.example("rainfall")
clouds = fz.Sample.around(rain, below=0.05, above=0.03)
flat = fz.bayes(clouds, lomax, (0, 0), "tierney_kadane")
print(f"The formula gives alpha = {flat.raw['alpha']:.3f}, but\n{flat.message}.")

# %% [markdown]
# A common remedy is to use 0.0001 in place of 0. That makes the posterior proper, but only by cutting the ridge off near $\alpha = 10{,}000$. The posterior mean then depends on that arbitrary cut. On the 26 seeded clouds alone, where the ridge is high, the effect is plain. The mode stays near the MLE, but the mean of $\alpha$ changes many times over when the small number changes from 0.0001 to 0.01.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the limit, and compare the estimates under two small hyperparameters
x, alpha, lam, k = sp.symbols("x alpha lambda k", positive=True)
on_the_ridge = sp.simplify(formulas.read("f(x)")).subs(lam, k / alpha)
assert sp.limit(on_the_ridge, alpha, sp.oo) == k * sp.exp(-k * x)

seeded, rows = fz.Sample.around(rain[:26], 0.05, 0.03), {}
trials = {
    "the mode, with 0.0001": ("mode", 1e-4),
    "Tierney-Kadane, with 0.0001": ("tierney_kadane", 1e-4),
    "the exact mean, with 0.0001": ("quadrature", 1e-4),
    "the exact mean, with 0.01": ("quadrature", 1e-2),
}
for label, (method, tiny) in trials.items():
    rows[label] = fz.bayes(seeded, lomax, (tiny, tiny), method).raw
run.table("seeded clouds", pd.DataFrame(rows).T.rename_axis("estimate"), digits=3)

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. The probability of a label.** At $\alpha = \lambda = 1$, the chance of outliving $x$ is $1/(1+x)$. What is the probability of the label "at least about 3", whose membership rises from 0 at 2 to 1 at 3, and stays there? *Give a probability.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
shoulder = fz.Sample.trapezoidal(2, 3, np.inf, np.inf)
assert np.isclose(np.exp(fz.log_likelihood(shoulder, lomax, alpha=1, lam=1)), np.log(4 / 3))
mistakes = [
    (1 / 4, "That is the chance of outliving 3. Lifetimes between 2 and 3 count in part."),
    (1 / 3, "That is the chance of outliving 2. Lifetimes between 2 and 3 count only in part."),
    (np.log(4 / 3) - 1 / 4, "That is the rising edge alone. Add the lifetimes above 3."),
]
exercises.solution(1, np.log(4 / 3), "Integrate by parts.", is_share=True, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# Write $S$ for the chance of outliving $x$, so that $f = -S'$. By parts, $\int \mu f\,dx = \int \mu' S\,dx$. The membership's slope is 1 between 2 and 3, and 0 elsewhere. So the probability is $\int_2^3 dx/(1+x) = \log(4/3) = 0.288$.
#
# </details>

# %% [markdown]
# **2. A derivation.** For one exact lifetime, the Fisher information matrix has $1/\alpha^2$ for the shape, $\alpha\big/\big(\lambda^2(\alpha+2)\big)$ for the rate, and $1\big/\big(\lambda(\alpha+1)\big)$ off the diagonal. With two unknown parameters, the Cramér-Rao bounds are the diagonal of the inverse of the information matrix. Find the bound on the variance of an unbiased estimate of $\alpha$, from $n$ exact lifetimes. *Give a formula in `alpha` and `n`.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
mistakes = [
    ("alpha**2 / n", "That is the bound when the rate is known. Invert the whole matrix."),
    ("alpha**2 * (alpha + 1)**2", "That is for one lifetime. The information grows with n."),
]
hint = "Take the first diagonal entry of the inverse matrix. The rate cancels."
bound = "alpha**2 * (alpha + 1)**2 / n"
exercises.solution(2, bound, hint, symbols=["alpha", "n"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# The determinant is
#
# $$\frac{1}{\lambda^2}\left[\frac{1}{\alpha(\alpha+2)} - \frac{1}{(\alpha+1)^2}\right] = \frac{1}{\lambda^2\,\alpha(\alpha+2)(\alpha+1)^2}.$$
#
# The first diagonal entry of the inverse is the rate's information over this determinant, which is $\alpha^2(\alpha+1)^2$. For $n$ lifetimes, divide by $n$. With the rate known, the bound would be $\alpha^2/n$, so the ridge costs a factor of $(\alpha+1)^2$.
#
# </details>

# %% [markdown]
# **3. A better vocabulary.** At $\alpha = \lambda = 1$, $n$ times that bound is 4 for exact data, and 15.9 for our eight labels. Keep eight labels, but spread their knots geometrically from 0.05 to 100, with `np.geomspace`. Make `your_partition` with `fz.Partition.from_knots(knots)`. The call `audit.information_bound(your_partition, lomax, alpha=1, lam=1)["alpha"]` gives $n$ times the bound. What is it now? *Give one number.* Then think: where does the gain come from?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
geometric = fz.Partition.from_knots(np.geomspace(0.05, 100, 8))
bounds = audit.information_bound(geometric, lomax, alpha=1, lam=1)
mistakes = [(bounds["lam"], "That is the bound for the rate.")]
hint = "Give np.geomspace(0.05, 100, 8) to fz.Partition.from_knots."
exercises.solution(3, bounds["alpha"], hint, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# ```python
# geometric = fz.Partition.from_knots(np.geomspace(0.05, 100, 8))
# answer = audit.information_bound(geometric, lomax, alpha=1, lam=1)["alpha"]
# ```
#
# This gives 4.72, which closes most of the gap to exact data. The shape governs the tail, and the new labels reach into the tail, where the old ones lumped everything above 3 together.
#
# </details>

# %% [markdown]
# **4. A prior that is wrong.** Prior II has the mean 1 for both parameters. Make the true $\lambda$ 10, with $\alpha = 1$ and $n = 100$. These lines draw 200 such samples:
#
# ```python
# chances = fz.class_probabilities(labels, lomax, alpha=1, lam=10)
# batch = labels.sample(fz.draw_counts(chances, 100, 200))
# ```
#
# Estimate $\lambda$ by `fz.fit(batch, lomax).params["lam"]`, and by `fz.bayes(batch, lomax, (2, 2), "tierney_kadane").raw["lam"]`. Which has the smaller median absolute error? *Answer `"MLE"` or `"Bayes"`.* Then think: how would you design a study that is fair to both?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
names = ["NR", "Newton-Raphson", "Newton", "ML", "maximum likelihood", "the MLE"]
hint = "How far is 10 from the prior's mean? Use np.nanmedian, in case an estimate is missing."
exercises.solution(4, "MLE", hint, also=names)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# ```python
# by_ml = fz.fit(batch, lomax).params["lam"]
# by_bayes = fz.bayes(batch, lomax, (2, 2), "tierney_kadane").raw["lam"]
# print(np.nanmedian(abs(by_ml - 10)), np.nanmedian(abs(by_bayes - 10)))
# ```
#
# The MLE wins, with a median error of about 3, against about 6. A prior helps when it is about right. When it is far off, it does more harm than noise does, and the ridge gives it a long way to pull. A fair study would include true values both near the prior and far from it.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## Re-running the paper
#
# > Abbas Pak and Mohammad Reza Mahmoudi, *Estimating the parameters of Lomax distribution from imprecise information*, Journal of Statistical Theory and Applications 17(1), 122-135 (2018), DOI 10.2991/jsta.2018.17.1.9.
#
# This is an audit of the paper. The [summary](#Summary) gives its findings, and [the report](../data/results/lomax_fuzzy/report.html) sets them out for a reader who will not open the code. **From here on, equation numbers are the paper's**, unless we say that they are the lesson's.
#
# **What we found.** The estimators are derived correctly, apart from five slips in our copy that change no result. But the tables do not reproduce, and we found no cause. The printed errors are far below what the data allow an unbiased estimator. The main conclusion, that the informative prior gives the most precise estimates, does hold. The claim that every method's errors fall as the sample grows does not.
#
# We worked from a machine-converted copy that has lost its figures. So a formula or a number that is wrong "in our copy" may be right in the journal. These are the values of the [parameters](#Parameters) that we audit.

# %%
is_papers_design = run.is_papers_design(
    sample_sizes=[15, 20, 25, 30, 40, 50, 70, 100, 200],
    truths=[[1, 1], [2, 1.5]],
    knots=[0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3],
    prior=[2, 2],
)

# %% [markdown]
# ### Errata
#
# Each formula below is shown as our copy prints it, and as we derive it, in the paper's own symbols. SymPy confirms that the derived form holds, and that the printed one does not. A box marks the term that differs. The table after them gives the outcome for every equation of the lesson, by the lesson's numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Two errata
formulas.let({"w": formulas.read(r"(1+\lambda x)^{-(\alpha+1)}\mu_i")})
curvature = r"\frac{\partial^2 L_O}{\partial\alpha^2}"
formulas.let({curvature: formulas.read(r"\ell_{\alpha\alpha}")})
second_derivative = (
    curvature + r" = -\frac{n}{\alpha^2}"
    r" + \sum_i \frac{\int w\,[\log(1+\lambda x)]^2\,dx}{\int w\,dx}"
    r" - \sum_i \left[\frac{\int w\,\boxed{%s}\,dx}{\int w\,dx}\right]^2"
)
formulas.erratum(
    "7",
    second_derivative % r"[\log(1+\lambda x)]^2",
    "The last term has a square too many, though section 3 has it right. If used, it would slow or "
    "derail Newton-Raphson, but not move a limit that it reaches. To save space, we write w for "
    "the integrand of (2.2).",
    label="The second derivative in α, in section 2.1",
    right=second_derivative % r"\log(1+\lambda x)",
)
prior_density = r"\pi_1(\alpha) = \frac{\boxed{%s}}{\Gamma(c)}\,\alpha^{c-1}e^{-\boxed{%s}d}"
formulas.erratum(
    "12",
    prior_density % ("c^d", r"\lambda"),
    "It has λ for α in the exponent, and c and d exchanged in the constant. The later formulas "
    "use the right form, so it changes no result.",
    right=prior_density % ("d^c", r"\alpha"),
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Two slips of one letter
formulas.let({"X": x, "x_i": sp.Symbol("x_i", positive=True)})
m_step = r"\lambda' = \frac{n}{(\alpha'+1)\sum_i E_i\left[\frac{X}{1+\lambda\,\boxed{%s}}\right]}"
formulas.erratum(
    "11",
    m_step % "Y",
    "It has Y for X. Equation (2.10) has it right, so it changes no result. We write a prime for "
    "the next step, and $E_i$ for the mean given the label.",
    label="The M step for λ, in section 2.2",
    right=m_step % "X",
)
factor = r"\int (1+\lambda\,\boxed{%s})^{-(\alpha+1)}\,\mu_i\,dx"
formulas.erratum(
    "3",
    r"\int w\,dx = " + factor % "x_i",
    "Each factor has $x_i$ in place of the variable of integration. Equation (2.2) and the later "
    "formulas have it right, so it changes no result.",
    label="The likelihood under (3.3)",
    right=r"\int w\,dx = " + factor % "x",
    words=(factor % "x_i", factor % "x"),
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# A slip of words, checked on a normal curve, and the outcome of every check
variance = sp.Symbol("v", positive=True)
formulas.let({r"\Sigma": variance, "H_{xx}": (-(x**2) / (2 * variance)).diff(x, 2)})
formulas.erratum(
    "15",
    r"\Sigma = \frac{1}{H_{xx}}",
    "The sign is changed twice, where once is right. A matrix of two rows has the same determinant "
    "as its negative, so it changes no result.",
    label="The definition of Σ, under (3.6)",
    right=r"\Sigma = -\frac{1}{H_{xx}}",
    words=(
        r"\boxed{\text{minus the negatives}}\text{ of the inverse Hessians}",
        r"\boxed{\text{the negatives}}\text{ of the inverse Hessians}",
    ),
)
formulas.summary()


# %% [markdown] tags=["choices"]
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper, or our copy, leaves open | Our choice | Why |
# |---|---|---|
# | The partition of Figure 2 | We use eight classes that peak at 0.05, 0.25, 0.5, 0.75, 1, 1.5, 2 and 3, each falling to 0 at its neighbours' peaks | This is a guess, as our copy has lost the figure. S. A. Mohammed's paper "Maximum Likelihood and Moment Estimation for the Exponentiated Pareto Distribution Based on Fuzzy Data" prints these classes. It credits them to two sources, one of which is this paper's reference [23]. We also try five other partitions, chosen **after** seeing the results. |
# | How a lifetime becomes a label | We draw the label with probability equal to its membership | The paper refers to its reference [24], which we have not seen. The paper's own section 2 describes memberships in this way, and only then is (2.2) the true likelihood. We also try the label of largest membership. |
# | Samples with no finite MLE | We leave them out, and count them | Keeping them would make the bias and the MSE of α infinite. So a printed bias or MSE of NR, EM or BET1 can fail our test, but we never count it as reproduced. |
# | Where NR starts and stops | We start from rough estimates made from the labels, and shorten any step that goes downhill | None is stated. We find that there is no MLE when the likelihood levels off along the ridge, with no peak above that level. |
# | Where EM starts and stops | We start at the true values, and stop at a change below $10^{-6}$ | The example states that tolerance. A run that takes 3,000 steps counts as failed. EM is not run where there is no MLE. Under the other readings, we use NR's estimates for EM. |
# | Tierney-Kadane under Prior I | We use (3.6) wherever its three local peaks exist, and otherwise count the sample as having no estimate | The posterior is improper, but the paper reports the formula. |
# | The rainfall data | We use the 52 values of Simpson, Olsen and Eden (1975) | The paper does not list its data. It cites Simpson (1972), whose table we have not seen, so ours are a stand-in, and we give no verdict on the example. We decided that **after** seeing the results. |
# | How to compare errors that have no mean | In testing the conclusions, we cap each error at the size of the true value | A sample with no MLE gets the cap. This favours the MLE, whose errors are the largest. **After** seeing the results, we chose to compare BET1 only on the samples where it has a value, and to follow BET2's errors over n with no cap, since they need none. |
# | What "almost identical", "very close" and "not gain much" mean | We take them to mean within 10% | The paper gives no margin, so this one is ours. |

# %% [markdown]
# ### The stated method
#
# The paper applies four estimators to each sample: Newton-Raphson (NR), EM, and Tierney-Kadane under Priors I and II, which it calls BET1 and BET2. The library gives three of them, for a whole batch of samples at once.

# %%
def estimators(sample):
    newton = fz.fit(sample, lomax)
    found = {"NR": newton.params}
    for label, hyperparameters in {"BET1": (0, 0), "BET2": prior}.items():
        raw = fz.bayes(sample, lomax, hyperparameters, "tierney_kadane").raw
        has_all_peaks = np.isfinite(raw["alpha"] + raw["lam"])
        found[label] = {name: np.where(has_all_peaks, raw[name], np.nan) for name in NAMES}
    results = {(method, name): found[method][name] for method in found for name in NAMES}
    return results | {"NR steps": newton.iterations, "no MLE": newton.status == "no_finite_maximum"}


# %% [markdown]
# EM needs hundreds of steps for each sample, so we give it a fast E step. Between two knots it uses five Gauss-Legendre points. Beyond the last knot, the three integrals have closed forms.

# %%
unit, unit_weights = np.polynomial.legendre.leggauss(5)
starts, widths = np.r_[0, knots[:-1]][:, None], np.diff(np.r_[0, knots])[:, None]
nodes = (starts + widths * (unit + 1) / 2).ravel()
weights = (widths * unit_weights / 2).ravel() * partition.membership(nodes).T


def class_means(alpha, lam):
    """E[U] and E[V]: one row a class, and one column a replication."""
    stretch = 1 + np.outer(nodes, lam)
    U = np.log(stretch)
    f = np.exp(-(alpha + 1) * U)  # the density, without its factor alpha * lam
    mass, with_U, with_V = weights @ f, weights @ (f * U), (weights * nodes) @ (f / stretch)

    end = 1 + lam * knots[-1]
    tail = end**-alpha / (alpha * lam)
    mass[-1] += tail
    with_U[-1] += tail * (np.log(end) + 1 / alpha)
    with_V[-1] += tail * (1 - alpha / (alpha + 1) / end) / lam
    return with_U / mass, with_V / mass


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check that E step against the library's
fast_U, fast_V = class_means(np.array([2.0]), np.array([1.5]))
for g, fast in (lambda t: np.log1p(1.5 * t), fast_U), (lambda t: t / (1 + 1.5 * t), fast_V):
    slow = fz.conditional_mean(partition.classes, lomax, g, alpha=2, lam=1.5)
    formulas.confirm("The sum of the classes' means", fast.sum(), slow.sum(), 1e-4, "Add knots.")


# %% [markdown]
# The iteration is the paper's (2.9) and (2.10). A sample leaves the batch as soon as it has converged.

# %%
def papers_em(counts, start, active):
    """Run EM on the rows `active`. Returns the estimates, and the steps that each took."""
    estimates, steps = np.full((2, len(counts)), np.nan), np.full(len(counts), np.nan)
    shares = (counts[active] / counts[active].sum(axis=1, keepdims=True)).T.copy()
    alpha, lam = np.outer(start, np.ones(len(active)))
    for step in range(1, 3001):
        if not len(active):
            break
        mean_U, mean_V = ((means * shares).sum(axis=0) for means in class_means(alpha, lam))
        new_alpha = 1 / mean_U
        new_lam = 1 / ((new_alpha + 1) * mean_V)
        done = np.hypot(new_alpha - alpha, new_lam - lam) < 1e-6
        alpha, lam = new_alpha, new_lam
        if done.any():
            estimates[:, active[done]], steps[active[done]] = (alpha[done], lam[done]), step
            active, alpha, lam, shares = (v[..., ~done] for v in (active, alpha, lam, shares))
    return dict(zip(NAMES, estimates, strict=True)), steps


# %% [markdown]
# One *replication* draws a sample of counts, and applies all four. The *design* lists every pair of a true law and a sample size. Running it takes about fifteen seconds.

# %%
def draw(rng, size, truth, n, classes=partition, rule="random"):
    chances = fz.class_probabilities(classes, lomax, rule, alpha=truth[0], lam=truth[1])
    return fz.draw_counts(chances, n, size, rng)


def experiment(rng, size, truth, n):
    counts = draw(rng, size, truth, n)
    results = estimators(partition.sample(counts))
    estimates, steps = papers_em(counts, truth, np.flatnonzero(~results["no MLE"]))
    return results | {("EM", name): estimates[name] for name in NAMES} | {"EM steps": steps}


design = sim.grid(truth=truths, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed, block=1000)


# %% [markdown]
# The paper also fits the rainfall from 26 seeded and 26 unseeded clouds in south Florida, as triangles that reach 5% below each value and 3% above it. It uses the same estimators, but with 0.0001 for Prior I's zeros.

# %%
def em_step(sample, alpha, lam):
    at = {"alpha": alpha, "lam": lam}
    mean_U = fz.conditional_mean(sample, lomax, lambda t: np.log1p(lam * t), **at).mean()
    mean_V = fz.conditional_mean(sample, lomax, lambda t: t / (1 + lam * t), **at).mean()
    return 1 / mean_U, 1 / ((1 / mean_U + 1) * mean_V)


def em_path(sample, start=(1, 0.01)):
    """Every step of the paper's EM, for any one sample."""
    path = [start]
    while len(path) < 2 or np.linalg.norm(np.subtract(*path[-2:])) >= 1e-6:
        path.append(em_step(sample, *path[-1]))
    return np.array(path)


def example(sample):
    rows = {"NR": fz.fit(sample, lomax).params}
    for label, hyperparameters in {"TK vague": (1e-4, 1e-4), "TK informative": prior}.items():
        rows[label] = fz.bayes(sample, lomax, hyperparameters, "tierney_kadane", check=False).raw
    return {("Example", row, name): v for row in rows for name, v in rows[row].items()}


rain = run.example("rainfall")
clouds = fz.Sample.around(rain, below=0.05, above=0.03)
path = em_path(clouds)

# %% [markdown]
# The tables give each estimator's bias, which the paper calls EB, and its MSE. We compute these, and only then open the file of printed numbers. Each is tested against ours: could a study of 1,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File each result under its table, row and column in the paper
TABLE = {((1, 1), "alpha"): 1, ((1, 1), "lam"): 2, ((2, 1.5), "alpha"): 3, ((2, 1.5), "lam"): 4}
METHODS, MEASURES = ("NR", "EM", "BET1", "BET2"), {"EB": sim.bias, "MSE": sim.mse}


class Entry(NamedTuple):
    """What one number of Tables 1 to 4 measures."""

    truth: tuple
    parameter: str
    n: int
    method: str
    measure: str

    def place(self):
        number = TABLE.get((self.truth, self.parameter), f"of {self.parameter} at {self.truth}")
        return f"Table {number}", f"n={self.n}", f"{self.method} {self.measure}"


def tables(study):
    results = {}
    for ((truth, n, *_), draws), method, measure in product(study.items(), METHODS, MEASURES):
        for name, value in zip(NAMES, truth, strict=True):
            if (method, name) in draws:
                place = Entry(truth, name, n, method, measure).place()
                results[place] = MEASURES[measure](draws[method, name], value)
    return results


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Open the printed numbers, and start the ledger
published = run.published()
PAPERS_SIZES = np.array([15, 20, 25, 30, 40, 50, 70, 100, 200])
every = (Entry(*of, *rest) for of, *rest in product(TABLE, PAPERS_SIZES, METHODS, MEASURES))
entries = {entry.place(): entry for entry in every}
printed = {entry: published[key] for key, entry in entries.items()}

em_rows = {("Example", "EM", name): value for name, value in zip(NAMES, path[-1], strict=True)}
ledger = audit.Ledger(published, tables(study) | example(clouds) | em_rows, replications=1000)
if list(knots) != [0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3]:
    ledger.withhold("the partition is not the one we read", lambda key: key in entries)
if list(prior) != [2, 2]:
    ledger.withhold(
        "the prior is not the paper's", lambda key: key in entries and entries[key].method == "BET2"
    )

# %% [markdown]
# Two kinds of number need care. **The MLE's bias and MSE are undefined**, because with positive probability there is no finite estimate. Even over the samples that have one, a few enormous estimates dominate the average. So such a number can never be confirmed. It can still be refuted, if it is too small even when our largest errors are capped. And the rainfall's estimates depend on data that we may not have.

# %%
ledger.never_confirm(
    "this mean is undefined, and our value covers only the samples with an estimate",
    lambda key: key in entries and entries[key].method != "BET2",
)
ledger.withhold(
    "the paper does not list its data, so ours are a stand-in",
    lambda key: key.table == "Example",
)
first_look = ledger.counts()
run.remark(
    f"At this first look, {first_look.reproduced} of the {len(published)} printed numbers pass "
    f"under the stated method, and {first_look.differs} differ. The rest have no fair test. Many "
    "of these outcomes depend on our guess at the partition, and are set aside below."
)


# %% [markdown]
# Medians do exist, and can count a missing MLE as an $\hat\alpha$ of infinity and a $\hat\lambda$ of 0. The last columns show how often each of the other estimators gave no number.

# %%
def with_limits(draws, method, name):
    return np.nan_to_num(draws[method, name], nan=np.inf if name == "alpha" else 0, posinf=np.inf)


rows = {}
for (truth, size), draws in study.items():
    row = rows[f"{truth} n={size}"] = {"no MLE, %": 100 * draws["no MLE"].mean()}
    for name, value in zip(NAMES, truth, strict=True):
        errors = with_limits(draws, "NR", name) - value
        row[f"median error, {name}"] = np.median(errors)
        row[f"median squared error, {name}"] = np.median(errors**2)
    row |= {f"{m} failed, %": 100 * np.isnan(draws[m, "alpha"]).mean() for m in METHODS[1:]}
summaries = pd.DataFrame(rows).T
run.table("summaries that exist", summaries, digits=3)


# %% [markdown]
# ## Why the numbers differ
#
# We found no procedure that gives these numbers. Here is what can be shown, and what we tried.
#
# ### The printed errors are below the Cramér-Rao bound
#
# No unbiased estimator has a variance below the Cramér-Rao bound. By exercise 2, $n$ times the bound for exact lifetimes is $\alpha^2(\alpha+1)^2$ for the shape. For the rate, it is $\lambda^2(\alpha+1)^2(\alpha+2)/\alpha$. Labels carry less information, so their bound is higher, *whatever the partition*.
#
# We can be more generous still, and suppose that the other parameter is known. That divides each bound by $(\alpha+1)^2$. A biased estimator can beat such a bound, so this is strong evidence and not a proof.

# %%
def bounds(truth, parameter):
    """n times the bound for exact lifetimes: with the other parameter known, and without."""
    alpha, lam = truth
    other_known = alpha**2 if parameter == "alpha" else lam**2 * (alpha + 2) / alpha
    return other_known, other_known * (alpha + 1) ** 2


below = below_exact = 0
for entry, number in printed.items():
    if entry.measure == "MSE" and entry.method != "BET2":
        other_known, exact = bounds(entry.truth, entry.parameter)
        what = "the Cramér-Rao bound for an unbiased estimate from exact data"
        breach = audit.variance_bound(number, exact / entry.n, what)
        ledger.note_bound(entry.place(), breach)
        below_exact += entry.method == "NR" and bool(breach)
        below += entry.method == "NR" and bool(audit.variance_bound(number, other_known / entry.n))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the bounds and the printed errors
_, axes = plt.subplots(1, 4, figsize=(7.5, 2.6), sharex=True, sharey=True)
rows, rates, sizes = {}, [], PAPERS_SIZES
for ((truth, name), number), ax in zip(TABLE.items(), axes.flat, strict=True):
    other_known, exact = bounds(truth, name)
    fuzzy = audit.information_bound(partition, lomax, alpha=truth[0], lam=truth[1])[name]
    column = [printed[truth, name, size, "NR", "MSE"] for size in sizes]
    mse = np.array([value.value for value in column])
    rates.append(audit.convergence_rate(sizes, column))
    ax.loglog(sizes, fuzzy / sizes, label="bound: our labels")
    ax.loglog(sizes, exact / sizes, label="bound: exact data")
    ax.loglog(sizes, other_known / sizes, label="bound: exact, one unknown")
    ax.loglog(sizes, mse, "ko", ms=3.5, label="printed MSE of NR")
    title = f"Table {number}: {'α' if name == 'alpha' else 'λ'} at {truth}"
    ax.set(title=title, xlabel="n", ylabel="variance or MSE")
    ax.set_xticks([15, 50, 200], labels=[15, 50, 200])
    ax.minorticks_off()
    ax.label_outer()
    rows[f"Table {number}"] = [other_known, exact, fuzzy, (sizes * mse).min(), (sizes * mse).max()]
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
run.figure(
    "information bound",
    caption="Each line is the least variance that an unbiased estimate can have. Every printed MSE "
    "of Newton-Raphson (NR) lies below the bound for exact data, and most lie below even the "
    "bound with the other parameter known.",
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate them
columns = [f"bound: {data}" for data in ("exact, other known", "exact", "our labels")]
by_table = pd.DataFrame(rows, [*columns, "least printed MSE", "greatest printed MSE"]).T
run.table("information bound", by_table.rename_axis("each times n"), digits=3)
run.remark(
    f"Of the {4 * len(sizes)} printed MSEs of NR, {below} lie below even the lowest bound. They "
    f"also fall too slowly. An MSE should fall like 1/n, and these fall like powers of n from "
    f"{max(rates):.2f} to {min(rates):.2f}."
)

# %% [markdown]
# The printed errors thus imply far less scatter than an unbiased estimator can have, with any partition or encoding. An estimator that is pulled toward the true values could give them, but the MLE is not such an estimator.
#
# ### EM's column follows Newton-Raphson's
#
# Both algorithms seek the same maximum. So their columns should be nearly equal, and they are. The small gap that is left has one sign. An EM that creeps from a fixed start, and stops early, can leave such a gap, so it is no sign of an error.

# %%
of_nr = [entry for entry in printed if (entry.method, entry.measure) == ("NR", "MSE")]
excess = np.round([printed[e._replace(method="EM")].value - printed[e].value for e in of_nr], 4)
run.remark(
    f"In the paper, EM's MSE exceeds NR's in {np.sum(excess > 0)} of {len(excess)} rows, by at "
    f"most {excess.max():.4f}, and is below it in {np.sum(excess < 0)}. In our re-run the two "
    "differ only where EM reaches its step limit, far out toward either end of the ridge."
)

# %% [markdown]
# ### Other readings of the partition
#
# Our partition is a guess, so a verdict must not hang on it. We run the study again with the label of largest membership, and with five other partitions: narrower, wider, coarser, finer, and evenly spaced. These runs have half the replications. EM seeks the same maximum as Newton-Raphson, so here its columns use Newton-Raphson's estimates.

# %%
READINGS = {
    "the label of largest membership": (knots, "largest"),
    "knots half as far out": (np.divide(knots, 2), "random"),
    "knots three times as far out": (np.multiply(knots, 3), "random"),
    "five classes": ([0.1, 0.5, 1, 2, 4], "random"),
    "twelve classes": ([0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10], "random"),
    "evenly spaced knots": (np.arange(1, 9) / 2, "random"),
}


def under_reading(rng, size, truth, n, reading):
    peaks, rule = READINGS[reading]
    classes = fz.Partition.from_knots(peaks)
    results = estimators(classes.sample(draw(rng, size, truth, n, classes, rule)))
    return results | {("EM", name): results["NR", name] for name in NAMES}


fewer, studies = max(replications // 2, 50), {}
for reading in READINGS:
    cells = sim.grid(truth=truths, n=sample_sizes, reading=[reading])
    studies[reading] = sim.simulate(under_reading, cells, fewer, seed, block=1000)
    ledger.try_reading(reading, tables(studies[reading]))


# %% [markdown]
# All the numbers for one pair of true values and one $n$ come from the same simulated samples. They form a *run*, and stand or fall together.

# %%
def run_of(key):
    return f"{entries[key].truth} n={entries[key].n}" if key in entries else None


ledger.name_runs(run_of)
in_failing_runs = ledger.counts(in_failing_runs=True)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count what survives all the readings
outcomes = ledger.frame().query("table != 'Example'")
of_the_mle = outcomes[outcomes.column.isin(["NR MSE", "EM MSE"])]
robust = int((of_the_mle.verdict == "differs").sum())
depending = (outcomes.reason == "other_reading").sum()
run.remark(
    f"For {depending} numbers, the outcome depends on the reading. "
    f"{(outcomes.verdict == 'reproduced').sum()} pass under all seven. Of "
    f"the {len(of_the_mle)} MSEs of NR and EM, {robust} differ under all seven. "
    f"Of the numbers that pass, {in_failing_runs.reproduced} belong to a run in which another "
    f"fails under every reading. So do {in_failing_runs.undetermined} of those with no verdict."
)


# %% [markdown]
# ### What else we tried on the tables
#
# We tried exact lifetimes with no vagueness at all, and an MSE divided by $n$. Neither gives the tables.

# %%
def exact_experiment(rng, size, truth, n):
    x = lomax.sample((size, n), rng, alpha=truth[0], lam=truth[1])
    fit = fz.fit(fz.Sample.exact(x), lomax)
    return {("NR", k): v for k, v in fit.params.items()} | {"no MLE": ~fit.converged}


exact_study = sim.simulate(exact_experiment, design, fewer, seed)
ledger.try_slip("exact lifetimes", tables(exact_study))
divided = {
    key: sim.average(ledger.rerun[key].terms() / entry.n)
    for key, entry in entries.items()
    if entry.measure == "MSE" and key in ledger.rerun
}
ledger.try_slip("MSE divided by n", divided)
tried = ledger.attempts()[["tried", "cells", "agree before", "agree after", "explains"]]
run.table("attempts on the tables", tried, show=is_papers_design)

# %% [markdown]
# The encoding rule matters little for the summaries that do exist, either.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Tabulate both rules, at the least and the greatest sample size
rows = {}
for (truth, size), draws in study.items():
    largest = "the label of largest membership"
    for rule, found in {"drawn": draws, "largest": studies[largest][truth, size, largest]}.items():
        if size in (min(sample_sizes), max(sample_sizes)):
            rows[f"{truth} n={size}", rule] = {
                "no MLE, %": 100 * found["no MLE"].mean(),
                "median MLE of alpha": np.median(with_limits(found, "NR", "alpha")),
                "BET2 MSE of alpha": sim.mse(found["BET2", "alpha"], truth[0]).value,
            }
run.table("encoding rules", pd.DataFrame(rows).T.rename_axis(["design", "rule"]), digits=3)

# %% [markdown]
# ### The two rainfall estimates contradict each other
#
# The paper prints $(0.7843, 0.0054)$ for Newton-Raphson, and $(0.7844, 0.0052)$ for EM. It does not list its data, but we do not need them. Write $U = \log(1 + \lambda x)$, as in the lesson. At a solution of the likelihood equations, (2.3) says that the mean of $U$ is $1/\alpha$. And (2.4) says that the slope of that mean in $\log\lambda$ is $1/(\alpha+1)$.
#
# Now $U$ is convex in $\log\lambda$, so it lies above its tangent. If both pairs solve the equations for the same lifetimes, then going from the smaller rate $\lambda_2$ to the larger $\lambda_1$ must raise $1/\alpha$ by at least $\log(\lambda_1/\lambda_2)/(\alpha_2+1)$. Triangles this narrow hardly change that. We take the rates as close together as their rounding allows.

# %%
least_rise = np.log(0.00535 / 0.00525) / (0.78445 + 1)
least_gap = 0.78435 - 1 / (1 / 0.78435 + least_rise)
clash = (
    f"if NR and EM both solve the likelihood equations, their rates force their shapes at least "
    f"{least_gap:.4f} apart, and they are within 0.0002"
)
for row, name in product(("NR", "EM"), NAMES):
    ledger.note_contradiction(("Example", row, name), clash)
run.remark(f"So {clash}.")


# %% [markdown]
# The two cannot both be solutions, for any data, though one misprinted digit in either rate would resolve that. An EM run that stopped early would not. Each step of EM takes its shape from (2.3), at the rate of the step before. So a step whose shape is the MLE's began at the MLE's rate, and stays there.
#
# To see this in numbers, we raise our 52 values to a power and rescale them, so that their MLE is the printed NR estimate, with the least rate that rounds to it. Then we take one EM step from each of many rates, and keep the steps that land on the printed 0.0052.

# %%
def fitted_to(values):
    return fz.fit(fz.Sample.around(values, 0.05, 0.03), lomax).params


power = brentq(lambda p: fitted_to(rain**p)["alpha"] - 0.7843, 1, 2)
bent = fz.Sample.around(rain**power * fitted_to(rain**power)["lam"] / 0.00535, 0.05, 0.03)
landed = np.array([em_step(bent, 0.7843, rate) for rate in np.linspace(0.005, 0.0054, 81)])
early_shapes = landed[landed[:, 1].round(4) == 0.0052, 0]
run.remark(
    f"Those steps have shapes from {early_shapes.min():.3f} to {early_shapes.max():.3f}, where the "
    "paper prints 0.7844 for EM."
)

# %% [markdown]
# On our 52 values as they stand, the printed estimate lies well down the side of the hill, and not on the crest at all.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the rainfall's likelihood
best = fz.fit(clouds, lomax)
printed_mle = {name: published["Example", "NR", name] for name in NAMES}
plt.figure(figsize=(6, 4))
fz.plot_contour(best, plt.gca(), marks={"printed": {k: v.value for k, v in printed_mle.items()}})
run.figure(
    "rainfall contour",
    caption="On our stand-in for the rainfall data, the printed estimate lies off the ridge.",
)
gap = audit.likelihood_gap(clouds, lomax, printed_mle)
run.remark(
    f"The maximum log-likelihood is {best.loglik:.4f}. The best point that rounds to the printed "
    f"estimate is {gap:.2f} lower, where 3.0 is the edge of a 95% confidence region."
)

# %% [markdown]
# Since the paper does not list its data, that shows only that the printed estimate is not the MLE of *these* values. We also tried each half of the data, other triangles, and one value with its decimal point moved.

# %%
versions = {
    "the seeded clouds only": fz.Sample.around(rain[:26], 0.05, 0.03),
    "the control clouds only": fz.Sample.around(rain[26:], 0.05, 0.03),
    "exact values": fz.Sample.exact(rain),
    "triangles from 0.05 x, not 0.95 x": fz.Sample.around(rain, 0.95, 0.03),
    "spreads of 0.5 and 0.3": fz.Sample.around(rain, 0.5, 0.3),
}
target = np.log([value.value for value in printed_mle.values()])


def nearest(estimates):
    """The row of estimates that is nearest to the printed pair."""
    return np.nanargmin(np.abs(np.log(estimates) - target).max(axis=1))


moved = [rain * np.where(np.arange(52) == j, k, 1) for j in range(52) for k in (0.01, 0.1, 10, 100)]
fits = np.column_stack(list(fz.fit(fz.Sample.around(moved, 0.05, 0.03), lomax).params.values()))
label = f"the nearest of {len(moved)} moved decimal points"
versions[label] = fz.Sample.around(moved[nearest(fits)], 0.05, 0.03)

# %% [markdown]
# Last, we try an EM run that stopped early. None of these gives the printed estimate.

# %%
rows = {}
for label, sample in versions.items():
    ledger.try_slip(label, results := example(sample))
    rows[label] = [results["Example", "NR", name] for name in NAMES]

steps = np.concatenate([path, em_path(clouds, (1, 1)), em_path(clouds, (0.5, 0.005))])
early = rows["the nearest step of EM, from three starts"] = steps[nearest(steps)]
ledger.try_slip("EM stopped early", dict(zip(em_rows, early, strict=True)))
rows["printed"] = np.exp(target)
run.table("rainfall search", pd.DataFrame(rows, NAMES).T.rename_axis("tried"))

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. A number is *undetermined* if its outcome depends on the partition, if the test could not have caught a gross error there, or if its estimate is missing in most samples. For NR, EM and BET1, the line would change wildly with the seed, and the bars have no useful upper end. Only BET2 has a true bias and a true MSE.
#
# ### Table 1
#
# The estimates of $\alpha$, when the truth is $(\alpha, \lambda) = (1, 1)$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, beside our re-run
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Table 2
#
# The estimates of $\lambda$, at the same truth.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, beside our re-run
run.compare(ledger, "Table 2")

# %% [markdown]
# ### Table 3
#
# The estimates of $\alpha$, at $(2, 1.5)$. The tail is lighter there, so the exponential limit is closer.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 3, beside our re-run
run.compare(ledger, "Table 3")

# %% [markdown]
# ### Table 4
#
# The estimates of $\lambda$, at $(2, 1.5)$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 4 beside our re-run, and any tables for true values that the paper lacks
run.compare(ledger, "Table 4")
for table in sorted({key.table for key in ledger.rerun} - {key.table for key in published}):
    run.compare(ledger, table)


# %% [markdown]
# ### The four tables, re-run
#
# Here are the tables as the paper would print them, with our values under the stated method. Only BET2 has a bias and an MSE, so a note stands in place of the others. For the MLE, the medians that we gave after the stated method can serve in their place.

# %%
def layout(key):
    return Place(row=key.row.removeprefix("n="), column=tuple(key.column.split()))


NO_MLE = "Undefined, because some samples have no finite maximum likelihood estimate"
NO_POSTERIOR = "Undefined, because Prior I gives an improper posterior for every sample"
undefined = {
    NO_MLE: lambda key: key.column.startswith(("NR", "EM")),
    NO_POSTERIOR: lambda key: key.column.startswith("BET1"),
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show and save each table
for truth, (name, symbol) in product(truths, {"alpha": r"\alpha", "lam": r"\lambda"}.items()):
    table = Entry(tuple(truth), name, 0, "", "").place()[0]
    caption = rf"""Estimated bias (EB) and mean squared error (MSE) of the estimates of ${symbol}$,
    when $\alpha = {truth[0]:g}$ and $\lambda = {truth[1]:g}$. The labels are our own, and peak at
    {", ".join(f"{knot:g}" for knot in knots)}."""
    run.rerun_table(ledger, table, layout, stub=["$n$"], caption=caption, undefined=undefined)

# %% [markdown]
# ### Example
#
# The rainfall, in acre-feet. The plot shows each printed number's distance from our re-run, in per cent. Our data are a stand-in for the paper's.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The example, beside our re-run
run.compare(ledger, "Example")


# %% [markdown]
# ## The paper's conclusions
#
# Section 4.1 says that an EM step is cheaper than a Newton-Raphson step, and section 5 says that EM is slower. Both can be true. We count integrals and steps, since counts are the same on every machine. For each label, a step needs the label's probability, and each mean $E_i$ that appears in the lesson's equations for that step.

# %%
def integrals_in(*tags):
    shown = [latex for tag, latex in run.equations().items() if tag.split(";")[0] in tags]
    means = re.findall(r"E_i\[(.*?)\]", " ".join(shown))
    return 1 + len(set(means))


per_step = {"NR": integrals_in("5", "6", "7", "8"), "EM": integrals_in("10", "11")}
rows = {"rainfall": [best.iterations, len(path) - 1]}
for (truth, size), draws in study.items():
    both = np.isfinite(draws["EM steps"])
    rows[f"{truth} n={size}"] = [np.median(draws[f"{m} steps"][both]) for m in per_step]
cost = pd.DataFrame(rows, ["NR steps (median)", "EM steps (median)"]).T
more_steps = cost["EM steps (median)"] / cost["NR steps (median)"]
cost["integrals, EM over NR"] = more_steps * per_step["EM"] / per_step["NR"]
run.table("cost of EM", cost, fold="The steps that each algorithm takes")

# %% [markdown]
# The other conclusions compare errors. The MLE's MSE is undefined, so we cap each error at the size of the true value, and a sample with no MLE gets the cap. That is generous to the MLE, and it makes every mean finite. BET1 has no value in many samples that do have an MLE, so we leave those out of its comparisons. For a bias, we sign the errors so that their mean is positive.

# %%
LOSSES = {"MSE": np.square, "bias": lambda errors: errors * np.sign(np.nanmean(errors))}
capped, uncapped = {}, {}
for (truth, size), draws in study.items():
    for name, value in zip(NAMES, truth, strict=True):
        cell, errors = (f"{name} at {truth}", size), {m: draws[m, name] - value for m in METHODS}
        runs_off = value if name == "alpha" else -value  # where a missing MLE was heading
        filled = {m: np.nan_to_num(errors[m], nan=runs_off) for m in ("NR", "EM")}
        capped[cell] = {m: e.clip(-value, value) for m, e in (errors | filled).items()}
        uncapped[cell] = errors


def in_print(pairs):
    """How often the first printed number of a pair is the smaller."""
    outcomes = [printed[first].value < printed[second].value for first, second in pairs]
    return f"The paper's own tables agree in {sum(outcomes)} of {len(outcomes)} comparisons."


# %% [markdown]
# The main claim is that the informative prior beats maximum likelihood. A comparison counts for or against a claim if it is significant at the 1% level, after a Bonferroni correction for the number of comparisons. Capping pulls the MLE's bias toward zero, so we also test the claim on the bias without it, on the samples that have an MLE.

# %%
claims = audit.Claims()
words = """the Bayesian procedure with informative priors gives smaller biases and MSEs compared to
the maximum likelihood method"""
own = in_print((e, e._replace(method="NR")) for e in printed if e.method == "BET2")
claims.quote("Section 5", words, own)
for what, loss in LOSSES.items():
    gains = {f"{k}, n={size}": loss(e["NR"]) - loss(e["BET2"]) for (k, size), e in capped.items()}
    claims.compare(f"BET2 has a smaller {what} than the MLE, with errors capped", gains)

has_less_bias = [abs(np.nanmean(e["BET2"])) < abs(np.nanmean(e["NR"])) for e in uncapped.values()]
less_bias = f"{sum(has_less_bias)} of {len(has_less_bias)} settings"
claims.state(
    "BET2 generally has a smaller bias than the MLE, with no cap",
    np.mean(has_less_bias) >= 0.8,
    f"it does in {less_bias}, on the samples that have an MLE",
)

# %% [markdown]
# Section 4.1 ranks that prior above all three other methods, in samples of less than 100.

# %%
words = """For small and moderate sample sizes, the Bayesian approach based on informative priors,
gives the most precise parameter estimates"""
rivals = [e for e in printed if e.n < 100 and e.method != "BET2" and e.measure == "MSE"]
claims.quote("Section 4.1", words, in_print((e._replace(method="BET2"), e) for e in rivals))
gains = {
    f"{k}, n={size}, {method}": e[method] ** 2 - e["BET2"] ** 2
    for ((k, size), e), method in product(capped.items(), ("NR", "EM", "BET1"))
    if size < 100
}
claims.compare("Below n = 100, BET2 has the least capped MSE of the four", gains)


# %% [markdown]
# Next, errors should fall as the sample grows. The paper says so "for all the methods", so one clear exception makes the claim fail. A slow change can hide between neighbouring sizes, so we compare every size with every larger one. BET2 has a true bias and a true MSE, and needs no cap. We cannot follow BET1, which has no value in most small samples.

# %%
def falls(errors, method, loss):
    """By how much a method's loss falls, from each sample size to each larger one."""
    return {
        f"{k}, n={smaller} to {larger}": loss(errors[k, smaller][method])
        - loss(errors[k, larger][method])
        for k in dict.fromkeys(setting for setting, _ in errors)
        for smaller, larger in combinations(sorted(sample_sizes), 2)
    }


NEXT_SIZE = dict(pairwise(PAPERS_SIZES))
own = in_print((e._replace(n=NEXT_SIZE[e.n]), e) for e in printed if e.n in NEXT_SIZE)
words = """For all the methods, it is observed that as the sample size increases, the biases and
MSEs of the estimates decrease as expected"""
claims.quote("Section 4.1", words, own)
for what, loss in LOSSES.items():
    differences = falls(uncapped, "BET2", loss)
    claims.compare(f"The {what} of BET2 falls as n grows", differences, always=True)
    for method in "NR", "EM":
        differences = falls(capped, method, loss)
        claims.compare(f"The capped {what} of {method} falls as n grows", differences, always=True)

# %% [markdown]
# BET2's MSE can rise because the prior's mean lies near the true values. A small sample leaves the estimate close to that mean, and a larger one lets it wander along the ridge. Our partition is a guess, so we look for the rise under every reading. The table shows the MSE of $\lambda$, for the last pair of true values.

# %%
ends, last_truth = (min(sample_sizes), max(sample_sizes)), tuple(truths[-1])
rows = {}
for reading, found in ({"our main reading": study} | studies).items():
    rows[reading] = {
        f"n={size}": sim.mse(draws["BET2", "lam"], truth[1]).value
        for (truth, size, *_), draws in found.items()
        if truth == last_truth and size in ends
    }
at_the_ends = pd.DataFrame(rows).T.rename_axis("BET2's MSE of lambda")
run.table("rising MSE", at_the_ends, digits=2)


# %% [markdown]
# The paper calls the methods "almost identical" in large samples. We take that to mean MSEs within 10% of each other.

# %%
def margin(errors, method):
    """Its mean is positive where a method's MSE is within 10% of the MLE's."""
    gap = errors[method] ** 2 - errors["NR"] ** 2
    return 0.1 * errors["NR"] ** 2 - gap * np.sign(np.nanmean(gap))


large = [e for e in printed if e.n >= 100 and e.measure == "MSE" and e.method in ("BET1", "BET2")]
apart = max(abs(printed[e].value / printed[e._replace(method="NR")].value - 1) for e in large)
own = f"In the paper's own tables, their MSEs are within {apart:.1%} of NR's."
words = """For large sample sizes (n = 100, 200), the performances of the MLEs and Bayes estimates
are almost identical"""
claims.quote("Section 4.1", words, own)
for method in "BET1", "BET2":
    margins = {f"{k}, n={n}": margin(e, method) for (k, n), e in capped.items() if n >= 100}
    claims.compare(f"The capped MSEs of the MLE and {method} are within 10%", margins)

# %% [markdown]
# It also says that Bayes gains little without prior information, and that on the rainfall the vague prior changes little. We use the same margin for both.

# %%
words = """when we do not have any prior information about the parameters, using the Bayes estimates
we may not gain much as expected"""
vague = [e for e in printed if (e.method, e.measure) == ("BET1", "MSE")]
most = max(1 - printed[e].value / printed[e._replace(method="NR")].value for e in vague)
claims.quote("Section 4.1", words, f"In the paper's own tables, BET1 gains at most {most:.1%}.")
margins = {f"{k}, n={n}": e["BET1"] ** 2 - 0.9 * e["NR"] ** 2 for (k, n), e in capped.items()}
claims.compare("BET1 lowers the MLE's capped MSE by less than 10%, if at all", margins)

words = """the Bayes estimates evaluated based on non-informative priors, are very close to the
corresponding MLEs"""
claims.quote("Section 4.2", words)
gaps = [published["Example", "TK vague", k].value / printed_mle[k].value - 1 for k in NAMES]
evidence = "the printed estimates differ by {:.1%} and {:.1%}, and we lack the data to test more"
claims.state(
    "For the rainfall, the vague prior's printed estimates are within 10% of the MLEs",
    max(np.abs(gaps)) < 0.1,
    evidence.format(*np.abs(gaps)),
)

# %% [markdown]
# Next come the remarks on the two algorithms.

# %%
words = """although less iteration is required by the NR method, the CPU time required per iteration
is substantially shorter for the EM algorithm"""
claims.quote("Section 4.1", words)
evidence = f"EM takes {more_steps.min():.0f} to {more_steps.max():.0f} times as many, in the median"
claims.state("NR takes fewer steps", more_steps.min() > 1, evidence)
evidence = "it needs {EM} integrals for each label, and NR needs {NR}; we did not time them"
claims.state("An EM step is cheaper", per_step["EM"] < per_step["NR"], evidence.format(**per_step))

words = """the maximum likelihood estimates based on Newton-Raphson and EM algorithms behave in a
very similar manner, but the EM algorithm is computationally slower"""
claims.quote("Section 5", words)
gaps = np.hstack([[abs(d["EM", k] / d["NR", k] - 1) for k in NAMES] for d in study.values()]).max(0)
close = np.mean(gaps[np.isfinite(gaps)] < 0.01)
evidence = f"where EM stopped, both its estimates are within 1% of NR's in {close:.2%} of samples"
stalled = max(np.mean(np.isnan(d["EM steps"]) & ~d["no MLE"]) for d in study.values())
evidence += f", but in up to {stalled:.0%} of a design's samples it reached our step limit"
claims.state("NR and EM give much the same estimates, where EM converges", close > 0.99, evidence)
ratios = cost["integrals, EM over NR"]
evidence = f"it needs {ratios.min():.0f} to {ratios.max():.0f} times as many integrals in all"
claims.state("EM is slower", ratios.min() > 1, evidence)

# %% [markdown]
# Last, the paper finds the estimates satisfactory in small samples. It gives no standard, so we ask only that the MLE exist in 99 samples of 100.

# %%
words = """The performances of the estimates are satisfactory in terms of biases and MSEs, even for
small sample sizes"""
claims.quote("Section 4.1", words)
no_mle = max(draws["no MLE"].mean() for draws in study.values())
no_exact_mle = max(draws["no MLE"].mean() for draws in exact_study.values())
evidence = f"up to {no_mle:.0%} of samples have none, or {no_exact_mle:.0%} with exact lifetimes"
claims.state("Even in small samples, an MLE nearly always exists", no_mle < 0.01, evidence)
run.conclusions(claims)

# %% [markdown] tags=["terms"]
# ## Words and symbols
#
# | Word or symbol | Meaning |
# |---|---|
# | $\alpha$, $\lambda$, $n$ | The two parameters of the law (1.1), and the sample size. A pair such as (2, 1.5) is the true $(\alpha, \lambda)$. Tables 1 and 2 are for $\alpha$ and $\lambda$ at (1, 1), and Tables 3 and 4 are for them at (2, 1.5). |
# | Partition, label, knot | The fuzzy information system of the paper's Figure 2, one of its fuzzy sets, and the value at which one peaks. |
# | MLE, NR, EM | The maximum likelihood estimate, and the paper's two algorithms for it: Newton-Raphson and EM. |
# | BET1, BET2 | Tierney and Kadane's approximation (3.6) to the Bayes estimate, under Prior I, whose four hyperparameters are 0, and under Prior II, where they are 2. |
# | TK vague, TK informative | The same in the rainfall example, with hyperparameters of 0.0001 and of 2. |
# | EB, MSE | The mean error and the mean squared error, over the replications. A replication is one simulated sample. |
# | Cramér-Rao bound | The least variance that an unbiased estimator can have. |

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What needs no simulation, on the MLE
proofs = [
    audit.Finding(
        "The printed MSEs of the MLE are below the least variance of an unbiased estimate.",
        f"""Even for exact lifetimes, that Cramér-Rao bound is α²(α + 1)²/n for α, and
        λ²(α + 1)²(α + 2)/(αn) for λ. Vague data can only raise it. Of the 36 printed MSEs of NR,
        {below_exact} lie below it.""",
        """In Table 3, α = 2, so at n = 200 the bound is 4 × 9/200 = 0.18. The paper prints 0.0182.
        A biased estimate can beat the bound, so we also simulated the MLE (finding 5).""",
    ),
    audit.Finding(
        "The MLE does not always exist, so its bias and MSE are undefined.",
        """As α grows with αλ fixed, the law tends to an exponential one. If a sample looks
        lighter-tailed than that, the likelihood keeps rising along this path. Our copy does not
        mention such samples.""",
        f"""At (α, λ) = (2, 1.5) and n = 15, {no_mle:.0%} of our samples are like that, or
        {no_exact_mle:.0%} with exact lifetimes.""",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What needs no simulation, on Prior I and on the rainfall
proofs += [
    audit.Finding(
        "Prior I gives no posterior, so BET1 approximates a mean that does not exist.",
        """The paper notes that this prior is improper, but the posterior is too. Along the same
        path the likelihood tends to a positive constant, so the denominator of (3.3) is
        infinite.""",
        """The paper's remedy, 0.0001 in place of 0, makes it finite. But where the likelihood on
        that path is high, the posterior mean then depends on that arbitrary number.""",
    ),
    audit.Finding(
        "The rainfall example's NR and EM estimates cannot both be the MLE.",
        """For exact values, and nearly so for the paper's narrow triangles, (2.3) and (2.4) say
        that for any data, raising λ by a factor r raises 1/α by at least (log r)/(α + 1).""",
        f"""Even allowing for rounding, the printed λ of 0.0054 and 0.0052 force the two values of α
        {least_gap:.3f} or more apart, but they are 0.7843 and 0.7844. One misprinted digit would
        resolve this. An EM run that stopped early would not.""",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What the simulation shows
count = ledger.counts()
of_bet2 = outcomes[outcomes.column.isin(["BET2 EB", "BET2 MSE"])].verdict.value_counts()
findings = [
    audit.Finding(
        "The printed MSEs of the MLE are far below ours, and we found no cause.",
        f"""Our copy has lost Figure 2, which defines the vague labels, so we tried seven readings.
        Our MSEs leave out the samples with no MLE. Of the {len(of_the_mle)} MSEs of NR and EM,
        {robust} are too small under all seven.""",
        f"""Of all {len(published)} printed numbers, {count.differs} differ, {count.reproduced}
        agree and {count.undetermined} get no verdict. But {in_failing_runs.reproduced} that agree,
        and {in_failing_runs.undetermined} with no verdict, come from a simulation in which another
        number differs, so they too should be computed again.""",
    ),
    audit.Finding(
        "Many results under the informative prior differ too.",
        f"""BET2 always exists. Of its 72 printed biases (EB) and MSEs, {of_bet2.get("differs", 0)}
        differ under all seven readings. Our value in the example that follows rests on our main
        guess at the labels.""",
        Entry((2, 1.5), "alpha", 15, "BET2", "EB").place(),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What that means for the conclusions
at_least_n, at_most_n = at_the_ends.iloc[0, [0, -1]]
conclusions = f"""The main one stands: the informative prior, whose mean of 1 is at or near the true
values, gives a smaller MSE than maximum likelihood. To compare them, we cap each error at the size
of the true value. For the bias, the result is mixed with that cap, and favours the prior in
{less_bias} without it. Bayes does gain little with no prior information, wherever BET1 has a value
often enough to test. NR and EM do agree, and EM takes cheaper steps but is slower.

Three claims about sample size fail. Errors do not fall with n “for all the methods”: BET2's MSE
of λ at (2, 1.5) rises from {at_least_n:.3f} at n = 15 to {at_most_n:.3f} at n = 200. The MLE is not
“satisfactory” in small samples, as it often does not exist. Nor is it “almost identical” to the
Bayes estimates at n = 100 and 200, if that means MSEs within 10%. These tests use our guess at the
labels."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's evidence on the tables
readings = "; ".join(
    f"{name} ({', '.join(f'{knot:g}' for knot in peaks)})"
    for name, (peaks, rule) in READINGS.items()
    if rule == "random"
)
details = {
    "The bounds": [
        f"""The table gives n times each bound, and the range of n times the printed MSE of NR. Of
        the 36 printed MSEs, {below} lie below even the bound for exact data with the other
        parameter known.""",
        by_table,
    ],
    "What can stand in for the MLE's bias and MSE": [
        """Medians do exist, if a missing MLE counts as an infinite α and a λ of 0. These are from
        our main reading, and each row is for the true (α, λ) that it names.""",
        summaries.filter(regex="no MLE|median").round(2),
    ],
    "The seven readings": [
        f"""Besides our main partition, with drawn labels and with the label of largest membership,
        we tried these: {readings}. The six further readings have {fewer} replications each. For
        {depending} numbers the outcome depends on the reading, and we give no verdict. We ran EM
        under the main reading, and NR stands in for it under the others. The table shows how
        BET2's MSE of λ at (2, 1.5) changes with n under each.""",
        at_the_ends.round(3),
    ],
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The evidence on the rainfall, and the questions that would settle the most
details["The rainfall"] = f"""For exact lifetimes, (2.3) says that the mean of log(1 + λx) is 1/α,
and (2.4) says that its slope in log λ is 1/(α + 1). It is convex in log λ, which gives the
inequality of the first page. Triangles this narrow hardly change it. On our stand-in data, the
printed NR estimate has a log-likelihood {gap:.1f} below the maximum. That says little, since the
paper's data may differ.

Each step of EM takes its α from (2.3), so stopping early does not escape the inequality. We
transformed our data so that their MLE is the printed NR estimate. The EM steps that then land on
λ = 0.0052 have an α from {early_shapes.min():.3f} to {early_shapes.max():.3f}, where the paper
prints 0.7844.

We also tried each half of our data, exact values, two wider kinds of triangle, {len(moved)} ways to
move one decimal point, and every step of EM from three starts. None gives the printed estimate."""
questions = [
    """Could you share the code for Tables 1 to 4? From where did each iteration start, and were any
    estimates bounded, or any samples discarded?""",
    "By what rule does a lifetime get its label, and what are the corners of Figure 2's labels?",
    "Which 52 rainfall values were used, and is either estimate of λ misprinted?",
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The decision
decision = """The derivations stand, and so does the finding that an informative prior lowers the
mean squared error (MSE), but the printed MSEs of maximum likelihood are far smaller than that
method gives. We recommend a major correction, which replaces Tables 1 to 4, rechecks the example,
and withdraws Prior I and three claims about sample size."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Write the report, and show its first page
run.conclude(
    ledger,
    claims,
    formulas,
    title="Estimating the parameters of Lomax distribution from imprecise information",
    authors="Abbas Pak and Mohammad Reza Mahmoudi",
    citation="Journal of Statistical Theory and Applications 17(1), 122-135 (2018), "
    "DOI 10.2991/jsta.2018.17.1.9.",
    decision=decision,
    picture="information bound",
    question="""How well do vague labels for lifetimes fix the Lomax parameters α and λ? The paper
    finds the maximum likelihood estimate (MLE) by Newton-Raphson (NR) and by EM, and Bayes
    estimates under a vague Prior I (BET1) and an informative Prior II (BET2).""",
    holds="""The likelihood and the estimators are derived correctly, apart from five slips in our
    copy that change no result.""",
    proofs=proofs,
    findings=findings,
    conclusions=conclusions,
    limits="""We worked from a machine-converted copy, and a model transcribed its numbers. The
    paper does not list its rainfall data, so ours are a stand-in. We have not seen the authors'
    code.""",
    details=details,
    choices=run.table_on_page("choices"),
    terms=run.table_on_page("terms"),
    questions=questions,
)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Measure the verdicts' error rates, if asked
def study_of_size(seed, size):
    return tables(sim.simulate(experiment, design, size, seed, block=1000))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## References
#
# The details are those of the paper's own list, or of the Burr XII paper's, except where [the data's page](../data/README.md) says otherwise.
#
# - Pak, A. and Mahmoudi, M. R. (2018). Estimating the parameters of Lomax distribution from imprecise information. *Journal of Statistical Theory and Applications* 17(1), 122-135. *The paper.*
# - Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and Applications* 23(2), 421-427. *The probability of a label.*
# - Tanaka, H., Okuda, T. and Asai, K. (1979). Fuzzy information and decision in statistical model. In *Advances in Fuzzy Sets Theory and Applications*, 303-320. North-Holland. *Fuzzy partitions.*
# - Pak, A., Parham, G. H. and Saraj, M. (2014). Inferences on the competing risk reliability problem for exponential distribution based on fuzzy data. *IEEE Transactions on Reliability* 63. *The paper's reference [24], for the encoding.*
# - Dempster, A. P., Laird, N. M. and Rubin, D. B. (1977). Maximum likelihood from incomplete data via the EM algorithm. *Journal of the Royal Statistical Society, Series B* 39(1), 1-22.
# - Tierney, L. and Kadane, J. B. (1986). Accurate approximations for posterior moments and marginal densities. *Journal of the American Statistical Association* 81, 82-86.
# - Simpson, J. (1972). Use of the gamma distribution in single-cloud rainfall analysis. *Monthly Weather Review* 100, 309-312. *The paper's source for the rainfall. Our values are those of Simpson, Olsen and Eden (1975).*

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

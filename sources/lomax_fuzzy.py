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
# > Abbas Pak and Mohammad Reza Mahmoudi, *Estimating the parameters of Lomax distribution from imprecise information*, Journal of Statistical Theory and Applications 17(1), 122-135 (2018), DOI 10.2991/jsta.2018.17.1.9.
#
# An observer cannot measure a lifetime, but can pick one of eight vague labels for it. How well do such labels pin down the two parameters of a heavy-tailed law, and does a prior help?
#
# **What you will learn.** This chapter derives Newton-Raphson, EM and the Tierney-Kadane approximation for labelled data. Its main lesson is about a *ridge*: a direction in which the likelihood barely changes. The ridge makes EM crawl, can leave no maximum likelihood estimate (MLE) at all, and ruins a "non-informative" prior. It assumes the [primer](primer.ipynb).
#
# **What the re-run found, at the paper's design.** The estimators are derived correctly, apart from two formulas that differ in our copy, but the tables and the example do not reproduce, and we found no cause. The printed errors are far below what the data allow an unbiased estimator. The main conclusion, that the informative prior gives the most precise estimates, does hold. The [summary](#Summary) has the details.
#
# Equations numbered like (2.3) are the paper's, and those like (L1) are ours. SymPy reads every numbered equation from this page and checks it, in the folded cells. We worked from a machine-converted copy that has lost its figures. So the labels are our guess, and a formula that is wrong "in our copy" may be right in the journal.
#
# ## Parameters
#
# The defaults are the paper's design as we read it. You can change them and run everything again. The computed sentences, tables and figures will follow your values, but **the fixed text describes the paper's design**.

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
from itertools import pairwise, product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy.optimize import minimize

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("lomax_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(alpha="shape", lam="1/scale")
NAMES = lomax.parameters
partition = fz.Partition.from_knots(knots)

# %% [markdown]
# ## The model
#
# The paper writes the Lomax law with a shape $\alpha$ and a *rate* $\lambda$. The chance of failing by the time $x$ is
#
# $$F(x) = 1 - (1+\lambda x)^{-\alpha}, \tag{1.2}$$
#
# and its slope is the density,
#
# $$f(x) = \alpha\lambda\,(1+\lambda x)^{-(\alpha+1)}. \tag{1.1}$$
#
# We keep this notation, because a gamma prior on a rate is not a gamma prior on a scale. Now let $\alpha$ grow while the product $k = \alpha\lambda$ stays fixed. Then $(1 + kx/\alpha)^{-\alpha}$ tends to $e^{-kx}$, so the law tends to an exponential one. Many different pairs $(\alpha, \lambda)$ therefore give nearly the same law. Much of this chapter is about that limit.
#
# ### Figure 1, reconstructed
#
# A vague label has a *membership function* $\mu(x)$, a grade between 0 and 1 for each true value. A *fuzzy partition* is a set of labels whose memberships add up to 1 at every $x$. Then the memberships can be read as the chances that the observer picks each label.
#
# The paper's Example 1 has five labels for the length of a boulder, and completes them with a sixth, which is 1 minus their sum. The text gives each label's core. The sloping edges are our own guess, and the remainder comes out as one bump in each gap.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
plt.gca().set(xlabel="length in inches", ylabel="membership", title="Figure 1 (a reconstruction)")
plt.legend(loc="center left", bbox_to_anchor=(1, 0.5))
run.figure("Figure 1", "Five fuzzy labels, and the class that completes them")

# %% [markdown]
# ### Figure 2, reconstructed
#
# The simulation's partition is lost with the figure, and for the encoding the paper refers to its reference [24], which we have not seen. The [exponentiated Pareto paper](exppareto_fuzzy.ipynb) prints a partition that it credits to earlier work by this paper's first author, and we use that. Its last class starts at 2, so everything in the far tail gets the same label. That is costly, because the tail is where a Lomax law differs from an exponential one.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.5, 1))
fz.plot_memberships(partition, left).set_title("Figure 2 (a reconstruction)")
for (a, b), marker in zip(truths, "os^vd" * len(truths), strict=False):
    chances = fz.class_probabilities(partition, lomax, alpha=a, lam=b)
    right.plot(np.arange(len(partition)) + 1, chances, marker=marker, label=f"α = {a:g}, λ = {b:g}")
right.set(xlabel="class", ylabel="probability", ylim=0, title="how often each label is used")
right.legend()
run.figure("Figure 2", "The eight fuzzy classes, and their probabilities")

# %% [markdown]
# Units with the same label cannot be told apart, so a sample is just eight counts. We use this one, of 50 units, throughout the derivations.

# %%
labels = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])
counts = np.array([7, 8, 5, 4, 4, 4, 4, 14])
small = labels.sample(counts)


# %% [markdown]
# ## Maximum likelihood
#
# ### The likelihood
#
# A unit gets the label with membership $\mu_i$ if its lifetime is some $x$, and that $x$ draws this label. Adding over all $x$, the probability is $\int \mu_i f\,dx$. The log-likelihood $\ell$ is the sum of the logarithms of these, over the $n$ units. The factor $\alpha\lambda$ leaves each integral:
#
# $$\ell = n\log\alpha + n\log\lambda + \sum_i \log \int (1+\lambda x)^{-(\alpha+1)}\,\mu_i\,dx. \tag{2.2}$$
#
# Its derivatives are ratios of integrals, which are easier to read as means. By Bayes' rule, a unit with this label has a lifetime whose density is proportional to $\mu_i f$. For any function $g$ of the lifetime, we write
#
# $$E_i[g] = \frac{\int g\,\mu_i\,f\,dx}{\int \mu_i\,f\,dx}.$$
#
# Two functions of the lifetime will keep appearing, so we name them:
#
# $$U = \log(1+\lambda x), \qquad V = \frac{x}{1+\lambda x}. \tag{L1}$$
#
# The integrand of (2.2) is $\mu_i\,e^{-(\alpha+1)U}$, and $V$ is the slope of $U$ in $\lambda$. So differentiating in $\alpha$ multiplies the integrand by $-U$, and differentiating in $\lambda$ multiplies it by $-(\alpha+1)V$. The derivative of the logarithm then divides by the integral, which makes each a mean. The two slopes, called the *score*, are
#
# $$\ell_\alpha = \frac{n}{\alpha} - \sum_i E_i[U], \tag{2.3}$$
#
# $$\ell_\lambda = \frac{n}{\lambda} - (\alpha+1)\sum_i E_i[V]. \tag{2.4}$$
#
# The MLE makes both zero. In code, `fz.conditional_mean` gives $E_i$ for each of the eight labels, and a sum over units is a sum weighted by the counts.

# %%
def sums(alpha, lam):
    """The sums over the sample of E[U] and of E[V]."""
    U, V = (lambda x: np.log1p(lam * x)), (lambda x: x / (1 + lam * x))
    return [counts @ fz.conditional_mean(small, lomax, g, alpha=alpha, lam=lam) for g in (U, V)]


# %% [markdown]
# We check (2.3) and (2.4) against the library's score, at one point.

# %%
sum_U, sum_V = sums(2, 1.5)
by_hand = [50 / 2 - sum_U, 50 / 1.5 - (2 + 1) * sum_V]
formulas.confirm(
    "The score at (2, 1.5)", by_hand, fz.derivatives(small, lomax, alpha=2, lam=1.5)[0], 1e-6
)

# %% [markdown]
# ### Newton-Raphson
#
# Newton-Raphson replaces $\ell$, near the current guess, by the quadratic with the same slopes and curvatures, and jumps to its top. The step, the paper's (2.5), is minus the inverse of the matrix of second derivatives, times the score.
#
# To differentiate a mean $E_i[g]$, note that a parameter moves both $g$ and the law. The first part gives the mean of the slope of $g$. The second, by the quotient rule, gives a covariance: that of $g$ with the factor that multiplied the integrand above. The slope of $V$ in $\lambda$ is $-V^2$. So
#
# $$\ell_{\alpha\alpha} = -\frac{n}{\alpha^2} + \sum_i \left(E_i[U^2] - \left(E_i[U]\right)^2\right), \tag{L2}$$
#
# $$\begin{aligned} \ell_{\lambda\lambda} &= -\frac{n}{\lambda^2} + (\alpha+1)\sum_i \left((\alpha+2)\,E_i[V^2] - (\alpha+1)\left(E_i[V]\right)^2\right), \\ \ell_{\alpha\lambda} &= \sum_i \left((\alpha+1)\left(E_i[UV] - E_i[U]\,E_i[V]\right) - E_i[V]\right). \end{aligned} \tag{L3}$$
#
# The variances and the covariance flatten the peak. They are the information that is lost by not knowing where in its class each lifetime lies. We take eight steps.

# %%
start = np.array([0.5, 1.5])
newton_path = [start]
for _ in range(8):
    alpha_now, lam_now = newton_path[-1]
    score, hessian = fz.derivatives(small, lomax, alpha=alpha_now, lam=lam_now)
    newton_path.append(newton_path[-1] - np.linalg.solve(hessian, score))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
x, alpha, lam, n = sp.symbols("x alpha lambda n", positive=True)
density, mu = formulas.define("1.2").diff(x), sp.Function("mu")(x)


def conditional(g):
    return sp.Integral(g * density * mu, x) / sp.Integral(density * mu, x)


formulas.let({"f(x)": density, r"\mu_i": mu, "E_i": conditional})
formulas.let({r"\sum_i": lambda term: n * term})  # a sample of n copies of one label
formulas.verify("1.1")
formulas.define("L1")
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
formulas.verify("2.2", "2.3", "2.4")
formulas.verify("L3", paper="section 2.1")
formulas.erratum(
    "L2",
    r"\ell_{\alpha\alpha} = -\frac{n}{\alpha^2}"
    r" + \sum_i \left(E_i[U^2] - \left(E_i[\boxed{U^2}]\right)^2\right)",
    "Section 2.1 squares the wrong mean, though section 3 has it right. It would slow or derail "
    "Newton-Raphson, but not move a limit that it reaches.",
    label=r"$\ell_{\alpha\alpha}$",
)
one, point = fz.Sample.triangular(0.5, 0.75, 1), {alpha: 2, lam: 1.5}
derived = [formulas.evaluate(slope.subs(n, 1), one, point) for slope in slopes.values()]
first, second = fz.derivatives(one, lomax, alpha=2, lam=1.5)
np.testing.assert_allclose([*first, *second[np.triu_indices(2)]], derived, rtol=1e-7)

# %% [markdown]
# ### The paper's EM
#
# EM avoids second derivatives. The [Burr XII chapter](burr12_fuzzy.ipynb#What-EM-does-with-a-fuzzy-lifetime) derives it in general. The idea is to write down what we would do with exact lifetimes, and replace whatever we cannot see by its mean. With exact data, and $U$ and $V$ evaluated at each lifetime, the log-likelihood would be
#
# $$\ell_c = n\log\alpha + n\log\lambda - (\alpha+1)\sum_i U. \tag{2.6}$$
#
# Setting its two slopes to zero gives the paper's (2.7) and (2.8), which say that $n/\alpha = \sum_i U$ and $n/\lambda = (\alpha+1)\sum_i V$. The **E step** replaces $U$ and $V$ by their means under the current guess. The **M step** solves the first equation for a new shape, and then the second for a new rate:
#
# $$\alpha' = \frac{n}{\sum_i E_i[U]}, \tag{2.9}$$
#
# $$\lambda' = \frac{n}{(\alpha'+1)\sum_i E_i[V]}. \tag{2.10}$$
#
# This is not a full M step, since the old $\lambda$ stays inside $U$ and $V$. But if a round changes nothing, then (2.9) and (2.10) are just (2.3) and (2.4) set to zero. So it stops only where the score vanishes, as it does at the MLE.

# %%
em_steps = [start]
for _ in range(150):
    sum_U, sum_V = sums(*em_steps[-1])
    new_alpha = 50 / sum_U
    em_steps.append(np.array([new_alpha, 50 / ((new_alpha + 1) * sum_V)]))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.let({r"\ell_c": n * sp.log(density)})
formulas.verify("2.6")
new_shape = n / (n / alpha - slopes[r"\alpha"])  # (2.3), solved for its first term
new_rate = n * (alpha + 1) / (new_shape + 1) / (n / lam - slopes[r"\lambda"])
formulas.let({r"\alpha'": new_shape, r"\lambda'": new_rate})
formulas.verify("2.9", "2.10")

small_fit = fz.fit(small, lomax)
mle = np.array(list(small_fit.params.values()))
np.testing.assert_allclose(newton_path[-1], mle, rtol=1e-5)
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.4, 1))
fz.plot_contour(small_fit, left, marks={"start": dict(zip(NAMES, start, strict=True))})
for label, path, style in ("Newton-Raphson", newton_path, "C1o--"), ("EM", em_steps, "C2.-"):
    left.plot(*np.transpose(path), style, linewidth=0.8)
    right.semilogy(np.maximum(np.abs(path - mle).max(axis=1), 1e-5), style, label=label, ms=3)
right.set(xlabel="step", ylabel="distance from the MLE", title="down to 0.00001")
right.legend()
run.figure("paths", "Newton-Raphson and EM on the contours of the log-likelihood")
run.say(
    f"The contours form a long ridge, with its top at α = {mle[0]:.3f} and λ = {mle[1]:.3f}. "
    "Newton-Raphson sees the curvature, and gets there in a few steps. EM reaches the crest at "
    "once, and then creeps along it."
)


# %% [markdown]
# ### Why the MLE can fail to exist
#
# Follow the ridge toward large $\alpha$, with $\alpha\lambda$ constant. The likelihood does not fall to zero. It levels off at the likelihood of an exponential law. If the sample looks lighter-tailed than an exponential one, that level is the top, and it is never reached.
#
# Each curve below is one simulated sample's log-likelihood along its own crest. In JupyterLab, a slider changes the sample size. As it grows, the peaks rise clear of the level.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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


run.explore("ridge", "Profile likelihoods that level off", ridge, n=[15, 25, 50, 100, 200, 500])


# %% [markdown]
# ## Bayes estimates
#
# ### The priors
#
# The paper gives the two parameters independent gamma *priors*, with shape $c$ and rate $d$ for $\alpha$, and shape $a$ and rate $b$ for $\lambda$:
#
# $$\pi_1(\alpha) = \frac{d^c}{\Gamma(c)}\,\alpha^{c-1}e^{-d\alpha}, \tag{3.1}$$
#
# $$\pi_2(\lambda) = \frac{b^a}{\Gamma(a)}\,\lambda^{a-1}e^{-b\lambda}. \tag{3.2}$$
#
# Its Prior I sets all four numbers to 0, and Prior II sets them to 2. The *posterior* is proportional to the priors times the likelihood. The paper writes it as $e^{nH}$, so that, leaving out constants,
#
# $$H = \frac1n\left[\ell + (c-1)\log\alpha - d\alpha + (a-1)\log\lambda - b\lambda\right]. \tag{L4}$$
#
# ### Tierney and Kadane's approximation
#
# The Bayes estimate of a quantity $g$ is its posterior mean. That is the integral of $g\,e^{nH}$ over the integral of $e^{nH}$, and neither has a closed form. Tierney and Kadane replace each integrand by the normal curve with the same peak and the same curvature, as the [Burr XII chapter](burr12_fuzzy.ipynb#Tierney-and-Kadane's-approximation) derives. A normal curve's integral is its height, times the root of its covariance's determinant, times a constant that cancels.
#
# Write the first integrand as $e^{nH^*}$, so that $H^* = H + (\log g)/n$. Let bars mark the greatest values of $H$ and $H^*$, and let $\Sigma$ and $\Sigma^*$ be the inverses of minus their matrices of second derivatives, each at its own peak. The estimate is
#
# $$\hat g = \sqrt{\frac{\det\Sigma^*}{\det\Sigma}}\;\exp\left[n\left(\bar H^* - \bar H\right)\right]. \tag{3.6}$$
#
# To find a peak we need the slopes of $H$, which are (2.3) and (2.4) with the priors' terms added:
#
# $$\begin{aligned} H_\alpha &= \frac1n\left[\frac{n+c-1}{\alpha} - d - \sum_i E_i[U]\right], \\ H_\lambda &= \frac1n\left[\frac{n+a-1}{\lambda} - b - (\alpha+1)\sum_i E_i[V]\right]. \end{aligned} \tag{L5}$$
#
# The determinant is $1/(H_{11}H_{22} - H_{12}^2)$, and the curvatures come from (L2) and (L3) in the same way:
#
# $$\begin{aligned} H_{11} &= \frac1n\left[\ell_{\alpha\alpha} - \frac{c-1}{\alpha^2}\right], \\ H_{22} &= \frac1n\left[\ell_{\lambda\lambda} - \frac{a-1}{\lambda^2}\right], \\ H_{12} &= \frac1n\,\ell_{\alpha\lambda}. \end{aligned} \tag{L6}$$
#
# For $g = \alpha$, the numerator is the same integral with $c$ raised by 1. So one function does every integral. Its argument holds the powers of $\alpha$ and $\lambda$, which are 1 and 1 under Prior II.

# %%
def height(theta, powers):
    """n times H, under rates of 2."""
    loglik = fz.log_likelihood(small, lomax, alpha=theta[0], lam=theta[1])
    return loglik + np.sum(powers * np.log(theta) - 2 * theta)


# %% [markdown]
# Each integral is the height at the peak, over the root of the determinant of the curvature there.

# %%
def laplace(powers):
    peak = minimize(
        lambda theta: -height(theta, powers), mle, bounds=[(0.01, None)] * 2, tol=1e-12
    ).x
    hessian = fz.derivatives(small, lomax, alpha=peak[0], lam=peak[1])[1]
    curvature = np.diag(powers / peak**2) - hessian
    return np.exp(height(peak, powers)) / np.sqrt(np.linalg.det(curvature))


# %% [markdown]
# The estimates are two ratios. We check them against the library, and draw them on the exact posterior.

# %%
tierney_kadane = np.array([laplace(np.array(p)) for p in ([2, 1], [1, 2])]) / laplace(np.ones(2))
by_library = fz.bayes(small, lomax, (2, 2), "tierney_kadane", check=False).raw
formulas.confirm("(3.6) for α and λ", tierney_kadane, list(by_library.values()), 1e-3)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
a, b, c, d = sp.symbols("a b c d", positive=True)
mass = sp.simplify(sp.integrate(x ** (a - 1) * sp.exp(-b * x), (x, 0, sp.oo)))
gamma_density = x ** (a - 1) * sp.exp(-b * x) / mass
formulas.let({r"\pi_1(\alpha)": gamma_density.xreplace({x: alpha, a: c, b: d})})
formulas.let({r"\pi_2(\lambda)": gamma_density.subs(x, lam)})
formulas.verify("3.2")
formulas.erratum(
    "3.1",
    r"\pi_1(\alpha) = \frac{\boxed{c^d}}{\Gamma(c)}\,\alpha^{c-1}e^{-d\boxed{\lambda}}",
    "It has λ for α in the exponent, and c and d exchanged in the constant. The later formulas "
    "use the right form, so it changes no result.",
)
H = formulas.define("L4")
names = r"H_\alpha", r"H_\lambda", "H_{11}", "H_{12}", "H_{22}"
formulas.let({name: H.diff(*order) for name, order in zip(names, ORDERS.values(), strict=True)})
formulas.verify("L5", "L6", paper="section 3")
peak, starred_peak, width, starred_width = sp.symbols("h_0 h_1 w_0 w_1", positive=True)
formulas.let({r"\bar H": peak, r"\bar H^*": starred_peak})
formulas.let({r"\det\Sigma": width, r"\det\Sigma^*": starred_width})
normal_integral = sp.exp(n * peak) * 2 * sp.pi * sp.sqrt(width / n**2)
ratio = normal_integral.xreplace({peak: starred_peak, width: starred_width}) / normal_integral
formulas.let({r"\hat g": ratio})
formulas.verify("3.6")

grids = np.linspace(0.15, 3, 60), np.linspace(0.08, 6, 75)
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
run.figure("posterior", "The exact posterior under Prior II, and Tierney and Kadane's estimates")

# %% [markdown]
# ### Why Prior I gives no posterior
#
# Prior I has the density $1/(\alpha\lambda)$, which is flat in $\log\alpha$ and $\log\lambda$. The ridge is endless in those coordinates, and the likelihood along it tends to a positive constant. So the posterior has infinite mass **for every sample**, and there is no posterior mean to approximate. Tierney-Kadane looks only at local peaks, and wherever they exist it returns a number all the same. In small samples they often do not, because $H^*$ for $\alpha$ rises without bound along the ridge. The library's check sees the trouble, here in 52 rainfall totals from a cloud-seeding experiment. They are our stand-in for the paper's example, whose values it does not list.

# %%
rain = run.example("rainfall")
clouds = fz.Sample.around(rain, below=0.05, above=0.03)
flat = fz.bayes(clouds, lomax, (0, 0), "tierney_kadane")
print(f"The formula gives alpha = {flat.raw['alpha']:.3f}, but\n{flat.message}.")

# %% [markdown]
# The paper also tries 0.0001 in place of 0. That makes the posterior proper, but only by cutting the ridge off near $\alpha = 10{,}000$. The posterior mean then depends on that arbitrary cut. On the 26 seeded clouds alone, where the ridge is high, the effect is plain.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
k = sp.Symbol("k", positive=True)
assert sp.limit(sp.simplify(density).subs(lam, k / alpha), alpha, sp.oo) == k * sp.exp(-k * x)
assert flat.status == "improper_posterior"
seeded, rows = fz.Sample.around(rain[:26], 0.05, 0.03), {}
trials = ("mode", 1e-4), ("tierney_kadane", 1e-4), ("quadrature", 1e-4), ("quadrature", 1e-2)
for method, tiny in trials:
    estimate = fz.bayes(seeded, lomax, (tiny, tiny), method)
    rows[f"{method}, hyperparameters {tiny:g}"] = estimate.raw | {"status": estimate.status}
run.table("seeded clouds", pd.DataFrame.from_dict(rows, orient="index"), digits=3)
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
# | The partition | The eight classes above | This is our guess, as the figure is lost. We also try five other partitions, chosen **after** seeing the results, and exact data, which no partition can beat. |
# | How a lifetime becomes a label | Drawn with probability equal to its membership | The paper refers to its reference [24]. Its section 2 describes memberships in this way, and only then is (2.2) the true likelihood. We also try the label of largest membership. |
# | Samples with no finite MLE | Left out, and counted | Keeping them would make every bias and mean squared error (MSE) infinite. |
# | Where EM starts and stops | At the true values; at a change below $10^{-6}$, or 3,000 steps | The example states that tolerance. A run that reaches the cap counts as failed. EM is not run where there is no MLE. |
# | Tierney-Kadane under Prior I | The formula's numbers, where $H$, and $H^*$ for each parameter, have local peaks; otherwise neither parameter has an estimate | The posterior is improper, but the paper reports the formula. |
# | The rainfall data | The 52 values of Simpson, Olsen and Eden (1975) | The paper does not list them. It cites Simpson (1972), whose table we have not seen. |
#
# ### The simulation
#
# One *replication* draws a sample of counts, and applies four estimators to it: Newton-Raphson (NR), EM, and Tierney-Kadane under Priors I and II, which the paper calls BET1 and BET2. EM needs hundreds of steps, so the folded cell gives it a fast E step for a whole batch of samples, and checks that against the library.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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

    # Beyond the last knot, the three integrals have closed forms.
    end = 1 + lam * knots[-1]
    tail = end**-alpha / (alpha * lam)
    mass[-1] += tail
    with_U[-1] += tail * (np.log(end) + 1 / alpha)
    with_V[-1] += tail * (1 - alpha / (alpha + 1) / end) / lam
    return with_U / mass, with_V / mass


shortcuts = class_means(np.array([2.0]), np.array([1.5]))
for g, fast in zip(
    (lambda t: np.log1p(1.5 * t), lambda t: t / (1 + 1.5 * t)), shortcuts, strict=True
):
    slow = fz.conditional_mean(partition.classes, lomax, g, alpha=2, lam=1.5)
    assert np.allclose(slow, fast.ravel(), 1e-4)


def papers_em(counts, start, active):
    """Iterate (2.9) and (2.10) on the rows `active`. Returns the estimates and the steps."""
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


def estimators(sample):
    newton = fz.fit(sample, lomax)
    found = {"NR": newton.params}
    for label, hyperparameters in {"BET1": (0, 0), "BET2": prior}.items():
        raw = fz.bayes(sample, lomax, hyperparameters, "tierney_kadane").raw
        has_all_peaks = np.isfinite(raw["alpha"] + raw["lam"])
        found[label] = {name: np.where(has_all_peaks, raw[name], np.nan) for name in NAMES}
    results = {(method, name): found[method][name] for method in found for name in NAMES}
    return results | {"NR steps": newton.iterations, "no MLE": newton.status == "no_finite_maximum"}


def experiment(rng, size, truth, n):
    chances = fz.class_probabilities(partition, lomax, alpha=truth[0], lam=truth[1])
    counts = fz.draw_counts(chances, n, size, rng)
    results = estimators(partition.sample(counts))
    estimates, steps = papers_em(counts, truth, np.flatnonzero(~results["no MLE"]))
    return results | {("EM", name): estimates[name] for name in NAMES} | {"EM steps": steps}


# %% [markdown]
# The *design* lists every pair of a true law and a sample size. Running it takes about fifteen seconds.

# %%
design = sim.grid(truth=truths, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed, block=1000)

# %% [markdown]
# The paper reports each estimator's bias, which it calls EB, and its MSE. It also fits the rainfall from 26 seeded and 26 unseeded clouds in south Florida, as triangles that reach 5% below each value and 3% above it.
#
# We compute all of these, and only then open the file of printed numbers. Each is tested against ours: could a study of 1,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
TABLE = {((1, 1), "alpha"): 1, ((1, 1), "lam"): 2, ((2, 1.5), "alpha"): 3, ((2, 1.5), "lam"): 4}
METHODS = "NR", "EM", "BET1", "BET2"


def tables(study):
    results = {}
    for (truth, n, *_), draws in study.items():
        for method, (name, value) in product(METHODS, zip(NAMES, truth, strict=True)):
            table = f"Table {TABLE.get((truth, name), f'of {name} at {truth}')}"
            if (method, name) in draws:
                results[table, f"n={n}", f"{method} EB"] = sim.bias(draws[method, name], value)
                results[table, f"n={n}", f"{method} MSE"] = sim.mse(draws[method, name], value)
    return results


def em_path(sample, start=(1, 0.01)):
    path = [start]
    while len(path) < 2 or np.linalg.norm(np.subtract(*path[-2:])) >= 1e-6:
        alpha, lam = path[-1]
        functions = (lambda t, lam=lam: np.log1p(lam * t)), (lambda t, lam=lam: t / (1 + lam * t))
        first, second = (
            fz.conditional_mean(sample, lomax, g, alpha=alpha, lam=lam).mean() for g in functions
        )
        path.append((1 / first, 1 / ((1 / first + 1) * second)))
    return np.array(path)


def example(sample):
    rows = {"NR": fz.fit(sample, lomax).params}
    for label, hyperparameters in {"TK vague": (1e-4, 1e-4), "TK informative": prior}.items():
        rows[label] = fz.bayes(sample, lomax, hyperparameters, "tierney_kadane", check=False).raw
    return {("Example", row, name): v for row in rows for name, v in rows[row].items()}


rain = run.example("rainfall")
clouds = fz.Sample.around(rain, below=0.05, above=0.03)
path = em_path(clouds)
em_rows = {("Example", "EM", name): value for name, value in zip(NAMES, path[-1], strict=True)}

published = run.published()
ledger = audit.Ledger(published, tables(study) | example(clouds) | em_rows, replications=1000)
if list(knots) != [0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3]:
    ledger.withhold("the partition is not the one we read", lambda k: k.table != "Example")
if list(prior) != [2, 2]:
    ledger.withhold(
        "the prior is not the paper's", lambda k: "BET2" in k.column or "informative" in k.row
    )
ledger.never_confirm(
    "this moment does not exist, and the re-run covers only the samples with an estimate",
    lambda key: key.column.startswith(("NR", "EM", "BET1")),
)
ledger.withhold(
    "the paper does not list its data, so ours are a stand-in",
    lambda key: key.row.startswith("TK"),
)
first_look = ledger.counts()
run.say(
    f"At this first look, {first_look.reproduced} of the {len(published)} printed numbers pass "
    f"under the stated method, and {first_look.differs} differ. The rest have no fair test. Many "
    "of these outcomes depend on our guess at the partition, and are set aside below."
)


# %% [markdown]
# **The MLE's bias and MSE are undefined**, because with positive probability there is no finite estimate. Even over the samples that have one, a few enormous estimates dominate the average. So such a number can never be confirmed. It can still be refuted, if it is too small even when our largest errors are capped.
#
# Medians do exist, and can count a missing MLE as an $\hat\alpha$ of infinity and a $\hat\lambda$ of 0. The last columns show how often each of the other estimators gave no number.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
# We found no procedure that gives these numbers. A wide search, which is not repeated on this page, failed for both the tables and the rainfall. Here is what can be shown.
#
# ### The printed errors are below the information bound
#
# The curvature of the likelihood limits how precise an estimate can be. No unbiased estimator has a variance below the inverse of the mean curvature, which is called the *information bound*. For one exact Lomax lifetime, the mean curvatures are $1/\alpha^2$ in the shape, $\alpha/(\lambda^2(\alpha+2))$ in the rate, and $1/(\lambda(\alpha+1))$ across the two. Inverting that matrix, $n$ times the bound is $\alpha^2(\alpha+1)^2$ for the shape, and $\lambda^2(\alpha+1)^2(\alpha+2)/\alpha$ for the rate. Labels carry less information, so their bound is higher, *whatever the partition*.
#
# We can be more generous still, and suppose that the other parameter is known. The bounds then drop to $\alpha^2$ and $\lambda^2(\alpha+2)/\alpha$. A biased estimator can beat such a bound, so this is strong evidence and not a proof.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, axes = plt.subplots(2, 2, figsize=(7.5, 5), sharex=True)
rows, sizes = {}, np.array([int(k.row[2:]) for k in published if k[::2] == ("Table 1", "NR MSE")])
below, rates = 0, []
for (((shape, rate), name), number), ax in zip(TABLE.items(), axes.flat, strict=True):
    other_known = {"alpha": shape**2, "lam": rate**2 * (shape + 2) / shape}[name]
    exact = other_known * (shape + 1) ** 2
    fuzzy = audit.information_bound(partition, lomax, alpha=shape, lam=rate)[name]
    table = f"Table {number}"
    printed = [published[table, f"n={size}", "NR MSE"] for size in sizes]
    mse = np.array([value.value for value in printed])
    rates.append(audit.convergence_rate(sizes, printed))
    for size, value in zip(sizes, printed, strict=True):
        below += bool(audit.variance_bound(value, other_known / size))
        for method in "NR", "EM", "BET1":
            key = table, f"n={size}", f"{method} MSE"
            what = "the information bound for exact data"
            ledger.note_bound(key, audit.variance_bound(published[key], exact / size, what))
    ax.loglog(sizes, fuzzy / sizes, label="bound: these labels")
    ax.loglog(sizes, exact / sizes, label="exact data")
    ax.loglog(sizes, other_known / sizes, label="exact, the other known")
    ax.loglog(sizes, mse, "ko", label="printed MSE of NR")
    ax.set(title=f"{table}: {name} at ({shape}, {rate})", xlabel="n", ylabel="variance or MSE")
    ax.set_xticks([15, 30, 50, 100, 200], labels=[15, 30, 50, 100, 200])
    ax.minorticks_off()
    rows[table] = [other_known, exact, fuzzy, (sizes * mse).min(), (sizes * mse).max()]
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
run.figure("information bound", "The printed MSEs lie below the information bounds")
columns = ["exact, other known", "exact", "labels", "printed, least", "printed, most"]
run.table(
    "information bound", pd.DataFrame(rows, columns).T.rename_axis("n x bound or MSE"), digits=3
)
run.say(
    f"Of the {4 * len(sizes)} printed MSEs of NR, {below} lie below even the lowest bound. They "
    f"also fall too slowly. An MSE should fall like 1/n, and these fall like powers of n from "
    f"{max(rates):.2f} to {min(rates):.2f}."
)

# %% [markdown]
# That is as far as *inversion* takes us, in which we ask what estimates a printed number implies. These imply far less scatter than an unbiased estimator can have, with any partition or encoding. An estimator that is pulled toward the true values could give them, as Bayes under Prior II shows, but the MLE is not such an estimator.
#
# ### EM's column follows Newton-Raphson's
#
# Both algorithms seek the same maximum. So their columns should be nearly equal, and they are. The small gap that is left has one sign. An EM that creeps from a fixed start, and stops early, can leave such a gap, so it is no sign of an error.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
excess = np.array(
    [
        published[table, row, "EM MSE"].value - value.value
        for (table, row, column), value in published.items()
        if column == "NR MSE"
    ]
).round(4)
larger = {
    name: sum(
        sim.average(d["EM", name]).value > sim.average(d["NR", name]).value for d in study.values()
    )
    for name in NAMES
}
run.say(
    f"In the paper, EM's MSE exceeds NR's in {np.sum(excess > 0)} of {len(excess)} rows, by at "
    f"most {excess.max():.4f}, and is below it in {np.sum(excess < 0)}. In our re-run the two "
    "differ only where EM reaches its step limit, far out toward either end of the ridge. "
    f"Losing those samples leaves EM's mean above NR's in {larger['alpha']} of {len(study)} "
    f"settings for α, and in {larger['lam']} for λ."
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
    chances = fz.class_probabilities(classes, lomax, rule, alpha=truth[0], lam=truth[1])
    results = estimators(classes.sample(fz.draw_counts(chances, n, size, rng)))
    return results | {("EM", name): results["NR", name] for name in NAMES}


fewer, studies = max(replications // 2, 50), {}
for reading in READINGS:
    cells = sim.grid(truth=truths, n=sample_sizes, reading=[reading])
    studies[reading] = sim.simulate(under_reading, cells, fewer, seed, block=1000)
    ledger.try_reading(reading, tables(studies[reading]))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What survives all the readings
outcomes = ledger.frame().query("table != 'Example'")
of_the_mle = outcomes[outcomes.column.isin(["NR MSE", "EM MSE"])]
robust = int((of_the_mle.verdict == "differs").sum())
run.say(
    f"For {outcomes.note.str.startswith('it depends on the reading').sum()} numbers, the outcome "
    f"depends on the reading. {(outcomes.verdict == 'reproduced').sum()} pass under all seven. Of "
    f"the {len(of_the_mle)} MSEs of NR and EM, {robust} differ under all seven."
)


# %% [markdown]
# ### What else we tried on the tables
#
# We tried exact lifetimes with no vagueness at all, and an MSE divided by $n$. Neither gives the tables.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def exact_experiment(rng, size, truth, n):
    x = lomax.sample((size, n), rng, alpha=truth[0], lam=truth[1])
    return {("NR", name): value for name, value in fz.fit(fz.Sample.exact(x), lomax).params.items()}


ledger.try_slip("exact lifetimes", tables(sim.simulate(exact_experiment, design, fewer, seed)))
divided = {
    key: sim.average(measure.terms() / int(key.row[2:]))
    for key, measure in ledger.rerun.items()
    if key.column.endswith("MSE")
}
ledger.try_slip("MSE divided by n", divided)
columns = ["tried", "cells", "agree before", "agree after", "explains"]
run.table("attempts on the tables", ledger.attempts()[columns])

# %% [markdown]
# The encoding rule matters little for the summaries that do exist, either.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
# The paper prints $(0.7843, 0.0054)$ for Newton-Raphson, and $(0.7844, 0.0052)$ for EM. It does not list its data, but we do not need them. At a solution of the likelihood equations, (2.3) says that the mean of $U$ is $1/\alpha$. And (2.4) says that the mean of $\lambda V$, which is the slope of that mean of $U$ in $\log\lambda$, is $1/(\alpha+1)$.
#
# Now $U$ is convex in $\log\lambda$, so it lies above its tangent. If both pairs solve the equations for the same lifetimes, then going from the smaller rate $\lambda_2$ to the larger $\lambda_1$ must raise $1/\alpha$ by at least $\log(\lambda_1/\lambda_2)/(\alpha_2+1)$. Triangles this narrow hardly change that. We take the rates as close together as their rounding allows.

# %%
least_rise = np.log(0.00535 / 0.00525) / (0.78445 + 1)
least_gap = 0.78435 - 1 / (1 / 0.78435 + least_rise)
print(f"The shapes must be at least {least_gap:.4f} apart. As printed, they are within 0.0002.")

# %% [markdown]
# So the two cannot both be solutions, for any data, though one misprinted digit in either rate would resolve that. EM creeps along the ridge, so one of them might be a run that stopped early. But on *our* 52 values, the printed estimate lies well down the side of the hill, and not on the crest at all.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
clash = (
    f"if NR and EM both solve the likelihood equations, their rates force their shapes at least "
    f"{least_gap:.4f} apart, and they are within 0.0002"
)
for row, name in product(("NR", "EM"), NAMES):
    ledger.note_contradiction(("Example", row, name), clash)

best = fz.fit(clouds, lomax)
printed_mle = {name: published["Example", "NR", name] for name in NAMES}
plt.figure(figsize=(6, 4))
fz.plot_contour(best, plt.gca(), marks={"printed": {k: v.value for k, v in printed_mle.items()}})
run.figure(
    "rainfall contour", "Contours of the likelihood, with the printed estimate and the maximum"
)

gap = audit.likelihood_gap(clouds, lomax, printed_mle)
informative = fz.bayes(clouds, lomax, prior, "quadrature").params
run.say(
    f"The maximum log-likelihood is {best.loglik:.4f}. The best point that rounds to the printed "
    f"estimate is {gap:.2f} lower, where 3.0 is the edge of a 95% confidence region. Under Prior "
    f"II, integration gives the means {informative['alpha']:.3f} and {informative['lam']:.4f}."
)

# %% [markdown]
# Since the paper does not list its data, that shows only that the printed estimate is not the MLE of *these* values. We also tried each half of the data, other triangles, one value with its decimal point moved, and an EM run stopped early. None gives it.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
versions = {
    "the seeded clouds only": fz.Sample.around(rain[:26], 0.05, 0.03),
    "the control clouds only": fz.Sample.around(rain[26:], 0.05, 0.03),
    "exact values": fz.Sample.exact(rain),
    "triangles from 0.05 x, not 0.95 x": fz.Sample.around(rain, 0.95, 0.03),
    "spreads of 0.5 and 0.3": fz.Sample.around(rain, 0.5, 0.3),
}
moved = [rain * np.where(np.arange(52) == j, k, 1) for j in range(52) for k in (0.01, 0.1, 10, 100)]
target = np.log([value.value for value in printed_mle.values()])
fits = np.column_stack(list(fz.fit(fz.Sample.around(moved, 0.05, 0.03), lomax).params.values()))
nearest = moved[np.nanargmin(np.abs(np.log(fits) - target).max(axis=1))]
versions[f"the nearest of {len(moved)} moved decimal points"] = fz.Sample.around(
    nearest, 0.05, 0.03
)

rows = {label: example(sample) for label, sample in versions.items()}
for label, results in rows.items():
    ledger.try_slip(label, results)
rows = {
    label: [results["Example", "NR", name] for name in NAMES] for label, results in rows.items()
}

steps = np.concatenate([path, em_path(clouds, (1, 1)), em_path(clouds, (0.5, 0.005))])
early = rows["the nearest step of EM, from three starts"] = steps[
    np.abs(np.log(steps) - target).max(axis=1).argmin()
]
ledger.try_slip(
    "EM stopped early", {("Example", "EM", k): v for k, v in zip(NAMES, early, strict=True)}
)
rows["printed"] = np.exp(target)
run.table("rainfall search", pd.DataFrame(rows, NAMES).T.rename_axis("tried"))

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. A number inside its bar is still *undetermined* if the test could not have caught a gross error there, and so is any number whose estimate is missing in most samples. For NR, EM and BET1, the line would change wildly with the seed, and the bars have no useful upper end. BET2 has a true bias and a true MSE.
#
# ### Table 1
#
# The estimates of $\alpha$, when the truth is $(\alpha, \lambda) = (1, 1)$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Table 2
#
# The estimates of $\lambda$, at the same truth.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 2")

# %% [markdown]
# ### Table 3
#
# The estimates of $\alpha$, at $(2, 1.5)$. The tail is lighter there, so the exponential limit is closer.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 3")

# %% [markdown]
# ### Table 4
#
# The estimates of $\lambda$, at $(2, 1.5)$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 4")
for table in sorted({key.table for key in ledger.rerun} - {key.table for key in published}):
    run.compare(ledger, table)  # true values that the paper does not have

# %% [markdown]
# ### Example
#
# The rainfall, in acre-feet. The plot shows each printed number's distance from our re-run, in per cent.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Example")

# %% [markdown]
# ## The paper's conclusions
#
# Section 4.1 says that an EM step is cheaper than a Newton-Raphson step, and the conclusion says that EM is slower. Both can be true. An EM step needs three integrals for each label, and a Newton-Raphson step needs six. We count steps here, since counts are the same on every machine. [Measured times](../docs/performance.md) tell the same story.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for (truth, size), draws in study.items():
    if size in (min(sample_sizes), max(sample_sizes)):
        both = np.isfinite(draws["EM steps"])
        newton_steps, em_steps = (np.median(draws[f"{m} steps"][both]) for m in ("NR", "EM"))
        rows[f"{truth} n={size}"] = [newton_steps, em_steps, 3 * em_steps / (6 * newton_steps)]
rows["rainfall"] = [best.iterations, len(path) - 1, 3 * (len(path) - 1) / (6 * best.iterations)]
cost = pd.DataFrame(rows, ["NR steps (median)", "EM steps (median)", "integrals, EM over NR"]).T
run.table("cost of EM", cost, digits=4)

# %% [markdown]
# The other conclusions of section 4.1 compare errors. The MLE's MSE is undefined, so we cap each error at the size of the true value, and a sample with no estimate gets the cap. That is generous to the MLE, and it makes every mean finite. We take "much the same" to mean within 10%. Capping also pulls the MLE's bias toward zero, so we test the claim on the bias without it too, on the samples that have an MLE. *Holds where resolved* means that at least half of the comparisons support a claim, none contradicts it, and the rest are too close to call. *Mostly* means by four to one.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
capped = {}
for (truth, size), draws in study.items():
    for name, value in zip(NAMES, truth, strict=True):
        runs_off = value if name == "alpha" else -value  # where a missing estimate was heading
        errors = {m: np.nan_to_num(draws[m, name] - value, nan=runs_off) for m in METHODS}
        capped[f"{name} at {truth}", size] = {m: e.clip(-value, value) for m, e in errors.items()}
loss = {cell: {m: e**2 for m, e in errors.items()} for cell, errors in capped.items()}
bias = {
    cell: {m: e * np.sign(e.mean()) for m, e in errors.items()} for cell, errors in capped.items()
}

claims = audit.Claims()
labelled = dict.fromkeys(label for label, _ in loss)
for what, measure in {"MSE": loss, "bias": bias}.items():
    gains = {f"{k}, n={size}": e["NR"] - e["BET2"] for (k, size), e in measure.items()}
    claims.compare(f"Bayes under Prior II has a smaller {what} than the MLE (capped)", gains)
    steps = product(labelled, pairwise(sorted(sample_sizes)), ("NR", "BET2"))
    falls = {
        f"{m}, {k}, n={s} to {t}": measure[k, s][m] - measure[k, t][m] for k, (s, t), m in steps
    }
    claims.compare(f"The {what} falls with n (capped)", falls)
    # A slow rise can hide between neighbouring sizes, so we also compare the two extremes.
    s, t = min(sample_sizes), max(sample_sizes)
    pairs = product(labelled, ("NR", "BET2"))
    overall = {f"{m}, {k}": measure[k, s][m] - measure[k, t][m] for k, m in pairs}
    claims.compare(f"The {what} is smaller at n = {t} than at n = {s} (capped)", overall)

has_less_bias = [
    abs(sim.bias(draws["BET2", name], value).value) < abs(sim.bias(draws["NR", name], value).value)
    for (truth, _), draws in study.items()
    for name, value in zip(NAMES, truth, strict=True)
]
less_bias = f"{sum(has_less_bias)} of {len(has_less_bias)} settings"
claims.state(
    "Bayes under Prior II generally has a smaller bias than the MLE (not capped)",
    np.mean(has_less_bias) >= 0.8,
    f"it does in {less_bias}, on the samples that have an MLE",
)


def alike(method, least_size):
    """Positive where two MSEs are within 10% of the MLE's."""
    return {
        f"{k}, n={size}": 0.1 * e["NR"]
        - (e[method] - e["NR"]) * np.sign(np.mean(e[method] - e["NR"]))
        for (k, size), e in loss.items()
        if size >= least_size
    }


claims.compare(
    "From n = 100, the MLE and Bayes under Prior II are much the same (capped)", alike("BET2", 100)
)
claims.compare(
    "From n = 100, the MLE and Bayes under Prior I are much the same (capped)", alike("BET1", 100)
)
apart = [
    abs(published["Example", "TK vague", name].value / published["Example", "NR", name].value - 1)
    for name in NAMES
]
claims.state(
    "For the rainfall, the vague prior is much the same as the MLE",
    max(apart) < 0.1,
    "the printed estimates differ by {:.1%} and {:.1%}; we lack the data to test more".format(
        *apart
    ),
)

gaps = np.concatenate([np.abs(d["EM", "alpha"] / d["NR", "alpha"] - 1) for d in study.values()])
close = np.mean(gaps[np.isfinite(gaps)] < 0.01)
evidence = f"where EM stopped, its alpha is within 1% of NR's in {close:.2%} of samples"
claims.state("NR and EM give much the same estimates", close > 0.99, evidence)
ratios = cost["integrals, EM over NR"]
evidence = (
    f"half the integrals a step, but {ratios.min():.0f} to {ratios.max():.0f} times as many in all"
)
claims.state("EM is cheaper by the step, and slower overall", ratios.min() > 1, evidence)
shares = summaries["no MLE, %"]
evidence = f"up to {shares.max():.0f}% of samples have no MLE, at {shares.idxmax()}"
claims.state("The estimates are satisfactory even in small samples", shares.max() < 1, evidence)
run.conclusions(claims)

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
count = ledger.counts()
run.conclude(
    ledger,
    claims,
    formulas,
    title="Estimating the parameters of Lomax distribution from imprecise information",
    authors="Abbas Pak and Mohammad Reza Mahmoudi",
    question="How well do vague labels fix the two Lomax parameters, and does a prior help?",
    holds=f"""The estimators are derived correctly, apart from two formulas in our copy. Of the
    {len(published)} printed numbers, {count.reproduced} agree with our re-run under every reading
    that we tried.""",
    fails=f"""Another {count.differs} differ under every reading, and a wide search found no cause.
    Our copy has lost Figure 2, so we guessed the partition, and after seeing the results we tried
    six other readings of the partition and the encoding. A number whose outcome depends on that
    guess has no verdict. Of the {len(of_the_mle)} MSEs of Newton-Raphson and EM, {robust} differ
    under all seven. And {below} of the 36 Newton-Raphson MSEs lie below the Cramér-Rao bound for an
    unbiased estimator, even with exact data and the other parameter known.

    The paper does not list its rainfall data, so ours are a stand-in, and we give no verdict on
    its Bayes estimates. Its Newton-Raphson and EM estimates differ from ours on that stand-in. They
    also cannot both solve the likelihood equations, for any data, though one misprinted digit
    would resolve that.

    The bias and the MSE of the MLE are undefined, because in some samples the estimate is
    infinite. Our values cover the other samples. The non-informative prior never gives a proper
    posterior.""",
    conclusions=f"""To compare errors, we cap each at the size of the true value. The main
    conclusion survives: the informative prior gives a smaller MSE than maximum likelihood, though
    that prior is centred near the true values. Without the cap it also has the smaller bias, in
    {less_bias}, but with the cap that comparison is mixed. EM and Newton-Raphson do give much the
    same estimates. The claim that small samples are satisfactory does not survive. Nor does the
    claim of section 4.1 that the MLE and the Bayes estimates are "almost identical" at n = 100 and
    200, if that means MSEs within 10%. That reading is ours, and the paper's own tables meet it.
    All of this rests on our guess at the partition.""",
)


def study_of_size(seed, size):
    return tables(sim.simulate(experiment, design, size, seed, block=1000))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## Exercises
#
# Put your answer in the cell under each exercise, and run it to check. The folded cell above it has a worked solution.
#
# **1. By hand.** At $\alpha = \lambda = 1$, the chance of outliving $x$ is $1/(1+x)$. What is the probability of the label "at least about 3", which rises from 0 at 2 to 1 at 3?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. By parts, the probability is the mean of the survival function over the rising edge.
shoulder = fz.Sample.trapezoidal(2, 3, np.inf, np.inf)
assert np.isclose(np.exp(fz.log_likelihood(shoulder, lomax, alpha=1, lam=1)), np.log(4 / 3))
exercises.solution(1, np.log(4 / 3), hint="Integrate by parts.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown]
# **2. A better vocabulary.** Keep eight classes, but spread the knots geometrically from 0.05 to 100. At $(1, 1)$, use `audit.information_bound(your_partition, lomax, alpha=1, lam=1)` to find $n$ times the bound for $\alpha$. How does it compare with our partition's, and with the 4 of exact data?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. Reaching into the tail closes most of the gap to exact data.
geometric = fz.Partition.from_knots(np.geomspace(0.05, 100, 8))
bound = audit.information_bound(geometric, lomax, alpha=1, lam=1)["alpha"]
exercises.solution(2, bound, hint="Give np.geomspace(0.05, 100, 8) to fz.Partition.from_knots.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown]
# **3. An open question.** Prior II has mean 1 for both parameters, so it is centred on the truth in Tables 1 and 2. Make the true $\lambda$ 10, with $\alpha = 1$ and $n = 100$. Which estimate of $\lambda$ now has the smaller median absolute error, `"NR"` or `"BET2"`? The call `experiment(np.random.default_rng(1), 200, (1, 10), 100)` gives the estimates under keys such as `("NR", "lam")`, and takes a second or two. How would you design a study that is fair to both?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. A prior helps when it is about right. When it is far off, it does more harm than
# noise does. A fair study would include true values both near the prior and far from it.
far_off = [{"truth": (1, 10), "n": 100, "reading": "the label of largest membership"}]
(draws,) = sim.simulate(under_reading, far_off, 200, seed).values()
misses = {m: np.median(np.abs(with_limits(draws, m, "lam") - 10)) for m in ("NR", "BET2")}
exercises.solution(3, min(misses, key=misses.get), hint="How far is 10 from the prior's mean?")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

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
run.finish()  # saves the tables and figures, if `out` names a folder

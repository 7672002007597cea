# ---
# jupyter:
#   fuzzylib:
#     quick:
#       sample_sizes:
#       - 10
#       - 40
#       - 100
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exponentiated Pareto from a fuzzy partition
#
# Forty lifetimes are reported only as one of eight vague labels, such as “about 1”. We know the family of their law, but not its shape $\beta$. Which estimates that shape better from the labels: maximum likelihood, or matching the mean?
#
# ![All that we see of a sample is how many units got each label.](../figures/exppareto_fuzzy/counts.png)
#
# *All that we see of a sample is how many units got each label.*
#
# **What you will learn.** This chapter shows how a list of labels becomes a likelihood, and how much information the labels lose. It derives Newton's method and the method of moments for such data, and carries a standard error over to a reliability by the delta method. It assumes the [primer](primer.ipynb). The lesson ends with its [exercises](#Exercises). After it comes [an audit of the paper](#Re-running-the-paper) on which it is based.
#
# Our equations are numbered in order, with the paper's number beside each one that it has. In folded cells, SymPy reads them from this page, and checks each one that is not a definition.
#
# ## Parameters
#
# These values set the simulation in the audit. They are the paper's design, with twenty times its 100 replications. You can change them and run everything again, and the audit then shows your own tables and plots.

# %% tags=["parameters"]
seed = 2026
replications = 2000
sample_sizes = [10, 20, 40, 80, 100]
betas = [0.5, 1.0, 2.0, 3.0]
lam = 2.0  # the other shape, which is taken as known
t = 1.0  # the time for the reliability and the hazard
honest_studies = 0  # above 0, also measure the error rates of the verdicts
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Imports and set-up
from itertools import product
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import special

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Place, Run

run, exercises = Run("exppareto_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
pareto = fz.get_family("exppareto")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Refuse a design that cannot be run
assert min(sample_sizes) >= 1, "each of the sample_sizes must be 1 or more"
assert len(set(sample_sizes)) == len(sample_sizes), "sample_sizes lists a size twice"
assert min(betas) > 0, "each of the betas must be above 0"
assert len(set(betas)) == len(betas), "betas lists a value twice"
assert lam > 1.03, "lam must be above 1.03, since the method of moments needs the law's mean"
assert t > 0, "t must be above 0"
assert honest_studies >= 0, "honest_studies must be 0 or more"

# %% [markdown]
# ## The model
#
# Start from a Pareto law, whose chance of failing by the time $y$ is
#
# $$G = 1 - (1+y)^{-\lambda}. \tag{1}$$
#
# Raising it to a power $\beta$ gives the *exponentiated* Pareto law:
#
# $$F(y) = G^\beta. \tag{2; paper 2}$$
#
# For a whole number $\beta$, this is the longest of $\beta$ Pareto lifetimes, as in a system that works until its last part fails. The power shapes the early failures, and $\lambda$ sets the tail, which falls like $y^{-\lambda}$. The paper takes $\lambda = 2$ as known. Then the mean exists but the variance does not, which is a poor setting for any method based on a mean.
#
# Differentiating (2) gives the density,
#
# $$f(y) = \beta\lambda\,G^{\beta-1}\,(1+y)^{-(\lambda+1)}. \tag{3; paper 1}$$
#
# The paper also estimates two functions of $\beta$. The *reliability* is the chance of outliving $y$, and the *hazard* is the rate of failure among the units that have lasted so long:
#
# $$R(y) = 1 - G^\beta, \tag{4; paper 3}$$
#
# $$h(y) = \frac{f(y)}{R(y)} = \frac{\beta\lambda\,G^{\beta-1}(1+y)^{-(\lambda+1)}}{1 - G^\beta}. \tag{5; paper 4}$$
#
# To estimate either, put an estimate of $\beta$ into (4) or (5).
#
# ### The eight labels
#
# An observer does not measure a lifetime, but picks one of eight labels, from "about 0.05 or less" to "about 3 or more". Label $j$ has a *membership function* $\mu_j(y)$, a grade between 0 and 1 for how well it fits the lifetime $y$. Each peaks at its own knot, and falls in a straight line to 0 at the neighbouring knots. So the memberships add up to 1 at every $y$, and such a set is called a *fuzzy partition*. That lets us read $\mu_j(y)$ as the chance of picking label $j$. For instance, between 2 and 3 the last label rises as $y - 2$, and so the seventh must fall as
#
# $$\mu_7(y) = 3 - y. \tag{6; paper §4}$$

# %%
knots = [0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3]
partition = fz.Partition.from_knots(knots)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the laws and the labels
_, (left, right) = plt.subplots(1, 2, width_ratios=(1, 1.4))
times = np.linspace(0.02, 3, 300)
for value in betas:
    left.plot(times, pareto.density(times, beta=value, lam=lam), label=f"β = {value:g}")
left.set(xlabel="lifetime", ylabel="density", ylim=(0, 2), title=f"the laws, with λ = {lam:g}")
left.legend()
fz.plot_memberships(partition, right).set_title("the labels (the paper's Figure 1)")
run.figure(
    "Figure 1",
    caption="A larger β moves the mass away from zero. The labels are narrow for short lifetimes, "
    "and the last one covers the whole tail.",
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the model's equations with SymPy
y, beta, rate, n = sp.symbols("y beta lambda n", positive=True)
G = formulas.define("1")
F = formulas.define("2")
formulas.let({"f(y)": F.diff(y), "R(y)": 1 - F, "h(y)": -sp.log(1 - F).diff(y)})
formulas.let({r"\mu_7(y)": 1 - (y - 2)})
formulas.verify("3", "4", "5", "6")
point = {y: 1, beta: 3, rate: 2}
derived = [float(formulas.read(name).subs(point)) for name in ("f(y)", "R(y)", "h(y)")]
computed = [f(1, beta=3, lam=2) for f in (pareto.density, pareto.survival, pareto.hazard)]
np.testing.assert_allclose(computed, derived)

# %% [markdown]
# ### A sample is eight counts
#
# Units with the same label cannot be told apart, so a sample is just the number of units with each label. We use this one throughout the derivations. You can change its counts, and run the cells below it again.

# %%
counts = np.array([4, 7, 6, 4, 4, 3, 3, 9])
sample = partition.sample(counts)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the sample
_, ax = plt.subplots(figsize=(7.5, 2.4))
fz.plot_memberships(partition, ax)
for knot, count in zip(knots, counts, strict=True):
    ax.text(knot, 1.05, count, ha="center", fontweight="bold")
ax.set(ylim=(0, 1.2), title="how many units got each label")
run.figure(
    "counts",
    caption="The number above each peak is how many units got that label.",
)


# %% [markdown]
# ## Maximum likelihood
#
# A unit gets the label with membership $\mu_i$ if its lifetime is some $y$, and that $y$ draws this label. Adding over all $y$, the probability is $\int \mu_i f\,dy$. The log-likelihood is the sum of the logarithms of these, over the $n$ units. The factor $\beta\lambda$ leaves each integral:
#
# $$\ell = n\log\beta + n\log\lambda + \sum_i \log \int G^{\beta-1}(1+y)^{-(\lambda+1)}\,\mu_i\,dy. \tag{7; paper 9}$$
#
# Its derivatives are much easier to read with one piece of notation. By Bayes' rule, a unit with this label has a lifetime $Y$ whose density is proportional to $\mu_i f$. We write $E_i$ for a mean under that law. For any function $g$ of the lifetime,
#
# $$E_i[g] = \frac{\int g\,\mu_i\,f\,dy}{\int \mu_i\,f\,dy}.$$
#
# Inside the integral of (7), $\beta$ appears only in $G^{\beta-1}$, and differentiating that multiplies it by $\log G$. The derivative of a logarithm then divides by the integral itself, which gives just such a mean. So the slope of the log-likelihood, called the *score*, is
#
# $$\ell' = \frac{n}{\beta} + \sum_i E_i[\log G]. \tag{8; paper 10}$$
#
# Differentiate once more. The top of each mean gains another factor of $\log G$, and the quotient rule subtracts the square of the mean:
#
# $$\ell'' = -\frac{n}{\beta^2} + \sum_i \left(E_i\left[(\log G)^2\right] - \left(E_i[\log G]\right)^2\right). \tag{9; paper 12}$$
#
# With exact data, the curvature would be $-n/\beta^2$. Each term of the sum is a variance, so it flattens the peak. It is exactly the information that is lost by not knowing where in its class the lifetime lies.
#
# The maximum likelihood estimate (MLE) makes the score zero. Newton's method replaces the score by its tangent line, and moves to where that line is zero:
#
# $$\beta_{\mathrm{new}} = \beta - \frac{\ell'}{\ell''}. \tag{10; paper 11}$$
#
# In code, `fz.conditional_mean` gives $E_i$ for each of the eight labels, and the sum over units is a sum weighted by the counts.

# %%
def E(g, beta):
    return fz.conditional_mean(partition.classes, pareto, g, beta=beta, lam=2)


def log_G(y):
    return np.log(-np.expm1(-2 * np.log1p(y)))


# %% [markdown]
# The score and the curvature are then (8) and (9), line by line.

# %%
def score(beta):
    return counts.sum() / beta + counts @ E(log_G, beta)


def curvature(beta):
    variances = E(lambda y: log_G(y) ** 2, beta) - E(log_G, beta) ** 2
    return -counts.sum() / beta**2 + counts @ variances


# %% [markdown]
# We repeat (10) from $\beta = 0.5$ until it stops moving, and check the end against the library. A step from far too high can overshoot zero, so we never let one take off more than half of the guess.

# %%
newton_path = [0.5]
for _ in range(30):
    guess = newton_path[-1]
    newton_path.append(max(guess - score(guess) / curvature(guess), guess / 2))
    if abs(newton_path[-1] - guess) < 1e-6:
        break

NO_ESTIMATE = "If nearly all the units have the first label, or the last, there may be no estimate."
fit = fz.fit(sample, pareto, fixed={"lam": 2})
formulas.confirm("The MLE", newton_path[-1], fit.params["beta"], 1e-5, otherwise=NO_ESTIMATE)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the likelihood, its derivatives and Newton's step with SymPy
y, beta, rate, n = sp.symbols("y beta lambda n", positive=True)
mu, f = sp.Function("mu")(y), formulas.read("f(y)")


def conditional(g):
    return sp.Integral(g * f * mu, y) / sp.Integral(f * mu, y)


ell = n * sp.log(sp.Integral(f * mu, y))
formulas.let({r"\mu_i": mu, "E_i": conditional, r"\sum_i": lambda term: n * term})
formulas.let({r"\ell": ell, r"\ell'": ell.diff(beta), r"\ell''": ell.diff(beta, 2)})
formulas.verify("7", "8", "9")

slope, bend, new = sp.symbols("slope bend new")
(root,) = sp.solve(slope + bend * (new - beta), new)  # where the tangent line is zero
root = root.xreplace({slope: ell.diff(beta), bend: ell.diff(beta, 2)})
formulas.let({r"\beta_{\mathrm{new}}": root})
formulas.verify("10")

# %% [markdown]
# ### A standard error for the reliability
#
# By the [asymptotic normality](primer.ipynb#How-precise-is-the-estimate?) of the MLE, $\hat\beta$ is nearly normal in a large sample, with the standard error $1/\sqrt{-\ell''}$. An engineer wants the reliability at some time $t$, and its standard error too. The estimate is just (4) at $\hat\beta$. For the standard error we use the *delta method*: over the small range in which $\hat\beta$ varies, $R$ is nearly a straight line in $\beta$, so it multiplies each error by its slope. That slope is
#
# $$R_\beta = -G^\beta\,\log G. \tag{11}$$

# %%
beta_hat, G_at_1 = newton_path[-1], 1 - (1 + 1) ** -2
se_of_beta = 1 / np.sqrt(abs(curvature(beta_hat)))
se_of_R = -(G_at_1**beta_hat) * np.log(G_at_1) * se_of_beta
print(f"beta is {beta_hat:.3f} ± {se_of_beta:.3f}")
print(f"R(1) is {1 - G_at_1**beta_hat:.3f} ± {se_of_R:.3f}")


# %% [markdown]
# ## The method of moments
#
# The method of moments chooses the $\beta$ for which the law's mean equals the sample's. We need both.
#
# For the law's mean, substitute $u = G$. By (1), $y = (1-u)^{-1/\lambda} - 1$, and by (2), $u$ has the density $\beta u^{\beta-1}$ between 0 and 1. So the mean of $1 + Y$ is
#
# $$\beta\int_0^1 u^{\beta-1}(1-u)^{-1/\lambda}\,du.$$
#
# That integral is the beta function $B(\beta, 1 - 1/\lambda)$, which is finite only for $\lambda > 1$. In terms of the gamma function, the law's mean is
#
# $$m = \beta\,B\!\left(\beta,\ 1 - \frac1\lambda\right) - 1 = \frac{\Gamma(\beta+1)\,\Gamma(1 - 1/\lambda)}{\Gamma(\beta + 1 - 1/\lambda)} - 1. \tag{12; paper 13}$$
#
# For the sample's mean we have no lifetimes, so each is replaced by its mean given its label:
#
# $$\bar y = \frac1n\sum_i E_i[y]. \tag{13}$$
#
# We want $m = \bar y$. Both sides depend on $\beta$, so we iterate. Add 1 to each side, and divide by the beta function. With the right side computed at the current $\beta$, that gives the next one:
#
# $$\beta_{\mathrm{next}} = \frac{\bar y + 1}{B\!\left(\beta,\ 1 - \frac1\lambda\right)}. \tag{14; paper 14}$$

# %%
def moment(beta):
    sample_mean = counts @ E(lambda y: y, beta) / counts.sum()
    return (sample_mean + 1) / special.beta(beta, 1 - 1 / 2)


# %% [markdown]
# Each pass closes only about half of the gap, so this needs dozens of steps. The library solves $m = \bar y$ directly, and the two meet.

# %%
moment_path = [0.5]
for _ in range(300):
    moment_path.append(moment(moment_path[-1]))
    if abs(moment_path[-1] / moment_path[-2] - 1) < 1e-8:
        break

solved = fz.fit(sample, pareto, "moments", fixed={"lam": 2}).params["beta"]
formulas.confirm("The moment estimate", moment_path[-1], solved, 1e-5, otherwise=NO_ESTIMATE)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the slope, the mean and the moment iteration with SymPy
y, beta, rate, u = sp.symbols("y beta lambda u", positive=True)
formulas.let({r"R_\beta": formulas.read("R(y)").diff(beta)})
formulas.verify("11")

# The mean exists only above 1, so the checks take lambda to be 3 plus any positive number.
formulas.let({r"\lambda": rate + 3})
formulas.let({"B": lambda p, q: sp.gamma(p) * sp.gamma(q) / sp.gamma(p + q)})
lifetime = (1 - u ** (1 / beta)) ** (-1 / (rate + 3)) - 1  # at which F equals u
formulas.let({"m": sp.Integral(lifetime, (u, 0, 1))})
formulas.verify("12")
formulas.define("13")
mean = formulas.read(r"\beta B(\beta, 1 - 1/\lambda) - 1")
formulas.let({r"\bar y": mean, r"\beta_{\mathrm{next}}": beta})  # a solution must stand still
formulas.verify("14")
formulas.let({r"\lambda": rate})

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the two iterations
_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
grid = np.linspace(0.8 * min(newton_path), 2.5 * max(newton_path), 100)
left.plot(grid, fz.log_likelihood(sample, pareto, beta=grid, lam=2), color="0.6")
left.plot(newton_path, fz.log_likelihood(sample, pareto, beta=newton_path, lam=2), "C0o--")
left.set(xlabel="β", ylabel="log-likelihood", title="Newton's steps climb to the peak")
right.plot(newton_path, "o--", label="Newton, to the MLE")
right.plot(moment_path[:13], "s-.", label="the moment iteration")
right.set(xlabel="step", ylabel="β", title="two iterations, two limits")
right.legend()
run.figure(
    "paths",
    caption="Newton's method settles in a few steps. The moment iteration is slower, and it heads "
    "for a different estimate.",
)

# %% [markdown]
# The two estimates differ because they weigh the labels differently. The last label has no upper end, and under this heavy tail its conditional mean is about 6. So one unit more or less in that class moves $\bar y$ a long way. The score uses $\log G$, which is close to 0 for all long lifetimes, so the MLE hardly cares how long they are. We therefore expect the MLE to be the more precise of the two, and the audit's [simulation](#The-stated-method) bears that out.

# %% [markdown]
# ## An example with real data
#
# The paper has no real data, so this example is ours. We take the survival times of 48 poisoned animals, pretend that they were reported only as labels, and estimate both parameters. With two parameters, the method of moments matches the mean of $Y^2$ as well as that of $Y$.
#
# The labels are coarse for these data, most of which lie below 1, yet the two likelihood fits are close. The standard errors of the moment fit look smaller. But they rest on a handful of long lifetimes, so they cannot be trusted, and are no sign of a better estimator.

# %%
animals = run.example("poison_survival")
labels = partition.encode(animals, "largest")
fits = {
    "exact times, ML": fz.fit(fz.Sample.exact(animals), pareto),
    "labels, ML": fz.fit(labels, pareto),
    "labels, moments": fz.fit(labels, pareto, "moments"),
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show the three fits
frames = {label: found.to_frame() for label, found in fits.items()}
run.table("our example", pd.concat(frames, names=["fit"]), digits=3)
plt.figure(figsize=(6, 3))
ax = fz.plot_survival(fits["exact times, ML"], plt.gca())
ax.plot(times, fits["labels, ML"].survival(times)["estimate"], "C1--", label="fitted to the labels")
ax.legend()
run.figure(
    "our example",
    caption="The curve that is fitted to the labels is close to the one fitted to the exact times.",
)

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. The MLE from exact data.** With exact data, $E_i[\log G]$ is just $\log G$ at the lifetime. Solve (8) for $\beta$, and evaluate it for the data 0.5, 1 and 3, with $\lambda = 2$. *Give one number.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
by_hand = -3 / np.log(5 / 9 * 3 / 4 * 15 / 16)
by_library = fz.fit(fz.Sample.exact([0.5, 1, 3]), pareto, fixed={"lam": 2}).params["beta"]
assert np.isclose(by_hand, by_library)
mistakes = [
    (-by_hand, "A shape is positive. Each log G is negative, so check your sign."),
    (1 / by_hand, "That is 1 over the estimate."),
    (by_hand * np.log(10), "Use natural logarithms."),
]
exercises.solution(1, by_hand, "G is 5/9, 3/4 and 15/16 at the three values.", mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# Setting the score to zero gives $\hat\beta = -n \big/ \sum_i \log G_i$. Here $G$ is $5/9$, $3/4$ and $15/16$, whose product is $25/64$. So $\hat\beta = 3/\log(64/25) = 3.19$.
#
# </details>

# %% [markdown]
# **2. A derivation.** Under the model, $-\log G$ has an exponential law with rate $\beta$. Use (9) to find the Fisher information in $n$ exact lifetimes, and hence the Cramér-Rao bound on the variance of an unbiased estimate of $\beta$. *Give the bound, as a formula in `beta` and `n`.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
mistakes = [
    ("n / beta**2", "That is the information. The bound is its inverse."),
    ("beta / sqrt(n)", "That bounds the standard deviation. Give the bound on the variance."),
]
hint = "With exact data, each variance in the curvature is zero."
exercises.solution(2, "beta**2 / n", hint, symbols=["beta", "n"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# An exact lifetime has no variance left given its report, so the sum in (9) vanishes, and $\ell'' = -n/\beta^2$. That does not depend on the data, so the Fisher information is $n/\beta^2$. The bound is its inverse, $\beta^2/n$.
#
# </details>

# %% [markdown]
# **3. The error of a simulated error.** Simulate the mean squared error (MSE) of exercise 1's estimator, at $\beta = 1$, $\lambda = 2$ and $n = 40$. The call `pareto.sample((2000, 40), beta=1, lam=2)` draws 2,000 samples, one in each row. *Give your MSE and its Monte Carlo standard error, as a list of two numbers.* Then think: the paper uses 100 replications, and prints seven decimals. How many of them would you keep?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
exact_mse = (40 + 2) / ((40 - 1) * (40 - 2))
mistakes = [
    (exact_mse**0.5, "That is the root of the MSE."),
    (40 / 39, "That is the mean estimate. Average the squared errors."),
]
hint = "Average the squares of each estimate minus 1. Their standard error is sd / sqrt(2000)."
exercises.solution(3, exact_mse, hint, largest_error=0.0025, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# ```python
# y = pareto.sample((2000, 40), beta=1, lam=2)
# squared_errors = (-1 / log_G(y).mean(axis=1) - 1) ** 2
# answer = [squared_errors.mean(), squared_errors.std() / 2000**0.5]
# ```
#
# The sum of the $-\log G_i$ has a gamma law, from which the exact MSE is $\beta^2 (n+2)\big/\big((n-1)(n-2)\big) = 0.0283$. Your Monte Carlo error should be about 0.001. With 100 replications it is $\sqrt{20}$ times as large, or nearly a fifth of the MSE, so even the first significant digit is in doubt.
#
# </details>

# %% [markdown]
# **4. The price of vagueness.** The call `audit.information_bound(partition, pareto, ("lam",), beta=0.25, lam=2)["beta"]` gives $n$ times the Cramér-Rao bound for labelled data, with $\lambda$ known. Compare it with exercise 2. What share of the information do the eight labels keep at $\beta = 0.25$? *Give a share, or a percentage.* Then think: why is the share larger at $\beta = 3$?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
eight_labels = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])
bound = audit.information_bound(eight_labels, pareto, ("lam",), beta=0.25, lam=2)["beta"]
mistakes = [
    (1 - 0.25**2 / bound, "That is the share that is lost."),
    (bound, "That is n times the bound. Compare it with its value for exact data."),
    (bound / 0.25**2 / 100, "Information is the inverse of the bound, so turn your ratio over."),
]
hint = "Divide the bound for exact data by the bound for labels."
exercises.solution(4, 0.25**2 / bound, hint, is_share=True, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# Information is the inverse of the bound, so the share is the bound for exact data, $0.25^2$, over the bound for labels. It is $0.0625/0.206 = 0.30$. A small $\beta$ puts much of the mass into the first class, whose members cannot be told apart. Yet the shortest lifetimes are those that say most about $\beta$, because $\log G$ varies most among them.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## Re-running the paper
#
# > Sahar Ahmed Mohammed, *Maximum Likelihood and Moment Estimation for the Exponentiated Pareto Distribution Based on Fuzzy Data*. Our copy names no journal or date.
#
# This is an audit of the paper. The [summary](#Summary) gives its findings, and [the report](../data/results/exppareto_fuzzy/report.html) sets them out for a reader who will not open the code. **From here on, equation numbers are the paper's**, unless we say that they are the lesson's.
#
# **What we found.** The paper finds that maximum likelihood beats the method of moments, except at $\beta = 1$. In our re-run it wins at $\beta = 1$ too. Many printed errors stop falling as the sample grows, while ours keep falling. At $\beta = 0.5$, the printed errors of maximum likelihood are smaller than the labels allow. We have a weak lead for the maximum likelihood columns, and another for the moment columns.
#
# We worked from a machine-converted copy that has lost its figures. So a formula or a number that is wrong "in our copy" may be right in the journal. These are the values of the [parameters](#Parameters) that we audit.

# %%
is_papers_design = run.is_papers_design(
    sample_sizes=[10, 20, 40, 80, 100], betas=[0.5, 1, 2, 3], lam=2, t=1
)


# %% [markdown]
# ### Errata
#
# One correction needs a warning. With the right curvature, Newton's step from the paper's start, the sample mean, can land below 0, where there is no likelihood. We count how often it does so at the smallest $\beta$ and sample size.

# %%
def first_step(rng, size):
    x = pareto.sample((size, 10), rng, beta=0.5, lam=2)
    labelled, start = partition.encode(x, "random", rng), x.mean(axis=1)
    slopes, curvatures = fz.derivatives(labelled, pareto, beta=start, lam=2)
    return {"below 0": start - slopes[:, 0] / curvatures[:, 0, 0] < 0}


overshoots = sim.rate(sim.simulate(first_step, [{}], 10 * replications, seed)[()]["below 0"])

# %% [markdown]
# Each formula below is shown as our copy prints it, and as we derive it, in the paper's own symbols. SymPy confirms that the derived form holds, and that the printed one does not. A box marks the term that differs. The table after them gives the outcome for every equation of the lesson, by the lesson's numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The errata, and the outcome of every check
y = sp.Symbol("y", positive=True)
formulas.let({r"\mu_{\tilde y_7}(y)": 3 - y, r"\mu_{\tilde y_i}(y)": sp.Function("mu")(y)})
formulas.erratum(
    "6",
    r"\mu_{\tilde y_7}(y) = \frac{3-y}{\boxed{0.5}}",
    "Between 2 and 3, the printed memberships do not sum to 1, as Definition 3 requires. Using the "
    "printed form does not give the tables.",
    label="The seventh membership",
    right=r"\mu_{\tilde y_7}(y) = \frac{3-y}{\boxed{1}}",
)
formulas.let({"w": formulas.read(r"G^{\beta-1}(1+y)^{-(\lambda+1)}\mu_{\tilde y_i}(y)")})
formulas.let({r"\frac{\partial^2\ell}{\partial\beta^2}": formulas.read(r"\ell''")})
second_derivative = (
    r"\frac{\partial^2\ell}{\partial\beta^2} = -\frac{n}{\beta^2}"
    r" + \sum_i \frac{\int w\,\boxed{%s}\,dy}{\int w\,dy}"
    r" - \sum_i \left(\frac{\int w \ln G\,dy}{\int w\,dy}\right)^2"
)
formulas.erratum(
    "9",
    second_derivative % r"\ln G",
    "A square is missing. Newton's method then takes shorter steps toward the same limit, so this "
    "changes a result only if the iteration stops early. The corrected step needs a safeguard, "
    f"such as halving: from the sample mean it lands below 0 in {overshoots.value:.1%} ± "
    f"{overshoots.mcse:.1%} of samples at β = 0.5 and n = 10. To save space, we write G for "
    r"$1-(1+y)^{-\lambda}$, and w for the integrand of (9).",
    right=second_derivative % r"(\ln G)^2",
)
formulas.summary()


# %% [markdown] tags=["choices"]
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | How a lifetime becomes a label | We draw the label with probability equal to its membership | Only then is (9) the true likelihood. We also try the label of largest membership, as a second reading. |
# | The seventh membership | We use $3 - y$ between 2 and 3 | Definition 3 requires the memberships to sum to 1. We also try the printed form, for maximum likelihood. |
# | The stopping rule | We run both iterations to their limits | The text says to repeat until convergence, and gives no tolerance. **After** seeing the numbers, we also tried stopping within a few steps. |
# | The starting value, "the mean" | We need none | A limit does not depend on it. |
# | Samples with no estimate | We leave them out, and count them | This needs every label in the first class, or every label in the last, which is very rare. The tables show any that occur. |

# %% [markdown]
# ### The stated method
#
# One *replication* draws a sample of counts, and applies both estimators to it. The library works on a whole batch of replications at once. The *design* lists every pair of a true $\beta$ and a sample size, and running it takes about ten seconds.

# %%
def experiment(rng, size, beta, n, rule="random"):
    chances = fz.class_probabilities(partition, pareto, rule, beta=beta, lam=lam)
    batch = partition.sample(fz.draw_counts(chances, n, size, rng))
    ml = fz.fit(batch, pareto, fixed={"lam": lam})
    start = {"beta": np.nan_to_num(ml.params["beta"], nan=1.0)}
    moments = fz.fit(batch, pareto, "moments", fixed={"lam": lam}, start=start)
    return {"ML": ml.params["beta"], "Moments": moments.params["beta"]}


design = sim.grid(beta=betas, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed, block=1000)


# %% [markdown]
# The paper's three tables give the mean squared error (MSE) of three views of the same estimates: $\beta$ itself, the reliability $R(t)$, and the hazard $h(t)$.

# %%
def views(beta):
    """An estimate of beta, and the reliability and hazard that follow. A failure stays NaN."""
    valid = np.greater(beta, 0) & np.isfinite(beta)
    at = {"beta": np.where(valid, beta, 1), "lam": lam}
    values = beta, pareto.survival(t, **at), pareto.hazard(t, **at)
    return {f"Table {k}": np.where(valid, value, np.nan) for k, value in enumerate(values, 1)}


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File each result under its table, row and column in the paper
class Entry(NamedTuple):
    """What one number in the paper's tables is the MSE of."""

    table: str
    beta: float
    n: int
    method: str

    def place(self):
        return self.table, f"beta={self.beta:g} n={self.n}", self.method


def tables(study, methods=("ML", "Moments"), source=None):
    """The MSEs of some columns. A rival procedure's estimates are under the name `source`."""
    return {
        Entry(table, beta, n, method).place(): sim.mse(values, views(beta)[table])
        for ((beta, n, *_), draws), method in product(study.items(), methods)
        for table, values in views(draws[source or method]).items()
    }


# %% [markdown]
# Only now do we open the file of printed numbers. Each is tested against ours: could a study of 100 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Open the printed numbers, and start the ledger
published = run.published()
PAPERS_BETAS, PAPERS_SIZES = [0.5, 1, 2, 3], [10, 20, 40, 80, 100]
every = product(("Table 1", "Table 2", "Table 3"), PAPERS_BETAS, PAPERS_SIZES, ("ML", "Moments"))
printed = {entry: published[entry.place()] for entry in map(Entry._make, every)}

ledger = audit.Ledger(published, tables(study), replications=100)
run_names = {entry.place(): f"beta={entry.beta:g} n={entry.n}" for entry in printed}
ledger.name_runs(run_names.get)  # we take both estimators to share their samples
if lam != 2:
    ledger.withhold("lam is not the paper's")
if t != 1:
    ledger.withhold("t is not the paper's", lambda key: key.table != "Table 1")

# %% [markdown]
# We also run our second reading, in which each lifetime gets the label of its largest membership.

# %%
cells = sim.grid(beta=betas, n=sample_sizes, rule=["largest"])
largest = sim.simulate(experiment, cells, replications, seed, block=1000)
ledger.try_reading("the label of largest membership", tables(largest))

first_look = ledger.counts()
run.remark(
    f"Of the {len(published)} printed numbers, {first_look.reproduced} pass under both readings, "
    f"and {first_look.differs} fail under both."
)

# %% [markdown]
# ## Why the numbers differ
#
# ### The printed errors level off
#
# An MSE is a variance plus a squared bias. For both estimators, as defined, the two parts shrink as the sample grows, and the MSE falls like $1/n$. On logarithmic axes that is a straight line. The picture also shows the Cramér-Rao bound, which is the least variance that these labels allow an unbiased estimator.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the printed and re-run errors against the sample size
_, axes = plt.subplots(2, len(betas), figsize=(7.5, 3.8), sharex=True, sharey=True, squeeze=False)
for (i, method), (j, value) in product(enumerate(["ML", "Moments"]), enumerate(betas)):
    ax, row = axes[i, j], [Entry("Table 1", value, size, method) for size in sample_sizes]
    ax.loglog(sample_sizes, [ledger.rerun[entry.place()].value for entry in row], label="re-run")
    if is_papers_design:
        ax.loglog(sample_sizes, [printed[entry].value for entry in row], "ko", label="printed")
    bound = audit.information_bound(partition, pareto, ("lam",), beta=value, lam=lam)["beta"]
    ax.loglog(sample_sizes, bound / np.array(sample_sizes), "C2:", label="Cramér-Rao bound")
    ax.set(title=f"{method}, β = {value:g}", xlabel="n", ylabel="MSE")
    ax.set_xticks([10, 30, 100], labels=[10, 30, 100])
    ax.minorticks_off()
    ax.label_outer()
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
caption = """The mean squared error (MSE) of β, by maximum likelihood (ML) and by moments. Ours keep
falling as the sample size n grows. The bound is the least MSE that an unbiased estimator can
have."""
if is_papers_design:
    caption += " Many printed errors level off, or lie below the bound."
run.figure("levelling off", caption=caption)

# %% [markdown]
# ### At β = 0.5, the printed ML errors are too small
#
# Many printed points lie below the bound. The noise of 100 replications can put one a little below it, but a larger shortfall needs a bias, or more information than the labels hold. At $\beta = 0.5$ the labels lose most, because many lifetimes fall in the first class. So we set the printed ML errors there beside the bound for labels, and beside the MSE of the MLE from *exact* lifetimes, which is $\beta^2(n+2)\big/\big((n-1)(n-2)\big)$.

# %%
at_half = audit.information_bound(partition, pareto, ("lam",), beta=0.5, lam=2)["beta"]
rows = {
    size: {
        "printed": printed["Table 1", 0.5, size, "ML"].value,
        "bound for labels": at_half / size,
        "MSE from exact lifetimes": 0.5**2 * (size + 2) / ((size - 1) * (size - 2)),
    }
    for size in PAPERS_SIZES
}
too_small = pd.DataFrame(rows).T.rename_axis("n")
run.table("ML at one half", too_small, digits=3, show=is_papers_design)

# %% [markdown]
# The printed errors are about half of the bound, and from $n = 20$ on they are close to those of exact lifetimes.
#
# ### What a flat error implies
#
# The printed moment errors are flat except at $\beta = 1$, and so are the printed ML errors at the larger values of $\beta$. A flat MSE means a bias that does not shrink. So we *invert* the table: we ask what mean estimate each printed error implies.
#
# The root of the MSE gives the size of the bias, but not its sign. Table 2 supplies the sign, because $R(1) = 1 - 0.75^\beta$ is steeper on the low side of the truth. Of the two estimates that would give Table 1's entry, we keep the one that comes nearer to Table 2's.

# %%
implied = {"ML": {}, "Moments": {}}
for method, value in product(implied, PAPERS_BETAS):
    of_beta, of_r = (printed[table, value, 100, method] for table in ("Table 1", "Table 2"))
    sides = np.array(audit.implied_estimates(of_beta, value))
    errors_in_r = 0.75**sides - 0.75**value
    implied[method][f"beta={value:g}"] = sides[np.argmin(abs(errors_in_r**2 - of_r.value))]
implied = pd.DataFrame(implied).T.rename_axis("implied mean at n = 100")
run.table("implied estimates", implied, digits=3, show=is_papers_design)

# %% [markdown]
# Where the error still falls, part of it is variance, and the implied value overstates the bias. For ML at $\beta = 0.5$ it is mostly variance, so even the sign is unreliable. But the pattern is clear. The larger the true $\beta$, the more the estimates fall short. A larger $\beta$ means more long lifetimes, so leaving out long lifetimes would give this pattern.
#
# ### A lead for maximum likelihood
#
# So we drop every lifetime above some cut-off, and use the rest as exact values. By (10) with no vagueness, the MLE is then their number, divided by minus the sum of $\log G$.

# %%
CUT_OFFS = 2.0, 2.2, 2.3, 2.5, 2.6, 2.8, 3.0


def log_of_G(x):
    return np.log(-np.expm1(-lam * np.log1p(x)))


def below_cut_off(x, cut_off):
    kept = x < cut_off
    with np.errstate(invalid="ignore"):  # no lifetime is kept: the estimate is NaN, and is counted
        return -kept.sum(axis=1) / (kept * log_of_G(x)).sum(axis=1)


def with_cut_offs(rng, size, beta, n):
    x = pareto.sample((size, n), rng, beta=beta, lam=lam)
    return {cut_off: below_cut_off(x, cut_off) for cut_off in CUT_OFFS}


truncated = sim.simulate(with_cut_offs, design, replications, seed, block=1000)


# %% [markdown]
# To guard against fooling ourselves, we count the matches separately for the two values of $\beta$ that show the bias best, and for the other two. The other two can support the idea that long lifetimes are missing, though they are too blunt to choose between nearby cut-offs.

# %%
def matches(results, chosen_betas):
    """How many printed numbers agree with a procedure's results, at these true values."""
    entries = [e for e in printed if e.beta in chosen_betas and e.place() in results]
    tests = [audit.agreement(printed[entry], results[entry.place()], 100) for entry in entries]
    return f"{sum(test.agrees for test in tests)} of {len(tests)}"


trials = {f"cut-off {c:g}": tables(truncated, ["ML"], source=c) for c in CUT_OFFS}
trials["the stated method"] = tables(study, ["ML"])
rows = {name: [matches(found, (2, 3)), matches(found, (0.5, 1))] for name, found in trials.items()}
scores = pd.DataFrame(rows, ["agree at beta = 2 and 3", "agree at beta = 0.5 and 1"]).T
run.table("cut-offs", scores.rename_axis("ML columns"), show=is_papers_design)
_ = ledger.try_lead("the exact-data MLE of the lifetimes below 2.5", trials["cut-off 2.5"])


# %% [markdown]
# A cut-off of 2.5 matches all 60 ML numbers. That is where the last two labels cross, so the procedure can be stated with no constant: drop the lifetimes whose label is the eighth. But we found it by a wide search, and a study of 100 replications leaves such wide margins that its neighbours do as well. It needs a sharper test.
#
# ### A sharper test
#
# Tables 1 and 2 come from the same 100 estimates, so they rise and fall together. Their *ratio* is far less noisy than either, and it shows where the estimates lie: on which side of the truth, and how widely spread. So for each design we test two numbers jointly: the logarithm of the MSE of $\beta$, and the logarithm of that ratio.
#
# We draw 2,000 studies of 100 from a procedure's own estimates. The *squared Mahalanobis distance* then says how far a pair lies from their centre, in units of their own scatter.

# %%
def distances(rng, estimates, beta, printed_mses):
    """The squared distance of the printed pair, and those of 2,000 drawn studies."""
    squares = np.square([estimates - beta, 0.75**estimates - 0.75**beta])  # 1 - R(1) = 0.75^β
    picks = (len(estimates) * rng.random((2000, 100))).astype(int)
    mses = squares[:, picks].mean(axis=2)
    of_beta, of_r = np.log(np.column_stack([printed_mses, mses]))
    pairs = np.array([of_beta, of_r - of_beta])  # the printed study, and then the drawn ones
    gaps = pairs - pairs[:, 1:].mean(axis=1, keepdims=True)
    found = np.sum(gaps * np.linalg.solve(np.cov(pairs[:, 1:]), gaps), axis=0)
    return found[0] / (1 + 100 / len(estimates)), found[1:]  # our centre has an error too


# %% [markdown]
# Summed over the designs, the distance is roughly chi-squared, with two degrees of freedom for each. The p-value is the share of the drawn studies that lie as far out, so it cannot fall below 0.0005.

# %%
def joint_test(study, source, method, left_out=()):
    rng, in_print, drawn, designs = np.random.default_rng(seed), 0, 0, 0
    for (beta, n), draws in study.items():
        if lam == 2 and ("Table 1", beta, n, method) in printed and (beta, n) not in left_out:
            mses = [printed[table, beta, n, method].value for table in ("Table 1", "Table 2")]
            one, many = distances(rng, draws[source][np.isfinite(draws[source])], beta, mses)
            in_print, drawn, designs = in_print + one, drawn + many, designs + 1
    p = (1 + np.sum(drawn >= in_print)) / 2001 if designs else np.nan
    return {"chi-squared": in_print, "degrees of freedom": 2 * designs, "p": p}


of_cut_off = joint_test(truncated, 2.5, "ML")
ml_lead = "a chi-squared of {:.0f} on {} degrees of freedom".format(*of_cut_off.values())
run.remark(f"The cut-off of 2.5 gives {ml_lead}.")

# %% [markdown]
# The procedure **fails** this test. So it is only a weak lead, and it changes no verdict.
#
# ### One moment entry contradicts another
#
# The three tables are views of the same estimates, so they constrain each other. If a function has a slope of at most $s$ in size, then it multiplies each error by at most $s$, and the MSE by at most $s^2$. We find the steepest slopes of $R$ and $h$ over all $\beta$, and check every entry of Tables 2 and 3 against its partner in Table 1. For $h$ the slope is at most 1/6, so the ratio of the MSEs is at most 1/36.

# %%
every_beta = np.geomspace(1e-4, 200, 4000)
for table, curve in {"Table 2": pareto.survival, "Table 3": pareto.hazard}.items():
    slopes = np.diff(curve(1, beta=every_beta, lam=2)) / np.diff(every_beta)
    for entry in (entry for entry in printed if entry.table == table):
        partner = entry._replace(table="Table 1")
        clash = audit.mse_ratio(printed[entry], printed[partner], 0, abs(slopes).max())
        ledger.note_contradiction(entry.place(), clash)
        if clash:
            run.remark(f"{', '.join(entry.place())}: {clash}.")

ratios = ", ".join(
    f"{printed['Table 3', 1, n, 'Moments'].value / printed['Table 2', 1, n, 'Moments'].value:.2f}"
    for n in PAPERS_SIZES
)
run.remark(
    f"At β = 1, the moment entry of Table 3 over that of Table 2 is {ratios} at the five sample "
    "sizes. So at n = 20 the two entries would follow that pattern if they were swapped."
)


# %% [markdown]
# ### Stopping short
#
# An iteration that stops early leaves its estimate near its start, and so gives a bias that does not shrink. To try that, we need one pass of each iteration, for a whole batch of samples. Newton's step can use (12) as derived, or as printed.

# %%
def total(sample, g, beta):
    """For each sample, the sum over its units of E[g], and the sum of the squares of those."""
    means = fz.conditional_mean(sample, pareto, g, beta=beta, lam=lam)
    return (means * sample.counts).sum(axis=-1), (means**2 * sample.counts).sum(axis=-1)


def moment_step(sample, beta):
    usable = np.where(beta > 0, beta, 1)  # a start at 0 is a failure, and stays one
    sum_of_means, _ = total(sample, None, usable)
    new_beta = (sum_of_means / sample.n + 1) / special.beta(usable, 1 - 1 / lam)
    return np.where(beta > 0, new_beta, np.nan)


def newton_step(sample, beta, as_printed):
    usable = np.where(beta > 0, beta, 1)  # a step that ends below 0 is a failure, and stays one
    first, first_squared = total(sample, log_of_G, usable)
    second = first if as_printed else total(sample, lambda x: log_of_G(x) ** 2, usable)[0]
    score = sample.n / usable + first
    curvature = -sample.n / usable**2 + second - first_squared
    return np.where(beta > 0, usable - score / curvature, np.nan)


# %% [markdown]
# We also try the seventh membership as printed, whose falling edge is twice as high. Its class then gains the probability of that edge once more, and a fine grid of $\beta$ finds the MLE.

# %%
fine = np.geomspace(0.02, 30, 2000)


def chance_of(corners):
    return np.exp(fz.log_likelihood(fz.Sample.trapezoidal(*corners), pareto, beta=fine, lam=lam))


class_chances = np.array([chance_of(c) for c in zip(*partition.classes.corners, strict=True)])
class_chances[6] += chance_of((2, 2, 2, 3))


def with_printed_seventh(counts):
    return fine[(counts @ np.log(class_chances)).argmax(axis=1)]


# %% [markdown]
# Each iteration starts from 1 or from the sample mean, and stops after one, two or three passes.

# %%
def candidates(rng, size, beta, n):
    x = pareto.sample((size, n), rng, beta=beta, lam=lam)
    sample = partition.encode(x, "random", rng)
    found = {("ML", "the seventh membership as printed"): with_printed_seventh(sample.counts)}
    for origin, start in {"1": np.ones(size), "the mean": x.mean(axis=1)}.items():
        estimate = start
        for k in 1, 2, 3:
            estimate = moment_step(sample, estimate)
            found["Moments", f"stopping (14) at pass {k}, from a start at {origin}"] = estimate
        for form, as_printed in {"derived": False, "printed": True}.items():
            estimate = start
            for k in 1, 2:
                estimate = newton_step(sample, estimate, as_printed)
                name = f"stopping (11) at step {k}, from a start at {origin}, with (12) as {form}"
                found["ML", name] = estimate
    return found


search = sim.simulate(candidates, design, max(replications // 5, 40), seed)
for method, name in next(iter(search.values())):
    ledger.try_slip(name, tables(search, [method], source=(method, name)))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# List the outcomes
tried = ledger.attempts().query("kind != 'lead'")
tried = tried[["tried", "cells", "agree before", "agree after", "explains"]]
label = f"The {len(tried)} procedures tried"
run.table("stopping short", tried, show=is_papers_design, fold=label)


# %% [markdown]
# None of these accounts for its column. One pass through (14) from 1 is pulled toward 1, so it is biased everywhere else and unusually good there. That is the printed pattern, but not the printed values.
#
# ### A lead for the moment columns
#
# A wider search, which is not repeated here, found a procedure that comes close. Give each lifetime the label of its largest membership, and drop those with the eighth label, as above. Start from the mean of the largest memberships. Then make two passes through (14), with the 1 alone divided by the beta function, and not the whole numerator.

# %%
def two_passes(rng, size, beta, n):
    grades = partition.membership(pareto.sample((size, n), rng, beta=beta, lam=lam))
    labels = grades.argmax(axis=2)
    counts = (labels[..., None] == np.arange(8)).sum(axis=1) * (np.arange(8) < 7)
    kept = np.where(counts.any(axis=1), counts.sum(axis=1), np.nan)  # NaN counts as a failure
    estimate = (grades.max(axis=2) * (labels < 7)).sum(axis=1) / kept
    batch = partition.sample(np.ones_like(counts))
    for _ in range(2):
        means = fz.conditional_mean(batch, pareto, beta=np.nan_to_num(estimate, nan=1), lam=lam)
        estimate = (means * counts).sum(axis=1) / kept + 1 / special.beta(estimate, 1 - 1 / lam)
    return {"Moments": estimate}


# %% [markdown]
# We test it on each number, and then jointly. We also try it on the two entries at $\beta = 1$ and $n = 20$ with their places exchanged. The joint test leaves out $\beta = 1$ and $n = 20$, whose entries contradict each other. For comparison, the table also shows the joint test of the stated method.

# %%
passes = sim.simulate(two_passes, design, replications, seed, block=1000)
by_two_passes = tables(passes, ["Moments"])
ledger.try_lead("two passes of a variant of (14), with no eighth label", by_two_passes)
pair = [Entry(table, 1, 20, "Moments").place() for table in ("Table 2", "Table 3")]
if all(place in by_two_passes for place in pair):
    exchanged = {place: by_two_passes[other] for place, other in (pair, pair[::-1])}
    name = "two passes of a variant of (14), with this row of Tables 2 and 3 exchanged"
    ledger.try_lead(name, exchanged)

of_two_passes = joint_test(passes, "Moments", "Moments", left_out=[(1, 20)])
joint = {
    "ML: the lifetimes below 2.5": of_cut_off,
    "Moments: two passes": of_two_passes,
    "ML: the stated method": joint_test(study, "ML", "ML"),
    "Moments: the stated method": joint_test(study, "Moments", "Moments", left_out=[(1, 20)]),
}
joint = pd.DataFrame(joint).T.rename_axis("procedure").round({"chi-squared": 0, "p": 4})
run.table("joint test", joint, show=is_papers_design)
moment_matches = matches(by_two_passes, PAPERS_BETAS)
run.remark(
    f"The two passes match {moment_matches} moment entries. The start and the number of passes "
    f"came from the search, and the joint test gives p = {of_two_passes['p']:.3f}. "
    "So this too is only a lead, and changes no verdict."
)


# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. An MSE from 100 replications is uncertain by 15% or more, so the bars are long, and a number can agree while being well off ours. A number inside its bar is still *undetermined* if it fails under our second reading, or if the test could not have caught a gross error there. After each comparison comes the table as the paper would print it, with our values under the stated method.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The layout that the three tables share
def show_rerun(table, of_what, ml, moments):
    every = (Entry(table, *cell, method) for cell, method in product(study, ("ML", "Moments")))
    headings = {"ML": ml, "Moments": moments}
    places = {e.place(): Place((e.n, e.beta), headings[e.method], block=e.beta) for e in every}
    caption = rf"""The MSE of the maximum likelihood and moment estimates of {of_what}, with
    $\lambda = {lam:g}$. Each label is drawn with its membership as its probability, and both
    iterations run to their limits."""
    run.rerun_table(ledger, table, places.get, stub=["$n$", r"$\beta$"], caption=caption)


# %% [markdown]
# ### Table 1
#
# The MSE of the estimate of $\beta$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, beside our re-run
run.compare(ledger, "Table 1")
show_rerun("Table 1", r"$\beta$", r"$\hat{\beta}_{ML}$", r"$\hat{\beta}_{mo}$")

# %% [markdown]
# ### Table 2
#
# The MSE of the reliability at $t$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, beside our re-run
run.compare(ledger, "Table 2")
show_rerun("Table 2", f"the reliability at $t = {t:g}$", r"$\hat{R}_{ML}(t)$", r"$\hat{R}_{Mo}(t)$")

# %% [markdown]
# ### Table 3
#
# The MSE of the hazard at $t$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 3, beside our re-run
run.compare(ledger, "Table 3")
show_rerun("Table 3", f"the hazard at $t = {t:g}$", r"$\hat{h}_{ML}(t)$", r"$\hat{h}_{Mo}(t)$")


# %% [markdown]
# ## The paper's conclusions
#
# Section 5 of the paper draws one conclusion, for all sample sizes, with one exception. We test both by comparing the two estimators' squared errors on the same samples, in all three tables, under each reading. We also count how often the paper's own tables agree.

# %%
def advantage_of_ml(study, at_one):
    """In each replication, the moment estimate's squared error minus the MLE's."""
    found = {}
    for (beta, n, *_), draws in study.items():
        for table, truth in views(beta).items() if (beta == 1) == at_one else ():
            ml, moments = (views(draws[method])[table] - truth for method in ("ML", "Moments"))
            found[f"{table}, beta={beta:g}, n={n}"] = moments**2 - ml**2
    return found


def ml_wins_in_print(at_one):
    entries = [e for e in printed if e.method == "ML" and (e.beta == 1) == at_one]
    return [printed[e].value < printed[e._replace(method="Moments")].value for e in entries]


# %% [markdown]
# A comparison counts for or against a claim if it is significant at the 1% level, after a Bonferroni correction for the number of comparisons. The brackets give the least favourable difference, with its Monte Carlo error.

# %%
claims, readings = audit.Claims(), {"drawn labels": study, "labels of largest membership": largest}

wins = ml_wins_in_print(at_one=False)
own = f"The paper's own tables agree in {sum(wins)} of {len(wins)} comparisons."
words = """the maximum likelihood estimates for β, R(t) and h(t) are better than those moment
estimates for all sample sizes and initial values of β expect [sic] with β = 1"""
claims.quote("Section 5", words, own)
for reading, source in readings.items():
    gains = advantage_of_ml(source, at_one=False)
    claims.compare(f"ML beats moments away from beta = 1, with {reading}", gains, always=True)

wins = ml_wins_in_print(at_one=True)
own = f"The paper's own tables agree in {len(wins) - sum(wins)} of {len(wins)} comparisons."
claims.quote("Section 5, continued", "with β = 1 which the moment estimates are the better", own)
for reading, source in readings.items():
    gains = {place: -gain for place, gain in advantage_of_ml(source, at_one=True).items()}
    claims.compare(f"Moments beat ML at beta = 1, with {reading}", gains)
run.conclusions(claims)

# %% [markdown] tags=["terms"]
# ## Words and symbols
#
# | Word or symbol | Meaning |
# |---|---|
# | $\beta$, $\lambda$, $n$ | The shape that is estimated, the other shape, which is known to be 2, and the sample size. |
# | Label | One of the eight fuzzy sets of the paper's Figure 1. The eighth is "about 3 or more". |
# | ML, MLE, Moments | The maximum likelihood estimate, which solves (10), and the moment estimate, which solves (13). |
# | MSE | The mean squared error over the replications, as in (19) to (21). A replication is one simulated sample. Table 1 is for $\beta$, Table 2 for the reliability $R(1)$, and Table 3 for the hazard $h(1)$. |
# | Lead | A procedure that matches some printed numbers, but explains none. |

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The findings that need no simulation
count, in_failing_runs = ledger.counts(), ledger.counts(in_failing_runs=True)
proofs = [
    audit.Finding(
        "An entry of Table 3 contradicts Table 1.",
        r"""Table 1 gives the MSE of β, and Table 3 that of the failure rate h(1), from the same
        estimates. By (4), $h(1) = \beta / (3 (4/3)^\beta - 3)$, whose slope is at most 1/6 in size.
        So its MSE is at most 1/36 of β's.""",
        """For the moment estimate at β = 1 and n = 20, that limit is 0.0300431 / 36 = 0.00083, but
        Table 3 prints 0.0013295.""",
    ),
    audit.Finding(
        "Two formulas have slips in our copy.",
        "Equation (12) lacks a square, and the seventh membership's falling edge is doubled.",
        "At y = 2 that membership is (3 - 2)/0.5 = 2, but no membership can pass 1.",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The findings that rest on the re-run
differing = ledger.frame().query("verdict == 'differs' and column == 'ML'")
at_one_half, at_100 = differing.row.str.startswith("beta=0.5 ").sum(), too_small.loc[100]
findings = [
    audit.Finding(
        "Many printed errors level off as the sample grows, and the methods' errors do not.",
        """Both estimates tend to the true β, so an MSE falls roughly like 1/n. But at β = 3, the
        moment column of Table 1 goes only from 1.907 at n = 10 to 1.774 at n = 100. It is nearly
        flat at β = 0.5 and 2 too, and the ML column levels off at β = 2 and 3.""",
        Entry("Table 1", 3, 100, "Moments").place(),
    ),
    audit.Finding(
        "At β = 0.5, the printed ML errors are too small for fuzzy data.",
        f"""These make up {at_one_half} of the {len(differing)} ML entries that differ. At n = 100,
        the bound for the paper's labels is {at_100["bound for labels"]:.4f}, and the printed
        value is near the {at_100["MSE from exact lifetimes"]:.5f} of exact lifetimes.""",
        Entry("Table 1", 0.5, 100, "ML").place(),
    ),
    audit.Finding(
        "The moment estimate is not the better one at β = 1.",
        "In our re-run, ML has the smaller MSE there at every sample size, for all three tables.",
        Entry("Table 1", 1, 100, "Moments").place(),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The possible causes
ml_matches, chi_squared = matches(trials["cut-off 2.5"], PAPERS_BETAS), joint["chi-squared"]
causes = [
    audit.Finding(
        "The contradictory entry of Table 3 may have changed places with Table 2's.",
        f"""At β = 1, Table 3's moment entry over Table 2's is {ratios} at the five sample sizes.
        A swap at n = 20 would restore that pattern.""",
        "Table 2 prints 0.0006691 there, which is within Table 3's limit.",
    ),
    audit.Finding(
        "Leaving out the longest lifetimes comes close, but we found no cause that fits.",
        f"""ML on just the exact lifetimes below 2.5 matches {ml_matches} ML entries, one at a time.
        A variant of (14), stopped early and also without the longest, matches {moment_matches}
        moment entries. We chose both after seeing the numbers.""",
        """Both fail the joint test, with scores of {:.0f} and {:.0f}, though by far less than the
        paper's method does.""".format(*chi_squared),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's evidence on the leads
leads = [
    f"""A wide search, made with the printed numbers in view, gave two leads. Neither changes a
    verdict, and neither shows what was done. The first is the MLE of just the lifetimes below 2.5,
    taken as exact values. Those are the lifetimes whose largest membership is not the eighth. It
    agrees with {ml_matches} ML entries, one at a time.

    The second gives each lifetime the label of its largest membership, and drops the eighth label.
    It starts β at the mean of those largest membership grades. It then twice replaces β by
    m + 1/B(β, 1/2), where m is the mean of the conditional means, whereas (14) has
    (m + 1)/B(β, 1/2). It agrees with {moment_matches} moment entries. Its start and its number of
    passes came from the search. Each lead is tested with pass ranges of its own.
    We also tried stopping each iteration after one to three passes, from 1 or from the sample mean.
    One pass of (14) from 1 matches some moment entries, but none of these gives a whole column.

    Tables 1 and 2 come from the same estimates, so their ratio is far less noisy than either. We
    tested each pair of entries jointly, against 2,000 simulated studies of the paper's size. The
    chi-squared adds up, over the designs, the printed pair's squared Mahalanobis distance from
    those studies, in the logarithms of the first MSE and of the ratio. A right procedure would give
    a chi-squared near its degrees of freedom, and p cannot fall below 0.0005. Both leads do far
    better than the stated method, but both fail. The moment tests leave out β = 1 and n = 20.""",
    joint,
    f"For the first lead we tried these {len(CUT_OFFS)} cut-offs.",
    scores.rename_axis("ML columns"),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The questions that would settle the most, and what does not hold
questions = [
    """Did every generated lifetime enter the estimates, including the longest, which get the
    eighth label? By what rule was a lifetime given its label? This bears on all 120 numbers.""",
    """From what value did each iteration start, with what tolerance did it stop, and how was (14)
    coded? This may explain the 60 moment entries.""",
    "Are the moment entries of Tables 2 and 3 at β = 1 and n = 20 in each other's places?",
]
fails = f"""Of the {len(published)} printed MSEs, {count.differs} differ from our re-run, under both
ways of labelling a lifetime that we tried. Another {count.undetermined} get no verdict, and
{count.reproduced} agree. But {in_failing_runs.reproduced} that agree, and
{in_failing_runs.undetermined} with no verdict, have the same β and n as one that differs. They
probably come from the same simulation, so they too should be computed again, though each may be
right. A joint chi-squared test of Tables 1 and 2 against our re-run would give about 40 by chance.
It gives {chi_squared["ML: the stated method"]:,.0f} for ML and
{chi_squared["Moments: the stated method"]:,.0f} for moments."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The limits of this audit
limits = """We worked from a machine-converted copy, and a model transcribed the printed numbers. So
a formula or a number that is wrong in our copy may be right in the journal. We have not seen the
author's code, and we found no procedure that gives the tables. An iteration that stops well short
of its limit could behave differently from ours."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Write the report, and show its first page
run.conclude(
    ledger,
    claims,
    formulas,
    title="Maximum Likelihood and Moment Estimation for the Exponentiated Pareto Distribution "
    "Based on Fuzzy Data",
    authors="Sahar Ahmed Mohammed",
    citation="Our copy names no journal or date.",
    question="""Each lifetime is reported only as one of eight vague labels. Which estimates the
    shape β of their law better: maximum likelihood, or matching the mean (the moment method)?""",
    decision="""The two estimators are sound, and maximum likelihood is the better, but the claimed
    exception at β = 1 does not stand. We recommend that all three tables be computed again, that
    the exception be withdrawn unless they support it, and that two formulas be corrected.""",
    picture="levelling off",
    proofs=proofs,
    findings=findings,
    causes=causes,
    holds=f"""Both estimating equations are right. Of the {len(published)} printed MSEs,
    {count.reproduced} agree with the stated method one at a time, within the wide margins of 100
    replications.""",
    fails=fails,
    conclusions="""The main one stands: maximum likelihood is the better estimator. The exception
    at β = 1 does not.""",
    limits=limits,
    details={"Two weak leads": leads},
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
# The details are those of the paper's own list, and for the data, of the Burr XII paper's.
#
# - Mohammed, S. A. Maximum likelihood and moment estimation for the exponentiated Pareto distribution based on fuzzy data. *The paper.* Our copy gives no journal or date.
# - Gupta, R. C., Gupta, R. D. and Gupta, P. L. (1998). Modeling failure time data by Lehman alternatives. *Communications in Statistics: Theory and Methods* 27(4), 887-904. *The family.*
# - Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and Applications* 23(2), 421-427. *The probability of a label.*
# - Tanaka, H., Okuda, T. and Asai, K. (1979). Fuzzy information and decision in statistical model. In *Advances in Fuzzy Sets Theory and Applications*, 303-320. North-Holland. *Fuzzy partitions.*
# - Pak, A., Parham, G. A. and Saraj, M. (2013). Inference for the Weibull distribution based on fuzzy data. *Revista Colombiana de Estadística* 36(2). *The paper's source for the likelihood, Newton's method and the eight labels.*
# - Box, G. E. and Cox, D. R. (1964). An analysis of transformations. *Journal of the Royal Statistical Society, Series B* 26(2), 211-243. *The data of our example.*

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

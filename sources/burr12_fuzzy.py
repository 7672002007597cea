# ---
# jupyter:
#   fuzzylib:
#     quick:
#       sample_sizes:
#       - 25
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Burr XII from fuzzy observations
#
# Suppose that each lifetime is known only roughly, as “about 2.5”. How can the two shapes of a Burr XII law be estimated, and does it matter which of five algorithms does the work?
#
# ![A report of “about 2.5”, and where under it the lifetime probably lies.](../figures/burr12_fuzzy/conditional.png)
#
# *A report of “about 2.5”, and where under it the lifetime probably lies.*
#
# **What you will learn.** This chapter derives all five. Newton-Raphson and EM find the maximum likelihood estimate (MLE). Lindley's formula, Tierney and Kadane's, and the posterior mode are three short cuts to a Bayes estimate. You will also see why filling in the missing data is not EM, and a sample that has no MLE. It assumes the [primer](primer.ipynb). The lesson ends with its [exercises](#Exercises). After it comes [an audit of the paper](#Re-running-the-paper) on which it is based.
#
# Our equations are numbered in order, with the paper's number beside each one that it has. In folded cells, SymPy reads them from this page, and checks each one that is not a definition.
#
# ## Parameters
#
# These values set the simulation in the audit, and are the paper's design. You can change them and run everything again, and the audit then shows your own tables and plots.

# %% tags=["parameters"]
seed = 2026
replications = 1000
sample_sizes = [25, 50, 100]
truths = [[1.25, 1.5], [1.5, 0.5], [0.5, 0.75]]  # pairs of alpha and beta
spread = 0.05  # relative half-width of each triangle
prior = [0.001, 0.001]  # shape and rate of both gamma priors
honest_studies = 0  # above 0, also measure the error rates of the verdicts
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Imports and set-up
from itertools import pairwise, product
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import stats
from scipy.optimize import brentq, minimize

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Place, Run

run, exercises = Run("burr12_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
burr = fz.get_family("burr12")
NAMES = burr.parameters

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Refuse a design that cannot be run
assert min(sample_sizes) >= 1, "each of the sample_sizes must be 1 or more"
assert len(set(sample_sizes)) == len(sample_sizes), "sample_sizes lists a size twice"
assert all(len(pair) == 2 and min(pair) > 0 for pair in truths), "truths must hold positive pairs"
assert len(set(map(tuple, truths))) == len(truths), "truths lists a pair twice"
assert all(min(a, b, a * b) >= 0.03 for a, b in truths), (
    "in truths, alpha, beta and their product must be 0.03 or more, or lifetimes overflow"
)
assert 0 <= spread < 1, "spread must be at least 0, and below 1"
assert len(prior) == 2 and min(prior) >= 0, "prior must be a shape and a rate, each 0 or more"
assert honest_studies >= 0, "honest_studies must be 0 or more"

# %% [markdown]
# ## The model
#
# A Burr XII lifetime has two positive shape parameters, $\alpha$ and $\beta$. Its chance of outliving $x$ is
#
# $$S(x) = (1+x^\alpha)^{-\beta}, \tag{1}$$
#
# and its density is the rate at which that chance falls:
#
# $$f(x) = \alpha\beta\,x^{\alpha-1}(1+x^\alpha)^{-\beta-1}. \tag{2; paper 1.1}$$
#
# Near zero the density behaves like $x^{\alpha-1}$, so $\alpha$ decides whether early failures are common. Far out, the survival falls like $x^{-\alpha\beta}$, so the product decides how heavy the tail is. The family has no scale parameter. The bend between the two regimes always lies at $x = 1$, whatever the unit of time, and that will matter when we ask whether the MLE exists.
#
# We do not see the $i$th lifetime. We see a report such as "about 2", which is a triangular *membership function* $\mu_i(x)$: it is 1 at the reported value, and falls in straight lines to 0 on each side. The probability of that report is the density weighted by the triangle,
#
# $$P_i = \int \mu_i(x)\,f(x)\,dx. \tag{3; paper 2.1}$$
#
# The left picture shows the laws that the paper simulates, and the right one shows how narrow its triangles are.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the laws and the triangles
_, (left, right) = plt.subplots(1, 2)
t = np.linspace(0.02, 4, 300)
for a, b in truths:
    left.plot(t, burr.density(t, alpha=a, beta=b), label=f"α = {a}, β = {b}")
left.set(xlabel="lifetime", ylabel="density", ylim=(0, 1.2), title="the simulated laws")
left.legend()
fz.plot_memberships(fz.Sample.around([0.5, 1, 2, 3], spread), right)
right.set_title("four fuzzy observations")
run.figure(
    "model",
    caption="The laws differ most near zero. The paper's triangles are narrow beside them.",
)

# %% [markdown]
# ## Maximum likelihood
#
# ### The likelihood
#
# The reports are independent, so the likelihood is the product of their probabilities, and the log-likelihood $l$ is the sum of the logarithms. The factor $\alpha\beta$ does not depend on $x$, so it can leave each integral. We call what stays inside $A$,
#
# $$A = x^{\alpha-1}(1+x^\alpha)^{-\beta-1}, \tag{4; paper 3.3}$$
#
# and we call its integral against the $i$th triangle $C_i$:
#
# $$C_i = \int \mu_i(x)\,A\,dx. \tag{5}$$
#
# With $n$ reports, the log-likelihood is then
#
# $$l = \sum_i \log P_i = n\log\alpha + n\log\beta + \sum_i \log C_i. \tag{6; paper 3.2}$$
#
# To see each method at work, we use one small sample throughout: eight lifetimes, reported as triangles of ±50%. These are ten times wider than the paper's, so that the vagueness shows. You can change the peaks or the width, and run the cells below again.
#
# An integral over a triangle is just a weighted sum over many points under it. Here `points` has one row for each report, and `areas` holds the membership times the spacing.

# %%
peaks = np.array([0.3, 0.6, 0.8, 1.1, 1.4, 2.5, 3.5, 6.0])
width = 0.5  # as a share of the peak; keep it between 0 and 1

offsets = np.linspace(-1, 1, 401)  # from a triangle's left end to its right end
points = peaks[:, None] * (1 + width * offsets)
areas = (1 - abs(offsets)) * np.gradient(points, axis=1)


# %% [markdown]
# Equations (2) and (6) now take a line each.

# %%
def density(x, alpha, beta):
    return alpha * beta * x ** (alpha - 1) * (1 + x**alpha) ** (-beta - 1)


def loglik(theta):
    return np.log((areas * density(points, *theta)).sum(axis=1)).sum()


# %% [markdown]
# The library computes the same integrals by a more careful rule. We check that it agrees, and from here on we may use either.

# %%
small = fz.Sample.around(peaks, width)
by_library = fz.log_likelihood(small, burr, alpha=2, beta=1)
ROUGH = "The grid may be too coarse for these triangles, or they may have no MLE."
formulas.confirm("The log-likelihood at (2, 1)", loglik([2, 1]), by_library, 1e-4, ROUGH)

# %% [markdown]
# ### Newton-Raphson
#
# At the maximum, both slopes of $l$ are zero. We write subscripts for derivatives, so $l_\alpha$ is the slope in $\alpha$. Only $A$ depends on the parameters inside $C_i$, so $C_{i,\alpha} = \int \mu_i(x)\,A_\alpha\,dx$, and likewise for the other derivatives. Differentiating (6) by the chain rule gives the *score*:
#
# $$l_\alpha = \frac{n}{\alpha} + \sum_i \frac{C_{i,\alpha}}{C_i}, \tag{7; paper 3.4}$$
#
# $$l_\beta = \frac{n}{\beta} + \sum_i \frac{C_{i,\beta}}{C_i}. \tag{8; paper 3.5}$$
#
# The two derivatives of $A$ are easiest to find by differentiating $\log A$, and multiplying by $A$:
#
# $$\begin{aligned} A_\alpha &= A\,\frac{1-\beta x^\alpha}{1+x^\alpha}\,\log x, \\ A_\beta &= -A\,\log(1+x^\alpha). \end{aligned} \tag{9; paper §3.1}$$
#
# No formula solves $l_\alpha = l_\beta = 0$. Newton-Raphson replaces $l$, near the current guess, by the quadratic with the same slopes and curvatures, and jumps to the top of that quadratic. So it needs the second derivatives, which come from (7) and (8) by the quotient rule:
#
# $$l_{\alpha\alpha} = -\frac{n}{\alpha^2} + \sum_i \frac{C_i\,C_{i,\alpha\alpha} - C_{i,\alpha}^2}{C_i^2}, \tag{10; paper 3.6}$$
#
# $$l_{\beta\beta} = -\frac{n}{\beta^2} + \sum_i \frac{C_i\,C_{i,\beta\beta} - C_{i,\beta}^2}{C_i^2}, \tag{11; paper 3.7}$$
#
# $$l_{\alpha\beta} = \sum_i \frac{C_i\,C_{i,\alpha\beta} - C_{i,\alpha}\,C_{i,\beta}}{C_i^2}. \tag{12; paper 3.8}$$
#
# These three form the *Hessian* matrix. The second derivatives of $A$ that they need are listed under [The longer derivatives](#The-longer-derivatives). After a step $(\delta_\alpha, \delta_\beta)$, the quadratic's slopes are $l_\alpha + l_{\alpha\alpha}\delta_\alpha + l_{\alpha\beta}\delta_\beta$ and $l_\beta + l_{\alpha\beta}\delta_\alpha + l_{\beta\beta}\delta_\beta$. Setting both to zero is a pair of linear equations. Solving them gives the next guess:
#
# $$\alpha' = \alpha - \frac{l_\alpha l_{\beta\beta} - l_\beta l_{\alpha\beta}}{l_{\alpha\alpha} l_{\beta\beta} - l_{\alpha\beta}^2}, \tag{13; paper 3.9}$$
#
# $$\beta' = \beta - \frac{l_\beta l_{\alpha\alpha} - l_\alpha l_{\alpha\beta}}{l_{\alpha\alpha} l_{\beta\beta} - l_{\alpha\beta}^2}. \tag{14; paper 3.10}$$
#
# In matrix form, the step is minus the inverse Hessian times the score. We take ten steps from a poor start. Far from the peak, the quadratic can be a poor guide. So we turn round any step that points downhill, and halve it until it keeps both parameters positive.

# %%
start = np.array([0.7, 1.0])
newton_path = [start]
for _ in range(10):
    theta = newton_path[-1]
    score, hessian = fz.derivatives(small, burr, alpha=theta[0], beta=theta[1])
    step = -np.linalg.solve(hessian, score)
    step *= np.sign(step @ score)
    while (theta + step <= 0).any():
        step /= 2
    newton_path.append(theta + step)

# %% [markdown]
# A sharp peak means a precise estimate. By [asymptotic normality](primer.ipynb#How-precise-is-the-estimate?), the MLE is nearly normal in a large sample, and the inverse of minus the Hessian at the maximum estimates its covariance matrix. We call that matrix $\sigma$. The roots of its diagonal are the standard errors, and a 95% *Wald interval* reaches 1.96 standard errors either side of the estimate.

# %%
mle, sigma = newton_path[-1], np.linalg.inv(-hessian)
small_fit = fz.fit(small, burr)
formulas.confirm("The MLE", mle, list(small_fit.params.values()), 1e-4, ROUGH)
standard_errors = np.sqrt(abs(np.diag(sigma)))
formulas.confirm("Its standard errors", standard_errors, list(small_fit.se.values()), 1e-4, ROUGH)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the likelihood, its derivatives and Newton's step with SymPy
x, alpha, beta, n = sp.symbols("x alpha beta n", positive=True)
formulas.let({"f(x)": -formulas.define("1").diff(x), r"\mu_i(x)": sp.Function("mu")(x)})
formulas.let({r"\sum_i": lambda term: n * term})  # a sample of n copies of one report
formulas.verify("2")
formulas.define("3")
A = formulas.define("4")
formulas.define("5")
integrated = formulas.define("6")

# From here on, C may be any function of the parameters.
C, LETTERS = sp.Function("C")(alpha, beta), {r"\alpha": alpha, r"\beta": beta}
ell = n * sp.log(alpha * beta * C)
formulas.let({"C_i": C})
for letters in (word for order in (1, 2, 3) for word in product(LETTERS, repeat=order)):
    by, under = [LETTERS[letter] for letter in letters], "".join(letters)
    braced = under if len(letters) == 1 else f"{{{under}}}"
    if by == sorted(by, key=str):
        formulas.let({f"l_{braced}": ell.diff(*by), f"A_{braced}": A.diff(*by)})
        formulas.let({f"C_{{i,{under}}}": C.diff(*by)})
step = -sp.hessian(ell, (alpha, beta)).adjugate() * sp.Matrix([ell.diff(alpha), ell.diff(beta)])
step /= sp.hessian(ell, (alpha, beta)).det(method="berkowitz")
formulas.let({r"\alpha'": alpha + step[0], r"\beta'": beta + step[1]})
formulas.verify("7", "8", "10", "11", "12", "13", "14")
formulas.verify("9")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the library against those derivatives
one, at = fz.Sample.around([1.7], 0.05), {alpha: 1.4, beta: 0.6}
orders = [(alpha,), (beta,), (alpha, alpha), (alpha, beta), (beta, beta)]
derived = [formulas.evaluate(integrated.subs(n, 1).diff(*order), one, at) for order in orders]
slopes, curvatures = fz.derivatives(one, burr, alpha=1.4, beta=0.6)
np.testing.assert_allclose([*slopes, *curvatures[np.triu_indices(2)]], derived, rtol=1e-7)


# %% [markdown]
# ### What EM does with a fuzzy lifetime
#
# EM reaches the same maximum without second derivatives, by solving an easy problem again and again. If we knew each lifetime $x_i$ exactly, we would maximise the *complete-data* log-likelihood, which is the sum of the logarithms of (2):
#
# $$l_c = n\log(\alpha\beta) + (\alpha-1)\sum_i \log x_i - (\beta+1)\sum_i \log(1+x_i^\alpha). \tag{15}$$
#
# We know only the triangles. But given a current guess $(\alpha_0, \beta_0)$, Bayes' rule says where under its triangle each lifetime probably lies. With $f_0$ the density at that guess, the lifetime has the density
#
# $$g_i(x) = \frac{\mu_i(x)\,f_0(x)}{\int \mu_i(x)\,f_0(x)\,dx}. \tag{16}$$
#
# On our grid, that is one multiplication and one division.

# %%
def where_it_lies(theta):
    """The chance of each point under each triangle. Every row sums to 1."""
    weights = areas * density(points, *theta)
    return weights / weights.sum(axis=1, keepdims=True)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw where one lifetime probably lies
row = np.argmin(abs(peaks - 2.5))
spacing = points[row, 1] - points[row, 0]
around = np.linspace(0.08, 2, 200) * peaks[row]
plt.figure(figsize=(7.5, 2.6))
plt.plot(
    points[row], where_it_lies(mle)[row] / spacing, label="g: where the lifetime probably lies"
)
plt.plot(points[row], 1 - abs(offsets), label=f'μ: the report "about {peaks[row]:g}"')
plt.plot(around, density(around, *mle), label="f: the current density")
plt.gca().set(xlabel="lifetime", ylabel="density, or membership", ylim=0)
plt.legend()
run.figure(
    "conditional",
    caption="The lifetime probably lies on the side of its triangle where the density is higher.",
)


# %% [markdown]
# The **E step** averages the complete-data log-likelihood over these laws. Write $E_i$ for the mean under $g_i$, and $X$ for the unknown lifetime. The average is
#
# $$Q = n\log(\alpha\beta) + (\alpha-1)\sum_i E_i[\log X] - (\beta+1)\sum_i E_i[\log(1+X^\alpha)]. \tag{17}$$
#
# The **M step** maximises $Q$ over $\alpha$ and $\beta$, holding the $g_i$ fixed. The slope in $\beta$ is $n/\beta$ minus the last sum, so for any $\alpha$ the best $\beta$ is
#
# $$\hat\beta = \frac{n}{\sum_i E_i[\log(1+X^\alpha)]}. \tag{18}$$
#
# That leaves one equation, which sets the slope of $Q$ in $\alpha$ to zero:
#
# $$Q_\alpha = \frac{n}{\alpha} + \sum_i E_i[\log X] - (\beta+1)\sum_i E_i\left[\frac{X^\alpha \log X}{1+X^\alpha}\right]. \tag{19}$$
#
# Its root becomes the new guess, and the two steps repeat. The [primer](primer.ipynb#Why-EM-climbs) proves that no round can lower the likelihood. And at the current guess, $Q$ has the same slopes as $l$, so the guess stops moving only where the slopes of $l$ are zero.

# %%
def best_beta(alpha, x, chances):
    return len(x) / (chances * np.log1p(x**alpha)).sum()


def slope_of_Q(alpha, x, chances):
    share = x**alpha / (1 + x**alpha)
    terms = np.log(x) * (1 - (best_beta(alpha, x, chances) + 1) * share)
    return len(x) / alpha + (chances * terms).sum()


# %% [markdown]
# The M step searches for the root between 0.01 and 50. One round of EM is an E step followed by an M step.

# %%
def m_step(x, chances):
    is_still_rising = slope_of_Q(50, x, chances) > 0
    alpha = 50 if is_still_rising else brentq(slope_of_Q, 0.01, 50, (x, chances), xtol=1e-14)
    return np.array([alpha, best_beta(alpha, x, chances)])


em_path = [start]
for _ in range(40):
    em_path.append(m_step(points, where_it_lies(em_path[-1])))
formulas.confirm("EM's limit", em_path[-1], list(small_fit.params.values()), 1e-3, ROUGH)

# %% [markdown]
# ### A short cut that is not EM
#
# A tempting short cut, which the paper uses, averages the *data*, and not the log-likelihood. Each triangle is replaced by its conditional mean,
#
# $$z_i = E_i[X] = \frac{\int x\,f_0(x)\,\mu_i(x)\,dx}{\int f_0(x)\,\mu_i(x)\,dx}, \tag{20; paper 3.12}$$
#
# and the $z_i$ go into (15) as if they were exact:
#
# $$l^c = n\log(\alpha\beta) + (\alpha-1)\sum_i \log z_i - (\beta+1)\sum_i \log(1+z_i^\alpha). \tag{21; paper 3.14}$$
#
# Its M step sets the two slopes of that function to zero. They are
#
# $$l^c_\alpha = \frac{n}{\alpha} + \sum_i \log z_i - (\beta+1)\sum_i \frac{z_i^\alpha \log z_i}{1+z_i^\alpha}, \tag{22; paper 3.15}$$
#
# $$l^c_\beta = \frac{n}{\beta} - \sum_i \log(1+z_i^\alpha). \tag{23; paper 3.16}$$
#
# We call this *plug-in EM*. It replaces $E_i[\log X]$ by $\log E_i[X]$, which by Jensen's inequality is always larger, because the logarithm is concave. So its slopes are not those of $l$, and it stops at another point. In code, each triangle becomes a single point with chance 1.

# %%
plug_in_path = [start]
for _ in range(40):
    z = (where_it_lies(plug_in_path[-1]) * points).sum(axis=1, keepdims=True)
    plug_in_path.append(m_step(z, 1))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check both kinds of EM with SymPy
X, z_i, alpha_0, beta_0 = sp.symbols("X z alpha_0 beta_0", positive=True)
log_f = sp.expand_log(sp.log(alpha * beta * A), force=True)
formulas.let({"f_0(x)": (alpha * beta * A).subs({alpha: alpha_0, beta: beta_0})})
g = formulas.define("16")


def conditional(term):
    return sp.Integral(term.subs(X, x) * g, x)


q = n * conditional(log_f)
formulas.let({"x_i": x, "l_c": n * log_f, "E_i": conditional, "Q": q})
formulas.let({r"Q_\alpha": n * conditional(log_f.diff(alpha))})
formulas.let({r"\hat\beta": 1 / conditional(-log_f.diff(beta) + 1 / beta)})
formulas.verify("15", "17", "18", "19")
formulas.define("20")
plugged = n * log_f.subs(x, z_i)
formulas.let({"z_i": z_i, "l^c": plugged})
formulas.let({r"l^c_\alpha": plugged.diff(alpha), r"l^c_\beta": plugged.diff(beta)})
formulas.verify("21", "22", "23")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three paths
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.3, 1))
if small_fit.converged:
    fz.plot_contour(small_fit, left, marks={"start": dict(zip(NAMES, start, strict=True))})
else:
    left.set(xlabel="α", ylabel="β", title="no peak to reach")
    run.say("**These data have no MLE**, so the paths below, and Lindley's estimate, mean nothing.")
paths = {
    "Newton-Raphson": (newton_path, mle, "C1o--"),
    "EM": (em_path, em_path[-1], "C2s-."),  # its grid has a tiny error of its own
    "plug-in EM": (plug_in_path, mle, "k^:"),
}
for label, (path, end, style) in paths.items():
    left.plot(*np.transpose(path), style)
    distances = np.abs(path - end).max(axis=1)[:11]
    right.semilogy(np.maximum(distances, 1e-10), style, label=label)  # below that is rounding
right.set(xlabel="step", ylabel="distance from the MLE", ylim=(3e-11, 10))
right.legend(loc="lower left")
run.figure(
    "paths",
    caption="EM makes a long first stride, and then closes a fixed share of the gap each time. "
    "Newton-Raphson starts slowly, but near the peak each step doubles its correct digits. Plug-in "
    "EM stops at another point. Distances below 10⁻¹⁰ are drawn at that level.",
)
run.say(
    f"Newton-Raphson ends at α = {mle[0]:.3f}, and plug-in EM at α = {plug_in_path[-1][0]:.3f}. "
    "For narrow triangles that error is tiny, and grows with the square of their width."
)


# %% [markdown]
# ## Bayes estimates
#
# A Bayes estimate starts from a *prior* density for the parameters. The paper takes independent gamma laws: one with shape $a$ and rate $b$ for $\alpha$, and one with shape $c$ and rate $d$ for $\beta$. Up to a constant, the logarithm of this prior is
#
# $$\rho = (a-1)\log\alpha - b\alpha + (c-1)\log\beta - d\beta. \tag{24}$$
#
# The *posterior* density is proportional to the prior times the likelihood, which is $e^{\rho + l}$. Under squared-error loss, the best estimate of any quantity $g(\alpha, \beta)$ is its posterior mean:
#
# $$E[g] = \frac{\iint g\,e^{\rho + l}\,d\alpha\,d\beta}{\iint e^{\rho + l}\,d\alpha\,d\beta}.$$
#
# Neither integral has a closed form. Today a computer can simply add up over a grid, and we do so below as a yardstick. But the three classical short cuts are far faster, and they show what moves a Bayes estimate away from the MLE. For our small sample we take $a = c = 2$ and $b = d = 1$.

# %%
def log_posterior(theta):
    return loglik(theta) + np.sum(np.log(theta) - theta)  # (24), with shapes 2 and rates 1


# %% [markdown]
# ### The posterior mode
#
# The simplest short cut takes the top of the posterior, and not its mean. The paper calls this the highest posterior density (HPD) estimate. It sets the slopes of $p = \rho + l$ to zero. They are (7) and (8), plus the slopes of the prior:
#
# $$p_\alpha = \frac{n+a-1}{\alpha} - b + \sum_i \frac{C_{i,\alpha}}{C_i}, \tag{25; paper 4.7}$$
#
# $$p_\beta = \frac{n+c-1}{\beta} - d + \sum_i \frac{C_{i,\beta}}{C_i}. \tag{26; paper 4.8}$$
#
# The mode is not an approximation of the mean. When the posterior has a long right tail, as these do, the mode lies below the mean.

# %%
def top_of(function):
    return minimize(lambda theta: -function(theta), [1, 1], bounds=[(0.01, None)] * 2, tol=1e-12).x


mode = top_of(log_posterior)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the slopes of the posterior with SymPy
a, b, c, d = sp.symbols("a b c d", positive=True)
rho = formulas.define("24")
formulas.let({r"p_\alpha": (rho + ell).diff(alpha), r"p_\beta": (rho + ell).diff(beta)})
formulas.verify("25", "26")


# %% [markdown]
# ### Lindley's approximation
#
# Lindley's idea is that the posterior is nearly a normal curve around the MLE, and that two small things tilt it: the slope of the prior, and the skewness of the likelihood. Take one parameter first. Let $\delta$ be its distance from the MLE, and let $\sigma = -1/l''$ be the usual variance. Expand $l$ to third order and $\rho$ to first order. The slope of $l$ is zero at the MLE, and $e^u \approx 1 + u$ for small $u$, so the posterior is nearly proportional to
#
# $$e^{-\delta^2/(2\sigma)}\,\left(1 + \rho'\delta + \tfrac16\,l'''\delta^3\right).$$
#
# Now average $\delta$ under it. Write $E_N$ for the mean under the normal curve alone. Odd powers of $\delta$ average to zero, while $E_N[\delta^2] = \sigma$ and $E_N[\delta^4] = 3\sigma^2$. So the tilt leaves the total mass unchanged, and moves the mean by
#
# $$E_N\left[\delta\left(1 + \rho'\delta + \tfrac16\,l'''\delta^3\right)\right] = \sigma\left(\rho' + \tfrac12\,l'''\sigma\right). \tag{27}$$
#
# With two parameters the same steps hold, but $\sigma$ is the covariance matrix. The fourth moments are then $E_N[\delta_i\delta_j\delta_k\delta_m] = \sigma_{ij}\sigma_{km} + \sigma_{ik}\sigma_{jm} + \sigma_{im}\sigma_{jk}$. Summed against the third derivatives, the three pairings give the same, which again turns 1/6 into 1/2. The skewness then pulls on the two parameters with the strengths
#
# $$\begin{aligned} s_\alpha &= l_{\alpha\alpha\alpha}\sigma_{\alpha\alpha} + 2\,l_{\alpha\alpha\beta}\sigma_{\alpha\beta} + l_{\alpha\beta\beta}\sigma_{\beta\beta}, \\ s_\beta &= l_{\alpha\alpha\beta}\sigma_{\alpha\alpha} + 2\,l_{\alpha\beta\beta}\sigma_{\alpha\beta} + l_{\beta\beta\beta}\sigma_{\beta\beta}, \end{aligned} \tag{28}$$
#
# and the prior pulls with its slopes,
#
# $$\rho_\alpha = \frac{a-1}{\alpha} - b, \qquad \rho_\beta = \frac{c-1}{\beta} - d. \tag{29; paper §4.1}$$
#
# The covariance matrix turns the pulls into shifts. With everything evaluated at the MLE, Lindley's estimates are
#
# $$\begin{aligned} \alpha_L &= \alpha + \sigma_{\alpha\alpha}\left(\rho_\alpha + \tfrac12 s_\alpha\right) + \sigma_{\alpha\beta}\left(\rho_\beta + \tfrac12 s_\beta\right), \\ \beta_L &= \beta + \sigma_{\alpha\beta}\left(\rho_\alpha + \tfrac12 s_\alpha\right) + \sigma_{\beta\beta}\left(\rho_\beta + \tfrac12 s_\beta\right). \end{aligned} \tag{30; paper §4.1}$$
#
# The paper writes out the third derivatives, and so do we, [further down](#The-longer-derivatives). In code it is easier to see how the Hessian changes over a tiny step.

# %%
def hessian_at(theta):
    return fz.derivatives(small, burr, alpha=theta[0], beta=theta[1])[1]


third = [(hessian_at(mle + h) - hessian_at(mle - h)) / 2e-4 for h in 1e-4 * np.eye(2)]
skewness = np.array([np.sum(change * sigma) for change in third])  # (28)
lindley = mle + sigma @ (1 / mle - 1 + skewness / 2)  # (30)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check Lindley's formula with SymPy
delta, variance, slope, cubic = sp.symbols("delta sigma rho_1 l_3", positive=True)


def normal_mean(polynomial):
    terms = sp.Poly(polynomial, delta).terms()
    return sum(k * variance ** (j // 2) * sp.factorial2(j - 1) for (j,), k in terms if j % 2 == 0)


formulas.let({"E_N": normal_mean, r"\rho'": slope, "l'''": cubic})
formulas.verify("27")

saa, sab, sbb = sp.symbols("sigma_aa sigma_ab sigma_bb")
covariance, both = sp.Matrix([[saa, sab], [sab, sbb]]), (alpha, beta)
formulas.let({r"\sigma_{\alpha\alpha}": saa, r"\sigma_{\alpha\beta}": sab})
formulas.let({r"\sigma_{\beta\beta}": sbb})
formulas.define("28")
pulls = [rho.diff(p) + (sp.hessian(ell.diff(p), both) * covariance).trace() / 2 for p in both]
shifted = sp.Matrix(both) + covariance * sp.Matrix(pulls)
formulas.let({r"\rho_\alpha": rho.diff(alpha), r"\rho_\beta": rho.diff(beta)})
formulas.let({r"\alpha_L": shifted[0], r"\beta_L": shifted[1]})
formulas.verify("29", "30")


# %% [markdown]
# ### Tierney and Kadane's approximation
#
# Tierney and Kadane avoid third derivatives. They use *Laplace's method*: to integrate a sharply peaked function, replace it by the normal curve with the same peak and the same curvature, whose integral is known. The paper writes the posterior as $e^{nH}$, and the numerator's integrand $g\,e^{\rho+l}$ as $e^{nH^*}$:
#
# $$H = \frac{\rho + l}{n}, \qquad H^* = H + \frac{\log g}{n}. \tag{31; paper §4.2}$$
#
# Let $\bar H$ be the greatest value of $H$, and let $\Sigma$ be the inverse of minus its Hessian there. The matching normal curve has height $e^{n\bar H}$ and covariance $\Sigma/n$. In two dimensions, a normal curve's integral is its height times $2\pi$ times the root of its covariance's determinant. Do the same for $H^*$, at its own peak. The denominator $I$ and the numerator $I^*$ are then
#
# $$I \approx \frac{2\pi}{n}\sqrt{\det\Sigma}\;e^{n\bar H}, \qquad I^* \approx \frac{2\pi}{n}\sqrt{\det\Sigma^*}\;e^{n\bar H^*}, \tag{32}$$
#
# and their ratio is the estimate:
#
# $$\frac{I^*}{I} = \sqrt{\frac{\det\Sigma^*}{\det\Sigma}}\;\exp\left[n\left(\bar H^* - \bar H\right)\right]. \tag{33; paper 4.6}$$
#
# Each integral is only roughly right, but they err in nearly the same way, so most of the error cancels. The curvatures are those of $l$ and the prior. For $g = \alpha$, the numerator has one more term:
#
# $$\begin{aligned} H_{\alpha\alpha} &= \frac1n\left(-\frac{a-1}{\alpha^2} + l_{\alpha\alpha}\right), \\ H_{\beta\beta} &= \frac1n\left(-\frac{c-1}{\beta^2} + l_{\beta\beta}\right), \\ H^*_{\alpha\alpha} &= H_{\alpha\alpha} - \frac{1}{n\alpha^2}. \end{aligned} \tag{34; paper §4.2}$$
#
# In code we can drop $n$ and $2\pi$, which cancel. Multiplying the posterior by $\alpha$ just raises the prior's shape $a$ by 1, so one function does both integrals. Its argument is the pair of powers of $\alpha$ and $\beta$ in the integrand, which is $(1, 1)$ for our prior.

# %%
def laplace(powers):
    def height(theta):
        return loglik(theta) + np.sum(powers * np.log(theta) - theta)

    peak = top_of(height)
    curvature = np.diag(powers / peak**2) - hessian_at(peak)
    return np.exp(height(peak)) / np.sqrt(np.linalg.det(curvature))


# %% [markdown]
# Each estimate is a ratio of two such integrals. We compare all three short cuts with the library, and draw them on the exact posterior.

# %%
tierney_kadane = np.array([laplace(np.array(p)) for p in ([2, 1], [1, 2])]) / laplace(np.ones(2))
short_cuts = {"mode": mode, "lindley": lindley, "tierney_kadane": tierney_kadane}
for method, ours in short_cuts.items():
    library = fz.bayes(small, burr, (2, 1), method, check=False).raw
    formulas.confirm(f"`{method}`", ours, list(library.values()), 2e-3, ROUGH)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check Tierney and Kadane's formula with SymPy
formulas.let({"l": ell, "g": alpha})
formulas.define("31")
H, starred = formulas.read("H"), formulas.read("H^*")
formulas.let({r"H_{\alpha\alpha}": H.diff(alpha, 2), r"H_{\beta\beta}": H.diff(beta, 2)})
formulas.let({r"H^*_{\alpha\alpha}": starred.diff(alpha, 2)})
peaks_and_widths = r"\bar H", r"\bar H^*", r"\det\Sigma", r"\det\Sigma^*"
formulas.let({name: sp.Symbol(name, positive=True) for name in peaks_and_widths})


def laplace_integral(height, determinant):
    one_axis = sp.integrate(sp.exp(-n * x**2 / 2), (x, -sp.oo, sp.oo))  # at a curvature of 1
    return sp.exp(n * formulas.read(height)) * one_axis**2 * sp.sqrt(formulas.read(determinant))


formulas.let({"I": laplace_integral(r"\bar H", r"\det\Sigma")})
formulas.let({"I^*": laplace_integral(r"\bar H^*", r"\det\Sigma^*")})
formulas.verify("32")
formulas.verify("33", "34")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the exact posterior
grids = [np.linspace(0.01, 4, 110) * estimate for estimate in tierney_kadane]
alphas, betas = np.meshgrid(*grids, indexing="ij")
heights = fz.log_likelihood(small, burr, alpha=alphas, beta=betas)
surface = np.exp(heights - heights.max()) * alphas * betas * np.exp(-alphas - betas)
_, axes = plt.subplots(1, 2, figsize=(7.5, 3))
exact_means = []
for j, (ax, values) in enumerate(zip(axes, grids, strict=True)):
    marginal = surface.sum(axis=1 - j) / np.trapezoid(surface.sum(axis=1 - j), values)
    exact_means.append(np.trapezoid(values * marginal, values))
    ax.fill_between(values, marginal, color="0.88", label="exact posterior")
    ax.axvline(exact_means[j], color="k", linewidth=0.8, label="exact mean")
    marks = {"MLE": mle, "mode": mode, "Lindley": lindley, "Tierney-Kadane": tierney_kadane}
    for k, ((label, estimate), marker) in enumerate(zip(marks.items(), "*s^o", strict=True)):
        place = (0.15 + 0.17 * k) * marginal.max()
        ax.plot(estimate[j], place, marker, color=f"C{k}", markersize=7, label=label)
    ax.set(xlabel="αβ"[j], ylabel="posterior density", ylim=0, xlim=(0, 0.75 * values[-1]))
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=6)
run.figure(
    "posterior",
    caption="The posterior has a long right tail, so its mode lies below its mean. Tierney and "
    "Kadane's estimate comes closest to the mean.",
)
run.say(
    f"The exact posterior mean of α is {exact_means[0]:.3f}. Tierney-Kadane gives "
    f"{tierney_kadane[0]:.3f}, Lindley {lindley[0]:.3f}, and the mode {mode[0]:.3f}. Lindley's "
    "formula expands around the MLE, so it suffers when a prior pulls far from there, as it can "
    "in so small a sample."
)

# %% [markdown]
# ## The longer derivatives
#
# You can skip this section on a first reading. It lists what a program needs if it follows the paper line by line. To keep the lines short, write
#
# $$u = x^\alpha, \qquad w = 1 + x^\alpha, \qquad L = \log x, \qquad M = \log w. \tag{35}$$
#
# Newton-Raphson needs the second derivatives of $A$:
#
# $$\begin{aligned} A_{\alpha\alpha} &= \frac{A L^2}{w^2}\left[u^2(\beta+1)(\beta+2) - 3uw(\beta+1) + w^2\right], \\ A_{\beta\beta} &= A M^2, \end{aligned} \tag{36; paper §3.1}$$
#
# $$A_{\alpha\beta} = \frac{A L}{w}\left[(\beta+1)\,u M - w M - u\right]. \tag{37; paper §3.1}$$
#
# Lindley's formula needs the third derivatives too:
#
# $$\begin{aligned} A_{\alpha\alpha\alpha} &= A L^3 + \frac{A L^3 u\,(\beta+1)}{w^3} \\ &\quad \times \left[6uw(\beta+2) - u^2(\beta+2)(\beta+3) - 7w^2\right], \\ A_{\alpha\alpha\beta} &= \frac{A L^2 u}{w^2}\left[u(\beta+2) - 3w\right] - A L^2 M \\ &\quad + \frac{A L^2 u\,(\beta+1)}{w^2}\left[u + 3wM - uM(\beta+2)\right], \\ A_{\alpha\beta\beta} &= \frac{A L M}{w}\left[2u + wM - uM(\beta+1)\right], \\ A_{\beta\beta\beta} &= -A M^3. \end{aligned} \tag{38; paper §4.1}$$
#
# They enter the third derivatives of $l$ through one more use of the quotient rule:
#
# $$\begin{aligned} l_{\alpha\alpha\alpha} &= \frac{2n}{\alpha^3} + \sum_i \frac{C_i^2 C_{i,\alpha\alpha\alpha} - 3C_i C_{i,\alpha} C_{i,\alpha\alpha} + 2C_{i,\alpha}^3}{C_i^3}, \\ l_{\beta\beta\beta} &= \frac{2n}{\beta^3} + \sum_i \frac{C_i^2 C_{i,\beta\beta\beta} - 3C_i C_{i,\beta} C_{i,\beta\beta} + 2C_{i,\beta}^3}{C_i^3}, \\ l_{\alpha\alpha\beta} &= \sum_i \frac{C_i^2 C_{i,\alpha\alpha\beta} - 2C_i C_{i,\alpha} C_{i,\alpha\beta} - C_i C_{i,\alpha\alpha} C_{i,\beta} + 2C_{i,\alpha}^2 C_{i,\beta}}{C_i^3}, \\ l_{\alpha\beta\beta} &= \sum_i \frac{C_i^2 C_{i,\alpha\beta\beta} - 2C_i C_{i,\beta} C_{i,\alpha\beta} - C_i C_{i,\alpha} C_{i,\beta\beta} + 2C_{i,\alpha} C_{i,\beta}^2}{C_i^3}. \end{aligned} \tag{39; paper §4.1}$$
#
# Two smaller facts remain. The curvature of $\log A$ in $\alpha$ is always negative, and the special case $\beta = 1$ is the log-logistic law:
#
# $$(\log A)_{\alpha\alpha} = -\frac{(\beta+1)\,L^2 u}{w^2}, \tag{40; paper appendix}$$
#
# $$S_{\beta=1} = \frac{1}{1+x^\alpha}. \tag{41}$$

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Check the longer derivatives with SymPy
formulas.define("35")
formulas.let({r"(\log A)_{\alpha\alpha}": sp.log(A).diff(alpha, 2)})
survival = formulas.read("S(x)")
formulas.let({r"S_{\beta=1}": survival.subs(beta, 1), r"S_{\alpha=1}": survival.subs(alpha, 1)})
formulas.verify("36")
formulas.verify("38", "39")
formulas.verify("40")
formulas.verify("37", "41")

# %% [markdown]
# ## Does the MLE always exist?
#
# No. Here is a kind of sample that has none. Hold the product $k = \alpha\beta$ fixed, and divide the density by that of a Pareto law, which is $k\,x^{-k-1}$ for $x > 1$. The ratio is $(1 + x^{-\alpha})^{-\beta-1}$. It is below 1, and it tends to 1 as $\alpha$ grows.
#
# So when every observation lies above 1, each Burr XII law is beaten by a Pareto law, which the family approaches and never reaches. The library sees this, and reports that there is no estimate. The picture shows the *profile log-likelihood*, which at each $\alpha$ is the highest log-likelihood over all $\beta$.

# %%
above_one = fz.Sample.around([1.5, 2, 3, 5, 9], 0.05)
counterexample = fz.fit(above_one, burr)
print(counterexample)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the profile likelihood
ratio = A * x ** (alpha * beta + 1)
assert abs((ratio - (1 + x**-alpha) ** (-beta - 1)).subs({x: 2, alpha: 3, beta: 0.4})) < 1e-14
alphas = np.r_[np.geomspace(1, 40, 30), 1e4]
copies = fz.Sample.around(np.tile([1.5, 2, 3, 5, 9], (len(alphas), 1)), 0.05)
*profile, limit = fz.fit(copies, burr, fixed={"alpha": alphas}).loglik
assert (np.diff(profile) > 0).all()
plt.figure(figsize=(6, 2.8))
plt.plot(alphas[:-1], profile, label="profile log-likelihood")
plt.axhline(limit, c="k", ls=":", label="Pareto limit")
plt.gca().set(xlabel="α", ylabel="log-likelihood", title="data: about 1.5, 2, 3, 5 and 9")
plt.legend()
run.figure(
    "no maximum",
    caption="When all the data lie above 1, the likelihood rises toward a limit that it never "
    "reaches.",
)

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. An M step by hand.** With exact data, each mean in (18) is just a value. What is $\hat\beta$ for $\alpha = 2$ and the data 1, 2 and 3? *Give one number.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
by_hand = 3 / np.log(2 * 5 * 10)
by_library = fz.fit(fz.Sample.exact([1, 2, 3]), burr, fixed={"alpha": 2}).params["beta"]
assert np.isclose(by_hand, by_library)
mistakes = [
    (3 / np.log(2 * 3 * 4), "Raise each value to the power alpha first."),
    (by_hand * np.log(10), "Use natural logarithms."),
    (1 / by_hand, "That is 1 over the estimate."),
]
exercises.solution(1, by_hand, "The sum is log 2 + log 5 + log 10.", mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# The values of $1 + x^2$ are 2, 5 and 10, whose logarithms add up to $\log 100$. So $\hat\beta = 3/\log 100 = 0.651$.
#
# </details>

# %% [markdown]
# **2. Lindley by hand.** A rate $\theta$ has the log-likelihood $n\log\theta - \theta T$, and a gamma prior with shape $a$ and rate $b$. Add the shift (27) to the MLE, to find Lindley's estimate. *Give a formula in `n`, `T`, `a` and `b`.* Then think: how does it compare with the exact posterior mean, $(n+a)/(T+b)$?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
mistakes = [
    ("(n + a) / (T + b)", "That is the exact posterior mean. Lindley's is an expansion of it."),
    ("(n + a - 1) / T - b * n / T**2", "You have the prior's pull. Add that of the skewness."),
    ("a / T - b * n / T**2", "That is the shift. Add the MLE to it."),
]
hint = "At the MLE, n / T, find the variance, the prior's slope and the third derivative."
right = "(n + a) / T - b * n / T**2"
exercises.solution(2, right, hint, symbols=["n", "T", "a", "b"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# The MLE is $\theta = n/T$. There the variance is $\sigma = \theta^2/n$, the prior's slope is $\rho' = (a-1)/\theta - b$, and $l''' = 2n/\theta^3$. So the shift is
#
# $$\frac{\theta^2}{n}\left(\frac{a-1}{\theta} - b + \frac{1}{\theta}\right) = \frac{a}{T} - \frac{bn}{T^2},$$
#
# and the estimate is $(n+a)/T - bn/T^2$. That is the start of the exact mean's expansion in powers of $1/T$, and it is exact when $b = 0$.
#
# </details>

# %% [markdown]
# **3. A change of unit.** The call `run.example("insulating_fluid")` gives 19 breakdown times, in minutes. Turn them into hours, and fit them as triangles of ±5%, with `fz.fit(fz.Sample.around(times, 0.05), burr)`. *Give $\hat\alpha$, as one number.* Then think: why does a *shape* change with the unit, and what happens in seconds?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
minutes = run.example("insulating_fluid")
in_unit = {k: fz.fit(fz.Sample.around(minutes / k, 0.05), burr) for k in (1 / 60, 1, 60)}
assert in_unit[1 / 60].status == "no_finite_maximum"
mistakes = [
    (in_unit[1].params["alpha"], "That is the fit in minutes."),
    (in_unit[60].params["beta"], "That is beta."),
]
hint = "Divide the times by 60, and look in the fit's params."
exercises.solution(3, in_unit[60].params["alpha"], hint, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)


# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# ```python
# hours = run.example("insulating_fluid") / 60
# answer = fz.fit(fz.Sample.around(hours, 0.05), burr).params["alpha"]
# ```
#
# In hours $\hat\alpha$ is 0.861, against 1.74 in minutes. The family has no scale parameter, so its bend stays at 1 in every unit, and the shapes must make up for it. In seconds, all the data lie above 1, and there is no MLE.
#
# </details>

# %% [markdown]
# **4. The size of the short cut.** Plug-in EM uses $\log E[X]$ where EM uses $E[\log X]$. Find the first minus the second, for the report `about_two = fz.Sample.around([2.0], 0.5)`, at $\alpha = 2$ and $\beta = 1$. The call `fz.conditional_mean(about_two, burr, g, alpha=2, beta=1)` gives the mean of `g`, which is a function of an array, such as `np.log`. *Give one number.* Then think: what happens to the gap when the triangle is ten times narrower?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
def mean_of(g):
    return fz.conditional_mean(fz.Sample.around([2.0], 0.5), burr, g, alpha=2, beta=1).item()


jensen_gap = np.log(mean_of(lambda value: value)) - mean_of(np.log)
mistakes = [(-jensen_gap, "By Jensen's inequality the gap is positive. Subtract the other way.")]
hint = "Call it once with np.log, and once with lambda x: x."
exercises.solution(4, jensen_gap, hint, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# ```python
# about_two = fz.Sample.around([2.0], 0.5)
# mean = fz.conditional_mean(about_two, burr, lambda x: x, alpha=2, beta=1)
# mean_log = fz.conditional_mean(about_two, burr, np.log, alpha=2, beta=1)
# answer = np.log(mean) - mean_log
# ```
#
# The gap is 0.0246. Expanding the logarithm around the mean shows that it is about half the variance of $X$ over its squared mean. So it falls with the square of the width, and a triangle of ±5% leaves about a hundredth of it.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## Re-running the paper
#
# > Abbas Abdul Hussein and Riyadh Al-Mosawi, *Estimating the Parameters of Burr Type XII Distribution with Fuzzy Observations*. Accepted January 2022; our copy names no journal.
#
# This is an audit of the paper. The [summary](#Summary) gives its findings, and [the report](../data/results/burr12_fuzzy/report.html) sets them out for a reader who will not open the code. **From here on, equation numbers are the paper's**, unless we say that they are the lesson's.
#
# **What we found.** The methods are sound, but the tables do not follow from the text as it stands. Most of the 462 printed numbers come out again with a few named departures from it, and with R's own random numbers, over half of the simulated ones come out to the last digit. Some rows of Table 1 contradict themselves. Theorem 3.1 says that the MLE always exists, and [the lesson](#Does-the-MLE-always-exist?) shows that it does not.
#
# We worked from a machine-converted copy that has lost its figures. So a formula or a number that is wrong "in our copy" may be right in the journal. These are the values of the [parameters](#Parameters) that we audit.

# %%
is_papers_design = run.is_papers_design(
    sample_sizes=[25, 50, 100],
    truths=[[1.25, 1.5], [1.5, 0.5], [0.5, 0.75]],
    spread=0.05,
    prior=[0.001, 0.001],
)

# %% [markdown]
# ### Errata
#
# Each formula below is shown as our copy prints it, and as we derive it, in the paper's own symbols. SymPy confirms that the derived form holds, and that the printed one does not. A box marks the term that differs. The table after them gives the outcome for every equation of the lesson, by the lesson's numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Errata in the likelihood and in EM
x, alpha, beta, n = sp.symbols("x alpha beta n", positive=True)
A, H = formulas.read("A"), formulas.read("H")
formulas.let({r"A_{\alpha\beta}(x)": A.diff(alpha, beta), r"\sum_{i=1}^n": lambda term: n * term})
outside = r"A_{\alpha\beta}(x) = x^{2\alpha-2}(1+x^\alpha)^{-\beta-2}\log(x)"
inside = r"\left[(\beta+1)x\log(1+x^\alpha) - %s(1+x^\alpha)\log(1+x^\alpha) - x\right]"
formulas.erratum(
    "37",
    outside + inside % r"\boxed{1}\,",
    "The middle term lacks a factor. If used, the printed form would change the standard errors, "
    "Lindley and Tierney-Kadane. The examples' printed standard errors follow from the right form.",
    label=r"$A_{\alpha\beta}$ in section 3.1",
    right=outside + inside % r"\boxed{x^{1-\alpha}}\,",
)
pseudo = (
    r"l^c = n\log\alpha + n\log\beta + \boxed{(%s)}\sum_{i=1}^n \log(z_i)"
    r" - (\beta+1)\sum_{i=1}^n \log(1+z_i^\alpha)"
)
formulas.erratum(
    "21",
    pseudo % r"1-\alpha",
    "A sign is reversed. It changes no result, as (3.15) and (3.16) follow from the right form.",
    label="(3.14)",
    right=pseudo % r"\alpha-1",
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Errata in the equations for the posterior mode
formulas.let({"A(x)": A, r"A_\alpha(x)": A.diff(alpha), r"A_\beta(x)": A.diff(beta)})
formulas.let({r"\mu_{\tilde x_i}(x)": sp.Function("mu")(x)})
log_posterior_of_one = formulas.read(r"\rho + n\log\left(\alpha\beta\int A\,\mu_i(x)\,dx\right)")
for tag, name, shape, rate in ("25", r"\alpha", "a", "b"), ("26", r"\beta", "c", "d"):
    slope = rf"\frac{{\partial\pi}}{{\partial{name}}}"
    formulas.let({slope: log_posterior_of_one.diff(formulas.read(name))})
    start_of_it = rf"{slope} = \frac{{n+{shape}-1}}{{{name}}} - {rate} + "
    weight = r"(x)\,\mu_{\tilde x_i}(x)\,dx"
    quotient = rf"\frac{{\int A_{name}{weight}}}{{\int A{weight}}}"
    formulas.erratum(
        tag,
        start_of_it + rf"\boxed{{{quotient}}}",
        "The sum over the sample is missing. The printed modes follow from the right form. We keep "
        "the paper's left side, which stands for the slope of the log posterior.",
        right=start_of_it + rf"\boxed{{\sum_{{i=1}}^n {quotient}}}",
    )

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Errata in Tierney and Kadane's curvatures, and in the introduction
formulas.let({r"\bar H_{\alpha\alpha}": H.diff(alpha, 2), r"\bar H_{\beta\beta}": H.diff(beta, 2)})
formulas.let({r"\bar\alpha": alpha, r"\bar\beta": beta})
formulas.erratum(
    "34",
    r"\bar H_{\alpha\alpha} = -\frac{a-1}{\bar\alpha^2} + l_{\alpha\alpha}",
    "The factor 1/n is missing, here and in the other derivatives of H. That alone would cancel, "
    "but the terms added for the numerator keep it, so it would change Tierney-Kadane. The "
    "examples' printed values are close to those of the right form.",
    label=r"$\bar H_{\alpha\alpha}$ in section 4.2",
    right=r"\bar H_{\alpha\alpha} = \boxed{\frac1n}"
    r"\left(-\frac{a-1}{\bar\alpha^2} + l_{\alpha\alpha}\right)",
)
formulas.erratum(
    "34",
    r"\bar H_{\beta\beta} = -\frac{\boxed{a}-1}{\bar\beta^2} + l_{\beta\beta}",
    "It has a for c, besides the missing 1/n. That changes no result, as the paper sets a = c.",
    label=r"$\bar H_{\beta\beta}$ in section 4.2",
    right=r"\bar H_{\beta\beta} = \frac1n"
    r"\left(-\frac{\boxed{c}-1}{\bar\beta^2} + l_{\beta\beta}\right)",
)
sentence = r"\text{when }\boxed{%s=1}\text{, the Burr type XII reduces to the log-logistic}"
formulas.erratum(
    "41",
    r"S_{\alpha=1} = \frac{1}{1+x^\alpha}",
    "The log-logistic law needs β = 1, while α = 1 gives the Lomax law. It changes no result.",
    label="The sentence after (1.1)",
    words=(sentence % r"\alpha", sentence % r"\beta"),
)
formulas.summary()


# %% [markdown] tags=["choices"]
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | Whether "Bias" is signed | We take it as signed | The text once says "absolute", but its formula is signed, and Table 2 has negative entries. |
# | What "95% CI" means in Table 1 | We take the mean of each end of the plain Wald intervals | Section 3.1 defines plain Wald intervals. |
# | What "EM" is | We use the algorithm of section 3.2, stopped at a change of 0.0001, with standard errors from (3.11) | Sections 3.2 and 5 say so. |
# | The starting values | We start from the fit to the triangles' peaks | None are given. Newton-Raphson reaches the same limit in every sample as an EM that averages the log-likelihood. |
# | Samples with no MLE | We leave them out | The paper does not expect any, and none occurred in our main run. |
# | A Bayes approximation that lands over three standard errors from the MLE or the mode | We keep its number | The paper reports whatever the formula gives. None did in our main run. |
# | Which numbers a procedure is tested on together | We treat the NR and EM rows of Table 1 as one group | We chose this **after** seeing the numbers. The EM rows would not be explained on their own. |
# | What "close" and "not much different" mean | We take two points for a coverage, and 10% for anything else | The paper gives no margin, so these are ours. |
# | What "approximately normal" means | We ask that a normal curve give the share of estimates below any value to within ten points | The paper gives no margin. We chose this one **after** seeing our histograms. |

# %% [markdown]
# ### The stated method
#
# One *replication* draws $n$ lifetimes, turns each into a triangle, and applies all five estimators. The library handles hundreds of replications in one call, with one row of data for each. A sample with no estimate gets NaN, and stays in the count.
#
# First comes the EM of the paper's section 3.2, which we call plug-in EM. Each round replaces the triangles by their conditional means, and fits those as exact values.

# %%
def filled(params):
    """A harmless value where a sample has no estimate, so that the rest of its batch can go on."""
    return {name: np.nan_to_num(value, nan=1.0) for name, value in params.items()}


def fit_to_peaks(sample):
    return fz.fit(fz.Sample.exact(sample.b), burr).params


def plug_in_em(sample, start=None):
    """Section 3.2: the estimates, and their standard errors by the paper's (3.11)."""
    old = start or fit_to_peaks(sample)
    for _ in range(100):
        z = fz.conditional_mean(sample, burr, **filled(old))
        new = fz.fit(fz.Sample.exact(z), burr, start=filled(old)).params
        change, old = sum(abs(new[name] - old[name]) for name in NAMES), new
        if not np.any(change >= 1e-4):
            break
    estimates = {name: np.where(change < 1e-4, new[name], np.nan) for name in NAMES}
    information = -fz.derivatives(sample, burr, **filled(estimates))[1]
    variances = np.linalg.inv(information).diagonal(axis1=-2, axis2=-1).T
    errors = np.sqrt(np.where((variances > 0) & (change < 1e-4), variances, np.nan))
    return estimates, dict(zip(NAMES, errors, strict=True))


# %% [markdown]
# The other four estimators come from the library: Newton-Raphson (NR), Lindley (LN), Tierney-Kadane (TK) and the posterior mode (HPD). All five see the same samples, which later makes comparisons between them sharp.

# %%
BAYES = {"LN": "lindley", "TK": "tierney_kadane", "HPD": "mode"}


def five_estimators(sample):
    from_peaks = fit_to_peaks(sample)
    newton = fz.fit(sample, burr, start=filled(from_peaks))
    found = {"NR": newton.params, "NR se": newton.se}
    found["EM"], found["EM se"] = plug_in_em(sample, from_peaks)
    broken = np.zeros(len(sample.a), bool)
    for label, method in BAYES.items():
        estimate = fz.bayes(sample, burr, prior, method, start=filled(newton.params))
        found[label], broken = estimate.raw, broken | (estimate.status != "converged")
    return {(k, name): found[k][name] for k in found for name in NAMES} | {"broken": broken}


# %% [markdown]
# The *design* lists every pair of a true law and a sample size. We run true EM beside the paper's five, to see how far plug-in EM is from it. This takes about fifteen seconds.

# %%
def draw(rng, size, truth, n):
    lifetimes = burr.sample((size, n), rng, alpha=truth[0], beta=truth[1])
    return fz.Sample.around(lifetimes, spread)


def experiment(rng, size, truth, n):
    sample = draw(rng, size, truth, n)
    true_em = fz.fit(sample, burr, method="em", start=filled(fit_to_peaks(sample))).params
    return five_estimators(sample) | {("true EM", name): true_em[name] for name in NAMES}


design = sim.grid(truth=truths, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed)

# %% [markdown]
# The paper summarises each estimator by its bias, its root mean squared error (RMSE), the mean of its estimated standard errors (ESE), and the standard deviation of the estimates themselves (SSE). For the 95% interval it gives the mean ends, the mean length, and the percentage that hold the truth (CP). The interval is an argument here, because we shall try another.

# %%
Z = 1.959964


def wald(estimate, se):
    return estimate - Z * se, estimate + Z * se


def table_1_row(estimate, se, truth, interval):
    low, high = interval(estimate, se)
    found = sim.performance(estimate, truth, se, (low, high))
    return {
        "Bias": found["bias"],
        "RMSE": found["rmse"],
        "ESE": found["estimated_se"],
        "SSE": found["empirical_se"],
        "CI low": sim.average(low),
        "CI high": sim.average(high),
        "Length": found["length"],
        "CP": found["coverage"],
    }


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# File each result under its table, row and column in the paper
class Entry(NamedTuple):
    """What one number of Table 1 or 2 measures. Its truth is the one that labels its block."""

    truth: tuple
    n: int
    parameter: str
    method: str
    measure: str

    def place(self):
        row = "({:g}, {:g}) n={} {}".format(*self.truth, self.n, self.parameter)
        if self.method in BAYES:
            return "Table 2", row, f"{self.method} {self.measure}"
        return "Table 1", f"{row} {self.method}", self.measure


def tables(study, interval=wald, labelled=None, methods=("NR", "EM", *BAYES)):
    results = {}
    for ((truth, n), draws), (j, name), method in product(study.items(), enumerate(NAMES), methods):
        estimates = draws[method, name]
        if method in BAYES:
            row = {"Bias": sim.bias(estimates, truth[j]), "RMSE": sim.rmse(estimates, truth[j])}
        else:
            row = table_1_row(estimates, draws[f"{method} se", name], truth[j], interval)
        for measure, value in row.items():
            results[Entry(labelled or truth, n, name, method, measure).place()] = value
    return results


# %% [markdown]
# The paper also fits three real data sets, with the same five estimators and the same triangles.

# %%
def likelihood_rows(method, estimates, errors):
    """The four lines that an example prints for NR or for EM."""
    ends = {name: wald(estimates[name], errors[name]) for name in NAMES}
    return {
        f"{method} estimate": estimates,
        f"{method} SE": errors,
        f"{method} CI low": {name: low for name, (low, _) in ends.items()},
        f"{method} CI high": {name: high for name, (_, high) in ends.items()},
    }


def example(values):
    sample = fz.Sample.around(values, spread)
    newton = fz.fit(sample, burr)
    rows = likelihood_rows("NR", newton.params, newton.se)
    rows |= likelihood_rows("EM", *plug_in_em(sample))
    for label, method in BAYES.items():
        rows[label] = fz.bayes(sample, burr, prior, method, check=False).raw
    return rows


files = {1: "insulating_fluid_as_printed", 2: "air_conditioning", 3: "poison_survival"}
data = {number: run.example(name) for number, name in files.items()}
examples = {number: example(values) for number, values in data.items()}


# %% [markdown]
# Only now do we open the file of printed numbers. Each one is tested against ours: could a study of the paper's size have printed it? The record of those tests is called the *ledger*. [The audit](../docs/audit.md) gives the rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Open the printed numbers
def filed(number, rows):
    table = f"Example {number}"
    return {(table, row, name): np.squeeze(v)[()] for row in rows for name, v in rows[row].items()}


published = run.published()
PAPERS_TRUTHS, PAPERS_SIZES = [(1.25, 1.5), (1.5, 0.5), (0.5, 0.75)], [25, 50, 100]
MEASURES = "Bias", "RMSE", "ESE", "SSE", "CI low", "CI high", "Length", "CP"
designs = [*product(PAPERS_TRUTHS, PAPERS_SIZES), *study]
every = product(designs, NAMES, ("NR", "EM", *BAYES), MEASURES)
entries = {entry.place(): entry for entry in (Entry(*cell, *rest) for cell, *rest in every)}
printed = {entries[key]: number for key, number in published.items() if key in entries}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Start the ledger
results = tables(study)
for number, rows in examples.items():
    results |= filed(number, rows)
ledger = audit.Ledger(published, results, replications=1000)
run_names = {place: f"{entry.truth} n={entry.n}" for place, entry in entries.items()}
ledger.name_runs(run_names.get)  # both tables use the same samples
if spread != 0.05:
    ledger.withhold("the spread is not the paper's")
if list(prior) != [0.001, 0.001]:
    ledger.withhold(
        "the prior is not the paper's", lambda k: k.table == "Table 2" or k.row in BAYES
    )
first_look = ledger.counts()
run.remark(
    f"At this first look, {first_look.reproduced} of the {len(published)} printed numbers pass "
    f"under the stated method, and {first_look.differs} differ. The rest have no fair test. Some "
    "that pass are set aside below, because they conflict with other numbers in their own rows."
)


# %% [markdown]
# ## Why the numbers differ
#
# A mismatch is a clue. In this section we ask what procedure *would* give the printed numbers, and then test it. A procedure explains a number only if it has no constant fitted to the table, and if it also accounts for most of the numbers that it bears on. Even then it shows how the numbers can arise. We have not seen the authors' code.
#
# ### The intervals agree with the log scale
#
# A plain Wald interval is centred on its estimate. The printed intervals are not: in the first row of Table 1 the mean estimate is 1.318, and the mean interval runs from 0.95 to 1.82, which reaches further up than down. A Wald interval for $\log\alpha$, turned back into one for $\alpha$, has just that shape. Its ends are the estimate divided and multiplied by one factor.

# %%
def log_scale(estimate, se):
    factor = np.exp(Z * se / estimate)
    return estimate / factor, estimate * factor


# %% [markdown]
# The lack of symmetry needs no simulation. In any study of plain Wald intervals, the point midway between the two mean ends is the mean estimate, which is the true value plus the bias. Where the printed ends miss that by more than rounding allows, they do not follow from the stated method, even if each passes its own test.

# %%
table_1_rows = [entry for entry in printed if entry.measure == "CP"]  # one entry from each row


def row_of(entry):
    """The eight printed numbers in an entry's row of Table 1."""
    return {measure: printed[entry._replace(measure=measure)] for measure in MEASURES}


lopsided = []
for entry in table_1_rows:
    low, high, bias = (row_of(entry)[measure] for measure in ("CI low", "CI high", "Bias"))
    mean_estimate = entry.truth[NAMES.index(entry.parameter)] + bias.value
    middle, rounding = (low.value + high.value) / 2, (low.unit + high.unit) / 4 + bias.unit / 2
    if abs(middle - mean_estimate) > rounding + 1e-9:
        lopsided.append(entry)
        gap = f"plain Wald intervals are centred on {mean_estimate:.3f}, and these on {middle:.3f}"
        for end in "CI low", "CI high":
            ledger.note_bound(entry._replace(measure=end).place(), gap)
run.remark(f"The ends are off centre in {len(lopsided)} of the {len(table_1_rows)} rows.")

# %% [markdown]
# ### One block agrees with its true values exchanged
#
# In the block labelled $(\alpha, \beta) = (0.5, 0.75)$, none of the mean intervals for $\alpha$ contains 0.5, though their coverage is printed as about 95%. They surround 0.75, and those for $\beta$ surround 0.5.
#
# A second check needs no simulation either. If $X$ is Burr XII, then the law of $X^\alpha$ depends on $\beta$ alone. Raising the data to a power divides $\hat\alpha$ by that power, and leaves $\hat\beta$ as it was. So for exact data, and very nearly for narrow triangles, the laws of $\hat\alpha/\alpha$ and of $\hat\beta$ depend on $\beta$ alone. If the third block really has $(0.75, 0.5)$, it shares its $\beta$ with the second block, $(1.5, 0.5)$. Its errors for $\beta$ must then equal the second block's, and its errors for $\alpha$ must be half as large.

# %%
THIRD, EXCHANGED = (0.5, 0.75), (0.75, 0.5)
ratios = {name: [] for name in NAMES}
for entry, number in printed.items():
    is_a_spread = entry.measure in ("RMSE", "ESE", "SSE", "Length")
    if entry.truth == THIRD and is_a_spread and entry.method not in BAYES:
        in_second_block = printed[entry._replace(truth=(1.5, 0.5))]
        ratios[entry.parameter].append(number.value / in_second_block.value)
spans = {name: f"{min(values):.2f} to {max(values):.2f}" for name, values in ratios.items()}
run.remark(
    f"In the printed Table 1, the third block's errors and lengths are {spans['alpha']} times the "
    f"second's for α, and {spans['beta']} times for β."
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the printed intervals against the true values that label them
if is_papers_design:
    _, axes = plt.subplots(1, 3, figsize=(7.5, 2.2))
    for truth, ax in zip(PAPERS_TRUTHS, axes, strict=True):
        for j, name in enumerate(NAMES):
            lines = [row_of(Entry(truth, size, name, "NR", "CP")) for size in PAPERS_SIZES]
            lows, highs = ([line[end].value for line in lines] for end in ("CI low", "CI high"))
            places = 4 * j + np.arange(3)
            ax.vlines(places, lows, highs, "C0", linewidth=4, label="printed mean 95% interval")
            ends = 4 * j - 0.6, 4 * j + 2.6
            ax.hlines(truth[j], *ends, "k", linewidth=1.5, label="true value, as labelled")
        ax.set_xticks([0, 1, 2, 4, 5, 6], labels=2 * PAPERS_SIZES, fontsize=8)
        ax.set(
            title=f"labelled α = {truth[0]}, β = {truth[1]}", xlabel="n, for α          n, for β"
        )
    axes[0].set_ylabel("α or β")
    handles, labels = ax.get_legend_handles_labels()
    plt.gcf().legend(handles[:2], labels[:2], loc="outside lower center", ncols=2)
    run.figure(
        "printed intervals",
        caption="The Newton-Raphson intervals of Table 1, at each sample size n. In the first two "
        "blocks they surround the true values. In the third they fit the true values exchanged.",
    )


# %% [markdown]
# So we run the exchanged law, and compute the intervals on the log scale. Each procedure is tried on all the rows that it bears on.

# %%
def five_on_a_draw(rng, size, truth, n):
    return five_estimators(draw(rng, size, truth, n))


cells = sim.grid(truth=[EXCHANGED], n=sample_sizes)
exchanged = sim.simulate(five_on_a_draw, cells, replications, seed)
first_two = {(truth, n): draws for (truth, n), draws in study.items() if truth != THIRD}

trials = {
    "log-scale intervals": tables(first_two, log_scale, methods=("NR", "EM")),
    "true values exchanged, and log-scale intervals": tables(
        exchanged, log_scale, THIRD, ("NR", "EM")
    ),
    "true values exchanged": tables(exchanged, labelled=THIRD, methods=BAYES),
}
for name, results in trials.items():
    ledger.try_slip(name, results)

# %% [markdown]
# In the table, "differed" counts the numbers that needed explaining. "Chance" is the probability that an unrelated procedure would match so many of them, if it moved each by a random amount of the size of its gap. [The audit](../docs/audit.md#Explanations) has the details. A match does not count if its test had no power, or if its row contradicts it, so the final counts differ a little.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Show the outcome, and that for the NR and EM rows taken separately
SHOWN = ["tried", "block", "cells", "differed", "of those, matched", "chance", "explains"]
run.table("attempts on the tables", ledger.attempts()[SHOWN], show=is_papers_design)

separately = audit.Ledger(published, ledger.rerun, 1000)
for method in "NR", "EM":
    separately.try_slip(method, tables(first_two, log_scale, methods=[method]))
halves = " and ".join(
    f"{row['of those, matched']} of {row.differed} in the {row.tried} rows (chance {row.chance:g})"
    for _, row in separately.attempts().iterrows()
)
run.remark(
    f"The evidence is not even. Taken separately, log-scale intervals match {halves}. "
    "A procedure that matches only some of its numbers needs a chance of 0.01 or less, so at the "
    "paper's design the EM rows are explained with the help of the NR rows, and not on their own."
)

# %% [markdown]
# ### Some rows contradict themselves
#
# The paper's own definitions give $\mathrm{RMSE}^2 = \mathrm{Bias}^2 + \mathrm{SSE}^2$ in every study, however small. Likewise, the mean length of the intervals is the distance between their mean ends. A row that breaks either identity by more than rounding allows is wrong under any method. We call its RMSE or its length *impossible*, though the fault may lie in either of the other two numbers. Some of the misses are tiny, so the table gives their sizes.

# %%
for entry in table_1_rows:
    row = row_of(entry)
    proof = audit.rmse_identity(row["RMSE"], row["Bias"], row["SSE"], replications=1000)
    ledger.prove_impossible(entry._replace(measure="RMSE").place(), proof)
    proof = audit.interval_length(row["Length"], row["CI low"], row["CI high"])
    ledger.prove_impossible(entry._replace(measure="Length").place(), proof)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# List the proofs
proofs = ledger.frame().query("verdict == 'impossible'")
label = f"The {len(proofs)} impossible numbers, each with its proof"
run.table(
    "proofs", proofs[["row", "column", "published", "note"]], show=is_papers_design, fold=label
)

# %% [markdown]
# Log-scale intervals obey two further bounds. Such an interval has the length $2\hat\theta\,\sinh(1.96\,\mathrm{se}/\hat\theta)$, and $\sinh u \ge u$, so the mean length is at least 3.92 times the mean standard error. And each estimate is the geometric mean of its interval's ends. By the Cauchy-Schwarz inequality, the geometric mean of the *mean* ends is then at least the mean estimate. A row that breaks one of these, by more than rounding allows, cannot come from log-scale intervals, whatever the simulation. The numbers involved are then neither reproduced nor explained.

# %%
not_log_scale = set()
for entry in table_1_rows:
    row = row_of(entry)
    truth = (EXCHANGED if entry.truth == THIRD else entry.truth)[NAMES.index(entry.parameter)]
    too_short = audit.log_interval_length(row["Length"], row["ESE"])
    too_low = audit.log_interval_centre(row["CI low"], row["CI high"], row["Bias"], truth)
    against = {"Length": too_short, "ESE": too_short, "CI low": too_low, "CI high": too_low}
    for measure, finding in against.items():
        ledger.note_contradiction(entry._replace(measure=measure).place(), finding)
    if too_short or too_low:
        not_log_scale.add(entry)
in_em = sum(entry.method == "EM" for entry in not_log_scale)
broken_rows = f"{in_em} EM rows and {len(not_log_scale) - in_em or 'no'} NR rows"
run.remark(f"Of the {len(table_1_rows)} in Table 1, {broken_rows} break one of these bounds.")


# %% [markdown]
# ### The paper's own random numbers
#
# A test by Monte Carlo error can only say that a number is plausible. But the paper names its software, R 4.0.3, and R's random numbers can be made again from their seed. The paper gives no seed. A search, which looked at 16 of the numbers and is not repeated here, found one that stands out. Our replay calls `set.seed(2021)` afresh for each design, draws $n$ uniform numbers for each of the 1,000 replications, and turns them into lifetimes by inverting the survival function. It uses the two departures found above.

# %%
def replayed_tables(r_seed, as_observed):
    results = {}
    for labelled, n in product(PAPERS_TRUTHS, PAPERS_SIZES):
        alpha, beta = truth = EXCHANGED if labelled == THIRD else labelled
        u = sim.RStream(r_seed).random((1000, n))
        lifetimes = (u ** (-1 / beta) - 1) ** (1 / alpha)
        draws = five_estimators(as_observed(lifetimes))
        results |= tables({(truth, n): draws}, log_scale, labelled)
    return results


# %% [markdown]
# Some digits match by luck under any seed. To see how many, we also run the next five seeds. To save time they use the exact lifetimes, whose estimates differ from the triangles' by far less than one seed's do from another's. The replay is skipped in a small run, and in one whose design is not the paper's.

# %%
def with_seed(r_seed):
    if r_seed == 2021:
        return replayed_tables(r_seed, lambda lifetimes: fz.Sample.around(lifetimes, 0.05))
    return replayed_tables(r_seed, fz.Sample.exact)


replay = None
if is_papers_design and replications >= 1000:
    replay = ledger.replay("R's set.seed(2021)", with_seed, seed=2021)
    run.remark(str(replay))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Where the replay gives the printed digits, and where it does not
if replay:
    cells = ledger.frame().dropna(subset="replayed").set_index(["table", "row", "column"])
    cells["to the digit"] = [key in replay.matched for key in cells.index]
    methods = pd.Index([entries[key].method for key in cells.index], name="method")
    by_method = cells.groupby(methods, sort=False)["to the digit"].agg(
        numbers="size", matched="sum"
    )
    run.table("replay by method", by_method)
    missed = cells.loc[~cells["to the digit"], ["published", "replayed"]]
    run.table("replay misses", missed, fold=f"The {len(missed)} numbers that it does not give")

    IDENTITIES = {"RMSE": ["Bias", "RMSE", "SSE"], "Length": ["CI low", "CI high", "Length"]}
    rows = {}
    for row, column in zip(proofs.row, proofs.column, strict=True):
        three = cells.loc[[("Table 1", row, name) for name in IDENTITIES[column]]]
        for (_, _, name), cell in three.iterrows():
            rows[row, name] = cell[["published", "replayed", "to the digit"]]
    odd_ones = pd.DataFrame(rows).T.rename_axis(["row", "column"]).infer_objects()
    run.table("replay of impossible rows", odd_ones, fold="The rows that contradict themselves")


# %% [markdown]
# The replay is strong evidence for log-scale intervals and for exchanged true values, since it uses both, and gives the printed digits. It also settles one of the rows that contradict themselves. For EM's $\alpha$ at $n = 50$ in the third block, it gives both ends of the interval, so the length is the odd number out. In the other such rows it gives at most one of the three numbers. A number that the replay does not give is not counted against the paper, because other code may use the same stream in another way.
#
# ### One keystroke in Example 2
#
# The printed MLE of Example 2 does not follow from its printed data. Could one keystroke account for that? We delete, change or insert one character in one value, fit all those data sets, and keep any that gives both printed estimates and both printed standard errors.

# %%
def keystrokes(text):
    for k in range(len(text) + 1):
        for new in ["", *"0123456789"]:
            yield text[:k] + new + text[k + 1 :]  # deleted or changed
            yield text[:k] + new + text[k:]  # inserted


edits = {(j, float(new)) for j, v in enumerate(data[2]) for new in keystrokes(f"{v:.3f}")}
edits = sorted((j, new) for j, new in edits if new > 0)
variants = np.array([np.r_[data[2][:j], new, data[2][j + 1 :]] for j, new in edits])
fits = fz.fit(fz.Sample.around(variants, 0.05), burr)

matches = np.ones(len(edits), bool)
for (row, found), name in product({"NR estimate": fits.params, "NR SE": fits.se}.items(), NAMES):
    target = published["Example 2", row, name]
    matches &= [audit.agreement(target, value).agrees for value in found[name]]
hits = [f"{edits[k][1]:g} for {data[2][edits[k][0]]:g}" for k in np.flatnonzero(matches)]
run.remark(f"Of {len(edits):,} changes, all four numbers come only from {'; '.join(hits)}.")

# %% [markdown]
# The search used four numbers, so the rest of Example 2 is an independent test of its answer. Note which way round this is. The printed 16.083 is the right datum: multiplied by 24 it is 386 hours, and every other value is likewise a whole number of hours, given in days. It is the *estimates* that follow from 6.083. So the rest of this section, which looks for a procedure that gives those estimates, fits Example 2 with 6.083. Everywhere else it has 16.083.

# %%
assert np.allclose(24 * data[2], np.round(24 * data[2]), atol=0.013)
used = data | {2: np.where(data[2] == 16.083, 6.083, data[2])}
with_used = examples | {2: example(used[2])}


# %% [markdown]
# ### The examples' "EM" agrees with half of each triangle
#
# Neither plug-in EM nor true EM gives the printed "EM" estimates. So we try a short list of other membership functions, on all three examples together. The six estimates are the test, and their standard errors and intervals are the independent check.

# %%
def left_half(x):
    return fz.Sample.triangular((1 - spread) * x, x, x)


candidates = {
    "the whole triangle": lambda x: fz.Sample.around(x, spread),
    "its left half only": left_half,
    "its right half only": lambda x: fz.Sample.triangular(x, x, (1 + spread) * x),
    "its left half, unweighted": lambda x: fz.Sample.interval((1 - spread) * x, x),
    "its lower end": lambda x: fz.Sample.exact((1 - spread) * x),
    "its peak": fz.Sample.exact,
}
rows = {"printed": [published[f"Example {k}", "EM estimate", p].value for k in used for p in NAMES]}
for label, seen in candidates.items():
    found = (plug_in_em(seen(values))[0] for values in used.values())
    rows[label] = [float(estimate[name]) for estimate in found for name in NAMES]
columns = [f"{name}, example {k}" for k in used for name in NAMES]
em_search = pd.DataFrame(rows, columns).T.rename_axis("membership")
run.table("EM search", em_search, show=is_papers_design)


# %% [markdown]
# The left half of each triangle gives all six. For the standard errors there are two natural formulas: the curvature of the fuzzy likelihood, which the text names, and the curvature of the exact-data likelihood at the plugged-in values $z_i$.

# %%
def em_on_left_halves(values):
    """Plug-in EM's rows, with standard errors by each of the two formulas."""
    estimates, by_fuzzy_curvature = plug_in_em(left_half(values))
    z = fz.conditional_mean(left_half(values), burr, **filled(estimates))
    by_exact_curvature = fz.fit(fz.Sample.exact(z), burr).se
    return [likelihood_rows("EM", estimates, se) for se in (by_fuzzy_curvature, by_exact_curvature)]


on_left_halves = {k: em_on_left_halves(values) for k, values in used.items()}


# %% [markdown]
# One more thing is needed before we count digits. In Example 3, the NR interval for $\beta$ and the EM interval for $\alpha$ do not contain their own estimates: 4.938 lies outside (1.887, 2.785), and 2.336 outside (3.326, 6.550). They match ours if they are swapped, so we file them in each other's places.

# %%
def with_intervals_swapped(results):
    swapped = dict(results)
    for end in "CI low", "CI high":
        nr, em = ("Example 3", f"NR {end}", "beta"), ("Example 3", f"EM {end}", "alpha")
        swapped[nr], swapped[em] = results[em], results[nr]
    return swapped


hits = []
for formula in 0, 1:
    departed = {}
    for k in used:
        departed |= filed(k, with_used[k] | on_left_halves[k][formula])
    departed = with_intervals_swapped(departed)
    of_em = {key: value for key, value in departed.items() if key[1] in on_left_halves[1][0]}
    hits.append(sum(published[key].low <= v <= published[key].high for key, v in of_em.items()))
run.remark(
    f"Of the {len(of_em)} printed EM numbers, {hits[0]} come out to the last digit with the first "
    f"formula, and {hits[1]} with the second, which we therefore use."
)


# %% [markdown]
# ### Lindley's estimates equal the modes
#
# In Examples 1 and 2, the printed Lindley estimates are digit for digit the printed modes. That does not show that the mode was printed twice. Without its skewness terms, Lindley's formula is one Newton step from the MLE toward the mode, and that gives the same digits. We cannot tell these two procedures apart.

# %%
def without_skewness(values):
    fit = fz.fit(fz.Sample.around(values, spread), burr)
    theta = np.array(list(fit.params.values()))
    return theta + fit.covariance @ ((prior[0] - 1) / theta - prior[1])


one_step = {k: without_skewness(values) for k, values in used.items()}
pairs = ["({:.4f}, {:.4f})".format(*estimates) for estimates in one_step.values()]
run.remark(
    f"Without the skewness terms, Lindley gives {pairs[0]} and {pairs[1]} in Examples 1 and 2. In "
    f"Example 3 it gives {pairs[2]}, where the paper prints (2.373, 4.928)."
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Record each of these procedures in the ledger, with the numbers that it bears on
DATUM, SWAP = "6.083 in place of 16.083", "two intervals swapped"
HALF = "EM on the left half of each triangle, with the standard errors of exact data"
LINDLEY = "Lindley without its skewness terms, or else the mode"
for k, names in {1: [HALF], 2: [DATUM, HALF], 3: [HALF, SWAP]}.items():
    own = {key: value for key, value in departed.items() if key[0] == f"Example {k}"}
    if k > 1:
        rest = {key: value for key, value in own.items() if key not in of_em and key[1] != "LN"}
        ledger.try_slip(DATUM if k == 2 else SWAP, rest)
    ledger.try_slip(", and ".join(names), {key: own[key] for key in own if key in of_em})
    as_lindley = filed(k, {"LN": dict(zip(NAMES, one_step[k], strict=True))})
    ledger.try_slip(f"{DATUM}, and {LINDLEY}" if k == 2 else LINDLEY, as_lindley)

# %% [markdown]
# ### What is left in the examples
#
# Tierney-Kadane subtracts two nearly equal peak heights, and divides two determinants, so it is sensitive to how well the peaks are found. With 6.083, Example 2's value for $\alpha$ is 0.005 from the printed one, which is just more than we allow for an iteration. To see whether that matters, we find the peaks with a Nelder-Mead search that stops at a relative change of $1.5 \times 10^{-8}$, which imitates the default of R, the paper's software. We start it from nine places.

# %%
sample_2 = fz.Sample.around(used[2], 0.05)


def rough_laplace(powers, start):
    def depth(theta):
        if theta.min() <= 0:
            return np.inf
        value = fz.log_likelihood(sample_2, burr, alpha=theta[0], beta=theta[1])
        return -value - np.sum(powers * np.log(theta) - 0.001 * theta)

    options = {"xatol": np.inf, "fatol": 1.5e-8 * abs(depth(np.array(start)))}
    end = minimize(depth, start, method="Nelder-Mead", options=options)
    hessian = fz.derivatives(sample_2, burr, alpha=end.x[0], beta=end.x[1])[1]
    return np.exp(-end.fun) / np.linalg.det(np.diag(powers / end.x**2) - hessian) ** 0.5


flat = np.array([-0.999, -0.999])  # the powers of alpha and beta in the paper's prior
starts = product([2.0, 3.5, 5.0], [0.2, 0.5, 1.0])
rough = np.array([rough_laplace(flat + [1, 0], s) / rough_laplace(flat, s) for s in starts])
key = "Example 2", "TK", "alpha"
nearest = rough[np.argmin(abs(rough - published[key].value))]
ledger.try_lead(
    f"{DATUM}, and the best of nine Nelder-Mead searches for the maxima in (4.6)", {key: nearest}
)
run.remark(
    f"The rough searches give values from {rough.min():.3f} to {rough.max():.3f}, against the "
    "printed 3.921. So the gap may be the noise of a rough search."
)

# %% [markdown]
# For Example 3's Lindley values, we keep, drop or reverse each of the four third derivatives and the prior's slope, in every combination. With so many variants, some land near any target, so a variant would have to match Examples 1 and 2 as well.

# %%
SIGNS = np.array(list(product([1, 0, -1], repeat=5)))  # one row for each variant


def lindley_variants(values):
    fit = fz.fit(fz.Sample.around(values, 0.05), burr)
    theta, covariance = np.array(list(fit.params.values())), fit.covariance
    nearby = theta + 1e-4 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    hessians = fz.derivatives(fit.sample, burr, alpha=nearby[:, 0], beta=nearby[:, 1])[1]
    third_derivatives = (hessians[:2] - hessians[2:]) / 2e-4
    times_in_beta = np.indices((2, 2, 2)).sum(axis=0)  # says which of the four each one is
    skewness = (SIGNS[:, times_in_beta] * third_derivatives * covariance).sum(axis=(2, 3))
    prior_slope = SIGNS[:, 4:] * (-0.999 / theta - 0.001)
    return theta + (prior_slope + skewness / 2) @ covariance


misses = []
for k, values in used.items():
    target = [published[f"Example {k}", "LN", name].value for name in NAMES]
    misses.append(abs(lindley_variants(values) - target).max(axis=1))
run.remark(
    f"Of the {len(SIGNS)} variants, the nearest misses Example 3 by {misses[2].min():.3f}, and "
    f"{np.sum(np.max(misses, axis=0) < 0.002)} match all three examples. So we found no cause for "
    "Example 3's two Lindley values."
)

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. An open square is our value under a procedure of the last section. The numbers themselves are folded beneath.
#
# ### Table 1
#
# Maximum likelihood, by Newton-Raphson (NR) and by plug-in EM, with one plot for each block. A number that passes is still *undetermined* if it conflicts with its own row, as an off-centre interval does, or if a few extreme estimates leave the test without power.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, beside our re-run
run.compare(ledger, "Table 1", split=lambda key: f"the block labelled {entries[key].truth}")

# %% [markdown]
# A pass says less than it seems to where its neighbours fail. A coverage is near 95%, and a small bias is near 0, whatever the true values are. So such numbers pass even in the third block. And a pass range can be very wide, since one huge estimate can carry an RMSE a long way. The test allows for that by a fit to our largest errors, and adds a margin where their variance looks infinite.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Count the passes that say little, and show what makes a range wide
verdicts = ledger.frame()
in_third_block = verdicts.row.str.startswith(str(THIRD))
passes_in_third = (in_third_block & (verdicts.verdict == "reproduced")).sum()
lopsided_passes = (verdicts.reason == "passes_but_breaks_bound").sum()
weak_passes = f"""Of the {ledger.counts().reproduced} that agree, {passes_in_third} are coverages
and biases in the third block, which the exchanged true values fit too. Another {lopsided_passes}
interval ends would pass, but are off centre, and so get no verdict."""
run.remark(" ".join(weak_passes.split()))
if is_papers_design:
    place = Entry((1.5, 0.5), 100, "alpha", "EM", "RMSE").place()
    widest = verdicts.set_index(["table", "row", "column"]).loc[place]
    squares = np.sort((study[(1.5, 0.5), 100]["EM", "alpha"] - 1.5) ** 2)
    run.remark(
        f"For EM's α at (1.5, 0.5) and n = 100, the paper prints an RMSE of {widest.published}, "
        f"and we get {widest.rerun:.3f}. Our four largest squared errors make "
        f"{squares[-4:].sum() / squares.sum():.0%} of their total, and the pass range runs to "
        f"{widest.pass_high:.2f}. A wide range shows how little our run knows of the tail, and is "
        "no mark against the printed number."
    )


# %% [markdown]
# Here is Table 1 as the paper would print it, with our values under the stated method.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 1, re-run
def true_value(entry):
    return rf"$\{entry.parameter} = {entry.truth[NAMES.index(entry.parameter)]:g}$"


def in_table_1(key):
    entry = entries[key]
    row = entry.n, true_value(entry), entry.method
    if entry.measure.startswith("CI"):
        return Place(row, "95% CI", entry.truth, end=entry.measure.removeprefix("CI "))
    return Place(row, entry.measure, entry.truth)


caption = r"""Simulation results for the MLEs of $\alpha$ and $\beta$, with the true values as
labelled, and the plain Wald intervals of section 3.1."""
run.rerun_table(
    ledger, "Table 1", in_table_1, stub=["$n$", "True value", "Method"], caption=caption
)

# %% [markdown]
# ### Figure 1
#
# Histograms of the MLEs at the largest sample size, with normal curves of the same mean and variance. The paper's picture is lost in our copy, so there is nothing to lay beside it. At the paper's design ours are bell-shaped, as it says, with a visible skew to the right.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the histograms
_, axes = plt.subplots(len(truths), 2, figsize=(7.5, 1.9 * len(truths)), squeeze=False)
for truth, pair in zip(truths, axes, strict=True):
    for name, value, ax in zip(NAMES, truth, pair, strict=True):
        estimates = study[tuple(truth), max(sample_sizes)]["NR", name]
        if np.isfinite(estimates).sum() > 1:
            _, edges, _ = ax.hist(estimates, 35, density=True, color="0.8")
            z = (edges - np.nanmean(estimates)) / np.nanstd(estimates)
            ax.plot(edges, np.exp(-(z**2) / 2) / (np.nanstd(estimates) * np.sqrt(2 * np.pi)))
        else:
            ax.set_title("too few samples have an MLE")
        ax.axvline(value, color="k", linestyle=":")
        ax.set(xlabel=f"MLE of {name} (dotted: the true {value})", ylabel="density")
run.figure(
    "Figure 1",
    caption="The estimates are bell-shaped around the true values, with a skew to the right.",
)

# %% [markdown]
# ### Table 2
#
# The Bayes estimates: Lindley (LN), Tierney-Kadane (TK) and the posterior mode (HPD).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, beside our re-run
run.compare(ledger, "Table 2")


# %% [markdown]
# And here is Table 2 in the paper's layout, with our values.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Table 2, re-run
def in_table_2(key):
    entry = entries[key]
    return Place((entry.n, entry.measure), (true_value(entry), entry.method), entry.truth)


caption = r"""Simulation results for the Bayes estimates of $\alpha$ and $\beta$, with the true
values as labelled."""
run.rerun_table(ledger, "Table 2", in_table_2, stub=["$n$", "Measure"], caption=caption)

# %% [markdown]
# ### Example 1
#
# Minutes to the breakdown of an insulating fluid at 34 kV, for 19 specimens. The plots for the examples show each number's distance from our re-run, in per cent.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Example 1, beside our re-run
run.compare(ledger, "Example 1")

# %% [markdown]
# The printed NR results follow from the printed data. But the list is in increasing order except for its fourth value, 0.31, and public copies of Nelson's data have 1.31 there. The change moves one of only four values below 1, which are the ones that carry most of the information on $\alpha$.

# %%
versions = {"as printed (0.31)": data[1], "Nelson (1.31)": run.example("insulating_fluid")}
fluid_fits = {label: fz.fit(fz.Sample.around(v, spread), burr) for label, v in versions.items()}
frames = {label: fit.to_frame("wald") for label, fit in fluid_fits.items()}
run.table("insulating fluid", pd.concat(frames, names=["data"]))

# %% [markdown]
# ### Example 2
#
# Days between 15 failures of an aircraft's air conditioning. The re-run uses the data as printed.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Example 2, beside our re-run
run.compare(ledger, "Example 2")

# %% [markdown]
# ### Example 3
#
# Survival times of 48 animals given a poison.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Example 3, beside our re-run
run.compare(ledger, "Example 3")

# %% [markdown]
# ### Fitted curves, and a yardstick
#
# Each fit is drawn against Turnbull's estimate, which assumes no family. The table sets the three short cuts beside the posterior mean from numerical integration. Under the paper's nearly flat prior, Lindley and Tierney-Kadane both land close to it, and the mode lies below.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three fits, and set the short cuts beside the posterior mean
_, axes = plt.subplots(1, 3, figsize=(7.5, 2.9), sharey=True)
rows = {}
for (k, values), ax in zip(data.items(), axes, strict=True):
    sample = fz.Sample.around(values, spread)
    if (fitted := fz.fit(sample, burr)).converged:
        fz.plot_survival(fitted, ax, log=True).get_legend().remove()
    ax.set_title(f"Example {k}" if fitted.converged else f"Example {k} has no MLE")
    ax.label_outer()
    rows[f"Example {k}", "integration"] = fz.bayes(sample, burr, prior, "quadrature").params
    rows |= {(f"Example {k}", label): examples[k][label] for label in BAYES}
plt.gcf().legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
run.figure(
    "examples",
    caption="Each fitted Burr XII curve, with its 95% band, beside the steps of an estimate that "
    "assumes no family.",
)
run.table("yardstick", pd.DataFrame(rows).T.rename_axis(["data", "method"]))

# %% [markdown]
# ## The paper's conclusions
#
# A conclusion can survive its table, so we test each one directly. First, how far is plug-in EM from the MLE? True EM ends at the MLE in every sample. The last two columns count the samples with no MLE, and those in which a Bayes approximation broke down.

# %%
rows = {}
for (truth, size), draws in study.items():
    gaps = {m: np.abs(draws[m, "alpha"] / draws["NR", "alpha"] - 1) for m in ("true EM", "EM")}
    rows[f"{truth} n={size}"] = {
        "true EM: largest gap in alpha, %": round(100 * np.nanmax(gaps["true EM"]), 3),
        "plug-in EM: median gap, %": round(100 * np.nanmedian(gaps["EM"]), 3),
        "plug-in EM: largest gap, %": round(100 * np.nanmax(gaps["EM"]), 2),
        "no MLE": np.isnan(draws["NR", "alpha"]).sum(),
        "Bayes broke down": draws["broken"].sum(),
    }
em_gaps = pd.DataFrame(rows).T
run.table("EM against the MLE", em_gaps)

# %% [markdown]
# Each claim of section 5 becomes a set of differences, one for each replication, that are positive where the claim is right. A comparison counts for or against the claim if it is significant at the 1% level, after a Bonferroni correction for the number of comparisons. For an RMSE we compare squared errors. For a bias we compare errors that are signed so that their mean is positive.

# %%
errors, reported = {}, {}
for ((truth, size), draws), (j, name) in product(study.items(), enumerate(NAMES)):
    setting = f"{name} at {truth}"
    errors[setting, size] = {m: draws[m, name] - truth[j] for m in ("NR", "EM", *BAYES)}
    reported[setting, size] = {m: draws[f"{m} se", name] for m in ("NR", "EM")}


def outward(error):
    """Errors signed so that their mean is the size of the bias."""
    return error * np.sign(np.nanmean(error))


def squared_deviation(error):
    return (error - np.nanmean(error)) ** 2


LOSSES = {"RMSE": np.square, "bias": outward}
settings = dict.fromkeys(setting for setting, _ in errors)
steps = list(product(settings, pairwise(sorted(sample_sizes))))


# %% [markdown]
# A claim compares either two sample sizes, or two methods on the same samples.

# %%
def falls_with_n(loss, methods):
    return {
        f"{setting}, {m}, n={n}": loss(errors[setting, n][m]) - loss(errors[setting, larger][m])
        for (setting, (n, larger)), m in product(steps, methods)
    }


def advantage(loss, better, rivals):
    cases = product(errors.items(), rivals)
    return {f"{k}, n={size}, {m}": loss(e[m]) - loss(e[better]) for ((k, size), e), m in cases}


# %% [markdown]
# We also count how often the paper's own tables agree with each claim. Then come the claims that errors fall as the sample grows.

# %%
def in_print(measures, methods, factor, partners):
    """How often a change of one factor leads to a printed number that is no larger in size."""
    outcomes = []
    for entry, number in printed.items():
        level = getattr(entry, factor)
        if entry.measure in measures and entry.method in methods and level in partners:
            partner = printed[entry._replace(**{factor: partners[level]})]
            outcomes.append(abs(partner.value) <= abs(number.value))
    return f"The paper's own tables agree, or tie, in {sum(outcomes)} of {len(outcomes)} cases."


# %% [markdown]
# Where the paper says "for all the cases", one resolved comparison against a claim makes it fail.

# %%
claims, NEXT_SIZE = audit.Claims(), {25: 50, 50: 100}
words = """the Bias, SSE, ESE, RMSE and the length of 95% confidence inetrvals [sic] of all MLEs
are decreasing when sample sizes increasing for all the cases"""
own = in_print(("Bias", "RMSE", "ESE", "SSE", "Length"), ("NR", "EM"), "n", NEXT_SIZE)
claims.quote("Section 5", words, own)
for what, loss in (LOSSES | {"SSE": squared_deviation}).items():
    falls = falls_with_n(loss, ["NR", "EM"])
    claims.compare(f"The {what} of the MLE falls with n", falls, always=True)
shorter = {
    f"{k}, {m}, n={n}": reported[k, n][m] - reported[k, larger][m]
    for (k, (n, larger)), m in product(steps, ("NR", "EM"))
}
claims.compare("Standard errors and interval lengths fall with n", shorter, always=True)

words = "the Bias and RMSE are decreasing for increasing values of sample sizes"
claims.quote(
    "Section 5, of the Bayes estimates", words, in_print(("Bias", "RMSE"), BAYES, "n", NEXT_SIZE)
)
for what, loss in LOSSES.items():
    claims.compare(f"The {what} of the Bayes estimates falls with n", falls_with_n(loss, BAYES))


# %% [markdown]
# The claims on the mode and on the coverage look weakest for $\beta = 0.5$ and $n = 25$, where a run of the paper's size cannot settle them. So we give that one design a run forty times as large. We chose it **after** seeing the results. It uses exact lifetimes, which are faster, and which triangles of ±5% hardly change.

# %%
def covers(ends, truth):
    """100 where an interval holds the truth, 0 where it does not, and NaN where there is none."""
    low, high = ends
    return np.where(np.isnan(low), np.nan, 100.0 * ((low < truth) & (truth < high)))


def hardest_design(rng, size):
    sample = fz.Sample.exact(burr.sample((size, 25), rng, alpha=1.5, beta=0.5))
    fit = fz.fit(sample, burr)
    found = {
        "plain": covers(wald(fit.params["beta"], fit.se["beta"]), 0.5),
        "log-scale": covers(log_scale(fit.params["beta"], fit.se["beta"]), 0.5),
    }
    for label in "TK", "HPD":
        found[label] = fz.bayes(sample, burr, prior, BAYES[label]).raw["beta"] - 0.5
    return found


large = sim.simulate(hardest_design, [{}], 40 * replications, seed, block=2000)[()]
large_run = {name: sim.average(values) for name, values in large.items()}
HARDEST = f"For beta at (1.5, 0.5) and n = 25, in {40 * replications:,} exact samples"

# %% [markdown]
# Next are the claims that compare two methods.

# %%
words = """the Bias and RMSE of the Bayes estimates obtained under highest posterior density (HP)
are smaller than that of Lindley's method (LN) and Tierney–Kadane approximation (TK)"""
own = in_print(("Bias", "RMSE"), BAYES, "method", {"LN": "HPD", "TK": "HPD"})
claims.quote("Section 5", words, own)
for what, loss in LOSSES.items():
    gains = advantage(loss, "HPD", ["LN", "TK"])
    claims.compare(f"The mode has the least {what} of the Bayes estimates", gains)
gain = outward(large["TK"]) - outward(large["HPD"])
claims.compare(f"{HARDEST}, the mode has less bias than Tierney-Kadane", {"beta": gain})

own = in_print(["Bias"], ["EM"], "method", {"EM": "NR"})
own = f"Our copy names EM on both sides, and we read the second as NR. {own}"
words = """the Bias of the computed MLEs estimators using EM algorithm for most of the cases are
slightly higher than that of the MLEs computed using EM-algorithm"""
claims.quote("Section 5", words, own)
more = [np.nanmean(excess) > 0 for excess in advantage(outward, "NR", ["EM"]).values()]
evidence = f"it does in {sum(more)} of {len(more)} settings, by amounts that do not matter"
claims.state("EM has slightly more bias than NR in most settings", np.mean(more) > 0.5, evidence)

# %% [markdown]
# A coverage from 1,000 replications is too rough to confirm a margin of two points, so that claim gets a run of its own, four times as large. The still larger run of the hardest design is one more comparison. We test the intervals of the text, and also the log-scale ones that agree with the table.

# %%
INTERVALS = {"plain": wald, "log-scale": log_scale}


def coverage(rng, size, truth, n):
    sample = draw(rng, size, truth, n)
    fit = fz.fit(sample, burr, start=filled(fit_to_peaks(sample)))
    return {
        (kind, name): covers(INTERVALS[kind](fit.params[name], fit.se[name]), value)
        for kind, (name, value) in product(INTERVALS, zip(NAMES, truth, strict=True))
    }


coverages = [number.value for entry, number in printed.items() if entry.measure == "CP"]
own = f"The printed coverages run from {min(coverages)} to {max(coverages)}."
words = """The estimated coverage probabilities of 95% confidence intervals (CP) are very close to
the nominal level for all the cases"""
claims.quote("Section 5", words, own)
covered = sim.simulate(coverage, design, 4 * replications, seed)
for kind in INTERVALS:
    margins = {
        f"{name} at {truth}, n={size}": 2 - outward(covered[truth, size][kind, name] - 95)
        for (truth, size), name in product(covered, NAMES)
    }
    margins[HARDEST.removeprefix("For ")] = 2 - outward(large[kind] - 95)
    claim = f"The coverage of {kind} Wald intervals is within two points of 95%"
    claims.compare(claim, margins, always=True)

# %% [markdown]
# Two more claims concern the spread of the MLE, and its shape. For the shape, we find the largest gap between the share of estimates below a value, and the share that a normal curve with their mean and variance gives. That is the Kolmogorov distance.

# %%
words = """The values of sample standard error (SSE) of the MLEs are approximately close to
estimated standard error (ESE) for all the cases"""
claims.quote("Section 5", words)
margins = {}
for ((setting, size), se), m in product(reported.items(), ("NR", "EM")):
    error = errors[setting, size][m]
    terms = (squared_deviation(error) + np.nanvar(error)) / (2 * np.nanstd(error))  # mean: the SSE
    margins[f"{setting}, {m}, n={size}"] = 0.1 * terms - outward(se[m] - terms)
claims.compare("The ESE is within 10% of the SSE", margins, always=True)

words = "The histograms show approximately normal distribution of the MLEs of α and β"
claims.quote("Section 5, of Figure 1", words)
at_100 = [e["NR"][np.isfinite(e["NR"])] for (_, size), e in errors.items() if size == 100]
if at_100 := [error for error in at_100 if len(error) > 2]:
    distance = max(stats.kstest(stats.zscore(error), "norm").statistic for error in at_100)
    skews = [stats.skew(error) for error in at_100]
    evidence = (
        f"a normal curve is off by at most {100 * distance:.0f} points, though the skewness runs "
        f"from {min(skews):.1f} to {max(skews):.1f}"
    )
    claims.state("At n = 100 the MLEs are roughly normal", distance < 0.1, evidence)

# %% [markdown]
# The paper also says that other priors change its results little. We try the priors that it names, with Tierney-Kadane, on the examples' data as printed.

# %%
rows = {}
for shape, rate in (0, 0), (0.001, 0.001), (1, 1), (2, 1):
    row = rows[f"Gamma({shape}, {rate})"] = {}
    for k, values in data.items():
        sample = fz.Sample.around(values[None], spread)
        found = fz.bayes(sample, burr, (shape, rate), "tierney_kadane").raw
        row |= {f"{name}, example {k}": value.item() for name, value in found.items()}
by_prior = pd.DataFrame(rows).T.rename_axis("prior")
run.table("priors", by_prior, digits=3)

moves = (by_prior / by_prior.loc["Gamma(0.001, 0.001)"] - 1).abs().max(axis=1)
claims.quote("Section 5", "these results are same as those obtained for improper priors")
evidence = (
    f"we tested this on the examples only, whose estimates move by at most {moves.iloc[0]:.2%}"
)
claims.state("Hyperparameters of 0 and of 0.001 give the same", moves.iloc[0] < 0.01, evidence)
words = "the results are not much different than that we have obtained from that case"
claims.quote("Section 6, of the priors Gamma(1, 1) and Gamma(2, 1)", words)
evidence = f"{moves.idxmax()} moves a Tierney-Kadane estimate by {moves.max():.0%}"
claims.state("Other priors change the examples by under 10%", moves.max() < 0.1, evidence)

# %% [markdown]
# Last comes Theorem 3.1, which says that the MLE exists and is unique. The lesson has a sample with no MLE. We know of no sample with two, but the appendix does not rule one out. It argues that $\int A\,\mu\,dx$ is log-concave in $\alpha$ because $A$ is. The Prékopa-Leindler inequality needs more: $A\,\mu$ must be log-concave in $\alpha$ and $x$ together. We test the step on one triangle, "about 1", where a concave logarithm would lie above its chord. We also count the peaks of each example's profile likelihood, on a grid of $\alpha$.

# %%
claims.quote("Theorem 3.1", "The MLEs of α and β for α > 0 and β > 0 exist and unique")
evidence = "for data about 1.5, 2, 3, 5 and 9, the likelihood rises for ever as alpha grows"
claims.state("The MLE always exists", counterexample.converged, evidence)

three_alphas, about_one = np.array([50, 100, 150]), fz.Sample.around([1], 0.05)
logs = fz.log_likelihood(about_one, burr, alpha=three_alphas, beta=1) - np.log(three_alphas)
not_concave = """for one triangle from 0.95 to 1.05 and β = 1, the integral's logarithm is {:.2f},
{:.2f} and {:.2f} at α = 50, 100 and 150, which is not concave""".format(*logs).replace("\n", " ")
is_concave = logs[1] >= (logs[0] + logs[2]) / 2
claims.state(
    "As the proof of uniqueness says, each integral is log-concave", is_concave, not_concave
)

many_alphas, peak_counts = np.geomspace(0.1, 30, 60), []
for values in data.values():
    copies = fz.Sample.around(np.tile(values, (len(many_alphas), 1)), 0.05)
    is_rising = np.diff(fz.fit(copies, burr, fixed={"alpha": many_alphas}).loglik) > 0
    peak_counts.append(np.sum(is_rising[:-1] & ~is_rising[1:]))
evidence = "for α from 0.1 to 30, their profiles have {}, {} and {} peaks".format(*peak_counts)
claims.state("The MLE is unique in the three examples", set(peak_counts) == {1}, evidence)

# %% [markdown]
# In the outcome, the brackets give the least favourable difference, with its Monte Carlo error. *Holds where resolved* means that at least half of the comparisons support a claim, none contradicts it, and the rest are too close to call. With less support, it is *unresolved*. We did not test the remark that a Newton-Raphson step takes less time than an EM step, since that depends on the program.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The verdict on each conclusion
run.conclusions(claims)

# %% [markdown] tags=["terms"]
# ## Words and symbols
#
# | Word or symbol | Meaning |
# |---|---|
# | $\alpha$, $\beta$, $n$ | The two shapes of the Burr XII law, and the sample size. A pair such as (1.25, 1.5) is the true $(\alpha, \beta)$ that labels a block of a table. |
# | MLE, NR, EM | The maximum likelihood estimate, and the paper's two algorithms for it: Newton-Raphson, and the EM of its section 3.2. |
# | LN, TK, HPD | The three Bayes estimates: Lindley's, Tierney and Kadane's, and the posterior mode. |
# | Bias, RMSE, SSE | The mean error, the root mean squared error and the standard deviation of the estimates, over the replications. A replication is one simulated sample. |
# | SE, ESE | An estimated standard error, and its mean over the replications. |
# | CI low, CI high, Length, CP | The two ends of a 95% confidence interval, its length, and the percentage of intervals that hold the true value. In Table 1, the first three are means. |
# | Plain and log-scale intervals | A plain Wald interval is the estimate ± 1.96 SE. A log-scale one is the estimate divided and multiplied by exp(1.96 SE / estimate). |

# %% [markdown]
# ## Summary
#
# The verdict on a whole table is strict: one impossible number makes its table impossible. A simulated table can pass with one stray number, as so many tests give a few by chance, but an example cannot. The column `pooled_p` tests whether a table's numbers lean one way under the stated method, before any procedure is tried.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The findings that need no simulation
count, in_failing_runs = ledger.counts(), ledger.counts(in_failing_runs=True)
copies = fz.Sample.around(np.tile([1.5, 2, 3, 5, 9], (3, 1)), 0.05)
climb = fz.fit(copies, burr, fixed={"alpha": np.array([2, 5, 10])}).loglik
certain = [
    audit.Finding(
        "The third block of Table 1 cannot have the true values that label it.",
        "An interval contains its estimate, so the mean interval contains the mean estimate.",
        """For α = 0.5, n = 100 and Newton-Raphson (NR), the bias is 0.013. So the mean estimate is
        0.513, which lies outside the printed (0.60, 0.97).""",
    ),
    audit.Finding(
        "Theorem 3.1 is false: the maximum likelihood estimate (MLE) need not exist.",
        """If all the data lie above 1, the likelihood rises for ever as α grows with αβ fixed. The
        paper's own data sets are not affected.""",
        """For data about 1.5, 2, 3, 5 and 9, the greatest log-likelihood is {:.3f}, {:.3f} and
        {:.3f} at α = 2, 5 and 10. Separately, the proof of uniqueness takes an integral to be
        log-concave, and it need not be.""".format(*climb),
    ),
    audit.Finding(
        "Two intervals in Example 3 do not contain their own estimates.",
        "They are NR's for β and the EM algorithm's for α. Swapped, each fits its estimate.",
        "The estimate 4.938 lies outside its printed interval, (1.887, 2.785).",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The findings on Table 1's rows, and on the examples' Lindley estimates
certain += [
    audit.Finding(
        "The intervals of Table 1 are not those of section 3.1, which are symmetric.",
        f"""In the first two blocks, {sum(entry.truth != THIRD for entry in lopsided)} of the 24 are
        off centre by more than rounding allows.""",
        "The first row has a mean estimate of 1.25 + 0.068 = 1.318, and the interval (0.95, 1.82).",
    ),
    audit.Finding(
        f"In Table 1, {count.impossible} numbers contradict their own rows, by small amounts.",
        """By section 5, the root mean squared error obeys RMSE² = Bias² + SSE², where SSE is the
        standard deviation. And an interval's length is the distance between its ends.""",
        """For α = 1.5, n = 50 and NR, the bias 0.062 and the SSE 0.291 give an RMSE of 0.298, and
        not 0.290.""",
    ),
]
off_in_examples = verdicts[verdicts.row.str.startswith("EM") | (verdicts.table == "Example 2")]
mismatches = [
    audit.Finding(
        "The examples' Bayes estimates by Lindley's formula do not follow from it.",
        "In Examples 1 and 2 they equal the printed posterior modes, digit for digit.",
        ("Example 1", "LN", "alpha"),
    ),
    audit.Finding(
        "The examples' EM results, and Example 2's estimates, do not follow from the text.",
        f"The median gap is {(off_in_examples.ratio - 1).abs().median():.0%}.",
        ("Example 2", "NR estimate", "alpha"),
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The possible causes
as_printed, with_nelsons = (fit.params["alpha"] for fit in fluid_fits.values())
if replay:
    digits = f"""With both changes, R's set.seed(2021), which we found by a search, gives
    {len(replay.matched)} of the {len(replay.values)} numbers to the last digit. Five other seeds
    give at most {max(replay.by_luck)}."""
causes = [
    audit.Finding(
        "Two changes give most of Tables 1 and 2.",
        "They are α = 0.75 and β = 0.5 in the third block, and intervals on the log scale.",
        digits if replay else Entry(THIRD, 100, "alpha", "NR", "RMSE").place(),
    ),
    audit.Finding(
        "Other inputs give most of the examples' results.",
        """They are 6.083 for the datum 16.083 in Example 2, and only the left half of each fuzzy
        number in EM. Also, Example 1 lists 0.31 where public copies of its data have 1.31.""",
        f"With 1.31, its estimate of α moves from {as_printed:.3f} to {with_nelsons:.3f}.",
    ),
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's evidence on the random numbers and on the intervals
details = {}
if replay:
    details["The random numbers"] = [
        f"""The paper names R 4.0.3, but no seed. We found one by a search, which looked at 16 of
        the numbers. For each true pair and sample size, call set.seed(2021) afresh. For each of
        1,000 replications, draw u = runif(n), and set $x = (u^{{-1/\\beta}} - 1)^{{1/\\alpha}}$.
        Use triangles of ±5%, log-scale intervals, and (0.75, 0.5) for the third block. Then
        {len(replay.matched)} numbers come out to the printed digit. The next five seeds give
        {min(replay.by_luck)} to {max(replay.by_luck)}; to save time, we ran those on exact
        lifetimes. A number that the replay does not give is not counted against the paper, because
        other code may use the same random numbers in another way.""",
        by_method,
    ]
details["The intervals, and the third block"] = [
    f"""In the first two blocks, log-scale intervals match {halves}, counting the numbers that
    differ under the stated method. The chance is that of so many matches by an unrelated procedure,
    which moves each number at random by up to twice its gap. Log-scale intervals obey two bounds:
    their mean length is at least 3.92 times the ESE, and the mean estimate is at most the geometric
    mean of their mean ends. By more than rounding allows, {broken_rows} break one of these.

    The laws of the MLE of β, and of the MLE of α divided by α, depend on β alone. So at (0.75, 0.5)
    the errors for α are half of those at (1.5, 0.5), and those for β are the same. In Table 1, the
    third block's errors and lengths are {spans["alpha"]} times the second's for α, and
    {spans["beta"]} times for β."""
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's evidence on the theorem and on EM
details["Theorem 3.1, and the EM algorithm"] = [
    f"""Hold k = αβ fixed, and let α grow. At every x above 1, the density rises toward
    $k x^{{-k-1}}$, and never reaches it. So there is no MLE if every triangle lies above 1. The
    proof takes the likelihood to vanish as α grows and β falls to 0, which is not so on this path.

    For uniqueness, the proof says that the integral in (3.2) is log-concave in α. But
    {not_concave}. We know of no sample with two MLEs, so uniqueness may be true, but is not proved.

    The EM of section 3.2 puts each lifetime's conditional mean into the likelihood, where EM
    averages the log-likelihood itself. So it does not reach the MLE. The gap grows with the square
    of the triangles' width, and is tiny here. In our simulation its α is typically
    {em_gaps.iloc[:, 1].median():.2f}% from the MLE, and at most {em_gaps.iloc[:, 2].max():.2f}%."""
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The report's evidence on the examples
details["The examples"] = [
    f"""Example 1's list is in increasing order, but for its fourth value, 0.31. Public copies of
    these data, from Nelson (1982), have 1.31 there. The printed NR results follow from 0.31. With
    1.31, the estimate of α moves from {as_printed:.3f} to {with_nelsons:.3f}.

    For Example 2 we tried all {len(edits):,} changes of one character in one value. Only 6.083 for
    16.083 gives the printed NR estimates and standard errors. In Examples 1 and 2, the printed
    Lindley estimates equal the printed modes, and Lindley's formula gives those digits if its third
    derivatives are dropped. We found no cause for Example 3's Lindley estimates, among {len(SIGNS)}
    variants that keep, drop or reverse each third derivative and the prior's slope.

    For EM we tried the six membership functions below, with 6.083 in Example 2. We then tried two
    formulas for the standard errors. The one that treats the conditional means as exact data gives
    {hits[1]} of the {len(of_em)} printed EM numbers to the last digit, and (3.11) gives
    {hits[0]}.""",
    em_search,
    "These are the Tierney-Kadane estimates under each prior that the paper names, on its data.",
    by_prior,
]

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The questions for the authors, and what holds
questions = [
    "Did the third block use α = 0.75 and β = 0.5, and were the intervals on the log scale?",
    "Could you share the code or the output for Table 1, to settle the contradictory rows?",
    """Which data went into Examples 1 and 2, how were the examples' EM and Lindley estimates
    computed, and are Example 3's two intervals in each other's places?""",
    "Can Theorem 3.1 be proved under a condition on the data?",
]
holds = f"""The five estimators work. Of the {len(published)} printed numbers, {count.reproduced}
agree with the paper's method, and {count.explained} more with changes that we name."""
fails = f"""Of the {len(published)} printed numbers, {count.explained} need a change to the paper's
method, {count.differs} differ unexplained, {count.impossible} are impossible, and
{count.undetermined} get no verdict. {weak_passes} Of the numbers that agree,
{in_failing_runs.reproduced} come from a simulation in which another number fails, as do
{in_failing_runs.undetermined} with no verdict. Each of them may be right, but those simulations are
only partly reproduced."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# What stands of the conclusions, and the limits of this audit
conclusions = f"""The conclusion that the estimators work well stands. The paper says that coverage
is very close to 95% in all cases, and that the posterior mode is the least biased Bayes estimate.
One exception is β, at α = 1.5, β = 0.5 and n = 25. We chose it after seeing the results, and ran it
on {40 * replications:,} samples with no fuzziness. There the interval of section 3.1 covers in
{large_run["plain"].value:.1f}% of samples, though the log-scale one covers in
{large_run["log-scale"].value:.1f}%. And the recommended mode has a bias of
{large_run["HPD"].value:.4f}, against {large_run["TK"].value:.4f} for Tierney-Kadane. At n = 100 the
MLEs are roughly normal, as the paper says of Figure 1, with a skew to the right. The paper says
that two other priors change little, but they move the examples' Tierney-Kadane estimates by up to
{moves.max():.0%}."""
limits = """We worked from a machine-converted copy without its figure, and a model transcribed the
printed numbers. So a formula or a number that is wrong in our copy may be right in the journal. We
have not seen this paper's code. We found the departures and the seed by searching, with the printed
numbers in view. They show how the numbers can arise, and not how they did."""

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Write the report, and show its first page
run.conclude(
    ledger,
    claims,
    formulas,
    title="Estimating the Parameters of Burr Type XII Distribution with Fuzzy Observations",
    authors="Abbas Abdul Hussein and Riyadh Al-Mosawi",
    citation="Accepted January 2022; our copy names no journal.",
    question="""How well do five algorithms estimate α and β, the two shapes of a Burr XII law, from
    n lifetimes that are known only to ±5%?""",
    decision="""The estimators work well in the simulated settings, as the paper concludes, but the
    maximum likelihood estimate need not exist. We recommend a correction of Theorem 3.1, of the
    labels, intervals and some entries of Tables 1 and 2, of the three examples, and of the formulas
    in our errata.""",
    picture="printed intervals",
    proofs=certain,
    findings=mismatches,
    causes=causes,
    holds=holds,
    fails=fails,
    conclusions=conclusions,
    limits=limits,
    details=details,
    choices=run.table_on_page("choices"),
    terms=run.table_on_page("terms"),
    questions=questions,
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# List what still differs, and measure the verdicts' error rates if asked
differing = ledger.frame().query("verdict == 'differs'")
columns = ["table", "row", "column", "published", "rerun", "with_slip", "evidence"]
label = f"The {len(differing)} numbers that still differ"
run.table("unmatched", differing[columns], show=is_papers_design, fold=label)


def study_of_size(seed, size):
    return tables(sim.simulate(experiment, design, size, seed))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## References
#
# The details are those of the paper's own list, except where [the data's page](../data/README.md) says otherwise.
#
# - Hussein, A. A. and Al-Mosawi, R. Estimating the parameters of Burr type XII distribution with fuzzy observations. Accepted January 2022. *The paper.*
# - Burr, I. W. (1942). Cumulative frequency functions. *The Annals of Mathematical Statistics* 13(2), 215-232. *The family.*
# - Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and Applications* 23(2), 421-427. *Equation (2.1).*
# - Dempster, A. P., Laird, N. M. and Rubin, D. B. (1977). Maximum likelihood from incomplete data via the EM algorithm. *Journal of the Royal Statistical Society, Series B* 39(1), 1-22.
# - Denœux, T. (2011). Maximum likelihood estimation from fuzzy data using the EM algorithm. *Fuzzy Sets and Systems* 183(1), 72-91.
# - Lindley, D. V. (1980). Approximate Bayesian methods. *Trabajos de Estadística y de Investigación Operativa* 31(1), 223-245.
# - Tierney, L. and Kadane, J. B. (1986). Accurate approximations for posterior moments and marginal densities. *Journal of the American Statistical Association* 81(393), 82-86.
# - Zimmer, W. J., Keats, J. B. and Wang, F. (1998). The Burr XII distribution in reliability analysis. *Journal of Quality Technology* 30(4), 386-394. *Example 1, whose data are from Nelson, Applied Life Data Analysis (1982).*
# - Lawless, J. F. (2011). *Statistical Models and Methods for Lifetime Data*. Wiley. *Example 2.*
# - Box, G. E. and Cox, D. R. (1964). An analysis of transformations. *Journal of the Royal Statistical Society, Series B* 26(2), 211-243. *Example 3.*

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder

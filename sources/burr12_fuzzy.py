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
# > Abbas Abdul Hussein and Riyadh Al-Mosawi, *Estimating the Parameters of Burr Type XII Distribution with Fuzzy Observations* (accepted January 2022).
#
# Suppose that each lifetime is known only to within about 5%. How well can the two shapes of a Burr XII law be estimated, and does it matter which of five algorithms does the work?
#
# **What you will learn.** This chapter derives all five: Newton-Raphson and EM for the maximum likelihood estimate (MLE), and three short cuts to a Bayes estimate, which are Lindley's formula, Tierney and Kadane's, and the posterior mode. It then re-runs the paper, and shows how to work back from a printed table to a procedure that gives it. It assumes the [primer](primer.ipynb).
#
# **What the re-run found, at the paper's design.** The methods are sound, and nearly all of the 462 printed numbers come out again, either from the text or from one of a few named departures from it. With R's own random numbers, over half of the simulated ones come out to the last digit. Some rows of Table 1 contradict themselves, and the theorem that the MLE always exists is false. The [summary](#Summary) has the details.
#
# Equations numbered like (3.4) are the paper's, and those like (B1) are ours. SymPy reads every numbered equation from this page and checks it, in the folded cells. We worked from a machine-converted copy, so a formula that is wrong "in our copy" may be right in the journal.
#
# ## Parameters
#
# The defaults are the paper's design. You can change them and run everything again. The computed sentences, tables and figures will follow your values, but **the fixed text describes the paper's design**, and a number whose design has changed gets no verdict.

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
from itertools import pairwise, product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy.optimize import minimize, minimize_scalar

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("burr12_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
burr = fz.get_family("burr12")
NAMES = burr.parameters

# %% [markdown]
# ## The model
#
# A Burr XII lifetime has two positive shape parameters, $\alpha$ and $\beta$. Its chance of outliving $x$ is
#
# $$S(x) = (1+x^\alpha)^{-\beta}, \tag{B1}$$
#
# and its density is the rate at which that chance falls:
#
# $$f(x) = \alpha\beta\,x^{\alpha-1}(1+x^\alpha)^{-\beta-1}. \tag{1.1}$$
#
# Near zero the density behaves like $x^{\alpha-1}$, so $\alpha$ decides whether early failures are common. Far out, the survival falls like $x^{-\alpha\beta}$, so the product decides how heavy the tail is. The family has no scale parameter. The bend between the two regimes always lies at $x = 1$, whatever the unit of time, and that will matter when we ask whether the MLE exists.
#
# We do not see the $i$th lifetime. We see a report such as "about 2", which is a triangular *membership function* $\mu_i(x)$: it is 1 at the reported value, and falls in straight lines to 0 on each side. The probability of that report is the density weighted by the triangle,
#
# $$P_i = \int \mu_i(x)\,f(x)\,dx. \tag{2.1}$$
#
# The left picture shows the laws that the paper simulates, and the right one shows how narrow its triangles are.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, (left, right) = plt.subplots(1, 2)
t = np.linspace(0.02, 4, 300)
for a, b in truths:
    left.plot(t, burr.density(t, alpha=a, beta=b), label=f"α = {a}, β = {b}")
left.set(xlabel="lifetime", ylabel="density", ylim=(0, 1.2), title="the simulated laws")
left.legend()
fz.plot_memberships(fz.Sample.around([0.5, 1, 2, 3], spread), right)
right.set_title("four fuzzy observations")
run.figure("model", "Burr XII densities, and triangular observations")

# %% [markdown]
# ## Maximum likelihood
#
# ### The likelihood
#
# The reports are independent, so the likelihood is the product of their probabilities, and the log-likelihood $l$ is the sum of the logarithms. The factor $\alpha\beta$ does not depend on $x$, so it can leave each integral. We call what stays inside $A$,
#
# $$A = x^{\alpha-1}(1+x^\alpha)^{-\beta-1}, \tag{3.3}$$
#
# and we call its integral against the $i$th triangle $C_i$:
#
# $$C_i = \int \mu_i(x)\,A\,dx. \tag{B2}$$
#
# With $n$ reports, the log-likelihood is then
#
# $$l = \sum_i \log P_i = n\log\alpha + n\log\beta + \sum_i \log C_i. \tag{3.2}$$
#
# To see each method at work, we use one small sample throughout: eight lifetimes, reported as triangles of ±50%. These are ten times wider than the paper's, so that the vagueness shows. An integral over a triangle is just a weighted sum over many points under it. Here `points` has one row for each report, and `areas` holds the membership times the spacing.

# %%
peaks = np.array([0.3, 0.6, 0.8, 1.1, 1.4, 2.5, 3.5, 6.0])
offsets = np.linspace(-1, 1, 201)  # from a triangle's left end to its right end
points = peaks[:, None] * (1 + 0.5 * offsets)
areas = (1 - abs(offsets)) * np.gradient(points, axis=1)


# %% [markdown]
# Equations (1.1) and (3.2) now take a line each.

# %%
def density(x, alpha, beta):
    return alpha * beta * x ** (alpha - 1) * (1 + x**alpha) ** (-beta - 1)


def loglik(theta):
    return np.log((areas * density(points, *theta)).sum(axis=1)).sum()


# %% [markdown]
# The library computes the same integrals by a more careful rule. We check that it agrees, and from here on we may use either.

# %%
small = fz.Sample.around(peaks, 0.5)
by_library = fz.log_likelihood(small, burr, alpha=2, beta=1)
formulas.confirm("The log-likelihood at (2, 1)", loglik([2, 1]), by_library, rtol=1e-4)

# %% [markdown]
# ### Newton-Raphson
#
# At the maximum, both slopes of $l$ are zero. We write subscripts for derivatives, so $l_\alpha$ is the slope in $\alpha$. Only $A$ depends on the parameters inside $C_i$, so $C_{i,\alpha} = \int \mu_i(x)\,A_\alpha\,dx$, and likewise for the other derivatives. Differentiating (3.2) by the chain rule gives the *score*:
#
# $$l_\alpha = \frac{n}{\alpha} + \sum_i \frac{C_{i,\alpha}}{C_i}, \tag{3.4}$$
#
# $$l_\beta = \frac{n}{\beta} + \sum_i \frac{C_{i,\beta}}{C_i}. \tag{3.5}$$
#
# The two derivatives of $A$ are easiest to find by differentiating $\log A$, and multiplying by $A$:
#
# $$\begin{aligned} A_\alpha &= A\,\frac{1-\beta x^\alpha}{1+x^\alpha}\,\log x, \\ A_\beta &= -A\,\log(1+x^\alpha). \end{aligned} \tag{B3}$$
#
# No formula solves $l_\alpha = l_\beta = 0$. Newton-Raphson replaces $l$, near the current guess, by the quadratic with the same slopes and curvatures, and jumps to the top of that quadratic. So it needs the second derivatives, which come from (3.4) and (3.5) by the quotient rule:
#
# $$l_{\alpha\alpha} = -\frac{n}{\alpha^2} + \sum_i \frac{C_i\,C_{i,\alpha\alpha} - C_{i,\alpha}^2}{C_i^2}, \tag{3.6}$$
#
# $$l_{\beta\beta} = -\frac{n}{\beta^2} + \sum_i \frac{C_i\,C_{i,\beta\beta} - C_{i,\beta}^2}{C_i^2}, \tag{3.7}$$
#
# $$l_{\alpha\beta} = \sum_i \frac{C_i\,C_{i,\alpha\beta} - C_{i,\alpha}\,C_{i,\beta}}{C_i^2}. \tag{3.8}$$
#
# These three form the *Hessian* matrix. The second derivatives of $A$ that they need are listed under [The longer derivatives](#The-longer-derivatives). After a step $(\delta_\alpha, \delta_\beta)$, the quadratic's slopes are $l_\alpha + l_{\alpha\alpha}\delta_\alpha + l_{\alpha\beta}\delta_\beta$ and $l_\beta + l_{\alpha\beta}\delta_\alpha + l_{\beta\beta}\delta_\beta$. Setting both to zero is a pair of linear equations. Solving them gives the next guess:
#
# $$\alpha' = \alpha - \frac{l_\alpha l_{\beta\beta} - l_\beta l_{\alpha\beta}}{l_{\alpha\alpha} l_{\beta\beta} - l_{\alpha\beta}^2}, \tag{3.9}$$
#
# $$\beta' = \beta - \frac{l_\beta l_{\alpha\alpha} - l_\alpha l_{\alpha\beta}}{l_{\alpha\alpha} l_{\beta\beta} - l_{\alpha\beta}^2}. \tag{3.10}$$
#
# In matrix form, the step is minus the inverse Hessian times the score. We take six steps from a poor start.

# %%
start = np.array([0.7, 1.0])
newton_path = [start]
for _ in range(6):
    theta = newton_path[-1]
    score, hessian = fz.derivatives(small, burr, alpha=theta[0], beta=theta[1])
    newton_path.append(theta - np.linalg.solve(hessian, score))

# %% [markdown]
# A sharp peak means a precise estimate. So the inverse of minus the Hessian at the maximum, the paper's (3.11), estimates the covariance matrix of the MLE. We call that matrix $\sigma$. The roots of its diagonal are the standard errors, and a 95% *Wald interval* reaches 1.96 standard errors either side of the estimate.

# %%
mle, sigma = newton_path[-1], np.linalg.inv(-hessian)
small_fit = fz.fit(small, burr)
formulas.confirm("The MLE", mle, list(small_fit.params.values()), rtol=1e-4)
formulas.confirm("Its standard errors", np.diag(sigma) ** 0.5, list(small_fit.se.values()), 1e-2)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
x, alpha, beta, n = sp.symbols("x alpha beta n", positive=True)
formulas.let({"f(x)": -formulas.define("B1").diff(x), r"\mu_i(x)": sp.Function("mu")(x)})
formulas.let({r"\sum_i": lambda term: n * term})  # a sample of n copies of one report
formulas.verify("1.1")
formulas.define("2.1")
A = formulas.define("3.3")
formulas.define("B2")
integrated = formulas.define("3.2")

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
formulas.verify("3.4", "3.5", "3.6", "3.7", "3.8", "3.9", "3.10")
formulas.verify("B3", paper="section 3")

one, at = fz.Sample.around([1.7], 0.05), {alpha: 1.4, beta: 0.6}
orders = [(alpha,), (beta,), (alpha, alpha), (alpha, beta), (beta, beta)]
derived = [formulas.evaluate(integrated.subs(n, 1).diff(*order), one, at) for order in orders]
slopes, curvatures = fz.derivatives(one, burr, alpha=1.4, beta=0.6)
np.testing.assert_allclose([*slopes, *curvatures[np.triu_indices(2)]], derived, rtol=1e-7)


# %% [markdown]
# ### What EM does with a fuzzy lifetime
#
# EM reaches the same maximum without second derivatives, by solving an easy problem again and again. If we knew each lifetime $x_i$ exactly, we would maximise the *complete-data* log-likelihood, which is the sum of the logarithms of (1.1):
#
# $$l_c = n\log(\alpha\beta) + (\alpha-1)\sum_i \log x_i - (\beta+1)\sum_i \log(1+x_i^\alpha). \tag{B4}$$
#
# We know only the triangles. But given a current guess $(\alpha_0, \beta_0)$, Bayes' rule says where under its triangle each lifetime probably lies. With $f_0$ the density at that guess, the lifetime has the density
#
# $$g_i(x) = \frac{\mu_i(x)\,f_0(x)}{\int \mu_i(x)\,f_0(x)\,dx}. \tag{B5}$$
#
# On our grid, that is one multiplication and one division.

# %%
def where_it_lies(theta):
    """The chance of each point under each triangle. Every row sums to 1."""
    weights = areas * density(points, *theta)
    return weights / weights.sum(axis=1, keepdims=True)


# %% jupyter={"source_hidden": true} tags=["hide-input"]
row = 5
spacing = points[row, 1] - points[row, 0]
around = np.linspace(0.2, 5, 200)
plt.figure(figsize=(7.5, 2.6))
plt.plot(
    points[row], where_it_lies(mle)[row] / spacing, label="g: where the lifetime probably lies"
)
plt.plot(points[row], 1 - abs(offsets), label='μ: the report "about 2.5"')
plt.plot(around, density(around, *mle), label="f: the current density")
plt.gca().set(xlabel="lifetime", ylabel="density, or membership", ylim=0)
plt.legend()
run.figure("conditional", "The conditional density leans toward the side where f is higher")


# %% [markdown]
# The density is higher on the left of this triangle, so $g_i$ leans to the left.
#
# The **E step** averages the complete-data log-likelihood over these laws. Write $E_i$ for the mean under $g_i$, and $X$ for the unknown lifetime. The average is
#
# $$Q = n\log(\alpha\beta) + (\alpha-1)\sum_i E_i[\log X] - (\beta+1)\sum_i E_i[\log(1+X^\alpha)]. \tag{B6}$$
#
# The **M step** maximises $Q$ over $\alpha$ and $\beta$, holding the $g_i$ fixed. The slope in $\beta$ is $n/\beta$ minus the last sum, so for any $\alpha$ the best $\beta$ is
#
# $$\hat\beta = \frac{n}{\sum_i E_i[\log(1+X^\alpha)]}. \tag{B7}$$
#
# That leaves a search over $\alpha$ alone. The maximiser becomes the new guess, and the two steps repeat. Why does this end at the MLE? At the current guess, $Q$ has the same slopes as $l$: both are the mean, under $g_i$, of the complete-data score. So the guess stops moving only where the slopes of $l$ are zero.

# %%
def best_beta(alpha, x, chances):
    return len(x) / (chances * np.log1p(x**alpha)).sum()


def Q(alpha, x, chances):
    return (chances * np.log(density(x, alpha, best_beta(alpha, x, chances)))).sum()


# %% [markdown]
# The M step searches for the top of `Q`, and one round of EM is an E step followed by an M step.

# %%
def m_step(x, chances):
    alpha = minimize_scalar(lambda a: -Q(a, x, chances), bounds=(0.1, 20)).x
    return np.array([alpha, best_beta(alpha, x, chances)])


em_path = [start]
for _ in range(8):
    em_path.append(m_step(points, where_it_lies(em_path[-1])))

# %% [markdown]
# ### The paper's short cut
#
# The paper's algorithm differs. It averages the *data*, and not the log-likelihood. Each triangle is replaced by its conditional mean,
#
# $$z_i = E_i[X] = \frac{\int x\,f_0(x)\,\mu_i(x)\,dx}{\int f_0(x)\,\mu_i(x)\,dx}, \tag{3.12}$$
#
# and the $z_i$ go into (B4) as if they were exact:
#
# $$l^c = n\log(\alpha\beta) + (\alpha-1)\sum_i \log z_i - (\beta+1)\sum_i \log(1+z_i^\alpha). \tag{3.14}$$
#
# Its M step sets the two slopes of that function to zero. They are
#
# $$l^c_\alpha = \frac{n}{\alpha} + \sum_i \log z_i - (\beta+1)\sum_i \frac{z_i^\alpha \log z_i}{1+z_i^\alpha}, \tag{3.15}$$
#
# $$l^c_\beta = \frac{n}{\beta} - \sum_i \log(1+z_i^\alpha). \tag{3.16}$$
#
# We call this *plug-in EM*. It replaces $E_i[\log X]$ by $\log E_i[X]$, which is always larger, because the logarithm is concave. So its slopes are not those of $l$, and it stops at another point. In code, each triangle becomes a single point with chance 1.

# %%
plug_in_path = [start]
for _ in range(8):
    z = (where_it_lies(plug_in_path[-1]) * points).sum(axis=1, keepdims=True)
    plug_in_path.append(m_step(z, 1))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
X, z_i, alpha_0, beta_0 = sp.symbols("X z alpha_0 beta_0", positive=True)
log_f = sp.expand_log(sp.log(alpha * beta * A), force=True)
formulas.let({"f_0(x)": (alpha * beta * A).subs({alpha: alpha_0, beta: beta_0})})
g = formulas.define("B5")


def conditional(term):
    return sp.Integral(term.subs(X, x) * g, x)


q = n * conditional(log_f)
formulas.let({"x_i": x, "l_c": n * log_f, "E_i": conditional, "Q": q})
formulas.let({r"\hat\beta": 1 / conditional(-log_f.diff(beta) + 1 / beta)})
formulas.verify("B4", "B6", "B7")
formulas.define("3.12")
plugged = n * log_f.subs(x, z_i)
formulas.let({"z_i": z_i, "l^c": plugged})
formulas.let({r"l^c_\alpha": plugged.diff(alpha), r"l^c_\beta": plugged.diff(beta)})
formulas.verify("3.15", "3.16")
formulas.erratum(
    "3.14",
    r"l^c = n\log(\alpha\beta) + \boxed{(1-\alpha)}\sum_i \log z_i"
    r" - (\beta+1)\sum_i \log(1+z_i^\alpha)",
    "A sign is reversed. It changes no result, as (3.15) and (3.16) follow from the right form.",
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
np.testing.assert_allclose(em_path[-1], mle, rtol=1e-3)
_, (left, right) = plt.subplots(1, 2, width_ratios=(1.5, 1))
fz.plot_contour(small_fit, left, marks={"start": dict(zip(NAMES, start, strict=True))})
paths = {"Newton-Raphson": newton_path, "EM": em_path, "plug-in EM": plug_in_path}
for (label, path), style in zip(paths.items(), ("C1o--", "C2s-.", "k^:"), strict=True):
    left.plot(*np.transpose(path), style)
    gaps = np.abs(np.array(path) - list(small_fit.params.values())).max(axis=1)
    right.semilogy(np.maximum(gaps, 1e-4), style, label=label)
right.set(xlabel="step", ylabel="distance from the MLE", title="down to 0.0001")
right.legend()
run.figure("paths", "Three paths over the contours of the log-likelihood")
run.say(
    "Newton-Raphson starts slowly, and then doubles its correct digits with each step. EM makes "
    "a long first stride, and then closes a fixed share of the gap each time. Both end at "
    f"α = {mle[0]:.3f}. Plug-in EM ends at α = {plug_in_path[-1][0]:.3f}. Its error grows with the "
    "square of the triangles' width, so at the paper's ±5% it is about a hundred times smaller."
)


# %% [markdown]
# ## Bayes estimates
#
# A Bayes estimate starts from a *prior* density for the parameters. The paper takes independent gamma laws: one with shape $a$ and rate $b$ for $\alpha$, and one with shape $c$ and rate $d$ for $\beta$. Up to a constant, the logarithm of this prior is
#
# $$\rho = (a-1)\log\alpha - b\alpha + (c-1)\log\beta - d\beta. \tag{B8}$$
#
# The *posterior* density is proportional to the prior times the likelihood, which is $e^{\rho + l}$. Under squared-error loss, the best estimate of any quantity $g(\alpha, \beta)$ is its posterior mean, the paper's (4.2):
#
# $$E[g] = \frac{\iint g\,e^{\rho + l}\,d\alpha\,d\beta}{\iint e^{\rho + l}\,d\alpha\,d\beta}.$$
#
# Neither integral has a closed form. Today a computer can simply add up over a grid, and we do so below as a yardstick. But the three classical short cuts are far faster, and they show what moves a Bayes estimate away from the MLE. For our small sample we take $a = c = 2$ and $b = d = 1$.

# %%
def log_posterior(theta):
    return loglik(theta) + np.sum(np.log(theta) - theta)  # (B8), with shapes 2 and rates 1


# %% [markdown]
# ### The posterior mode
#
# The simplest short cut takes the top of the posterior, and not its mean. The paper calls this the highest posterior density (HPD) estimate. It sets the slopes of $p = \rho + l$ to zero. They are (3.4) and (3.5), plus the slopes of the prior:
#
# $$p_\alpha = \frac{n+a-1}{\alpha} - b + \sum_i \frac{C_{i,\alpha}}{C_i}, \tag{4.7}$$
#
# $$p_\beta = \frac{n+c-1}{\beta} - d + \sum_i \frac{C_{i,\beta}}{C_i}. \tag{4.8}$$
#
# The mode is not an approximation of the mean. When the posterior has a long right tail, as these do, the mode lies below the mean.

# %%
def top_of(function):
    return minimize(lambda theta: -function(theta), mle, bounds=[(0.01, None)] * 2, tol=1e-12).x


mode = top_of(log_posterior)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
a, b, c, d = sp.symbols("a b c d", positive=True)
rho = formulas.define("B8")
formulas.let({r"p_\alpha": (rho + ell).diff(alpha), r"p_\beta": (rho + ell).diff(beta)})
no_sum = "The sum over the sample is missing. The printed modes follow from the right form."
for tag, name, shape, rate in ("4.7", r"\alpha", "a", "b"), ("4.8", r"\beta", "c", "d"):
    ratio = rf"\boxed{{\frac{{C_{{i,{name}}}}}{{C_i}}}}"
    formulas.erratum(tag, rf"p_{name} = \frac{{n+{shape}-1}}{{{name}}} - {rate} + {ratio}", no_sum)


# %% [markdown]
# ### Lindley's approximation
#
# Lindley's idea is that the posterior is nearly a normal curve around the MLE, and that two small things tilt it: the slope of the prior, and the skewness of the likelihood. Take one parameter first. Let $\delta$ be its distance from the MLE, and let $\sigma = -1/l''$ be the usual variance. Expand $l$ to third order and $\rho$ to first order. The slope of $l$ is zero at the MLE, and $e^u \approx 1 + u$ for small $u$, so the posterior is nearly proportional to
#
# $$e^{-\delta^2/(2\sigma)}\,\left(1 + \rho'\delta + \tfrac16\,l'''\delta^3\right).$$
#
# Now average $\delta$ under it. Write $E_N$ for the mean under the normal curve alone. Odd powers of $\delta$ average to zero, while $E_N[\delta^2] = \sigma$ and $E_N[\delta^4] = 3\sigma^2$. So the tilt leaves the total mass unchanged, and moves the mean by
#
# $$E_N\left[\delta\left(1 + \rho'\delta + \tfrac16\,l'''\delta^3\right)\right] = \sigma\left(\rho' + \tfrac12\,l'''\sigma\right). \tag{B9}$$
#
# With two parameters the same steps hold, but $\sigma$ is the covariance matrix. The fourth moments are then $E_N[\delta_i\delta_j\delta_k\delta_m] = \sigma_{ij}\sigma_{km} + \sigma_{ik}\sigma_{jm} + \sigma_{im}\sigma_{jk}$. Summed against the third derivatives, the three pairings give the same, which again turns 1/6 into 1/2. The skewness then pulls on the two parameters with the strengths
#
# $$\begin{aligned} s_\alpha &= l_{\alpha\alpha\alpha}\sigma_{\alpha\alpha} + 2\,l_{\alpha\alpha\beta}\sigma_{\alpha\beta} + l_{\alpha\beta\beta}\sigma_{\beta\beta}, \\ s_\beta &= l_{\alpha\alpha\beta}\sigma_{\alpha\alpha} + 2\,l_{\alpha\beta\beta}\sigma_{\alpha\beta} + l_{\beta\beta\beta}\sigma_{\beta\beta}, \end{aligned} \tag{B10}$$
#
# and the prior pulls with its slopes,
#
# $$\rho_\alpha = \frac{a-1}{\alpha} - b, \qquad \rho_\beta = \frac{c-1}{\beta} - d. \tag{B11}$$
#
# The covariance matrix turns the pulls into shifts. With everything evaluated at the MLE, Lindley's estimates are
#
# $$\begin{aligned} \alpha_L &= \alpha + \sigma_{\alpha\alpha}\left(\rho_\alpha + \tfrac12 s_\alpha\right) + \sigma_{\alpha\beta}\left(\rho_\beta + \tfrac12 s_\beta\right), \\ \beta_L &= \beta + \sigma_{\alpha\beta}\left(\rho_\alpha + \tfrac12 s_\alpha\right) + \sigma_{\beta\beta}\left(\rho_\beta + \tfrac12 s_\beta\right). \end{aligned} \tag{B12}$$
#
# The paper writes out the third derivatives, and so do we, [further down](#The-longer-derivatives). In code it is easier to see how the Hessian changes over a tiny step.

# %%
def hessian_at(theta):
    return fz.derivatives(small, burr, alpha=theta[0], beta=theta[1])[1]


third = [(hessian_at(mle + h) - hessian_at(mle - h)) / 2e-4 for h in 1e-4 * np.eye(2)]
skewness = np.array([np.sum(change * sigma) for change in third])  # (B10)
lindley = mle + sigma @ (1 / mle - 1 + skewness / 2)  # (B12)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
delta, variance, slope, cubic = sp.symbols("delta sigma rho_1 l_3", positive=True)


def normal_mean(polynomial):
    terms = sp.Poly(polynomial, delta).terms()
    return sum(k * variance ** (j // 2) * sp.factorial2(j - 1) for (j,), k in terms if j % 2 == 0)


formulas.let({"E_N": normal_mean, r"\rho'": slope, "l'''": cubic})
formulas.verify("B9")

saa, sab, sbb = sp.symbols("sigma_aa sigma_ab sigma_bb")
covariance, both = sp.Matrix([[saa, sab], [sab, sbb]]), (alpha, beta)
formulas.let({r"\sigma_{\alpha\alpha}": saa, r"\sigma_{\alpha\beta}": sab})
formulas.let({r"\sigma_{\beta\beta}": sbb})
formulas.define("B10")
pulls = [rho.diff(p) + (sp.hessian(ell.diff(p), both) * covariance).trace() / 2 for p in both]
shifted = sp.Matrix(both) + covariance * sp.Matrix(pulls)
formulas.let({r"\rho_\alpha": rho.diff(alpha), r"\rho_\beta": rho.diff(beta)})
formulas.let({r"\alpha_L": shifted[0], r"\beta_L": shifted[1]})
formulas.verify("B11", "B12", paper="section 4.1")


# %% [markdown]
# ### Tierney and Kadane's approximation
#
# Tierney and Kadane avoid third derivatives. They use *Laplace's method*: to integrate a sharply peaked function, replace it by the normal curve with the same peak and the same curvature, whose integral is known. The paper writes the posterior as $e^{nH}$, and the numerator's integrand $g\,e^{\rho+l}$ as $e^{nH^*}$:
#
# $$H = \frac{\rho + l}{n}, \qquad H^* = H + \frac{\log g}{n}. \tag{B13}$$
#
# Let $\bar H$ be the greatest value of $H$, and let $\Sigma$ be the inverse of minus its Hessian there. The matching normal curve has height $e^{n\bar H}$ and covariance $\Sigma/n$. In two dimensions, a normal curve's integral is its height times $2\pi$ times the root of its covariance's determinant. Do the same for $H^*$, at its own peak. The denominator $I$ and the numerator $I^*$ are then
#
# $$I \approx \frac{2\pi}{n}\sqrt{\det\Sigma}\;e^{n\bar H}, \qquad I^* \approx \frac{2\pi}{n}\sqrt{\det\Sigma^*}\;e^{n\bar H^*}, \tag{B14}$$
#
# and their ratio is the estimate:
#
# $$\frac{I^*}{I} = \sqrt{\frac{\det\Sigma^*}{\det\Sigma}}\;\exp\left[n\left(\bar H^* - \bar H\right)\right]. \tag{4.6}$$
#
# Each integral is only roughly right, but they err in nearly the same way, so most of the error cancels. The curvatures are those of $l$ and the prior. For $g = \alpha$, the numerator has one more term:
#
# $$\begin{aligned} H_{\alpha\alpha} &= \frac1n\left(-\frac{a-1}{\alpha^2} + l_{\alpha\alpha}\right), \\ H_{\beta\beta} &= \frac1n\left(-\frac{c-1}{\beta^2} + l_{\beta\beta}\right), \\ H^*_{\alpha\alpha} &= H_{\alpha\alpha} - \frac{1}{n\alpha^2}. \end{aligned} \tag{B15}$$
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
    formulas.confirm(f"`{method}`", ours, list(library.values()), rtol=2e-3)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.let({"l": ell, "g": alpha})
formulas.define("B13")
H, starred = formulas.read("H"), formulas.read("H^*")
formulas.let({r"H_{\alpha\alpha}": H.diff(alpha, 2), r"H_{\beta\beta}": H.diff(beta, 2)})
formulas.let({r"H^*_{\alpha\alpha}": starred.diff(alpha, 2)})
peaks_and_widths = r"\bar H", r"\bar H^*", r"\det\Sigma", r"\det\Sigma^*"
formulas.let({name: sp.Symbol(name, positive=True) for name in peaks_and_widths})
formulas.define("B14")
formulas.verify("4.6")

grids = np.linspace(0.02, 7, 140), np.linspace(0.02, 2.6, 100)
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
run.figure("posterior", "The exact posterior, with the MLE and three short cuts to its mean")
run.say(
    f"The exact posterior mean of α is {exact_means[0]:.3f}. Tierney-Kadane gives "
    f"{tierney_kadane[0]:.3f}, Lindley {lindley[0]:.3f}, and the mode {mode[0]:.3f}. Lindley's "
    "formula expands around the MLE, so it suffers when a prior pulls far from there, as it does "
    "with only eight observations."
)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.erratum(
    "B15",
    r"H_{\alpha\alpha} = \boxed{1}\left(-\frac{a-1}{\alpha^2} + l_{\alpha\alpha}\right)",
    "The factor 1/n is missing, here and in the other derivatives of H. That alone would cancel, "
    "but the terms added for the numerator keep it, so it would change Tierney-Kadane. The "
    "examples' printed values are close to those of the right form.",
    label=r"$H_{\alpha\alpha}$",
)
formulas.erratum(
    "B15",
    r"H_{\beta\beta} = -\frac{\boxed{a}-1}{\beta^2} + l_{\beta\beta}",
    "It has a for c, besides the missing 1/n. That changes no result, as the paper sets a = c.",
    label=r"$H_{\beta\beta}$",
    part=1,
)

# %% [markdown]
# ## The longer derivatives
#
# You can skip this section on a first reading. It lists what a program needs if it follows the paper line by line. To keep the lines short, write
#
# $$u = x^\alpha, \qquad w = 1 + x^\alpha, \qquad L = \log x, \qquad M = \log w. \tag{B16}$$
#
# Newton-Raphson needs the second derivatives of $A$:
#
# $$\begin{aligned} A_{\alpha\alpha} &= \frac{A L^2}{w^2}\left[u^2(\beta+1)(\beta+2) - 3uw(\beta+1) + w^2\right], \\ A_{\beta\beta} &= A M^2, \end{aligned} \tag{B17}$$
#
# $$A_{\alpha\beta} = \frac{A L}{w}\left[(\beta+1)\,u M - w M - u\right]. \tag{B18}$$
#
# Lindley's formula needs the third derivatives too:
#
# $$\begin{aligned} A_{\alpha\alpha\alpha} &= A L^3 + \frac{A L^3 u\,(\beta+1)}{w^3}\left[6uw(\beta+2) - u^2(\beta+2)(\beta+3) - 7w^2\right], \\ A_{\alpha\alpha\beta} &= \frac{A L^2 u}{w^2}\left[(\beta+1)\left(u + 3wM - uM(\beta+2)\right) + u(\beta+2) - 3w\right] - A L^2 M, \\ A_{\alpha\beta\beta} &= \frac{A L M}{w}\left[2u + wM - uM(\beta+1)\right], \\ A_{\beta\beta\beta} &= -A M^3. \end{aligned} \tag{B19}$$
#
# They enter the third derivatives of $l$ through one more use of the quotient rule:
#
# $$\begin{aligned} l_{\alpha\alpha\alpha} &= \frac{2n}{\alpha^3} + \sum_i \frac{C_i^2 C_{i,\alpha\alpha\alpha} - 3C_i C_{i,\alpha} C_{i,\alpha\alpha} + 2C_{i,\alpha}^3}{C_i^3}, \\ l_{\beta\beta\beta} &= \frac{2n}{\beta^3} + \sum_i \frac{C_i^2 C_{i,\beta\beta\beta} - 3C_i C_{i,\beta} C_{i,\beta\beta} + 2C_{i,\beta}^3}{C_i^3}, \\ l_{\alpha\alpha\beta} &= \sum_i \frac{C_i^2 C_{i,\alpha\alpha\beta} - 2C_i C_{i,\alpha} C_{i,\alpha\beta} - C_i C_{i,\alpha\alpha} C_{i,\beta} + 2C_{i,\alpha}^2 C_{i,\beta}}{C_i^3}, \\ l_{\alpha\beta\beta} &= \sum_i \frac{C_i^2 C_{i,\alpha\beta\beta} - 2C_i C_{i,\beta} C_{i,\alpha\beta} - C_i C_{i,\alpha} C_{i,\beta\beta} + 2C_{i,\alpha} C_{i,\beta}^2}{C_i^3}. \end{aligned} \tag{B20}$$
#
# Two smaller statements remain. The paper's appendix uses the curvature of $\log A$, and its introduction names the special case that is the log-logistic law:
#
# $$(\log A)_{\alpha\alpha} = -\frac{(\beta+1)\,L^2 u}{w^2}, \tag{B21}$$
#
# $$S_{\beta=1} = \frac{1}{1+x^\alpha}. \tag{B22}$$

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.define("B16")
formulas.let({r"(\log A)_{\alpha\alpha}": sp.log(A).diff(alpha, 2)})
survival = formulas.read("S(x)")
formulas.let({r"S_{\beta=1}": survival.subs(beta, 1), r"S_{\alpha=1}": survival.subs(alpha, 1)})
formulas.verify("B17", paper="section 3")
formulas.verify("B19", "B20", paper="section 4.1")
formulas.verify("B21", paper="appendix")
formulas.erratum(
    "B18",
    r"A_{\alpha\beta} = \frac{A L}{w}\left[(\beta+1)\,u M - \boxed{\frac{u}{x}}\,w M - u\right]",
    "One term has an extra factor. If used, it would change the standard errors, Lindley and "
    "Tierney-Kadane. The examples' printed standard errors follow from the right form.",
    label=r"$A_{\alpha\beta}$",
)
formulas.erratum(
    "B22",
    r"\boxed{S_{\alpha=1}} = \frac{1}{1+x^\alpha}",
    "The log-logistic law needs β = 1, while α = 1 gives the Lomax law. It changes no result.",
    label="the log-logistic case",
)
formulas.summary()

# %% [markdown]
# ## Does the MLE always exist?
#
# The paper's Theorem 3.1 says that the MLE exists and is unique. Here is a sample for which it does not. Hold the product $k = \alpha\beta$ fixed, and divide the density by that of a Pareto law, which is $k\,x^{-k-1}$ for $x > 1$. The ratio is $(1 + x^{-\alpha})^{-\beta-1}$. It is below 1, and it tends to 1 as $\alpha$ grows.
#
# So when every observation lies above 1, each Burr XII law is beaten by a Pareto law, which the family approaches and never reaches. The proof in the appendix assumes that the likelihood vanishes as $\alpha \to \infty$ with $\beta \to 0$, and along this path it does not. The library sees this, and reports that there is no estimate.

# %%
above_one = fz.Sample.around([1.5, 2, 3, 5, 9], 0.05)
counterexample = fz.fit(above_one, burr)
print(counterexample)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
ratio = A * x ** (alpha * beta + 1)
assert abs((ratio - (1 + x**-alpha) ** (-beta - 1)).subs({x: 2, alpha: 3, beta: 0.4})) < 1e-14
alphas = np.r_[np.geomspace(1, 40, 30), 1e4]
copies = fz.Sample.around(np.tile([1.5, 2, 3, 5, 9], (len(alphas), 1)), 0.05)
*profile, limit = fz.fit(copies, burr, fixed={"alpha": alphas}).loglik
assert (np.diff(profile) > 0).all()
plt.figure(figsize=(6, 2.8))
plt.plot(alphas[:-1], profile, label="likelihood, maximised over β")
plt.axhline(limit, c="k", ls=":", label="Pareto limit")
plt.gca().set(xlabel="α", ylabel="log-likelihood", title="data: about 1.5, 2, 3, 5 and 9")
plt.legend()
run.figure("no maximum", "The profile likelihood rises toward a limit that it never reaches")


# %% [markdown]
# ## Re-running the paper
#
# ### What the paper leaves open
#
# A paper never fixes every detail, so we had to decide some. We did so from the text alone, before looking at any comparison. We call the result the *stated method*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | Whether "Bias" is signed | Signed | The text once says "absolute", but its formula is signed, and Table 2 has negative entries. |
# | What "95% CI" means in a table | The mean of each end, for plain Wald intervals | Section 3.1 defines plain Wald intervals. |
# | What "EM" is | Plug-in EM, stopped at a change of $10^{-4}$, with standard errors from (3.11) | Sections 3.2 and 5. True EM is run beside it. |
# | Starting values | A fit to the triangles' peaks | None are given, and the limits do not depend on them. |
# | Samples with no MLE | Left out, and counted | The paper does not expect any. |
# | A Bayes approximation that has broken down | Its number is kept, and counted below | The paper reports whatever the formula gives. |
#
# ### The simulation
#
# One *replication* draws $n$ lifetimes, turns each into a triangle, and applies all five estimators. The library handles hundreds of replications in one call, with one row of data for each. Every estimator sees the same samples, which later makes comparisons between them sharp. The folded cell has plug-in EM for such a batch.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def filled(params):
    return {name: np.nan_to_num(value, nan=1.0) for name, value in params.items()}


def at_peaks(sample):
    """Starting values: the fit to the triangles' peaks."""
    return filled(fz.fit(fz.Sample.exact(sample.b), burr).params)


def plug_in_em(sample):
    """Section 3.2: the estimates, and their standard errors by (3.11)."""
    old = fz.fit(fz.Sample.exact(sample.b), burr).params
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


# %%
BAYES = {"LN": "lindley", "TK": "tierney_kadane", "HPD": "mode"}


def draw(rng, size, truth, n):
    lifetimes = burr.sample((size, n), rng, alpha=truth[0], beta=truth[1])
    return fz.Sample.around(lifetimes, spread)


# %% [markdown]
# The paper's five estimators are applied to each batch of samples. In our own simulation we run true EM beside them.

# %%
def five_estimators(sample):
    newton = fz.fit(sample, burr)
    found = {"NR": newton.params, "NR se": newton.se}
    found["EM"], found["EM se"] = plug_in_em(sample)
    broken = np.zeros(len(sample.a), bool)
    for label, method in BAYES.items():
        estimate = fz.bayes(sample, burr, prior, method)
        found[label], broken = estimate.raw, broken | (estimate.status != "converged")
    return {(k, name): found[k][name] for k in found for name in NAMES} | {"broken": broken}


def experiment(rng, size, truth, n):
    sample = draw(rng, size, truth, n)
    true_em = fz.fit(sample, burr, method="em", start=at_peaks(sample)).params
    return five_estimators(sample) | {("true EM", name): true_em[name] for name in NAMES}


# %% [markdown]
# The *design* lists every pair of a true law and a sample size. Running it takes about fifteen seconds.

# %%
design = sim.grid(truth=truths, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed)

# %% [markdown]
# The paper summarises each estimator by its bias, its root mean squared error (RMSE), the mean of its estimated standard errors (ESE), and the standard deviation of the estimates themselves (SSE). For the 95% interval it gives the mean ends, the mean length, and the percentage that hold the truth (CP). It also fits three real data sets.
#
# We compute all of these, and only then open the file of printed numbers. Each one is tested against ours: could a study of the paper's size have printed it? The record of those tests is called the *ledger*. [The audit](../docs/audit.md) gives the rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
Z = 1.959964


def table_1_row(estimate, se, truth, log_scale):
    low, high = estimate - Z * se, estimate + Z * se
    if log_scale:
        low, high = estimate * np.exp(-Z * se / estimate), estimate * np.exp(Z * se / estimate)
    found = sim.performance(estimate, truth, se, (low, high))
    columns = {"Bias": "bias", "RMSE": "rmse", "ESE": "estimated_se", "SSE": "empirical_se"}
    row = {column: found[measure] for column, measure in columns.items()}
    row |= {"CI low": sim.average(low), "CI high": sim.average(high)}
    return row | {"Length": found["length"], "CP": found["coverage"]}


def tables(study, log_scale=False, labelled=None):
    results = {}
    for (truth, n), draws in study.items():
        for name, value in zip(NAMES, truth, strict=True):
            row = "({:g}, {:g}) n={} {}".format(*(labelled or truth), n, name)
            for method in "NR", "EM":
                estimate, se = draws[method, name], draws[f"{method} se", name]
                for column, measure in table_1_row(estimate, se, value, log_scale).items():
                    results["Table 1", f"{row} {method}", column] = measure
            for method in BAYES:
                results["Table 2", row, f"{method} Bias"] = sim.bias(draws[method, name], value)
                results["Table 2", row, f"{method} RMSE"] = sim.rmse(draws[method, name], value)
    return results


def example(number, values, seen=None):
    """One example's results. Plug-in EM works on `seen`, by default the same triangles."""
    sample, table = fz.Sample.around(values, spread), f"Example {number}"
    newton, rows = fz.fit(sample, burr), {}
    for method, (p, se) in {
        "NR": (newton.params, newton.se),
        "EM": plug_in_em(seen or sample),
    }.items():
        rows |= {f"{method} estimate": p, f"{method} SE": se}
        rows[f"{method} CI low"] = {name: p[name] - Z * se[name] for name in NAMES}
        rows[f"{method} CI high"] = {name: p[name] + Z * se[name] for name in NAMES}
    for label, method in BAYES.items():
        rows[label] = fz.bayes(sample, burr, prior, method, check=False).raw
    return {(table, row, name): np.squeeze(v)[()] for row in rows for name, v in rows[row].items()}


files = {1: "insulating_fluid_as_printed", 2: "air_conditioning", 3: "poison_survival"}
data = {number: run.example(name) for number, name in files.items()}
examples = {key: v for k, values in data.items() for key, v in example(k, values).items()}

published = run.published()
ledger = audit.Ledger(published, tables(study) | examples, replications=1000)
if spread != 0.05:
    ledger.withhold("the spread is not the paper's")
if list(prior) != [0.001, 0.001]:
    ledger.withhold(
        "the prior is not the paper's", lambda k: k.table == "Table 2" or k.row in BAYES
    )
first_look = ledger.counts()
run.say(
    f"At this first look, {first_look.reproduced} of the {len(published)} printed numbers pass "
    f"under the stated method, and {first_look.differs} differ. The rest have no fair test. Some "
    "that pass are set aside below, because they contradict other numbers in their own rows."
)

# %% [markdown]
# ## Why the numbers differ
#
# A mismatch is a clue. In this section we ask what procedure *would* give the printed numbers, and then test it. A procedure explains a number only if it has no constant fitted to the table, and if it also accounts for most of the numbers that it bears on. Even then it shows how the numbers can arise. We have not seen the authors' code.
#
# ### The intervals are on the log scale
#
# A plain Wald interval is centred on its estimate. The printed intervals are not: in the first row of Table 1 the mean estimate is 1.318, and the mean interval runs from 0.95 to 1.82, which reaches further up than down. A Wald interval for $\log\alpha$, turned back into one for $\alpha$, has just that shape. Its ends are the estimate multiplied and divided by $\exp(1.96\,\mathrm{se}/\hat\alpha)$.
#
# ### One block has its true values exchanged
#
# In the block labelled $(\alpha, \beta) = (0.5, 0.75)$, none of the mean intervals for $\alpha$ contains 0.5, though their coverage is printed as about 95%. They surround 0.75, and those for $\beta$ surround 0.5.
#
# We can confirm this with no simulation. If $X$ is Burr XII, then the law of $X^\alpha$ depends on $\beta$ alone. Raising the data to a power divides $\hat\alpha$ by that power, and leaves $\hat\beta$ as it was. So for exact data, and very nearly for narrow triangles, the laws of $\hat\alpha/\alpha$ and of $\hat\beta$ depend on $\beta$ alone. If the third block really has $(0.75, 0.5)$, it shares its $\beta$ with the second block, $(1.5, 0.5)$. Its errors for $\beta$ must then equal the second block's, and its errors for $\alpha$ must be half as large.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
ratios = {name: [] for name in NAMES}
for (table, row, column), printed in published.items():
    if table == "Table 1" and row.startswith("(0.5") and column in ("RMSE", "ESE", "SSE", "Length"):
        other = published[table, row.replace("(0.5, 0.75)", "(1.5, 0.5)"), column]
        ratios[row.split()[3]].append(printed.value / other.value)
spans = {name: f"{min(values):.2f} to {max(values):.2f}" for name, values in ratios.items()}
run.say(
    f"In the printed table, the third block's errors and lengths are {spans['alpha']} times the "
    f"second's for α, and {spans['beta']} times for β."
)


# %% [markdown]
# So we run the exchanged law, and compute the intervals on the log scale. Each procedure is tried on all the rows that it bears on. In the table, "differed" counts the numbers that needed explaining, and "chance" is the probability that an unrelated procedure would match so many of them, if it moved each by a random amount of the size of its gap. [The audit](../docs/audit.md#Explanations) has the details. A match does not count if its test had no power, or if its row contradicts it, so the final counts differ a little. We treat the NR and EM rows as one block, and we made that choice **after** seeing the numbers.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def only(results, table, *endings):
    return {k: v for k, v in results.items() if k[0] == table and k[1].endswith(endings or "")}


THIRD = (0.5, 0.75)
exchanged_design = sim.grid(truth=[THIRD[::-1]], n=sample_sizes)
exchanged_study = sim.simulate(
    lambda rng, size, truth, n: five_estimators(draw(rng, size, truth, n)),
    exchanged_design,
    replications,
    seed,
)
exchanged = tables(exchanged_study, True, THIRD)
on_log_scale = tables({cell: v for cell, v in study.items() if cell[0] != THIRD}, log_scale=True)

ledger.try_slip("log-scale intervals", only(on_log_scale, "Table 1"))
ledger.try_slip("true values exchanged, and log-scale intervals", only(exchanged, "Table 1"))
ledger.try_slip("true values exchanged", only(exchanged, "Table 2"))
SHOWN = ["tried", "block", "cells", "differed", "of those, matched", "chance", "explains"]
run.table("attempts on the tables", ledger.attempts()[SHOWN])

by_method = audit.Ledger(published, {k: v for k, v in ledger.rerun.items() if k in published}, 1000)
for method in "NR", "EM":
    by_method.try_slip(method, only(on_log_scale, "Table 1", method))
halves = [
    f"{row['of those, matched']} of {row.differed} in the {row.tried} rows (chance {row.chance:g})"
    for _, row in by_method.attempts().iterrows()
]
run.say(
    "The evidence is not even. Taken separately, log-scale intervals match "
    f"{' and '.join(halves)}. "
    "A procedure that matches only some of its numbers needs a chance of 0.01 or less, so at the "
    "paper's design the EM rows are explained with the help of the NR rows, and not on their own."
)

# %% [markdown]
# ### Some rows contradict themselves
#
# The paper's own definitions give $\mathrm{RMSE}^2 = \mathrm{Bias}^2 + \mathrm{SSE}^2$ in every study, however small. Likewise, the mean length of the intervals is the distance between their mean ends. A row that breaks either identity by more than rounding allows is wrong under any method. We call its RMSE or its length *impossible*, though the fault may lie in either of the other two numbers. Some of the misses are tiny, so the table gives their sizes.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
table_1 = {}
for key, printed in published.items():
    if key.table == "Table 1":
        table_1.setdefault(key.row, {})[key.column] = printed
for row, p in table_1.items():
    proof = audit.rmse_identity(p["RMSE"], p["Bias"], p["SSE"], replications=1000)
    ledger.prove_impossible(("Table 1", row, "RMSE"), proof)
    proof = audit.interval_length(p["Length"], p["CI low"], p["CI high"])
    ledger.prove_impossible(("Table 1", row, "Length"), proof)

proofs = ledger.frame().query("verdict == 'impossible'")
label = f"The {len(proofs)} impossible numbers, each with its proof"
run.table("proofs", proofs[["row", "column", "published", "note"]], fold=label)

# %% [markdown]
# Log-scale intervals obey two further bounds. Such an interval has the length $2\hat\theta\,\sinh(1.96\,\mathrm{se}/\hat\theta)$, and $\sinh u \ge u$, so the mean length is at least 3.92 times the mean standard error. And each estimate is the geometric mean of its interval's ends. By the Cauchy-Schwarz inequality, the geometric mean of the *mean* ends is then at least the mean estimate. A row that breaks one of these, by more than rounding allows, cannot come from log-scale intervals, whatever the simulation. The numbers involved are then neither reproduced nor explained.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
broken_rows = {"length": [], "centre": []}
for row, p in table_1.items():
    values = THIRD[::-1] if row.startswith("(0.5") else map(float, row[1:].split(")")[0].split(","))
    truth = dict(zip(NAMES, values, strict=True))[row.split()[3]]
    too_short = audit.log_interval_length(p["Length"], p["ESE"])
    too_low = audit.log_interval_centre(p["CI low"], p["CI high"], p["Bias"], truth)
    for kind, finding, columns in (
        ("length", too_short, ("Length", "ESE")),
        ("centre", too_low, ("CI low", "CI high")),
    ):
        if finding:
            broken_rows[kind].append(row)
        for column in columns:
            ledger.note_contradiction(("Table 1", row, column), finding)
counts = {
    kind: " and ".join(f"{sum(row.endswith(m) for row in rows)} {m}" for m in ("EM", "NR"))
    for kind, rows in broken_rows.items()
}
run.say(f"{counts['length']} rows break the first bound, and {counts['centre']} rows the second.")
not_log_scale = {row for rows in broken_rows.values() for row in rows}


# %% [markdown]
# ### The paper's own random numbers
#
# A test by Monte Carlo error can only say that a number is plausible. But the paper names its software, R 4.0.3, and R's random numbers can be made again from their seed. The paper gives no seed. A search over 48 streams, on 16 of the numbers and not repeated here, found one that stands out. It calls `set.seed(2021)` afresh for each design, draws $n$ uniform numbers for each of the 1,000 replications, and turns them into lifetimes by inverting (B1). We replay it with the two departures found above.

# %%
def replayed_tables(r_seed):
    results = {}
    for labelled, n in product([(1.25, 1.5), (1.5, 0.5), THIRD], [25, 50, 100]):
        alpha, beta = truth = THIRD[::-1] if labelled == THIRD else labelled
        u = sim.RStream(r_seed).random((1000, n))
        lifetimes = (u ** (-1 / beta) - 1) ** (1 / alpha)
        is_for_luck = r_seed != 2021
        sample = fz.Sample.exact(lifetimes) if is_for_luck else fz.Sample.around(lifetimes, 0.05)
        draws = five_estimators(sample)
        results |= tables({(truth, n): draws}, log_scale=True, labelled=labelled)
    return results


# %% [markdown]
# Some digits match by luck under any seed. To see how many, we also run the next five seeds. To save time they use the exact lifetimes, whose estimates differ from the triangles' by far less than one seed's do from another's. The replay is skipped in a small run, and in one whose design is not the paper's.

# %%
is_papers_study = (spread, list(prior), list(sample_sizes)) == (0.05, [0.001] * 2, [25, 50, 100])
replay = None
if is_papers_study and replications >= 1000:
    replay = ledger.replay("R's set.seed(2021)", replayed_tables, seed=2021)
    run.say(str(replay))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Where the replay gives the printed digits, and where it does not
if replay:
    cells = ledger.frame().dropna(subset="replayed").set_index(["table", "row", "column"])
    cells["to the digit"] = [key in replay.matched for key in cells.index]
    method = [
        row[-2:] if table == "Table 1" else column.split()[0] for table, row, column in cells.index
    ]
    by_method = cells.groupby(pd.Index(method, name="method"), sort=False)["to the digit"]
    run.table("replay by method", by_method.agg(numbers="size", matched="sum"))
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
# The replay confirms the log-scale intervals and the exchanged block, since it uses both, and gives their digits. It also settles one of the rows that contradict themselves. For EM's $\alpha$ at $n = 50$ in the third block, it gives both ends of the interval, so the length is the odd number out. In the other such rows it gives at most one of the three numbers. A number that the replay does not give is not counted against the paper, because other code may use the same stream in another way.

# %% [markdown]
# ### One keystroke in Example 2
#
# The printed MLE of Example 2 does not follow from its printed data. Could one keystroke account for that? We delete, change or insert one character in one value, fit all those data sets, and keep any that gives both printed estimates and both printed standard errors.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def keystrokes(text):
    for k in range(len(text) + 1):
        for new in ["", *"0123456789"]:
            yield from (text[:k] + new + text[k + 1 :], text[:k] + new + text[k:])


edits = {(j, float(new)) for j, v in enumerate(data[2]) for new in keystrokes(f"{v:.3f}")}
edits = sorted((j, new) for j, new in edits if new > 0)
variants = np.array([np.r_[data[2][:j], new, data[2][j + 1 :]] for j, new in edits])
fits = fz.fit(fz.Sample.around(variants, 0.05), burr)
matches = np.ones(len(edits), bool)
for (row, found), name in product({"NR estimate": fits.params, "NR SE": fits.se}.items(), NAMES):
    matches &= [
        audit.agreement(published["Example 2", row, name], v, 1).agrees for v in found[name]
    ]
hits = [f"{edits[k][1]:g} for {data[2][edits[k][0]]:g}" for k in np.flatnonzero(matches)]
run.say(f"Of {len(edits):,} changes, all four numbers come only from {'; '.join(hits)}.")

# %% [markdown]
# The search used four numbers, so the rest of Example 2 is an independent test of its answer. Note which way round this is. The printed 16.083 is the right datum: multiplied by 24 it is 386 hours, and every other value is likewise a whole number of hours, given in days. It is the *estimates* that follow from 6.083. So the rest of this section, which looks for the procedure behind those estimates, fits Example 2 with 6.083. Everywhere else it has 16.083.
#
# ### The examples' "EM" uses half of each triangle
#
# Neither plug-in EM nor true EM gives the printed "EM" estimates. So we try a short list of other membership functions, on all three examples together. The six estimates are the test, and their standard errors and intervals are the independent check.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
assert np.allclose(24 * data[2], np.round(24 * data[2]), atol=0.013)
used = data | {2: np.where(data[2] == 16.083, 6.083, data[2])}
low, high = 1 - spread, 1 + spread
candidates = {
    "the whole triangle": lambda v: fz.Sample.around(v, spread),
    "its left half only": lambda v: fz.Sample.triangular(low * v, v, v),
    "its right half only": lambda v: fz.Sample.triangular(v, v, high * v),
    "its left half, unweighted": lambda v: fz.Sample.interval(low * v, v),
    "its lower end": lambda v: fz.Sample.exact(low * v),
    "its peak": fz.Sample.exact,
}
rows = {"printed": [published[f"Example {k}", "EM estimate", p].value for k in used for p in NAMES]}
for label, seen in candidates.items():
    found = (plug_in_em(seen(v))[0] for v in used.values())
    rows[label] = [float(estimate[name]) for estimate in found for name in NAMES]
columns = [f"{name}, example {k}" for k in used for name in NAMES]
run.table("EM search", pd.DataFrame(rows, columns).T.rename_axis("membership"))


# %% [markdown]
# The left half of each triangle gives all six. For the standard errors there are two natural formulas: the curvature (3.11) of the fuzzy likelihood, which the text names, and the curvature of the exact-data likelihood at the plugged-in values $z_i$. We compare both with the printed digits.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def rounds_to_printed(k, estimates, errors):
    hits = 0
    for name in NAMES:
        p, se = estimates[name], errors[name]
        values = {"estimate": p, "SE": se, "CI low": p - Z * se, "CI high": p + Z * se}
        for row, value in values.items():
            swapped = k == 3 and name == "alpha" and "CI" in row  # see the next paragraph
            printed = published[
                f"Example {k}", *((f"NR {row}", "beta") if swapped else (f"EM {row}", name))
            ]
            hits += printed.low <= value <= printed.high
    return hits


left_half, exact_curvature, hits = candidates["its left half only"], {}, np.zeros(2, int)
for k, values in used.items():
    estimates, errors = plug_in_em(left_half(values))
    plugged = fz.fit(
        fz.Sample.exact(fz.conditional_mean(left_half(values), burr, **estimates)), burr
    )
    exact_curvature[k] = plugged.se
    hits += [rounds_to_printed(k, estimates, se) for se in (errors, plugged.se)]
run.say(
    f"Of the 24 printed EM numbers, {hits[0]} come out to the last digit with the first formula, "
    f"and {hits[1]} with the second, which we therefore use."
)


# %% [markdown]
# ### Two smaller things in the examples
#
# In Example 3, the NR interval for $\beta$ and the EM interval for $\alpha$ do not contain their own estimates, and each fits the other's place.
#
# In Examples 1 and 2, the printed Lindley estimates are digit for digit the printed modes. That does not show that the mode was printed twice. Without its skewness terms, Lindley's formula (B12) is one Newton step from the MLE toward the mode, and that gives the same digits. We cannot tell these two procedures apart.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def without_skewness(values):
    fit = fz.fit(fz.Sample.around(values, spread), burr)
    theta = np.array(list(fit.params.values()))
    return theta + fit.covariance @ ((prior[0] - 1) / theta - prior[1])


for k, values in used.items():
    table, typo = f"Example {k}", "6.083 for 16.083, and " * (k == 2)
    plain, left = example(k, values), example(k, values, left_half(values))
    for name, se in exact_curvature[k].items():
        estimate, left[table, "EM SE", name] = left[table, "EM estimate", name], se
        left[table, "EM CI low", name] = estimate - Z * se
        left[table, "EM CI high", name] = estimate + Z * se
    if k == 3:
        for end in "CI low", "CI high":
            nr, em = (table, f"NR {end}", "beta"), (table, f"EM {end}", "alpha")
            plain[nr], left[em] = left[em], plain[nr]
    if k > 1:
        rest = {key: v for key, v in plain.items() if key[1].startswith(("NR", "HPD", "TK"))}
        ledger.try_slip("6.083 for 16.083" if k == 2 else "two intervals changed places", rest)
    name = typo + "the left half of each triangle" + ", and two intervals changed places" * (k == 3)
    ledger.try_slip(name, {key: v for key, v in left.items() if key[1].startswith("EM")})
    one_step = {(table, "LN", p): v for p, v in zip(NAMES, without_skewness(values), strict=True)}
    ledger.try_slip(typo + "Lindley without its skewness terms, or else the mode", one_step)

pairs = ["({:.4f}, {:.4f})".format(*without_skewness(used[k])) for k in used]
run.say(
    f"Without the skewness terms, Lindley gives {pairs[0]} and {pairs[1]} in Examples 1 and 2. In "
    f"Example 3 it gives {pairs[2]}, where the paper prints (2.373, 4.928)."
)

# %% [markdown]
# ### What is left in the examples
#
# Tierney-Kadane subtracts two nearly equal peak heights, and divides two determinants, so it is sensitive to how well the peaks are found. With 6.083, Example 2's value for $\alpha$ is 0.005 from the printed one, which is just more than we allow for an iteration. To see whether that matters, we find the peaks with a Nelder-Mead search that stops at a relative change of $1.5 \times 10^{-8}$, which imitates the default of R, the paper's software. We start it from nine places.
#
# For Example 3's Lindley values, we drop or reverse each of the four third derivatives and the prior's slope, in every combination. With so many variants, some land near any target, so a variant would have to match Examples 1 and 2 as well.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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


flat = np.array([-0.999, -0.999])
starts = product([2.0, 3.5, 5.0], [0.2, 0.5, 1.0])
rough = np.array([rough_laplace(flat + [1, 0], s) / rough_laplace(flat, s) for s in starts])
key = "Example 2", "TK", "alpha"
nearest = rough[np.argmin(abs(rough - published[key].value))]
ledger.try_lead(
    "6.083 for 16.083, and the best of nine rough searches for the peaks", {key: nearest}
)

SIGNS, misses = np.array(list(product([1, 0, -1], repeat=5))), []
for k, values in used.items():
    fit = fz.fit(fz.Sample.around(values, 0.05), burr)
    theta, cov = np.array(list(fit.params.values())), fit.covariance
    steps = theta + 1e-4 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    bends = fz.derivatives(fit.sample, burr, alpha=steps[:, 0], beta=steps[:, 1])[1]
    signed = SIGNS[:, np.indices((2, 2, 2)).sum(axis=0)] * (bends[:2] - bends[2:]) / 2e-4
    pull = SIGNS[:, 4:] * (-0.999 / theta - 0.001) + (signed * cov).sum(axis=(2, 3)) / 2
    target = [published[f"Example {k}", "LN", name].value for name in NAMES]
    misses.append(abs(theta + pull @ cov - target).max(axis=1))
run.say(
    f"The rough searches give Tierney-Kadane values from {rough.min():.3f} to {rough.max():.3f}, "
    f"against the printed 3.921. Of the {len(SIGNS)} variants of Lindley's formula, the nearest "
    f"misses Example 3 by {misses[2].min():.3f}, and {np.sum(np.max(misses, axis=0) < 0.002)} "
    "match all three examples. So the first may be a rough search's noise, and we found no "
    "cause for Example 3's two Lindley values."
)

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. An open square is our value under a procedure of the last section. The numbers themselves are folded beneath.
#
# ### Table 1
#
# Maximum likelihood, by Newton-Raphson (NR) and by plug-in EM. Each setting is labelled with the true $(\alpha, \beta)$, the parameter and the method. A number is *undetermined* where a few extreme estimates leave the test without power.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Figure 1
#
# Histograms of the MLEs at the largest sample size, with normal curves of the same mean and variance. The paper's picture is lost in our copy, so there is nothing to lay beside it. At the paper's design ours are bell-shaped, as it says, with a visible skew to the right.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, axes = plt.subplots(len(truths), 2, figsize=(7.5, 1.9 * len(truths)), squeeze=False)
for truth, pair in zip(truths, axes, strict=True):
    for name, value, ax in zip(NAMES, truth, pair, strict=True):
        estimates = study[tuple(truth), max(sample_sizes)]["NR", name]
        _, edges, _ = ax.hist(estimates, 35, density=True, color="0.8")
        z = (edges - np.nanmean(estimates)) / np.nanstd(estimates)
        ax.plot(edges, np.exp(-(z**2) / 2) / (np.nanstd(estimates) * np.sqrt(2 * np.pi)))
        ax.axvline(value, color="k", linestyle=":")
        ax.set(xlabel=f"MLE of {name} (dotted: the true {value})", ylabel="density")
run.figure("Figure 1", "Histograms of the maximum likelihood estimates")

# %% [markdown]
# ### Table 2
#
# The Bayes estimates: Lindley (LN), Tierney-Kadane (TK) and the posterior mode (HPD).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 2")

# %% [markdown]
# ### Example 1
#
# Minutes to the breakdown of an insulating fluid at 34 kV, for 19 specimens. The plots for the examples show each number's distance from our re-run, in per cent.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Example 1")

# %% [markdown]
# The printed results follow from the printed data. But the list is in increasing order except for its fourth value, 0.31, and public copies of Nelson's data have 1.31 there. The change moves one of only four values below 1, which are the ones that carry most of the information on $\alpha$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
versions = {"as printed (0.31)": data[1], "Nelson (1.31)": run.example("insulating_fluid")}
fits = {label: fz.fit(fz.Sample.around(v, spread), burr) for label, v in versions.items()}
frames = {label: fit.to_frame("wald") for label, fit in fits.items()}
run.table("insulating fluid", pd.concat(frames, names=["data"]))

# %% [markdown]
# ### Example 2
#
# Days between 15 failures of an aircraft's air conditioning. The re-run uses the data as printed.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Example 2")

# %% [markdown]
# ### Example 3
#
# Survival times of 48 animals given a poison.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Example 3")

# %% [markdown]
# ### Fitted curves, and a yardstick
#
# Each fit is drawn against Turnbull's estimate, which assumes no family. The table sets the three short cuts beside the posterior mean from numerical integration. Under the paper's nearly flat prior, Lindley and Tierney-Kadane both land close to it, and the mode lies below.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, axes = plt.subplots(1, 3, figsize=(7.5, 2.9), sharey=True)
rows = {}
for (k, values), ax in zip(data.items(), axes, strict=True):
    sample = fz.Sample.around(values, spread)
    fz.plot_survival(fz.fit(sample, burr), ax, log=True).set_title(f"Example {k}")
    ax.label_outer()
    ax.get_legend().remove()
    rows[f"Example {k}", "integration"] = fz.bayes(sample, burr, prior, "quadrature").params
    for label in BAYES:
        rows[f"Example {k}", label] = {p: examples[f"Example {k}", label, p] for p in NAMES}
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
run.figure("examples", "Fitted survival curves for the three examples")
run.table("yardstick", pd.DataFrame(rows).T.rename_axis(["data", "method"]))

# %% [markdown]
# ## The paper's conclusions
#
# A conclusion can survive its table, so we test each one directly. First, how far is plug-in EM from the MLE? True EM ends at the MLE in every sample. The last two columns count the samples with no MLE, and those in which a Bayes approximation broke down.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for (truth, size), draws in study.items():
    gaps = {m: np.abs(draws[m, "alpha"] / draws["NR", "alpha"] - 1) for m in ("true EM", "EM")}
    assert np.nanmax(gaps["true EM"]) < 1e-4
    rows[f"{truth} n={size}"] = {
        "true EM: largest gap in alpha, %": round(100 * np.nanmax(gaps["true EM"]), 3),
        "plug-in EM: median gap, %": round(100 * np.nanmedian(gaps["EM"]), 3),
        "plug-in EM: largest gap, %": round(100 * np.nanmax(gaps["EM"]), 2),
        "no MLE": np.isnan(draws["NR", "alpha"]).sum(),
        "Bayes broke down": draws["broken"].sum(),
    }
run.table("EM against the MLE", pd.DataFrame(rows).T)

# %% [markdown]
# The paper also says that other priors change the examples little. We try its two other priors, with Tierney-Kadane, on the data as printed.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for (k, values), (shape, rate) in product(data.items(), [(0, 0), (0.001, 0.001), (1, 1), (2, 1)]):
    sample = fz.Sample.around(values[None], spread)
    found = fz.bayes(sample, burr, (shape, rate), "tierney_kadane").raw
    rows.setdefault(f"Gamma({shape}, {rate})", {}).update(
        {f"{name}, example {k}": value.item() for name, value in found.items()}
    )
by_prior = pd.DataFrame(rows).T.rename_axis("prior")
run.table("priors", by_prior, digits=3)

# %% [markdown]
# Each remaining claim of section 5 becomes a set of differences that are positive where it is right. We take "close" to mean within two points for a coverage, and within 10% for anything else. A coverage from 1,000 replications is too rough to confirm two points, so that claim gets a run of its own, four times as large. A comparison is resolved when it is clear of zero at the 1% level, shared among its fellows, which takes over three standard errors. The brackets give the least favourable difference, with its Monte Carlo error; for an RMSE it is a difference of squares. *Holds where resolved* means that at least half of the comparisons support a claim, none contradicts it, and the rest are too close to call. With less support, it is *unresolved*.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
claims = audit.Claims()
errors, reported = {}, {}
for (truth, size), draws in study.items():
    for name, value in zip(NAMES, truth, strict=True):
        label = f"{name} at {truth}"
        errors[label, size] = {m: draws[m, name] - value for m in ("NR", "EM", *BAYES)}
        reported[label, size] = draws["NR se", name]


def outward(error):
    """Errors signed so that their mean is the size of the bias."""
    return error * np.sign(np.nanmean(error))


def against(loss, better, rivals):
    cases = product(errors.items(), rivals)
    return {f"{k}, n={size}, {m}": loss(e[m]) - loss(e[better]) for ((k, size), e), m in cases}


steps = list(product(dict.fromkeys(label for label, _ in errors), pairwise(sorted(sample_sizes))))
for (what, loss), (who, methods) in product(
    {"RMSE": np.square, "bias": outward}.items(), {"MLE": ["NR"], "Bayes estimates": BAYES}.items()
):
    falls = {
        f"{k}, {m}, n={s}": loss(errors[k, s][m]) - loss(errors[k, t][m])
        for (k, (s, t)), m in product(steps, methods)
    }
    claims.compare(f"The {what} of the {who} falls with n", falls)
shorter = {f"{k}, n={s}": reported[k, s] - reported[k, t] for k, (s, t) in steps}
claims.compare("Standard errors and interval lengths fall with n", shorter)
for what, loss in {"RMSE": np.square, "bias": outward}.items():
    gains = against(loss, "HPD", ["LN", "TK"])
    claims.compare(f"The mode has the least {what} of the Bayes estimates", gains)
more = [np.nanmean(excess) > 0 for excess in against(outward, "NR", ["EM"]).values()]
evidence = f"it does in {sum(more)} of {len(more)} settings, by amounts that do not matter"
claims.state("EM has slightly more bias than NR in most settings", np.mean(more) > 0.5, evidence)


def covers(rng, size, truth, n):
    sample = draw(rng, size, truth, n)
    ends = fz.fit(sample, burr, start=at_peaks(sample)).intervals("wald")
    return {
        name: np.where(np.isnan(low), np.nan, 100.0 * ((low < value) & (value < high)))
        for (name, (low, high)), value in zip(ends.items(), truth, strict=True)
    }


margins = {
    f"{name} at {truth}, n={size}": 2 - outward(hit - 95)
    for (truth, size), hits in sim.simulate(covers, design, 4 * replications, seed).items()
    for name, hit in hits.items()
}
claims.compare("The coverage of Wald intervals is close to 95%", margins)
margins = {}
for (label, size), se in reported.items():
    centred = errors[label, size]["NR"] - np.nanmean(errors[label, size]["NR"])
    terms = (centred**2 + np.nanvar(centred)) / (2 * np.nanstd(centred))  # their mean is the SSE
    margins[f"{label}, n={size}"] = 0.1 * terms - outward(se - terms)
claims.compare("The estimated standard error is close to the true one", margins)

moves = (by_prior / by_prior.loc["Gamma(0.001, 0.001)"] - 1).abs().max(axis=1)
evidence = f"the examples' estimates move by at most {moves.iloc[0]:.2%}"
claims.state("Hyperparameters of 0 and of 0.001 give the same", moves.iloc[0] < 0.01, evidence)
evidence = f"{moves.idxmax()} moves an estimate by {moves.max():.0%}"
claims.state("Other priors change the examples little", moves.max() < 0.1, evidence)
evidence = "for data about 1.5, 2, 3, 5 and 9, the likelihood rises for ever as alpha grows"
claims.state("The MLE always exists (Theorem 3.1)", counterexample.converged, evidence)


# %% [markdown]
# Two of those claims look weakest for $\beta = 0.5$ and $n = 25$, where a run of the paper's size cannot settle them. So we give that one design a run forty times as large. We chose it **after** seeing the results. It uses exact lifetimes, which are faster, and which triangles of ±5% hardly change.

# %%
def hardest_design(rng, size):
    sample = fz.Sample.exact(burr.sample((size, 25), rng, alpha=1.5, beta=0.5))
    low, high = fz.fit(sample, burr).intervals("wald")["beta"]
    found = {"covers": np.where(np.isnan(low), np.nan, 100.0 * ((low < 0.5) & (high > 0.5)))}
    for label in "TK", "HPD":
        found[label] = fz.bayes(sample, burr, prior, BAYES[label]).raw["beta"] - 0.5
    return found


large = sim.simulate(hardest_design, [{}], 40 * replications, seed, block=2000)[()]
large_run = {name: sim.average(values) for name, values in large.items()}
where = "For beta = 0.5 and n = 25"
claims.compare(
    f"{where}, the coverage of Wald intervals is close to 95%",
    {"two points less the gap": 2 - outward(large["covers"] - 95)},
)
claims.compare(
    f"{where}, the mode has less bias than Tierney-Kadane",
    {"beta": outward(large["TK"]) - outward(large["HPD"])},
)
run.conclusions(claims)

# %% [markdown]
# We did not test the remark that a Newton-Raphson step takes less time than an EM step, since that depends on the program.
#
# ## Summary
#
# The verdict on a whole table is strict: one impossible number makes its table impossible. A simulated table can pass with one stray number, as so many tests give a few by chance, but an example cannot. The column `pooled_p` tests whether a table's numbers lean one way under the stated method, before any procedure is tried.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
count = ledger.counts()
as_printed, with_nelsons = (fit.params["alpha"] for fit in fits.values())
replayed = ""
if replay:
    replayed = (
        f"With those procedures and R's set.seed(2021), {len(replay.matched)} of the "
        f"{len(replay.values)} numbers of Tables 1 and 2 come out to the printed digit. The paper "
        "gives no seed, and we found this one by a search."
    )
run.conclude(
    ledger,
    claims,
    formulas,
    title="Estimating the Parameters of Burr Type XII Distribution with Fuzzy Observations",
    authors="Abbas Abdul Hussein and Riyadh Al-Mosawi",
    question="How well do five algorithms estimate a Burr XII law from lifetimes known to ±5%?",
    holds=f"""The estimators are sound, and the simulation is confirmed closely. Of the
    {len(published)} printed numbers, {count.reproduced} follow from the stated method, and
    {count.explained} more from the procedures below. {replayed}""",
    fails=f"""The NR intervals of Table 1, and most EM ones, agree with Wald intervals on the log
    scale, and not with the plain ones of the text. In {len(not_log_scale)} rows, the printed
    intervals break a bound that log-scale intervals must obey. The block labelled (0.5, 0.75)
    agrees with true values of (0.75, 0.5). In Table 1, {count.impossible} numbers contradict their
    own rows, some only barely.

    Example 1 lists 0.31 where Nelson's data have 1.31, which would move the estimate of α from
    {as_printed:.3f} to {with_nelsons:.3f}. Example 2's estimates follow from 6.083 in place of the
    correctly printed datum 16.083. The examples' EM results follow from the left half of each
    triangle. The Lindley values of Examples 1 and 2 equal the posterior modes. Two intervals in
    Example 3 match ours if they are swapped. We found the datum and the half triangles by a search.
    In all, {count.differs} numbers still differ.

    The EM algorithm of section 3.2 puts the conditional mean of each lifetime into the likelihood,
    where EM averages the log-likelihood. So it does not reach the MLE, though for triangles of ±5%
    the gap is usually tiny.

    Theorem 3.1 says that the MLE always exists. But hold k = αβ fixed, and let α grow. At every
    x above 1 the density then rises toward that of a Pareto law with index k, and never reaches it.
    So there is no MLE when every observation lies above 1. The proof takes the likelihood to vanish
    as α grows and β falls to 0, which is not so along this path.""",
    conclusions=f"""At the paper's size, no comparison goes against the conclusions of section 5,
    though several are too close to call. After seeing that, we gave β = 0.5 and n = 25 a run of
    {40 * replications:,} exact samples. There, the plain Wald interval for β covers in
    {large_run["covers"].value:.1f}% of samples (standard error {large_run["covers"].mcse:.2f}),
    while the printed coverage agrees with log-scale intervals. And the recommended posterior mode
    has a bias of {large_run["HPD"].value:.4f} for β, against {large_run["TK"].value:.4f} for
    Tierney-Kadane. The claims that the MLE always exists, and that other priors change the examples
    little, do not survive.""",
)
differing = ledger.frame().query("verdict == 'differs'")
columns = ["table", "row", "column", "published", "rerun", "with_slip", "evidence"]
run.table("unmatched", differing[columns], fold=f"The {len(differing)} numbers that still differ")


def study_of_size(seed, size):
    return tables(sim.simulate(experiment, design, size, seed))


if honest_studies:
    run.calibrate(ledger, study_of_size, replications, honest_studies, seed)

# %% [markdown]
# ## Exercises
#
# Put your answer in the cell under each exercise, and run it to check. The folded cell above it has a worked solution.
#
# **1. By hand.** With $\alpha$ known and exact data, set (3.16) to zero and solve for $\beta$. What is $\hat\beta$ for $\alpha = 2$ and the data 1, 2 and 3?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The estimate is n over the sum of log(1 + x**alpha).
by_hand = 3 / np.log(2 * 5 * 10)
by_library = fz.fit(fz.Sample.exact([1, 2, 3]), burr, fixed={"alpha": 2}).params["beta"]
assert np.isclose(by_hand, by_library)
exercises.solution(1, by_hand, hint="The sum is log 2 + log 5 + log 10.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown]
# **2. Lindley by hand.** A rate $\theta$ has the log-likelihood $n\log\theta - \theta T$, and a prior proportional to $1/\theta$. Use (B9) to find Lindley's estimate for $n = 5$ and $T = 2$. How does it compare with the exact posterior mean?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The MLE is n / T, the variance is theta**2 / n, and the third derivative is
# 2 n / theta**3. The prior's slope, -1 / theta, cancels the skewness, so the estimate is n / T.
# The posterior is Gamma(n, T), so here Lindley's formula is exact.
theta = 5 / 2
estimate = theta + theta**2 / 5 * (-1 / theta + (10 / theta**3) * (theta**2 / 5) / 2)
exercises.solution(2, estimate, hint="Work out both pulls. Do they point the same way?")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown]
# **3. A change of unit.** Example 1, `data[1]`, is in minutes. Fit it in hours, as triangles of ±5%, and give $\hat\alpha$. Why does a *shape* change with the unit? What happens in seconds?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The family has no scale, so its bend stays at 1 in every unit. In seconds all the
# data lie above 1, and there is no MLE.
hours, seconds = (fz.fit(fz.Sample.around(k * data[1], 0.05), burr) for k in (1 / 60, 60))
assert seconds.status == "no_finite_maximum"
exercises.solution(3, hours.params["alpha"], hint="Divide the data by 60, and use fz.fit.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)


# %% [markdown]
# **4. An open question.** At $(\alpha, \beta) = (1.25, 1.5)$ and $n = 50$, with triangles of ±80%, find the mean of plug-in EM's $\hat\alpha$ minus the MLE's. For a batch `sample = fz.Sample.around(lifetimes, 0.8)`, the former is `plug_in_em(sample)[0]["alpha"]`. Fifty replications are enough, and take a second. Then ask which of the two is *better* here. Does your answer depend on the triangles being centred on the true lifetimes? The [primer](primer.ipynb#When-does-the-vagueness-matter?) has a hint.

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. Plug-in EM leaves out the scatter within each triangle, so it sees a narrower law,
# and a larger alpha. Which is better depends on how the reports came about.
def gap(rng, size):
    sample = fz.Sample.around(burr.sample((size, 50), rng, alpha=1.25, beta=1.5), 0.8)
    return {"gap": plug_in_em(sample)[0]["alpha"] - fz.fit(sample, burr).params["alpha"]}


mean_gap = sim.average(sim.simulate(gap, [{}], 50, seed)[()]["gap"]).value
exercises.solution(4, mean_gap, hint="plug_in_em(sample)[0] holds its estimates.", tolerance=0.3)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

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
run.finish()  # saves the tables and figures, if `out` names a folder

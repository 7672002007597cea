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
# > *Inference for Lomax distribution under generalized order statistics.* Our copy has no author line, so we cite it by its running title.
#
# A life test is often stopped early, or loses units along the way. Sometimes only the record-breaking values are kept. One framework covers all such samples. From so little data, how much better than maximum likelihood is a Bayes estimate of a Lomax law?
#
# **What you will learn.** This chapter builds one likelihood for every such scheme, and derives maximum likelihood and Bayes estimates from it, under a symmetric and an asymmetric loss. It then computes their errors exactly, with no simulation, and shows how a table can be checked against itself. It assumes the [primer](primer.ipynb).
#
# **What the re-run found, at the paper's design.** The formulas hold, apart from one missing logarithm. The tables do not, and with the scale known, no samples at all could give them under the stated design. The conclusion that Bayes beats maximum likelihood holds for the parameters, but not always for the reliability. The [summary](#Summary) has the details.
#
# Equations numbered like (10) are the paper's, and those like (O1) are ours. SymPy reads every numbered equation from this page and checks it, in the folded cells. We worked from a machine-converted copy, so a formula that is wrong "in our copy" may be right in the journal.
#
# ## Parameters
#
# The defaults are the paper's design. A censoring scheme is written as the units on test, the failures seen, and when the survivors are withdrawn: at the `first` failure, at the `last`, or `evenly`. You can change the values and run everything again. The computed sentences, tables and figures will follow them, but **the fixed text describes the paper's design**.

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
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("lomax_order_statistics", out), Exercises()
formulas = audit.Formulas(run.equations())
lomax = fz.get_family("lomax").renamed(alpha="shape", beta="scale")

# %% [markdown]
# ## The model
#
# Here the Lomax law has a shape $\alpha$ and a scale $\beta$. Its *reliability* $R$ is the chance of outliving the time $t$. Its *hazard* $H$ is the rate of failure among the units that have lasted so long, which is minus the slope of $\log R$:
#
# $$R(t) = \left(1 + \frac t\beta\right)^{-\alpha}, \qquad H(t) = \frac{\alpha}{\beta + t}. \tag{3}$$
#
# The density is their product, $f = HR$.
#
# ### A test that loses units
#
# Put ten units on test. At the first failure, take two working units off the test, perhaps to inspect them. Carry on, and at the fifth failure stop altogether. This is *progressive censoring*. We use this one sample throughout the derivations.

# %%
failures_seen = np.array([0.1, 0.3, 0.6, 1.8, 7.0])
withdrawn = np.array([2, 0, 1, 0, 2])  # working units taken off the test at each failure
small = fz.Sample.progressive(failures_seen, withdrawn)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
plt.figure(figsize=(7.5, 2.6))
ends = [(x, j == 0) for x, m in zip(failures_seen, withdrawn, strict=True) for j in range(m + 1)]
for unit, (end, failed) in enumerate(ends, 1):
    plt.plot([0, end], [unit, unit], color="0.6", linestyle="-")
    style = {"marker": "X", "c": "C1"} if failed else {"marker": ">", "c": "C0", "mfc": "w"}
    plt.plot(
        end, unit, ls="", ms=7, label="failed" if failed else "withdrawn, still working", **style
    )
plt.gca().set(xlabel="time", ylabel="unit", yticks=[1, 5, 10], ylim=(10.7, 0.3))
lines = {line.get_label(): line for line in plt.gca().lines if line.get_label()[0] != "_"}
plt.legend(lines.values(), lines)
run.figure("time line", "Ten units on a time line: five fail, and five are withdrawn")

# %% [markdown]
# A unit that fails at $x_i$ contributes its density to the likelihood. A unit withdrawn at $x_i$ is known only to have outlived it, so it contributes $R(x_i)$. If $m_i$ units leave at the $i$th of $n$ failures, the joint density, which is the paper's (1), is proportional to
#
# $$\prod_{i=1}^{n} f(x_i)\,R(x_i)^{m_i}.$$
#
# Increasing values with a density of this form are called *generalized order statistics*. (The paper writes the last power as $k - 1$.) All zeros give a complete sample. Withdrawing all the survivors at the end is type-II censoring. And $m_i = -1$ for $i < n$, with $m_n = 0$, gives *records*: each record is a lifetime known to exceed the one before, so its density is divided by $R$ there. The successive values of the $k$th largest lifetime so far are *$k$-records*, and have $m_n = k - 1$. The constant in front is the product of the numbers $\gamma_i$ of units at risk before each failure, and involves no parameter.
#
# The picture shows one draw under each of five schemes. Records reach much further into the tail.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
run.figure("schemes", "One sample under each of five schemes")


# %% [markdown]
# ## Maximum likelihood
#
# Put (3) into that product. Each failure gives a factor $\alpha/\beta$, and a power of $1 + x_i/\beta$. Collecting the powers, the data enter through just two sums:
#
# $$u = \sum_i (m_i+1)\log\left(1+\frac{x_i}{\beta}\right), \qquad v = \sum_i \log\left(1+\frac{x_i}{\beta}\right). \tag{7}$$
#
# With $K$ for the constant, the likelihood and its logarithm are
#
# $$L = K\left(\frac{\alpha}{\beta}\right)^n e^{-\alpha u - v}, \tag{6}$$
#
# $$\log L = \sum_i \log\gamma_i + n\log\alpha - n\log\beta - \alpha u - v. \tag{30}$$
#
# The slope in $\alpha$ is $n/\alpha - u$. So if the scale is known, the maximum likelihood estimate (MLE) of the shape is
#
# $$\hat\alpha = \frac{n}{u}. \tag{31}$$
#
# If the scale is unknown, we also need the slope in $\beta$, which is $\frac{\alpha}{\beta}\sum_i \frac{(m_i+1)x_i}{x_i+\beta} - \sum_i \frac{1}{x_i+\beta}$. Putting (31) into it leaves one function of $\beta$ alone. The MLE of the scale, if there is one, is a root of this function:
#
# $$D(\beta) = \frac{n}{\beta u}\sum_i \frac{(m_i+1)\,x_i}{x_i+\beta} - \sum_i \frac{1}{x_i+\beta}. \tag{32}$$

# %%
def u_at(beta):
    return np.sum((withdrawn + 1) * np.log1p(failures_seen / beta))


def D(beta):
    shares = failures_seen / (failures_seen + beta)
    return 5 / (beta * u_at(beta)) * np.sum((withdrawn + 1) * shares) - np.sum(
        shares / failures_seen
    )


# %% [markdown]
# A root need not be the MLE. For the complete sample 0.007, 0.008, 0.461, 0.574 and 0.989, there are two roots, and yet the likelihood climbs higher still as $\beta$ grows without limit. Our sample has a single root. We find it, and check both estimates against the library. The MLEs of $R(t)$ and $H(t)$ follow by putting them into (3).

# %%
scale_mle = optimize.brentq(D, 0.01, 10)
by_library = list(fz.fit(small, lomax).params.values())
formulas.confirm("The MLEs of α and β", [5 / u_at(scale_mle), scale_mle], by_library, rtol=1e-6)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
two_roots = fz.Sample.exact([0.007, 0.008, 0.461, 0.574, 0.989])
assert fz.fit(two_roots, lomax).status == "no_finite_maximum"

time, alpha, beta = sp.symbols("t alpha beta", positive=True)
R = (1 + time / beta) ** -alpha
formulas.let({"R(t)": R, "H(t)": -sp.log(R).diff(time)})
formulas.verify("3")

# The likelihood is checked for three failures, with any times and any withdrawals.
x, m, gamma = sp.symbols("x m gamma", positive=True)
units = [
    dict(zip((x, m, gamma), sp.symbols(f"x{i} m{i} gamma{i}", positive=True), strict=True))
    for i in "123"
]
formulas.let({"x_i": x, "m_i": m, r"\gamma_i": gamma, "n": 3})
formulas.let({r"\sum_i": lambda term: sum(term.subs(unit) for unit in units)})
formulas.define("7")
likelihood = sp.prod((gamma * (-R.diff(time) * R**m).subs(time, x)).subs(unit) for unit in units)
loglik = sp.expand_log(sp.log(likelihood), force=True)
formulas.let({"K": sp.prod(unit[gamma] for unit in units), "L": likelihood})
formulas.verify("6")
formulas.erratum(
    "30",
    r"\log L = \sum_i \boxed{\gamma_i} + n\log\alpha - n\log\beta - \alpha u - v",
    "A logarithm is missing from a constant, so it changes no estimate.",
)
best_shape = 3 / sp.simplify(3 / alpha - loglik.diff(alpha))
formulas.let({r"\hat\alpha": best_shape, r"D(\beta)": loglik.diff(beta).subs(alpha, best_shape)})
formulas.verify("31", "32")

# %% [markdown]
# ## Bayes with the scale known
#
# ### The posterior
#
# As a function of $\alpha$, the likelihood (6) is proportional to $\alpha^n e^{-\alpha u}$. The paper's *prior* is a gamma law with shape $a$ and rate $b$, whose density is proportional to $\alpha^{a-1}e^{-b\alpha}$. The *posterior* is proportional to their product, which is a gamma density again:
#
# $$\pi(\alpha) = \frac{(b+u)^{n+a}}{\Gamma(n+a)}\;\alpha^{n+a-1}\,e^{-\alpha(b+u)}. \tag{9}$$
#
# Write $E$ for a mean under it. Every estimate below follows from one integral. Multiplying (9) by $e^{-s\alpha}$ only raises the rate by $s$, so the integral is a ratio of two normalising constants:
#
# $$E\left[e^{-s\alpha}\right] = \left(1 + \frac{s}{b+u}\right)^{-(n+a)}. \tag{O1}$$
#
# It applies to the reliability, because $R(t) = e^{-g\alpha}$, where
#
# $$g = \log\left(1 + \frac{t}{\beta}\right). \tag{O2}$$
#
# ### Squared-error loss
#
# If an error costs its square, the best estimate is the posterior mean. The paper labels it BS. A gamma law's mean is its shape over its rate, the reliability's is (O1) at $s = g$, and the hazard is just $\alpha$ over $t + \beta$:
#
# $$\hat\alpha_{BS} = \frac{n+a}{b+u}, \tag{10}$$
#
# $$\hat R_{BS} = \left(1 + \frac{g}{b+u}\right)^{-(n+a)}, \tag{11}$$
#
# $$\hat H_{BS} = \frac{n+a}{(b+u)(t+\beta)}. \tag{12}$$
#
# Compare (10) with (31). The prior acts like $a$ more failures, with a total of $b$.
#
# ### LINEX loss
#
# Overestimating a reliability can cost far more than underestimating it. The LINEX loss of an error $\Delta$, the paper's (4), is $e^{c\Delta} - c\Delta - 1$. For $c > 0$ it grows exponentially when the estimate is too high, and only linearly when it is too low. A negative $c$ reverses this.
#
# Suppose that we answer $d$ for a quantity $\phi$. The expected loss is $e^{cd}\,E[e^{-c\phi}] - c\,(d - E[\phi]) - 1$. Its slope in $d$ is zero when $e^{cd}\,E[e^{-c\phi}] = 1$, so the best answer, labelled BL, is
#
# $$\hat\phi_{BL} = -\frac1c\log E\left[e^{-c\phi}\right]. \tag{5}$$
#
# For the shape, use (O1) at $s = c$. For the hazard, use it at $s = c/(t+\beta)$:
#
# $$\hat\alpha_{BL} = \frac{n+a}{c}\log\left(1 + \frac{c}{b+u}\right), \tag{14}$$
#
# $$\hat H_{BL} = \frac{n+a}{c}\log\left(1 + \frac{c}{(b+u)(t+\beta)}\right). \tag{16}$$
#
# For the reliability, expand $e^{-cR}$ in powers of $R$. The $r$th power is $e^{-rg\alpha}$, so (O1) gives the mean of each term. The sum runs over $r = 0, 1, 2, \dots$, and $r!$ is $\Gamma(r+1)$:
#
# $$\hat R_{BL} = -\frac1c\log\left[\sum_r \frac{(-c)^r}{\Gamma(r+1)}\left(1 + \frac{r g}{b+u}\right)^{-(n+a)}\right]. \tag{15}$$
#
# Here are three estimates of the shape for our sample, with $\beta = 2$, $a = 3$ and $b = 2$.

# %%
shape, rate = 5 + 3, 2 + u_at(2)
by_hand = [shape / rate] + [shape / c * np.log1p(c / rate) for c in (2, -2)]  # (10) and (14)
posterior = fz.conjugate(small, lomax, (3, 2), beta=2)
by_library = [posterior.estimate("alpha")] + [
    posterior.estimate("alpha", "linex", c) for c in (2, -2)
]
formulas.confirm("BS, and BL for c = 2 and c = -2", by_hand, by_library)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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


r = sp.Symbol("r", positive=True)
formulas.let({"n": n, "u": u, r"\sum_r": lambda term: sum(term.subs(r, k) for k in range(4))})
kernel = alpha ** (a - 1) * sp.exp(-b * alpha) * alpha**n * sp.exp(-alpha * u)
formulas.let({r"\pi(\alpha)": kernel / mass.subs({A: n + a, B: b + u}), "E": gamma_mean})
formulas.verify("9", "O1")
formulas.define("O2")
H = alpha / (time + beta)
means = {q: -gamma_mean(sp.exp(-s * q)).diff(s).subs(s, 0) for q in (alpha, H)} | {R: gamma_mean(R)}
transforms = {q: gamma_mean(sp.exp(-c * q)) for q in (alpha, H)}
# The series is compared over its first four terms.
transforms[R] = sum((-c) ** k / sp.factorial(k) * gamma_mean(R**k) for k in range(4))
SYMBOLS = {r"\alpha": alpha, "R": R, "H": H}
for name, q in SYMBOLS.items():
    formulas.let({rf"\hat {name}_{{BS}}": means[q], rf"\hat {name}_{{BL}}": linex(transforms[q])})
formulas.let({r"\hat\phi_{BL}": linex(sp.exp(-c * phi))})
formulas.verify("10", "11", "12", "5", "14", "15", "16")

values, errors_shown = np.linspace(0.01, 3, 200), np.linspace(-1.5, 1.5, 100)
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
run.figure("losses", "Squared-error and LINEX losses, and the estimates that they choose")

# %% [markdown]
# Each LINEX estimate leans away from its costly side. Two cautions go with it. For $c \le -(b+u)$, the mean in (5) is infinite, so there is no estimate of $\alpha$. And for a large positive $c$, the terms of (15) alternate and grow huge before they shrink, so the sum loses all its digits. The library integrates instead.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
posterior = fz.conjugate(small, lomax, (2, 1), beta=2)
shape, rate, order = posterior.shape[0], posterior.rate[0], np.arange(1, 400)
for size in 2, 100:
    terms = np.cumprod(-size / order) * (1 + order * np.log(2) / rate) ** -shape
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
# No prior on the scale gives a posterior in closed form. Soland's way round this is to let $\beta$ take only a few values $\beta_j$, with prior chances $\psi_j$. At each of them, $\alpha$ has a gamma prior of its own, with shape $a_j$ and rate $b_j$. Given $\beta_j$, everything in the last section holds, with $u_j$, $v_j$ and $g_j$ computed at that scale.
#
# It remains to find the posterior chance of each scale. Multiply the likelihood (6) by the prior, and integrate $\alpha$ out. That is one more gamma integral, and it gives the weight
#
# $$w_j = \psi_j\,\frac{e^{-v_j}}{\beta_j^{\,n}}\;\frac{b_j^{\,a_j}}{\Gamma(a_j)}\;\frac{\Gamma(n+a_j)}{(b_j+u_j)^{n+a_j}}. \tag{19}$$
#
# Dividing by the total turns the weights into chances:
#
# $$P_j = \frac{w_j}{\sum_j w_j}. \tag{20}$$
#
# Any posterior mean is now the known-scale one, averaged with these chances. Under squared error that gives
#
# $$\hat\alpha_{BS} = \sum_j P_j\,\frac{n+a_j}{b_j+u_j}, \tag{21}$$
#
# $$\hat\beta_{BS} = \sum_j P_j\,\beta_j, \tag{22}$$
#
# $$\hat R_{BS} = \sum_j P_j\left(1 + \frac{g_j}{b_j+u_j}\right)^{-(n+a_j)}, \tag{23}$$
#
# $$\hat H_{BS} = \sum_j P_j\,\frac{n+a_j}{(b_j+u_j)(t+\beta_j)}. \tag{24}$$
#
# Under LINEX, it is the mean inside the logarithm of (5) that is averaged:
#
# $$\hat\alpha_{BL} = -\frac1c\log\left[\sum_j P_j\left(1 + \frac{c}{b_j+u_j}\right)^{-(n+a_j)}\right], \tag{25}$$
#
# $$\hat\beta_{BL} = -\frac1c\log\left[\sum_j P_j\,e^{-c\beta_j}\right], \tag{26}$$
#
# $$\hat R_{BL} = -\frac1c\log\left[\sum_j \sum_r P_j\,\frac{(-c)^r}{\Gamma(r+1)}\left(1 + \frac{r g_j}{b_j+u_j}\right)^{-(n+a_j)}\right], \tag{27}$$
#
# $$\hat H_{BL} = -\frac1c\log\left[\sum_j P_j\left(1 + \frac{c}{(b_j+u_j)(t+\beta_j)}\right)^{-(n+a_j)}\right]. \tag{28}$$
#
# We try three scales on our sample, with equal chances, and $a_j = 3$ and $b_j = 2$ at each. Factors that are the same for every $j$ cancel in (20), so we leave them out.

# %%
allowed = np.array([1.0, 2.0, 4.0])
u_j = np.array([u_at(scale) for scale in allowed])
v_j = np.log1p(failures_seen / allowed[:, None]).sum(axis=1)
weights = np.exp(-v_j) / allowed**5 / (2 + u_j) ** 8  # (19)
P = weights / weights.sum()  # (20)

# %% [markdown]
# Equations (21) and (22) are then two weighted sums.

# %%
mixture = fz.conjugate(small, lomax, (3, 2), beta=allowed)
by_library = [mixture.estimate("alpha"), mixture.estimate("beta")]
formulas.confirm("BS of α and of β", [P @ (8 / (2 + u_j)), P @ allowed], by_library)

# %% [markdown]
# ### Choosing the priors
#
# Ten scales need twenty numbers $a_j$ and $b_j$, and nobody has such detailed beliefs. The paper gets them from beliefs about the reliability. Before any data, (O1) with $n = u = 0$ gives the prior mean of $R(t)$ at the scale $\beta_j$:
#
# $$\bar R = \left(1 + \frac{g_j}{b_j}\right)^{-a_j}. \tag{29}$$
#
# Stating $\bar R$ at two times gives two equations, for the two unknowns. Take logarithms and divide one equation by the other, and $a_j$ cancels. The ratio of the two values of $\log\bar R$ must then equal a function of $b_j$ alone, which runs from 1, as $b_j$ goes to 0, to the ratio of the two values of $g_j$, as $b_j$ goes to infinity. **So (29) has a solution only if the ratio of the logarithms of the two reliabilities falls between those limits.**
#
# The paper estimates the two reliabilities from the sample itself, so the data are used twice. And there is often no solution, however large the sample. For a true Lomax law, $\log R = -\alpha g$, so the true ratio lies exactly on the upper limit, and an estimate of it falls beyond that limit about half of the time. The second line below asks for a fall that is too steep.

# %%
for reliabilities in (0.6, 0.45), (0.6, 0.3):
    a_j, b_j = fz.prior_from_reliability(lomax, (1, 2), reliabilities, beta=3)
    print(f"R(1), R(2) = {reliabilities}: a = {a_j:.3f}, b = {b_j:.3f}")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The mixture is checked for two scales, with any chances and any priors.
psi, v, weight_total = sp.symbols("psi v W", positive=True)
varying = beta, a, b, u, v, psi
two = [{symbol: sp.Symbol(f"{symbol}{j}", positive=True) for symbol in varying} for j in "12"]


def over_scales(term):
    return sum(term.xreplace(scale) for scale in two)


names = r"\beta_j", "a_j", "b_j", "u_j", "v_j", r"\psi_j"
formulas.let(dict(zip(names, varying, strict=True)) | {"g_j": sp.log(1 + time / beta)})
weight = psi * sp.exp(-v) / beta**n * mass.subs({A: n + a, B: b + u}) / mass.subs({A: a, B: b})
formulas.let({"w_j": weight, r"\sum_j": over_scales})
formulas.verify("19")
formulas.define("20")
means[beta], transforms[beta] = beta, sp.exp(-c * beta)
for name, q in (SYMBOLS | {r"\beta": beta}).items():
    squared, exponential = (
        over_scales(weight * e[q]) / over_scales(weight) for e in (means, transforms)
    )
    formulas.let({rf"\hat {name}_{{BS}}": squared, rf"\hat {name}_{{BL}}": linex(exponential)})
formulas.let({r"\bar R": gamma_mean(R, a, b)})
formulas.verify(*map(str, range(21, 30)))

QUANTITIES = {"alpha": "alpha", "beta": "beta", "R": "survival", "H": "hazard"}
at = {n: 5, c: 0.01, time: 2}
for scale, j in zip(two, (0, 1), strict=True):
    at |= dict(zip(scale.values(), (allowed[j], 3, 2, u_j[j], v_j[j], 0.5), strict=True))
pair = fz.conjugate(small, lomax, (3, 2), beta=allowed[:2])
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
# $$\mathrm{MSE} = \frac{\alpha^2\,(n+2)}{(n-1)(n-2)}. \tag{O3}$$

# %% jupyter={"source_hidden": true} tags=["hide-input"]
moments = [sp.gamma(n + 2 - k) / sp.gamma(n + 2) * alpha**k for k in (1, 2)]  # for n + 2 failures
formulas.let({"n": n + 2})
formulas.let(
    {r"\mathrm{MSE}": (n + 2) ** 2 * moments[1] - 2 * (n + 2) * alpha * moments[0] + alpha**2}
)
formulas.verify("O3")
formulas.summary()


# %% [markdown]
# ## Re-running the paper
#
# ### What the paper leaves open
#
# We decided these from the text alone, before looking at any comparison, except where a row says otherwise. We call the result the *stated method*. A number whose outcome changes under another reading that we try is *undetermined*.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | Whether $\alpha$ is drawn again from the prior in each replication | It stays at 2.32 | The text points both ways. Steps 2 and 3 of section 4.1 name that value. But step 5 repeats steps 1 to 4, and step 1 is the draw. So we also run it with $\alpha$ drawn again. |
# | What $n$ is in (6) under censoring | The number of failures seen | That is the number of densities in the product. |
# | The two times for (29) | The values ranked about a third and two thirds up the sample | None are stated. These avoid the extremes. |
# | The sample's reliability at those times | $(n - i + 0.625)/(n + 0.25)$ at rank $i$ | A standard plotting position. It ignores the scheme, so we also try one that allows for it. |
# | What to do when (29) has no solution | $a_j = 1$, with $b_j$ matching the first value | A weak prior of our own. It turns out to be needed in about half of all samples or more, so we give no verdict on a Bayes entry of Tables 3 to 5, unless it is impossible under any prior. We decided that **after** seeing the results. |
# | Samples with no finite MLE | Left out, and counted | Keeping them would make the MSEs of $\alpha$ and $\beta$ infinite. For $R$ and $H$ we also try their limits. |
# | A LINEX estimate that does not exist | Left out, and counted | The formula then gives no real number. |
#
# ### The scale known
#
# Tables 1 and 2 need only the integrals over $u$, which the folded cell computes. As a check, it also simulates real samples under each scheme, and tests the simulated MSEs as if they were printed numbers. That tests the claim that the scheme does not matter. Among so many numbers a false alarm is no surprise, and it comes in pairs for the MLE, whose hazard is just a multiple of its shape.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def scheme_of(design):
    """The scheme, and its label in the paper."""
    if design.isdigit():
        return fz.Scheme.records(int(design)), f"n={design}"
    units, seen, when = design.split()
    out, rest = int(units) - int(seen), [0] * (int(seen) - 1)
    each = out // int(seen)
    removed, label = {
        "first": ([out, *rest], f"{out},0,...,0"),
        "last": ([*rest, out], f"0,...,0,{out}"),
        "evenly": ([each] * len(rest) + [out - each * len(rest)], f"{each},...,{each}"),
    }[when]
    return fz.Scheme.progressive(removed), f"({units},{seen}) ({label})"


def quantities(alpha, beta):
    return {
        "alpha": alpha,
        "beta": beta,
        "R": np.exp(-alpha * np.log1p(t / beta)),
        "H": alpha / (beta + t),
    }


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


def with_total(u, n):
    """The estimates for samples of n failures whose statistic is u."""
    return scale_known(fz.Sample.exact(known[1] * np.expm1(u / n)[:, None], counts=n))


def exact_risks(n):
    law, truth = stats.gamma(n, scale=1 / known[0]), quantities(*known)
    u = np.exp(np.arange(-30, np.log(law.isf(1e-17)), 0.04))
    on_grid, typical = with_total(u, n), with_total(law.ppf((np.arange(20_000) + 0.5) / 20_000), n)
    risks = {key: 0.04 * (u * law.pdf(u)) @ (v - truth[key[0]]) ** 2 for key, v in on_grid.items()}
    assert n < 3 or np.isclose(risks["alpha", "ML"], known[0] ** 2 * (n + 2) / (n - 1) / (n - 2))
    return {key: sim.mse(typical[key], truth[key[0]], exact=risk) for key, risk in risks.items()}


records = [str(count) for count in record_counts]
first_part = records + [design for design in schemes if int(design.split()[0]) <= 20]
failures = {design: len(scheme_of(design)[0]) for design in records + schemes}
risks = {n: exact_risks(n) for n in sorted({failures[design] for design in first_part})}


class Entry(NamedTuple):
    """What one number in the paper's tables is the MSE of."""

    design: str
    quantity: str
    method: str
    scale_is_known: bool


def places(designs, scale_is_known):
    """Each entry of these designs, under its table, row and column in the paper."""
    entries = {}
    methods = "ML", "BS", "BL c=-2", "BL c=-0.5", "BL c=2"
    for design, name, method in product(designs, QUANTITIES, methods):
        entry, label = Entry(design, name, method, scale_is_known), scheme_of(design)[1]
        if design.isdigit():
            entries[f"Table {1 if scale_is_known else 3}", f"{name} {label}", method] = entry
        elif method in ("ML", "BS", "BL c=-0.5"):
            number = 2 if scale_is_known else 4 if name in ("alpha", "beta") else 5
            entries[f"Table {number}", label, f"{name} {method[:2]}"] = entry
    return entries


def filed(measures, scale_is_known):
    """File {design: {(quantity, method): measure}} under the paper's tables."""
    return {
        key: measures[entry.design][entry.quantity, entry.method]
        for key, entry in places(measures, scale_is_known).items()
        if (entry.quantity, entry.method) in measures[entry.design]
    }


def errors(study, truth):
    true = quantities(*truth)
    return {
        d: {k: sim.mse(v, true[k[0]]) for k, v in draws.items() if k[0] in true}
        for (d,), draws in study.items()
    }


def known_experiment(rng, size, design):
    return scale_known(
        fz.draw_ordered(scheme_of(design)[0], lomax, size, rng, alpha=known[0], beta=known[1])
    )


def simulated_known(seed, size):
    return filed(
        errors(
            sim.simulate(known_experiment, sim.grid(design=first_part), size, seed, block=2500),
            known,
        ),
        True,
    )


exact = filed({design: risks[failures[design]] for design in first_part}, True)
simulated = simulated_known(seed, replications)
tests = [
    audit.agreement(audit.Printed(f"{simulated[k].value:.6e}"), m, replications)
    for k, m in exact.items()
]
assert min(test.p for test in tests) > 1e-7
ratios = [simulated[key].value / measure.value for key, measure in exact.items()]
flagged = [" ".join(key) for key, test in zip(exact, tests, strict=True) if not test.agrees]
run.say(
    f"Simulation agrees with {sum(t.agrees for t in tests)} of the {len(tests)} exact values. "
    f"Their ratios run from {min(ratios):.2f} to {max(ratios):.2f}. "
    f"The least p-value is {min(t.p for t in tests):.2g}. Flagged: {'; '.join(flagged) or 'none'}."
)


# %% [markdown]
# ### Both unknown
#
# Tables 3 to 5 need a simulation. One *replication* draws a sample, finds the MLE, sets up Soland's prior by (29), and computes the Bayes estimates. The library works on a whole batch of replications at once, and this takes a few seconds.
#
# Then we open the file of printed numbers. Each is tested against ours: could a study of 5,000 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def soland(sample, fallback=1.0, by_scheme=False):
    n, gammas = len(sample), sample.scheme.gammas
    ranks = np.array([max(round(n / 3), 1), max(round(2 * n / 3), 2)])
    reliability = (n - ranks + 0.625) / (n + 0.25)
    if by_scheme:  # the mean of R at each order statistic, under the sample's own scheme
        reliability = np.cumprod(gammas / (gammas + 1))[ranks - 1]
    times = [sample.a[:, [rank - 1]] for rank in ranks]
    a, b = fz.prior_from_reliability(lomax, times, reliability, beta=scales)
    unsolved = np.isnan(a)
    matched = np.log1p(times[0] / np.array(scales)) / np.expm1(-np.log(reliability[0]) / fallback)
    hyperparameters = np.where(unsolved, fallback, a), np.where(unsolved, matched, b)
    posterior = fz.conjugate(sample, lomax, hyperparameters, beta=scales)
    shapes = (-2, -0.5, 2) if min(sample.removed) < 0 else (-0.5,)
    return bayes_estimates(posterior, QUANTITIES, shapes) | {"fallback": unsolved.mean(axis=1)}


def draw(rng, size, design):
    return fz.draw_ordered(
        scheme_of(design)[0], lomax, size, rng, alpha=unknown[0], beta=unknown[1]
    )


def at_the_limit(sample):
    """R and H under the exponential law, which a Lomax fit with no maximum approaches."""
    rate = len(sample) / ((1 + sample.removed) * sample.a).sum(axis=1)
    return {"R": np.exp(-rate * t), "H": rate}


def unknown_experiment(rng, size, design):
    sample = draw(rng, size, design)
    mle = fz.fit(sample, lomax)
    missing = mle.status == "no_finite_maximum"
    found = {(name, "ML"): values for name, values in quantities(**mle.params).items()}
    for name, limit in at_the_limit(sample).items():
        found[name, "ML or limit"] = np.where(missing, limit, found[name, "ML"])
    return found | soland(sample) | {"no MLE": missing}


second_part = sim.grid(design=records + schemes)
study = sim.simulate(unknown_experiment, second_part, replications, seed, block=2500)

published = run.published()
ledger = audit.Ledger(published, exact | filed(errors(study, unknown), False), replications=5000)
if (list(known), list(prior)) != ([2.32, 2], [3, 2]):
    ledger.withhold(
        "the design is not the paper's", lambda key: key.table in ("Table 1", "Table 2")
    )
if (list(unknown), list(scales)) != ([3, 3], [k / 10 for k in range(25, 35)]):
    ledger.withhold("the design is not the paper's", lambda key: key.table > "Table 2")
if t != 2:
    ledger.withhold(
        "t is not the paper's", lambda key: bool({key.row[0], key.column[0]} & {"R", "H"})
    )
ledger.never_confirm(
    "this MSE does not exist, and the re-run covers only the samples with an estimate",
    lambda key: (
        key.table > "Table 2"
        and "ML" in key.column
        and not {key.row[0], key.column[0]} & {"R", "H"}
    ),
)

# %% [markdown]
# Two things go wrong often. A handful of early failures rarely shows a heavy tail, so the likelihood rises toward that of an exponential law, and has no maximum. And (29) often has no solution. The table counts both. Its median errors treat a missing MLE as an infinite error.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for (design,), draws in study.items():
    size = np.nan_to_num(np.abs(draws["alpha", "ML"] - unknown[0]), nan=np.inf)
    rows[scheme_of(design)[1]] = {
        "no finite MLE, %": 100 * draws["no MLE"].mean(),
        "median error of alpha, ML": np.median(size),
        "median error of alpha, BS": np.median(np.abs(draws["alpha", "BS"] - unknown[0])),
        "fallback used, % of priors": 100 * draws["fallback"].mean(),
        "no LINEX alpha at c = -0.5, %": 100 * np.isinf(draws["alpha", "BL c=-0.5"]).mean(),
    }
run.table("failures", pd.DataFrame(rows).T.rename_axis("design"), digits=3)

# %% [markdown]
# Where an estimate is missing in most samples, or where our own prior stands in for the paper's, our result rests on a choice of ours. Under our reading these cases are common, and our copy does not say how they were handled. No fair test exists, and those numbers are *undetermined*.
#
# ## Why the numbers differ
#
# We found no procedure that gives these tables. But several things can be shown about them with no simulation at all.
#
# ### Some entries are impossible
#
# The checks below use the paper's own tables, whatever design was chosen above. So we first list the entry that each printed number stands for.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The paper's designs, and the entry behind each printed number
PAPERS_SCHEMES = [
    *("10 5 last", "10 5 first", "10 5 evenly", "10 8 last", "10 8 first"),
    *("20 10 last", "20 10 first", "20 10 evenly", "20 15 last", "20 15 first"),
    *("50 12 last", "50 12 first", "50 25 first", "50 25 evenly"),
]
all_designs = ["3", "5", "7", *PAPERS_SCHEMES]
entries = places(all_designs, True) | places(all_designs, False)
entries = {key: entries[key] for key in published}
key_of = {entry: key for key, entry in entries.items()}

# %% [markdown]
# An estimate of a reliability lies between 0 and 1. A Bayes estimate of $\beta$ lies within the range of its prior, under either loss. An MSE cannot exceed the largest squared error in that range, whatever the method.

# %%
for key, entry in entries.items():
    if entry.quantity == "R":
        truth = (1 + 2 / 2) ** -2.32 if entry.scale_is_known else (1 + 2 / 3) ** -3
        ledger.prove_impossible(key, audit.mse_bound(published[key], truth, low=0, high=1))
    if entry.quantity == "beta" and entry.method != "ML":
        ledger.prove_impossible(key, audit.mse_bound(published[key], 3, low=2.5, high=3.4))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# The proofs in a table, and the entries that rest on our prior
proofs = (
    ledger.frame()
    .query("verdict == 'impossible'")
    .assign(printed=lambda f: f.published.astype(float))
)
bounds = proofs.groupby(proofs.note.str.split(";").str[0].rename("proof")).printed
run.table("proofs", bounds.agg(cells="size", least="min", most="max"), digits=6)

impossible = set(map(tuple, proofs[["table", "row", "column"]].to_numpy()))
on_our_prior = {k for k, e in entries.items() if not e.scale_is_known and e.method != "ML"}
ledger.withhold(
    "(29) often has no solution, so the re-run rests on a prior of our own",
    lambda key: key in on_our_prior - impossible,
)
fallback_shares = [draws["fallback"].mean() for draws in study.values()]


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
# Take any two of these estimators. As $u$ runs over all positive values, their two squared errors trace a curve in the plane, and every sample gives one point on it. The two MSEs are the mean of 5,000 such points. A mean of points on a curve lies in the curve's *convex hull*, which is the region enclosed by a string pulled tight around it. So **a printed pair outside the hull cannot come from any samples**, of any law, in any number. We check every pair of entries that share a design, allowing for rounding.

# %%
TRUE_VALUES = {"alpha": 2.32, "R": 2**-2.32, "H": 2.32 / 4}
every_u = np.geomspace(
    [1e-100, 1e-4, 0.1, 100], [1e-4, 0.1, 100, 1e8], 800, endpoint=False
).T.ravel()


def error_curves(design):
    """For each printed entry of a design, its estimator's error at every value of u."""
    estimates = estimates_from(every_u, len(scheme_of(design)[0]))
    return {
        key: estimates[entry.quantity, entry.method] - TRUE_VALUES[entry.quantity]
        for key, entry in entries.items()
        if entry.scale_is_known and entry.design == design
    }


outside = {}  # each entry that is in a pair outside its hull, with the first such partner
for design in all_designs:
    curves = error_curves(design)
    for one, other in combinations(curves, 2):
        if one in outside and other in outside:
            continue
        if finding := audit.mse_hull(published[one], published[other], curves[one], curves[other]):
            outside.setdefault(one, f"{finding}; its partner is {other.row}, {other.column}")
            outside.setdefault(other, f"{finding}; its partner is {one.row}, {one.column}")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Record the findings, check the check, and draw one hull
for key, finding in outside.items():
    ledger.note_contradiction(key, finding)

if (list(known), list(prior), t) == ([2.32, 2], [3, 2], 2):
    by_formula, by_library = (
        estimates_from(np.array([0.5, 3.0]), 5),
        with_total(np.array([0.5, 3.0]), 5),
    )
    assert all(np.allclose(by_formula[name], by_library[name]) for name in by_library)
    for design in records[:1]:  # our own simulated MSEs must never be accused
        curves = error_curves(design)
        ours = {key: audit.Printed(f"{simulated[key].value:.5f}") for key in curves}
        for one, other in combinations(curves, 2):
            assert not audit.mse_hull(ours[one], ours[other], curves[one], curves[other])

across, up = ("Table 1", "alpha n=3", "BS"), ("Table 1", "alpha n=3", "BL c=2")
curves = error_curves("3")
points = np.column_stack([curves[across], curves[up]]) ** 2
plt.figure(figsize=(6.5, 3.6))
plt.fill(
    *points[spatial.ConvexHull(points).vertices].T, color="0.85", label="what samples can give"
)
plt.plot(*points.T, color="C0", label="one sample, at each value of u")
plt.plot(published[across].value, published[up].value, "X", c="C1", ms=9, label="printed")
plt.gca().set(xlim=(0, 1.4), ylim=(0, 1.4), title="Table 1: the shape, from three records")
plt.gca().set(xlabel="squared error or MSE of BS", ylabel="the same, of BL with c = 2")
plt.legend(loc="upper left", bbox_to_anchor=(1, 1))
run.figure("hull", "The printed pair of MSEs lies outside the region that any samples can give")
with_known_scale = sum(entry.scale_is_known for entry in entries.values())
run.say(
    f"Of the {with_known_scale} entries of Tables 1 and 2, {len(outside)} are in at least one pair "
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
for key, entry in entries.items():
    if entry.method == "BS" and entry.design.isdigit():
        lower = published[key_of[entry._replace(method="BL c=2")]]
        uppers = [published[key_of[entry._replace(method=m)]] for m in ("BL c=-2", "BL c=-0.5")]
        finding = audit.mse_between(published[key], lower, min(uppers, key=lambda p: p.value))
        ledger.note_contradiction(key, finding)
        if finding:
            too_large.append(f"- {key.table}, {key.row}: {finding}.")
run.say("\n".join(too_large))

# %% [markdown]
# ### The shape and the hazard contradict each other
#
# With $\beta = 2$ and $t = 2$, the hazard is $\alpha/4$. By (12), its estimate BS is the shape's divided by 4, and the same holds for the MLE. Every error is then divided by 4, so **the MSE of the shape must be exactly 16 times that of the hazard**. That is true in every study, of any size, from any samples. For LINEX the rule holds only when the two values of $c$ are matched: by (14) and (16), the hazard's estimate at $c = -2$ is a quarter of the shape's at $c = -0.5$. That gives three more pairs in Table 1, and none in Table 2.

# %%
MATCHED = {"ML": "ML", "BS": "BS", "BL c=-0.5": "BL c=-2"}  # the shape's method, and the hazard's
pairs = []
for key, entry in entries.items():
    if entry.scale_is_known and entry.quantity == "alpha" and entry.method in MATCHED:
        of_hazard = entry._replace(quantity="H", method=MATCHED[entry.method])
        if of_hazard in key_of:
            pairs.append((key, key_of[of_hazard]))

ratios, clashes = [], 0
for of_shape, of_hazard in pairs:
    clash = audit.mse_ratio(published[of_shape], published[of_hazard], 4, 4)
    ledger.note_contradiction(of_shape, clash)
    ledger.note_contradiction(of_hazard, clash)
    ratios.append(published[of_shape].value / published[of_hazard].value)
    clashes += bool(clash)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the ratios
plt.figure(figsize=(7.5, 2.6))
for table, marker in {"Table 1": "o", "Table 2": "s"}.items():
    chosen = [j for j, (key, _) in enumerate(pairs) if key.table == table]
    plt.semilogy(np.add(chosen, 1), np.take(ratios, chosen), marker, ls="", label=table)
plt.axhline(16, color="k", linewidth=0.8, label="what the formulas require")
plt.gca().set(
    xlabel="pair of entries", ylabel="shape's MSE / hazard's", yticks=[8, 16, 32, 64, 128]
)
plt.gca().yaxis.set_major_formatter("{x:g}")
plt.minorticks_off()
plt.legend()
run.figure("ratios", "The printed ratios, which should all be 16")
run.say(
    f"Of the {len(pairs)} pairs, {clashes} break the rule by more than rounding allows. The ratios "
    f"run from {min(ratios):.1f} to {max(ratios):.0f}. The nearest is "
    f"{min(ratios, key=lambda ratio: abs(ratio - 16)):.2f}, which breaks it only marginally."
)

# %% [markdown]
# This also ends the search by *inversion*, in which we ask what estimates a printed number implies. The ratios are not even constant, so no other $t$ or $\beta$ would mend them. No set of estimates of $\alpha$, however it was made, gives both columns. One entry, 0.26976 in Table 1, agrees with our exact value. But it is in one of these pairs, so it does not count as reproduced.
#
# ### The errors are smaller than the data allow
#
# With $n$ failures, no unbiased estimator of the shape has a variance below $\alpha^2/n$. That is the Cramér-Rao bound, or *information bound*. The MLE is biased, but by (O3) its MSE is larger still. For five failures the bound is about 1.08, while Table 2 prints about 0.025.

# %%
below = []
for key, entry in entries.items():
    if entry.scale_is_known and (entry.quantity, entry.method) == ("alpha", "ML"):
        finding = audit.variance_bound(published[key], 2.32**2 / len(scheme_of(entry.design)[0]))
        ledger.note_bound(key, finding)
        below.append(bool(finding))
run.say(f"Of the {len(below)} printed MSEs of the shape's MLE, {sum(below)} lie below that bound.")

# %% [markdown]
# With both parameters unknown, many ML entries have no fair test, because most of their samples have no MLE. But we can still ask how small the MSE could be, however those samples were treated. Give each of them an error of zero, and cap every other squared error at 9. No treatment does better than that. We chose this cap after seeing the results, and any cap gives a valid bound.

# %%
no_test = ledger.frame().set_index(["table", "row", "column"]).verdict == "undetermined"
too_small = []
for key, entry in entries.items():
    if no_test[key] and entry.method == "ML" and not entry.scale_is_known:
        if list(unknown) != [3, 3] or t != 2 or (entry.design,) not in study:
            continue  # this run does not have the paper's design
        error = study[entry.design,][entry.quantity, "ML"] - quantities(3, 3)[entry.quantity]
        floor = sim.average(np.minimum(np.nan_to_num(error) ** 2, 9))
        least = floor.value - 5 * floor.mcse * np.sqrt(1 + replications / 5000)
        what = "the least MSE that any treatment of the samples with no MLE allows"
        finding = audit.variance_bound(published[key], least, what)
        ledger.note_bound(key, finding)
        too_small.append(bool(finding))
run.say(
    f"Of the {len(too_small)} ML entries with no fair test, {sum(too_small)} lie below even that "
    "floor, by more than five standard errors."
)


# %% [markdown]
# ### What else we tried
#
# We ran the other choices from our table of open points. We also tried an MSE divided by the number of failures, the squared bias in place of the MSE, and exchanging the rows for $R$ in Table 3 with those for $\alpha$ or $\beta$. The Bayes columns move a good deal, but nothing brings a table into line.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def redrawn(rng, size, design):
    alpha = stats.gamma(prior[0], scale=1 / prior[1]).ppf(rng.random(size))
    n, true = failures[design], quantities(alpha, known[1])
    u = np.minimum(stats.gamma(n).ppf(rng.random(size)) / alpha, 600 * n)  # beyond it, x overflows
    shift = {name: quantities(*known)[name] - true[name] for name in true}  # keeps each error
    return {key: estimate + shift[key[0]] for key, estimate in with_total(u, n).items()}


fewer = max(replications // 5, 50)
found = sim.simulate(redrawn, sim.grid(design=first_part), fewer, seed, block=2500)
ledger.try_reading("alpha redrawn from the prior", filed(errors(found, known), True))
others = {
    "a strong fallback prior": {"fallback": 100.0},
    "R estimated for the scheme": {"by_scheme": True},
}
for name, options in others.items():
    found = sim.simulate(
        lambda rng, size, design, options=options: soland(draw(rng, size, design), **options),
        second_part,
        fewer,
        seed,
        block=2500,
    )
    ledger.try_reading(name, filed(errors(found, unknown), False))
with_limits = {
    cell: {(name, "ML"): draws[name, "ML or limit"] for name in "RH"}
    for cell, draws in study.items()
}
ledger.try_reading(
    "R and H at their limits, where there is no MLE", filed(errors(with_limits, unknown), False)
)


def squared_bias(estimates, truth):
    """The square of the mean error, linearised so that it has a Monte Carlo error."""
    bias = sim.bias(estimates, truth).value
    return sim.average(bias * (2 * (estimates - truth) - bias))


found = sim.simulate(known_experiment, sim.grid(design=first_part), fewer, seed, block=2500)
slips = {"MSE divided by the failures": {}, "squared bias": {}}
for source, true in (found, quantities(*known)), (study, quantities(*unknown)):
    divided, squared = {}, {}
    for ((design,), draws), name in product(source.items(), QUANTITIES):
        for key in (key for key in draws if key[0] == name):
            error = (draws[key] - true[name]) / failures[design] ** 0.5
            divided.setdefault(design, {})[key] = sim.mse(error, 0)
            squared.setdefault(design, {})[key] = squared_bias(draws[key], true[name])
    slips["MSE divided by the failures"] |= filed(divided, source is found)
    slips["squared bias"] |= filed(squared, source is found)
for (name, results), number in product(slips.items(), range(1, 6)):
    ledger.try_slip(name, {key: m for key, m in results.items() if key[0] == f"Table {number}"})
for other in "alpha", "beta":
    swap, exchanged = {"R": other, other: "R"}, {}
    for (table, row, column), measure in ledger.rerun.items():
        if table == "Table 3" and (name := row.split()[0]) in swap:
            exchanged[table, row.replace(name, swap[name]), column] = measure
    ledger.try_slip(f"rows for R and {other} exchanged", exchanged)
columns = ["tried", "block", "cells", "agree before", "agree after", "explains"]
tried = ledger.attempts()[columns]
run.table("tried", tried, fold=f"The {len(tried)} procedures tried")

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black mark is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. A number inside its bar is still *undetermined* if the test could not have caught a gross error there, and so is any number whose estimate is missing in most samples. Where an MSE does not exist, the size of a miss reflects a few huge draws of ours, and only its direction means anything. ML is maximum likelihood, BS is Bayes under squared error, and BL is Bayes under LINEX.
#
# ### Table 1
#
# Records, with the scale known. The re-run values are exact.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Table 2
#
# Progressive censoring, with the scale known and $c = -0.5$. Each label gives the units and the failures, and then the withdrawals. Schemes with the same number of failures have the same exact values.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 2")

# %% [markdown]
# ### Table 3
#
# Records, with both parameters unknown. The MSEs of the MLEs of $\alpha$ and $\beta$ do not exist. The values shown cover the samples with a finite MLE, and a few huge estimates dominate them. A printed value counts as differing only if it is too small even when our largest errors are capped.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 3")

# %% [markdown]
# ### Table 4
#
# Progressive censoring, with both parameters unknown: the parameters. The Bayes estimates of $\beta$ look good for a poor reason. So few failures say almost nothing about $\beta$, so its estimate stays near the prior mean of 2.95, which lies next to the truth.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 4")

# %% [markdown]
# ### Table 5
#
# The same samples: the reliability and the hazard.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 5")

# %% [markdown]
# ## An example of our own
#
# The paper has no real data, so this example is **ours**. Take the 19 breakdown times of an insulating fluid from the [Burr XII chapter](burr12_fuzzy.ipynb), and suppose that the test had been stopped at the 14th failure. We estimate the chance of lasting 10 minutes, with Soland's prior on scales from 2 to 40 minutes, and an exponential prior of mean 2 for the shape. The complete sample shows how far stopping moves the estimates. The observed share is only a rough guide, since with 19 units it is itself uncertain by about 0.1.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
# ## The paper's conclusions
#
# Section 5 concludes that the Bayes estimators "are superior to the MLEs", and that the errors fall with more failures and with less censoring. With the scale known, we compare exact values. With both unknown, we compare squared errors on the same samples, and the Bayes side then often rests on our own prior.
#
# A sample with no MLE needs care. The parameters then have no estimate, so we cap their squared errors at the square of the true value, and a missing estimate gets the cap. But the estimates of $R$ and $H$ do exist: they settle at those of the exponential law that the fit approaches. We use those limits. Leaving such samples out would not always flatter maximum likelihood.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
true = quantities(*unknown)
rows = {
    scheme_of(design)[1]: {
        f"{name}, {label}": sim.mse(draws[name, method], true[name]).value
        for name in "RH"
        for label, method in {
            "ML left out": "ML",
            "ML with limits": "ML or limit",
            "BS": "BS",
        }.items()
    }
    for (design,), draws in study.items()
}
limits = pd.DataFrame(rows).T.rename_axis("MSE")
run.table("limits", limits, digits=2, fold="The MSEs of R and H, with and without those samples")
worse = limits["R, ML left out"] / limits["R, ML with limits"]
wins = limits.index[limits["R, ML with limits"] < limits["R, BS"]]
run.say(
    f"For R, leaving them out multiplies the MSE of ML by between {worse.min():.2f} and "
    f"{worse.max():.2f}. With the limits, ML has the smaller MSE in {len(wins)} of the "
    f"{len(limits)} designs. In the first, {limits.index[0]}, it has {limits.iloc[0, 1]:.3f}, "
    f"against {limits.iloc[0, 2]:.3f} for BS."
)

claims = audit.Claims()
for label, names in {"the shape and the hazard": ("alpha", "H"), "the reliability": ("R",)}.items():
    cases = product(risks.items(), names, ("BS", "BL c=-2", "BL c=-0.5", "BL c=2"))
    gains = {f"{q}, {m}, {n} failures": r[q, "ML"].value - r[q, m].value for (n, r), q, m in cases}
    claims.compare(f"Scale known: Bayes beats ML for {label}", gains)
falls = {
    f"{q}, {method}, {m} to {n} failures": risks[m][q, method].value - risks[n][q, method].value
    for m, n in pairwise(risks)
    for q, method in risks[n]
}
claims.compare("Scale known: the MSE falls with more failures, and so with less censoring", falls)

loss = {}
for ((design,), draws), name, method in product(study.items(), true, ("ML", "BS", "BL c=-0.5")):
    squared = (draws.get((name, f"{method} or limit"), draws[name, method]) - true[name]) ** 2
    if name in "RH":  # a LINEX estimate that does not exist is left out, and counted
        loss[design, name, method] = np.where(np.isinf(squared), np.nan, squared)
    else:
        loss[design, name, method] = np.fmin(squared, true[name] ** 2)
for label, names in {
    "the parameters, with errors capped": ("alpha", "beta"),
    "R and H": ("R", "H"),
}.items():
    cases = product(records + schemes, names, ("BS", "BL c=-0.5"))
    gains = {f"{q}, {m}, {scheme_of(d)[1]}": loss[d, q, "ML"] - loss[d, q, m] for d, q, m in cases}
    claims.compare(f"Both unknown: Bayes beats ML for {label}", gains)
more = [*pairwise(records)]
more += [
    (d, e)
    for d, e in pairwise(sorted(schemes, key=lambda d: (d.split()[::2], failures[d])))
    if d.split()[::2] == e.split()[::2]
]
cases = product(more, true, ("ML", "BS", "BL c=-0.5"))
falls = {f"{q}, {m}, {d} to {e}": loss[d, q, m] - loss[e, q, m] for (d, e), q, m in cases}
claims.compare("Both unknown: the MSE falls with more records or less censoring", falls)
run.conclusions(claims)

bayes_loses = [
    published[key].value > published[key_of[entry._replace(method="ML")]].value
    for key, entry in entries.items()
    if entry.method != "ML"
]
run.say(
    f"In the paper's own tables, a Bayes estimate has a larger MSE than the MLE in "
    f"{sum(bayes_loses)} of the {len(bayes_loses)} comparisons."
)

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
count = ledger.counts()
run.conclude(
    ledger,
    claims,
    formulas,
    title="Inference for Lomax distribution under generalized order statistics",
    authors="Not named in our copy",
    question="From records or a censored test, is a Bayes estimate better than the MLE?",
    holds="The formulas are right, apart from one missing logarithm that changes no estimate.",
    fails=f"""The tables do not follow from them, and we found no procedure that gives them.

    With the scale known, every estimator is a function of one statistic, which limits the pairs of
    MSEs that any samples can give. With the stated prior and α = 2.32, {len(outside)} of the
    {with_known_scale} entries of Tables 1 and 2 are in a pair beyond those limits. Two checks need
    neither that prior nor that value. First, the posterior mean lies between two LINEX estimates of
    opposite signs, so its MSE cannot pass the sum of theirs. Yet for α at n = 3, Table 1 prints
    0.86812, beside 0.29065 and 0.39557. Second, the MSE of the shape must be 16 times that of the
    hazard, for maximum likelihood and for the posterior mean. For LINEX that holds when the
    hazard's c is four times the shape's. The rule is broken in {clashes} of the {len(pairs)} pairs.

    In Table 3, {count.impossible} entries are larger than any estimator of their kind could give.
    For example, a reliability lies between 0 and 1, and one has an MSE of 2.43266.

    With both parameters unknown, the MLE often does not exist. Equation (29) has no solution in
    {min(fallback_shares):.0%} to {max(fallback_shares):.0%} of cases, at our choice of its two
    times. Our copy does not say what is done then, so after seeing this we decided to give no
    verdict on the other Bayes entries of Tables 3 to 5. Of the {len(too_small)} maximum likelihood
    entries with no fair test, {sum(too_small)} are too small even if every sample with no MLE is
    given an error of zero.""",
    conclusions=f"""They mostly survive. Bayes beats maximum likelihood for the parameters, and the
    errors mostly fall with more failures. For the reliability, Bayes does not always win. In the
    paper's own tables it loses {sum(bayes_loses)} of {len(bayes_loses)} comparisons. With both
    parameters unknown, we cap each parameter's squared error at the square of its true value. That
    comparison rests on a prior of ours, which stands in where (29) has no solution, and on the
    paper's prior for the scale, which is centred near the truth.""",
)


def simulated_unknown(seed, size):
    return filed(
        errors(sim.simulate(unknown_experiment, second_part, size, seed, block=2500), unknown),
        False,
    )


if honest_studies:
    rates = audit.calibrate(
        published,
        lambda s: exact | simulated_unknown(s, replications),
        lambda s: simulated_known(s, 5000) | simulated_unknown(s, 5000),
        5000,
        honest_studies,
        seed,
    )
    run.table("calibration", rates)

# %% [markdown]
# ## Exercises
#
# Put your answer in the cell under each exercise, and run it to check. The folded cell above it has a worked solution.
#
# **1. By hand.** Show that for records, $u$ depends only on the last one, whose power is $m_n = 0$. With $\beta = 2$ and the records 1, 4 and 14, find the MLE of $\alpha$, and its estimate BS under a Gamma(3, 2) prior. Give both, as a list.

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. With m = -1, every term of u but the last has weight 0.
total, sample = np.log(1 + 14 / 2), fz.Sample.records([1, 4, 14])
assert np.isclose(3 / total, fz.fit(sample, lomax, fixed={"beta": 2}).params["alpha"])
assert np.isclose(6 / (2 + total), fz.conjugate(sample, lomax, (3, 2), beta=2).estimate("alpha"))
exercises.solution(1, [3 / total, 6 / (2 + total)], hint="u is log 8. Use (31) and (10).")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown]
# **2. A better multiple.** The MLE is $n/u$. Which multiple $k/u$ has the least MSE? Give that MSE for five failures and $\alpha = 2.32$. Could any such estimator give the 0.025 or so that Table 2 prints?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The best k is n - 2, and its MSE is alpha**2 / (n - 1). So no.
k = sp.Symbol("k", positive=True)
risk = k**2 * alpha**2 / ((n - 1) * (n - 2)) - 2 * k * alpha**2 / (n - 1) + alpha**2
least = risk.subs(k, sp.solve(risk.diff(k), k)[0]).subs({alpha: 2.32, n: 5})
exercises.solution(2, float(least), hint="Expand the square as for (O3), and minimise over k.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)


# %% [markdown]
# **3. An open question.** If the scheme does not change the precision, why choose one over another? The call `fz.draw_ordered(fz.Scheme.progressive(removed), lomax, 2000, alpha=2.32, beta=2).a` gives 2,000 rows of failure times. Use it to simulate how long the test lasts, for 5 failures among 10 units at $\alpha = 2.32$ and $\beta = 2$. Which way of withdrawing ends it soonest: `"first"`, `"evenly"` or `"last"`? What might still make another way better?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. Withdrawing last keeps the most units at risk, so failures come fastest. Withdrawing
# first frees units early for other uses, and sees more of the tail, which helps with the scale.
def median_duration(when):
    scheme = scheme_of(f"10 5 {when}")[0]
    return np.median(fz.draw_ordered(scheme, lomax, 2000, seed, alpha=2.32, beta=2).a[:, -1])


quickest = min(["first", "evenly", "last"], key=median_duration)
exercises.solution(3, quickest, hint="Which keeps the most units at risk?")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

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
run.finish()  # saves the tables and figures, if `out` names a folder

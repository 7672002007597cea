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
# > Sahar Ahmed Mohammed, *Maximum Likelihood and Moment Estimation for the Exponentiated Pareto Distribution Based on Fuzzy Data*.
#
# Lifetimes are reported only as one of eight vague labels. Which estimates the shape $\beta$ better from them: maximum likelihood, or matching the mean? The paper finds that maximum likelihood wins, except at $\beta = 1$.
#
# **What you will learn.** This chapter shows how a list of labels becomes a likelihood, and derives Newton's method and the method of moments for such data. It also shows how an error that will not shrink gives away a bias, and why a good fit with a tuned constant is only a lead. It assumes the [primer](primer.ipynb).
#
# **What the re-run found, at the paper's design.** Maximum likelihood wins everywhere, at $\beta = 1$ too. Many printed errors stop falling as the sample grows, while ours keep falling. We have a weak lead for the maximum likelihood columns, and another for the moment columns. The [summary](#Summary) has the details.
#
# Equations numbered like (10) are the paper's, and those like (P1) are ours. SymPy reads every numbered equation from this page and checks it, in the folded cells. We worked from a machine-converted copy, so a formula that is wrong "in our copy" may be right in the journal.
#
# ## Parameters
#
# The defaults are the paper's design, with twenty times its 100 replications. You can change them and run everything again. The computed sentences, tables and figures will follow your values, but **the fixed text describes the paper's design**.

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
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import special

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("exppareto_fuzzy", out), Exercises()
formulas = audit.Formulas(run.equations())
pareto = fz.get_family("exppareto")

# %% [markdown]
# ## The model
#
# Start from a Pareto law, whose chance of failing by the time $y$ is
#
# $$G = 1 - (1+y)^{-\lambda}. \tag{P1}$$
#
# Raising it to a power $\beta$ gives the *exponentiated* Pareto law:
#
# $$F(y) = G^\beta. \tag{2}$$
#
# For a whole number $\beta$, this is the longest of $\beta$ Pareto lifetimes, as in a system that works until its last part fails. The power shapes the early failures, and $\lambda$ sets the tail, which falls like $y^{-\lambda}$. The paper takes $\lambda = 2$ as known. Then the mean exists but the variance does not, which is a poor setting for any method based on a mean.
#
# Differentiating (2) gives the density,
#
# $$f(y) = \beta\lambda\,G^{\beta-1}\,(1+y)^{-(\lambda+1)}. \tag{1}$$
#
# The paper also estimates two functions of $\beta$. The *reliability* is the chance of outliving $y$, and the *hazard* is the rate of failure among the units that have lasted so long:
#
# $$R(y) = 1 - G^\beta, \tag{3}$$
#
# $$h(y) = \frac{f(y)}{R(y)} = \frac{\beta\lambda\,G^{\beta-1}(1+y)^{-(\lambda+1)}}{1 - G^\beta}. \tag{4}$$
#
# Its estimates of these, (15) to (18), put an estimate of $\beta$ into (3) and (4).
#
# ### Figure 1: the eight labels
#
# An observer does not measure a lifetime, but picks one of eight labels, from "about 0.05 or less" to "about 3 or more". Label $j$ has a *membership function* $\mu_j(y)$, which we read as the chance of picking it when the true lifetime is $y$. Each peaks at its own knot, and falls in a straight line to 0 at the neighbouring knots. So the memberships add up to 1 at every $y$, and such a set is called a *fuzzy partition*. For instance, between 2 and 3 the last label rises as $y - 2$, and so the seventh must fall as
#
# $$\mu_7(y) = 3 - y. \tag{P2}$$

# %%
partition = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, (left, right) = plt.subplots(1, 2, width_ratios=(1, 1.4))
times = np.linspace(0.02, 3, 300)
for value in betas:
    left.plot(times, pareto.density(times, beta=value, lam=lam), label=f"β = {value:g}")
left.set(xlabel="lifetime", ylabel="density", ylim=(0, 2), title=f"the laws, with λ = {lam:g}")
left.legend()
fz.plot_memberships(partition, right)
right.plot([2, 2, 3], [1, 2, 0], color="0.5", linestyle=":", label="the seventh, as printed")
right.set(ylim=(0, 2.1), title="Figure 1")
right.legend(loc="upper left")
assert partition.is_orthogonal
run.figure("Figure 1", "The densities, and the eight fuzzy classes")

y, beta, rate, n = sp.symbols("y beta lambda n", positive=True)
G = formulas.define("P1")
F = formulas.define("2")
formulas.let({"f(y)": F.diff(y), "R(y)": 1 - F, "h(y)": -sp.log(1 - F).diff(y)})
formulas.verify("1", "3", "4")
point = {y: 1, beta: 3, rate: 2}
derived = [float(formulas.read(name).subs(point)) for name in ("f(y)", "R(y)", "h(y)")]
computed = [f(1, beta=3, lam=2) for f in (pareto.density, pareto.survival, pareto.hazard)]
np.testing.assert_allclose(computed, derived)
formulas.let({r"\mu_7(y)": 1 - (y - 2)})
formulas.erratum(
    "P2",
    r"\mu_7(y) = \frac{3-y}{\boxed{0.5}}",
    "The memberships would not sum to 1. If used, it changes the estimates a little.",
    label="the seventh membership",
)

# %% [markdown]
# ### A sample is eight counts
#
# Units with the same label cannot be told apart, so a sample is just the number of units with each label. We use this one, of 40 units, throughout the derivations.

# %%
counts = np.array([4, 7, 6, 4, 4, 3, 3, 9])
sample = partition.sample(counts)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, ax = plt.subplots(figsize=(7.5, 2.4))
fz.plot_memberships(partition, ax)
for knot, count in zip([0.03, 0.25, 0.5, 0.75, 1, 1.5, 2, 3], counts, strict=True):
    ax.text(knot, 1.05, count, ha="center", fontweight="bold")
ax.set(ylim=(0, 1.2), title="how many units got each label")
run.figure("counts", "The partition, with the count of each label above its peak")


# %% [markdown]
# ## Maximum likelihood
#
# A unit gets the label with membership $\mu_i$ if its lifetime is some $y$, and that $y$ draws this label. Adding over all $y$, the probability is $\int \mu_i f\,dy$. The log-likelihood is the sum of the logarithms of these, over the $n$ units. The factor $\beta\lambda$ leaves each integral:
#
# $$\ell = n\log\beta + n\log\lambda + \sum_i \log \int G^{\beta-1}(1+y)^{-(\lambda+1)}\,\mu_i\,dy. \tag{9}$$
#
# Its derivatives are much easier to read with one piece of notation. By Bayes' rule, a unit with this label has a lifetime $Y$ whose density is proportional to $\mu_i f$. We write $E_i$ for a mean under that law. For any function $g$ of the lifetime,
#
# $$E_i[g] = \frac{\int g\,\mu_i\,f\,dy}{\int \mu_i\,f\,dy}.$$
#
# Inside the integral of (9), $\beta$ appears only in $G^{\beta-1}$, and differentiating that multiplies it by $\log G$. The derivative of a logarithm then divides by the integral itself, which gives just such a mean. So the slope of the log-likelihood, called the *score*, is
#
# $$\ell' = \frac{n}{\beta} + \sum_i E_i[\log G]. \tag{10}$$
#
# Differentiate once more. The top of each mean gains another factor of $\log G$, and the quotient rule subtracts the square of the mean:
#
# $$\ell'' = -\frac{n}{\beta^2} + \sum_i \left(E_i\left[(\log G)^2\right] - \left(E_i[\log G]\right)^2\right). \tag{12}$$
#
# With exact data, the curvature would be $-n/\beta^2$. Each term of the sum is a variance, so it flattens the peak. It is exactly the information that is lost by not knowing where in its class the lifetime lies.
#
# The maximum likelihood estimate (MLE) makes the score zero. Newton's method replaces the score by its tangent line, and moves to where that line is zero:
#
# $$\beta_{\mathrm{new}} = \beta - \frac{\ell'}{\ell''}. \tag{11}$$
#
# In code, `fz.conditional_mean` gives $E_i$ for each of the eight labels, and the sum over units is a sum weighted by the counts.

# %%
def E(g, beta):
    return fz.conditional_mean(partition.classes, pareto, g, beta=beta, lam=2)


def log_G(y):
    return np.log(-np.expm1(-2 * np.log1p(y)))


# %% [markdown]
# One step of Newton's method is then (10), (12) and (11), line by line.

# %%
def newton(beta):
    score = counts.sum() / beta + counts @ E(log_G, beta)
    variances = E(lambda y: log_G(y) ** 2, beta) - E(log_G, beta) ** 2
    curvature = -counts.sum() / beta**2 + counts @ variances
    return beta - score / curvature


# %% [markdown]
# We take eight steps from $\beta = 0.5$, and check the end against the library.

# %%
newton_path = [0.5]
for _ in range(8):
    newton_path.append(newton(newton_path[-1]))
mle = fz.fit(sample, pareto, fixed={"lam": 2}).params["beta"]
formulas.confirm("The MLE", newton_path[-1], mle, rtol=1e-5)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
mu, f = sp.Function("mu")(y), F.diff(y)


def conditional(g):
    return sp.Integral(g * f * mu, y) / sp.Integral(f * mu, y)


ell = n * sp.log(sp.Integral(f * mu, y))
formulas.let({r"\mu_i": mu, "E_i": conditional, r"\sum_i": lambda term: n * term})
formulas.let({r"\ell": ell, r"\ell'": ell.diff(beta), r"\ell''": ell.diff(beta, 2)})
formulas.verify("9", "10")
formulas.erratum(
    "12",
    r"\ell'' = -\frac{n}{\beta^2} + \sum_i \left(E_i[\boxed{\log G}]"
    r" - \left(E_i[\log G]\right)^2\right)",
    "A square is missing. Newton's method would take shorter steps toward the same limit, "
    "so it changes a result only if the iteration stops early.",
)
_ = formulas.define("11")


# %% [markdown]
# ## The method of moments
#
# The method of moments chooses the $\beta$ for which the law's mean equals the sample's. We need both.
#
# For the law's mean, substitute $u = G$. By (P1), $y = (1-u)^{-1/\lambda} - 1$, and by (2), $u$ has the density $\beta u^{\beta-1}$ between 0 and 1. So the mean of $1 + Y$ is
#
# $$\beta\int_0^1 u^{\beta-1}(1-u)^{-1/\lambda}\,du.$$
#
# That integral is the beta function $B(\beta, 1 - 1/\lambda)$, which is finite only for $\lambda > 1$. In terms of the gamma function, the law's mean is
#
# $$m = \beta\,B\!\left(\beta,\ 1 - \frac1\lambda\right) - 1 = \frac{\Gamma(\beta+1)\,\Gamma(1 - 1/\lambda)}{\Gamma(\beta + 1 - 1/\lambda)} - 1. \tag{P3}$$
#
# For the sample's mean we have no lifetimes, so each is replaced by its mean given its label:
#
# $$\bar y = \frac1n\sum_i E_i[y]. \tag{P4}$$
#
# The paper's (13) sets $m = \bar y$. Both sides depend on $\beta$, so it iterates. Add 1 to each side, and divide by the beta function. With the right side computed at the current $\beta$, that gives the next one:
#
# $$\beta_{\mathrm{next}} = \frac{\bar y + 1}{B\!\left(\beta,\ 1 - \frac1\lambda\right)}. \tag{14}$$

# %%
def moment(beta):
    sample_mean = counts @ E(lambda y: y, beta) / counts.sum()
    return (sample_mean + 1) / special.beta(beta, 1 - 1 / 2)


# %% [markdown]
# Each pass closes only about half of the gap, so this needs dozens of steps. The library solves (13) directly, and the two meet.

# %%
moment_path = [0.5]
for _ in range(40):
    moment_path.append(moment(moment_path[-1]))
solved = fz.fit(sample, pareto, "moments", fixed={"lam": 2}).params["beta"]
formulas.confirm("The moment estimate", moment_path[-1], solved, rtol=1e-5)

# %% jupyter={"source_hidden": true} tags=["hide-input"]
formulas.let({"B": lambda p, q: sp.gamma(p) * sp.gamma(q) / sp.gamma(p + q)})
mean = formulas.define("P3")
anything = fz.Sample.interval(0, np.inf)
assert np.isclose(float(mean.subs(point)), fz.conditional_mean(anything, pareto, beta=3, lam=2)[0])
assert np.isclose(float(mean.subs({beta: 1, rate: 3})), 1 / 2)  # the Pareto law's own mean
formulas.define("P4")
formulas.let({r"\bar y": mean})  # where (13) holds, the iteration must stand still
formulas.let({r"\beta_{\mathrm{next}}": beta})
formulas.verify("14")

_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.9))
grid = np.linspace(0.4, 4.5, 100)
left.plot(grid, fz.log_likelihood(sample, pareto, beta=grid, lam=2), color="0.6")
left.plot(newton_path, fz.log_likelihood(sample, pareto, beta=newton_path, lam=2), "o--")
left.set(xlabel="β", ylabel="log-likelihood", title="Newton's steps climb to the peak")
right.plot(newton_path, "o--", label="Newton, to the MLE")
right.plot(moment_path[:13], "s-.", label="passes through (14)")
right.set(xlabel="step", ylabel="β", title="two iterations, two limits")
right.legend()
run.figure("paths", "Newton's method on the log-likelihood, and the slower moment iteration")

# %% [markdown]
# The two estimates differ because they weigh the labels differently. The last label has no upper end, and under this heavy tail its conditional mean is about 6. So one unit more or less in that class moves $\bar y$ a long way. The score uses $\log G$, which is close to 0 for all long lifetimes, so the MLE hardly cares how long they are. Here is the outcome of all the checks.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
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
# | How a lifetime becomes a label | Drawn with probability equal to its membership | Only then is (9) the true likelihood. We also try the label of largest membership. |
# | The seventh membership | (P2) | The paper's own definition requires the memberships to sum to 1. |
# | The stopping rule | Both iterations run to their limits | The text says to repeat until convergence, and gives no tolerance. |
# | The starting value, "the mean" | Not needed | A limit does not depend on it. |
# | Samples with no estimate | Left out, and counted | This needs every label in the first class, or every label in the last, which is very rare. |
#
# ### The simulation
#
# One *replication* draws a sample of counts, and applies both estimators to it. The library works on a whole batch of replications at once.

# %%
def experiment(rng, size, beta, n, rule="random"):
    chances = fz.class_probabilities(partition, pareto, rule, beta=beta, lam=lam)
    batch = partition.sample(fz.draw_counts(chances, n, size, rng))
    ml, moments = (fz.fit(batch, pareto, m, fixed={"lam": lam}) for m in ("newton", "moments"))
    return {"ML": ml.params["beta"], "Moments": moments.params["beta"]}


# %% [markdown]
# The *design* lists every pair of a true $\beta$ and a sample size. Running it takes about ten seconds.

# %%
design = sim.grid(beta=betas, n=sample_sizes)
study = sim.simulate(experiment, design, replications, seed, block=1000)


# %% [markdown]
# The paper's three tables give the mean squared error (MSE) of three views of the same estimates: $\beta$ itself, the reliability $R(t)$, and the hazard $h(t)$. Only now do we open the file of printed numbers. Each is tested against ours: could a study of 100 replications have printed it? The record of those tests is called the *ledger*, and [The audit](../docs/audit.md) gives its rules.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def views(beta):
    """An estimate of beta, and the reliability and hazard that follow. A failure stays NaN."""
    valid = np.greater(beta, 0) & np.isfinite(beta)
    at = {"beta": np.where(valid, beta, 1), "lam": lam}
    values = beta, pareto.survival(t, **at), pareto.hazard(t, **at)
    return {f"Table {k}": np.where(valid, value, np.nan) for k, value in enumerate(values, 1)}


def tables(study, columns=("ML", "Moments"), source=None):
    return {
        (table, f"beta={beta:g} n={n}", column): sim.mse(values, views(beta)[table])
        for ((beta, n, *_), draws), column in product(study.items(), columns)
        for table, values in views(draws[source or column]).items()
    }


published = run.published()
ledger = audit.Ledger(published, tables(study), replications=100)
if lam != 2:
    ledger.withhold("lam is not the paper's")
if t != 1:
    ledger.withhold("t is not the paper's", lambda key: key.table != "Table 1")
first_look = ledger.counts()
run.say(
    f"Under the stated method, {first_look.reproduced} of the {len(published)} printed "
    f"numbers are reproduced, and {first_look.differs} differ."
)

# %% [markdown]
# ## Why the numbers differ
#
# ### The printed errors level off
#
# An MSE is a variance plus a squared bias. For both estimators, as defined, the two parts shrink as the sample grows, and the MSE falls like $1/n$. On logarithmic axes that is a straight line. Our errors follow it, and the MLE's follow the *information bound*, which is the least variance that these labels allow an unbiased estimator.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
_, axes = plt.subplots(2, len(betas), figsize=(7.5, 4.4), sharex=True, sharey=True, squeeze=False)
for (i, column), (j, value) in product(enumerate(["ML", "Moments"]), enumerate(betas)):
    ax, keys = axes[i, j], [("Table 1", f"beta={value:g} n={n}", column) for n in sample_sizes]
    ax.loglog(sample_sizes, [ledger.rerun[key].value for key in keys], label="re-run")
    shown = [published[key].value if key in published else np.nan for key in keys]
    ax.loglog(sample_sizes, shown, "ko", label="printed")
    bound = audit.information_bound(partition, pareto, ("lam",), beta=value, lam=lam)["beta"]
    ax.loglog(sample_sizes, bound / np.array(sample_sizes), "C2:", label="information bound")
    ax.set(title=f"{column}, β = {value:g}", xlabel="n", ylabel="MSE")
    ax.set_xticks([10, 30, 100], labels=[10, 30, 100])
    ax.minorticks_off()
    ax.label_outer()
plt.gcf().legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
run.figure("levelling off", "The printed MSEs level off, and the re-run ones fall")

# %% [markdown]
# The printed moment errors are flat except at $\beta = 1$, and so are the printed ML errors at the larger values of $\beta$. Many printed points lie below the bound. The noise of 100 replications can put one a little below it, but a larger shortfall needs a bias, or more information than the labels hold. And a flat MSE is a bias that does not shrink. So we *invert* the table: we ask what mean estimate each printed error implies.
#
# The root of the MSE gives the size of the bias, but not its sign. Table 2 supplies that. The ratio of its entry to Table 1's is the squared slope of $R$ between the truth and the estimate, and that slope is steeper on the low side.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
rows = {}
for column, value in product(("ML", "Moments"), (0.5, 1, 2, 3)):
    own, of_r = (published[f"Table {k}", f"beta={value:g} n=100", column] for k in (1, 2))
    sides = np.array(audit.implied_estimates(own, value))
    nearer = np.argmin(abs((0.75**sides - 0.75**value) ** 2 - of_r.value))
    rows.setdefault(column, {})[f"beta={value:g}"] = sides[nearer]
implied = pd.DataFrame(rows).T
run.table("implied estimates", implied.rename_axis("implied mean at n = 100"), digits=3)


# %% [markdown]
# Where the error still falls, part of it is variance, and the implied value overstates the bias. For ML at $\beta = 0.5$ it is mostly variance, so even the sign is unreliable. But the pattern is clear. The larger the true $\beta$, the more the estimates fall short. A larger $\beta$ means more long lifetimes, so it looks as if long lifetimes were missing.
#
# ### A lead for maximum likelihood
#
# So we drop every lifetime above some cut-off, and use the rest as exact values. By (10) with no vagueness, the MLE is then their number, divided by minus the sum of $\log G$.

# %%
def below_cut_off(x, cut_off):
    kept = x < cut_off
    with np.errstate(invalid="ignore"):  # no lifetime is kept: the estimate is NaN, and is counted
        return -kept.sum(axis=1) / (kept * np.log(-np.expm1(-lam * np.log1p(x)))).sum(axis=1)


# %% [markdown]
# We try several cut-offs. To guard against fooling ourselves, we count the matches separately for the two values of $\beta$ that show the bias best, and for the other two. Those can support the idea that long lifetimes are missing, though they are too blunt to choose between nearby cut-offs.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
CUT_OFFS = 2.0, 2.2, 2.3, 2.5, 2.6, 2.8, 3.0


def with_cut_offs(rng, size, beta, n):
    x = pareto.sample((size, n), rng, beta=beta, lam=lam)
    return {cut_off: below_cut_off(x, cut_off) for cut_off in CUT_OFFS}


def agreeing(results, chosen):
    keys = [k for k in results if k in published and float(k[1].split()[0][5:]) in chosen]
    return (
        f"{sum(audit.agreement(published[k], results[k], 100).agrees for k in keys)} of {len(keys)}"
    )


truncated = sim.simulate(with_cut_offs, design, replications, seed, block=1000)
trials = {f"cut-off {c:g}": tables(truncated, ["ML"], source=c) for c in CUT_OFFS}
trials["the stated method"] = tables(study, ["ML"])
rows = {k: [agreeing(v, (2, 3)), agreeing(v, (0.5, 1))] for k, v in trials.items()}
scores = pd.DataFrame(rows, ["agree at beta = 2 and 3", "agree at beta = 0.5 and 1"]).T
run.table("cut-offs", scores.rename_axis("ML columns"))
_ = ledger.try_lead("the exact-data MLE of the lifetimes below 2.5", trials["cut-off 2.5"])


# %% [markdown]
# At the paper's design, a cut-off of 2.5 matches all 60 ML numbers. That is where the last two labels cross, so the procedure can be stated with no constant: drop the lifetimes whose label is the eighth. But we found it by a wide search, and a study of 100 replications leaves such wide margins that its neighbours do as well. It needs a sharper test.
#
# ### A sharper test
#
# Tables 1 and 2 come from the same 100 estimates, so they rise and fall together. Their *ratio* is far less noisy than either, and it shows where the estimates lie: on which side of the truth, and how widely spread. So for each design we test two numbers jointly, the logarithm of the MSE of $\beta$, and the logarithm of that ratio. We draw many studies of 100 from a procedure's own estimates, and measure the printed pair's squared Mahalanobis distance from their centre. Summed over the designs, that is roughly chi-squared, with two degrees of freedom for each. The p-value is the share of the 2,000 drawn studies that lie as far out, so it cannot fall below 0.0005.

# %%
def joint_test(study, source, column, left_out=()):
    rng, printed_distance, drawn_distances, designs = np.random.default_rng(seed), 0, 0, 0
    for (beta, n), draws in study.items():
        row = f"beta={beta:g} n={n}"
        if ("Table 1", row, column) not in published or (beta, n) in left_out:
            continue
        estimates = draws[source][np.isfinite(draws[source])]
        squares = np.square([estimates - beta, 0.75**estimates - 0.75**beta])  # 1 - R(1) = 0.75^β
        mses = squares[:, rng.integers(len(estimates), size=(2000, 100))].mean(axis=2)
        printed = [published[table, row, column].value for table in ("Table 1", "Table 2")]
        of_beta, of_r = np.log(np.column_stack([printed, mses]))
        pairs = np.array([of_beta, of_r - of_beta])  # the printed study, and then the drawn ones
        gaps = pairs - pairs[:, 1:].mean(axis=1, keepdims=True)
        distances = np.sum(gaps * np.linalg.solve(np.cov(pairs[:, 1:]), gaps), axis=0)
        printed_distance += distances[0] / (1 + 100 / len(estimates))  # our centre has an error too
        drawn_distances, designs = drawn_distances + distances[1:], designs + 1
    p = (1 + np.sum(drawn_distances >= printed_distance)) / 2001 if designs else np.nan
    return {"chi-squared": printed_distance, "degrees of freedom": 2 * designs, "p": p}


# %%
joint = {"ML: the lifetimes below 2.5": joint_test(truncated, 2.5, "ML")}
ml_lead = (
    "a chi-squared of {chi-squared:.0f} on {degrees of freedom} degrees of freedom".format_map(
        joint["ML: the lifetimes below 2.5"]
    )
)
run.say(f"The cut-off of 2.5 gives {ml_lead}.")

# %% [markdown]
# At the paper's design, the procedure **fails** this test. So it is only a weak lead, and it changes no verdict.
#
# ### Two moment entries contradict each other
#
# The three tables are views of the same estimates, so they constrain each other. If a function has a slope of at most $s$ in size, then it multiplies each error by at most $s$, and the MSE by at most $s^2$. We find the steepest slopes of $R$ and $h$ over all $\beta$, and check every entry of Tables 2 and 3 against its partner in Table 1. For $h$ the slope is at most 1/6, so the ratio of the MSEs is at most 1/36.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
fine = np.geomspace(1e-4, 200, 4000)
curves = {"Table 2": pareto.survival, "Table 3": pareto.hazard}
found = []
for table, curve in curves.items():
    steepest = np.abs(np.diff(curve(1, beta=fine, lam=2)) / np.diff(fine)).max()
    for key in (key for key in published if key.table == table):
        base = published["Table 1", key.row, key.column]
        clash = audit.mse_ratio(published[key], base, 0, steepest)
        ledger.note_contradiction(key, clash)
        found += [f"{table}, {key.row}, {key.column}: {clash}"] * bool(clash)
pairs = {
    n: [published[f"Table {k}", f"beta=1 n={n}", "Moments"].value for k in (2, 3)]
    for n in (10, 20, 40, 80, 100)
}
ratios = ", ".join(f"{h / r:.2f}" for r, h in pairs.values())
run.say(
    f"The rows that break a limit are these. {'; '.join(found)}. At β = 1, the moment entry of "
    f"Table 3 over that of Table 2 is {ratios} at the five sample sizes. So at n = 20 the two "
    "entries would follow that pattern if they were swapped."
)


# %% [markdown]
# ### A lead for the moment columns
#
# For the moment columns we first try ways of stopping short: one, two or three passes through (14), from 1 or from the sample mean. One pass from 1 is pulled toward 1, so it is biased everywhere else and unusually good there. That is the printed pattern, but not the printed values. For completeness we do the like for Newton's method, with the right curvature and with the printed one, and we try the printed seventh membership and the label of largest membership.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
def moment_step(sample, beta):
    means = fz.conditional_mean(sample, pareto, beta=beta, lam=lam)
    return ((means * sample.counts).sum(axis=-1) / sample.n + 1) / special.beta(beta, 1 - 1 / lam)


def newton_step(sample, beta, misprint):
    def log_G(x):
        return np.log(-np.expm1(-lam * np.log1p(x)))

    usable = np.where(beta > 0, beta, 1)  # a step that ends below 0 is a failure, and stays one
    first = fz.conditional_mean(sample, pareto, log_G, beta=usable, lam=lam)
    second = (
        first
        if misprint
        else fz.conditional_mean(sample, pareto, lambda x: log_G(x) ** 2, beta=usable, lam=lam)
    )
    score = sample.n / usable + (first * sample.counts).sum(axis=-1)
    curvature = -sample.n / usable**2 + ((second - first**2) * sample.counts).sum(axis=-1)
    return np.where(beta > 0, usable - score / curvature, np.nan)


# The printed seventh class holds its falling edge twice. A fine grid of beta finds the MLE.
fine = np.geomspace(0.02, 30, 2000)
shapes = [*zip(*partition.classes.corners, strict=True), (2, 2, 2, 3)]
mass = np.exp(
    [fz.log_likelihood(fz.Sample.trapezoidal(*c), pareto, beta=fine, lam=lam) for c in shapes]
)
mass[6] += mass[8]


def with_printed_seventh(counts):
    return fine[(counts @ np.log(mass[:8])).argmax(axis=1)]


def candidates(rng, size, beta, n):
    x = pareto.sample((size, n), rng, beta=beta, lam=lam)
    sample = partition.encode(x, "random", rng)
    found = {("ML", "the printed seventh membership"): with_printed_seventh(sample.counts)}
    for origin, start in {"1": np.ones(size), "the mean": x.mean(axis=1)}.items():
        estimate = start
        for k in 1, 2, 3:
            estimate = found["Moments", f"(14), {k} from {origin}"] = moment_step(sample, estimate)
        for label, misprint in {"Newton": False, "Newton with (12) as printed": True}.items():
            estimate = start
            for k in 1, 2:
                estimate = newton_step(sample, estimate, misprint)
                found["ML", f"{label}, {k} from {origin}"] = estimate
    return found


fewer = max(replications // 5, 40)
largest = sim.simulate(
    experiment, sim.grid(beta=betas, n=sample_sizes, rule=["largest"]), fewer, seed
)
ledger.try_reading("the label of largest membership", tables(largest))
search = sim.simulate(candidates, design, fewer, seed)
for column, name in next(iter(search.values())):
    ledger.try_slip(f"{column}: {name}", tables(search, [column], source=(column, name)))
shown = ledger.attempts().query("kind != 'lead'")
columns = ["tried", "cells", "agree before", "agree after", "explains"]
run.table("stopping short", shown[columns], fold=f"The {len(shown)} procedures tried")


# %% [markdown]
# None of these accounts for its column. A wider search, which is not repeated here, found a procedure that comes close. Give each lifetime the label of its largest membership, and drop those with the eighth label, as above. Start from the mean of the largest memberships. Then make two passes through (14), with the 1 alone divided by the beta function, as if a pair of brackets were missing.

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
# We test it on each number, and then jointly. The joint test leaves out $\beta = 1$ and $n = 20$, whose entries contradict each other. For comparison, the table also shows the joint test of the stated method.

# %%
passes = sim.simulate(two_passes, design, replications, seed, block=1000)
by_two_passes = tables(passes, ["Moments"])
ledger.try_lead("two passes of (14) without its brackets, and no eighth label", by_two_passes)

joint["Moments: two passes"] = joint_test(passes, "Moments", "Moments", left_out=[(1, 20)])
joint["ML: the stated method"] = joint_test(study, "ML", "ML")
joint["Moments: the stated method"] = joint_test(study, "Moments", "Moments", left_out=[(1, 20)])
run.table("joint test", pd.DataFrame(joint).T.rename_axis("procedure"), digits=3)
moment_matches = agreeing(by_two_passes, betas)
run.say(
    f"The two passes match {moment_matches} moment entries. The start and the number of passes "
    f"came from the search, and the joint test gives p = {joint['Moments: two passes']['p']:.3f}. "
    "So this too is only a lead, and changes no verdict."
)

# %% [markdown]
# ## The paper's tables
#
# Each table opens with its finding and a plot. The black line is our re-run of the stated method, and the grey bar is the range in which a printed number would pass. A number inside its bar is still *undetermined* if the test could not have caught a gross error there, and so is any number whose estimate is missing in most samples. An MSE from 100 replications is uncertain by 15% or more, so the bars are long, and a number can agree while being well off ours. The seven printed decimals suggest far more precision than that.
#
# ### Table 1
#
# The MSE of the estimate of $\beta$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 1")

# %% [markdown]
# ### Table 2
#
# The MSE of the reliability at $t$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 2")

# %% [markdown]
# ### Table 3
#
# The MSE of the hazard at $t$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
run.compare(ledger, "Table 3")

# %% [markdown]
# ## An example of our own
#
# The paper has no real data, so this example is **ours**. We take the survival times of 48 poisoned animals from the [Burr XII chapter](burr12_fuzzy.ipynb), pretend that they were reported only as labels, and estimate both parameters. The labels are coarse for these data, most of which lie below 1, yet the two likelihood fits are close. With two parameters, the method of moments matches the mean of $X^2$ as well as that of $X$. Its standard errors come from the scatter of the labels' conditional moments. Here they rest on a handful of long lifetimes, so they are too small to be trusted, and are no sign of a better estimator.

# %%
animals = run.example("poison_survival")
labels = partition.encode(animals, "largest")
fits = {
    "exact times, ML": fz.fit(fz.Sample.exact(animals), pareto),
    "labels, ML": fz.fit(labels, pareto),
    "labels, moments": fz.fit(labels, pareto, "moments"),
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
frames = {label: fit.to_frame() for label, fit in fits.items()}
run.table("our example", pd.concat(frames, names=["fit"]), digits=3)
plt.figure(figsize=(6, 3))
ax = fz.plot_survival(fits["exact times, ML"], plt.gca())
ax.plot(times, fits["labels, ML"].survival(times)["estimate"], "C1--", label="fitted to the labels")
ax.legend()
run.figure("our example", "Survival curves fitted to exact times and to labels")

# %% [markdown]
# ## The paper's conclusions
#
# Section 5 of the paper draws one conclusion, for all sample sizes, with one exception. We test both by comparing the two estimators' squared errors on the same samples, in all three tables. The brackets give the difference of the two MSEs, positive where the claim is right, with its Monte Carlo error.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
advantage = {}
for (value, size), draws in study.items():
    for table, truth in views(value).items():
        loss = {method: (views(draws[method])[table] - truth) ** 2 for method in draws}
        advantage[value, f"{table}, beta={value:g}, n={size}"] = loss["Moments"] - loss["ML"]

claims = audit.Claims()
elsewhere = {k: v for (b, k), v in advantage.items() if b != 1}
claims.compare("ML beats moments away from beta = 1", elsewhere)
claims.compare("Moments beat ML at beta = 1", {k: -v for (b, k), v in advantage.items() if b == 1})
run.conclusions(claims)

# %% [markdown]
# ## Summary

# %% jupyter={"source_hidden": true} tags=["hide-input"]
count = ledger.counts()
run.conclude(
    ledger,
    claims,
    formulas,
    title="Maximum Likelihood and Moment Estimation for the Exponentiated Pareto Distribution "
    "Based on Fuzzy Data",
    authors="Sahar Ahmed Mohammed",
    question="From eight vague labels, does maximum likelihood or matching the mean do better?",
    holds=f"""Both estimators are derived correctly, apart from two formulas in our copy. Of the
    {len(published)} printed errors, {count.reproduced} agree with the stated method, within the
    wide margins of 100 replications.""",
    fails=f"""Another {count.differs} do not. Many level off as the sample grows, which is the mark
    of a bias, while both estimators as defined are consistent. Others keep falling, but are too
    small. A wide search gave two leads, and neither changes a verdict.

    Every ML entry agrees with the exact-data MLE of just the lifetimes below 2.5, which are those
    without the eighth label. But that procedure fails a joint test of Tables 1 and 2, with
    {ml_lead}, so it is a weak lead. Of the moment entries, {moment_matches} agree with a procedure
    that drops the eighth label, starts from the mean of the largest memberships, and makes two
    passes through (14) with only the 1 divided by the beta function. Its start and its
    number of passes came from the search, and its joint test gives only
    p = {joint["Moments: two passes"]["p"]:.3f}.

    The moment entries of Tables 2 and 3 at β = 1 and n = 20 contradict Table 1, and would not if
    they were swapped.""",
    conclusions="""The main one survives: maximum likelihood is the better estimator. The exception
    does not, because maximum likelihood is also better at β = 1.""",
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
# **1. By hand.** With exact data, $E_i[\log G]$ is just $\log G$ at the lifetime. Solve (10) for $\beta$, and evaluate it for the data 0.5, 1 and 3, with $\lambda = 2$.

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. The estimate is -n over the sum of log G.
by_hand = -3 / np.log(5 / 9 * 3 / 4 * 15 / 16)
by_library = fz.fit(fz.Sample.exact([0.5, 1, 3]), pareto, fixed={"lam": 2}).params["beta"]
assert np.isclose(by_hand, by_library)
exercises.solution(1, by_hand, hint="G is 5/9, 3/4 and 15/16 at the three values.")

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown]
# **2. The price of vagueness.** With exact data, $n$ times the variance of the MLE tends to $\beta^2$. `audit.information_bound(partition, pareto, ("lam",), beta=0.5, lam=2)` gives the same quantity for labels, with $\lambda$ known. What share of the information do the eight labels keep at $\beta = 0.5$ and $\lambda = 2$? Why is the share larger at $\beta = 3$?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. A small beta puts much of the mass into the first class, whose members cannot be
# told apart. Yet the shortest lifetimes are those that say most about beta.
bound = audit.information_bound(partition, pareto, ("lam",), beta=0.5, lam=2)["beta"]
exercises.solution(2, 0.5**2 / bound, hint='Pass ("lam",) as known, and give a share below 1.')

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown]
# **3. An open question.** Run `experiment` 2,000 times at $\beta = 1$ and $n = 40$, which takes a second. Split the ML estimates into twenty studies of 100, like the paper's. What is the standard deviation of their MSEs, as a share of their mean? How many of the seven printed decimals would you keep, and how many replications would justify three significant digits?

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Solution. Even the first digit is in doubt. The error falls with the root of the replications,
# so three digits would take millions.
estimates = sim.simulate(experiment, [{"beta": 1, "n": 40}], 2000, seed, block=1000)[1, 40]["ML"]
studies = ((estimates - 1) ** 2).reshape(20, 100).mean(axis=1)
scatter = studies.std(ddof=1) / studies.mean()
exercises.solution(3, scatter, hint="Reshape the squared errors to 20 by 100.", tolerance=0.45)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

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
run.finish()  # saves the tables and figures, if `out` names a folder

# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Template: audit a paper
#
# > **This "paper" is synthetic.** We made its table ourselves, with a seed of its own, and then planted one error in it. Put your paper's citation here.
#
# The imaginary paper estimates a log-logistic law from triangles of ±10%, by maximising the fuzzy likelihood of the [primer](primer.ipynb). It prints the bias and the MSE of both parameters at three sample sizes, from 1,000 replications.
#
# **What the re-run found.** At the paper's design, the planted number is the only one that differs. Two others pass, but are *undetermined*, because a few extreme estimates leave their tests without power.
#
# To audit a real paper, copy this notebook and `paper_template.csv` to any folder, give both a new name, put that name in `Run(...)`, and work down the page. [Adding a paper](../docs/adding-a-paper.md) has the steps, and the [glossary](overview.ipynb#Glossary) has the terms. The CSV file holds one printed number on each row. Keep every printed digit, since the last one says how the number was rounded.
#
# ```text
# table,row,column,published
# Table 1,n=10,shape bias,0.537
# ```
#
# ## Parameters
#
# Keep this cell to literals, with the paper's design as the defaults. `fuzzylib reproduce -p` can change any of them.

# %% tags=["parameters"]
seed = 2026
replications = 1000
sample_sizes = [10, 20, 40]
spread = 0.1
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %%
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Place, Run

run = Run("paper_template", out)  # the printed results are in the CSV file of the notebook's name

# Refuse at once a design that cannot be run.
assert min(sample_sizes) >= 1, "each of the sample_sizes must be 1 or more"
assert len(set(sample_sizes)) == len(sample_sizes), "sample_sizes lists a size twice"
assert 0 <= spread <= 1, "spread must lie between 0 and 1"


# %% [markdown]
# ## The model
#
# A new family needs only its log-survival and its log-density, written with NumPy. The library finds derivatives, quantiles and starting values numerically. Here $S(x) = 1/(1 + (x/\sigma)^k)$, with the shape $k$ and the scale $\sigma$.

# %%
class LogLogistic(fz.Family):
    name, parameters = "loglogistic", ("shape", "scale")

    def log_survival(self, x, shape, scale):
        return -np.logaddexp(0, shape * np.log(x / scale))

    def log_density(self, x, shape, scale):
        z = shape * np.log(x / scale)
        return np.log(shape / x) + z - 2 * np.logaddexp(0, z)


family, truth = LogLogistic(), {"shape": 3.0, "scale": 2.0}

# %%
times = np.linspace(0.01, 8, 200)
plt.figure(figsize=(6, 2.4))
plt.plot(times, family.density(times, **truth))
plt.gca().set(xlabel="lifetime", ylabel="density")
run.figure("model", caption="The log-logistic density has a single peak, and a heavy tail.")

# %% [markdown]
# ## Derivation
#
# Display each formula in the form that a person would write, under the paper's own number. (To number them in your own order, write a tag such as `4; paper 3.2`.)
#
# $$f(x) = \frac{k}{x}\,\frac{(x/\sigma)^k}{\left(1 + (x/\sigma)^k\right)^2}. \tag{1}$$
#
# Then say what its left side stands for. `verify` reads the equation from this page, as last saved, and stops if it does not hold. For a printed form that is wrong, use `formulas.erratum`. Finally, confirm that the code computes the same thing.

# %%
x, k, sigma = sp.symbols("x k sigma", positive=True)
density = -sp.diff(1 / (1 + (x / sigma) ** k), x)
formulas = audit.Formulas(run.equations())
formulas.let({"f(x)": density})
formulas.verify("1")
at_one = density.subs({x: 1, k: 3, sigma: 2})
formulas.confirm("The density at 1", at_one, family.density(1, **truth))


# %% [markdown] tags=["choices"]
# ## Readings
#
# Fix these *before* you look at any verdict, and say so of any that you fixed afterwards. This cell has the tag `choices`, by which the report finds its table.
#
# | The paper leaves open | Our choice | Why |
# |---|---|---|
# | Samples with no MLE | We leave them out, and count them | None are expected. |

# %% [markdown]
# ## Simulation
#
# An experiment runs a block of replications at once, and returns NaN for any that fail. File each measure under the `(table, row, column)` that it has in the CSV file. The ledger's column `failed` counts the failures.
#
# The printed numbers go to the ledger, and nowhere else. The 1,000 and the 0.1 below are the *paper's* design, so they stay as they are when you vary the parameters: `withhold` then suspends the verdicts. Last, `mse_bound` checks that each MSE is at least its squared bias. It gives None where that holds, and `prove_impossible` then marks nothing. If your paper scales a column, as in "MSE × 100", say so first with `published = audit.declare(published, column=..., scale=100)`. The test and the bound then both allow for it.

# %%
def experiment(rng, size, n):
    return fz.fit(fz.Sample.around(family.sample((size, n), rng, **truth), spread), family).params


study = sim.simulate(experiment, sim.grid(n=sample_sizes), replications, seed)
results = {
    ("Table 1", f"n={n}", f"{name} {label}"): measure(estimates[name], value)
    for (n,), estimates in study.items()
    for name, value in truth.items()
    for label, measure in {"bias": sim.bias, "MSE": sim.mse}.items()
}
published = run.published()
ledger = audit.Ledger(published, results, replications=1000)
if spread != 0.1:
    ledger.withhold("the spread is not the paper's")
for (table, row, column), printed in published.items():
    if column.endswith("MSE"):
        bias = published[table, row, column.replace("MSE", "bias")]
        proof = audit.mse_bound(printed, truth[column.split()[0]], bias=bias)
        ledger.prove_impossible((table, row, column), proof)

# %% [markdown]
# ### Table 1 (synthetic)
#
# The planted error is the MSE of the scale at $n = 20$, which we doubled. If you suspect a particular slip, repeat it on purpose and pass its results, keyed as above, to `ledger.try_slip("its name", results)`. If it needs a constant fitted to the table, use `ledger.try_lead`.

# %%
run.compare(ledger, "Table 1")


# %% [markdown]
# Now give the table as the paper would print it, with our values. A layout says where each result stands: in which row, and under which headings. The table is saved as `table_1_rerun.tex`, which an author can paste into a corrigendum, and it goes into the report.

# %%
def layout(key):
    name, measure = key.column.split()
    symbol = {"shape": r"$\hat{k}$", "scale": r"$\hat{\sigma}$"}[name]
    return Place(row=key.row.removeprefix("n="), column=(symbol, measure))


caption = r"The bias and the MSE of the estimates, when $k = 3$ and $\sigma = 2$."
run.rerun_table(ledger, "Table 1", layout, stub=["$n$"], caption=caption)

# %% [markdown]
# ## Findings
#
# Test each of the paper's conclusions with differences that are positive where it is right. The brackets give the least favourable difference, with its Monte Carlo error. In the last table, `pooled_p` tests whether the printed numbers lean one way together; one gross error is enough to make it small.

# %%
errors = {n: (study[(n,)]["shape"] - truth["shape"]) ** 2 for n in sample_sizes}
claims = audit.Claims()
claims.quote("Section 3", "the errors fall as the sample grows")
falls = {f"n={m} to {n}": errors[m] - errors[n] for m, n in pairwise(sample_sizes)}
claims.compare("The MSE of the shape falls with n", falls)
run.conclusions(claims)
run.errata(formulas)
run.verdicts(ledger)

# %% [markdown]
# `run.report` writes a page that an author or an editor can read alone, as `report.html` and `report.tex`. It opens with your decision and one of your figures. Keep `proofs`, which need no simulation, apart from `findings` that rest on the re-run, and both apart from possible `causes`. Give each one printed number, which the report sets beside yours. State your own limits, since the report claims nothing on your behalf.

# %%
planted = "Table 1", "n=20", "scale MSE"
run.report(
    ledger,
    claims,
    formulas,
    title="A synthetic paper",
    authors="None",
    decision="The method and the conclusion stand. One MSE in Table 1 should be corrected.",
    picture="Table 1",
    question="How well can a log-logistic law be estimated from triangles of ±10%?",
    holds="The density is right, and so is nearly all of the table.",
    findings=[audit.Finding("One MSE is twice ours.", "We planted that error.", planted)],
    conclusions="The error of the shape does fall as the sample grows.",
    limits="We made this paper's table ourselves, so it shows only how an audit works.",
    choices=run.table_on_page("choices"),
    terms=[("MSE", "The mean squared error of an estimate, over the simulated samples.")],
    questions=["Was the MSE of the scale at $n = 20$ copied correctly?"],
)

# %% [markdown]
# The last cell writes the tables, the figures and their provenance under `out`, all together. If a run stops before this cell, nothing is written.

# %%
run.finish()

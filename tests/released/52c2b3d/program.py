"""A user's program, written against release 52c2b3d. Never edit it, or what it printed then."""

import contextlib
import io
import json
import tempfile
from pathlib import Path

import numpy as np

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.cli import main


def show(label, *values):
    print(label, *(f"{v:.4g}" if isinstance(v, float) else v for v in values))


values = [0.3, 0.8, 1.1, 1.4, 2.5, 3.1, 6.0, 14.0]
samples = {
    "exact": fz.Sample.exact(values, counts=[1, 2, 1, 1, 3, 1, 1, 1]),
    "around": fz.Sample.around(values, 0.05),
    "interval": fz.Sample.interval([0, 1, 2, 4], [1, 2, 4, np.inf], [3, 5, 4, 2]),
    "progressive": fz.Sample.progressive(values, removed=[0, 1, 0, 0, 2, 0, 0, 1]),
}
for label, sample in samples.items():
    for method in "newton", "em":
        fit = fz.fit(sample, "weibull", method)
        show(label, fit.status, *fit.params.values(), *fit.se.values(), fit.loglik, fit.aic)
fit = fz.fit(samples["around"], "burr12", fixed={"alpha": 1.5})
show("profile", *fit.intervals("profile", level=0.9)["beta"], fit.survival(2)["estimate"].item())
show("lindley", *fz.bayes(samples["around"], "burr12", (1, 1), "lindley").params.values())
show("conjugate", float(fz.conjugate(samples["exact"], "lomax", (3, 2), scale=2).estimate("shape")))


def experiment(rng, size, n):
    x = fz.get_family("exponential").sample((size, n), rng, scale=2)
    return fz.fit(fz.Sample.exact(x), "exponential").params


with tempfile.TemporaryDirectory() as folder:
    study = sim.simulate(experiment, sim.grid(n=[10, 40]), 1000, seed=1, checkpoint=folder)
    results = {("T", f"n={n}", "MSE"): sim.mse(v["scale"], 2) for (n,), v in study.items()}
    printed = Path(folder, "printed.csv")
    printed.write_text("table,row,column,published\nT,n=10,MSE,0.401\nT,n=40,MSE,0.200\n")
    ledger = audit.Ledger(audit.read_published(printed), results, replications=1000)
    show("mse", *results.values(), *ledger.frame().verdict, *ledger.tables().verdict)
    doubled = {("T", "n=40", "MSE"): sim.average(2 * results["T", "n=40", "MSE"].terms())}
    show("slip", ledger.try_slip("doubled", doubled), *ledger.frame().verdict)
    p, se, heavy = audit.agreement(audit.Printed("2.346"), 2.3455, 1)
    show("agreement", p, se, heavy)

    data = Path(folder, "data.csv")
    data.write_text("low,high,count\n0,1,3\n1,2,5\n2,4,4\n4,,2\n")
    with contextlib.redirect_stdout(io.StringIO()) as text:
        code = main(["fit", str(data), "--dist", "weibull", "--json"])
    record = json.loads(text.getvalue())
    show("command", code, record["status"], record["n"], *record["params"].values())

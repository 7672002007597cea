"""A user's program, written against release 0364dae. Never edit it, or what it printed then."""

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
from fuzzylib.compendium import Exercises


def show(label, *values):
    print(label, *(f"{v:.4g}" if isinstance(v, float) else v for v in values))


sample = fz.Sample.right_censored([3, 5, 6, 9, 12, 14], [1, 1, 0, 1, 1, 0])
fit = fz.fit(sample, "weibull")
show("survival, given an age", *np.ravel(fit.survival(10, given=5)))
show("B10 by profile", *np.ravel(fit.quantile(0.1, interval="profile")))
show("streams", *sim.RStream(1).standard_normal(2), *sim.MatlabStream(1).random(2))

estimates = np.linspace(0.1, 0.5, 400)
error = sim.mse(estimates, 0.25, within=(0, 1))
show("bounded mse", error.value, error.mcse, sim.rmse(estimates, 0.25, within=(0, 1)).value)

exercises = Exercises()
exercises.solution(1, "a / (a + b)", "Divide by the total.", symbols=["a", "b"])
exercises.solution(2, 0.25, "Count again.", is_share=True, mistakes=[(0.75, "That is the rest.")])
exercises.check(1, "1 - b / (a + b)")
exercises.check(2, 75)
show("key", *json.loads(exercises.key()))

claims = audit.Claims()
claims.quote("Section 2", "the first is the larger")
claims.compare("The first is the larger", {"n=10": estimates}, always=True)
show("claim", *claims.frame().verdict)
show("finding", audit.Finding("It is too small.", "See the bound.", ("T", "r", "c")).headline)

with tempfile.TemporaryDirectory() as folder:
    table = Path(folder, "table.tex")
    table.write_text(r"\begin{tabular}{lrr} n & bias & MSE \\ 10 & 0.050 & 1.59 \end{tabular}")
    published = audit.read_wide(table, "Table 1", labels=1)
    bias, mse = published
    published = audit.declare(published, column=mse.column, scale=100)
    ledger = audit.Ledger(published, {bias: sim.bias(estimates, 0.25), mse: error}, 400)
    show("ledger", *bias, *ledger.frame().verdict)

    data = Path(folder, "data.csv")
    data.write_text("week,failed,lost\n1,1,0\n2,3,1\n3,4,0\n4,2,5\n")
    options = ["--value", "week", "--failed-count", "failed", "--lost-count", "lost"]
    with contextlib.redirect_stdout(io.StringIO()) as text:
        code = main(["fit", str(data), "--dist", "weibull", "--inspections", "--json", *options])
    record = json.loads(text.getvalue())
    show("life table", code, record["status"], record["n"], *record["params"].values())

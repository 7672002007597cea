"""A user's program, written against release 0d7be86. Never edit it, or what it printed then."""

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


late = fz.Sample.right_censored([3, 5, 6, 9, 12, 14], [1, 1, 0, 1, 1, 0], entry=[0, 1, 2, 2, 4, 5])
fit = fz.fit(late, "weibull")
show("late entry", fit.status, *fit.params.values(), *fit.mean(), *fit.covariance.ravel())
show("kaplan-meier", *fz.turnbull(late).survival([4, 10]))
groups = {"old": fz.Sample.exact([0.5, 1.5, 1.1]), "new": fz.Sample.around([2, 4, 7], 0.1)}
test = fz.compare_groups(groups, "exponential")
show("groups", test.statistic, test.df, test.pvalue)
ordered = fz.Sample.progressive(fz.Sample.around([1.0, 1.1, 2.5, 4.0], 0.2), [1, 0, 0, 2])
show("overlapping failures", *fz.fit(ordered, "weibull").params.values())
batch = fz.Sample.exact([1, 2, 4]).replication(slice(None))
show("batch of one", batch.is_batch, *fz.fit(batch, "exponential").params["scale"])
posterior = fz.Posterior(groups["old"], "exponential", (2, 1))
show("posterior", round(posterior.probability(lambda scale: scale > 1, seed=1), 1))

formulas = audit.Formulas({"1": r"S(x) = e^{-x^2}", "2": r"f(x) = 2 x S(x)"})
survival = formulas.define("1")
formulas.let({"f(x)": -survival.diff(formulas.read("x"))})
formulas.verify("2")
show("formulas", len(formulas), len(formulas.errata()))
show("ratio", audit.mse_ratio(audit.Printed("0.00287"), audit.Printed("0.02869"), 0.25, 0.25))
show("bound", audit.variance_bound(audit.Printed("0.0081"), 0.02))
show("median", sim.median(np.arange(101.0)).value)
exercises = Exercises()
exercises.solution(1, 2 / 3, hint="Divide by the total.")
exercises.check(1, 0.667)

with tempfile.TemporaryDirectory() as folder:
    table = Path(folder, "table.md")
    table.write_text("| method | shape | scale |\n|---|---|---|\n| ML | 2.346 | 0.500 |\n")
    published = audit.read_wide(table, "Example")
    shape, scale = published
    ledger = audit.Ledger(published, {shape: audit.Exact(2.3455), scale: 2.0})
    ledger.try_lead("a rate", {scale: 0.5})
    show("ledger", *ledger.frame().verdict, ledger.frame().evidence[1], len(ledger.unpaired()))

    data = Path(folder, "data.csv")
    data.write_text("time,event,batch\n1,1,a\n2,1,a\n5,0,a\n4,1,b\n7,1,b\n9,1,b\n")
    show("read groups", *fz.read_groups(data, "batch").values())
    with contextlib.redirect_stdout(io.StringIO()) as text:
        code = main(["fit", str(data), "--dist", "weibull", "--ignore", "batch", "--json"])
    record = json.loads(text.getvalue())
    show("command", code, record["status"], record["n"], *record["params"].values())

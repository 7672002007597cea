"""Weibull fits beside R's survreg, on one thread and the same data, if R is installed."""

import os

os.environ.update(dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1"))

import shutil
import subprocess
import tempfile
import timeit
from pathlib import Path

import numpy as np

import fuzzylib as fz

ROUNDS = 5
# R times itself, so its start does not count. It prints seconds a fit, and the log-likelihood.
SCRIPT = """
library(survival)
given <- commandArgs(TRUE); n <- as.numeric(given[2]); calls <- as.numeric(given[3])
x <- readBin(given[1], "double", n)
fit <- function() survreg(Surv(x) ~ 1, dist = "weibull")
invisible(survreg(Surv(x[1:50]) ~ 1, dist = "weibull"))
seconds <- system.time(for (i in seq_len(calls)) found <- fit())[["elapsed"]]
cat(sprintf("%.17g", c(seconds / calls, found$loglik[1])))
"""


def race(size: int, calls: int, folder: Path) -> None:
    """The two take turns, so that a busy moment slows them both."""
    x = 2 * np.random.default_rng(1).weibull(1.5, size)
    x.tofile(folder / "x")
    (folder / "fit.R").write_text(SCRIPT)
    command = ["Rscript", folder / "fit.R", folder / "x", str(size), str(calls)]

    def fit() -> fz.Fit:
        return fz.fit(fz.Sample.exact(x), "weibull")

    ours, theirs = [], []
    for _ in range(ROUNDS):
        seconds, loglik = map(float, subprocess.check_output(command).split())
        if abs(loglik - fit().loglik) > 1e-3:
            raise SystemExit(f"the two reach different likelihoods: {loglik} and {fit().loglik}")
        theirs.append(seconds)
        ours.append(timeit.timeit(fit, number=calls) / calls)
    we, they = 1e3 * np.median(ours), 1e3 * np.median(theirs)
    print(f"{size:,} values: fuzzylib {we:.3g} ms, survreg {they:.4g} ms, {they / we:.1f} times")


if __name__ == "__main__":
    check = ["Rscript", "-e", "library(survival)"]
    if not shutil.which("Rscript") or subprocess.run(check, capture_output=True).returncode:
        print("R or its package survival is not installed, so survreg is left out")
    else:
        with tempfile.TemporaryDirectory() as scratch:
            for size, calls in (100, 300), (10_000, 20), (1_000_000, 1):
                race(size, calls, Path(scratch))

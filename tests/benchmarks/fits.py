"""One thread, the same data: fuzzylib beside SciPy, lifelines and surpyval."""

import os

os.environ.update(
    dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
)

import time
import warnings
from collections.abc import Callable
from itertools import product

import autograd.numpy as anp
import lifelines
import numpy as np
import pandas as pd
import surpyval
from lifelines.fitters import ParametricUnivariateFitter
from scipy import stats
from tqdm import tqdm

import fuzzylib as fz

LAWS = {
    "lomax": stats.lomax(1.5, scale=3),
    "burr12": stats.burr12(1.5, 0.8),
    "weibull": stats.weibull_min(1.5, scale=2),
}
HAZARDS = {
    "lomax": lambda x, p, q: p * anp.log1p(x / q),
    "burr12": lambda x, p, q: q * anp.log1p(x**p),
}
BOUNDS = (0, None), (0, None)
SURPYVAL = {
    k: surpyval.CustomDistribution(k, f, ["u", "v"], BOUNDS, (0, np.inf))
    for k, f in HAZARDS.items()
}


def ours(name: str, low: np.ndarray, high: np.ndarray) -> list[float]:
    return list(fz.fit(fz.Sample.interval(low, high), name).params.values())


def with_scipy(name: str, low: np.ndarray, high: np.ndarray) -> list[float]:
    """SciPy gives no standard errors, so it does less work than the others."""
    data = low if low is high else stats.CensoredData.interval_censored(low, high)
    if name == "burr12":
        return list(stats.burr12.fit(data, floc=0, fscale=1)[:2])
    return list(LAWS[name].dist.fit(data, floc=0)[::2])


def with_lifelines(name: str, low: np.ndarray, high: np.ndarray) -> list[float]:
    class Custom(ParametricUnivariateFitter):
        _fitted_parameter_names = ["u_", "v_"]

        def _cumulative_hazard(self, params: np.ndarray, times: np.ndarray) -> np.ndarray:
            return HAZARDS[name](times, params[0], params[1])

    fitter = lifelines.WeibullFitter() if name == "weibull" else Custom()
    model = fitter.fit(low) if low is high else fitter.fit_interval_censoring(low, high)
    return list(model.params_)[:: -1 if name == "weibull" else 1]


def with_surpyval(name: str, low: np.ndarray, high: np.ndarray) -> list[float]:
    family = SURPYVAL.get(name, surpyval.Weibull)
    model = family.fit(low) if low is high else family.fit(xl=low, xr=high)
    return list(model.params)[:: -1 if name == "weibull" else 1]


PEERS = {"scipy": with_scipy, "lifelines": with_lifelines, "surpyval": with_surpyval}


def same_likelihood(name: str, low: np.ndarray, high: np.ndarray) -> None:
    """Each package's estimate, judged by SciPy's formulas, must reach the same height."""
    heights = {}
    for label, fit in {"fuzzylib": ours, **PEERS}.items():
        p, q = fit(name, low, high)
        law = stats.burr12(p, q) if name == "burr12" else LAWS[name].dist(p, scale=q)
        heights[label] = np.log(law.pdf(low) if low is high else law.sf(low) - law.sf(high)).sum()
    if np.ptp(list(heights.values())) > 1e-3:
        raise SystemExit(f"{name}: the packages reach different likelihoods: {heights}")


def milliseconds(
    calls: dict[str, Callable[[], object]], rounds: int, least: float
) -> dict[str, float]:
    """Median times. The contestants take turns, so that a busy moment slows them all."""
    times: dict[str, list[float]] = {label: [] for label in calls}
    for _ in range(rounds):
        for label, call in calls.items():
            start, count = time.perf_counter(), 0
            while not count or time.perf_counter() < start + least:
                call()
                count += 1
            times[label].append(1e3 * (time.perf_counter() - start) / count)
    return {label: float(np.median(values)) for label, values in times.items()}


def single(name: str, n: int, spread: float) -> dict[str, float]:
    x = LAWS[name].ppf(np.random.default_rng(1).random(n))
    ends = ((1 - spread) * x, (1 + spread) * x) if spread else (x, x)
    same_likelihood(name, *ends)
    fits = {"fuzzylib": ours, **PEERS}
    return milliseconds({k: lambda f=f: f(name, *ends) for k, f in fits.items()}, 9, 0.05)


def batched(name: str, peer: str) -> dict[str, float]:
    x = LAWS[name].ppf(np.random.default_rng(2).random((1000, 100)))
    low, high = 0.95 * x, 1.05 * x
    loop = {peer: lambda: [PEERS[peer](name, *ends) for ends in zip(low, high, strict=True)]}
    return milliseconds({"fuzzylib": lambda: ours(name, low, high)}, 9, 0) | milliseconds(
        loop, 1, 0
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    work = {"100 intervals": (100, 0.05), "100 exact": (100, 0), "10,000 intervals": (10_000, 0.05)}
    cases = tqdm(list(product(work, LAWS)), "single fits", leave=False, disable=None)
    rows = {(label, name): single(name, *work[label]) for label, name in cases}
    for name in tqdm(LAWS, "batches", leave=False, disable=None):
        fastest = min(PEERS, key=rows["100 intervals", name].__getitem__)
        rows["1,000 x 100 intervals", name] = batched(name, fastest)
    table = pd.DataFrame(rows).T
    table["times the fastest peer"] = table[list(PEERS)].min(axis=1) / table["fuzzylib"]
    print("milliseconds", table.round(2).to_string(na_rep=""), sep="\n")

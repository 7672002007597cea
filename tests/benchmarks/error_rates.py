"""Error rates: of the verdicts, from a calibration run; of the claims; and of the test of fit."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from designs import GOODNESS
from scipy import stats
from ties import resolved_rates
from tqdm import trange

import fuzzylib as fz


def verdict_rates(folder: Path) -> pd.DataFrame:
    files = sorted(folder.glob("data/results/*/calibration.csv"))
    totals = pd.DataFrame({f.parent.name: pd.read_csv(f, index_col=0).loc["all"] for f in files}).T
    totals.loc["all"] = totals.sum()
    rates = {
        "flagged, %": totals.flagged / totals.cells,
        "caught, %": totals.caught / totals.planted,
        "testable cells, %": totals.testable_cells / totals.cells,
        "testable flagged, %": totals.testable_flagged / totals.testable_cells,
        "testable caught, %": totals.testable_caught / totals.testable_cells / 2,
        "heavy cells, %": totals.heavy_cells / totals.cells,
        "heavy flagged, %": totals.heavy_flagged / totals.heavy_cells,
        "heavy caught, %": totals.heavy_caught / totals.heavy_cells / 2,
    }
    percentages = 100 * pd.DataFrame(rates).round(4)
    return totals[["cells", "tables", "tables_flagged"]].join(percentages)


def best_possible(failures: int, studies: int = 10_000, replications: int = 1000) -> float:
    """The share of planted errors caught by a test that knows the law of whole studies.

    The measure is the MSE of a rate estimated from so many failures. Its terms have infinite
    variance for 3 or 4 failures.
    """
    rng = np.random.default_rng(2026)
    terms = (failures / rng.gamma(failures, 1, (studies, replications)) - 1) ** 2
    printed, errors = terms.mean(axis=1), terms.std(axis=1) * (2 / replications) ** 0.5
    low, high = np.quantile(printed, [0.0015, 0.9985])
    planted = printed + 6 * rng.permutation(errors) * np.array([[-1], [1]])
    return float(np.mean((planted < low) | (planted > high)))


def rejection_rates(samples: int = 1000) -> pd.DataFrame:
    """Rejections of the Weibull at the 5% level, when it is true and when it is not."""
    laws = {"size, %": stats.weibull_min(1.5), "power against a lognormal, %": stats.lognorm(0.8)}
    rates: dict[str, dict[str, float]] = {}
    for kind, observe in GOODNESS.items():
        for label, law in laws.items():
            rng = np.random.default_rng(2026)
            rounds = trange(samples, desc=kind, leave=False, disable=None)
            fits = (fz.fit(observe(rng, law), "weibull") for _ in rounds)
            rejected = [fz.goodness_of_fit(fit, 99, rng).pvalue <= 0.05 for fit in fits]
            rates.setdefault(kind, {})[label] = 100 * float(np.mean(rejected))
    return pd.DataFrame(rates).T


if __name__ == "__main__":
    print(verdict_rates(Path(sys.argv[1])).to_string(), end="\n\n")
    for failures in 3, 4, 10:
        print(f"{failures} failures: whole studies catch {best_possible(failures):.0%}")
    print(resolved_rates().to_string(), end="\n\n")
    print(rejection_rates().round(1).to_string())

"""How often a wrong procedure explains a table that a known one made, and the right one does."""

from itertools import product

import numpy as np
from tqdm import trange

from fuzzylib import audit
from fuzzylib import simulation as sim

SIZES, RATES, REPLICATIONS = (10, 20, 40, 80), (0.5, 1.0, 2.0), 1000
Procedure = dict[str, float]
# A study estimates an exponential mean. Each entry is one way to depart from the stated method.
DEPARTURES = {
    "size times": (0.25, 0.5, 2, 4),
    "size plus": (-6, 10),
    "divisor plus": (-3, -2, 2, 4),
    "truth times": (0.7, 0.85, 1.2, 1.5),
    "target times": (0.8, 0.9, 1.1, 1.25),
    "pull to 1": (0.1, 0.25, 0.5),
    "result times": (0.5, 0.75, 1.5, 2),
}


def study(
    procedure: Procedure, rng: np.random.Generator
) -> dict[tuple[str, str, str], sim.Measure]:
    """The bias and the MSE of each design, which share their samples."""
    results = {}
    for n, mean in product(SIZES, RATES):
        size = n * procedure.get("size times", 1) + procedure.get("size plus", 0)
        size, truth = max(size, 4), mean * procedure.get("truth times", 1)
        estimates = rng.gamma(size, truth, REPLICATIONS) / (size + procedure.get("divisor plus", 0))
        estimates += procedure.get("pull to 1", 0) * (1 - estimates)
        for name, measure in {"bias": sim.bias, "MSE": sim.mse}.items():
            result = measure(estimates, truth * procedure.get("target times", 1))
            results["T", f"n={n} mean={mean}", name] = procedure.get("result times", 1) * result
    return results


def any_procedure(rng: np.random.Generator) -> Procedure:
    """One or two departures."""
    names = rng.choice(list(DEPARTURES), rng.integers(1, 3), replace=False)
    return {str(name): float(rng.choice(DEPARTURES[name])) for name in names}


def explained_shares(tables: int, decoys: int, strays: int = 3) -> tuple[float, float]:
    """The shares of right procedures, and of wrong ones, that explain any cell.

    Each table has a few cells spoilt. Half of the decoys share a departure with the right one.
    """
    rng, right, wrong = np.random.default_rng(2027), [], []
    for _ in trange(tables, desc="tables", leave=False, disable=None):
        known = any_procedure(rng)
        values = {key: measure.value for key, measure in study(known, rng).items()}
        for j in rng.choice(len(values), strays, replace=False):
            values[list(values)[j]] += 1
        printed = {key: audit.Printed(f"{value:.5f}") for key, value in values.items()}
        ledger = audit.Ledger(printed, study({}, rng), REPLICATIONS)
        right.append(ledger.try_slip("known", study(known, rng)))
        for count in range(decoys):
            decoy = dict(list(known.items())[: count % 2]) | any_procedure(rng)
            if decoy != known:
                wrong.append(ledger.try_slip("decoy", study(decoy, rng)))
    return float(np.mean(right)), float(np.mean(wrong))


if __name__ == "__main__":
    for strays in 0, 3:
        right, wrong = explained_shares(100, 20, strays)
        print(f"{strays} spoilt cells: right procedures explain {right:.0%}, decoys {wrong:.2%}")

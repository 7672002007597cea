"""How often a claim is resolved, for it or against it, when the true difference is 0."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from fuzzylib import audit

Draw = Callable[[np.random.Generator, int], np.ndarray]


def equal_mses(n: int) -> Draw:
    """From the total T of n exponential lifetimes, (n - 1)/T and (n - 3)/T have the same MSE."""

    def differences(rng: np.random.Generator, size: int) -> np.ndarray:
        total = rng.gamma(n, 1, size)
        return ((n - 1) / total - 1) ** 2 - ((n - 3) / total - 1) ** 2

    return differences


TIES: dict[str, Draw] = {
    "equal MSEs, n = 4": equal_mses(4),
    "equal MSEs, n = 5": equal_mses(5),
    "lognormal, long below": lambda rng, size: np.exp(1.5**2 / 2) - rng.lognormal(0, 1.5, size),
    "a hit in 2% of samples": lambda rng, size: (rng.random(size) < 0.02) - 0.02,
    "normal": lambda rng, size: rng.normal(size=size),
}


def resolved_share(draw: Draw, trials: int, replications: int = 1000) -> float:
    rng, claims = np.random.default_rng(2026), audit.Claims()
    for trial in range(trials):
        claims.compare(str(trial), {"difference": draw(rng, replications)})
    return float(np.mean(claims.frame().verdict != "unresolved"))


def resolved_rates(trials: int = 10_000) -> pd.DataFrame:
    """The percentage of trials that are resolved, for each tie and each number of replications."""
    rates = {
        size: {name: 100 * resolved_share(draw, trials, size) for name, draw in TIES.items()}
        for size in (200, 1000, 5000)
    }
    return pd.DataFrame(rates)

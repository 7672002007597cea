"""References that share no code with fuzzylib: mpmath at 50 digits, and SciPy's distributions."""

from pathlib import Path

import mpmath as mp
import numpy as np
from scipy import stats

ROOT = Path(__file__).resolve().parents[1]
PAPERS = {
    "burr12_fuzzy": 462,
    "lomax_fuzzy": 296,
    "exppareto_fuzzy": 120,
    "lomax_order_statistics": 363,
    "lomax_fuzzy_reliability": 452,
}
TRUTH = {
    "lomax": {"shape": 1.5, "scale": 3.0},
    "burr12": {"alpha": 1.5, "beta": 0.8},
    "exppareto": {"beta": 2.0, "lam": 1.5},
    "weibull": {"shape": 1.4, "scale": 2.0},
    "exponential": {"scale": 2.5},
}
SCIPY = {
    "lomax": lambda shape, scale: stats.lomax(shape, scale=scale),
    "burr12": lambda alpha, beta: stats.burr12(alpha, beta),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "exponential": lambda scale: stats.expon(scale=scale),
}
SURVIVAL = {
    "lomax": lambda x, shape, scale: (1 + x / scale) ** -shape,
    "burr12": lambda x, alpha, beta: (1 + x**alpha) ** -beta,
    "exppareto": lambda x, beta, lam: -mp.expm1(beta * mp.log1p(-((1 + x) ** -lam))),
    "weibull": lambda x, shape, scale: mp.exp(-((x / scale) ** shape)),
    "exponential": lambda x, scale: mp.exp(-x / scale),
}


def log_probability(name, params, corners, removed=0):
    """By parts: the mean survival over the rising edge, less that over the falling edge."""
    with mp.workdps(50):
        values = [mp.mpf(float(v)) for v in params]

        def mean(low, high):
            low, high = mp.mpf(float(low)), mp.mpf(float(high))
            if low == mp.inf:
                return 0
            first = SURVIVAL[name](low, *values) ** (removed + 1) if low else 1
            if low == high:
                return first

            def scaled(u):
                return SURVIVAL[name](low + (high - low) * u, *values) ** (removed + 1) / first

            return first * mp.quad(scaled, [0, *(mp.mpf(4) ** -k for k in range(8, -1, -1))])

        return float(mp.log((mean(*corners[:2]) - mean(*corners[2:])) / (removed + 1)))


def example(name):
    return np.genfromtxt(ROOT / "data/examples" / f"{name}.csv", delimiter=",", names=True)["value"]

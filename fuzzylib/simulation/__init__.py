"""Seeded, batched Monte Carlo studies, and their performance measures."""

from .engine import grid, simulate
from .measures import (
    Measure,
    average,
    bias,
    coverage,
    empirical_se,
    mse,
    performance,
    rmse,
    summarise,
)

__all__ = [
    "Measure",
    "average",
    "bias",
    "coverage",
    "empirical_se",
    "grid",
    "mse",
    "performance",
    "rmse",
    "simulate",
    "summarise",
]

"""Seeded, batched Monte Carlo studies, and their performance measures."""

from .engine import grid, simulate
from .measures import (
    Measure,
    average,
    bias,
    coverage,
    empirical_se,
    median,
    mse,
    performance,
    rate,
    ratio,
    rmse,
    summarise,
)
from .streams import MatlabStream, RStream

__all__ = [
    "MatlabStream",
    "Measure",
    "RStream",
    "average",
    "bias",
    "coverage",
    "empirical_se",
    "grid",
    "median",
    "mse",
    "performance",
    "rate",
    "ratio",
    "rmse",
    "simulate",
    "summarise",
]

"""Ledgers of one short column, for the tests of the audit."""

import numpy as np

from fuzzylib import audit
from fuzzylib.audit import Key, Printed

SIGNS = np.tile([-1.0, 1.0], 500)  # their mean is 0, and the combined error of two studies 0.0447


def column(*texts, name="x"):
    return {Key("T", str(i), name): Printed(text) for i, text in enumerate(texts)}


def frame(published, result, replications=1000):
    return audit.Ledger(published, dict.fromkeys(published, result), replications).frame()


def verdicts(published, result):
    return frame(published, result).verdict.tolist()


def judged(text, result, replications=1000, name="MSE"):
    published = column(text, name=name)
    return audit.Ledger(published, dict.fromkeys(published, result), replications).frame().loc[0]


def normal(size, seed=1):
    return np.random.default_rng(seed).standard_normal(size)

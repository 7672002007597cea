"""Published results against re-run ones.

``facts`` takes what the auditor knows, ``ledger`` records the audit, ``attempts`` tries other
procedures, ``replay`` tries the paper's own random numbers, ``claims`` tests conclusions, and
``bounds`` has the checks that need no simulation. The folders hold their machinery.
"""

from ..simulation.measures import Exact
from ._formulas.formulas import Formulas
from ._printed.long_form import read_published
from ._printed.number import Key, Printed
from ._printed.wide_form import read_wide
from ._significance.agreement import Agreement, agreement
from ._significance.calibration import calibrate
from ._verdicts.reasons import VERDICTS
from .bounds import (
    convergence_rate,
    implied_estimates,
    information_bound,
    interval_length,
    likelihood_gap,
    log_interval_centre,
    log_interval_length,
    mse_between,
    mse_bound,
    mse_hull,
    mse_ratio,
    rmse_identity,
    variance_bound,
    wald_end,
    whole_count,
)
from .claims import Claims
from .facts import declare
from .finding import Finding
from .ledger import Ledger
from .replay import Replay

__all__ = [
    "VERDICTS",
    "Agreement",
    "Claims",
    "Exact",
    "Finding",
    "Formulas",
    "Key",
    "Ledger",
    "Printed",
    "Replay",
    "agreement",
    "calibrate",
    "convergence_rate",
    "declare",
    "implied_estimates",
    "information_bound",
    "interval_length",
    "likelihood_gap",
    "log_interval_centre",
    "log_interval_length",
    "mse_between",
    "mse_bound",
    "mse_hull",
    "mse_ratio",
    "read_published",
    "read_wide",
    "rmse_identity",
    "variance_bound",
    "wald_end",
    "whole_count",
]

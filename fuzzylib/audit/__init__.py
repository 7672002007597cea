"""Published results against re-run ones."""

from .agreement import Agreement, agreement
from .calibration import calibrate
from .checks import (
    information_bound,
    interval_length,
    likelihood_gap,
    mse_bound,
    rmse_identity,
    wald_end,
)
from .claims import Claims
from .formulas import Formulas
from .ledger import VERDICTS, Key, Ledger
from .printed import Printed, read_published

__all__ = [
    "VERDICTS",
    "Agreement",
    "Claims",
    "Formulas",
    "Key",
    "Ledger",
    "Printed",
    "agreement",
    "calibrate",
    "information_bound",
    "interval_length",
    "likelihood_gap",
    "mse_bound",
    "read_published",
    "rmse_identity",
    "wald_end",
]

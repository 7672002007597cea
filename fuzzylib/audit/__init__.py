"""Published results against re-run ones."""

from .agreement import Agreement, Exact, agreement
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
from .ledger import VERDICTS, Ledger
from .printed import Key, Printed
from .published import read_published
from .wide import read_wide

__all__ = [
    "VERDICTS",
    "Agreement",
    "Claims",
    "Exact",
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
    "read_wide",
    "rmse_identity",
    "wald_end",
]

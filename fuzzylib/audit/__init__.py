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
from .relations import (
    convergence_rate,
    implied_estimates,
    log_interval_centre,
    log_interval_length,
    mse_ratio,
    variance_bound,
)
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
    "convergence_rate",
    "implied_estimates",
    "information_bound",
    "interval_length",
    "likelihood_gap",
    "log_interval_centre",
    "log_interval_length",
    "mse_bound",
    "mse_ratio",
    "read_published",
    "read_wide",
    "rmse_identity",
    "variance_bound",
    "wald_end",
]

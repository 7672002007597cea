"""Lifetime distributions from fuzzy, censored and ordered observations.

The public interface is what this module, ``fuzzylib.simulation``, ``fuzzylib.audit`` and
``fuzzylib.compendium`` list in ``__all__``.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bayesian.approximations import BayesEstimate, bayes
from .bayesian.conjugate import GammaMixture, conjugate, prior_from_reliability
from .bayesian.losses import NoExpectationError
from .bayesian.posterior import Posterior
from .diagnostics.goodness import GoodnessOfFit, compare, goodness_of_fit
from .diagnostics.groups import GroupTest, compare_groups
from .diagnostics.turnbull import Turnbull, turnbull
from .estimators.fitting import fit
from .estimators.result import Fit
from .families import Family, get_family
from .likelihood.conditional import conditional_mean
from .likelihood.reliability import fuzzy_reliability
from .likelihood.sampling import class_probabilities, draw_counts, draw_ordered
from .likelihood.total import derivatives, log_likelihood, log_probabilities
from .observations.checks import SampleError
from .observations.partition import Partition
from .observations.sample import Sample
from .observations.schemes import Scheme
from .reading import FileError, FileWarning, read_groups, read_sample

if TYPE_CHECKING:
    from .presentation.plots import (
        plot_contour,
        plot_memberships,
        plot_probability,
        plot_profile,
        plot_survival,
    )

__all__ = [
    "BayesEstimate",
    "Family",
    "FileError",
    "FileWarning",
    "Fit",
    "GammaMixture",
    "GoodnessOfFit",
    "GroupTest",
    "NoExpectationError",
    "Partition",
    "Posterior",
    "Sample",
    "SampleError",
    "Scheme",
    "Turnbull",
    "bayes",
    "class_probabilities",
    "compare",
    "compare_groups",
    "conditional_mean",
    "conjugate",
    "derivatives",
    "draw_counts",
    "draw_ordered",
    "fit",
    "fuzzy_reliability",
    "get_family",
    "goodness_of_fit",
    "log_likelihood",
    "log_probabilities",
    "plot_contour",
    "plot_memberships",
    "plot_probability",
    "plot_profile",
    "plot_survival",
    "prior_from_reliability",
    "read_groups",
    "read_sample",
    "turnbull",
]


def __getattr__(name: str) -> Any:
    """Import Matplotlib only when a plot is asked for."""
    if name in __all__:
        return getattr(import_module(".presentation.plots", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    """Tab completion and the API reference also see the names that load on demand."""
    return sorted({*globals(), *__all__})

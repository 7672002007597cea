"""What every family of lifetime distributions can do, given its survival and density."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from .consistency import require_consistent
from .frozen import as_scipy
from .numerics import Numerics
from .renamed import Renamed
from .tails import with_far_tail

TITLES = {"lomax": "Lomax", "burr12": "Burr XII", "exppareto": "exponentiated Pareto"}
TITLES |= {"weibull": "Weibull", "weibull_min": "Weibull", "lognorm": "lognormal"}
TITLES |= {"fisk": "log-logistic", "expon": "exponential", "invgauss": "inverse Gaussian"}


class Family(ABC):
    """A family of distributions on the positive axis.

    To add one, subclass this, set ``name`` and ``parameters``, and write ``log_survival``
    and ``log_density`` with NumPy. Derivatives, quantiles and starting values are then
    found numerically. At its first use, the density is checked against the survival function.

    Parameters are positive, except those named in ``real_parameters``, such as a location.

    Examples
    --------
    >>> lomax = fz.get_family("lomax")
    >>> float(lomax.survival(1, shape=2, scale=1))
    0.25
    >>> round(float(lomax.hazard(1, shape=2, scale=1)), 6)
    1.0
    """

    name: str
    parameters: tuple[str, ...]
    real_parameters: tuple[str, ...] = ()

    _is_checked = False  # whether the density is known to be the slope of the survival function

    @abstractmethod
    def log_survival(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log S(x)``, with the parameters in order. Arrays broadcast.

        Parameters
        ----------
        x
            Times, 0 or more.
        *params, **named
            The parameters, as arrays.

        Returns
        -------
        ndarray
            The logarithm of the chance of outliving each time.
        """

    @abstractmethod
    def log_density(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log f(x)``, with the parameters in order. Arrays broadcast.

        Parameters
        ----------
        x
            Times, 0 or more.
        *params, **named
            The parameters, as arrays.

        Returns
        -------
        ndarray
            The logarithm of the density at each time.
        """

    def __repr__(self) -> str:
        return f"<Family {self.name}({', '.join(self.parameters)})>"

    @cached_property
    def title(self) -> str:
        """The name as it stands in a sentence, such as "Burr XII"."""
        name = self.name.removeprefix("scipy:")
        return TITLES.get(name, name)

    def survival(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability of outliving ``x``.

        Parameters
        ----------
        x
            Times.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            :math:`S(x) = P(X > x)`, in the broadcast shape of the arguments.
        """
        return np.exp(-self.cumulative_hazard(x, **params))

    def cdf(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability of failing by ``x``.

        Parameters
        ----------
        x
            Times.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            :math:`F(x) = 1 - S(x)`, which keeps its digits where it is small.
        """
        return -np.expm1(-self.cumulative_hazard(x, **params))

    @np.errstate(all="ignore")
    def cumulative_hazard(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """``-log S(x)``.

        Parameters
        ----------
        x
            Times.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            The hazard accumulated from 0 to each time.
        """
        return -self.log_survival(np.maximum(x, 0.0), *numerics_of(self).ordered(params))

    @np.errstate(all="ignore")
    def density(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability density.

        Parameters
        ----------
        x
            Times.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            :math:`f(x) = -S'(x)`, which is 0 at a negative time.
        """
        x = np.asarray(x, dtype=float)
        inside = np.exp(self.log_density(x, *numerics_of(self).ordered(params)))
        return np.where((x < 0) | np.isinf(x), 0.0, inside)[()]

    @np.errstate(all="ignore")
    def hazard(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The failure rate ``f(x) / S(x)``.

        Parameters
        ----------
        x
            Times.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            The rate of failure among the units that have lasted until each time.
        """
        x, values = np.asarray(x, dtype=float), numerics_of(self).ordered(params)
        log_survival = self.log_survival(x, *values)
        inside = np.exp(self.log_density(x, *values) - log_survival)
        if (far := log_survival < -1e6).any():
            # The two logarithms are huge and cancel, so take the slope of -log S instead.
            before, after = (self.log_survival(x * (1 + step), *values) for step in (-1e-6, 1e-6))
            slope = np.where(np.isinf(after) & np.isfinite(x), np.inf, (before - after) / 2e-6 / x)
            inside = np.where(far, slope, inside)
        return np.where(x < 0, 0.0, inside)[()]

    @np.errstate(all="ignore")
    def quantile(self, q: ArrayLike, **params: ArrayLike) -> Array:
        """The time by which a share ``q`` has failed.

        Parameters
        ----------
        q
            Probabilities between 0 and 1.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            The ``x`` at which :math:`F(x) = q`.
        """
        q = np.asarray(q, dtype=float)
        if not ((q >= 0) & (q <= 1)).all():
            raise ValueError(f"a quantile's probability must lie between 0 and 1, not {q}")
        x = numerics_of(self).time_at(-np.log1p(-q), *numerics_of(self).ordered(params))
        return np.where(q == 0, 0.0, np.where(q == 1, np.inf, x))[()]

    def sample(self, size: int | tuple[int, ...], seed: Seed = None, **params: ArrayLike) -> Array:
        """Draw lifetimes by inverse transform.

        Parameters
        ----------
        size
            The shape of the result, such as ``(replications, n)``.
        seed
            A whole number, or a NumPy generator.
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            :math:`F^{-1}(U)`, for independent uniform values :math:`U`.
        """
        return self.quantile(np.random.default_rng(seed).random(size), **params)

    @np.errstate(all="ignore")
    def tail_index(self, **params: ArrayLike) -> Array:
        """The ``k`` of a tail like ``x^-k``. Moments of order ``k`` and above do not exist.

        Parameters
        ----------
        **params
            The family's parameters, by name.

        Returns
        -------
        ndarray
            The index, which is infinite for a tail that is lighter than any power.
        """
        values = numerics_of(self).ordered(params)
        near, far = (self.log_density(np.array(x), *values) for x in (1e60, 1e120))
        return np.where(np.isfinite(far), np.round((near - far) / np.log(1e60) - 1, 10), np.inf)[()]

    def frozen(self, **params: float) -> Any:
        """The same distribution as a frozen SciPy object.

        Parameters
        ----------
        **params
            The family's parameters, by name.

        Returns
        -------
        scipy.stats.rv_continuous_frozen
            A law with SciPy's methods, such as ``mean`` and ``interval``.
        """
        numerics = numerics_of(self)
        values = [float(value) for value in numerics.ordered(params)]
        return numerics.scipy(*values) or as_scipy(
            self, dict(zip(self.parameters, values, strict=True))
        )

    def renamed(self, **sources: str) -> Family:
        """This family in a paper's notation, such as ``renamed(alpha="shape", lam="1/scale")``.

        Parameters
        ----------
        **sources
            For each parameter in order, its new name, and its old name or ``"1/"`` before that.

        Returns
        -------
        Family
            The same laws. Priors, modes and Laplace approximations then refer to the new
            parameters.
        """
        return LibraryFamily(Renamed(numerics_of(self), sources), self._is_checked)


class LibraryFamily(Family):
    """The face that users see of a named, a SciPy or a renamed family."""

    def __init__(self, numerics: Numerics, is_checked: bool = True) -> None:
        self._numerics, self._is_checked = numerics, is_checked
        self.name, self.parameters = numerics.name, numerics.parameters
        self.real_parameters = numerics.real_parameters

    def log_survival(self, x: Array, *params: Any, **named: Any) -> Array:
        return self._numerics.log_survival(x, *params, **named)

    def log_density(self, x: Array, *params: Any, **named: Any) -> Array:
        return self._numerics.log_density(x, *params, **named)


class _UsersNumerics(Numerics):
    """The general formulas, on the two functions that a user wrote."""

    def __init__(self, family: Family) -> None:
        self._family, self.name, self.parameters = family, family.name, family.parameters
        self.real_parameters = family.real_parameters

    def log_survival(self, x: Array, *params: Any) -> Array:
        log = self._family.log_survival(x, *params)
        return with_far_tail(log, np.isneginf(log), self.log_density, x, params)

    def log_density(self, x: Array, *params: Any) -> Array:
        return self._family.log_density(x, *params)


def numerics_of(family: Family) -> Numerics:
    """The formulas behind a family."""
    return family._numerics if type(family) is LibraryFamily else _UsersNumerics(family)


def check_once(family: Family) -> None:
    """Refuse a family that contradicts itself, the first time that it is used."""
    if not family._is_checked:
        require_consistent(numerics_of(family))
        object.__setattr__(family, "_is_checked", True)  # a frozen dataclass allows no other way

"""Closed-form Bayes for a survival function ``G(x)^k``: the Lomax shape, or Burr XII's beta.

A gamma prior on ``k`` is conjugate for exact, right-censored and ordered samples. Soland
(1969) adds a discrete prior on the other parameter, which gives a mixture of gammas.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..families import Family, FamilyLike, get_family, numerics_of
from ..observations.sample import Sample
from .losses import bayes_rule, require_finite

# Of a quantity g, given each value of the other parameter: k to E g^k, and c to log E exp(-c g).
Expectations = tuple[Callable[[int], Array], Callable[[float], Array]]
SERIES_LIMIT = 4.0  # above this |c| the series for E exp(-c S) loses digits, or runs long


def _baseline(
    family: FamilyLike, other: Mapping[str, ArrayLike]
) -> tuple[Family, dict[str, Array]]:
    """The family, and its parameters with the power set to 1."""
    family = get_family(family)
    numerics = numerics_of(family)
    if numerics.power is None:
        raise ValueError(f"{family.name} has no conjugate parameter; use Posterior or bayes")
    if numerics.power in other:
        raise ValueError(f"{numerics.power} gets the gamma prior, so it cannot be fixed")
    values = numerics.ordered({numerics.power: 1.0, **other})
    return family, dict(zip(family.parameters, values, strict=True))


@dataclass(frozen=True)
class GammaMixture:
    """A posterior from :func:`conjugate`. The last axis runs over the other parameter's values.

    Attributes
    ----------
    weights
        The posterior probability of each value.
    shape, rate
        The gamma law of the power, given each value.
    """

    weights: Array
    shape: Array
    rate: Array
    _family: Family
    _base: dict[str, Array]

    @np.errstate(all="ignore")
    def estimate(
        self,
        quantity: str,
        loss: str = "squared",
        c: float | None = None,
        t: float | None = None,
        until: float = np.inf,
        strict: bool = True,
    ) -> Array:
        """A Bayes estimate under ``"squared"``, ``"linex"`` or ``"precautionary"`` loss.

        Parameters
        ----------
        quantity
            A parameter's name, ``"hazard"`` at ``t``, or ``"survival"`` at ``t``.
        loss
            ``"squared"`` gives ``E g``; ``"precautionary"`` gives ``sqrt(E g^2)``; and ``"linex"``
            gives ``-log(E exp(-c g)) / c``.
        c
            The constant of the LINEX loss. Above 0, it makes too high an estimate the more costly.
        t
            The time, for the hazard and the survival.
        until
            With ``"survival"``, estimate ``S(t) - S(until)``. LINEX is not available for that.
        strict
            An expectation that does not exist raises :class:`NoExpectationError`. With
            False it gives infinity, for a simulation to count.

        Returns
        -------
        ndarray
            The estimate, with one value a replication for a batch.
        """
        from scipy.special import logsumexp

        if quantity not in (known := (*self._family.parameters, "survival", "hazard")):
            raise ValueError(f"unknown quantity {quantity!r}; use {', '.join(known)}")
        if quantity not in self._family.parameters and (t is None or not 0 <= t <= until):
            raise ValueError(f"the {quantity} needs a time t between 0 and until, not {t}")
        if quantity == "survival":
            moment, log_laplace = self._of_survival(t or 0.0, until)
        elif quantity == "hazard":
            moment, log_laplace = self._of_multiple(self._family.hazard(t or 0.0, **self._base))
        elif quantity == numerics_of(self._family).power:
            moment, log_laplace = self._of_multiple(self._base[quantity])
        else:  # given its own value, the other parameter is a constant
            other = self._base[quantity]
            moment, log_laplace = (lambda k: other**k), (lambda c: -c * other)

        def mixed(c: float) -> Array:
            terms = np.where(self.weights > 0, log_laplace(c) + np.log(self.weights), -np.inf)
            return terms[..., 0] if terms.shape[-1] == 1 else logsumexp(terms, axis=-1)

        value = bayes_rule(loss, c, lambda k: (self.weights * moment(k)).sum(axis=-1), mixed)
        if strict:
            require_finite(value, quantity, loss, c)
        return value[()]

    def _transform(self, s: Array) -> Array:
        """``log E exp(-s k)`` for the power k, given each value of the other parameter."""
        return np.where(s > -self.rate, -self.shape * np.log1p(s / self.rate), np.inf)

    def _of_multiple(self, factor: Array) -> Expectations:
        """The expectations of a multiple of the power, such as the hazard."""
        shape, rate = self.shape, self.rate

        def moment(k: int) -> Array:
            return factor**k * (shape * (shape + 1) ** (k - 1) / rate**k)

        return moment, lambda c: self._transform(c * factor)

    def _of_survival(self, t: float, until: float) -> Expectations:
        """The expectations of ``S(t) - S(until)``, which is ``exp(-k g) - exp(-k h)``."""
        g, h = (self._family.cumulative_hazard(x, **self._base) for x in (t, until))

        def mean_of_exp(s: Array) -> Array:
            return np.exp(self._transform(s))

        def moment(k: int) -> Array:
            if k == 1:
                return mean_of_exp(g) - mean_of_exp(h)
            return np.maximum(mean_of_exp(2 * g) + mean_of_exp(2 * h) - 2 * mean_of_exp(g + h), 0)

        def log_laplace(c: float) -> Array:
            if np.isfinite(until):
                raise ValueError("the LINEX loss is not available together with until")
            return _log_laplace_of_survival(c, g / self.rate, self.shape)

        return moment, log_laplace


def _log_laplace_of_survival(c: float, g: Array, shape: Array) -> Array:
    """``log E exp(-c exp(-g K))``, where K is Gamma(shape, 1)."""
    if abs(c) <= SERIES_LIMIT:
        term, total, i = 1.0, np.zeros_like(g * shape), 0
        while abs(term) > 1e-17 * abs(c):
            i += 1
            term *= -c / i
            total += term * np.exp(-shape * np.log1p(i * g))
        return np.log1p(total)
    # Integrate over log K, on a range that holds the gamma law and its shift by the factor.
    from scipy.special import gammainccinv, gammaincinv

    low = np.log(np.maximum(gammaincinv(shape, 1e-18), 1e-300) / (1 + max(-c, 0) * g))
    shifted = np.minimum(np.log1p(max(c, 0)) / np.maximum(g, 1e-300), max(c, 0))
    high = np.log(gammainccinv(shape, 1e-18) + 2 * shifted)
    tilted, plain = np.full_like(low, -np.inf), np.full_like(low, -np.inf)
    for steps in np.linspace(0, 1, 4000).reshape(80, -1, *[1] * low.ndim):
        u = low + (high - low) * steps
        log_density = shape * u - np.exp(u)
        plain = np.logaddexp(plain, np.logaddexp.reduce(log_density))
        log_density -= c * np.exp(-g * np.exp(u))
        tilted = np.logaddexp(tilted, np.logaddexp.reduce(log_density))
    return tilted - plain


@np.errstate(all="ignore")
def conjugate(
    sample: Sample,
    family: FamilyLike,
    prior: tuple[ArrayLike, ArrayLike],
    weights: ArrayLike | None = None,
    **other: ArrayLike,
) -> GammaMixture:
    r"""The exact posterior of a family's power parameter, for one sample or a batch.

    With :math:`r` failures and the total :math:`u = -\sum_i (1 + R_i) \log G(x_i)`, a Gamma(a, b)
    prior gives the posterior Gamma(a + r, b + u).

    Parameters
    ----------
    sample
        Exact, right-censored or ordered observations.
    family
        A family whose survival function is a power, ``G(x)^k``: the Lomax or Burr XII.
    prior
        The gamma prior's ``(shape, rate)``. Each may vary over the other parameter's values
        (last axis) and over replications (first axis).
    weights
        The prior probabilities of those values; equal by default.
    **other
        The other parameter: its known value, or a list of values for Soland's prior.

    Returns
    -------
    GammaMixture
        The posterior. Call its ``estimate``.

    References
    ----------
    Soland (1969), for the prior on a few values of the other parameter.

    Examples
    --------
    >>> sample = fz.Sample.exact([np.e**0.2 - 1, np.e**0.3 - 1, np.e**0.5 - 1])
    >>> round(float(fz.conjugate(sample, "lomax", (1, 1), scale=1).estimate("shape")), 4)
    2.0
    """
    from scipy.special import gammaln, softmax

    family, base = _baseline(family, {name: np.atleast_1d(v) for name, v in other.items()})
    exact = sample.a == sample.d
    if not (exact | (sample.a == sample.b) & np.isinf(sample.c)).all():
        raise ValueError(
            "the gamma prior is conjugate only for exact, right-censored and ordered samples; "
            "use Posterior or bayes for imprecise ones"
        )
    a, b = (np.asarray(v, dtype=float) for v in prior)
    size = max(value.size for value in base.values())
    chances = np.ones(size) if weights is None else np.asarray(weights, dtype=float)
    if chances.shape != (size,) or not ((chances >= 0).all() and chances.any()):
        raise ValueError(f"weights needs {size} probabilities, one for each value")
    if not np.all((a > 0) & (b > 0) if size > 1 else (a >= 0) & (b >= 0)):
        raise ValueError("the prior's shape and rate must be positive (or 0, for one known value)")
    x, events = sample.a[..., None, :], (sample.counts * exact)[..., None, :]
    values = [value[..., None] for value in base.values()]
    log_s = family.log_survival(x, *values)
    shape = a + events.sum(axis=-1)
    rate = b - (log_s * (sample.counts * (1 + sample.removed))[..., None, :]).sum(axis=-1)
    if sample.entry is not None:  # a unit was not at risk of being seen to fail before its entry
        before_entry = family.log_survival(sample.entry[..., None, :], *values)
        rate = rate + (before_entry * sample.counts[..., None, :]).sum(axis=-1)
    if not ((shape > 0) & (rate > 0)).all():
        raise ValueError("the posterior is improper: it needs a failure, or a proper prior")
    shape, rate = np.broadcast_arrays(shape, rate)
    if size == 1:
        return GammaMixture(np.ones_like(rate), shape, rate, family, base)
    log_hazards = np.where(events > 0, events * (family.log_density(x, *values) - log_s), 0)
    evidence = a * np.log(b) - gammaln(a) + gammaln(shape) - shape * np.log(rate)
    posterior = softmax(np.log(chances) + log_hazards.sum(axis=-1) + evidence, axis=-1)
    return GammaMixture(posterior, shape, rate, family, base)


@np.errstate(all="ignore")
def prior_from_reliability(
    family: FamilyLike,
    times: tuple[ArrayLike, ArrayLike],
    reliabilities: tuple[ArrayLike, ArrayLike],
    **other: ArrayLike,
) -> tuple[Array, Array]:
    """The gamma ``(shape, rate)`` whose prior mean of ``S(t)`` takes two given values.

    With ``g = -log G(t)`` and ``h = -log R``, it solves ``shape * log(1 + g / rate) = h`` at
    both times. A solution exists when ``h2 / h1`` lies strictly between 1 and ``g2 / g1``.
    Elsewhere both results are NaN. All arguments broadcast.

    Parameters
    ----------
    family
        As for :func:`conjugate`.
    times, reliabilities
        Two times, and the prior mean of the reliability at each.
    **other
        The value of the parameter that is not the power.

    Returns
    -------
    shape, rate : ndarray
        The gamma prior of the power.

    References
    ----------
    Martz and Waller (1982), page 105.

    Examples
    --------
    Under a Gamma(1, 1) prior on the Lomax shape, the mean of ``S(t)`` is ``1 / (1 + log(1 + t))``.

    >>> times = [np.e - 1, np.e**3 - 1]
    >>> np.round(fz.prior_from_reliability("lomax", times, [1 / 2, 1 / 4], scale=1), 4).tolist()
    [1.0, 1.0]
    """
    family, base = _baseline(family, other)
    g1, g2 = (family.cumulative_hazard(t, **base) for t in times)
    h1, h2 = (-np.log(np.asarray(r, dtype=float)) for r in reliabilities)
    if not (np.all((h1 > 0) & (h2 > 0)) and np.all((g1 > 0) & (g2 > 0))):
        raise ValueError("the times must be positive, and the reliabilities between 0 and 1")
    target, limit = np.broadcast_arrays(h2 / h1, g2 / g1)
    solvable = (target - 1) * (limit - target) > 0
    wanted, ratio = target[solvable], limit[solvable]
    log_u, step = np.zeros(len(wanted)), 300.0  # bisection for u = g1 / rate
    for _ in range(52):
        u = np.exp(log_u)
        log_u += np.copysign(step, (np.log1p(ratio * u) - wanted * np.log1p(u)) * (ratio - 1))
        step /= 2
    u = np.full(target.shape, np.nan)
    u[solvable] = np.where(np.abs(log_u) < 599, np.exp(log_u), np.nan)
    return (h1 / np.log1p(u))[()], (g1 / u)[()]

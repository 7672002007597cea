"""Bayes estimates that need only maxima and derivatives: the mode, Lindley, Tierney-Kadane."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._progress import progress
from .._types import Array
from ..estimators.maximum import Problem, find_maximum
from ..estimators.newton import CONVERGED, Optimum, maximise
from ..families import FamilyLike
from ..likelihood.total import natural
from ..observations.sample import Sample, require_single
from .lattice import DiffuseError
from .losses import NoExpectationError
from .posterior import Posterior
from .priors import Penalised, Prior, hyperparameters

SMALL_SHIFT = 0.5  # in the log-parameters: as far as the curvature at a peak is a safe guide


@dataclass(frozen=True)
class BayesEstimate:
    """The result of :func:`bayes`. For a batch, each number is an array over replications.

    Attributes
    ----------
    params
        The estimates by name; NaN unless the status is ``"converged"``.
    status
        ``"converged"``, ``"broken_down"``, ``"improper_posterior"`` or ``"not_converged"``.
    message
        Why there is no estimate; empty if there is one.
    raw
        What the formula gave, sound or not. An audit needs it, since a paper reports it.
    """

    params: dict[str, Any]
    status: Any
    message: Any
    raw: dict[str, Any]


def _values(end: Optimum) -> Array:
    return np.where((end.outcome == CONVERGED)[:, None], np.exp(end.point), np.nan)


def _covariance(end: Optimum) -> Array:
    good = (end.outcome == CONVERGED)[:, None, None]
    return np.linalg.inv(np.where(good, -end.hessian, np.eye(end.hessian.shape[1])))


def _mode(problem: Problem, start: Array, shape: Array, rate: Array) -> tuple[Array, Optimum]:
    """The peak of the posterior density of the parameters themselves."""
    mode = problem.climb(start, Penalised(problem, shape - 1, rate))
    return _values(mode), mode


def _tierney_kadane(
    problem: Problem, start: Array, shape: Array, rate: Array
) -> tuple[Array, Optimum]:
    r"""The ratio of two Laplace approximations, of theta_j times the posterior and of itself.

    Each integral is about its integrand's peak height times :math:`\sqrt{\det \Sigma}`, where
    :math:`\Sigma` is the inverse of minus the Hessian of its logarithm there.
    """

    def laplace(end: Optimum) -> Array:
        # The Hessian is in the log-parameters. At a peak, only this factor turns it into theirs.
        jacobian = np.log(_values(end)[:, problem.free]).sum(axis=1)
        return end.value + jacobian - np.linalg.slogdet(-end.hessian)[1] / 2

    estimates, whole = _mode(problem, start, shape, rate)
    rows = np.flatnonzero(whole.outcome == CONVERGED)  # without a mode, there is no denominator
    if not len(rows):
        return estimates, whole
    mode = Optimum(*(part[rows] for part in whole))
    for j, shift in zip(problem.free, _covariance(mode).swapaxes(0, 1), strict=True):
        # The factor theta_j adds 1 to a slope, which moves the peak by about a row of Sigma.
        guess = mode.point.copy()
        guess[:, problem.free] += shift * (np.abs(shift).max(axis=1, keepdims=True) < SMALL_SHIFT)
        tilted = Penalised(problem, shape - 1 + np.eye(len(shape))[j], rate)
        peak = maximise(tilted, guess, problem.free, problem.flat, rows, bold=True)
        estimates[rows, j] = np.exp(laplace(peak) - laplace(mode))
    return estimates, whole


def _lindley(problem: Problem, start: Array, shape: Array, rate: Array) -> tuple[Array, Optimum]:
    """The MLE plus ``sigma @ (rho + trace(l_3 sigma) / 2)``, with sigma the inverse information."""
    mle, _ = find_maximum(problem, start)
    free, rows, estimates = problem.free, np.arange(len(mle.point)), _values(mle)
    theta = estimates[:, free]
    sigma = _covariance(mle) * theta[:, :, None] * theta[:, None, :]

    def hessian(shift: Array) -> Array:
        point = mle.point + shift
        values = problem.numerics.coordinates.values(point)
        jet = natural(problem.likelihood(point, rows), problem.numerics, values)
        return jet.hessian[:, free][:, :, free]

    h = problem.numerics.precision ** (1 / 4)  # a step that balances rounding against curvature
    shifts = h * np.eye(len(shape))[free]
    third = np.stack([hessian(shift) - hessian(-shift) for shift in shifts], axis=-1)
    third /= 2 * h * theta[:, None, None, :]
    prior_slope = (shape - 1)[free] / theta - rate[free]
    skewness = np.einsum("rijk,rij->rk", third, sigma) / 2
    estimates[:, free] += np.einsum("rjk,rk->rj", sigma, prior_slope + skewness)
    return estimates, mle


APPROXIMATIONS = {"mode": _mode, "lindley": _lindley, "tierney_kadane": _tierney_kadane}


def _integrated(problem: Problem, prior: Prior, means: bool) -> tuple[Array, str, str]:
    """The posterior means by integration, with a status and a message."""
    fixed = {name: float(value) for name, value in problem.fixed.items()}
    exact, names = (
        Posterior(problem.sample, problem.family, prior, fixed),
        problem.family.parameters,
    )
    values = np.full((1, len(names)), np.nan)
    try:
        if means and exact.status == "converged":
            values[0, problem.free] = [exact.estimate(names[j]) for j in problem.free]
    except (NoExpectationError, DiffuseError) as error:
        return values, "broken_down", str(error)
    return values, exact.status, exact.message


@np.errstate(all="ignore")
@progress("finding a Bayes estimate")
def bayes(
    sample: Sample,
    family: FamilyLike,
    prior: Prior,
    method: str = "quadrature",
    fixed: Mapping[str, float] | None = None,
    *,
    check: bool = True,
    start: Mapping[str, Any] | None = None,
) -> BayesEstimate:
    r"""The posterior mean or mode under independent gamma priors.

    An approximation has broken down when its maximum does not exist, or when it lands more
    than three standard errors (on the log scale) from that maximum. For one sample it is
    also checked by integration: the posterior must be proper, and an approximate mean must
    lie within half a standard error of the true one. A batch skips that slow check.

    Lindley's formula corrects the MLE by
    :math:`\Sigma\,(\rho + \operatorname{tr}(l_3 \Sigma) / 2)`, with the inverse information
    :math:`\Sigma`, the slope :math:`\rho` of the log-prior, and the third derivatives :math:`l_3`.
    Tierney and Kadane's is the ratio of two Laplace approximations, of :math:`\int \theta_j\,\pi L`
    and of :math:`\int \pi L`.

    Parameters
    ----------
    sample, family, fixed
        As for :func:`fit`.
    prior
        ``(shape, rate)`` for every free parameter, or a dictionary of such pairs by name.
    method
        ``"quadrature"`` (one sample only), ``"lindley"`` or ``"tierney_kadane"`` for the
        mean, or ``"mode"``.
    check
        Whether to check one sample's approximation by integration.
    start
        Where an approximation starts to search for its peak. The MLE saves time, if you have it.
        Unlike :func:`fit`, it makes no second search if this one fails.

    Returns
    -------
    BayesEstimate
        Check its ``status``. Its ``raw`` holds the formula's value, sound or not.

    References
    ----------
    Lindley, D. V. (1980). Approximate Bayesian methods. *Trabajos de Estadística y de Investigación
    Operativa* 31(1), 223-245.

    Tierney, L. and Kadane, J. B. (1986). Accurate approximations for posterior moments and marginal
    densities. *Journal of the American Statistical Association* 81(393), 82-86.

    Examples
    --------
    >>> sample = fz.Sample.exact([np.e**0.2 - 1, np.e**0.3 - 1, np.e**0.5 - 1])
    >>> mode = fz.bayes(sample, "lomax", (1, 1), method="mode", fixed={"scale": 1})
    >>> round(mode.params["shape"], 4)
    1.5
    """
    if method not in (methods := ("quadrature", *APPROXIMATIONS)):
        raise ValueError(f"unknown method {method!r}; use {', '.join(methods)}")
    problem = Problem.of(sample, family, fixed)
    free, size = problem.free, problem.likelihood.replications
    status, message = np.full(size, "converged", object), np.full(size, "", object)
    if method == "quadrature":
        require_single(sample, "quadrature")
        raw, status[0], message[0] = _integrated(problem, prior, means=True)
    else:
        shape, rate = hyperparameters(problem, prior)
        raw, anchor = APPROXIMATIONS[method](problem, problem.start(start), shape, rate)
        error = np.sqrt(_covariance(anchor).diagonal(axis1=1, axis2=2))
        centre = "MLE" if method == "lindley" else "posterior mode"
        far = ~(np.abs(np.log(raw) - anchor.point)[:, free] < 3 * error).all(axis=1)
        status[far] = "broken_down"
        message[far] = f"the approximation has broken down: it lies far from the {centre}"
        message[np.isnan(raw).any(axis=1)] = "a maximum that the method needs does not exist"
        if check and not sample.is_batch:
            exact, verdict, reason = _integrated(problem, prior, means=method != "mode")
            if verdict in ("improper_posterior", "broken_down"):
                status[0], message[0] = verdict, reason
            elif not far[0] and (np.abs(np.log(raw / exact))[:, free] > error / 2).any():
                status[0] = "broken_down"
                message[0] = "the approximation has broken down: quadrature gives another mean"
    params = np.where((status == "converged")[:, None], raw, np.nan)
    for name, value in problem.fixed.items():
        j = problem.family.parameters.index(name)
        raw[:, j] = params[:, j] = value
    return BayesEstimate(
        params=problem.unstack(params),
        status=problem.squeeze(status.astype(str)),
        message=problem.squeeze(message.astype(str)),
        raw=problem.unstack(raw),
    )

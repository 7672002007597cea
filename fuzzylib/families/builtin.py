"""The five named families, with derivatives in the logarithms of their parameters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._types import Array
from .base import Family, LibraryFamily
from .jet import Jet
from .numerics import Numerics, log1mexp
from .points import Points

TRIALS = np.geomspace(0.1, 10, 7)[:, None, None]
SPAN = np.linspace(0, 1, 12)[:, None, None]


def _times(factor: Array, logarithm: Array) -> Array:
    """A product in which 0 times an infinite logarithm is 0."""
    return np.where(factor == 0, 0.0, factor * logarithm)


def _softplus(z: Array) -> Array:
    """``log(1 + exp(z))`` without overflow."""
    return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))


def _scipy_stats() -> Any:
    from scipy import stats  # slow to import, and a fit does not need it

    return stats


class Analytic(Numerics):
    """A family with exact derivatives."""

    has_derivatives = True
    precision = 1e-14
    flat = 2e-8


class Exponential(Analytic):
    """``S(x) = exp(-x / scale)``."""

    name, parameters = "exponential", ("scale",)

    def log_survival(self, x: Array, scale: Array) -> Array:
        return -x / scale

    def log_density(self, x: Array, scale: Array) -> Array:
        return -np.log(scale) - x / scale

    def time_at(self, hazard: Array, scale: Array) -> Array:
        return scale * hazard

    def survival_jet(self, x: Array, scale: Array) -> Jet:
        r = x / scale
        return Jet(-r, r[None], -r[None, None])

    def density_jet(self, x: Array, scale: Array) -> Jet:
        r = x / scale
        return Jet(-np.log(scale) - r, r[None] - 1, -r[None, None])

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        return [1 / points.power(points.x)[None]]

    def scipy(self, scale: float) -> Any:
        return _scipy_stats().expon(scale=scale)


class Lomax(Analytic):
    """``S(x) = (1 + x / scale)^-shape``."""

    name, parameters = "lomax", ("shape", "scale")
    power, spike_at_zero = "shape", True

    def log_survival(self, x: Array, shape: Array, scale: Array) -> Array:
        return -shape * np.log1p(x / scale)

    def log_density(self, x: Array, shape: Array, scale: Array) -> Array:
        return np.log(shape / scale) - (shape + 1) * np.log1p(x / scale)

    def time_at(self, hazard: Array, shape: Array, scale: Array) -> Array:
        return scale * np.expm1(hazard / shape)

    def survival_jet(self, x: Array, shape: Array, scale: Array) -> Jet:
        r = x / scale
        value, slope = -shape * np.log1p(r), shape * r / (1 + r)
        return Jet.of_two(value, value, slope, value, slope, -slope / (1 + r))

    def density_jet(self, x: Array, shape: Array, scale: Array) -> Jet:
        r = x / scale
        log, rest = np.log1p(r), 1 / (1 + r)
        share, log_s = r * rest, -shape * log
        slope = shape * share
        value = np.log(shape / scale) + log_s - log
        return Jet.of_two(value, 1 + log_s, slope - rest, log_s, slope, -(slope + share) * rest)

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        # A small sample can have a second mode near its smallest value, so span the data.
        low, high = points.x.min(-1, keepdims=True) / 2, points.x.max(-1, keepdims=True) * 2
        scale = fixed.get("scale", low * (high / low) ** SPAN)
        return [points.power(np.log1p(points.x / scale)), scale]

    def ridge(self, log_params: Array, points: Points) -> tuple[int, Array]:
        return 0, 16 - np.log(points.power(points.x)) * np.array([0, 1])

    def limit(self, log_params: Array) -> str | None:
        if log_params[0] < 3:
            return None
        return (
            "the tail is too light for a Lomax law, and the likelihood rises toward the "
            "exponential limit; fit the exponential or the Weibull"
        )

    def scipy(self, shape: float, scale: float) -> Any:
        return _scipy_stats().lomax(shape, scale=scale)


class Burr12(Analytic):
    """``S(x) = (1 + x^alpha)^-beta``."""

    name, parameters = "burr12", ("alpha", "beta")
    power, ridge_floor = "beta", 1.0

    def log_survival(self, x: Array, alpha: Array, beta: Array) -> Array:
        return -beta * _softplus(alpha * np.log(x))

    def log_density(self, x: Array, alpha: Array, beta: Array) -> Array:
        log_x = np.log(x)
        above, bend = np.maximum(log_x, 0), np.log1p(np.exp(-alpha * np.abs(log_x)))
        below = _times(alpha - 1, np.minimum(log_x, 0))
        return np.log(alpha * beta) + below - (1 + alpha * beta) * above - (1 + beta) * bend

    def log_cdf(self, x: Array, alpha: Array, beta: Array) -> Array:
        log_hazard = np.log(beta) + alpha * np.log(x)
        return np.where(log_hazard < -400, log_hazard, super().log_cdf(x, alpha, beta))

    def time_at(self, hazard: Array, alpha: Array, beta: Array) -> Array:
        y = hazard / beta
        return np.exp((y + np.log(-np.expm1(-y))) / alpha)

    def survival_jet(self, x: Array, alpha: Array, beta: Array) -> Jet:
        z = alpha * np.log(x)
        log = _softplus(z)
        rest = np.exp(-log)  # 1 / (1 + x^alpha)
        value, slope = -beta * log, beta * z * np.expm1(-log)
        return Jet.of_two(value, slope, value, slope * (1 + rest * z), slope, value)

    def density_jet(self, x: Array, alpha: Array, beta: Array) -> Jet:
        log_x = np.log(x)
        z = alpha * log_x
        small = np.exp(-np.abs(z))  # the lesser of x^alpha and its reciprocal
        bend, scaled_z = np.log1p(small), z / (1 + small)
        log, log_share = np.maximum(z, 0) + bend, np.minimum(z, 0) - bend
        # The share is x^alpha / (1 + x^alpha), and the rest is 1 minus that.
        share_z, rest_z = np.maximum(small, z > 0) * scaled_z, np.maximum(small, z < 0) * scaled_z
        log_s, slope = -beta * log, -beta * share_z
        value = np.log(alpha * beta) - log_x + log_share + log_s
        curvature = rest_z + slope - (1 + beta) * share_z * rest_z
        return Jet.of_two(value, 1 + rest_z + slope, 1 + log_s, curvature, slope, log_s)

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        log_x = np.log(points.x)
        spread = np.sqrt(points.mean((log_x - points.mean(log_x)) ** 2))
        alpha = fixed.get("alpha", 2 * TRIALS / np.maximum(spread, 0.05))
        return [alpha, points.power(_softplus(alpha * log_x))]

    def ridge(self, log_params: Array, points: Points) -> tuple[int, Array]:
        return 0, log_params + np.array([1, -1]) * np.maximum(10 - log_params[:, :1], 0)

    def limit(self, log_params: Array) -> str | None:
        if log_params[0] < 2 or log_params[1] > -2:
            return None
        return (
            "no observation lies clearly below 1, and the likelihood rises toward a Pareto "
            "limit as alpha grows; change the unit, or fit 'scipy:burr12', which has a scale"
        )

    def scipy(self, alpha: float, beta: float) -> Any:
        return _scipy_stats().burr12(alpha, beta)


class Weibull(Analytic):
    """``S(x) = exp(-(x / scale)^shape)``."""

    name, parameters = "weibull", ("shape", "scale")

    def log_survival(self, x: Array, shape: Array, scale: Array) -> Array:
        return -np.exp(shape * np.log(x / scale))

    def log_density(self, x: Array, shape: Array, scale: Array) -> Array:
        log = np.log(x / scale)
        return np.log(shape / scale) + _times(shape - 1, log) - np.exp(shape * log)

    def log_cdf(self, x: Array, shape: Array, scale: Array) -> Array:
        z = shape * np.log(x / scale)
        return np.where(z < -400, z, log1mexp(np.exp(z)))

    def time_at(self, hazard: Array, shape: Array, scale: Array) -> Array:
        return scale * hazard ** (1 / shape)

    def survival_jet(self, x: Array, shape: Array, scale: Array) -> Jet:
        z = np.minimum(shape * np.log(x / scale), 300)  # S is 0 by then; the cap stops overflow
        value = -np.exp(z)
        by_shape, by_scale, more = value * z, -shape * value, 1 + z
        return Jet.of_two(
            value, by_shape, by_scale, by_shape * more, by_scale * more, -shape * by_scale
        )

    def density_jet(self, x: Array, shape: Array, scale: Array) -> Jet:
        z = shape * np.log(x / scale)
        hazard = np.exp(np.minimum(z, 300))  # the cumulative one, capped as above
        value, excess, z_hazard = np.log(shape / x) + z - hazard, hazard - 1, z * hazard
        slope, mixed = -z * excess, shape * (excess + z_hazard)
        return Jet.of_two(
            value, 1 + slope, shape * excess, slope - z * z_hazard, mixed, -(shape**2) * hazard
        )

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        log_x = np.log(points.x)
        centre = points.mean(log_x)
        spread = np.sqrt(points.mean((log_x - centre) ** 2))
        shape = fixed.get("shape", 1.28 * TRIALS[1::2] / np.maximum(spread, 1e-6))
        rate = points.power(np.exp(shape * (log_x - centre)))
        return [shape, np.exp(centre - np.log(rate) / shape)]

    def scipy(self, shape: float, scale: float) -> Any:
        return _scipy_stats().weibull_min(shape, scale=scale)


class ExpPareto(Analytic):
    """``F(x) = (1 - (1 + x)^-lam)^beta``."""

    name, parameters = "exppareto", ("beta", "lam")

    def log_cdf(self, x: Array, beta: Array, lam: Array) -> Array:
        return beta * log1mexp(lam * np.log1p(x))

    def log_survival(self, x: Array, beta: Array, lam: Array) -> Array:
        y = lam * np.log1p(x)
        return np.where(y > 600, np.log(beta) - y, log1mexp(-beta * log1mexp(y)))

    def log_density(self, x: Array, beta: Array, lam: Array) -> Array:
        log = np.log1p(x)
        return np.log(beta * lam) + _times(beta - 1, log1mexp(lam * log)) - (lam + 1) * log

    def time_at(self, hazard: Array, beta: Array, lam: Array) -> Array:
        y = np.where(hazard > 600, hazard + np.log(beta), -log1mexp(-log1mexp(hazard) / beta))
        return np.expm1(y / lam)

    def survival_jet(self, x: Array, beta: Array, lam: Array) -> Jet:
        # log S = log(1 - exp(-w)) with w = -log F; the chain rule runs through log w.
        y = lam * np.log1p(x)
        near = np.minimum(y, 600)
        log_base, u = log1mexp(near), y / np.expm1(near)
        w = -beta * log_base
        first = w / np.expm1(w)
        second = first * (1 - first - w)
        slope = u / log_base
        bend = slope * (1 - u - y - slope)
        value = np.where(y > 600, np.log(beta) - y, log1mexp(w))
        return Jet.of_two(
            value, first, first * slope, second, second * slope, second * slope**2 + first * bend
        )

    def density_jet(self, x: Array, beta: Array, lam: Array) -> Jet:
        log = np.log1p(x)
        y = lam * log
        odds = 1 / np.expm1(y)
        log_base, u = -np.log1p(odds), y * odds
        log_f = beta * log_base
        value = np.log(beta * lam) + log_f - log_base - y - log
        curvature = (beta - 1) * u * (1 - u - y) - y
        return Jet.of_two(value, 1 + log_f, 1 + (beta - 1) * u - y, log_f, beta * u, curvature)

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        log = np.log1p(points.x)
        lam = fixed.get("lam", 2 * TRIALS / points.mean(log))
        return [-1 / points.mean(log1mexp(lam * log)), lam]


BUILTIN: dict[str, Family] = {
    numerics.name: LibraryFamily(numerics)
    for numerics in (Lomax(), Burr12(), ExpPareto(), Weibull(), Exponential())
}

"""Check a family of one's own: its density must be the slope of its survival function."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from .._types import Array
from .numerics import Numerics

# Values to try for the parameters. None is 1, where a wrong power or a lost factor would hide.
TRIALS = (0.37, 0.71, 1.3, 1.9, 2.7, 4.3, 0.53)
TIMES = np.geomspace(1.1e-6, 1.1e9, 300)
STEP = 1e-4  # relative, for the slope
TOLERANCE = 1e-3  # relative; loose enough for a survival function that is computed numerically


class InconsistentFamilyError(ValueError, ArithmeticError):
    """A family's two functions describe different laws."""


@np.errstate(all="ignore")
def _contradiction(family: Numerics, values: list[Array]) -> str | None:
    """Where the density is not the slope, or "" if nowhere. None if these values are no law."""
    before, at, after = (
        np.exp(family.log_survival(TIMES * (1 + side * STEP), *values)) for side in (-1, 0, 1)
    )
    density = np.exp(family.log_density(TIMES, *values))
    # At a kink the slopes on the two sides differ, and the density may be either.
    slopes = np.array([before - at, at - after]) / (STEP * TIMES)
    usable = (at > 1e-4) & (at < 1 - 1e-4) & np.isfinite(slopes).all(axis=0) & ~np.isnan(density)
    if not usable.any():
        return None
    too_low = density < slopes.min(axis=0) * (1 - TOLERANCE) - 1e-12 / TIMES
    too_high = density > slopes.max(axis=0) * (1 + TOLERANCE) + 1e-12 / TIMES
    if not (wrong := np.flatnonzero(usable & (too_low | too_high))).size:
        return ""
    i = wrong[len(wrong) // 2]
    named = ", ".join(f"{k}={v.item():g}" for k, v in zip(family.parameters, values, strict=True))
    return (
        f"at x={TIMES[i]:.3g} and {named}, the density is {density[i]:.4g}, but the "
        f"survival function falls at the rate {slopes[:, i].mean():.4g}"
    )


def require_consistent(family: Numerics) -> None:
    """Check that the density is the slope of the survival function.

    A family may hold only for some values, so it is refused when most of those tried fail.
    """
    if unknown := set(family.real_parameters) - set(family.parameters):
        raise ValueError(f"{family.name} has no parameter {unknown.pop()!r} to make real")
    findings = []
    for shift in range(len(TRIALS)):
        values = np.resize(np.roll(TRIALS, shift), len(family.parameters))
        with suppress(ValueError, ArithmeticError, AssertionError):  # it refuses these values
            findings.append(_contradiction(family, list(values[:, None])))
    contradictions = list(filter(None, findings))
    if len(contradictions) > findings.count(""):
        raise InconsistentFamilyError(
            f"the family {family.name} contradicts itself: {contradictions[0]}; "
            "check that log_density is the density of log_survival, constants included"
        )

"""The critical value that goes with a confidence level."""

from statistics import NormalDist


def normal_quantile(level: float) -> float:
    """The two-sided critical value: 1.96 for a level of 0.95."""
    if not 0 < level < 1:
        raise ValueError(f"the level must lie between 0 and 1, not {level} (95% is 0.95)")
    return NormalDist().inv_cdf((1 + level) / 2)

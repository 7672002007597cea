"""Say how a file was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..observations.sample import Sample
from .column import Column
from .roles import TOTALS

MEANINGS = {
    "value": "the lifetime",
    "low": "the lower end",
    "mode": "the peak",
    "high": "the upper end",
    "left_spread": "the width to the left",
    "right_spread": "the width to the right",
    **{corner: f"corner {corner}" for corner in "abcd"},
    "count": "the number of units",
    "event": "the event flag",
    "censored": "the flag of a survivor",
    "left_censored": "the flag of a value below the one given",
    "detected": "the flag of a value that was detected",
    "removed": "the number withdrawn at each failure",
    "entry": "the age at entry",
    "failed_count": "the number of failures",
    "lost_count": "the number of survivors that were lost",
    **TOTALS,
    "by": "the group",
}


def description(
    chosen: Mapping[str, Column], sample: Sample, spread: float | None, choices: Sequence[str]
) -> str:
    """Which column is what, any further ``choices``, and how many failures and survivors result."""
    parts = [f"{chosen[role]} as {meaning}" for role, meaning in MEANINGS.items() if role in chosen]
    below = sample.counts @ ((sample.b == 0) & (sample.d > 0) & np.isfinite(sample.d))
    text = " ".join([f"Read {', '.join(parts)}.", *choices])
    text += f" That makes {sample.failures:.10g} failures"
    if below:
        text += f" ({below:.10g} of them known only to lie below a value)"
    text += f" and {sample.n - sample.failures:.10g} survivors."
    if spread:
        text += f" Each exact value became a triangle with a spread of {100 * spread:g}%."
    return text

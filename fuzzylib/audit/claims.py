"""Whether a paper's conclusions hold in the re-run."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from .._types import Array
from ..simulation.measures import average
from ._significance.agreement import FEWEST

LEVEL = 0.01  # shared among a claim's comparisons


class Claims:
    """A paper's conclusions, each with a verdict and its evidence.

    Examples
    --------
    >>> claims = audit.Claims()
    >>> gains = np.random.default_rng(1).normal(0.5, 1, 1000)
    >>> claims.compare("Bayes has the smaller loss", {"n=20": gains})
    >>> claims.frame().verdict.tolist()
    ['holds']
    """

    def __init__(self) -> None:
        self._rows: dict[str, dict[str, str]] = {}
        self._comparisons: list[tuple[str, str, float, float, int]] = []

    def compare(self, claim: str, differences: Mapping[str, Array | float]) -> None:
        """Test a claim on differences that are positive where it is right.

        Each entry holds one difference a replication, paired where the estimators share
        their samples, or is an exact number. A comparison is resolved when its mean is
        clear of 0 at the 1% level, shared among the comparisons. The claim *holds* if all
        are for it, *holds where resolved* if some are and none is against, *fails* if some are
        against and none is for, and is *unresolved* if none is resolved. If some go each
        way it is *mixed*, or *mostly holds* or *mostly fails* by four to one.

        A comparison in which most replications failed, or fewer than ten succeeded, is never
        resolved.

        Parameters
        ----------
        claim
            The conclusion, in words.
        differences
            The comparisons that bear on it, by label.
        """
        if not differences:
            self._rows[claim] = {"verdict": "unresolved", "evidence": "no comparison was run"}
            return
        rows, sizes = [], list[float]()
        for label, values in differences.items():
            if np.ndim(values):
                mean = average(np.asarray(values))
                sizes.append(mean.replications - mean.failed)
                rows.append((claim, label, mean.value, mean.mcse, mean.failed))
            else:
                rows.append((claim, label, float(values), 0.0, 0))
                sizes.append(np.inf)
        self._comparisons += rows
        means, errors, failed = (np.array([row[j] for row in rows]) for j in (2, 3, 4))
        usable = np.array(sizes) >= np.maximum(failed, FEWEST)
        z = np.where(usable, means / np.maximum(errors, 1e-9), np.nan)
        critical = stdtrit(np.clip(sizes, FEWEST, 1e9) - 1, 1 - LEVEL / len(rows) / 2)
        wins, losses = int(np.sum(z > critical)), int(np.sum(z < -critical))
        if losses and wins:
            share = wins / (wins + losses)
            verdict = "mostly holds" if share >= 0.8 else "mixed" if share > 0.2 else "mostly fails"
        elif losses:
            verdict = "fails"
        else:
            verdict = {0: "unresolved", len(rows): "holds"}.get(wins, "holds where resolved")
        _, label, value, error, _ = rows[np.argmin(np.nan_to_num(z, nan=np.inf))]
        size = (
            f"{value:.3g} ± {error:.2g}"
            if error
            else f"{0 if abs(value) < 1e-9 else value:.3g}, exact"
        )
        evidence = (
            f"{wins} of {len(rows)} for, {losses} against; least favourable: {label} ({size})"
        )
        if not usable.all():
            evidence += f"; {np.sum(~usable)} had too few replications that did not fail"
        self._rows[claim] = {"verdict": verdict, "evidence": evidence}

    def state(self, claim: str, holds: bool, evidence: str) -> None:
        """Record a claim that a computation settles directly.

        Parameters
        ----------
        claim
            The conclusion, in words.
        holds
            What the computation found.
        evidence
            A few words on how.
        """
        self._rows[claim] = {"verdict": "holds" if holds else "fails", "evidence": evidence}

    def frame(self) -> pd.DataFrame:
        """One row a claim.

        Returns
        -------
        DataFrame
            The ``verdict`` and the ``evidence``, indexed by the claim.
        """
        frame = pd.DataFrame(self._rows.values(), list(self._rows), ["verdict", "evidence"])
        return frame.rename_axis("claim")

    def comparisons(self) -> pd.DataFrame:
        """Every difference behind the verdicts.

        Returns
        -------
        DataFrame
            One row a comparison, with its mean ``difference``, its ``mcse``, and how many
            replications ``failed``.
        """
        columns = ["claim", "comparison", "difference", "mcse", "failed"]
        return pd.DataFrame(self._comparisons, columns=columns)

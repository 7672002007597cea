"""Sampling schemes that give generalized order statistics (Kamps, 1995)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from .checks import without_units


@dataclass(frozen=True)
class Scheme:
    r"""How an increasing sequence of failure times comes about.

    The joint density is proportional to :math:`\prod_i f(x_i)\,S(x_i)^{m_i}`.
    Build one with the class methods.

    Attributes
    ----------
    removed
        The exponents :math:`m_1, \dots, m_{n-1}, k - 1`. Under progressive censoring they
        count the units withdrawn at each failure.

    Examples
    --------
    Five units are on test, and it stops at the third failure.

    >>> np.array(fz.Scheme.type_ii(5, 3).removed, dtype=int).tolist()
    [0, 0, 2]
    """

    removed: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.removed:
            raise ValueError("the scheme is empty: it needs at least one observed value")
        if not np.isfinite(self.removed).all():
            index = np.argmin(np.isfinite(self.removed))
            raise ValueError(f"the scheme's entry at index {index} is NaN or infinite")
        if (self.gammas <= 0).any():
            index = np.argmax(self.gammas <= 0)
            raise ValueError(
                f"gamma at index {index} is {self.gammas[index]:g}; generalized order "
                "statistics need every gamma = k + n - r + sum(m[r:]) to be positive"
            )

    @classmethod
    def generalized(cls, n: int, m: ArrayLike, k: float) -> Scheme:
        """``n`` generalized order statistics; ``m`` is one number, or ``n - 1`` of them.

        Parameters
        ----------
        n
            How many values are observed.
        m
            The powers of the survival function at all values but the last.
        k
            One more than that power at the last value.

        Returns
        -------
        Scheme
            The scheme with the exponents ``m``, and then ``k - 1``.

        References
        ----------
        Kamps (1995).
        """
        if n < 1:
            return cls(())
        m = np.asarray(m, dtype=float)
        if m.ndim and m.shape != (n - 1,):
            raise ValueError(f"m needs one number, or n - 1 = {n - 1} of them, not {m.size}")
        return cls((*np.broadcast_to(m, n - 1).tolist(), float(k) - 1))

    @classmethod
    def records(cls, n: int, k: int = 1) -> Scheme:
        """The first ``n`` upper records, or k-records.

        Parameters
        ----------
        n
            How many records are observed.
        k
            1 for ordinary records.

        Returns
        -------
        Scheme
            The generalized scheme with ``m = -1``.
        """
        return cls.generalized(n, -1, k)

    @classmethod
    def progressive(cls, removed: ArrayLike) -> Scheme:
        """Progressive type-II censoring: ``removed[i]`` survivors leave at failure ``i``.

        Parameters
        ----------
        removed
            Whole numbers, one for each failure.

        Returns
        -------
        Scheme
            A test of ``len(removed) + sum(removed)`` units.
        """
        removed = np.atleast_1d(without_units("removed", removed).astype(float))
        if removed.ndim > 1:
            raise ValueError("removed needs one number for each failure, not a table")
        bad = ~(removed >= 0) | (removed != np.round(removed))
        if bad.any():
            raise ValueError(
                f"removed at index {np.argmax(bad)} is {removed[np.argmax(bad)]:g}; "
                "it must be a whole number, 0 or more"
            )
        return cls(tuple(removed.tolist()))

    @classmethod
    def type_ii(cls, n: int, failures: int) -> Scheme:
        """``n`` units on test, stopped at the given number of failures.

        Parameters
        ----------
        n
            The number of units on test.
        failures
            How many of them are seen to fail.

        Returns
        -------
        Scheme
            Progressive censoring in which all survivors leave at the last failure.
        """
        if not 1 <= failures <= n:
            raise ValueError(f"failures must lie between 1 and n = {n}, not {failures}")
        return cls.progressive([0] * (failures - 1) + [n - failures])

    @classmethod
    def complete(cls, n: int) -> Scheme:
        """The order statistics of a complete sample.

        Parameters
        ----------
        n
            The number of units, all of which are seen to fail.

        Returns
        -------
        Scheme
            The scheme in which no unit is withdrawn.
        """
        return cls.type_ii(n, n)

    def __len__(self) -> int:
        return len(self.removed)

    @property
    def gammas(self) -> Array:
        r"""Each :math:`\gamma_r`, which under censoring is the number at risk at failure r."""
        return np.cumsum(np.add(self.removed, 1)[::-1])[::-1]

    def cumulative_hazards(self, replications: int, seed: Seed = None) -> Array:
        r"""Draw :math:`-\log S(X_r) = \sum_{j \le r} E_j / \gamma_j`, one row a replication.

        Parameters
        ----------
        replications
            How many samples to draw.
        seed
            A whole number, or a NumPy generator.

        Returns
        -------
        ndarray
            The shape is ``(replications, len(scheme))``. The :math:`E_j` are independent standard
            exponential values, so the result is the same for every family.
        """
        uniforms = np.random.default_rng(seed).random((replications, len(self)))
        return np.cumsum(-np.log1p(-uniforms) / self.gammas, axis=-1)

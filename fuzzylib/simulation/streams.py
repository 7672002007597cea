"""The random numbers of R and of MATLAB, so that a paper's own simulation can be replayed.

Both use the Mersenne Twister of Matsumoto and Nishimura, as NumPy does. They differ in how a seed
fills its state, and in how its 32-bit words become uniform values.
"""

from __future__ import annotations

from numbers import Integral

import numpy as np

from .._types import Array

Size = int | tuple[int, ...]
WORDS = 2**32
STATE_LENGTH = 624
R_FINE = 2**27  # R refines a uniform value with a second one, before it inverts the normal law
MATLAB_DEFAULT_SEED = 5489


def _checked_seed(seed: int, least: int, most: int) -> int:
    if not isinstance(seed, Integral) or not least <= seed <= most:
        raise ValueError(f"the seed must be a whole number from {least} to {most}, not {seed!r}")
    return int(seed)


class RStream:
    """What R draws after ``set.seed(seed)``, with its default generators.

    An array is filled row by row. So a ``(replications, n)`` array holds what a loop would get
    that draws ``n`` values in each replication.

    Parameters
    ----------
    seed
        The argument of ``set.seed``.

    Examples
    --------
    >>> sim.RStream(2021).random(3).round(6).tolist()
    [0.451267, 0.78378, 0.709682]
    """

    def __init__(self, seed: int) -> None:
        # A congruential generator scrambles the seed for 51 steps, and then fills the state.
        word, words = _checked_seed(seed, 1 - 2**31, 2**31 - 1), []
        for _ in range(51 + STATE_LENGTH):
            word = (69069 * word + 1) % WORDS
            words.append(word)
        self._twister = np.random.MT19937()
        state = np.array(words[-STATE_LENGTH:], np.uint32)
        self._twister.state = {
            "bit_generator": "MT19937",
            "state": {"key": state, "pos": STATE_LENGTH},
        }

    def random(self, size: Size) -> Array:
        """The next values of ``runif``.

        Parameters
        ----------
        size
            The shape of the result.

        Returns
        -------
        ndarray
            Values strictly between 0 and 1, each from one 32-bit word.
        """
        words = self._twister.random_raw(size)
        return np.where(words == 0, 0.5 / (WORDS - 1), words / WORDS)

    def standard_normal(self, size: Size) -> Array:
        """The next values of ``rnorm``.

        Parameters
        ----------
        size
            The shape of the result.

        Returns
        -------
        ndarray
            Standard normal values by inversion, each from two uniform values.
        """
        from scipy.special import ndtri

        pairs = self.random((*np.atleast_1d(size), 2))
        return ndtri((np.floor(R_FINE * pairs[..., 0]) + pairs[..., 1]) / R_FINE)


class MatlabStream:
    """What MATLAB's ``rand`` draws after ``rng(seed)``, with its default generator.

    An array is filled row by row, as by a loop over replications. MATLAB fills one matrix column by
    column, so ``rand(n, k)`` is ``random((k, n)).T``.

    Parameters
    ----------
    seed
        The argument of ``rng``. MATLAB starts with 0.

    Examples
    --------
    >>> sim.MatlabStream().random(3).round(4).tolist()
    [0.8147, 0.9058, 0.127]
    """

    def __init__(self, seed: int = 0) -> None:
        # NumPy's older interface seeds the Twister as its authors do, and will never change.
        self._twister = np.random.RandomState(
            _checked_seed(seed, 0, WORDS - 1) or MATLAB_DEFAULT_SEED
        )

    def random(self, size: Size) -> Array:
        """The next values of ``rand``.

        Parameters
        ----------
        size
            The shape of the result.

        Returns
        -------
        ndarray
            Values between 0 and 1, each with 53 bits from two words.
        """
        return self._twister.random_sample(size)

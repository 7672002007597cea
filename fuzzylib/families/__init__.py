"""The distributions, and how a name finds one."""

from __future__ import annotations

from difflib import get_close_matches
from typing import Any, TypeAlias

from .base import Family, LibraryFamily, check_once
from .base import numerics_of as numerics_of
from .builtin import BUILTIN

FamilyLike: TypeAlias = str | Family | Any
SCIPY_ALIASES = {"lognormal": "lognorm", "loglogistic": "fisk"}


def get_family(family: FamilyLike) -> Family:
    """Look up a family.

    Parameters
    ----------
    family
        ``"lomax"``, ``"burr12"``, ``"exppareto"``, ``"weibull"`` or ``"exponential"``; a
        :class:`Family`; or a continuous SciPy distribution on the positive axis, itself or by
        name. ``"scipy:burr12"`` picks SciPy's where the names clash.

    Returns
    -------
    Family
        The family, after a check that its density is the slope of its survival function.

    Examples
    --------
    >>> fz.get_family("weibull").parameters
    ('shape', 'scale')
    """
    if isinstance(family, type) and issubclass(family, Family):
        family = family()
    if isinstance(family, Family):
        check_once(family)
        return family
    if isinstance(family, str) and family.lower() in BUILTIN:
        return BUILTIN[family.lower()]
    from .scipy_bridge import ScipyNumerics, stats

    if not isinstance(family, str):
        return LibraryFamily(ScipyNumerics(family))
    name = family.lower().removeprefix("scipy:")
    distribution = getattr(stats, SCIPY_ALIASES.get(name, name), None)
    if isinstance(distribution, stats.rv_continuous):
        return LibraryFamily(ScipyNumerics(distribution))
    near = get_close_matches(name, [*BUILTIN, *SCIPY_ALIASES, "gamma"], n=1)
    raise ValueError(
        f"unknown family {family!r}; {f'did you mean {near[0]!r}? ' if near else ''}"
        f"Use {', '.join(BUILTIN)}, or the name of a SciPy distribution such as gamma"
    )

"""What an auditor knows of a paper's tables, and the printed numbers alone do not show."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from numbers import Real
from typing import Any

from ._printed.labels import nearest, plain, spelled
from ._printed.number import Key, Printed
from ._printed.published import Published
from ._significance.agreement import checked_replications

UNITS = {"proportion": 1, "percent": 100}


def declare(
    published: Mapping[Key, Printed],
    *,
    table: str | None = None,
    row: str | None = None,
    column: str | None = None,
    where: Callable[[Key], bool] | None = None,
    unit: str | None = None,
    scale: float | None = None,
    replications: int | None = None,
    exact: bool | None = None,
    shared_seed: bool | None = None,
    left_out: str | None = None,
) -> dict[Key, Printed]:
    """State facts about some printed results, for the ledger and the bounds to use.

    Take them from the paper's text and captions, and never from a comparison with the re-run.

    Parameters
    ----------
    published
        The printed results. They are not changed.
    table, row, column
        The labels of the cells that are meant. One that is left out matches every cell.
    where
        A further condition on each cell's :class:`Key`.
    unit
        ``"percent"`` or ``"proportion"``, which stand for a scale of 100 or of 1.
    scale
        The factor by which the paper multiplied its values, as in "MSE x 100". Give the ledger your
        results as they are. A measure that you have already multiplied by this factor is left so,
        unless others in its table have other factors, as in ``n * mse``. Give -1 for a bias
        that is the truth minus the estimate.
    replications
        The size of the study behind these cells, if it is not the ledger's.
    exact
        Whether your plain numbers for these cells are known without simulation.
    shared_seed
        True if the authors reset their seed for each design, and False if they did not.
    left_out
        Why you have not re-run these cells. They are then undetermined, with no warning.

    Returns
    -------
    dict
        All the printed results, with the facts attached. Declare further facts on this.

    Examples
    --------
    >>> key = audit.Key("Table 1", "n=20", "MSE")
    >>> published = audit.declare({key: audit.Printed("4.2")}, column="MSE", scale=100)
    >>> audit.Ledger(published, {key: audit.Exact(0.042)}).frame().verdict.tolist()
    ['reproduced']
    """
    if unit is not None:
        if unit not in UNITS or scale is not None:
            raise ValueError(f"give a unit of {' or '.join(map(repr, UNITS))}, or else a scale")
        scale = UNITS[unit]
    if scale is not None and not (isinstance(scale, Real) and 0 < abs(scale) < float("inf")):
        raise ValueError(f"a scale is a positive or negative number, not {scale!r}")
    given: dict[str, Any] = {
        "scale": scale,
        "replications": None if replications is None else checked_replications(replications),
        "exact": exact,
        "shared_seed": shared_seed,
        "left_out": left_out,
    }
    facts = {name: value for name, value in given.items() if value is not None}
    if not facts:
        raise ValueError(f"nothing was declared; give a unit, or one of {', '.join(given)}")

    def is_meant(key: Key) -> bool:
        pairs = zip((table, row, column), key, strict=True)
        has_labels = all(label is None or plain(label) == plain(own) for label, own in pairs)
        return has_labels and (where is None or where(key))

    declared = Published({Key(*key): printed for key, printed in published.items()})
    if not (chosen := list(filter(is_meant, declared))):
        wanted = Key(table or "", row or "", column or "")
        raise ValueError(
            f"no printed result is meant by {spelled(filter(None, wanted)) or 'that condition'}; "
            f"the nearest is {nearest(wanted, declared)}"
        )
    for key in chosen:
        declared[key] = copy(declared[key])
        declared[key].facts = declared[key].facts._replace(**facts)
    return declared

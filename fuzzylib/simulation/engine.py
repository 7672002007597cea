"""Run an experiment over a design, in blocks that each have a random stream of their own."""

from __future__ import annotations

import hashlib
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from functools import partial
from itertools import product
from numbers import Integral, Real
from typing import Any

import numpy as np

from .._progress import progress as tracked
from .._types import Array
from . import inputs
from .backends import run_blocks
from .checkpoint import open_checkpoint
from .measures import unmasked

Experiment = Callable[..., Mapping[Any, Array]]
Cell = Mapping[str, Any]


def grid(**factors: Iterable[Any]) -> list[dict[str, Any]]:
    """Every combination of the factors' levels, as design cells. Lists become tuples.

    Parameters
    ----------
    **factors
        The levels of each factor: numbers, text, or lists of them.

    Returns
    -------
    list of dict
        One cell for each combination, with the last factor changing fastest.

    Examples
    --------
    >>> sim.grid(n=[25, 50], shape=[2])
    [{'n': 25, 'shape': 2}, {'n': 50, 'shape': 2}]
    """
    levels = (map(_plain, values) for values in factors.values())
    return [dict(zip(factors, values, strict=True)) for values in product(*levels)]


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple | np.ndarray):
        return tuple(map(_plain, value))
    if isinstance(value, Real):
        return value.item() if isinstance(value, np.generic) else value
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"a design cell holds numbers, text and lists of them, not {value!r}")


def _spelled(value: Any) -> str:
    """Text that is the same for equal values, such as 1 and 1.0."""
    if isinstance(value, tuple):
        return f"({','.join(map(_spelled, value))})"
    return repr(float(value)) if isinstance(value, Real) else repr(value)


def _block(
    experiment: Experiment, seed: int, cell: Cell, index: int, size: int
) -> dict[Any, Array]:
    name = _spelled(tuple(sorted(cell.items())))
    stream = int.from_bytes(hashlib.sha256(name.encode()).digest()[:16], "little")
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, index)))
    with tracked("", show=False):  # a worker leaves the line to the process it serves
        returned = experiment(rng, size, **cell)
        # These are copies, since the experiment may use the same array for its next block.
        results = {key: unmasked(value).copy() for key, value in returned.items()}
    for key, values in results.items():
        if values.shape[:1] != (size,):
            raise ValueError(
                f"the experiment must return one value for each of its {size} replications, "
                f"with NaN for a failure, but {key!r} has shape {values.shape}"
            )
    return results


def _watched_block(on_cluster: bool, *task: Any) -> tuple[dict[Any, Array], inputs.Inputs]:
    """A block's results, and the files that they were made from."""
    inputs.begin_block()
    results, files = _block(*task), inputs.end_block()
    return results, inputs.without_start_up_files(files) if on_cluster else files


def _warn_of_repeats(study: Mapping[Any, Mapping[Any, Array]], block: int) -> None:
    """An experiment that seeds a generator of its own gives the same values in every block."""
    for results in study.values():
        for name, values in results.items():
            second = values[block : 2 * block]
            if values.dtype.kind not in "biuf" or not np.array_equal(
                values[: len(second)], second, equal_nan=values.dtype.kind == "f"
            ):
                continue
            counts = np.unique(second, return_counts=True)[1]
            if len(counts) >= 5 or second.size - counts.max(initial=0) >= 10:  # no coincidence
                warnings.warn(
                    f"{name!r} repeats itself every {block} replications, so the {len(values):,} "
                    "are not independent. Draw only from the experiment's argument rng, and make "
                    "no generator inside it",
                    stacklevel=3,
                )
                return


def simulate(
    experiment: Experiment,
    cells: Iterable[Cell],
    replications: int,
    seed: int,
    *,
    block: int = 500,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> dict[tuple[Any, ...], dict[Any, Array]]:
    """Run a Monte Carlo study.

    A block's random stream depends on the seed, its cell's values and its place in the cell.
    So results do not depend on the other cells, the number of workers, or the engine, and
    two experiments on the same cell start from the same random numbers.

    Parameters
    ----------
    experiment
        ``experiment(rng, size, **cell)`` runs ``size`` replications at once. It returns a
        dictionary of arrays with one entry a replication, and NaN for a failure.
    cells
        The design, such as ``grid(n=[25, 50])``.
    replications
        How many to run in each cell.
    seed
        A whole number that fixes every stream.
    block
        Replications in one call. It bounds the working memory, and is part of the streams.
    jobs
        How many local worker processes to use.
    scheduler
        The address of a Dask scheduler, in place of local workers.
    checkpoint
        A folder that keeps finished blocks, so that an interrupted run can resume. Any change
        to the experiment, to a value or file that it uses, or to the software starts afresh.
    progress
        Whether to show the count of finished replications. By default it shows after two
        seconds, when a person is watching.

    Returns
    -------
    dict
        For each cell, keyed by the tuple of its values, the experiment's arrays in full.

    Examples
    --------
    The mean of 25 standard normal values has the MSE 1/25.

    >>> def experiment(rng, size, n):
    ...     return {"mean": rng.normal(size=(size, n)).mean(axis=1)}
    >>> study = sim.simulate(experiment, sim.grid(n=[25]), replications=5000, seed=1)
    >>> round(sim.mse(study[25,]["mean"], truth=0).value, 2)
    0.04
    """
    for name, value, least in (
        ("replications", replications, 1),
        ("block", block, 1),
        ("seed", seed, 0),
    ):
        if not isinstance(value, Integral) or value < least:
            raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}")
    design = [{name: _plain(value) for name, value in cell.items()} for cell in cells]
    study: dict[tuple[Any, ...], dict[Any, Array]] = {tuple(c.values()): {} for c in design}
    if len(study) < len(design):
        raise ValueError("the design lists a cell twice")
    sizes = np.diff([*range(0, replications, block), replications]).tolist()
    tasks = [(cell, index, size) for cell in design for index, size in enumerate(sizes)]

    def keep(task: int, results: Mapping[Any, Array]) -> None:
        cell, index, size = tasks[task]
        kept = study[tuple(cell.values())]
        if kept and set(kept) != set(results):
            raise ValueError("the experiment must return the same names in every block")
        for key, values in results.items():
            if key not in kept:
                kept[key] = np.zeros((replications, *values.shape[1:]), values.dtype)
            kept[key] = kept[key].astype(np.result_type(kept[key], values), copy=False)
            kept[key][index * block : index * block + size] = values
        bar.advance(size)

    # `fuzzylib reproduce` passes its options to a notebook's kernel through the environment.
    if jobs is None and scheduler is None:
        jobs = int(os.environ.get("FUZZYLIB_JOBS", 1))
        scheduler = os.environ.get("FUZZYLIB_SCHEDULER")
    store = open_checkpoint(checkpoint, experiment, seed)
    label = getattr(experiment, "__name__", "simulation")
    with tracked(label, replications * len(design), progress) as bar:
        todo = {}
        for number, task in enumerate(tasks):
            if store and (results := store.load(task)) is not None:
                keep(number, results)
            else:
                todo[number] = task
        work: Callable[..., Any] = partial(_block, experiment, seed)
        if store:
            work = partial(_watched_block, bool(scheduler), experiment, seed)
        with closing(run_blocks(work, todo, 1 if jobs is None else jobs, scheduler)) as finished:
            for number, outcome in finished:
                keep(number, outcome[0] if store else outcome)
                if store:
                    store.save(tasks[number], *outcome)
    _warn_of_repeats(study, block)
    return study

"""Where blocks run: in this process, on local cores through joblib, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

from .checkpoint import library_fingerprint

TIMEOUT = 3  # seconds to wait for a scheduler
WORKER_WAIT = 30  # seconds to wait for its first worker


def run_blocks(
    work: Callable[..., Any], tasks: Mapping[int, tuple[Any, ...]], jobs: int, scheduler: str | None
) -> Iterator[tuple[int, Any]]:
    """Yield ``(number, work(*task))`` for each task, in the order in which they finish."""
    if jobs < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    if scheduler and tasks:
        yield from _on_cluster(work, tasks, scheduler)
    elif jobs > 1 and len(tasks) > 1:
        from joblib import Parallel, delayed

        calls = (delayed(_numbered)(work, *item, library_fingerprint()) for item in tasks.items())
        yield from Parallel(jobs, return_as="generator_unordered")(calls)
    else:
        yield from ((number, work(*task)) for number, task in tasks.items())


def _numbered(
    work: Callable[..., Any], number: int, task: tuple[Any, ...], library: str
) -> tuple[int, Any]:
    if library != library_fingerprint():
        raise RuntimeError("a worker has another version of fuzzylib, NumPy or SciPy than this one")
    return number, work(*task)


def connect(address: str) -> Any:
    """A Dask client with at least one worker, or an error that says what is missing."""
    try:
        from distributed import Client
    except ImportError:
        raise ConnectionError(
            "a scheduler needs Dask: install this project with its 'cluster' extra"
        ) from None
    try:
        client = Client(address, timeout=TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        client.wait_for_workers(1, timeout=WORKER_WAIT)
    except TimeoutError:
        client.close()
        raise ConnectionError(f"the Dask scheduler at {address} has no workers") from None
    return client


def _on_cluster(
    work: Callable[..., Any], tasks: Mapping[int, tuple[Any, ...]], address: str
) -> Iterator[tuple[int, Any]]:
    """Keep a few blocks a thread in flight. The scheduler re-runs those of a lost worker."""
    with connect(address) as client:
        from distributed import as_completed

        library = library_fingerprint()
        futures = (
            client.submit(_numbered, work, *item, library, pure=False) for item in tasks.items()
        )
        window = 4 * sum(client.nthreads().values()) + 4
        running = as_completed(list(islice(futures, window)), loop=client.loop)
        for future in running:
            yield future.result()
            running.update(list(islice(futures, 1)))

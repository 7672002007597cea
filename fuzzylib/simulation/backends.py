"""Where blocks run: in this process, on local cores through joblib, or on a Dask cluster."""

from __future__ import annotations

import asyncio
import logging
import os
import sys
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import Any

from .fingerprint import library_fingerprint

TIMEOUT = 3  # seconds to wait for a scheduler
WORKER_WAIT = 30  # seconds to wait while it has no worker

Tasks = Mapping[int, tuple[Any, ...]]


def run_blocks(
    work: Callable[..., Any], tasks: Tasks, jobs: int, scheduler: str | None
) -> Generator[tuple[int, Any], None, None]:
    """Yield ``(number, work(*task))`` for each task, in the order in which they finish.

    Closing the generator stops the workers.
    """
    if jobs < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    if scheduler and tasks:
        with _without_dask_chatter(), connect(scheduler) as client:
            yield from _on_cluster(client, work, tasks)
    elif jobs > 1 and len(tasks) > 1:
        from joblib import Parallel, delayed

        from .._processes import leave_with

        calls = (delayed(_numbered)(work, *item, library_fingerprint()) for item in tasks.items())
        tied_to_us = {"initializer": leave_with, "initargs": (os.getpid(),)}
        # Without max_nbytes=None, an experiment's large arrays would arrive read-only.
        pool = Parallel(jobs, return_as="generator_unordered", max_nbytes=None, **tied_to_us)
        yield from pool(calls)
    else:
        yield from ((number, work(*task)) for number, task in tasks.items())


def _numbered(
    work: Callable[..., Any], number: int, task: tuple[Any, ...], library: str
) -> tuple[int, Any]:
    if library != library_fingerprint():
        raise RuntimeError("a worker has another version of fuzzylib, NumPy or SciPy than this one")
    return number, work(*task)


@contextmanager
def _without_dask_chatter() -> Iterator[None]:
    """Keep Dask's remarks on the cluster out of a notebook, whose text must not depend on it.

    They concern speed, or the versions of other packages. The versions that decide a result are
    checked with each block, and a real failure raises an error.
    """
    loggers = [logging.getLogger(name) for name in ("distributed", "tornado", "asyncio")]
    before = [(logger.handlers, logger.propagate) for logger in loggers]
    try:
        for logger in loggers:
            logger.handlers, logger.propagate = [logging.NullHandler()], False
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        for logger, settings in zip(loggers, before, strict=True):
            logger.handlers, logger.propagate = settings


async def _knock(address: str) -> None:
    """Exchange greetings before a client is made.

    A client would wait for ever on a port that is open but silent. And one that has failed to
    start prints a traceback when Python exits.
    """
    from dask import config
    from distributed import Security, comm

    if config.get("distributed.client.security-loader", None):
        return  # only a client can get the credentials
    settings = Security().get_connection_args("client")
    try:
        line = await asyncio.wait_for(comm.connect(address, TIMEOUT, **settings), TIMEOUT)
    except TimeoutError:
        raise OSError(f"it did not answer within {TIMEOUT} seconds") from None
    await line.close()


def connect(address: str) -> Any:
    """A Dask client with at least one worker, or an error that says what is missing."""
    try:
        from distributed import Client
    except ImportError:
        raise ConnectionError(
            "a scheduler needs Dask: install this project with its 'cluster' extra"
        ) from None
    try:
        with _without_dask_chatter():
            with ThreadPoolExecutor() as threads:  # a notebook's own thread already has a loop
                threads.submit(asyncio.run, _knock(address)).result()
            client = Client(address, timeout=TIMEOUT, set_as_default=False)
    except Exception as error:  # each of Dask's protocols fails in a way of its own
        raise ConnectionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        client.wait_for_workers(1, timeout=WORKER_WAIT)
    except TimeoutError:
        client.close()
        raise ConnectionError(f"the Dask scheduler at {address} has no workers") from None
    try:
        _require_the_same_python(client)
    except ConnectionError:
        client.close()
        raise
    return client


def _require_the_same_python(client: Any) -> None:
    """An experiment travels as bytecode, on which another version of Python would crash."""
    versions = client.get_versions()
    members = {f"worker at {address}": found for address, found in versions["workers"].items()}
    ours = "{}.{}".format(*sys.version_info)
    for member, found in (members | {"scheduler": versions["scheduler"]}).items():
        theirs = ".".join(found["packages"]["python"].split(".")[:2])
        if theirs != ours:
            raise ConnectionError(
                f"the Dask {member} runs Python {theirs}, and this is Python {ours}; "
                "start the cluster with the same version"
            )


def _next_finished(client: Any, running: set[Any]) -> set[Any]:
    """Wait for a block to finish, for as long as the cluster has a worker."""
    from distributed import wait

    last_seen = time.monotonic()
    while time.monotonic() - last_seen < WORKER_WAIT:
        try:
            with client.as_current():
                return set(wait(running, timeout=1, return_when="FIRST_COMPLETED").done)
        except TimeoutError:
            if client.nthreads():
                last_seen = time.monotonic()
    raise ConnectionError(f"it has had no workers for {WORKER_WAIT} seconds")


def _on_cluster(client: Any, work: Callable[..., Any], tasks: Tasks) -> Iterator[tuple[int, Any]]:
    """Keep a few blocks a thread in flight. The scheduler re-runs those of a lost worker."""
    from distributed import KilledWorker

    address, library = client.scheduler.address, library_fingerprint()
    waiting = (client.submit(_numbered, work, *item, library, pure=False) for item in tasks.items())
    running = set(islice(waiting, 4 * sum(client.nthreads().values()) + 4))
    while running:
        try:
            finished = _next_finished(client, running)
        except (OSError, CancelledError) as error:
            raise ConnectionError(f"lost the Dask cluster at {address}: {error}") from None
        for future in finished:
            try:
                yield future.result()
            except KilledWorker as error:
                raise RuntimeError(
                    f"one block killed each Dask worker that ran it, the last at "
                    f"{error.last_worker.address}. It may need too much memory, or a worker with "
                    "another version of Python may have joined; the workers' logs will say"
                ) from None
        running = (running - finished) | set(islice(waiting, len(finished)))

"""Move results from a staging folder into place, all together or not at all."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .comparison import same_notebook
from .locations import ROOT
from .outcome import Outcome
from .provenance import PROJECT, provenance_file, read_provenance, result_files, stale_files

WORK = ".fuzzylib"  # under the output folder: the lock, staging, blocks and failed notebooks
ONLY_PLAIN_RUNS = (
    "only a plain run of the project's own notebooks may replace the committed results"
)


def _already_committed(stage: Path, out: Path, name: str) -> bool:
    """Whether the committed results are these, but for what another processor would move."""
    if out != ROOT:
        return False
    old, new = read_provenance(out, name), read_provenance(stage, name)
    outcome = Outcome()
    outcome.add(out, stage, name)
    return (
        (old["parameters"], old["files"]) == (new["parameters"], new["files"])
        and old["versions"].get(PROJECT) == new["versions"].get(PROJECT)
        and not outcome.differences
    )


@contextmanager
def _uninterrupted() -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def publish(
    stage: Path, out: Path, names: Sequence[str], notebooks: Sequence[str] | None = None
) -> None:
    """Replace earlier results all together: on an error, put back what was there.

    The executed ``notebooks``, by default those of all the ``names``, move with them.
    Committed files that already match are left alone, so that the checkout stays clean.
    """
    files, stale = [], []
    for name in names if notebooks is None else notebooks:
        file = f"notebooks/{name}.ipynb"
        if out != ROOT or not same_notebook(out / file, stage / file):
            files.append(file)
    for name in names:
        if _already_committed(stage, out, name):
            files += [file for file in result_files(stage, name) if file.endswith(".pdf")]
        else:
            files += result_files(stage, name)
            if (stage / provenance_file(name)).exists():
                files.append(provenance_file(name))
            stale += stale_files(stage, out, name)
    # A provenance leaves first and arrives last, so it never stands beside another run's files.
    leaving = [file for file in [*reversed(files), *stale] if (out / file).is_file()]
    moves = [(out / file, stage / "earlier" / file) for file in leaving]
    moves += [(stage / file, out / file) for file in files]
    done = []
    with _uninterrupted():
        try:
            for source, target in moves:
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
                done.append((source, target))
        except OSError as error:
            for origin, place in reversed(done):
                place.replace(origin)
            blocked = target if source.is_relative_to(stage) else source
            raise OSError(
                f"cannot replace {blocked}: {error.strerror}. If it is open in another program, "
                "such as Excel, close it and run again. The earlier results are unchanged"
            ) from None

"""``fuzzylib reproduce``: run notebooks side by side into a staging folder, then publish."""

from __future__ import annotations

import shutil
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path

from joblib import cpu_count

from ...simulation.backends import connect
from ...simulation.checkpoint import NOTEBOOK_DIGEST, NOTEBOOK_FOLDER
from ...simulation.fingerprint import digest
from .._results.moving import WORK, make_whole, staging
from .._results.outcome import Outcome
from .._results.provenance import provenance_file, write_provenance
from .._results.publish import publish
from ..source import Notebook, code_of, read_notebook, source_digest
from .board import Board
from .notebook_process import NotebookError, NotebookProcess
from .planning import SCRATCH, Job

LAST = "overview"  # it reads the other notebooks' ledgers


@dataclass
class Engine:
    """Where simulations run: in each notebook's kernel, on local workers, or on a cluster."""

    workers: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise ValueError(f"--jobs must be 1 or more, not {self.workers}")
        if self.scheduler:
            connect(self.scheduler).close()

    @cached_property
    def width(self) -> int:
        """How many notebooks run at once."""
        return 1 if self.workers or self.scheduler else cpu_count()

    def environment(self) -> dict[str, str]:
        """How the kernels learn of it. None of this changes a result."""
        env = {"FUZZYLIB_JOBS": str(self.workers or 1)}
        if self.scheduler:
            env["FUZZYLIB_SCHEDULER"] = self.scheduler
        return env


def _executed(stage: Path, job: Job) -> Path:
    return stage / "notebooks" / job.source.name


def _start(job: Job, stage: Path, out: Path, engine: Engine) -> NotebookProcess:
    values = job.injected()
    identity = digest(repr((str(job.source), source_digest(job.notebook), values)))
    env = engine.environment() | {
        "FUZZYLIB_OUT": str(out),
        NOTEBOOK_FOLDER: str(stage.parent / "blocks" / job.name),
        NOTEBOOK_DIGEST: identity,
    }
    if job.takes_out:
        values["out"] = str(stage)
    else:
        env["FUZZYLIB_STAGE"] = str(stage)
    return NotebookProcess(job.source, job.notebook, _executed(stage, job), values, env)


def _collect(job: Job, process: NotebookProcess, stage: Path) -> None:
    """Take a finished notebook's outcome. One that failed is kept, to be looked at."""
    kept = stage.parent / "failed" / job.source.name
    kept.unlink(missing_ok=True)
    try:
        process.wait()
    except NotebookError as error:
        if not _executed(stage, job).exists():
            raise
        kept.parent.mkdir(exist_ok=True)
        _executed(stage, job).replace(kept)
        raise NotebookError(f"{error}; the notebook as far as it ran is {kept}") from None
    if job.takes_out and not (stage / provenance_file(job.name)).exists():
        raise NotebookError(f"{job.source.name} saved nothing: end it with run.finish()")
    # This serves a notebook with no `out`, and records a path as it was typed.
    write_provenance(stage, job.name, job.defaults | job.changes)


def _is_ready(job: Job, unfinished: list[Job]) -> bool:
    """The overview waits for the notebooks that it names, or for all if it lists no papers."""
    if job.name != LAST:
        return True
    others = [other.name for other in unfinished if other is not job]
    text = repr((code_of(job.notebook), job.changes))
    return not any(name in text or "papers" not in job.defaults for name in others)


def _execute_all(jobs: list[Job], stage: Path, out: Path, engine: Engine) -> None:
    """Run notebooks side by side, in the order given. The first failure stops all."""
    (stage / "notebooks").mkdir()
    waiting = list(jobs)
    running: dict[NotebookProcess, tuple[Job, float]] = {}
    board = Board(log=True)
    try:
        while waiting or running:
            unfinished = waiting + [job for job, _ in running.values()]
            ready = [job for job in waiting if _is_ready(job, unfinished)]
            for job in ready[: engine.width - len(running)]:
                waiting.remove(job)
                running[_start(job, stage, out, engine)] = job, time.time()
            time.sleep(0.05)
            for process in [process for process in running if process.finished()]:
                job, start = running.pop(process)
                _collect(job, process, stage)
                board.say(f"ran {job.name} in {time.time() - start:.0f} s")
            board.refresh(running)
    finally:
        board.close()
        for process in running:
            process.stop()


def _compare_all(jobs: list[Job], stage: Path, out: Path) -> Outcome | None:
    """Compare with the stored results, if there are any, and keep what differs."""
    baselines = [(job, stored) for job in jobs if (stored := job.stored_results(out))]
    outcome = Outcome()
    for job, stored in baselines:
        outcome.add(stored, stage, job.name)
    outcome.keep(stage, stage.parent / "differed")
    return outcome if baselines else None


def _as_it_stands(path: Path) -> Notebook | str | None:
    """Enough to tell later whether a notebook has been saved again, even half-way."""
    try:
        return read_notebook(path)
    except FileNotFoundError:
        return None
    except ValueError as error:
        return str(error)


def _set_aside(job: Job, stage: Path, out: Path) -> None:
    """Keep an executed notebook whose place has been taken by an edit."""
    folder = out / SCRATCH / "notebooks"
    folder.mkdir(parents=True, exist_ok=True)
    names = (folder / f"{job.name}-as-run-{number}.ipynb" for number in count(1))
    kept = _executed(stage, job).replace(next(path for path in names if not path.exists()))
    print(
        f"fuzzylib: {_executed(out, job)} was edited during the run, and is left as you saved "
        f"it. The results are those of the earlier version, which is {kept}",
        file=sys.stderr,
    )


def reproduce(jobs: list[Job], out: Path, engine: Engine, altered: bool) -> Outcome | None:
    """Run notebooks, and publish their results only if all of them succeed.

    Returns how they compare with the stored results, unless the design was ``altered``.
    """
    targets = {job.name: _executed(out, job) for job in jobs}
    before = {
        job.name: job.notebook
        if job.source == targets[job.name]
        else _as_it_stands(targets[job.name])
        for job in jobs
    }
    with staging(out, patience=1) as stage:  # a plain papermill run holds the lock for a moment
        _execute_all(jobs, stage, out, engine)
        outcome = None if altered else _compare_all(jobs, stage, out)
        untouched = [name for name, path in targets.items() if _as_it_stands(path) == before[name]]
        publish(stage, out, list(targets), notebooks=untouched)
        for job in jobs:
            if job.name not in untouched:
                _set_aside(job, stage, out)
            shutil.rmtree(out / WORK / "blocks" / job.name, ignore_errors=True)
    return outcome


def check(jobs: list[Job], out: Path | None, engine: Engine) -> Outcome:
    """Run notebooks in a temporary folder, and only compare with the stored results."""
    out = (out or Path(SCRATCH)).resolve()
    make_whole(out)
    for job in jobs:
        if not job.stored_results(out):
            raise ValueError(f"{job.source.name} has no stored results to check against, in {out}")
    work = Path(tempfile.mkdtemp(prefix="fuzzylib-check-"))
    try:
        with staging(work) as stage:
            _execute_all(jobs, stage, out, engine)
            outcome = _compare_all(jobs, stage, out)
    finally:
        if not any((work / WORK / evidence).exists() for evidence in ("failed", "differed")):
            shutil.rmtree(work, ignore_errors=True)
    assert outcome is not None
    return outcome

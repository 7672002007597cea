"""``fuzzylib reproduce``: check the request, run notebooks into a staging folder, then publish."""

from __future__ import annotations

import os
import shutil
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from joblib import cpu_count

from ..simulation.backends import connect
from . import parameters
from .execution import Execution
from .locations import IN_CHECKOUT, ROOT, bundled_notebooks, find_notebook, suggestion
from .publish import publish, write_provenance
from .source import read_notebook, source_digest

SCRATCH = "fuzzylib-output"
LAST = "overview"  # it reads the other notebooks' ledgers


@dataclass
class Job:
    """A notebook, its default parameters, and those that this run changes."""

    source: Path
    defaults: dict[str, Any]
    changes: dict[str, Any]

    @property
    def name(self) -> str:
        """The notebook's name, which is also that of its results' folders."""
        return self.source.stem


def plan(names: Sequence[str], quick: bool, settings: Sequence[Sequence[str]]) -> list[Job]:
    """Find the notebooks, and check every parameter's name and type."""
    sources = list(dict.fromkeys(map(find_notebook, names))) or list(bundled_notebooks().values())
    jobs = [Job(source, parameters.defaults(source), {}) for source in sources]
    if len({job.name for job in jobs}) < len(jobs):
        raise ValueError("two of the notebooks have the same name, so their results would collide")
    for job in jobs if quick else ():
        job.changes |= parameters.quick_values(job.source, job.defaults)
    known = sorted({name for job in jobs for name in job.defaults})
    for name, text in settings:
        if not known:
            raise ValueError(f"cannot set {name!r}: the notebook has no cell tagged 'parameters'")
        if name not in known:
            raise ValueError(f"unknown parameter {name!r}; {suggestion(name, known)}")
        for job in jobs:
            if name in job.defaults:
                job.changes[name] = parameters.parse(name, text, job.defaults[name])
    return jobs


def destination(jobs: list[Job], out: Path | None, altered: bool) -> Path:
    """Where the results go, after making sure that nothing of value would be overwritten."""
    ours = all(job.source.parent == ROOT / "notebooks" for job in jobs)
    out = (out or (ROOT if IN_CHECKOUT and ours and not altered else Path(SCRATCH))).resolve()
    if out == ROOT and (altered or not ours or not IN_CHECKOUT):
        raise ValueError(
            "only a plain run of the project's own notebooks may replace the committed "
            "results; give --out another folder"
        )
    for job in jobs:
        target = out / "notebooks" / job.source.name
        if target == job.source and altered:
            raise ValueError(f"--quick and -p never overwrite {target}; give --out another folder")
        if target.exists() and target != job.source:
            old = read_notebook(target)
            stamp = old["metadata"].get("fuzzylib", {}).get("source")
            if source_digest(old) not in (
                stamp,
                source_digest(read_notebook(job.source)),
            ):
                raise ValueError(f"{target} has been edited; give --out another folder")
    return out


def _execute_all(jobs: list[Job], stage: Path, env: dict[str, str], width: int) -> None:
    """Run up to ``width`` notebooks at once, the largest first. The first failure stops all."""
    waiting = sorted(jobs, key=lambda job: (job.name == LAST, -job.source.stat().st_size))
    running: dict[str, tuple[Execution, float]] = {}
    try:
        while waiting or running:
            if waiting and len(running) < (1 if waiting[0].name == LAST else width):
                job = waiting.pop(0)
                target = stage / "notebooks" / job.source.name
                blocks = stage.with_name("blocks") / job.name
                own = {"FUZZYLIB_NAME": job.name, "FUZZYLIB_CHECKPOINT": str(blocks)}
                running[job.name] = (
                    Execution(job.source, target, job.changes, env | own),
                    time.time(),
                )
            for name, (execution, start) in list(running.items()):
                if execution.finished():
                    execution.wait()
                    del running[name]
                    print(f"ran {name} in {time.time() - start:.0f} s", flush=True)
            time.sleep(0.05)
    finally:
        for execution, _ in running.values():
            execution.stop()


def reproduce(
    names: Sequence[str],
    out: Path | None,
    quick: bool,
    settings: Sequence[Sequence[str]],
    workers: int | None,
    scheduler: str | None,
) -> Path:
    """Run notebooks, and publish their results only if all of them succeed."""
    jobs = plan(names, quick, settings)
    out = destination(jobs, out, altered=quick or bool(settings))
    if workers is not None and workers < 1:
        raise ValueError(f"--jobs must be 1 or more, not {workers}")
    if scheduler:
        connect(scheduler).close()
    work = out / ".fuzzylib"
    stage = work / "stage"
    env = {
        "FUZZYLIB_STAGE": str(stage),
        "FUZZYLIB_OUT": str(out),
        "FUZZYLIB_JOBS": str(workers or 1),
    }
    env |= {"FUZZYLIB_SCHEDULER": scheduler} if scheduler else {}
    if sys.stderr.isatty() and hasattr(os, "ttyname"):
        env["FUZZYLIB_TERMINAL"] = os.ttyname(sys.stderr.fileno())
    work.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(work / "lock", timeout=0):
            shutil.rmtree(stage, ignore_errors=True)
            (stage / "notebooks").mkdir(parents=True)
            _execute_all(jobs, stage, env, 1 if workers or scheduler else cpu_count())
            for job in jobs:
                write_provenance(stage, job.name, job.defaults | job.changes)
            publish(stage, out, [job.name for job in jobs])
            for folder in (stage, *(work / "blocks" / job.name for job in jobs)):
                shutil.rmtree(folder, ignore_errors=True)
    except Timeout:
        raise ValueError(f"another run is writing to {out}") from None
    return out

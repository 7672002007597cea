"""Check a request before anything runs: which notebooks, with which values, and to where."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .. import parameters
from .._results.locations import IN_CHECKOUT, ROOT, bundled_notebooks, find_notebook, suggestion
from .._results.moving import make_whole
from .._results.provenance import provenance_file
from .._results.publish import ONLY_PLAIN_RUNS
from ..source import Notebook, read_notebook, saves_to_out, source_digest

SCRATCH = "fuzzylib-output"


@dataclass
class Job:
    """A notebook as it stood when the run began, its parameters, and the changes to them."""

    source: Path
    notebook: Notebook
    defaults: dict[str, Any]
    takes_out: bool
    changes: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, source: Path) -> Job:
        """Read a notebook. Its ``out`` is the runner's to set, so it is no parameter here."""
        notebook = read_notebook(source)
        defaults = parameters.defaults(notebook, source.name)
        takes_out = "out" in defaults and saves_to_out(notebook)
        if takes_out:
            del defaults["out"]
        return cls(source, notebook, defaults, takes_out)

    @property
    def name(self) -> str:
        """The notebook's name, which is also that of its results' folders."""
        return self.source.stem

    def injected(self) -> dict[str, Any]:
        """The changes as the notebook gets them. It runs in its own folder, not the caller's."""
        return {name: parameters.anchored(name, value) for name, value in self.changes.items()}

    def stored_results(self, out: Path) -> Path | None:
        """The folder with the results to compare with: around the notebook, or else ``out``."""
        folders = self.source.parent.parent, out
        return next((f for f in folders if (f / provenance_file(self.name)).is_file()), None)


def plan(names: Sequence[str], quick: bool, settings: Sequence[Sequence[str]]) -> list[Job]:
    """Find the notebooks, and check every parameter's name and type."""
    sources = list(dict.fromkeys(map(find_notebook, names))) or list(bundled_notebooks().values())
    jobs = [Job.of(source) for source in sources]
    if len({job.name for job in jobs}) < len(jobs):
        raise ValueError("two of the notebooks have the same name, so their results would collide")
    if quick:
        for job in jobs:
            job.changes |= parameters.quick_values(job.notebook, job.defaults)
    known = sorted({name for job in jobs for name in job.defaults})
    for name, text in settings:
        if name == "out" and name not in known:
            raise ValueError(f"the runner sets the parameter 'out' itself; use --out {text}")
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
        raise ValueError(f"{ONLY_PLAIN_RUNS}; give --out another folder")
    make_whole(out)
    for job in jobs:
        target = out / "notebooks" / job.source.name
        if target == job.source and altered:
            raise ValueError(f"--quick and -p never overwrite {target}; give --out another folder")
        if target.exists() and target != job.source:
            old = read_notebook(target)
            stamp = old["metadata"].get("fuzzylib", {}).get("source")
            if source_digest(old) not in (stamp, source_digest(job.notebook)):
                raise ValueError(f"{target} has been edited; give --out another folder")
    return out

"""Record how results were made, and move them from a staging folder into place."""

from __future__ import annotations

import json
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .comparison import Comparison, compare_notebooks
from .locations import ROOT

PACKAGES = ("fuzzy-lifetimes", "numpy", "scipy", "pandas", "matplotlib", "sympy", "papermill")
FORMAT = 1
WORK = ".fuzzylib"  # under the output folder: the lock, staging, blocks and failed notebooks
ONLY_PLAIN_RUNS = (
    "only a plain run of the project's own notebooks may replace the committed results"
)


def provenance_file(name: str) -> str:
    """Where a notebook's provenance goes, under the output folder."""
    return f"data/results/{name}/provenance.json"


def _outputs(root: Path, name: str) -> list[str]:
    """The files in a notebook's two result folders, but for its provenance."""
    folders = root / "data" / "results" / name, root / "figures" / name
    files = (p.relative_to(root).as_posix() for folder in folders for p in folder.glob("*"))
    return sorted(file for file in files if file != provenance_file(name))


def write_provenance(stage: Path, name: str, parameters: dict[str, Any]) -> None:
    """Seed, parameters, versions and files; no time or path, so that a repeat changes nothing."""
    versions = {"python": "{}.{}".format(*sys.version_info)} | {p: version(p) for p in PACKAGES}
    record = {"format": FORMAT, "notebook": name, "seed": parameters.get("seed")}
    record |= {"parameters": parameters, "versions": versions, "files": _outputs(stage, name)}
    path = stage / provenance_file(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(record, indent=2, default=repr) + "\n", "utf-8", newline="\n")


def _recorded(root: Path, name: str, item: str) -> Any:
    try:
        return json.loads((root / provenance_file(name)).read_text(encoding="utf-8"))[item]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _stale(stage: Path, out: Path, name: str) -> list[str]:
    """Files that the last run made and this one did not. Anything else there is the user's."""
    earlier = set(_recorded(out, name, "files")) & set(_outputs(out, name))
    return sorted(earlier - set(_outputs(stage, name)))


def compare(stage: Path, stored: Path, name: str, comparison: Comparison) -> Comparison:
    """Add one notebook's results to a comparison. A file on one side only is a mismatch."""
    comparison.add(stored, stage, _outputs(stage, name) + _stale(stage, stored, name))
    return comparison


def _already_committed(stage: Path, out: Path, name: str) -> bool:
    """Whether the committed results are these, but for what another processor would move."""
    return (
        out == ROOT
        and all(
            _recorded(out, name, k) == _recorded(stage, name, k) for k in ("parameters", "files")
        )
        and not compare(stage, out, name, Comparison()).mismatches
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
        if out != ROOT or not all(compare_notebooks(out / file, stage / file)):
            files.append(file)
    for name in names:
        if _already_committed(stage, out, name):
            files += [file for file in _outputs(stage, name) if file.endswith(".pdf")]
        else:
            files += _outputs(stage, name)
            if (stage / provenance_file(name)).exists():
                files.append(provenance_file(name))
            stale += _stale(stage, out, name)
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
        except OSError:
            for source, target in reversed(done):
                target.replace(source)
            raise

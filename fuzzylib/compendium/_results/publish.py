"""Move results from a staging folder into place, all together or not at all."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from .comparison import same_notebook
from .locations import ROOT
from .moving import move
from .outcome import Outcome
from .provenance import PROJECT, provenance_file, read_provenance, result_files, stale_files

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


def publish(
    stage: Path, out: Path, names: Sequence[str], notebooks: Sequence[str] | None = None
) -> None:
    """Replace earlier results all together, or else leave them as they were.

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
    records = [provenance_file(name) for name in names if provenance_file(name) in files]
    move(stage, out, files, leaving=records + stale)

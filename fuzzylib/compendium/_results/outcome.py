"""Did it reproduce? What matches the stored results, what does not, and what may be the cause."""

from __future__ import annotations

import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .comparison import (
    DIGITS,
    pictures_come_out_again,
    same_picture,
    same_pictures_inside,
    table_difference,
)
from .provenance import read_provenance, result_files, stale_files

# What can move pixels in every figure, with the words for a change in it.
DRAWING = {
    "matplotlib": "by another matplotlib",
    "freetype": "by another matplotlib",
    "system": "on another operating system",
    "architecture": "on another architecture",
}


class Difference(NamedTuple):
    """A file under the folder ``stored`` that did not come out again, and how it differs."""

    stored: Path
    file: str
    detail: str = ""

    def __str__(self) -> str:
        return f"  {self.file}: {self.detail}" if self.detail else f"  {self.file}"


def _count(number: int, thing: str) -> str:
    return f"1 {thing}" if number == 1 else f"{number} {thing}s"


def _changed_since_commit(stored: Path, name: str) -> list[str]:
    """A notebook's results that are not as git has them. Outside a checkout there are none."""
    folders = f"data/results/{name}", f"figures/{name}"
    command = ["git", "-C", str(stored), "diff", "--name-only", "--relative", "HEAD", "--"]
    try:
        answer = subprocess.run([*command, *folders], capture_output=True, encoding="utf-8")
    except OSError:  # git is not installed
        return []
    return answer.stdout.splitlines() if answer.returncode == 0 else []


@dataclass
class Outcome:
    """How some notebooks' fresh results compare with their stored ones.

    Attributes
    ----------
    tables, figures
        How many match. A table's CSV and LaTeX files count as one.
    wrong_tables, wrong_figures
        The files that do not match.
    redrawn
        Pictures that differ, but were drawn by another matplotlib or on another platform, and so
        cannot be compared.
    excuses
        Which of those it was.
    versions
        A line on each package whose version is not the stored one.
    uncommitted
        The stored files that differ from git's last commit.
    kept
        The folder that has both versions of each file that differs.
    """

    tables: int = 0
    figures: int = 0
    wrong_tables: list[Difference] = field(default_factory=list)
    wrong_figures: list[Difference] = field(default_factory=list)
    redrawn: list[Difference] = field(default_factory=list)
    excuses: set[str] = field(default_factory=set)
    versions: set[str] = field(default_factory=set)
    uncommitted: list[str] = field(default_factory=list)
    kept: Path | None = None

    @property
    def failed(self) -> bool:
        """Whether anything differs that should not."""
        return bool(self.wrong_tables or self.wrong_figures)

    @property
    def differences(self) -> list[Difference]:
        """Every file that differs, whether or not that is a failure."""
        return self.wrong_tables + self.wrong_figures + self.redrawn

    def add(self, stored: Path, fresh: Path, name: str) -> None:
        """Compare one notebook's results under two folders."""
        records = (read_provenance(root, name) for root in (stored, fresh))
        old, new = (record["versions"] | record["platform"] for record in records)
        changed = {package for package in old.keys() & new.keys() if old[package] != new[package]}
        self.versions |= {
            f"{package} {new[package]} (stored: {old[package]})" for package in changed
        }
        self.uncommitted += _changed_since_commit(stored, name)
        files = result_files(fresh, name) + stale_files(fresh, stored, name)
        self._add_tables(stored, fresh, [file for file in files if Path(file).suffix in DIGITS])
        excuses = {DRAWING[part] for part in changed & DRAWING.keys()}
        self.excuses |= excuses
        unlike = self.redrawn if excuses else self.wrong_figures
        for file in (file for file in files if file.endswith(".png")):
            if absence := _absence(stored / file, fresh / file):
                self.wrong_figures.append(Difference(stored, file, absence))
            elif same_picture((stored / file).read_bytes(), (fresh / file).read_bytes()):
                self.figures += 1
            else:
                unlike.append(Difference(stored, file))
        for page in (file for file in files if file.endswith(".html")):
            both = stored / page, fresh / page
            if not _absence(*both) and not same_pictures_inside(*both):
                unlike.append(Difference(stored, page, "the picture in it"))
        notebook = f"notebooks/{name}.ipynb"
        both_exist = not _absence(stored / notebook, fresh / notebook)
        if both_exist and not pictures_come_out_again(stored / notebook, fresh / notebook):
            unlike.append(Difference(stored, notebook, "the pictures in it"))

    def _add_tables(self, stored: Path, fresh: Path, files: list[str]) -> None:
        spoilt = set()
        for file in files:
            both = stored / file, fresh / file
            if detail := _absence(*both) or table_difference(*both):
                self.wrong_tables.append(Difference(stored, file, detail))
                spoilt.add(Path(file).with_suffix(".csv"))
        self.tables += sum(file.endswith(".csv") and Path(file) not in spoilt for file in files)

    def keep(self, fresh: Path, folder: Path) -> None:
        """Copy both versions of each file that differs into a folder, in place of what it held."""
        if not self.differences:
            return
        shutil.rmtree(folder, ignore_errors=True)
        for stored, file, _ in self.differences:
            for side, root in ("stored", stored), ("now", fresh):
                if (root / file).is_file():
                    (folder / side / file).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(root / file, folder / side / file)
        self.kept = folder

    def _verdict(self) -> str:
        tables, figures = _count(self.tables, "table"), _count(self.figures, "figure")
        if self.failed:
            kinds = {"tables": self.wrong_tables, "figures": self.wrong_figures}
            wrong = " and ".join(kind for kind, files in kinds.items() if files)
            return (
                f"NOT reproduced: {tables} and {figures} match the stored results, "
                f"but the {wrong} listed above do not"
            )
        if self.redrawn:
            return (
                f"reproduced: every number matches the stored results, in all {tables}. "
                f"Only pictures differ, and they were drawn {' and '.join(sorted(self.excuses))}"
            )
        return f"reproduced: all {tables} and {figures} match the stored results"

    def __str__(self) -> str:
        lines = []
        if self.wrong_tables:
            lines += ["Tables that differ, each at its first difference:"]
            lines += map(str, self.wrong_tables)
        if self.wrong_figures:
            lines += ["Figures that differ:", *map(str, self.wrong_figures)]
        if self.redrawn:
            lines.append(f"Not comparable: the pictures in {_count(len(self.redrawn), 'file')}.")
        if self.versions:
            lines.append(
                f"Versions that are not the stored ones: {', '.join(sorted(self.versions))}."
            )
        if self.kept:
            lines.append(f"Both versions of what differs are in {self.kept}")
        verdict = self._verdict()
        if self.uncommitted:
            verdict += (
                ". But the stored results are no longer the committed ones: git shows changes to "
                f"{_count(len(self.uncommitted), 'file')}, such as {self.uncommitted[0]}"
            )
        return "\n".join([*lines, verdict])


def _absence(stored: Path, fresh: Path) -> str | None:
    if not stored.is_file():
        return "it is not among the stored results"
    return None if fresh.is_file() else "this run did not make it"

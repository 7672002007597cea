"""The files that one notebook makes, held back until it has finished."""

from __future__ import annotations

import os
import re
import shlex
from collections import defaultdict
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from ..kernel import Parameters
from .locations import ROOT, bundled_notebooks
from .moving import WORK, make_whole, staging
from .provenance import write_provenance
from .publish import ONLY_PLAIN_RUNS, publish


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


class PendingResults:
    """A notebook's tables and figures, on their way to the folder ``out``."""

    def __init__(
        self,
        name: str,
        out: str | os.PathLike[str],
        parameters: Parameters,
        say: Callable[[str], None],
    ) -> None:
        self._name, self._parameters, self._say = name, parameters, say
        self._stems: dict[str, dict[str, str]] = defaultdict(dict)  # by kind, and then by name
        self._out = Path(str(out)).expanduser().resolve() if out else None
        # For a notebook that has no `out`, the runner names its staging folder here.
        self._stage = os.environ.get("FUZZYLIB_STAGE")
        self._files: dict[Path, bytes] = {}
        self._finished = False
        if self._out == ROOT and parameters.altered:
            raise ValueError(f"{ONLY_PLAIN_RUNS}; set out to another folder")
        if self._out:  # a folder that cannot be written should fail now, not after the work
            (self._out / WORK).mkdir(parents=True, exist_ok=True)
            make_whole(self._out)

    @property
    def is_saved(self) -> bool:
        """Whether anything will be written."""
        return bool(self._out or self._stage)

    @property
    def is_altered(self) -> bool:
        """Whether papermill changed a parameter."""
        return self._parameters.altered

    @property
    def parameters(self) -> dict[str, Any]:
        """The values with which the notebook is running."""
        return self._parameters.values

    def command(self) -> str:
        """The shell's command that makes these results again."""
        notebook = self._name if self._name in bundled_notebooks() else f"{self._name}.ipynb"
        words = ["fuzzylib", "reproduce", notebook, "--out", "results"]
        for name, value in self._parameters.changed.items():
            words += ["-p", name, str(value)]
        return shlex.join(words)

    def path_to_figure(self, name: str) -> str:
        """The way from the folder of the notebook's tables to the PNG file of a saved figure."""
        return f"../../../figures/{self._name}/{self._stems['figures'].get(name, name)}.png"

    def folders(self) -> list[Path]:
        """Where the other notebooks of this run, or of an earlier one, have left their results."""
        places = self._out, self._stage, os.environ.get("FUZZYLIB_OUT")
        return [Path(place) for place in places if place]

    def save(self, kind: str, file: str, content: bytes) -> None:
        """Add a file to the notebook's folder under ``kind``.

        ``file`` is any name with a suffix, so ``Table 2.1.csv`` is saved as ``table_2_1.csv``.
        """
        name, _, suffix = file.rpartition(".")
        if name not in self._stems[kind]:
            self._choose_stem(kind, name)
        place = Path(kind, self._name, f"{self._stems[kind][name]}.{suffix}")
        self._files[place] = content
        if self._stage and not self._out:
            _write(self._stage / place, content)
        if self._finished:  # a cell was added at the end, or run again
            self.finish()

    def _choose_stem(self, kind: str, name: str) -> None:
        """Give a new name files of its own, though another name may reduce to the same stem.

        The earlier name keeps the stem, unless the new one is spelt just like it. That rule keeps
        ``summary.csv`` and ``ledger.csv`` where their readers look for them.
        """
        stems, plain = self._stems[kind], re.sub(r"\W+", "_", name.lower()).strip("_")
        holder = next((other for other, stem in stems.items() if stem == plain), None)
        stems[name] = plain
        if holder is None:
            return
        numbered = (f"{plain}-{number}" for number in count(2))  # no plain stem has a hyphen
        spare = next(stem for stem in numbered if stem not in stems.values())
        keeper, moved = (name, holder) if name == plain else (holder, name)
        stems[moved] = spare
        if moved == holder:
            self._rename(Path(kind, self._name, plain), spare)
        self._say(f"`{moved}` is saved as `{spare}`, because `{keeper}` is saved as `{plain}`.")

    def _rename(self, old: Path, stem: str) -> None:
        for place in [place for place in self._files if place.with_suffix("") == old]:
            self._files[place.with_stem(stem)] = self._files.pop(place)
            if self._stage and not self._out:
                (self._stage / place).replace(self._stage / place.with_stem(stem))

    def finish(self) -> None:
        """Replace the last run's files with this one's."""
        if not self._out:
            return
        self._parameters.require_unchanged()
        with staging(self._out) as stage:
            for place, content in self._files.items():
                _write(stage / place, content)
            write_provenance(stage, self._name, self._parameters.values)
            publish(stage, self._out, [self._name], notebooks=[])
        self._finished = True

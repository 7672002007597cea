"""Which file is this notebook? A kernel gets cells, and is not always told where they came from.

A file counts only if it holds the cells that are running. That cannot tell a copy from its
original, whose prose may differ, so a path from the program that runs the cells comes first. The
folders nearby are searched only when there is none, and the reader is then told.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

import psutil

from .._progress import in_live_notebook
from ..simulation import inputs
from . import kernel
from ._results.locations import bundled_notebooks
from .source import Notebook, code_of, read_notebook

NAMED_FILE = "FUZZYLIB_NOTEBOOK"
AS_RUN = "FUZZYLIB_AS_RUN"  # the runner's copy of that file, which an edit cannot change
RUNNERS = {"papermill", "nbconvert", "jupyter-nbconvert", "jupyter-execute"}
NEARLY_THE_SAME = 0.8  # an editor's cell may have an edit that is not yet saved
REMEDY = (
    f"Set the environment variable {NAMED_FILE} to this notebook's path, or give papermill that "
    "path as the parameter PAPERMILL_INPUT_PATH. In an editor, save the notebook and run it again."
)


def as_run(path: Path) -> Notebook:
    """The notebook at a path. A file that cannot be read holds no cells."""
    try:
        if AS_RUN not in os.environ or str(path) != os.environ.get(NAMED_FILE):
            return read_notebook(path)
        notebook = read_notebook(Path(os.environ[AS_RUN]))
        inputs.forget(os.environ[AS_RUN])  # that copy will be gone when the run is resumed
        return notebook
    except (OSError, ValueError):
        return {"cells": [], "metadata": {}}


def _cells_in(path: Path) -> list[str]:
    return [code.strip() for code in code_of(as_run(path))]


def _holding(paths: Iterable[Path], cells: Iterable[str]) -> list[Path]:
    """Those of the files that hold all of these cells."""
    wanted = set(cells)
    distinct = dict.fromkeys(path.resolve() for path in paths)
    return [path for path in distinct if wanted <= set(_cells_in(path))]


def _launchers() -> list[psutil.Process]:
    """The program that started this kernel. On Windows, two others may stand in between."""
    return psutil.Process().parents()[: 3 if os.name == "nt" else 1]


def _as_the_launcher_meant(name: str) -> Iterator[Path]:
    """Where a path that the launcher was given may lead. papermill's --cwd moves it."""
    with suppress(psutil.Error):
        for launcher in _launchers():
            yield Path(launcher.cwd(), name)
            yield Path(launcher.environ().get("PWD", ""), name)


def _from_settings() -> list[Path]:
    """The paths that our runner, the user or nbval has set."""
    paths = [Path(os.environ[NAMED_FILE])] if NAMED_FILE in os.environ else []
    if given := kernel.namespace().get("PAPERMILL_INPUT_PATH"):
        paths = [*_as_the_launcher_meant(str(given)), *paths]
    under_test = Path(os.environ.get("PYTEST_CURRENT_TEST", "").partition("::")[0])
    if under_test.suffix == ".ipynb":
        paths.append(Path(under_test.name))  # nbval runs a notebook in its own folder
    return paths


def _was_started_by_a_notebook() -> bool:
    """Whether another notebook's cell started this one, which then inherits that one's name."""
    with suppress(psutil.Error):
        return any("JPY_PARENT_PID" in launcher.environ() for launcher in _launchers())
    return False


def _from_the_editor() -> list[Path]:
    """The path that VS Code or Jupyter gives. Some versions give only part of it."""
    names = [kernel.namespace().get("__vsc_ipynb_file__")]
    if in_live_notebook() or not _was_started_by_a_notebook():
        names.append(kernel.namespace().get("__session__"))
    paths = [Path(name) for name in names if name]
    return [*paths, *(Path(path.name) for path in paths)]


def _is_output(path: Path) -> bool:
    """Whether papermill wrote this file while it ran another."""
    record = as_run(path)["metadata"].get("papermill", {})
    source, target = str(record.get("input_path")), str(record.get("output_path"))
    return Path(target).name == path.name and source != target


def _from_the_command_line() -> list[Path]:
    """The notebooks that papermill, nbconvert or ``jupyter execute`` was asked to run."""
    with suppress(psutil.Error):
        for launcher in _launchers():
            words = launcher.cmdline()
            programs = RUNNERS & {Path(word).stem for word in words[:3]}
            names = [word for word in words if word.endswith(".ipynb")]
            if programs:
                asked = names[:1] if "papermill" in programs else names  # its second is the output
                meant = (_holding(_as_the_launcher_meant(n), [kernel.this_cell()]) for n in asked)
                return [paths[0] for paths in meant if paths]
    return []


def _nearby() -> list[Path]:
    found = [*Path.cwd().glob("*.ipynb"), *Path.cwd().glob("*/*.ipynb")]
    return sorted(path for path in found if path.parent.name != ".ipynb_checkpoints")


def _from_papermills_output(nearby: Iterable[Path]) -> Iterator[Path]:
    """papermill saves its output as each cell starts, and names its input there."""
    for notebook in map(as_run, nearby):
        for cell in notebook["cells"]:
            is_running = cell["metadata"].get("papermill", {}).get("status") == "running"
            if is_running and "".join(cell["source"]).strip() == kernel.this_cell():
                source = notebook["metadata"].get("papermill", {}).get("input_path")
                yield from _holding(_as_the_launcher_meant(str(source)), [kernel.this_cell()])[:1]


def _told() -> list[Path]:
    """The file that we have been given, if it holds the running cell."""
    cell = kernel.this_cell()
    if named := _holding(_from_settings(), [cell]):
        return named[:1]
    likeness = NEARLY_THE_SAME if in_live_notebook() else 1.0
    for path in _from_the_editor():
        if get_close_matches(cell, _cells_in(path), cutoff=likeness):
            return [path.resolve()]
    return list(dict.fromkeys(_from_the_command_line()))


def _guessed() -> list[Path]:
    """The files that hold the cells run so far, in the first place to have any."""
    nearby, cells = _nearby(), kernel.identifying_cells()
    return (
        _holding(_from_papermills_output(nearby), cells)
        or _holding((path for path in nearby if not _is_output(path)), cells)
        or _holding(bundled_notebooks().values(), cells)
    )


class OwnFile:
    """The files that the running notebook may be: as a rule, exactly one.

    Parameters
    ----------
    name
        The name that the notebook gave itself.
    say
        Shows the reader a sentence.

    Attributes
    ----------
    path
        The file, or None if there is no telling.
    """

    def __init__(self, name: str, say: Callable[[str], None]) -> None:
        self._name, self._say = name, say
        told = _told() if kernel.this_cell() else []
        self._is_guess = len(told) != 1
        self._options = told or (_guessed() if kernel.this_cell() else [])
        self._announced = not self._is_guess
        self.path = self._options[0] if len(self._options) == 1 else None
        if self.path:
            self._announce(self.path)

    def _announce(self, path: Path) -> None:
        if not self._announced:
            self._say(
                f"**Check the file.** This run was not told which file it is, and is using "
                f"`{path}`, which holds the same cells. If that is wrong, set the environment "
                f"variable `{NAMED_FILE}` to the right path."
            )
        self._announced = True

    def to_read(self, wanted: Callable[[Path], object]) -> Path:
        """The file from which to read something. Any of several will do, if they agree on it."""
        options = self._options
        if self._is_guess and not in_live_notebook():
            options = _holding(options, kernel.identifying_cells())  # more have run by now
        if not options:
            raise FileNotFoundError(f"found no file that holds this notebook's cells. {REMEDY}")
        options = sorted(options, key=lambda path: path.stem != self._name)
        first, *others = map(wanted, options)
        if any(other != first for other in others):
            listed = " and ".join(map(str, options))
            raise ValueError(f"cannot tell which notebook is running: {listed} differ. {REMEDY}")
        self._announce(options[0])
        return options[0]

    @property
    def was_found(self) -> bool:
        """Whether any file held the cells."""
        return bool(self._options)

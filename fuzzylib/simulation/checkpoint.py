"""Finished blocks on disk. After any change to what made them, a simulation starts afresh."""

from __future__ import annotations

import hashlib
import os
import pickle
from itertools import count
from pathlib import Path
from typing import Any

from . import inputs
from .fingerprint import describe, digest, software_fingerprint

# `fuzzylib reproduce` names a notebook's folder for blocks, and a digest of its text and values.
NOTEBOOK_FOLDER, NOTEBOOK_DIGEST = "FUZZYLIB_CHECKPOINT", "FUZZYLIB_DIGEST"
_simulations = count()  # a notebook runs from the top, so the order identifies each simulation
if NOTEBOOK_FOLDER in os.environ:
    inputs.watch()


class Checkpoint:
    """The finished blocks of one simulation."""

    def __init__(self, folder: str | os.PathLike[str], *identity: object) -> None:
        self.folder = Path(folder) / digest(repr((software_fingerprint(), identity)))
        self.folder.mkdir(parents=True, exist_ok=True)
        blocks = list(self.folder.iterdir())
        if not all(inputs.unchanged(_read(path)[1]) for path in blocks):
            for path in blocks:
                path.unlink()

    def _path(self, task: Any) -> Path:
        return self.folder / (digest(repr(task)) + inputs.BLOCK_SUFFIX)

    def load(self, task: Any) -> Any:
        """A finished block, or None if it is missing or damaged."""
        return _read(self._path(task))[0]

    def save(self, task: Any, results: Any, files_read: inputs.Inputs) -> None:
        """Store a block behind its checksum, so that a partial write is never read."""
        content = pickle.dumps((results, files_read))
        self._path(task).write_bytes(hashlib.sha256(content).digest() + content)


def _read(path: Path) -> tuple[Any, inputs.Inputs]:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return None, {}
    checksum, block = content[:32], content[32:]
    return pickle.loads(block) if hashlib.sha256(block).digest() == checksum else (None, {})


def open_checkpoint(
    folder: str | os.PathLike[str] | None, experiment: Any, seed: int
) -> Checkpoint | None:
    """The store that the caller asked for; or else the running notebook's, if it has one."""
    notebooks_folder = os.environ.get(NOTEBOOK_FOLDER)
    if folder:
        if not notebooks_folder:
            inputs.forget_data_files()
        return Checkpoint(folder, describe(experiment), seed)
    if not notebooks_folder:
        return None
    try:
        values = describe(experiment)
    except ValueError:  # the notebook's text, its parameters and the files read still fix them
        values = ""
    notebook = os.environ.get(NOTEBOOK_DIGEST)
    return Checkpoint(notebooks_folder, notebook, next(_simulations), values, seed)

"""Which of the user's files a simulation has read: modules, wherever imported, and data.

Python tells an audit hook of every file that it opens, so nothing has to be guessed from code.
"""

from __future__ import annotations

import os
import sys
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from .fingerprint import digest, is_the_users, local_modules

Stamp: TypeAlias = tuple[int, int] | None  # a file's size and the time of its last change
Inputs: TypeAlias = dict[str, str | None]  # each file's digest; None if it changed under us

BLOCK_SUFFIX = ".block"
START_UP_MODULES = ("__main__", "__mp_main__", "sitecustomize", "usercustomize")
_read: dict[str, Stamp] = {}  # each file as it stood when it was opened
_written: set[str] = set()


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return (status.st_size, status.st_mtime_ns) if os.path.isfile(path) else None


@cache
def _content(path: str, stamp: Stamp) -> str:
    """The stamp is an argument so that a changed file is read again."""
    return digest(Path(path).read_bytes()) if stamp else "missing"


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or isinstance(arguments[0], int):
        return
    path, flags = os.path.abspath(os.fsdecode(arguments[0])), arguments[2]
    if path.endswith((".pyc", BLOCK_SUFFIX)) or "\0" in path or not is_the_users(path):
        return
    if flags & (os.O_WRONLY | os.O_CREAT):
        _written.add(path)
    else:
        _read[path] = _stamp(path)


@cache
def watch() -> None:
    """Note every file that this process opens from now on."""
    sys.addaudithook(_on_event)


def forget(path: str) -> None:
    """Do not count a file that has been read, because a checkpoint allows for it in another way."""
    _read.pop(os.path.abspath(path), None)


def forget_data_files() -> None:
    """Start a new record. Loaded modules stay in it, since their code is still in use."""
    for path in _read.keys() - local_modules().keys():
        del _read[path]


def begin_block() -> None:
    """Call this before an experiment runs."""
    watch()
    _written.clear()
    for path in local_modules().keys() - _read.keys():
        _read[path] = _stamp(path)


def end_block() -> Inputs:
    """The files read so far. One that the block also wrote, such as a log, is not an input."""
    for path in _written:
        _read.pop(path, None)
    begin_block()  # adds any module that the experiment imported
    return {
        path: _content(path, stamp) if stamp == _stamp(path) else None
        for path, stamp in list(_read.items())
    }


def without_start_up_files(inputs: Inputs) -> Inputs:
    """Leave out the files that started this process, such as a cluster worker's ``bin/dask``.

    They belong to the worker, and the machine that resumes the run may have no such files.
    """
    files = (getattr(sys.modules.get(name), "__file__", None) for name in START_UP_MODULES)
    own = {os.path.realpath(file) for file in files if file}
    return {path: content for path, content in inputs.items() if os.path.realpath(path) not in own}


def unchanged(inputs: Inputs) -> bool:
    """Whether each file still has the content that a block was made from."""
    return all(_content(path, _stamp(path)) == content for path, content in inputs.items())

"""Replace a set of files so that, however it is interrupted, all are old or all are new.

No file system can swap many files in one step. So we first copy the old files, and write a journal
that lists them. Removing the journal is the one step that makes the new files count. A command
that finds a journal knows that a move was cut short, and puts the old files back.
"""

from __future__ import annotations

import hashlib
import json
import secrets
import shutil
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

WORK = ".fuzzylib"  # under the output folder: the lock, staging, blocks and failed notebooks
EARLIER, JOURNAL = f"{WORK}/earlier", f"{WORK}/journal.json"
FOR_EVER = -1


def _digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C, a plain kill, and the closing of the terminal."""
    is_main = threading.current_thread() is threading.main_thread()
    names = ("SIGINT", "SIGTERM", "SIGHUP") if is_main else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _begin(stage: Path, out: Path, arriving: Sequence[str], leaving: Sequence[str]) -> None:
    """Copy the old files, and then record each file's content before and after the move."""
    after = dict.fromkeys(leaving) | {file: _digest(stage / file) for file in arriving}
    journal = {file: {"old": _digest(out / file), "new": new} for file, new in after.items()}
    for file in (file for file in journal if journal[file]["old"]):
        (out / EARLIER / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(out / file, out / EARLIER / file)
    (out / WORK).mkdir(parents=True, exist_ok=True)
    draft = (out / JOURNAL).with_suffix(".draft")
    draft.write_text(json.dumps(journal, indent=1), encoding="utf-8")
    draft.replace(out / JOURNAL)


def _end(out: Path) -> None:
    (out / JOURNAL).unlink()
    shutil.rmtree(out / EARLIER, ignore_errors=True)


def _undo(out: Path) -> None:
    """Put the old files back. This too can be cut short, and done again."""
    for file, content in json.loads((out / JOURNAL).read_text(encoding="utf-8")).items():
        now = _digest(out / file)
        if now == content["old"] or now not in (content["new"], None):
            continue  # it never moved, or the user has since saved something else there
        if content["old"] is None:
            (out / file).unlink()
        elif (out / EARLIER / file).exists():
            (out / file).parent.mkdir(parents=True, exist_ok=True)
            (out / EARLIER / file).replace(out / file)
    _end(out)


def move(stage: Path, out: Path, arriving: Sequence[str], leaving: Sequence[str]) -> None:
    """Remove the files ``leaving`` from ``out``, and then move those ``arriving``, in order."""
    with _uninterrupted():
        _begin(stage, out, arriving, leaving)
        try:
            for file in leaving:
                (out / file).unlink(missing_ok=True)
            for file in arriving:
                (out / file).parent.mkdir(parents=True, exist_ok=True)
                (stage / file).replace(out / file)
        except OSError as error:
            _undo(out)
            raise OSError(
                f"cannot replace {out / file}: {error.strerror}. If it is open in another program, "
                "such as Excel, close it and run again. The earlier results are unchanged"
            ) from None
        _end(out)


@contextmanager
def _in_sole_charge(out: Path, patience: float) -> Iterator[None]:
    """Hold the folder's lock, which a killed process lets go, and undo any move that it left."""
    (out / WORK).mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / WORK / "lock")
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        raise ValueError(f"another run is writing to {out}") from None
    try:
        if (out / JOURNAL).exists():
            _undo(out)
            news = f"a run was stopped as it replaced the results in {out}"
            print(f"fuzzylib: {news}. The earlier ones are back in place.", file=sys.stderr)
        yield
    finally:
        lock.release()


def make_whole(out: Path) -> None:
    """Before results are read, wait for a move to end, or undo one that never will."""
    if (out / JOURNAL).exists():
        with _in_sole_charge(out, patience=60):
            pass


@contextmanager
def staging(out: Path, patience: float = FOR_EVER) -> Iterator[Path]:
    """A folder for this run alone, so that nothing left of a killed one can write into it."""
    with _in_sole_charge(out, patience):
        for abandoned in (out / WORK).glob("run-*"):
            if (abandoned / "earlier").exists():  # up to version 0.2, old results waited there
                news = f"{abandoned / 'earlier'} holds results that a stopped run was replacing"
                print(f"fuzzylib: {news}. Take what you need, and delete it.", file=sys.stderr)
            else:
                shutil.rmtree(abandoned, ignore_errors=True)
        # Not a temporary folder: on Windows, its files would stay private to their owner for good.
        stage = out / WORK / f"run-{secrets.token_hex(4)}"
        stage.mkdir()
        try:
            yield stage
        finally:
            shutil.rmtree(stage, ignore_errors=True)

"""Whenever a move of results is cut short, the next command finds all the old or all the new."""

import json
import os
import shutil
import signal
import sys
from itertools import count
from pathlib import Path

import pandas as pd
import pytest
from small_notebooks import snapshot, write_notebook

from fuzzylib.cli import main
from fuzzylib.compendium import Run
from fuzzylib.compendium._results.moving import JOURNAL, staging
from fuzzylib.compendium._results.publish import publish

needs_signals = pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
CHANGES = {"open", "os.rename", "os.remove", "os.mkdir", "os.rmdir"}  # Python's audit events


def results(folder, age):
    """Two notebooks' results. One table of each is only in this age's run."""
    for name in "a", "b":
        write_notebook(folder / f"notebooks/{name}.ipynb", f"age = {age!r}", "1 / 0")
        files = [f"data/results/{name}/{table}.csv" for table in ("both", f"only_{age}")]
        files.append(f"figures/{name}/figure.png")
        texts = dict.fromkeys(files, f"age\n{age}\n")
        texts[f"data/results/{name}/provenance.json"] = json.dumps({"files": files})
        for file, text in texts.items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_text(text)
    (folder / "data/results/a/mine.txt").write_text("a user's file")
    return folder


def is_killed(action, when, how="SIGKILL"):
    """Do something in another process, which gets a signal just before a file is touched."""
    if process := os.fork():
        status = os.waitpid(process, 0)[1]
        assert os.WIFSIGNALED(status) or status == 0
        return os.WIFSIGNALED(status)

    def watch(event, arguments):
        if event in CHANGES and when(event, arguments):
            os.kill(os.getpid(), getattr(signal, how))

    try:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)  # even if the tests run under nohup
        sys.addaudithook(watch)
        action()
        os._exit(0)
    finally:
        os._exit(1)


def at_step(step):
    steps = count()
    return lambda event, arguments: next(steps) == step


def half_way(event, arguments):
    return event == "os.rename" and str(arguments[1]).endswith("b/both.csv")


@pytest.fixture
def move(tmp_path):
    """Lays out old results in ``move.out``, and gives the action that replaces them."""
    old, new = (results(tmp_path / age, age) for age in ("old", "new"))

    def prepare():
        shutil.rmtree(prepare.out, ignore_errors=True)
        shutil.copytree(old, prepare.out)
        stage = shutil.copytree(new, prepare.out / ".fuzzylib/run-1")
        return lambda: publish(stage, prepare.out, ["a", "b"])

    prepare.out, prepare.old, prepare.new = tmp_path / "out", snapshot(old), snapshot(new)
    return prepare


def start_a_run(out):
    with staging(out):
        pass


@needs_signals
def test_a_kill_at_each_step_leaves_all_the_old_results_or_all_the_new(move):
    found = []
    for step in count():
        was_killed = is_killed(move(), at_step(step))
        assert len(list(move.out.glob("notebooks/*"))) == 2  # papermill must still find them
        start_a_run(move.out)
        found.append([move.old, move.new].index(snapshot(move.out)))
        if not was_killed:
            break
    assert found == sorted(found) and found[-1] == 1 and found.count(0) > 50


@needs_signals
def test_closing_the_terminal_does_not_stop_a_move(move):
    assert not is_killed(move(), half_way, "SIGHUP")
    assert snapshot(move.out) == move.new


@needs_signals
def test_a_second_kill_at_each_step_of_the_repair_loses_nothing(move):
    for step in count():
        assert is_killed(move(), half_way)
        was_killed = is_killed(lambda: start_a_run(move.out), at_step(step))
        start_a_run(move.out)
        assert snapshot(move.out) == move.old
        if not was_killed:
            break
    assert step > 20


NEXT_COMMANDS = {
    "a notebook that saves": lambda out: Run("a", out),
    "a notebook that reads": lambda out: Run("reader").results("a", "both"),
    "a run that fails": lambda out: main(["reproduce", "paper_template", "--out", ".", "--jobs=0"]),
    "a check": lambda out: main(["reproduce", "notebooks/a.ipynb", "--check", "--jobs=0"]),
}


@needs_signals
@pytest.mark.parametrize("name", NEXT_COMMANDS)
def test_every_command_first_puts_the_old_results_back(move, name, monkeypatch, capsys):
    assert is_killed(move(), half_way)
    assert snapshot(move.out) not in (move.old, move.new)
    monkeypatch.chdir(move.out)
    NEXT_COMMANDS[name](move.out)
    assert snapshot(move.out) == move.old and not (move.out / JOURNAL).exists()
    assert "The earlier ones are back in place" in capsys.readouterr().err


@needs_signals
def test_what_the_user_saved_after_the_kill_is_kept(move):
    assert is_killed(move(), half_way)
    edits = dict.fromkeys(["notebooks/a.ipynb", "data/results/a/only_new.csv"], b"my edit")
    for file, content in edits.items():
        (move.out / file).write_bytes(content)
    start_a_run(move.out)
    assert snapshot(move.out) == move.old | edits


def test_results_that_an_earlier_release_left_aside_are_not_deleted(tmp_path, capsys):
    aside = results(tmp_path / ".fuzzylib/run-stopped/earlier", "old")
    start_a_run(tmp_path)
    assert len(list(aside.rglob("*.csv"))) == 4 and str(aside) in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows does not report permissions in this way")
@pytest.mark.parametrize("route", ["notebook", "runner"])
def test_no_result_comes_out_of_a_private_folder(route, tmp_path, monkeypatch):
    """On Windows, a file takes its permissions from the folder in which it was made."""
    out, modes, replace = tmp_path / "out", set(), Path.replace

    def note_the_folders(source, target):
        modes.update(p.stat().st_mode & 0o777 for p in source.parents if p.is_relative_to(out))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", note_the_folders)
    mask = os.umask(0o022)
    try:
        if route == "runner":
            path = write_notebook(tmp_path / "plain.ipynb", "x = 1")
            assert main(["reproduce", str(path), "--out", str(out)]) == 0
        else:
            run = Run("a", out)
            run.table("t", pd.DataFrame({"x": [1]}), show=False)
            run.finish()
    finally:
        os.umask(mask)
    assert modes == {0o755}

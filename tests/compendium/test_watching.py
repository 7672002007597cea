"""What a person sees while notebooks run, the order in which they run, and their kernel."""

import os
import select
import subprocess
import sys

import pytest
from small_notebooks import until, write_notebook

from fuzzylib.cli import main
from fuzzylib.compendium._runner import board, planning, reproduce

# Its second block lasts until the test has seen the news of the first.
PATIENT = """
import pathlib, time
from fuzzylib import _progress, simulation as sim
_progress.DELAY, _progress.INTERVAL, begun = 0, 0, []
def patient(rng, size):
    while begun and not pathlib.Path("go").exists():
        time.sleep(0.05)
    begun.append(size)
    return {"u": rng.random(size)}
_ = sim.simulate(patient, [{}], 20, seed, block=10)
"""


@pytest.fixture
def patient(tmp_path):
    return write_notebook(tmp_path / "slow.ipynb", "seed = 1", PATIENT, "print('done')")


@pytest.mark.slow
def test_a_terminal_shows_the_cell_and_the_replications(patient, tmp_path):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")  # not on Windows
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    argv = [sys.executable, "-m", "fuzzylib", "reproduce", patient, "--out", tmp_path / "out"]
    seen = bytearray()

    def shows(words):
        if select.select([ours], [], [], 0.1)[0]:
            seen.extend(os.read(ours, 65536))
        return words in seen

    with subprocess.Popen(argv, stdout=theirs, stderr=theirs) as process:
        try:
            until(lambda: shows(b"patient 10/20"))
        finally:
            (tmp_path / "go").touch()
        until(lambda: shows(b"results are in"))
    os.close(ours), os.close(theirs)
    assert process.returncode == 0 and b"| cell 2/3 " in seen
    assert "10/20" not in (tmp_path / "out/notebooks/slow.ipynb").read_text("utf-8")


@pytest.mark.slow
def test_a_log_gets_whole_lines(patient, tmp_path, monkeypatch, capsys):
    say = board.Board.say

    def say_and_release(self, news):
        say(self, news)
        if "10/20" in news or next(patience) > 2000:
            (tmp_path / "go").touch()

    patience = iter(range(10**9))
    monkeypatch.setattr(board, "LOG_INTERVAL", 0)
    monkeypatch.setattr(board.Board, "say", say_and_release)
    assert main(["reproduce", str(patient), "--out", str(tmp_path / "out")]) == 0
    out, err = capsys.readouterr()
    assert "\n  slow is at cell 2 of 3; patient 10/20" in out and "\r" not in out and not err


def test_the_overview_waits_for_its_papers_alone(tmp_path):
    overview, paper, primer = planning.plan(["overview", "lomax_fuzzy", "primer"], False, [])
    assert not reproduce._is_ready(overview, [overview, paper, primer])
    assert reproduce._is_ready(overview, [overview, primer])
    assert reproduce._is_ready(paper, [overview, paper, primer])
    (own,) = planning.plan(
        [str(write_notebook(tmp_path / "overview.ipynb", "seed = 1"))], False, []
    )
    assert not reproduce._is_ready(own, [own, primer]) and reproduce._is_ready(own, [own])


@pytest.mark.slow
def test_the_kernel_is_an_ordinary_one(command, tmp_path):
    """It finds a notebook's own modules, hides no package, and writes out an unclosed file."""
    (tmp_path / "source.py").write_text("WORD = 'mine'")
    cells = (
        "import debugpy, source, importlib.util\nassert not importlib.util.find_spec('board')",
        "log = open('log.txt', 'w')\ndef write(): log.write(source.WORD)\nwrite()",
    )
    notebook = write_notebook(tmp_path / "plain.ipynb", "seed = 1", *cells)
    result = command("reproduce", notebook, "--out", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "log.txt").read_text() == "mine"

"""A run that is interrupted, killed or edited loses no work, and mixes none up."""

import os
import signal

import nbformat
import pandas as pd
import pytest
from small_notebooks import (
    BODY,
    END,
    PARAMETERS,
    all_ended,
    running,
    until,
    wait_for,
    write_notebook,
)

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"], ids=["Ctrl-C", "kill -9"])
def test_no_worker_outlives_the_run(tiny, tmp_path, stop):
    if not (hasattr(os, "killpg") and hasattr(signal, stop)):
        pytest.skip("this system has no signals for a group of processes")
    options = "--out", tmp_path / "out", "--jobs", 2, "-p", "fail", "hang in a block"
    with running("reproduce", tiny, *options) as process:
        wait_for(tmp_path / "waiting", process)
        family = process.children(recursive=True)
        assert len(family) >= 4  # papermill, the kernel and two workers
        os.killpg(process.pid, getattr(signal, stop))
        until(lambda: all_ended([process, *family]), 60)  # a block would take ten minutes
        if stop == "SIGINT":
            assert process.wait() == 130 and "interrupted" in process.stderr.read()


def test_a_child_leaves_even_if_the_runner_is_killed_as_it_starts(tiny, tmp_path):
    with running("reproduce", tiny, "--out", tmp_path / "out", "-p", "fail", "hang") as process:
        until(lambda: any("papermill_main" in " ".join(c.cmdline()) for c in process.children()))
        children = process.children()
    until(lambda: all_ended(children), 60)
    assert not (tmp_path / "kernel").exists()


def test_an_edit_saved_during_the_run_is_kept(tmp_path):
    source = write_notebook(tmp_path / "notebooks/tiny.ipynb", PARAMETERS, BODY, END)
    source.write_text(source.read_text().replace(r"fail = \"\"", r"fail = \"hang\""))
    with running("reproduce", source, "--out", tmp_path) as process:
        wait_for(source.with_name("waiting"), process)
        source.write_text(edited := source.read_text().replace("seed = 1", "seed = 2"))
        source.with_name("go").touch()
        assert process.wait() == 0 and "edited during the run" in process.stderr.read()
    assert source.read_text() == edited
    as_run = nbformat.read(tmp_path / "fuzzylib-output/notebooks/tiny-as-run-1.ipynb", 4)
    assert "seed = 1" in as_run.cells[0].source and as_run.cells[1].outputs
    assert '"seed": 1' in (tmp_path / "data/results/tiny/provenance.json").read_text()


RESUMABLE = """
import functools, pathlib, threading, pandas as pd
from fuzzylib import simulation as sim
from fuzzylib.compendium import Run
run, lock = Run("resumable", out), threading.Lock()  # a lock cannot be pickled

@functools.cache
def units():
    return 1

def experiment(rng, size):
    import helper
    with lock, open("blocks", "a") as log, open("hundreds.txt") as data:
        log.write("x")
        return {"u": [units() + helper.TENS + int(data.read()) + thousands] * size}

run.table("t", pd.DataFrame(sim.simulate(experiment, [{}], 30, 1, block=10)[()]))
assert pathlib.Path("go").exists()
run.finish()
"""


def test_a_run_resumes_only_if_nothing_has_changed(command, tmp_path):
    path = write_notebook(tmp_path / "resumable.ipynb", 'thousands = 1000\nout = ""', RESUMABLE)
    (tmp_path / "helper.py").write_text("TENS = 10")
    (tmp_path / "hundreds.txt").write_text("100")

    def blocks_run(*options):
        (tmp_path / "blocks").write_text("")
        command("reproduce", path, "--out", tmp_path / "out", *options)
        return len((tmp_path / "blocks").read_text())

    assert blocks_run() == 3
    (tmp_path / "helper.py").write_text("TENS = 20 # changed")
    assert blocks_run() == 3
    (tmp_path / "hundreds.txt").write_text("200")
    assert blocks_run() == 3
    path.write_text(path.read_text().replace("return 1", "return 2"))
    assert blocks_run() == 3
    assert blocks_run("-p", "thousands", 2000) == 3
    for block in (tmp_path / "out").rglob("*.block"):  # Windows allows a path 260 characters
        assert len(str(block.relative_to(tmp_path / "out"))) <= 60 + len("resumable")
    (tmp_path / "go").touch()
    assert blocks_run("-p", "thousands", 2000) == 0
    assert set(pd.read_csv(tmp_path / "out/data/results/resumable/t.csv").u) == {2222}

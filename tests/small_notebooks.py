"""Notebooks that run in a moment, and ways to watch a run from outside."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_notebook

PARAMETERS = """seed = 1  # a = b
replications = 40
fail = ""
sizes = [1, 2]
flag = True
x = 0.5
out = ""
"""
# Each block signs the file "blocks" with the number of the process that ran it.
BODY = """
import os, sys, time, pathlib, pandas as pd
from fuzzylib import simulation as sim
from fuzzylib.compendium import Run
run, here = Run("tiny", out), os.getcwd()
pathlib.Path("kernel").write_text(str(os.getpid()))
def experiment(rng, size):
    with open(f"{here}/blocks", "a") as log:
        print(os.getpid(), file=log)
    if fail == "hang in a block":
        pathlib.Path(here, "waiting").touch()
        time.sleep(600)
    return {"u": rng.random(size)}
found = sim.simulate(experiment, [{}], replications, seed, block=10)
run.table(f"t{len(sizes)}", pd.DataFrame(found[()]))
"""
END = """
if fail == "raise":
    1 / 0
if fail == "exit":
    sys.exit(0)
if fail == "die":
    os._exit(3)
if fail == "hang":
    pathlib.Path("waiting").touch()
    while not pathlib.Path("go").exists():
        time.sleep(0.05)
run.finish()
"""


def write_notebook(path, parameters, *cells):
    first = new_code_cell(parameters, metadata={"tags": ["parameters"]})
    rest = [new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=[first, *rest], metadata={"kernelspec": kernel}), path)
    return path


def snapshot(folder, pattern="**/*"):
    files = (p for p in folder.glob(pattern) if p.is_file() and ".fuzzylib" not in p.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@contextmanager
def running(*args):
    """``fuzzylib`` in a process group of its own, as in a terminal. It is killed at the end."""
    argv = [sys.executable, "-m", "fuzzylib", *map(str, args)]
    options = {"stderr": subprocess.PIPE, "encoding": "utf-8", "start_new_session": True}
    if os.name == "posix":  # let it hear Ctrl-C, even if the tests run in the background
        options["preexec_fn"] = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with psutil.Popen(argv, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


def until(condition, seconds=120):
    """Wait for something that must happen. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def wait_for(path, process):
    until(lambda: path.exists() or process.poll() is not None)
    assert path.exists(), process.stderr.read()


def all_ended(processes):
    def ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(ended, processes))

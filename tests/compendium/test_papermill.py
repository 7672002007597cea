"""A notebook saves its own results, under papermill or in an editor, as under the runner."""

import json
import os
import subprocess
import sys

import pytest
from jupyter_client.manager import start_new_kernel
from oracles import ROOT
from small_notebooks import BODY, END, PARAMETERS, snapshot

from fuzzylib.compendium._runner.planning import Job

NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
MATPLOTLIBRC = "lines.linewidth: 9\nsavefig.dpi: 30\naxes.facecolor: red\nfont.family: serif\n"


def papermill(notebook, *options, cwd):
    argv = [sys.executable, "-m", "papermill", notebook, "done.ipynb", *map(str, options)]
    return subprocess.run(argv, cwd=cwd, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_notebook_takes_out(path):
    job = Job.of(path)
    assert job.takes_out and "run.finish()" in "".join(job.notebook["cells"][-1]["source"])


@pytest.mark.slow
def test_papermill_writes_what_the_runner_does_whatever_the_matplotlibrc(command, tmp_path):
    template = ROOT / "notebooks/paper_template.ipynb"
    options = "-p", "sample_sizes", "[10, 20]", "-p", "replications", "2e2"
    assert command("reproduce", template, *options, "--out", tmp_path / "runner").returncode == 0
    (tmp_path / "matplotlibrc").write_text(MATPLOTLIBRC)
    result = papermill(template, *options, "-p", "out", "plain", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    expected = snapshot(tmp_path / "runner")
    assert str(tmp_path).encode() not in expected.pop("notebooks/paper_template.ipynb")
    assert snapshot(tmp_path / "plain") == expected and len(expected) > 12


@pytest.mark.slow
def test_only_a_whole_run_with_a_folder_writes_anything(tiny, tmp_path):
    assert papermill(tiny, cwd=tmp_path).returncode == 0
    assert set(snapshot(tmp_path)) == {"tiny.ipynb", "done.ipynb", "kernel", "blocks"}
    copy = tiny.rename(tmp_path / "copy.ipynb")
    assert papermill(copy, "-p", "out", "out", cwd=tmp_path).returncode == 0
    before = snapshot(tmp_path / "out")
    assert "data/results/copy/t2.csv" in before
    for options, words in (
        (("-p", "out", "out", "-p", "seed", 2, "-p", "fail", "raise"), "ZeroDivisionError"),
        (("-p", "out", "out", "-p", "sead", 2), "did you mean 'seed'"),
        (("-p", "out", ROOT, "-p", "seed", 2, "-p", "fail", "raise"), "committed results"),
    ):
        result = papermill(copy, *options, cwd=tmp_path)
        assert result.returncode == 1 and words in result.stderr
        assert snapshot(tmp_path / "out") == before


@pytest.mark.slow
def test_setting_out_in_an_editor(tiny, tmp_path):
    session = os.environ | {"JPY_SESSION_NAME": str(tiny.rename(tmp_path / "mine.ipynb"))}
    manager, client = start_new_kernel(cwd=str(tmp_path), env=session)
    results = tmp_path / "out/data/results/mine"

    def run(*cells):
        replies = [client.execute_interactive(c, allow_stdin=True, output_hook=id) for c in cells]
        return "".join(reply["content"].get("evalue", "") for reply in replies)

    def recorded():
        record = json.loads((results / "provenance.json").read_text())
        return record["seed"], [file.split("/")[-1] for file in record["files"]]

    try:
        first = PARAMETERS.replace('out = ""', 'out = "out"')
        assert not run(first, BODY, END, "run.table('added', pd.DataFrame({'a': [1]}))")
        assert recorded() == (1, ["added.csv", "added.tex", "t2.csv", "t2.tex"])
        second = first.replace("seed = 1", "seed = 2")
        assert "seed was changed part-way" in run(second, END) and recorded()[0] == 1
        assert not run(second, BODY, END) and recorded() == (2, ["t2.csv", "t2.tex"])
        assert not (results / "added.csv").exists()
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)

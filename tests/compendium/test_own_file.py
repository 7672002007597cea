"""A notebook checks its own equations and printed values, and never those of another file."""

import os
import subprocess
import sysconfig
from pathlib import Path

import nbformat
import papermill
import pytest
from jupyter_client.manager import start_new_kernel
from nbformat.v4 import new_markdown_cell
from oracles import ROOT
from small_notebooks import write_notebook

pytestmark = pytest.mark.slow
SCRIPTS = Path(sysconfig.get_path("scripts"))
START = 'from fuzzylib.compendium import Run\nrun = Run("paper", out)'
READ = """import os
(printed,) = run.published().values()
with open(os.environ["READ_LOG"], "w") as log:
    log.write(run.equations()["1"] + " " + printed.text)"""
API = "import papermill\n_ = papermill.execute_notebook({!r}, None)"


def write_paper(path, value, start=START):
    """The same code each time, with an equation and a printed number of its own."""
    write_notebook(path, 'out = ""', start, new_markdown_cell(rf"$$x={value} \tag{{1}}$$"), READ)
    path.with_suffix(".csv").write_text(f"table,row,column,published\nT,r,c,{value}\n")
    return path


def said(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return " ".join(output.get("data", {}).get("text/markdown", "") for output in outputs)


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Gives what the last notebook read. Everything runs from the folder above the notebooks."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("READ_LOG", str(tmp_path / "read"))
    return (tmp_path / "read").read_text


@pytest.fixture
def copy(tmp_path):
    """A copy that stands beside its original."""
    write_paper(tmp_path / "course/paper.ipynb", 1)
    return write_paper(tmp_path / "course/copy.ipynb", 2)


@pytest.mark.parametrize(
    "words",
    [
        ["papermill", "course/copy.ipynb", "course/paper-done.ipynb"],
        ["papermill", "course/copy.ipynb", "done.ipynb", "--cwd", "course"],
        ["jupyter-nbconvert", "--execute", "--to", "notebook", "course/copy.ipynb"],
        ["jupyter-execute", "course/copy.ipynb"],
        ["pytest", "--nbval-lax", "--nbval-current-env", "course/copy.ipynb"],
    ],
    ids=" ".join,
)
def test_a_command_tells_the_copy_from_its_original(read, copy, tmp_path, words):
    shells = os.environ | {"PWD": str(tmp_path)}
    subprocess.run([SCRIPTS / words[0], *words[1:]], check=True, capture_output=True, env=shells)
    assert read() == "x=2 2"


def in_an_editor(cells, cwd, **env):
    manager, client = start_new_kernel(cwd=str(cwd), env=os.environ | env)
    try:
        replies = [client.execute_interactive(c, allow_stdin=True, output_hook=id) for c in cells]
        return "".join(reply["content"].get("evalue", "") for reply in replies)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_jupyterlab_tells_them_apart_even_with_an_edit_not_yet_saved(read, copy):
    cells = 'out = ""', "print('scratch')", f"import os\n{START}", READ
    assert not in_an_editor(cells, copy.parent, JPY_SESSION_NAME=str(copy)) and read() == "x=2 2"


def test_vs_code_tells_them_apart_from_the_parent_folder(read, copy, tmp_path):
    write_paper(tmp_path / "copy.ipynb", 3)
    cells = f"__vsc_ipynb_file__ = {str(copy)!r}", 'out = ""', START, READ
    assert not in_an_editor(cells, tmp_path) and read() == "x=2 2"


def test_a_guess_is_announced_and_passes_over_earlier_outputs(read, tmp_path):
    path = write_paper(tmp_path / "course/paper.ipynb", 1)
    papermill.execute_notebook(path, "done.ipynb")
    write_paper(tmp_path / "course/other.ipynb", 3, START.replace("paper", "other"))
    assert f"`{write_paper(path, 2)}`" in said(papermill.execute_notebook(path, None))
    assert read() == "x=2 2"


def test_papermills_output_leads_to_an_input_anywhere(read, copy, tmp_path):
    far = write_paper(tmp_path / "far/far/away/paper.ipynb", 3)
    papermill.execute_notebook(far, "done.ipynb")
    assert read() == "x=3 3"


def test_where_it_cannot_choose_it_stops_and_both_remedies_work(read, copy, monkeypatch):
    with pytest.raises(papermill.PapermillExecutionError, match="cannot tell.*FUZZYLIB_NOTEBOOK"):
        papermill.execute_notebook(copy, None)
    papermill.execute_notebook(copy, None, {"PAPERMILL_INPUT_PATH": "course/copy.ipynb"})
    assert read() == "x=2 2"
    monkeypatch.setenv("FUZZYLIB_NOTEBOOK", "course/paper.ipynb")
    assert not said(papermill.execute_notebook("course/paper.ipynb", None)) and read() == "x=1 1"


def test_copies_that_agree_need_no_choice(read, copy):
    papermill.execute_notebook(write_paper(copy, 1), None)
    assert read() == "x=1 1"


@pytest.mark.parametrize("editor", [True, False], ids=["in an editor", "under the runner"])
def test_a_driver_notebook_is_not_taken_for_the_one_that_it_runs(read, command, tmp_path, editor):
    write_paper(tmp_path / "course/paper.ipynb", 2)
    drive, prose = API.format("course/paper.ipynb"), new_markdown_cell(r"$$x=9 \tag{1}$$")
    driver = write_notebook(tmp_path / "driver.ipynb", "x = 1", prose, drive)
    if editor:
        assert not in_an_editor([drive], tmp_path, JPY_SESSION_NAME=str(driver))
    else:
        assert command("reproduce", driver).returncode == 0
    assert read() == "x=2 2"


def test_an_original_that_runs_its_copy_does_not_lend_it_its_name(read, copy):
    session = {"JPY_SESSION_NAME": str(copy.with_name("paper.ipynb"))}
    assert "cannot tell" in in_an_editor([API.format(str(copy))], copy.parent, **session)


def test_the_template_runs_through_the_api_and_a_false_copy_does_not(read, tmp_path):
    template, quick = ROOT / "notebooks/paper_template.ipynb", {"replications": 50, "out": "out"}
    assert str(template) in said(papermill.execute_notebook(template, None, quick))
    assert (tmp_path / "out/data/results/paper_template/ledger.csv").exists()
    false = template.read_text("utf-8").replace(r"\\frac{k}{x}", r"\\frac{2k}{x}")
    (path := tmp_path / "mine/paper_template.ipynb").parent.mkdir()
    path.write_text(false, "utf-8")
    with pytest.raises(papermill.PapermillExecutionError, match=r"\(1\) does not hold"):
        papermill.execute_notebook(path, None, quick)


def test_a_file_that_lacks_a_cell_which_has_run_is_not_used(read):
    notebook = nbformat.read(ROOT / "notebooks/paper_template.ipynb", 4)
    notebook.cells[4].source += "\ntruth['shape'] = 4.0"
    with pytest.raises(papermill.PapermillExecutionError, match="no file that holds"):
        papermill.execute_notebook(notebook, None)

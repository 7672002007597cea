"""Each notebook agrees with its text form, and an edit to either reaches the other."""

import os
import shutil

import nbformat
import pytest
from oracles import ROOT
from sync import as_text, from_text, sync

NAMES = sorted({p.stem for p in [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("sources/*.py")]})
NOTEBOOK, TEXT = "notebooks/paper_template.ipynb", "sources/paper_template.py"


def written(notebook):
    return [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_and_its_text_agree(name):
    notebook = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4)
    text = (ROOT / f"sources/{name}.py").read_text("utf-8")
    assert as_text(notebook) == text, "run `make sync`"
    assert written(from_text(text)) == written(notebook) and "jupytext" not in notebook.metadata


@pytest.fixture
def pair(tmp_path):
    for file in NOTEBOOK, TEXT:
        (tmp_path / file).parent.mkdir()
        shutil.copy(ROOT / file, tmp_path / file)
    assert sync(tmp_path, "paper_template") is None
    return tmp_path


def edit(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


@pytest.mark.parametrize(("edited", "other"), [(TEXT, NOTEBOOK), (NOTEBOOK, TEXT)])
def test_the_edited_form_wins_even_if_the_other_is_newer(pair, edited, other):
    for old, new in ("seed = 2026", "seed = 7"), ("seed = 7", "seed = 2026"):
        edit(pair / edited, old, new)
        os.utime(pair / edited, (0, 0))
        assert sync(pair, "paper_template") == other and new in (pair / other).read_text("utf-8")
    for file in NOTEBOOK, TEXT:  # outputs, cell ids and metadata have all come through
        assert (pair / file).read_bytes() == (ROOT / file).read_bytes()


def test_two_edits_are_never_settled_without_asking(pair):
    edit(pair / TEXT, "seed = 2026", "seed = 7")
    edit(pair / NOTEBOOK, "seed = 2026", "seed = 8")
    with pytest.raises(ValueError, match="both been edited"):
        sync(pair, "paper_template")
    assert "seed = 7" in (pair / TEXT).read_text("utf-8")
    assert sync(pair, "paper_template", keep="notebook") == TEXT
    assert "seed = 8" in (pair / TEXT).read_text("utf-8")


def test_a_new_text_gets_a_notebook(pair):
    shutil.copy(pair / TEXT, pair / "sources/sixth.py")
    assert sync(pair, "sixth") == "notebooks/sixth.ipynb"
    sixth, template = (nbformat.read(pair / f, 4) for f in ("notebooks/sixth.ipynb", NOTEBOOK))
    assert written(sixth) == written(template)


@pytest.mark.parametrize("missing", [TEXT, NOTEBOOK])
def test_a_deleted_form_never_empties_the_other(pair, missing):
    (pair / missing).unlink()
    assert sync(pair, "paper_template") == missing
    assert (pair / TEXT).read_bytes() == (ROOT / TEXT).read_bytes()

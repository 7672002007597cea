"""The committed notebooks and results. The root conftest.py compares them with a fresh run."""

import io
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from matplotlib.image import imread
from oracles import PAPERS, ROOT

from fuzzylib.audit import VERDICTS
from fuzzylib.audit._verdicts.reasons import Reason
from fuzzylib.compendium._results.comparison import same_picture, without_pictures

NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_pictures_in_a_notebook_are_its_committed_figures(name):
    figures = [path.read_bytes() for path in ROOT.glob(f"figures/{name}/*.png")]
    _, pictures = without_pictures(ROOT / "notebooks" / f"{name}.ipynb")
    assert len(pictures) == len(figures) > 0
    for _, picture in pictures:
        assert picture in figures or any(same_picture(picture, figure) for figure in figures)
        assert imread(io.BytesIO(picture)).std() > 0.02


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_cell_has_a_stored_run_that_nbval_compares(name):
    cells = [
        c
        for c in nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
        if c.cell_type == "code"
    ]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert "nbval" not in " ".join(cell.source + str(cell.metadata) for cell in cells).lower()
    assert not any(output.get("name") == "stderr" for cell in cells for output in cell.outputs)


@pytest.mark.parametrize("name", [*PAPERS, "primer"])
def test_run_all_reveals_no_solution_and_folds_are_folded_everywhere(name):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    tagged = [cell for cell in cells if "solution" in cell.metadata.get("tags", ())]
    solutions = [cell for cell in tagged if cell.cell_type == "code"]
    assert all(cell.source.startswith("<details>") for cell in tagged if cell not in solutions)
    assert len(solutions) >= 3 and not any(cell.outputs for cell in solutions)
    for cell in cells:
        in_the_book = {"hide-input", "hide-cell"} & set(cell.metadata.get("tags", ()))
        in_the_lab = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert bool(in_the_book) == in_the_lab and (in_the_lab or cell not in solutions)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_ledger_has_every_printed_result(paper):
    published = pd.read_csv(ROOT / "data/published" / f"{paper}.csv", dtype=str)
    ledger = pd.read_csv(ROOT / "data/results" / paper / "ledger.csv", dtype={"published": str})
    assert len(published) == PAPERS[paper]
    pd.testing.assert_frame_equal(ledger[published.columns], published)
    assert set(ledger.verdict) <= set(VERDICTS) and ledger.rerun.notna().all()
    assert ledger.note[~ledger.verdict.isin(["reproduced", "differs"])].notna().all()
    assert ledger.evidence[ledger.verdict.isin(["reproduced", "explained"])].isna().all()
    reasons = ledger.groupby("verdict").reason.agg(set)
    assert set(ledger.reason) <= set(Reason) - {"not_recorded"}
    assert reasons.differs <= {"contradiction", "bound", "below_floor", "lead", "no_cause"}
    assert ledger.evidence[ledger.verdict == "differs"].notna().all()


@pytest.mark.slow
def test_a_tampered_output_or_table_fails_under_nbval(tmp_path):
    notebook = nbformat.read(ROOT / "notebooks/paper_template.ipynb", 4)
    outputs = (o.data for c in notebook.cells for o in c.get("outputs", ()))
    data = next(data for data in outputs if "0.137" in data.get("text/html", ""))
    data["text/html"] = data["text/html"].replace("0.137", "0.068")
    (tmp_path / "notebooks").mkdir()
    nbformat.write(notebook, tmp_path / "notebooks/paper_template.ipynb")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    for folder in "data/results/paper_template", "figures/paper_template":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "data/results/paper_template/table_1.tex").write_text("another table")
    argv = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "notebooks"]
    result = subprocess.run(argv, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert result.returncode == 1 and "2 failed" in result.stdout
    assert "mismatch 'text/html'" in result.stdout
    assert "data/results/paper_template/table_1.tex: line 1: stored another table" in result.stdout

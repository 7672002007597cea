"""The committed results against a fresh run. nbval misses figures and undisplayed digits."""

import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from matplotlib.image import imread
from oracles import PAPERS, ROOT

from fuzzylib.audit import VERDICTS

NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.slow
def test_every_table_and_figure_regenerates(command, tmp_path):
    """As CSV, LaTeX and PNG, and as the pictures inside the notebooks."""
    result = command("reproduce", "--out", tmp_path, cwd=tmp_path)
    tables, figures = (list(ROOT.glob(p)) for p in ("data/results/*/*.csv", "figures/*/*.png"))
    verdict = f"reproduced: all {len(tables)} tables and {len(figures)} figures match"
    assert result.returncode == 0, result.stderr
    assert result.stdout.splitlines()[-1].startswith(verdict), result.stdout
    for figure in figures:
        fresh = tmp_path / figure.relative_to(ROOT)
        assert imread(fresh).std() > 0.02, figure
        assert fresh.with_suffix(".pdf").read_bytes().startswith(b"%PDF")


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
    solutions = [cell for cell in cells if "solution" in cell.metadata.get("tags", ())]
    assert len(solutions) >= 3 * (name in (*PAPERS, "primer"))
    assert all(cell.metadata.jupyter.source_hidden for cell in solutions)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_ledger_has_every_printed_result(paper):
    published = pd.read_csv(ROOT / "data/published" / f"{paper}.csv", dtype=str)
    ledger = pd.read_csv(ROOT / "data/results" / paper / "ledger.csv", dtype={"published": str})
    assert len(published) == PAPERS[paper]
    pd.testing.assert_frame_equal(ledger[published.columns], published)
    assert set(ledger.verdict) <= set(VERDICTS) and ledger.rerun.notna().all()
    assert ledger.note[~ledger.verdict.isin(["reproduced", "differs"])].notna().all()


@pytest.mark.slow
def test_a_tampered_output_fails_nbval(tmp_path):
    notebook = nbformat.read(ROOT / "notebooks/paper_template.ipynb", 4)
    data = next(
        o.data
        for c in notebook.cells
        for o in c.get("outputs", ())
        if "0.137" in o.data.get("text/html", "")
    )
    data["text/html"] = data["text/html"].replace("0.137", "0.068")
    nbformat.write(notebook, tmp_path / "tampered.ipynb")
    argv = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "tampered.ipynb"]
    result = subprocess.run(argv, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (
        result.returncode == 1
        and "1 failed" in result.stdout
        and "mismatch 'text/html'" in result.stdout
    )

"""The committed results against a fresh run. nbval misses figures and undisplayed digits."""

import shutil
import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from oracles import PAPERS, ROOT

from fuzzylib.audit import VERDICTS

NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


@pytest.fixture(scope="module")
def fresh(command, tmp_path_factory):
    out = tmp_path_factory.mktemp("fresh")
    result = command("reproduce", "--out", out, cwd=out)
    assert result.returncode == 0, result.stderr
    return out


def assert_same_table(first, second):
    tables = (pd.read_csv(path, dtype={"published": str}) for path in (first, second))
    pd.testing.assert_frame_equal(*tables, rtol=1e-4, atol=1e-9, obj=str(first))


def assert_same_figure(first, second):
    one, other = imread(first), imread(second)
    assert one.shape == other.shape and one.std() > 0.02, first
    assert np.mean(np.abs(one - other).max(axis=-1) > 0.2) < 2e-5, first


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_tables_and_figures_regenerate(fresh, name):
    for pattern, same in (
        (f"data/results/{name}/*.csv", assert_same_table),
        (f"figures/{name}/*.png", assert_same_figure),
    ):
        files = sorted(path.relative_to(ROOT) for path in ROOT.glob(pattern))
        assert files and files == sorted(path.relative_to(fresh) for path in fresh.glob(pattern))
        for file in files:
            same(ROOT / file, fresh / file)
    assert all(
        png.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        for png in fresh.glob(f"figures/{name}/*.png")
    )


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


def test_a_tampered_table_and_a_tampered_figure_fail(tmp_path):
    from matplotlib.image import imsave

    table = ROOT / "data/results/burr12_fuzzy/ledger.csv"
    assert_same_table(table, shutil.copy(table, tmp_path))
    frame = pd.read_csv(table, dtype={"published": str})
    frame.loc[200, "rerun"] *= 1.001
    frame.to_csv(tmp_path / "ledger.csv", index=False)
    with pytest.raises(AssertionError, match="rerun"):
        assert_same_table(table, tmp_path / "ledger.csv")

    figure = ROOT / "figures/burr12_fuzzy/table_1.png"
    pixels = imread(figure)
    pixels[50:55, 150:155, :3] = 0  # one more marker
    imsave(tmp_path / "figure.png", pixels)
    with pytest.raises(AssertionError):
        assert_same_figure(figure, tmp_path / "figure.png")

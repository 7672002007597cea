"""Results whose names differ never share a file."""

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from matplotlib.image import imread

from fuzzylib.compendium import Run


@pytest.fixture(params=["out", "stage"])
def run(request, tmp_path, monkeypatch):
    """A notebook that saves its own results, and one whose results the runner saves."""
    if request.param == "stage":
        monkeypatch.setenv("FUZZYLIB_STAGE", str(tmp_path))
    return Run("paper", tmp_path if request.param == "out" else "")


def saved(run, folder, names):
    """Save each name's place in the list as a table. Returns what each file then holds."""
    for place, name in enumerate(names):
        run.table(name, pd.DataFrame({"place": [place]}), show=False)
    run.finish()
    tables = list(folder.glob("data/results/paper/*.csv"))
    assert {path.stem for path in folder.rglob("*.tex")} == {path.stem for path in tables}
    return {path.stem: pd.read_csv(path).place.item() for path in tables}


@pytest.mark.parametrize(
    ("names", "files"),
    [
        (["Table 2.1", "Table 2-1"], {"table_2_1": 0, "table_2_1-2": 1}),
        (["Table 3", "Table 3*", "TABLE 3"], {"table_3": 0, "table_3-2": 1, "table_3-3": 2}),
        (["Table 3", "Table 3*", "Table 3-2"], {"table_3": 0, "table_3-2": 1, "table_3_2": 2}),
        (["Table 3", "Table 3*", "Table 3*", "Table 3"], {"table_3": 3, "table_3-2": 2}),
        (["Summary", "summary", "Summary"], {"summary": 1, "summary-2": 2}),
        (["Summary", "summary"], {"summary": 1, "summary-2": 0}),
        (["a/b.c", r"a\b.c"], {"a_b_c": 0, "a_b_c-2": 1}),
    ],
)
def test_each_table_has_files_of_its_own(run, tmp_path, names, files):
    assert saved(run, tmp_path, names) == files


def test_each_figure_has_files_of_its_own_and_the_reader_is_told(run, tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("fuzzylib.compendium.run.display", shown.append)
    run.table("figure 1", pd.DataFrame({"x": [1]}), show=False)  # tables have another folder
    for width, name in enumerate(["Figure 1", "Figure 1'"], 1):
        plt.figure(figsize=(width, 1), dpi=50)
        run.figure(name)
    run.finish()
    widths = {path.stem: imread(path).shape[1] for path in tmp_path.rglob("*.png")}
    assert widths == {"figure_1": 50, "figure_1-2": 100}
    assert len(list(tmp_path.rglob("*.pdf"))) == 2
    (message,) = (item.data for item in shown if isinstance(item.data, str))
    assert message.startswith("`Figure 1'` is saved as `figure_1-2`")

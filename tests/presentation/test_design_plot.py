import matplotlib.pyplot as plt
import numpy as np
import pytest

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.presentation.design_plot import plot_against_design

SIZES = [10, 20, 40]


@pytest.mark.parametrize("size_is_in", ["row", "column"])
def test_each_panel_shows_printed_and_rerun_values_and_the_band_along_n(size_is_in):
    printed, rerun, rng = {}, {}, np.random.default_rng(0)
    for n in SIZES:
        for method, level in ("ML", 1), ("Bayes", 2):
            labels = (f"n={n}", method) if size_is_in == "row" else ("MSE", f"{method} n={n}")
            key = audit.Key("Table 1", *labels)
            printed[key] = audit.Printed(f"{level + n / 100:.3f}")
            rerun[key] = sim.average(rng.normal(level, 1, 1000))
    cells = audit.Ledger(printed, rerun, 1000).frame()
    figure = plot_against_design(cells, "Table 1", "n")
    assert [ax.get_ylabel() for ax in figure.axes] == ["ML", "Bayes"]
    for ax, expected in zip(figure.axes, (cells[::2], cells[1::2]), strict=True):
        assert [label.get_text() for label in ax.get_xticklabels()] == list(map(str, SIZES))
        np.testing.assert_allclose(ax.lines[0].get_ydata(), expected.rerun)
        bands, *marks = ax.collections
        ends = np.array(bands.get_segments())[:, :, 1]
        np.testing.assert_allclose(ends, expected[["pass_low", "pass_high"]])
        shown = sorted(tuple(point) for mark in marks for point in mark.get_offsets())
        np.testing.assert_allclose(np.array(shown)[:, 1], expected.published.astype(float))
    plt.close(figure)


def test_a_panel_with_no_finite_value_says_so():
    keys = [audit.Key("Table 1", "n=10", method) for method in ("ML", "Bayes")]
    rerun = {keys[0]: sim.average(np.full(9, np.nan)), keys[1]: sim.average(np.arange(9.0))}
    cells = audit.Ledger(dict.fromkeys(keys, audit.Printed("4.0")), rerun, 9).frame()
    figure = plot_against_design(cells, "Table 1", "n")
    assert [[text.get_text() for text in ax.texts] for ax in figure.axes] == [
        ["no finite value"],
        [],
    ]
    plt.close(figure)

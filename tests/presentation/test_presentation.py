import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fuzzylib as fz
from fuzzylib.presentation import tables
from fuzzylib.presentation.ledger_words import digits_for

X = stats.weibull_min(2).rvs(30, random_state=1)
FIT = fz.fit(fz.Sample.exact(X), "weibull")


@pytest.fixture
def ax():
    figure, axes = plt.subplots()
    yield axes
    plt.close(figure)


def test_memberships(ax):
    assert fz.plot_memberships(fz.Sample.triangular(1, 2, 4), ax) is ax
    assert np.interp([1.5, 2, 3.5], *ax.lines[0].get_data()) == pytest.approx([0.5, 1, 0.25])


def test_survival_shows_the_fit_and_the_data(ax):
    assert fz.plot_survival(FIT, ax) is ax
    (t, steps), (grid, curve) = (line.get_data() for line in ax.lines)
    np.testing.assert_allclose(steps, np.mean(t < X[:, None], axis=0), atol=1e-9)
    np.testing.assert_allclose(curve, FIT.to_scipy().sf(grid))


def test_the_profile_is_the_closed_form(ax):
    shapes, heights = fz.plot_profile(FIT, "shape", ax).lines[0].get_data()
    best = [stats.weibull_min.logpdf(X, k, scale=np.mean(X**k) ** (1 / k)).sum() for k in shapes]
    np.testing.assert_allclose(heights + FIT.loglik, best)


def test_contours_lie_at_their_levels_and_marks_in_view(ax):
    fz.plot_contour(FIT, ax, marks={"far": {"shape": 6, "scale": 1}})
    shape, scale = ax.collections[0].get_paths()[-1].vertices[3]
    drop = stats.weibull_min.logpdf(X, shape, scale=scale).sum() - FIT.loglik
    assert drop == pytest.approx(-1, abs=0.05) and ax.get_xlim()[1] > 6


def test_labels_stay_text_in_every_format(tmp_path):
    frame = pd.DataFrame({"name": ["=1+1", "<b>&", r"\input{a_b}%"], "value": [-1.5, np.nan, 2]})
    assert tables.to_csv(frame).splitlines()[1:3] == ["'=1+1,-1.5", "<b>&,"]
    (tmp_path / "t.csv").write_text(tables.to_csv(frame))
    pd.testing.assert_frame_equal(tables.from_csv(tmp_path / "t.csv"), frame)
    assert "&lt;b&gt;&amp;" in tables.to_html(frame)
    assert r"\textbackslash{}input\{a\_b\}\% & 2\phantom{.0} \\" in tables.to_latex(frame)


@pytest.mark.parametrize(
    ("value", "width", "text"),
    [(-0.0002, 0.03, "0.000"), (-0.0016, 0.03, "-0.002"), (1.234, 0, "1.23")],
)
def test_a_value_shows_the_digits_that_its_pass_range_supports(value, width, text):
    assert digits_for(value, width) == text


def test_a_weibull_probability_plot_is_weibull_paper(ax):
    x, height = fz.plot_probability(FIT, ax).lines[0].get_data()
    paper = np.log(-np.log1p(-(np.arange(30) + 0.5) / 30))
    np.testing.assert_allclose(x, np.sort(X))
    np.testing.assert_allclose(height, np.log(FIT.params["scale"]) + paper / FIT.params["shape"])

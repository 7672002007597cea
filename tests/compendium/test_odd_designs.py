"""A notebook either runs a design, or refuses it before any work."""

import pytest
from compendium.lessons import cells_of, has, printed_by

REFUSED = {
    "burr12_fuzzy": "sample_sizes=[0]; sample_sizes=[9,9]; truths=[[1]]; truths=[[1,2,3]]; "
    "truths=[[1,-1]]; truths=[[1,1],[1.0,1]]; truths=[[0.1,0.1]]; spread=1; spread=-0.1; "
    "prior=[1]; prior=[-1,1]; honest_studies=-1",
    "lomax_fuzzy": "sample_sizes=[-3]; truths=[[0,1]]; truths=[[0.001,1]]; prior=[1,1,1]; "
    "knots=[2,1]; knots=[1]",
    "exppareto_fuzzy": "sample_sizes=[0]; betas=[0]; betas=[1,1]; lam=1; lam=1.02; t=0",
    "lomax_order_statistics": "record_counts=[1]; record_counts=[3,3]; record_counts=[5000]; "
    "schemes=['5 10 last']; schemes=['10 1 last']; schemes=['10 5 middle']; schemes=['ten']; "
    "known=[1]; unknown=[0,1]; prior=[0,0]; scales=[0]; t=-1",
    "lomax_fuzzy_reliability": "shapes=[0.001]; shapes=[900]; priors=[[1]]; priors=[[0,1]]; "
    "cuts=[1.5]; t2=1; steps=0; b_spread=2",
    "paper_template": "sample_sizes=[0]; sample_sizes=[5,5]; spread=2",
}


@pytest.mark.parametrize(
    ("name", "setting"), [(name, one) for name, text in REFUSED.items() for one in text.split("; ")]
)
def test_a_design_that_cannot_run_is_refused_in_the_first_cells_by_name(name, setting):
    parameters, *set_up = [cell for cell in cells_of(name) if cell.cell_type == "code"][:3]
    assert has(parameters, "parameters")
    with pytest.raises((AssertionError, ValueError), match=setting.partition("=")[0]):
        printed_by("\n".join([parameters.source, setting, *(cell.source for cell in set_up)]), {})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("lomax_fuzzy", "sample_sizes=[15]"),  # one panel has no finite value
        ("exppareto_fuzzy", "sample_sizes=[1, 10]; betas=[0.5, 0.0001]; lam=1.04"),
        ("exppareto_fuzzy", "sample_sizes=[10]; betas=[0.5]; lam=60"),
        ("burr12_fuzzy", "sample_sizes=[1]; truths=[[2, 1]]; spread=0.9; prior=[0, 0]"),
        ("lomax_order_statistics", "record_counts=[2]; schemes=['2 2 last']; known=[0.04, 1e-5]"),
        ("lomax_fuzzy_reliability", "sample_sizes=[1]; shapes=[2]; cuts=[0, 0.01]; steps=1"),
    ],
)
def test_an_odd_design_runs_to_the_end(name, settings, command, tmp_path):
    options = [word for one in settings.split("; ") for word in ("-p", *one.split("="))]
    result = command("reproduce", name, "--out", tmp_path, "-p", "replications", 10, *options)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "data/results" / name / "report.html").exists()

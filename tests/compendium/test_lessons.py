"""The lessons can be read, changed and set as homework, and claim no check that cannot fail."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from compendium.lessons import (
    AUDIT,
    LESSONS,
    cells_of,
    edited,
    has,
    lesson_of,
    printed_by,
    run_cells,
)
from oracles import PAPERS, ROOT

from fuzzylib import audit
from fuzzylib.audit._formulas.equation_parser import equations_of
from fuzzylib.cli import main
from fuzzylib.compendium import Exercises, Run
from fuzzylib.compendium._results.locations import ANSWER_KEY
from fuzzylib.compendium.exercises import seal

NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


@pytest.fixture(autouse=True)
def draw_nothing(monkeypatch):
    monkeypatch.setattr(Run, "_saved_figure", lambda self, name: b"\x89PNG\r\n\x1a\n")
    monkeypatch.chdir(ROOT / "notebooks")


def stored_key(name):
    return (ROOT / "data/results" / name / ANSWER_KEY).read_text("utf-8")


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_numbers_its_equations_in_order_and_leaves_the_verdicts_out(name):
    lesson = lesson_of(cells_of(name))
    prose = "\n".join(cell.source for cell in lesson if cell.cell_type == "markdown")
    numbers = re.findall(r"\\tag\{(\d+)[;}]", prose)
    assert numbers == [str(k + 1) for k in range(prose.count(r"\tag"))]
    assert not re.search("our copy|erratum|ledger|reproduced", str(lesson))
    assert re.findall("^## (.*)", prose, re.MULTILINE)[-1 - (name == "primer")] == "Exercises"


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_each_folded_cell_has_a_title_and_each_figure_a_caption(name):
    for cell in (cell for cell in cells_of(name) if cell.cell_type == "code"):
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            assert cell.source.startswith("# "), cell.source
        shown = [output.get("data", {}) for output in cell.outputs]
        for this, following in zip(shown, [*shown[1:], {}], strict=False):
            assert "image/png" not in this or following["text/markdown"].startswith("*")


@pytest.mark.parametrize("paper", PAPERS)
def test_an_audits_cells_are_short_and_each_one_in_view_is_introduced(paper):
    cells = cells_of(paper)
    cells = cells[[cell.source.startswith(AUDIT) for cell in cells].index(True) :]
    for before, cell in zip(cells, cells[1:], strict=False):
        if cell.cell_type == "code":
            assert len([line for line in cell.source.splitlines() if line]) <= 32, cell.source
            assert has(cell, "hide-input") or before.cell_type == "markdown", cell.source


def with_one_sign_changed(sides):
    """Each side negated in turn, and then each plus or minus turned into the other."""
    for k, side in enumerate(sides):
        forms = [("-", "(", *side, ")")]
        for j, word in enumerate(side):
            if word in ("+", "-"):
                forms.append((*side[:j], "-" if word == "+" else "+", *side[j + 1 :]))
        yield from ([*sides[:k], form, *sides[k + 1 :]] for form in forms)


@pytest.mark.slow
@pytest.mark.parametrize("paper", PAPERS)
def test_a_changed_sign_fails_in_every_equation_that_is_called_checked(paper, monkeypatch):
    verify, tried, survivors = audit.Formulas.verify, set(), []

    def verify_and_spoil(self, *tags, **options):
        verify(self, *tags, **options)
        for tag in tags:
            tried.add(tag)
            for sides in equations_of(self._equations[tag]):
                spoilt = with_one_sign_changed(sides)
                survivors.extend((tag, form) for form in spoilt if self._holds(form))

    monkeypatch.setattr(audit.Formulas, "verify", verify_and_spoil)
    formulas = run_cells(lesson_of(cells_of(paper)))["formulas"]
    assert survivors == []
    called_checked = {tag for tag, text in formulas._outcomes.items() if "holds" in text}
    assert tried == called_checked and len(tried) > len(formulas._equations) / 2


PARETO, LOMAX = "[4, 7, 6, 4, 4, 3, 3, 9]", "[7, 8, 5, 4, 4, 4, 4, 14]"
FAILURES, WITHDRAWN = "[0.1, 0.3, 0.6, 1.8, 7.0]", "np.array([2, 0, 1, 0, 2])"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "edits"),
    [
        ("exppareto_fuzzy", [(PARETO, "[0, 0, 1, 2, 3, 5, 9, 30]")]),
        ("exppareto_fuzzy", [(PARETO, "[300, 9, 2, 0, 0, 0, 0, 0]")]),
        ("exppareto_fuzzy", [(PARETO, "[0, 0, 0, 0, 0, 0, 0, 5]")]),
        ("lomax_fuzzy", [(LOMAX, "[70, 40, 15, 9, 8, 6, 4, 14]")]),
        ("lomax_fuzzy", [(LOMAX, "[1, 3, 9, 12, 9, 3, 1, 0]")]),  # no MLE
        ("burr12_fuzzy", [("width = 0.5", "width = 0.02")]),
        ("burr12_fuzzy", [("width = 0.5", "width = 0.95")]),
        ("burr12_fuzzy", [("[0.3, 0.6, 0.8, 1.1, 1.4, 2.5, 3.5, 6.0]", "[3.0, 4, 6, 9]")]),
        ("lomax_order_statistics", [(FAILURES, "[1.0, 2, 3]"), (WITHDRAWN, "np.array([0, 0, 4])")]),
        ("lomax_fuzzy_reliability", [("[0.2, 0.5, 1.3, 2.0, 7.0]", "[0.01, 0.02]")]),
        ("primer", [("counts=[5, 8, 9, 5, 3],  #", "counts=[1, 2, 9, 15, 23],  #")]),
    ],
)
def test_a_worked_example_can_be_changed_and_the_key_stays_the_same(name, edits):
    scope = run_cells(edited(lesson_of(cells_of(name)), *edits))
    assert scope["exercises"].key() == stored_key(name)


@pytest.mark.slow
@pytest.mark.parametrize("name", LESSONS)
def test_a_students_copy_has_no_solution_and_passes_the_solutions_own_code(name, tmp_path):
    assert main(["copy", str(tmp_path), "--student"]) == 0
    theirs, ours = lesson_of(cells_of(name, tmp_path)), cells_of(name)
    assert not re.search("exercises.solution|Show the solution", str(theirs))
    assert not list(tmp_path.rglob(ANSWER_KEY))
    scope = run_cells(theirs)
    assert scope["exercises"].key() == stored_key(name)
    solutions = [c.source for c in ours if c.cell_type == "markdown" and has(c, "solution")]
    assert len(solutions) == len(json.loads(stored_key(name))) >= 4
    for number, text in enumerate(solutions, 1):
        for code in re.findall(r"```python\n([^`]*\nanswer = [^`]*)```", text):
            replies = (printed_by(f"{code}exercises.check({number}, answer)", scope) for _ in "12")
            assert f"Exercise {number}: right.\n" in replies  # an unseeded one gets two tries


@pytest.mark.parametrize("name", LESSONS)
def test_each_answer_passes_and_each_likely_mistake_gets_its_own_hint(name, capsys):
    exercises = Exercises(seal(stored_key(name)))
    for number, key in json.loads(stored_key(name)).items():
        for given, reply in [(key["answer"], "right."), *key["mistakes"]]:
            error = key["largest_error"]
            exercises.check(int(number), [given, error / 2] if error else given)
            assert capsys.readouterr().out.endswith(f" {reply}\n")


def test_right_simulations_of_the_pareto_exercise_pass(capsys):
    exercises, rng = Exercises(seal(stored_key("exppareto_fuzzy"))), np.random.default_rng(1)
    for _ in range(500):
        squares = (1 / rng.exponential(size=(2000, 40)).mean(axis=1) - 1) ** 2
        exercises.check(3, [squares.mean(), squares.std() / 2000**0.5])
    assert capsys.readouterr().out.count("right") >= 499


@pytest.mark.slow
@pytest.mark.parametrize(
    ("paper", "settings"),
    [
        ("burr12_fuzzy", {"truths": "[[2, 1]]", "sample_sizes": "[20, 40]"}),
        ("lomax_fuzzy", {"truths": "[[3, 1]]", "sample_sizes": "[60]", "prior": "[1, 1]"}),
        ("exppareto_fuzzy", {"betas": "[1.5]", "sample_sizes": "[15, 30]", "lam": "3"}),
        ("lomax_order_statistics", {"record_counts": "[4]", "schemes": "['12 6 last']"}),
        ("lomax_fuzzy_reliability", {"sample_sizes": "[15]", "shapes": "[1.5]", "t2": "3"}),
    ],
)
def test_another_design_shows_its_own_results_and_no_verdict(paper, settings, command, tmp_path):
    options = [word for pair in settings.items() for word in ("-p", *pair)]
    result = command("reproduce", paper, "--quick", "--out", tmp_path, *options)
    assert result.returncode == 0, result.stderr
    cells = cells_of(paper, tmp_path)
    outputs = (
        o.get("data", {}) for c in cells[len(lesson_of(cells)) :] for o in c.get("outputs", ())
    )
    shown = [data.get("text/markdown") or data.get("text/html", "") for data in outputs]
    (line,) = [text for text in shown if "verdict" in text]
    assert all(f"`{name}`" in line for name in settings)
    summary = pd.read_csv(tmp_path / "data/results" / paper / "summary.csv")
    assert summary.text.notna().all()  # the overview quotes every part
    assert not re.search("reproduced|undetermined|printed numbers", " ".join(shown))
    assert any(" ± " in text and "<table" in text for text in shown)
    assert any("results of this run" in text for text in shown)

"""The report says what the auditor and the ledger say, and nothing of its own."""

import base64
import re
import shlex

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from bs4 import BeautifulSoup

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Run, kernel
from fuzzylib.compendium.source import table_in

RIGHT, WRONG, UNRUN = (audit.Key("Table 1", f"beta=1 n={n}", "MSE") for n in (10, 20, 40))
TEXTS = {"title": "T", "authors": "A", "question": "Q?", "holds": "H.", "conclusions": "C."}


@pytest.fixture
def ledger():
    errors = np.random.default_rng(1).normal(size=20_000)
    errors /= np.sqrt(np.mean(errors**2))  # so that the MSE is exactly 1
    printed = {RIGHT: "1.01", WRONG: "0.75", UNRUN: "0.10"}
    rerun = {RIGHT: sim.mse(errors, 0), WRONG: sim.mse(errors / 2, 0)}
    return audit.Ledger({k: audit.Printed(v) for k, v in printed.items()}, rerun, 1000)


def report(folder, ledger, claims=None, formulas=None, **texts):
    run = Run("paper", folder)
    run.report(ledger, claims or audit.Claims(), formulas or audit.Formulas(), **TEXTS, **texts)
    run.finish()
    return BeautifulSoup(
        (folder / "data/results/paper/report.html").read_text("utf-8"), "html.parser"
    )


def listing(page):
    """The lines of the last table, each by its headings."""
    header, *rows = ([c.text.strip() for c in row(["th", "td"])] for row in page("table")[-1]("tr"))
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_finding_has_its_number_beside_ours_on_the_first_page(ledger, tmp_path):
    findings = [audit.Finding("Too large.", "It is thrice ours.", WRONG)]
    page = report(tmp_path, ledger, findings=findings, citation="J. 1 (2020).", questions=["Why?"])
    first = " ".join(part.text for part in reversed(page.hr.find_previous_siblings()))
    assert "J. 1 (2020)." in first and "1. Too large. It is thrice ours." in first
    assert "row β=1 n=20, column MSE: the paper prints 0.75, and its method gives 0.25 (" in first
    assert "Q1. Why?" in first and "In short. Of 3 printed numbers, 1 is reproduced" in first


def test_the_report_opens_with_a_decision_and_ends_with_the_listing(ledger, tmp_path):
    ledger.try_slip("a doubled error", {WRONG: audit.Exact(0.75)})
    ledger.try_reading("another start", {RIGHT: audit.Exact(1.01)})
    run = Run("paper", tmp_path)
    plt.plot([1, 2])
    run.figure("The bound", caption="See this.")
    run.rerun_table(ledger, "Table 1")
    kinds = {k: [audit.Finding(f"{k}.", "So.", WRONG)] for k in ("causes", "findings", "proofs")}
    texts = TEXTS | kinds | {"decision": "Correct it.", "questions": ["Why?"], "citation": "J. 1."}
    run.report(ledger, audit.Claims(), audit.Formulas(), picture="The bound", **texts)
    run.finish()
    results = tmp_path / "data/results/paper"
    page = BeautifulSoup((results / "report.html").read_text("utf-8"), "html.parser")
    order = ["J. 1.", "Correct it.", "See this.", "1. proofs.", "2. findings.", "3. causes."]
    order += ["Why?", "fuzzylib reproduce paper.ipynb", "another start", "Errata"]
    order += ["Table 1, re-run.", "Appendix"]
    for text in page.text, (results / "report.tex").read_text("ascii"):
        assert sorted(order, key=text.index) == order
        assert "With a doubled error, we get 0.75" in text
    png = (tmp_path / "figures/paper/the_bound.png").read_bytes()
    assert base64.b64decode(page.img["src"].partition(",")[2]) == png
    with pytest.raises(ValueError, match="no figure 'bound'.*The bound"):
        run.report(ledger, audit.Claims(), audit.Formulas(), picture="bound", **texts)


def test_the_command_has_the_parameters_that_were_changed(ledger, tmp_path, monkeypatch):
    cells = ["sizes = [1]\nseed = 1\nout = ''", f"{kernel.INJECTED}\nsizes = '[2, 3]'"]
    variables = {"sizes": "[2, 3]", "seed": 1}
    monkeypatch.setattr(kernel, "_cells_run", lambda: cells)
    monkeypatch.setattr(kernel, "namespace", lambda: variables)
    page = report(tmp_path, ledger, picture="one that this run did not draw")
    assert shlex.split(page.pre.text)[2:] == [
        "paper.ipynb",
        "--out",
        "results",
        "-p",
        "sizes",
        "[2, 3]",
    ]
    assert page.text.index("changed some parameters") < page.text.index("Q?")


def test_a_pass_in_a_run_that_fails_is_starred_and_counted(ledger, tmp_path):
    assert "A star" not in report(tmp_path, ledger).text
    ledger.name_runs(lambda key: None if key == UNRUN else "one run")
    page = report(tmp_path, ledger)
    assert [line["verdict"] for line in listing(page)] == ["R*", "D", "U"]
    assert "A star" in page.text and "Such runs hold 1 of the numbers that are repr" in page.text


def test_like_arguments_become_a_column_and_every_proof_is_given(tmp_path):
    keys = [audit.Key("Table 1", f"n={n}", "MSE") for n in range(5)]
    ledger = audit.Ledger(dict.fromkeys(keys, audit.Printed("2.00")), dict.fromkeys(keys, 0.5))
    for number, key in enumerate(keys):
        (ledger.note_bound if number < 3 else ledger.prove_impossible)(key, f"argument {number}")
    page = report(tmp_path, ledger)
    assert [line["shown by"] for line in listing(page)] == ["bound"] * 3 + ["proof"] * 2
    assert re.findall(r"argument (\d)", page.text) == ["0", "3", "4"]


def test_a_finding_about_no_printed_number_is_refused(ledger, tmp_path):
    with pytest.raises(KeyError, match="no printed result"):
        report(tmp_path, ledger, findings=[audit.Finding("A.", "B.", ("Table 9", "n=1", "MSE"))])


def test_a_table_has_each_number_with_ours_its_verdict_and_the_size_of_the_misses(ledger, tmp_path):
    page = report(tmp_path, ledger)
    right, wrong, _ = listing(page)
    names = "row", "printed", "ours", "verdict"
    assert [right[name] for name in names] == ["β=1 n=10", "1.01", "1.00", "R"]
    assert [wrong[name] for name in names] == ["β=1 n=20", "0.75", "0.25", "D"]
    # Three standard errors of a mean of 1,000 squared normals are 0.13.
    assert [float(right[f"pass {end}"]) for end in ("from", "to")] == pytest.approx(
        [0.87, 1.14], abs=0.02
    )
    assert "differs is off by a factor of 3." in page.text


def test_the_report_claims_no_limit_and_no_rerun_of_its_own(ledger, tmp_path):
    text = report(tmp_path, ledger).text
    assert "We re-ran 2 of the 3 numbers" in text and not re.search("converted|code|Limits", text)
    assert "Limits. We saw the code." in report(tmp_path, ledger, limits="We saw the code.").text


def test_a_claim_stands_under_the_papers_own_words(ledger, tmp_path):
    claims = audit.Claims()
    claims.quote("Section 5", "it falls", "Its tables agree.")
    claims.state("The MSE falls", False, "it rises")
    text = " ".join(report(tmp_path, ledger, claims).text.split())
    assert "Section 5: “it falls”. Its tables agree. Fails. The MSE falls: it rises." in text


def test_an_erratum_is_boxed_under_the_papers_number_and_both_its_forms_are_checked(
    ledger, tmp_path
):
    formulas = audit.Formulas({"1; paper 3.2": "f = 2x", "2": "f = x + x"})
    formulas.let({"f": 2 * sp.Symbol("x", positive=True)})
    with pytest.raises(AssertionError, match="right form of"):
        formulas.erratum("1", r"f = \boxed{3}x", "None.", right="f = 4x")
    formulas.erratum("1", r"f = \boxed{3}x", "None.", right=r"f = \boxed{2}x")
    formulas.verify("2")  # a step of ours, which is not counted
    page = report(tmp_path, ledger, formulas=formulas)
    assert [box.text for box in page("menclose")] == ["3", "2"]
    assert "Formulas checked: 1." in page.text and "(3.2). None." in page.text


def test_a_table_is_read_from_the_prose_without_its_markup():
    source = "Text.\n\n| A | B |\n|---|---|\n| [x](y.md) | **after** $a \\| b$ |\n"
    notebook = {"cells": [{"metadata": {"tags": ["choices"]}, "source": [source]}]}
    assert table_in(notebook, "choices") == [["x", "after $a | b$"]]
    with pytest.raises(ValueError, match="no cell with the tag 'terms'"):
        table_in(notebook, "terms")


def test_a_table_can_be_split_among_plots(ledger, tmp_path):
    run = Run("paper", tmp_path)
    run.compare(ledger, "Table 1", split=lambda key: key.row)
    run.finish()
    drawn = sorted(path.name for path in tmp_path.glob("figures/paper/*.png"))
    assert drawn == ["table_1.png", "table_1_part_2.png"]


AWKWARD = "R(t; theta): read as a rate, which gives 2"


@pytest.mark.parametrize(
    ("method", "entry"),
    [
        ("try_slip", "explained (3): by this procedure: {}."),
        ("try_lead", "differs (3): our only lead is {}."),
        ("try_reading", "it fails under ours, and passes with {}."),
    ],
)
def test_the_name_of_a_procedure_is_reported_whole(method, entry, tmp_path):
    keys = RIGHT, WRONG, UNRUN
    ledger = audit.Ledger(dict.fromkeys(keys, audit.Printed("2.00")), dict.fromkeys(keys, 0.5))
    getattr(ledger, method)(AWKWARD, dict.fromkeys(keys, 2))
    assert entry.format(AWKWARD) in report(tmp_path, ledger).text


def test_the_auditors_own_words_are_reported_whole_and_change_no_count(ledger, tmp_path):
    claims = audit.Claims()
    claims.compare("It falls", {"R(t; theta)": audit.Exact(1)})
    claims.state("It exists", True, "even in the least favourable case; we checked")
    ledger.prove_impossible(WRONG, AWKWARD)
    ledger.annotate("a stream, which decides it, as its test had no power", lambda key: True)
    text = report(tmp_path, ledger, claims).text
    assert f"{AWKWARD}." in text and "It falls: 1 of 1 for, 0 against." in text
    assert "least favourable case; we checked." in text and "Replay." not in text


def test_only_errata_are_typeset_as_errata_whatever_a_tables_columns_are_called(tmp_path):
    x, formulas, run = sp.Symbol("x"), audit.Formulas(), Run("paper", tmp_path)
    formulas.check("(1)", x**2, x**3, effect="None.", show=False)
    run.errata(formulas)
    run.finish()
    stored = run.results("paper", "errata")
    run.table("joined", pd.concat({"one": stored, "two": stored}, names=["paper"]).reset_index())
    run.table("extract", stored[["equation", "effect"]])
    run.table("alike", pd.DataFrame(stored.to_dict()))
    files = tmp_path.glob("data/results/paper/*.tex")
    typeset = {path.stem for path in files if "In our copy" in path.read_text("utf-8")}
    assert typeset == {"errata", "joined"}


def test_a_proof_on_a_cell_that_was_not_re_run_is_kept_everywhere(ledger, tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("fuzzylib.compendium.run.display", shown.append)
    ledger.prove_impossible(UNRUN, "it is below its squared bias")
    assert ledger.frame().verdict[2] == ledger.tables().verdict.item() == "impossible"
    assert "n=40, MSE: it is below its squared bias." in report(tmp_path, ledger).text
    Run("paper").compare(ledger, "Table 1", split=lambda key: key.row)
    assert any("and 1 is impossible" in str(item.data) for item in shown)


def test_a_table_with_proofs_and_no_re_run_at_all_is_shown(tmp_path):
    ledger, run = audit.Ledger({UNRUN: audit.Printed("0.10")}, {}), Run("paper", tmp_path)
    ledger.prove_impossible(UNRUN, "a proof")
    run.compare(ledger, "Table 1")
    run.conclude(ledger, audit.Claims(), audit.Formulas(), **TEXTS)
    run.finish()
    assert run.results("paper", "table_1")["MSE printed"].item() == 0.1


def test_a_column_that_has_only_proofs_gets_no_empty_panel(monkeypatch):
    panels, unrun = [], UNRUN._replace(column="CP")
    monkeypatch.setattr(Run, "figure", lambda *_, **__: panels.extend(plt.gcf().axes))
    ledger = audit.Ledger({RIGHT: audit.Printed("1.0"), unrun: audit.Printed("0.9627")}, {RIGHT: 1})
    ledger.prove_impossible(unrun, "a proof")
    Run("paper").compare(ledger, "Table 1")
    plt.close("all")
    assert [ax.get_ylabel() for ax in panels] == ["MSE"]


def test_under_another_design_only_our_own_results_are_shown(ledger, monkeypatch):
    shown = []
    for module in "run", "audit_display":
        monkeypatch.setattr(f"fuzzylib.compendium.{module}.display", shown.append)
    monkeypatch.setattr("fuzzylib.compendium.kernel.namespace", lambda: {"spread": 0.2})
    ledger.prove_impossible(UNRUN, "a proof")
    run = Run("paper")
    assert not run.is_papers_design(spread=0.1)
    run.compare(ledger, "Table 1", plot=False)
    run.conclude(ledger, audit.Claims(), audit.Formulas(), **TEXTS)
    notice, table = (item.data for item in shown)
    assert "changed `spread`" in notice and "n=20" in table and not re.search("n=40|0.75", table)
    assert run.is_papers_design(spread=0.2)
    run.remark("It holds.")
    assert shown[-1].data == "It holds."


@pytest.mark.parametrize("proof", [None, "a proof"])
def test_a_finding_on_a_cell_that_was_not_re_run_says_so(proof, tmp_path):
    ledger = audit.Ledger(dict.fromkeys([WRONG, UNRUN], audit.Printed("0.10")), {WRONG: np.nan})
    ledger.prove_impossible(UNRUN, proof)
    findings = [audit.Finding("A.", "B.", key) for key in (WRONG, UNRUN)]
    page = report(tmp_path, ledger, findings=findings)
    assert "n=20, column MSE: the paper prints 0.10, and its method gives none." in page.text
    assert "n=40, column MSE: the paper prints 0.10, and we did not re-run it." in page.text
    assert listing(page)[-1]["ours"] == "not re-run"

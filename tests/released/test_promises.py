"""What was written against a release keeps working, and what it stored keeps opening.

Each folder here is named for a release, and holds files exactly as that release had them.
"""

import csv
import json
import re
import runpy
import shutil
import subprocess
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from oracles import PAPERS, ROOT
from released.interface import interface

from fuzzylib import audit
from fuzzylib.compendium import Run

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/program.py"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines(keepends=True)))


def test_a_released_program_prints_what_it_did(release, capsys):
    runpy.run_path(str(release / "program.py"))
    assert capsys.readouterr().out == (release / "program.txt").read_text("utf-8")


def test_every_released_name_argument_and_flag_is_still_there(release):
    now = interface()
    for name, before in json.loads((release / "interface.json").read_text("utf-8")).items():
        in_order = [word.strip("=") for word in before if not word.startswith("*")]
        assert [word.strip("=") for word in now[name]][: len(in_order)] == in_order, name
        assert {word.strip("*=") for word in before} <= {w.strip("*=") for w in now[name]}, name
        assert {word for word in now[name] if not word.endswith("=")} <= set(before), name


def test_stored_tables_open_whole(release, monkeypatch):
    monkeypatch.chdir(release)
    tables = list(release.glob("data/results/*/*.csv"))
    for path in tables:
        header, *rows = rows_of(path)
        frame = Run("reader").results(path.parent.name, path.stem)
        assert list(frame) == header and frame.notna().to_numpy().tolist() == [
            [bool(cell) for cell in row] for row in rows
        ]
    printed = release / "notebooks/paper_template.csv"
    read = [[*key, value.text] for key, value in audit.read_published(printed).items()]
    assert read == rows_of(printed)[1:] and len(tables) > 6


def test_todays_files_keep_every_released_column_and_key(release):
    for name in "ledger", "errata", "verdicts", "conclusions", "comparisons":
        file = f"data/results/paper_template/{name}.csv"
        before = rows_of(release / file)[0]
        assert rows_of(ROOT / file)[0][: len(before)] == before
    file = "data/results/paper_template/provenance.json"
    before, now = (json.loads((root / file).read_text("utf-8")) for root in (release, ROOT))
    assert before.keys() <= now.keys() and before["format"] == now["format"]


@pytest.mark.slow
def test_a_released_notebook_runs_into_its_released_results(release, command, tmp_path):
    folder = shutil.copytree(release, tmp_path / "course")
    result = command("reproduce", folder / "notebooks/paper_template.ipynb", "--out", folder)
    assert result.returncode == 0, result.stderr
    file = "data/results/paper_template/ledger.csv"
    before, now = (pd.read_csv(root / file) for root in (release, folder))
    kept = ["table", "row", "column", "published", "rerun", "mcse"]
    pd.testing.assert_frame_equal(now[kept], before[kept], rtol=1e-4)
    corrected = now[now.verdict != before.verdict]  # a pass without power no longer counts
    assert corrected.note.str.contains("without power").all() and len(corrected) <= 2
    stored = json.loads((release / file).with_name("provenance.json").read_text("utf-8"))
    written = json.loads((folder / file).with_name("provenance.json").read_text("utf-8"))
    assert written["parameters"] == stored["parameters"]
    assert set(stored["files"]) <= set(written["files"])


def test_this_version_has_a_number_of_its_own(release):
    def version_in(root):
        records = (json.loads(p.read_text("utf-8")) for p in root.glob("data/results/*/*.json"))
        return {record["versions"]["fuzzy-lifetimes"] for record in records}

    assert version_in(ROOT) == {version("fuzzy-lifetimes")}
    assert version_in(ROOT).isdisjoint(version_in(release))


def stored_by(release, folder, papers):
    """A folder with a release's results for some papers. Today's stand in for the others."""
    for paper in papers:
        shutil.copytree(release / "data/results" / paper, folder / "data/results" / paper)
    homes = {paper: release if paper in papers else ROOT for paper in PAPERS}
    return {p: pd.read_csv(home / "data/results" / p / "ledger.csv") for p, home in homes.items()}


@pytest.mark.slow
@pytest.mark.parametrize("papers", [list(PAPERS), list(PAPERS)[:2]], ids=["whole", "mixed"])
def test_the_overview_opens_stored_results(release, papers, command, tmp_path):
    ledgers = stored_by(release, tmp_path, papers)
    result = command("reproduce", "overview", "--out", tmp_path)
    assert result.returncode == 0, result.stderr
    counts, evidence = (
        pd.read_csv(tmp_path / f"data/results/overview/{name}.csv", index_col=0)
        for name in ("counts", "evidence")
    )
    cells = nbformat.read(tmp_path / "notebooks/overview.ipynb", 4).cells
    text = str([cell.get("outputs") for cell in cells])
    for paper, ledger in ledgers.items():
        for verdict, number in ledger.verdict.value_counts().items():
            assert counts.loc[paper, verdict] == number
        assert evidence.loc[paper].sum() == counts.loc[paper, "differs"]
    has_runs = {p: "run" in ledger and ledger.run.notna().any() for p, ledger in ledgers.items()}
    assert ("cannot count those whose run fails" in text) == (not all(has_runs.values()))
    for paper in filter(has_runs.get, ledgers):
        failing = pd.read_csv(tmp_path / "data/results/overview/in_failing_runs.csv", index_col=0)
        verdicts = ledgers[paper].verdict[ledgers[paper].run_fails]
        assert dict(failing.loc[paper]) == {v: sum(verdicts == v) for v in failing}
    lacking = [
        paper for paper in papers if not (release / f"data/results/{paper}/summary.csv").exists()
    ]
    assert text.count("have no summary") == len(lacking)  # today's would describe other verdicts


@pytest.mark.slow
def test_a_released_overview_opens_todays_results(release, command, tmp_path):
    notebook = shutil.copy(release / "notebooks/overview.ipynb", tmp_path)
    result = command("reproduce", notebook, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    counts = pd.read_csv(tmp_path / "fuzzylib-output/data/results/overview/counts.csv", index_col=0)
    assert counts.loc["all", "results"] == sum(PAPERS.values())


@pytest.fixture(scope="module")
def book_of(tmp_path_factory):
    """Builds the book on a release's results, once. Gives its finder, and the ledgers in it."""

    @cache
    def build(release):
        stored, book = (tmp_path_factory.mktemp(name) for name in ("stored", "book"))
        ledgers = stored_by(release, stored, list(PAPERS)[1:])
        subprocess.run([sys.executable, ROOT / "docs/site/build.py", book, stored], check=True)
        return book / "find.html", ledgers

    return build


@pytest.mark.slow
def test_the_book_opens_stored_results(release, book_of):
    finder, ledgers = book_of(release)
    page = BeautifulSoup(finder.read_text("utf-8"), "html.parser")
    listed = json.loads(page.find(id="results").text)["papers"]
    for paper, ledger in ledgers.items():
        assert [cell["verdict"] for cell in listed[paper]["cells"]] == list(ledger.verdict)
        assert (finder.parent / listed[paper]["report"]).is_file()


@pytest.mark.slow
def test_the_finder_searches_stored_results(release, tab, book_of):
    finder, ledgers = book_of(release)
    tab.goto(finder.as_uri() + "?rows=all")
    assert tab.locator("#numbers tbody tr").count() == sum(map(len, ledgers.values()))
    assert not re.search(r"\b(nan|NaN|null|gives undefined)\b", tab.inner_text("#numbers"))
    stored = ledgers["exppareto_fuzzy"].iloc[0]
    tab.get_by_role("searchbox", name="A value").fill(f"Pareto {stored.rerun}")
    first = tab.locator("#numbers tbody tr").first
    assert float(first.locator(".printed").inner_text()) == stored.published
    assert stored.verdict in first.locator(".verdict").inner_text()
    assert (first.locator(".passes").inner_text() != "no range") == ("pass_low" in stored)

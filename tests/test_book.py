"""The book, as `make site` builds it, and as a reader uses it in a browser, opened from disk."""

import json
import re
import subprocess
import sys
from importlib import import_module
from urllib.parse import urlencode

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from oracles import PAPERS, ROOT

pytestmark = pytest.mark.slow
PUBLIC = ["fuzzylib", "fuzzylib.simulation", "fuzzylib.audit", "fuzzylib.compendium"]
NAMES = {
    "exppareto_fuzzy": "Exponentiated Pareto from a fuzzy partition",
    "lomax_fuzzy_reliability": "Fuzzy reliability of the Lomax law",
    "lomax_order_statistics": "Lomax from generalized order statistics",
    "burr12_fuzzy": "Burr XII from fuzzy observations",
    "lomax_fuzzy": "Lomax from a fuzzy partition",
}
LETTERS = {"alpha": "α", "beta": "β", "lambda": "λ", "lam": "λ"}
PHONE = {"width": 375, "height": 700}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book").resolve()
    subprocess.run([sys.executable, ROOT / "docs/site/build.py", folder], check=True)
    return folder


@pytest.fixture(scope="module")
def pages(book):
    paths = (path for path in book.rglob("*.html") if "_static" not in path.parts)
    return {path: BeautifulSoup(path.read_text("utf-8"), "html.parser") for path in paths}


@pytest.fixture(scope="module")
def cells():
    """All the ledgers, with each number's labels, and its place as the finder should name it."""
    ledgers = (
        pd.read_csv(ROOT / f"data/results/{p}/ledger.csv", dtype={"published": str}).assign(paper=p)
        for p in NAMES
    )
    frame = pd.concat(ledgers, ignore_index=True)
    frame["labels"] = frame.row + ", " + frame.column
    in_greek = frame.labels.str.replace(r"[a-z]+", lambda w: LETTERS.get(w[0], w[0]), regex=True)
    return frame.assign(place=frame.paper.map(NAMES) + "\n" + frame.table + ": " + in_greek)


class Finder:
    """The page "Find a number", in a reader's hands."""

    def __init__(self, tab, book):
        self.tab, self.address = tab, (book / "find.html").as_uri()
        self.box = tab.get_by_role("searchbox", name="A value, or some words")
        self.paper, self.verdict = (tab.get_by_label(n, exact=True) for n in ("Paper", "Verdict"))
        self.more = tab.get_by_role("button", name="Show all")
        self.first = tab.locator("#numbers tbody tr").first
        tab.goto(self.address)
        assert self.listed(), "the script did not run"

    def listed(self):
        return self.tab.locator("#numbers .place").all_inner_texts()

    def search(self, words):
        """The places of all that is found, in order."""
        self.box.fill(words)
        if self.more.is_visible():
            self.more.click()
        return self.listed()

    def look_up(self, cell):
        """The first result for a cell's place and printed value, by column."""
        self.box.fill(f"{cell.place} {cell.published}".replace("\n", " "))
        names = ["place", "printed", "rerun", "passes", "verdict", "why"]
        shown = dict(zip(names, self.first.locator("td").all_inner_texts(), strict=True))
        assert shown["place"] == cell.place
        return shown


@pytest.fixture
def finder(tab, book):
    return Finder(tab, book)


def test_the_book_has_no_broken_link_and_nothing_from_the_network(book, pages):
    assert len(pages) > 18 and "rainfal" in (book / "searchindex.js").read_text("utf-8")
    anchors = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    for path, page in pages.items():
        displays = [display.text for display in page.select("div.math")]
        assert not any("{split}" in text and r"\tag" in text for text in displays), path
        for tag in page.select("a[href], link[href], script[src], img[src]"):
            address = tag.get("href") or tag["src"]
            if address.startswith("data:"):
                continue
            if "//" in address:
                assert tag.name == "a", address
                continue
            file, _, anchor = address.partition("#")
            target = (path.parent / file.partition("?")[0]).resolve() if file else path
            assert target.exists(), (path, address)
            assert not anchor or anchor in anchors[target], (path, address)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_lesson_and_its_audit_are_two_pages(paper, book, pages):
    lesson, audit = (pages[book / f"notebooks/{paper}{end}.html"] for end in ("", "_audit"))
    assert lesson.find(id="exercises") and not lesson.find(id="summary")
    assert f"'why-the-numbers-differ': '{paper}_audit'" in str(lesson)  # the old address
    assert audit.find(id="why-the-numbers-differ") and audit.article.find(href=f"{paper}.html")


def test_the_reference_has_everything_public(book, pages):
    public = [f"{name}.{item}" for name in PUBLIC for item in import_module(name).__all__]
    assert [item for item in public if not pages[book / "api.html"].find(id=item)] == []


def test_readers_see_the_papers_names(book, pages, finder):
    findings = pages[book / "notebooks/findings.html"].article
    finder.search("")
    for text in findings.text, finder.tab.inner_text("article"):
        assert not any(paper in text for paper in PAPERS)
    for paper, name in NAMES.items():
        assert pages[book / f"notebooks/{paper}.html"].article.h1.text.startswith(name)
        assert findings.find("td", string=name) and name in finder.paper.inner_text()
    stored = pd.read_csv(ROOT / "data/results/overview/counts.csv")
    assert list(stored.paper) == [*PAPERS, "all"]


def test_a_paper_is_found_by_its_name_its_title_or_its_author(finder, cells):
    searches = {name: paper for paper, name in NAMES.items()} | {
        "Burr XII": "burr12_fuzzy",
        "exponentiated pareto": "exppareto_fuzzy",
        "order stat": "lomax_order_statistics",
        "Al-Noor": "lomax_fuzzy_reliability",
        "imprecise information": "lomax_fuzzy",
        "lomax_fuzzy": "lomax_fuzzy",
    }
    for words, paper in searches.items():
        assert finder.search(words) == list(cells.place[cells.paper == paper]), words


@pytest.mark.parametrize(
    ("label", "ways"),
    [
        ("alpha", ["α", "alpha", "Alpha", r"$\alpha$", "𝛼", "α̂"]),
        ("lam|lambda", ["λ", "lambda", "lam"]),
        (r"beta=0\.5", ["β=0.5", "beta = .50"]),
        ("n=10", ["n=10", "n = 10"]),
        ("c=-2", ["c=−2"]),
        (r"\(1\.5, 0\.5\)", ["(1.5,0.5)", "(1.50, .5)"]),
    ],
)
def test_a_label_is_found_however_it_is_written(label, ways, finder, cells):
    expected = list(cells.place[cells.labels.str.contains(rf"(?<!\w)(?:{label})(?![\w.])")])
    for words in ways:
        assert finder.search(words) == expected != [], words


def test_a_tables_name_finds_that_table(finder, cells):
    for table in sorted(set(cells.table) - {"Example"}):
        assert finder.search(table) == list(cells.place[cells.table == table]), table
    exact = list(cells.place[cells.table == "Example"])
    assert finder.search("example")[: len(exact)] == exact  # and then Examples 1 to 3
    both = (cells.table == "Table 2") & (cells.paper == "burr12_fuzzy")
    assert finder.search("table2, Burr") == list(cells.place[both])
    assert finder.search("Burr XII Table 5") == finder.search("Table 55") == []


@pytest.mark.parametrize(
    ("printed", "ways"),
    [
        ("0.258", ["0.258", "0.2580", ".258", "+0.25800", "2.58e-1"]),
        ("0.0930", ["0.0930", "0.093", "00.093"]),
        ("-0.009", ["-0.009", "−0.0090", "–.009"]),
        ("94.9", ["94.90", "94.9%"]),
    ],
)
def test_a_printed_number_comes_first_with_more_or_fewer_zeros(printed, ways, finder, cells):
    expected = list(cells.place[cells.published.astype(float) == float(printed)])
    for words in ways:
        assert finder.search(words)[: len(expected)] == expected != [], words


def test_an_unfinished_number_or_a_reason_is_found(finder, cells):
    (place,) = cells.place[cells.published == "0.7843"]
    assert place in finder.search(".784") and place not in finder.search("0.7853")
    assert set(finder.search("no cause found")) >= set(cells.place[cells.reason == "no_cause"])
    assert finder.search("zebra") == finder.search("constructor") == []
    assert finder.tab.inner_text("output") == f"0 of {len(cells):,} numbers"


@pytest.mark.parametrize("column", ["rerun", "with_slip", "other_reading", "floor", "replayed"])
def test_our_own_value_is_found_and_shown(column, finder, cells):
    for cell in (
        cells[cells[column].abs().between(1e-3, 1e3)].sample(4, random_state=1).itertuples()
    ):
        value = getattr(cell, column)
        for digits in 3, 6:
            assert cell.place in finder.search(f"{value:.{digits}g}"), value
        text = finder.look_up(cell)["rerun" if column == "rerun" else "why"]
        numbers = re.findall(r"-?\d+(?:\.\d+)?", text)
        shown = min(numbers, key=lambda number: abs(float(number) - value))
        assert float(shown) == pytest.approx(value, rel=0.05)
        assert cell.place in finder.search(shown)


def test_a_result_shows_what_would_pass(finder, cells):
    bounded = cells[(cells.pass_low > 0) & (cells.pass_high < 100)]
    for cell in bounded.groupby("paper").sample(2, random_state=1).itertuples():
        shown = finder.look_up(cell)
        ends = [float(end) for end in shown["passes"].split(" to ")]
        assert ends == pytest.approx([cell.pass_low, cell.pass_high], rel=0.1)
        assert shown["printed"] == cell.published and shown["verdict"].endswith(cell.verdict)


def test_back_and_a_shared_address_restore_the_search(finder, cells):
    tab = finder.tab
    finder.paper.select_option(label=NAMES["burr12_fuzzy"])
    finder.verdict.select_option("reproduced")
    finder.box.press_sequentially("Table 1")
    finder.more.click()
    wanted = cells.query(
        "paper == 'burr12_fuzzy' and verdict == 'reproduced' and table == 'Table 1'"
    )

    def is_restored():
        fields = [field.input_value() for field in (finder.box, finder.paper, finder.verdict)]
        assert fields == ["Table 1", "burr12_fuzzy", "reproduced"]
        return finder.listed() == list(wanted.place)

    shared = tab.url
    with tab.expect_navigation():
        finder.first.locator(".place a").click()
    tab.go_back()
    assert is_restored()
    tab.go_back()  # typing left no trail to go back through
    assert tab.url == "about:blank"
    tab.goto(shared)
    assert is_restored()
    tab.goto(f"{finder.address}?{urlencode({'find': 'λ=2 & BS1', 'paper': 'no such paper'})}")
    assert finder.listed() == list(cells.place[cells.labels.str.fullmatch("lambda=2 .*, BS1")])


def test_every_result_links_to_the_cell_with_its_number(book, pages, finder, cells):
    assert finder.search("") == list(cells.place)
    links = finder.tab.eval_on_selector_all("#numbers .place a", "all => all.map(a => a.href)")
    numbers = {
        f"{path.as_uri()}#{tag['id']}": tag.text.split()[0]
        for path, page in pages.items()
        for tag in page.select("td [id]")
        if tag.text
    }
    assert [numbers.get(link) for link in links] == list(cells.published)
    assert len(set(links)) == len(cells) == sum(PAPERS.values())


@pytest.mark.parametrize("paper", PAPERS)
def test_a_result_leads_to_its_cell_marked_unfolded_and_in_view(paper, finder, cells):
    tab, cell = finder.tab, cells[(cells.paper == paper) & (cells.table == "Table 2")].iloc[-1]
    if paper != "burr12_fuzzy":  # the last column of a wide table is out of a phone's view
        tab.set_viewport_size(PHONE)
    finder.look_up(cell)
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with tab.expect_navigation():
        finder.first.locator(".place a").click()
    tab.evaluate("MathJax.startup.promise.then(() => new Promise(requestAnimationFrame))")
    marked = """() => [...document.querySelectorAll("td")]
        .filter(cell => getComputedStyle(cell).outlineStyle !== "none")
        .map(cell => {
            const { x, y, width, height } = cell.getBoundingClientRect();
            const isSeen = cell.contains(document.elementFromPoint(x + width / 2, y + height / 2));
            const showsRowsAbove = y > innerHeight / 4;
            return [cell.innerText.split(/\\s/)[0], isSeen, showsRowsAbove];
        })"""
    assert tab.evaluate(marked) == [[cell.published, True, True]]


def test_a_reports_link_opens_it_under_a_name_of_its_own(book, pages, finder):
    tab, opened = finder.tab, []
    assert not any(page.select("a[download]") for page in pages.values())
    listed = json.loads(pages[book / "find.html"].find(id="results").text)["papers"]
    for paper in PAPERS:
        report = book / listed[paper]["report"]
        assert report.read_bytes() == (ROOT / f"data/results/{paper}/report.html").read_bytes()
        for page in f"{paper}_audit", "findings":
            links = pages[book / f"notebooks/{page}.html"].select("article a[href]")
            assert report in [(book / "notebooks" / link["href"]).resolve() for link in links]
        finder.paper.select_option(paper)
        with tab.expect_navigation():
            finder.first.get_by_role("link", name="report").click()
        assert tab.title() == pages[report].title.text
        opened.append(tab.url.rpartition("/")[2])
        tab.go_back()
    assert len(set(opened)) == len(PAPERS) and "burr-xii" in opened[0]

"""A table on a web page is read as a browser shows it."""

import json
import os
import shutil
import subprocess
from html import escape, unescape

import numpy as np
import pytest

from fuzzylib import FileWarning, audit
from fuzzylib.audit._printed.html_table import html_rows

pytestmark = pytest.mark.filterwarnings("error::fuzzylib.FileWarning")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture
def read(tmp_path):
    def numbers(text):
        (tmp_path / "table").write_text(text, "utf-8")
        found = audit.read_wide(tmp_path / "table", "T")
        return {f"{key.row} | {key.column}": printed.text for key, printed in found.items()}

    return numbers


HEAD = "<tr><th>n<th>Bias<th>SD"
FIRST, SECOND = "<tr><td>10<td>0.31<td>0.41", "<tr><td>40<td>0.32<td>0.42"
NOTE, STRAY = "<tr><td colspan=3>From 500 runs.", "<tr><td>99<td>0.98<td>0.99"
BODY = FIRST + SECOND
RESULTS = {"n=10 | Bias": "0.31", "n=10 | SD": "0.41", "n=40 | Bias": "0.32", "n=40 | SD": "0.42"}
STRUCTURES = {
    "no body after the head": f"<thead>{HEAD}</thead>{BODY}",
    "the foot first": f"<tfoot>{NOTE}<thead>{HEAD}<tbody>{BODY}",
    "the head last": f"<tbody>{BODY}<thead>{HEAD}",
    "results in the foot": f"<thead>{HEAD}<tfoot>{SECOND}<tbody>{FIRST}",
    "a second head": f"<thead>{HEAD}<tbody>{FIRST}<thead>{SECOND}",
    "a span past the head": f"<thead><tr><th rowspan=9>n<th>Bias<th>SD<tbody>{BODY}",
    "a span to the group's end": f"<thead><tr><th rowspan=0>n<th>Bias<th>SD<tbody>{BODY}",
    "odd spans": f"<tr><th colspan=0>n<th colspan=-2>Bias<th rowspan='²'>SD{BODY}",
    "a vast note": f"{HEAD}{BODY}<tr><td colspan=99999999999 rowspan=99999999999>From 500 runs.",
    "cells with no row": f"<th>n<th>Bias<th>SD</tr><td>10<td>0.31<td>0.41{SECOND}",
    "text between cells": f"{HEAD}<tr><td>10</td>7<td>0.31</td><b>7</b><td>0.41{SECOND}",
    "a stray end tag": f"{HEAD}<tr><td>10<td>0.</th>31<td>0.41{SECOND}",
    "a caption left open": f"<caption>Table 1{HEAD}{BODY}",
    "a hidden row": f"{HEAD}{STRAY.replace('<tr', '<tr hidden')}{BODY}",
    "a hidden group": f"{HEAD}{BODY}<tbody style='display: none'>{STRAY}",
    "a hidden cell": f"{HEAD}<tr><td>10<td hidden>0.99<td>0.31<td>0.41{SECOND}",
    "a template": f"{HEAD}<template>{STRAY}<template></template>{STRAY}</template>{BODY}",
    "a comment": f"{HEAD}<!-- {STRAY} -->{BODY}",
    "a hidden twin": f"{HEAD}{BODY}</table><div hidden><table>{HEAD}{STRAY}",
}


@pytest.mark.parametrize("name", STRUCTURES)
def test_a_table_is_built_as_the_standard_says(read, name):
    assert list(read(f"<table>{STRUCTURES[name]}</table>").items()) == list(RESULTS.items())


def styled(style, css=""):
    return css, f'<span class="a" id="b" style="{style}">−</span>0.5'


# A style sheet, and a cell that has a minus sign before 0.5.
UNSEEN = [
    styled("visibility:hidden"),
    styled("VISIBILITY : Collapse !important"),
    styled("color: red; display:/* a comment */none"),
    styled("opacity: 0.0"),
    styled("color: transparent"),
    styled("color: rgba(0, 0, 0, 0)"),
    styled("color: rgb(0 0 0 / 0%)"),
    styled("color: #FFF"),
    styled("color: hsl(0, 0%, 100%); background: rgba(0, 0, 0, 0)"),
    styled("color: #eee", "tr { background: #eeeeee }"),
    styled("font-size: 0"),
    styled("position: absolute; left: -9999px"),
    styled("position: absolute; clip: rect(0, 0, 0, 0)"),
    styled("clip-path: inset(50%)"),
    styled("display: inline-block; width: 0; overflow: hidden"),
    styled("", ".a { visibility: hidden }"),
    styled("", "td > span:first-child { display: none }"),
    styled("", "#b { display: none } .a { display: inline }"),
    styled("display: inline", ".a { display: none !important }"),
    styled("", "@media screen and (min-width: 600px) { .a { display: none } }"),
    ("", "<span hidden>−</span>0.5"),
    ("", "<font color=white>−</font>0.5"),
    ("", "<i style='visibility:hidden'><b>−</b></i>0.5"),
    ("", "<i style='font-size:0'><b style='font-size:2em'>−</b></i>0.5"),
    ("", "<i style='opacity:0'><b style='opacity:1'>−</b></i>0.5"),
    ("", "<math><mphantom><mo>−</mo></mphantom><mn>0.5</mn></math>"),
    ("", "<math><semantics><mn>0.5</mn><annotation>−</annotation></semantics></math>"),
    ("", "<details><summary></summary>−</details>0.5"),
    ("", "<script>'−'</script><!-- − -->0.5"),
]
SEEN = [
    styled("opacity: 0.5; font-size: 0.8em"),
    styled("display: none; display: inline"),
    styled("visibility: visible", ".a { visibility: hidden }"),
    styled("color: white", "td { background-color: navy }"),
    styled("width: 0; overflow: hidden"),
    styled("", "@media print { .a { display: none } }"),
    styled("", "@media (max-width: 600px) { .a { display: none } }"),
    styled("", "/* .a { display: none } */ .b { display: none } .a:hover { display: none }"),
    styled("", "@supports (display: grid) { .a { color: red } }"),
    ("span { display: inline }", "<span hidden>−</span>0.5"),
    ("", "<span aria-hidden=true>−</span>0.5"),
    ("", "<i style='visibility:hidden'><b style='visibility:visible'>−</b></i>0.5"),
    ("", "<i style='font-size:0'><b style='font-size:12px'>−</b></i>0.5"),
]


def page(css, cell):
    return f"<style>{css}</style><table><tr><th>m<th>x<tr><td>A<td>{cell}</table>"


@pytest.mark.parametrize(("css", "cell"), UNSEEN + SEEN)
def test_a_minus_sign_counts_only_if_it_is_seen(read, css, cell):
    assert read(page(css, cell)) == {"A | x": "-0.5" if (css, cell) in SEEN else "0.5"}


@pytest.mark.parametrize(
    ("css", "cell", "text"),
    [
        (r'i::before { content: "\2212" }', "<i>0.5</i>", "-0.5"),
        (r'i::after { content: "0"; visibility: hidden }', "<i>0.5</i>", "0.5"),
        ("", "0.25<span style='vertical-align:super'>2</span>", "0.25"),
        ("sup { vertical-align: baseline; top: -0.5em }", "0.25<sup>2</sup>", "0.25"),
        ("", "<math><msup><mn>0.25</mn> <mn>2</mn></msup></math>", "0.25"),
        ("", "<math><mn>2</mn><mo>×</mo><msup><mn>10</mn><mn>3</mn></msup></math>", "2e3"),
        ("", "0.&#8203;2&shy;5<sup hidden>1</sup>", "0.25"),
    ],
)
def test_text_that_is_added_or_raised(read, css, cell, text):
    assert read(page(css, cell)) == {"A | x": text}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (page(*styled("position: absolute; right: 200%")), "row 2, column 2: '−' has the style"),
        (page(*styled("display: var(--shown)")), "has the style 'display: var"),
        (page("", "0.25<i style='vertical-align: 4px'>2</i>"), "moves '2' off the line"),
        ("<table><math><html>", "too broken"),
        ("| m | x |\n|-|-|\n| A | <u style='a:" + "(" * 3000 + "'>1</u> |", "nested beyond"),
        (page("", "<del>1</del>0.5"), "line-through"),
        (page("i::before { content: attr(title) }", "<i>0.5</i>"), "a style adds the text"),
        (page(*styled("", "@supports (top: 0) { .a { display: none } }")), "depends on a style"),
        (page(*styled("", "td { .a { display: none } }")), "depends on a style"),
        (page("table { display: none }", "0.5"), "empty or hidden"),
        (page("table { visibility: hidden }", "0.5"), "empty or hidden"),
        (page("", "<table><td>0.5</table>"), "holds 2 tables"),
        (page("", "<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math><tr><td>B<td>1"), "'1/2'"),
        (page("", "<div>0.1</div>2<tr><td>B<td>1"), "'0.1 2' is not a printed"),
        (f"<table><col style='visibility:collapse'>{HEAD}{BODY}", "collapses a column"),
        (f"<table><tr><td>m<td rowspan=2>x<tr><td colspan=2>y{BODY}", "two cells overlap"),
    ],
)
def test_what_a_page_leaves_unclear_is_refused(read, text, words):
    with pytest.raises(ValueError, match=words):
        read(text)


def test_what_lies_in_another_file_brings_a_warning(read):
    with pytest.warns(FileWarning, match="row 2, column 2: a picture"):
        read(page("", "<img src=minus.png>0.5"))
    link = "<link rel=stylesheet href=site.css>"
    with pytest.warns(FileWarning, match="'−' is read, but a style sheet in another file"):
        read(link + page(*styled("")))
    assert read(link + page("", "<span class=number>0.5</span>")) == {"A | x": "0.5"}


def test_a_label_is_not_carried_across_a_horizontal_rule(read):
    rows = "<tr><td>A<td>u<td>0.1<tr><td colspan=3><hr><tr><td><td>v<td>0.2"
    assert list(read(f"<table><tr><th>g<th>m<th>x{rows}</table>")) == ["A u | x", "v | x"]


def test_a_markdown_cell_may_hold_html(read):
    assert read(f"| m | x |\n|-|-|\n| A | {styled('visibility:hidden')[1]} |") == {"A | x": "0.5"}
    with pytest.raises(ValueError, match="'0.25_2' is not a printed number"):
        read("| m | x |\n|-|-|\n| A | 0.25<sub>2</sub> |\n| B | 1 |")


def chromium(folder, pages, *options, script=""):
    """Open one local file, which has each page in a frame of its own, 60 pixels below the last."""
    frame = '<iframe style="display:block;border:0;width:1280px;height:60px" srcdoc="{}"></iframe>'
    frames = "".join(frame.format(escape(text)) for text in pages)
    (folder / "all.html").write_text(
        f"<meta charset=utf-8><body style='margin:0'>{frames}<script>{script}</script>", "utf-8"
    )
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [CHROMIUM, *flags.split(), f"--user-data-dir={folder / 'profile'}", *options]
    command.append((folder / "all.html").as_uri())
    return subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()


@pytest.mark.slow
@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_chromium_draws_just_the_minus_signs_that_are_read(tmp_path):
    """Each cell is drawn with its sign and with a blank, and the two pictures are compared."""
    from matplotlib.image import imread

    cases = UNSEEN + SEEN
    frame = "<style>{}body{{margin:0}}*{{font-family:monospace}}</style><table width=300><td>{}"
    pages = [frame.format(css, c) for css, cell in cases for c in (cell, cell.replace("−", "\xa0"))]
    pages = [text.replace("−", "-").replace("0.5<", "<").removesuffix("0.5") for text in pages]
    size = f"--window-size=1300,{60 * len(pages) + 200}"
    chromium(tmp_path, pages, size, f"--screenshot={tmp_path / 'all.png'}")
    pictures = imread(tmp_path / "all.png")[: 60 * len(pages), :200].reshape(len(cases), 2, -1)
    for case, (signed, blank) in zip(cases, pictures, strict=True):
        is_read = html_rows(page(*case))[1].cells[1] != "0.5"
        assert is_read == (np.abs(signed - blank).max() > 0.02), case


def random_table(rng):
    """Groups of rows in any order, with spans, hidden parts, and tags that are left out."""
    names = (f"c{k}" for k in range(1000))

    def element(tag, inside, attributes=""):
        hides = rng.choice(["", " hidden", " style='display:none'"], p=[0.9, 0.05, 0.05])
        start = f"<{tag}{attributes}{hides}>" if tag in ("td", "th") or rng.random() < 0.85 else ""
        return start + inside + rng.choice([f"</{tag}>", ""])

    def cell():
        spans = ["2", "3", "0", " 2x", "+2", "-1", "x"]
        chosen = [name for name in ("colspan", "rowspan") if rng.random() < 0.15]
        attributes = "".join(f' {name}="{rng.choice(spans)}"' for name in chosen)
        return element(rng.choice(["td", "th"]), next(names), attributes)

    def several(make, most):
        return "".join(make() for _ in range(rng.integers(1, most + 1)))

    def group():
        tag = rng.choice(["thead", "tbody", "tfoot"])
        return element(tag, several(lambda: element("tr", several(cell, 4)), 3))

    return f"<table><col span=20 width=40>{several(group, 4)}</table>"


EDGES = """
function edges(frame) {
    const cells = [...frame.contentDocument.querySelectorAll("td, th")];
    return Object.fromEntries(cells.filter(cell => cell.checkVisibility()).map(cell => {
        const box = cell.getBoundingClientRect();
        return [cell.textContent, [box.top, box.left, box.bottom, box.right]];
    }));
}
onload = () => {
    document.body.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(edges));
};"""


def neighbours(edges):
    """Each pair of cells of which the first lies wholly above, or to the left of, the second."""
    return {
        (one, other, axis)
        for one in edges
        for other in edges
        for axis in (0, 1)
        if edges[one][axis + 2] <= edges[other][axis]
    }


@pytest.mark.slow
@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_chromium_puts_the_cells_of_random_tables_in_the_same_places(tmp_path):
    rng = np.random.default_rng(0)
    tables = [random_table(rng) for _ in range(200)]
    sizes = "<style>tr{height:30px}</style>"
    shown = chromium(tmp_path, [sizes + table for table in tables], "--dump-dom", script=EDGES)
    drawn = json.loads(unescape(shown[shown.index("[{") : shown.rindex("}]") + 2]))
    compared = 0
    for table, theirs in zip(tables, drawn, strict=True):
        try:
            rows = html_rows(table) or []
        except ValueError as error:
            assert "overlap" in str(error) or not theirs, table
            continue
        ours = {}
        for i, row in enumerate(rows):
            for j, text in enumerate(row.cells):
                if text:
                    ours[text] = [*ours.get(text, [i, j])[:2], i + 1, j + 1]
        assert ours.keys() == theirs.keys() and neighbours(ours) == neighbours(theirs), table
        compared += 1
    assert compared > 150

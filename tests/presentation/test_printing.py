"""A report prints whole from Chromium, on A4."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from oracles import PAPERS, ROOT
from renderers import text_of

from fuzzylib.presentation.document import Document
from fuzzylib.presentation.tables import as_grid

pytestmark = pytest.mark.slow

NUMBER = re.compile(r"\d+(?:\.\d+)*")
# Each formula gets a tiny word at its end, by which that end is found on paper.
MARK_THE_ENDS = """() => [...document.querySelectorAll("math")].map((math, number) => {
    const word = "Z" + [...String(number)].map(digit => "abcdeghkmn"[digit]).join("") + "Z";
    math.insertAdjacentHTML("beforeend", `<mtext style="font: 3px sans-serif">${word}</mtext>`);
    return word;
})"""
OUTSIDE_FORMULAS = """() => {
    document.querySelectorAll("math").forEach(math => math.replaceWith(" "));
    return document.body.innerText;
}"""
# A PDF can hold text that is clipped, and a browser shrinks a page that is too wide.
PAST_THE_MARGIN = """() => [...document.querySelectorAll("td, th, math, img, p, pre")]
    .filter(part => part.getBoundingClientRect().right > innerWidth + 1
        || part.scrollWidth > innerWidth + 1)
    .map(part => part.textContent.slice(0, 60))"""
SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll("td")]
    .map(cell => parseFloat(getComputedStyle(cell).fontSize)))"""
WITHIN_MARGINS = round((210 - 2 * 15) / 25.4 * 96)  # pixels


def assert_prints_whole(tab, path, folder):
    tab.goto(path.as_uri())
    tab.set_viewport_size({"width": WITHIN_MARGINS, "height": 1000})
    tab.emulate_media(media="print")
    past_the_margin = tab.evaluate(PAST_THE_MARGIN)
    ends = tab.evaluate(MARK_THE_ENDS)
    tab.pdf(path=folder / "printed.pdf", format="A4")
    on_paper = text_of(folder / "printed.pdf", "-raw")
    on_screen = Counter(NUMBER.findall(tab.evaluate(OUTSIDE_FORMULAS)))
    assert on_screen and not on_screen - Counter(NUMBER.findall(on_paper))
    assert [end for end in ends if end not in on_paper] == []
    assert past_the_margin == [] and tab.evaluate(SMALLEST_TYPE) >= 8  # pixels, or six points


@pytest.mark.parametrize("paper", [*PAPERS, "paper_template"])
def test_every_number_and_the_end_of_every_formula_survives(paper, tab, tmp_path):
    assert_prints_whole(tab, ROOT / "data/results" / paper / "report.html", tmp_path)


def test_so_do_a_table_and_a_formula_that_are_far_wider_than_the_paper(tab, tmp_path):
    columns = pd.MultiIndex.from_product([[f"Method {k}" for k in "ABCDEFGHIJ"], list("xyz")])
    wide = as_grid(pd.DataFrame(np.arange(90).reshape(3, 30) + 100.5, columns=columns))
    long = " + ".join(rf"\frac{{x_{{{k}}}}}{{1 - y}}" for k in range(60))
    report = Document()
    report.grid(wide)
    report.whole_grid(wide, "Table 1.")
    report.paragraph(f"A sum, ${long}$, and {'word' * 100}.")
    report.errata(pd.DataFrame([{"equation": "1", "effect": "", "printed": long, "right": long}]))
    (tmp_path / "wide.html").write_text(report.html("Wide"), "utf-8")
    assert_prints_whole(tab, tmp_path / "wide.html", tmp_path)

"""A number in a workbook is read with the digits that its format shows, or refused."""

import csv
import re
import shutil
import subprocess
from decimal import Decimal
from itertools import product

import numpy as np
import openpyxl
import pytest

from fuzzylib import audit


def saved(path, cells):
    """A table with one result on each row, after a first row that is always readable."""
    book = openpyxl.Workbook()
    book.active.append(["case", "x", "y"])
    book.active.append(["first", 0.5, 0.5])
    for k, (value, form) in enumerate(cells):
        book.active.append([f"case {k}", value, 0.5])
        book.active.cell(k + 3, 2).number_format = form
    book.save(path)
    return path


def read(path):
    found = audit.read_wide(path, "T", labels=1)
    return {key.row: printed.text for key, printed in found.items() if key.column == "x"}


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (0.612, "#.000", "0.612"),
        (0.61249, ".000", "0.612"),
        (0.61249, "0.0##", "0.612"),
        (0.6, "0.00??", "0.60"),
        (0.125, "0.00", "0.13"),
        (1234.5, "#,##0.00", "1234.50"),
        (0.9512, "#.0%", "95.1%"),
        (95.12, '0.0"%"', "95.1%"),
        (95.12, r"0.0\%", "95.1%"),
        (0.0009996, "0.00E+00", "1.00e-3"),
        (0, "0.00E+00", "0.00e+0"),
        (-0.512, "0.000;-0.0", "-0.5"),
        (-0.512, "0.00_);(0.00)", "-0.51"),
        (-0.512, "0.00;[Red]0.00", "-0.51"),
        (0.001, '"<"0.000', "<0.001"),
        (0.512, '0.00" kg; net"', "0.51"),
        (0.512, "[$€-407] 0.00", "0.51"),
        (0.512, "General", "0.512"),
        (0, '0.00;-0.00;"-"', None),
        (0.512, ";;;", None),
    ],
)
def test_a_number_has_the_digits_that_its_format_shows(tmp_path, value, form, text):
    assert read(saved(tmp_path / "t.xlsx", [(value, form)])).get("case 0") == text


@pytest.mark.parametrize(
    ("value", "form", "cause"),
    [
        (0.5, "# ?/?", "rearranges"),
        (1234.0, "0.0,", "scales"),
        (1234.0, "##0.0E+0", "scales"),
        (1234.0, '0"."00', "rearranges"),
        (0.0004, '[<0.001]"<0.001";0.000', "condition"),
        (0.5, '0.0"5"', "part of the number"),
        (5, '"."0', "part of the number"),
        (0.5, '"-"0.0', "adds a minus"),
        (-0.5, "0.0;0.0", "hides the minus"),
        (0.5, "0.0%%", "per cent"),
        (0.5, "[DBNum1]0.0", "DBNum1"),
    ],
)
def test_any_other_format_is_refused_with_its_cell(tmp_path, value, form, cause):
    with pytest.raises(ValueError, match=f"row 3, column 2: the number format .*{cause}.* B3 "):
        read(saved(tmp_path / "t.xlsx", [(value, form)]))


def test_a_list_of_results_is_refused_only_for_a_format_that_it_uses(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["table", "row", "column", "published", "share"])
    book.active.append(["T", "a", "x", 0.612, 0.5])
    book.active["D2"].number_format, book.active["E2"].number_format = "#.00", "# ?/?"
    book.save(path := tmp_path / "t.xlsx")
    assert audit.read_published(path)["T", "a", "x"].text == "0.61"
    book.active["D2"].number_format = "# ?/?"
    book.save(path)
    with pytest.raises(ValueError, match="line 2: the number format"):
        audit.read_published(path)


def significance(text):
    """The digits of a shown number, the place of its last one, and whether it is a percentage."""
    number = re.search(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", text.replace(",", ""), re.IGNORECASE)
    if number is None:
        return None
    size = Decimal(number[0])
    is_negative = size != 0 and bool(re.search(r"[-(]", text[: number.start()]))
    return is_negative, size.as_tuple(), "%" in text


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_shows_the_same_digits(tmp_path):
    rng = np.random.default_rng(0)
    wholes, decimals = ["0", "#", "#,##0", "??0", "000"], ["", ".0", ".000", ".0##", ".##", ".0?"]
    patterns = [*map("".join, product(wholes, decimals)), "0.00E+00", "0E+0", "0.0#E-0"]
    frames = ["{}", "[Blue]{}", '{}" h"', "{0};-{0}", "{0}_);({0})", '{};-0.0;"-"', '{}"%"']
    forms = [frame.format(pattern) for frame, pattern in product(frames, patterns)]
    forms += [pattern + "%" for pattern in patterns if "E" not in pattern]
    cells = []
    for form in forms:
        values = (rng.normal(size=5) * 10.0 ** rng.integers(-3, 5, 5)).tolist()
        cells += [(value, form) for value in (*values, 0, 0.125, -2.5, 9.9996)]
    path = saved(tmp_path / "t.xlsx", cells)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true"
    command = ["soffice", profile, "--headless", "--convert-to", as_shown, "--outdir", tmp_path]
    subprocess.run([*command, path], check=True, capture_output=True, timeout=300)
    lines = (tmp_path / "t.csv").read_text("utf-8").splitlines()
    theirs = {case: text for case, text, _ in csv.reader(lines)}
    ours = read(path)
    for k, cell in enumerate(cells):
        assert significance(ours.get(f"case {k}", "")) == significance(theirs[f"case {k}"]), cell

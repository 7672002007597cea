"""Text that LaTeX sets and does not show is not read."""

import shutil
import subprocess

import pytest

from fuzzylib import audit

# Each cell has 0.5, and a minus sign that is seen or not.
CELLS = {
    r"\phantom{-}0.5": "0.5",
    r"\textcolor{white}{-}0.5": "0.5",
    r"$\textcolor[gray]{1}{\mathbf{-}}0.5$": "0.5",
    r"{\color{white}$-$}0.5": "0.5",
    r"\color{white}-\color{black}0.5": "0.5",
    r"\textcolor{red}{-}0.5": "-0.5",
    r"\cellcolor{black}\color{white}-0.5": "-0.5",
    r"\colorbox{black}{\textcolor{white}{-0.5}}": "-0.5",
}


def tabular(cell, heading="m & x"):
    return rf"\begin{{tabular}}{{ll}} {heading} \\ A & {cell} \end{{tabular}}"


def read(folder, text):
    (folder / "table").write_text(text)
    return {key[1:]: number.text for key, number in audit.read_wide(folder / "table", "T").items()}


@pytest.mark.parametrize("cell", CELLS)
def test_a_minus_sign_counts_only_if_it_is_seen(tmp_path, cell):
    assert read(tmp_path, tabular(cell)) == {("A", "x"): CELLS[cell]}


def test_white_text_on_a_shaded_row_is_read_only_as_a_whole_cell(tmp_path):
    heading = r"\rowcolor{black} \color{white} m & \textcolor{white}{x}"
    assert read(tmp_path, tabular(r"\textcolor{white}{-}0.5", heading)) == {("A", "x"): "0.5"}
    with pytest.raises(ValueError, match="row 2, column 2: white text on a shaded row"):
        read(tmp_path, r"\rowcolors{1}{gray}{white}" + tabular(r"\textcolor{white}{-}0.5"))


@pytest.mark.slow
@pytest.mark.skipif(not all(map(shutil.which, ["pdflatex", "pdftoppm"])), reason="needs LaTeX")
def test_pdflatex_draws_just_those_minus_signs(tmp_path):
    """Each cell is drawn as it is and with a phantom sign, and the two pictures are compared."""
    cells = [form for cell in CELLS for form in (cell, cell.replace("-", r"\phantom{-}"))]
    (tmp_path / "t.tex").write_text(
        r"\documentclass{article}\usepackage[table]{xcolor}\pagestyle{empty}\begin{document}"
        + r"\newpage".join(map(tabular, cells))
        + r"\end{document}"
    )
    for command in "pdflatex -interaction=batchmode t.tex", "pdftoppm -gray -r 100 t.pdf page":
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True, timeout=120)
    pages = [path.read_bytes() for path in sorted(tmp_path.glob("page*"))]
    seen = [signed != blank for signed, blank in zip(pages[::2], pages[1::2], strict=True)]
    assert seen == [text == "-0.5" for text in CELLS.values()]

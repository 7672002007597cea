"""What pdflatex and Chromium make of our files."""

import re
import subprocess

from programs import needed

from fuzzylib.presentation.document import ARTICLE


def text_of(pdf, *options):
    argv = [needed("pdftotext"), "-enc", "UTF-8", *options, pdf, "-"]
    return subprocess.run(argv, capture_output=True, encoding="utf-8", check=True).stdout


def compiled(source, folder):
    """The PDF of a LaTeX file, made in another folder. Nothing may run off its pages."""
    argv = [needed("pdflatex"), "-interaction=nonstopmode", "-halt-on-error"]
    argv += [f"-output-directory={folder}", source.name]
    result = subprocess.run(argv, cwd=source.parent, capture_output=True, encoding="latin-1")
    assert result.returncode == 0, result.stdout[-1000:]
    assert re.findall(r"Overfull.*|Float too large.*", result.stdout) == [], source
    return folder / f"{source.stem}.pdf"


def in_an_article(latex, folder):
    """The PDF of a plain article that holds some LaTeX."""
    (folder / "article.tex").write_text(ARTICLE % latex, "ascii")
    return compiled(folder / "article.tex", folder)

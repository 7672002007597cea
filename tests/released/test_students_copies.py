"""A student's copy from a release still runs, and its sealed key still marks answers.

``student/`` holds the primer as ``fuzzylib copy --student`` wrote it, and each lesson's sealed key.
"""

import base64
import json
import shutil
import zlib
from pathlib import Path

import nbformat
import pytest

from fuzzylib.compendium import Exercises

COPIES = sorted(Path(__file__).parent.glob("*/student"))
pytestmark = pytest.mark.parametrize("copy", COPIES, ids=lambda path: path.parent.name)


def test_a_sealed_key_passes_its_answers_and_gives_each_mistake_its_hint(copy, capsys):
    sealed_keys = json.loads((copy / "sealed_keys.json").read_text("utf-8"))
    assert len(sealed_keys) >= 6
    for sealed in sealed_keys.values():
        for number, key in json.loads(zlib.decompress(base64.b64decode(sealed))).items():
            for given, reply in [(key["answer"], "right."), *key["mistakes"]]:
                error = key["largest_error"]
                Exercises(sealed).check(int(number), [given, error / 2] if error else given)
                assert capsys.readouterr().out.endswith(f" {reply}\n")


@pytest.mark.slow
def test_a_students_notebook_runs_and_marks_what_they_wrote(copy, command, tmp_path):
    path = Path(shutil.copy(copy / "primer.ipynb", tmp_path))
    notebook = nbformat.read(path, 4)
    (second,) = (cell for cell in notebook.cells if "exercises.check(2," in cell.source)
    second.source = second.source.replace("answer = None", "answer = 2.5")
    nbformat.write(notebook, path)
    result = command("reproduce", path, "--out", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    done = (tmp_path / "out/notebooks/primer.ipynb").read_text("utf-8")
    assert "Exercise 2: right." in done and "Exercise 1: no answer yet." in done

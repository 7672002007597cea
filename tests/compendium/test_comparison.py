"""What counts as a match with the stored results, and what `--check` makes of it."""

import base64
import io
import json
import shutil

import numpy as np
import pytest
from matplotlib.image import imread, imsave
from oracles import ROOT
from small_notebooks import snapshot

from fuzzylib.compendium import publish
from fuzzylib.compendium.comparison import compare_notebooks, same_file, same_picture

NAME = "paper_template"
FIGURE = ROOT / "figures" / NAME / "table_1.png"


def retouched(png, size, levels):
    """A picture in which a square of background pixels has become darker."""
    pixels, stream = np.rint(255 * imread(io.BytesIO(png))).astype(np.uint8), io.BytesIO()
    pixels[:size, :size, :3] -= levels
    imsave(stream, pixels, format="png")
    return stream.getvalue()


def retouch_notebook(path, size, levels):
    notebook = json.loads(path.read_text("utf-8"))
    outputs = (o for cell in notebook["cells"] for o in cell.get("outputs", ()))
    data = next(o["data"] for o in outputs if "image/png" in o.get("data", ()))
    png = retouched(base64.b64decode(data["image/png"]), size, levels)
    data["image/png"] = base64.b64encode(png).decode()
    path.write_text(json.dumps(notebook), "utf-8")


@pytest.mark.parametrize(
    ("suffix", "stored", "fresh", "matches"),
    [
        (".csv", "x\n0.123456", "x\n0.123457", True),
        (".csv", "x\n0.999999", "x\n1", True),
        (".csv", "x\n123456", "x\n123457", True),
        (".csv", "x\n1e-17", "x\n-3e-16", True),
        (".csv", "x\n0.123456", "x\n0.123476", False),
        (".csv", "x\n0.5", "x\n-0.5", False),
        (".csv", "failed\n5000", "failed\n5001", False),
        (".csv", "x,y\n1,differs", "x,y\n1,reproduced", False),
        (".csv", "x\n1\n2", "x\n1", False),
        (".csv", "x,y\n1,", "x,y\n1,0", False),
        (".csv", "published\n0.290", "published\n0.29", False),
        (".csv", "ML printed\n1.9069223", "ML printed\n1.9069224", False),
        (".tex", r"a & 0.1234 \\", r"a & 0.1235 \\", True),
        (".tex", r"a & 0.1234 \\", r"a & 0.1236 \\", False),
        (".tex", r"a & 0.1234 \\", r"a & 0.1234", False),
    ],
)
def test_tables(tmp_path, suffix, stored, fresh, matches):
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for path, text in zip(paths, (stored, fresh), strict=True):
        path.write_text(text)
    assert same_file(*paths) == matches


@pytest.mark.parametrize(
    ("size", "levels", "matches"), [(4, 1, True), (2, 200, True), (4, 200, False), (4, 20, False)]
)
def test_pictures_in_files_and_in_notebooks(tmp_path, size, levels, matches):
    png = FIGURE.read_bytes()
    assert same_picture(png, retouched(png, size, levels)) == matches
    stored = ROOT / "notebooks" / f"{NAME}.ipynb"
    retouch_notebook(copy := tmp_path / shutil.copy(stored, tmp_path), size, levels)
    assert compare_notebooks(stored, copy) == (matches, True)


def copy_of_the_results(folder):
    for kind in "data/results", "figures":
        shutil.copytree(ROOT / kind / NAME, folder / kind / NAME)
    (folder / "notebooks").mkdir()
    shutil.copy(ROOT / "notebooks" / f"{NAME}.ipynb", folder / "notebooks")
    for pdf in folder.glob("figures/*/*.pdf"):
        pdf.unlink()
    return folder


def as_another_processor_would(folder):
    table = folder / "data/results" / NAME / "table_1.csv"
    text = table.read_text().rstrip()
    table.write_text(f"{text}{'1' if text[-1] != '1' else '2'}\n")
    figure = folder / FIGURE.relative_to(ROOT)
    figure.write_bytes(retouched(figure.read_bytes(), 4, 1))
    retouch_notebook(folder / "notebooks" / f"{NAME}.ipynb", 4, 1)
    record = table.with_name("provenance.json")
    record.write_text(record.read_text().replace('"python": "3.', '"python": "4.'))


def test_a_match_leaves_the_checkout_alone_and_a_mismatch_replaces_the_set(tmp_path, monkeypatch):
    checkout, stage = (copy_of_the_results(tmp_path / name) for name in ("checkout", "stage"))
    monkeypatch.setattr(publish, "ROOT", checkout)
    as_another_processor_would(stage)
    before, staged = snapshot(checkout), snapshot(stage)
    publish.publish(stage, checkout, [NAME])
    assert snapshot(checkout) == before != staged
    (stage / "data/results" / NAME / "verdicts.tex").write_text("another table")
    staged = snapshot(stage, "data/**/*")
    publish.publish(stage, checkout, [NAME])
    assert snapshot(checkout, "data/**/*") == staged


@pytest.mark.slow
def test_check_names_what_does_not_match_and_writes_nothing(command, tmp_path):
    notebook = copy_of_the_results(tmp_path) / "notebooks" / f"{NAME}.ipynb"
    as_another_processor_would(tmp_path)
    tables = len(list(tmp_path.glob("data/results/*/*.csv")))
    latex = tmp_path / "data/results" / NAME / "verdicts.tex"
    latex.write_text(latex.read_text().replace("differs", "agrees"))
    (tmp_path / "figures" / NAME / "model.png").unlink()
    retouch_notebook(notebook, 5, 200)
    before = snapshot(tmp_path)
    result = command("reproduce", notebook, "--check", cwd=tmp_path)
    assert result.returncode == 3 and snapshot(tmp_path) == before
    assert result.stdout.splitlines()[-1] == (
        f"NOT reproduced: {tables - 1} tables and 1 figure match the stored results, and these do "
        f"not: data/results/{NAME}/verdicts.tex, figures/{NAME}/model.png, "
        f"the pictures in notebooks/{NAME}.ipynb"
    )


def test_check_needs_stored_results(command, tiny, tmp_path):
    result = command("reproduce", tiny, "--check", cwd=tmp_path)
    assert result.returncode == 2 and "no stored results" in result.stderr

"""What counts as a match with the stored results, and what `--check` makes of it."""

import base64
import io
import json
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread, imsave
from oracles import ROOT
from small_notebooks import snapshot

from fuzzylib.compendium._results import publish
from fuzzylib.compendium._results.comparison import (
    pictures_come_out_again,
    same_notebook,
    same_picture,
    table_difference,
)
from fuzzylib.compendium._results.outcome import Outcome
from fuzzylib.compendium._results.provenance import read_provenance, write_provenance

NAME = "paper_template"
FIGURE = ROOT / "figures" / NAME / "table_1.png"


def retouched(png, size, levels):
    """A picture in which a square of background pixels has become darker."""
    pixels, stream = np.rint(255 * imread(io.BytesIO(png))).astype(np.uint8), io.BytesIO()
    pixels[:size, :size, :3] -= levels
    imsave(stream, pixels, format="png")
    return stream.getvalue()


def retouch_report(folder, size, levels):
    path = folder / "data/results" / NAME / "report.html"
    old, new = FIGURE.read_bytes(), retouched(FIGURE.read_bytes(), size, levels)
    page = path.read_bytes()
    assert base64.b64encode(old) in page
    path.write_bytes(page.replace(base64.b64encode(old), base64.b64encode(new)))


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
        (".html", '<mover accent="true"><mo>·</mo></mover>', "<mover><mi>·</mi></mover>", True),
        (".html", "<msub><mi>x</mi><mn>2</mn></msub>", "<msup><mi>x</mi><mn>2</mn></msup>", False),
        (".html", "<mi>x</mi><mo>+</mo><mi>y</mi>", "<mi>x</mi><mo>-</mo><mi>y</mi>", False),
        (".tex", r"a & 0.1234 \\", r"a & 0.1235 \\", True),
        (".tex", r"a & 0.1234 \\", r"a & 0.1236 \\", False),
        (".tex", r"a & 0.1234 \\", r"a & 0.1234", False),
        (".tex", r"$-$0.124\phantom{0$^{a}$} \\", r"$-$0.1239\phantom{$^{a}$} \\", True),
        (".tex", "$-$0.1234", "0.1234", False),
        (".html", "<td>0.124\u2007</td>", "<td>0.1239</td>", True),
    ],
)
def test_tables(tmp_path, suffix, stored, fresh, matches):
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for path, text in zip(paths, (stored, fresh), strict=True):
        path.write_text(text, "utf-8")
    assert (table_difference(*paths) is None) == matches


@pytest.mark.parametrize(
    ("suffix", "fresh", "told"),
    [
        (".csv", "n,x,y\na,1.50001,2\nb,3,4.7", "row 3 (b), column 'y': stored 4.5, now 4.7"),
        (".csv", "n,x,y,z\na,1.5,2,0\nb,9,4.7,0", "row 3 (b), column 'x': stored 3, now 9"),
        (".csv", "n,x,y\na,,2\nb,3,4.5", "row 2 (a), column 'x': stored 1.5, now nothing"),
        (".csv", "n,x,y,z\na,1.5,2,0\nb,3,4.5,0", "the headings: stored n,x,y, now n,x,y,z"),
        (".csv", "n,x,y\na,1.5,2", "the number of rows: stored 2, now 1"),
        (".tex", "n,x,y\na,1.5,2\nb,3,4.7", "line 3: stored 4.5, now 4.7"),
    ],
)
def test_the_first_difference_is_shown(tmp_path, suffix, fresh, told):
    (tmp_path / f"a{suffix}").write_text("n,x,y\na,1.5,2\nb,3,4.5")
    (tmp_path / f"b{suffix}").write_text(fresh)
    assert table_difference(tmp_path / f"a{suffix}", tmp_path / f"b{suffix}") == told


@pytest.mark.parametrize(
    ("size", "levels", "matches"), [(4, 1, True), (2, 200, True), (4, 200, False), (4, 20, False)]
)
def test_pictures_in_files_and_in_notebooks(tmp_path, size, levels, matches):
    png = FIGURE.read_bytes()
    assert same_picture(png, retouched(png, size, levels)) == matches
    stored = ROOT / "notebooks" / f"{NAME}.ipynb"
    retouch_notebook(copy := tmp_path / shutil.copy(stored, tmp_path), size, levels)
    assert pictures_come_out_again(copy, stored) == same_notebook(copy, stored) == matches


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
    retouch_report(folder, 4, 1)
    record = table.with_name("provenance.json")
    record.write_text(record.read_text().replace('"python": "3.', '"python": "4.'))


def test_a_changed_answer_key_is_a_difference(tmp_path):
    stored, fresh = (copy_of_the_results(tmp_path / name) for name in ("stored", "fresh"))
    for root, answer in (stored, 0.25), (fresh, 0.35):
        (root / "data/results" / NAME / "answer_key.txt").write_text(f'{{"answer": {answer}}}')
        record = root / "data/results" / NAME / "provenance.json"
        provenance = json.loads(record.read_text())
        provenance["files"].append(f"data/results/{NAME}/answer_key.txt")
        record.write_text(json.dumps(provenance))
    outcome = Outcome()
    outcome.add(stored, fresh, NAME)
    assert [wrong.detail for wrong in outcome.wrong_tables] == ["line 1: stored 0.25, now 0.35"]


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


@pytest.fixture
def stored(tmp_path):
    return copy_of_the_results(tmp_path / "stored")


def outcome_against(stored):
    outcome = Outcome()
    outcome.add(stored, ROOT, NAME)
    return outcome


def change_a_number(folder):
    table = folder / "data/results" / NAME / "table_1.csv"
    header, first, *others = table.read_text().splitlines()
    label, printed, rerun, *rest = first.split(",")
    table.write_text("\n".join([header, ",".join([label, printed, "7.5", *rest]), *others, ""]))
    return f"row 2 ({label}), column 'shape bias re-run': stored 7.5, now {rerun}"


@pytest.mark.parametrize(("levels", "matches"), [(2, True), (200, False)])
def test_the_picture_in_a_report_is_compared_as_a_picture(stored, levels, matches):
    retouch_report(stored, 9, levels)
    outcome = outcome_against(stored)
    assert not outcome.wrong_tables and outcome.failed != matches


@pytest.mark.parametrize("package", ["matplotlib", "freetype", "system", "architecture", "pandas"])
def test_another_matplotlib_or_platform_excuses_a_picture_but_never_a_number(stored, package):
    record = stored / "data/results" / NAME / "provenance.json"
    record.write_text(re.sub(f'"{package}": ".*"', f'"{package}": "0.1"', record.read_text()))
    (stored / FIGURE.relative_to(ROOT)).write_bytes(retouched(FIGURE.read_bytes(), 9, 200))
    retouch_notebook(stored / "notebooks" / f"{NAME}.ipynb", 9, 200)
    retouch_report(stored, 9, 200)
    outcome, is_excused = outcome_against(stored), package != "pandas"
    assert outcome.failed != is_excused and re.search(rf"{package} \S+ \(stored: 0.1", str(outcome))
    assert ("reproduced: every number matches" in str(outcome)) == is_excused
    place = change_a_number(stored)
    outcome = outcome_against(stored)
    assert outcome.failed and place in str(outcome) and "\nNOT reproduced" in str(outcome)
    (stored / "figures" / NAME / "model.png").unlink()
    assert "model.png: it is not among the stored results" in str(outcome_against(stored))


def test_the_platform_is_recorded_and_a_record_without_one_excuses_nothing(stored, tmp_path):
    write_provenance(tmp_path, "new", {})
    recorded = read_provenance(tmp_path, "new")["platform"]
    assert recorded["system"] == platform.system()
    assert ("64" in recorded["architecture"]) == (sys.maxsize > 2**32)
    record = stored / "data/results" / NAME / "provenance.json"
    as_released = json.loads(record.read_text())
    del as_released["platform"]
    record.write_text(json.dumps(as_released))
    assert not outcome_against(stored).failed
    (stored / FIGURE.relative_to(ROOT)).write_bytes(retouched(FIGURE.read_bytes(), 9, 200))
    assert outcome_against(stored).failed


@pytest.mark.parametrize("cleared", [slice(None), slice(6)], ids=["all", "some"])
def test_cleared_outputs_are_no_mismatch(stored, cleared):
    path = stored / "notebooks" / f"{NAME}.ipynb"
    notebook = json.loads(path.read_text("utf-8"))
    for cell in notebook["cells"][cleared]:
        cell.get("outputs", []).clear()
    path.write_text(json.dumps(notebook))
    assert not outcome_against(stored).differences


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_repeated_run_says_that_it_matches_only_what_the_first_one_stored(command, stored):
    change_a_number(stored)
    git = ["git", "-C", stored, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Results"]:
        subprocess.run([*git, *step], check=True, capture_output=True)
    args = "reproduce", stored / "notebooks" / f"{NAME}.ipynb", "--out", stored
    first, second = (command(*args).stdout for _ in range(2))
    assert "NOT reproduced" in first and "have replaced" in first and "committed" not in first
    assert "no longer the committed ones" in second.splitlines()[-1]
    assert ",7.5," in next(stored.glob(".fuzzylib/differed/stored/**/table_1.csv")).read_text()


@pytest.mark.slow
def test_check_names_and_keeps_what_does_not_match_and_replaces_nothing(command, stored):
    notebook = stored / "notebooks" / f"{NAME}.ipynb"
    as_another_processor_would(stored)
    tables = len(list(stored.glob("data/results/*/*.csv")))
    latex = stored / "data/results" / NAME / "verdicts.tex"
    latex.write_text(latex.read_text().replace("differs", "agrees"))
    (stored / "figures" / NAME / "model.png").unlink()
    retouch_notebook(notebook, 5, 200)
    before = snapshot(stored)
    result = command("reproduce", notebook, "--check", cwd=stored)
    assert result.returncode == 3 and snapshot(stored) == before
    lines = result.stdout[result.stdout.index("Tables that differ") :].splitlines()
    assert lines[1].startswith(f"  data/results/{NAME}/verdicts.tex: line") and "agrees" in lines[1]
    assert lines[2:5] == [
        "Figures that differ:",
        f"  figures/{NAME}/model.png: it is not among the stored results",
        f"  notebooks/{NAME}.ipynb: the pictures in it",
    ]
    assert "(stored: 4." in lines[5]
    assert lines[7].startswith(f"NOT reproduced: {tables - 1} tables and 1 figure match")
    kept = Path(lines[6].removeprefix("Both versions of what differs are in "))
    file = latex.relative_to(stored)
    assert "agrees" in (kept / "stored" / file).read_text()
    assert "differs" in (kept / "now" / file).read_text()
    shutil.rmtree(kept.parent)


def test_check_needs_stored_results(command, tiny, tmp_path):
    result = command("reproduce", tiny, "--check", cwd=tmp_path)
    assert result.returncode == 2 and "no stored results" in result.stderr

import json
import os
import shutil
import socket
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell
from oracles import ROOT
from small_notebooks import running, snapshot, wait_for, write_notebook

from fuzzylib.cli import main
from fuzzylib.compendium._results.publish import publish
from fuzzylib.compendium._runner import planning


def test_values_take_the_type_of_their_defaults(tiny):
    settings = [
        ("replications", "1e4"),
        ("flag", "false"),
        ("sizes", "[3,4]"),
        ("x", "2"),
        ("fail", "1"),
    ]
    (job,) = planning.plan([str(tiny)], False, settings)
    assert repr(list(job.changes.values())) == "[10000, False, [3, 4], 2, '1']"


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["burr12_fuzzy", "-p", "replicatons", "5"], "did you mean 'replications'"),
        (["burr12_fuzzy", "-p", "seed", "1.5"], "seed must be a whole number"),
        (["burr12_fuzzy", "-p", "sample_sizes", "25"], "must be a list"),
        (["burr12_fuzzy", "-p", "replications", "0"], "at least 10"),
        (["bur12"], "did you mean 'burr12_fuzzy'"),
        (["primer", "--jobs", "0"], "1 or more"),
        (["primer", "-p", "out", "here"], "use --out here"),
        (["primer", "--quick", "--out", str(ROOT)], "committed results"),
    ],
)
def test_requests_are_checked_before_anything_runs(args, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["reproduce", *args]) == 2
    assert words in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_altered_run_goes_to_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jobs = planning.plan(["primer"], True, [])
    assert planning.destination(jobs, None, altered=True) == tmp_path.resolve() / "fuzzylib-output"
    assert planning.destination(jobs, None, altered=False) == ROOT


@pytest.mark.slow
def test_each_engine_does_the_work_and_gives_identical_files(command, tiny, tmp_path, cluster):
    out, seen, workers = tmp_path / "out", [], []
    for engine in [], ["--jobs", 2], ["--scheduler", cluster.scheduler_address]:
        assert command("reproduce", tiny, "--out", out, "-p", "seed", 7, *engine).returncode == 0
        seen.append(snapshot(out))
        kernel = (tmp_path / "kernel").read_text()
        workers.append(set((tmp_path / "blocks").read_text().split()) - {kernel})
        (tmp_path / "blocks").unlink()
    in_cluster = {str(nanny.pid) for nanny in cluster.workers.values()}
    assert not workers[0] and workers[1] - in_cluster and workers[2] and workers[2] <= in_cluster
    assert seen[0] == seen[1] == seen[2]
    record = json.loads((out / "data/results/tiny/provenance.json").read_text())
    assert (record["seed"], record["parameters"]["replications"]) == (7, 40)
    assert record["versions"]["pandas"] == pd.__version__


def test_an_unreachable_scheduler_stops_the_run_at_once(command, tiny, tmp_path, dead_address):
    result = command("reproduce", tiny, "--out", tmp_path / "out", "--scheduler", dead_address)
    assert result.returncode == 2 and len(result.stderr.splitlines()) == 1
    assert "cannot reach" in result.stderr and not (tmp_path / "out").exists()


@pytest.mark.slow
def test_failed_and_killed_runs_leave_earlier_results_whole(command, tiny, tmp_path):
    out = tmp_path / "out"
    args = ["reproduce", str(tiny), "--out", str(out)]
    command(*args)
    (out / "data/results/tiny/mine.txt").write_text("a user's file")
    before, kept = snapshot(out), out / ".fuzzylib/failed/tiny.ipynb"
    for fail, cause in ("raise", "ZeroDivisionError"), ("exit", "SystemExit"), ("die", "Kernel"):
        result = command(*args, "-p", "seed", 2, "-p", "fail", fail)
        assert result.returncode == 1 and "tiny.ipynb failed in cell 3" in result.stderr
        assert cause in result.stderr and snapshot(out) == before
        assert str(kept) in result.stderr and nbformat.read(kept, 4).cells[2].outputs
    with running(*args, "-p", "fail", "hang") as process:
        wait_for(tmp_path / "waiting", process)
        assert "another run" in command(*args).stderr
    assert snapshot(out) == before
    assert command(*args, "-p", "sizes", "[1]").returncode == 0
    names = {path.name for path in (out / "data/results/tiny").iterdir()}
    assert names == {"t1.csv", "t1.tex", "provenance.json", "mine.txt"}
    assert not [
        path for path in out.glob(".fuzzylib/**/*") if path.stem != "lock" and path.is_file()
    ]


@pytest.mark.slow
def test_a_cell_may_be_tagged_to_raise(command, tmp_path):
    expected = new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]})
    path = write_notebook(tmp_path / "lesson.ipynb", "x = 1", expected, "print('after')")
    assert command("reproduce", path, cwd=tmp_path).returncode == 0
    cells = nbformat.read(tmp_path / "fuzzylib-output/notebooks/lesson.ipynb", 4).cells
    assert len(cells) == 3 and cells[1].outputs[0].ename == "ZeroDivisionError"
    assert cells[2].outputs[0].text == "after\n"


def test_a_relative_path_leads_from_the_callers_folder(tiny, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "mine.csv", "weibull":
        (tmp_path / name).touch()
    for name, text, is_path in (
        ("file", "mine.csv", True),
        ("file", "weibull", True),
        ("dist", "./weibull", True),
        ("dist", "weibull", False),
        ("file", "absent.csv", False),
    ):
        (job,) = planning.plan(["your_data"], False, [(name, text)])
        assert job.injected() == {name: str(tmp_path / text) if is_path else text}


@pytest.mark.slow
def test_your_data_reads_a_file_in_the_callers_folder(command, tmp_path):
    (tmp_path / "mine.csv").write_text("value\n1\n2\n4\n7\n")
    options = "-p", "file", "mine.csv", "-p", "dist", "exponential", "--out", "a {b}"
    result = command("reproduce", "your_data", *options, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    results = tmp_path / "a {b}/data/results/your_data"
    assert "units,4" in (results / "data.csv").read_text()
    assert json.loads((results / "provenance.json").read_text())["parameters"]["file"] == "mine.csv"


def test_publishing_rolls_back_if_a_file_cannot_be_moved(tmp_path):
    for folder in "stage", "out":
        (tmp_path / folder / "notebooks").mkdir(parents=True)
        (tmp_path / folder / "notebooks/a.ipynb").write_text(folder)
    with pytest.raises(OSError):
        publish(tmp_path / "stage", tmp_path / "out", ["a", "missing"])
    assert (tmp_path / "out/notebooks/a.ipynb").read_text() == "out"


def test_a_file_that_is_open_elsewhere_is_named(tmp_path, monkeypatch):
    """Windows refuses to move a file that Excel has open."""
    for folder in "stage", "out":
        (tmp_path / folder / "data/results/a").mkdir(parents=True)
        for file in "open.csv", "shut.csv":
            (tmp_path / folder / "data/results/a" / file).write_text(folder)
    held, move = tmp_path / "out/data/results/a/open.csv", Path.replace

    def move_unless_held(source, target):
        if target == held:
            raise PermissionError(13, "The process cannot access the file")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", move_unless_held)
    with pytest.raises(OSError, match="close it and run again") as raised:
        publish(tmp_path / "stage", tmp_path / "out", ["a"], notebooks=[])
    assert str(held) in str(raised.value)
    assert list(snapshot(tmp_path / "out").values()) == [b"out", b"out"]


@pytest.mark.slow
def test_a_students_work_is_never_overwritten(command, tmp_path):
    assert command("copy", tmp_path).returncode == 0
    assert (tmp_path / "figures/primer/laws.png").exists()
    mine = tmp_path / "notebooks/primer.ipynb"
    mine.write_text(edited := mine.read_text("utf-8").replace("last phone", "last bike"), "utf-8")
    (tmp_path / "notebooks/overview.ipynb").unlink()
    assert "copied 1 files" in command("copy", tmp_path).stdout
    assert "has been edited" in command("reproduce", "primer", "--out", tmp_path).stderr
    assert mine.read_text("utf-8") == edited


@pytest.mark.slow
def test_a_sixth_paper_is_one_notebook_and_one_csv(command, tmp_path):
    """Even if its `Run(...)` keeps the template's name, and a label is spaced another way."""
    shutil.copy(ROOT / "notebooks/paper_template.ipynb", tmp_path / "sixth.ipynb")
    printed = Path(shutil.copy(ROOT / "notebooks/paper_template.csv", tmp_path)).read_text()
    (tmp_path / "sixth.csv").write_text(printed.replace("n=20,scale MSE", "n = 20,scale MSE"))
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    result = command("reproduce", "../sixth.ipynb", "-p", "sample_sizes", "[20, 30]", cwd=elsewhere)
    assert result.returncode == 0, result.stderr
    ledger = pd.read_csv(elsewhere / "fuzzylib-output/data/results/sixth/ledger.csv")
    assert ledger.query("verdict == 'differs'")[["row", "column"]].to_numpy().tolist() == [
        ["n = 20", "scale MSE"]
    ]
    assert set(ledger[~ledger.row.str.endswith("20")].verdict) == {"undetermined"}
    results = elsewhere / "fuzzylib-output/data/results/sixth"
    assert pd.read_csv(results / "unpaired.csv").lacks.value_counts().tolist() == [8, 4]
    assert (results / "attempts.csv").read_text().startswith("tried,")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("paper", "settings", "still_judged"),
    [
        (
            "burr12_fuzzy",
            {"prior": "[1, 1]", "sample_sizes": "[50]"},
            {"Table 1", "Example 1", "Example 2", "Example 3"},
        ),
        (
            "lomax_fuzzy",
            {"truths": "[[1, 1], [1, 3]]", "sample_sizes": "[30]"},
            {"Table 1", "Table 2"},
        ),
        ("exppareto_fuzzy", {"t": "2", "betas": "[2]"}, {"Table 1"}),
        (
            "lomax_order_statistics",
            {"prior": "[2, 2]", "record_counts": "[4]", "schemes": '["20 10 first"]'},
            {"Table 3", "Table 4", "Table 5"},  # the proofs against Table 3 need no re-run
        ),
        ("lomax_fuzzy_reliability", {"t2": "5", "sample_sizes": "[10, 30]"}, set()),
    ],
)
def test_verdicts_go_only_to_cells_with_the_papers_design(
    command, tmp_path, paper, settings, still_judged
):
    options = [word for pair in settings.items() for word in ("-p", *pair)]
    result = command("reproduce", paper, "--quick", "--out", tmp_path, *options)
    assert result.returncode == 0, result.stderr
    ledger = pd.read_csv(tmp_path / "data/results" / paper / "ledger.csv")
    assert set(ledger.query("verdict != 'undetermined'").table) == still_judged


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such names")
def test_an_output_folder_may_have_any_name(command, tiny, tmp_path):
    out = tmp_path / 'Stats 2026:27; "é" [a] $HOME \\n'
    result = command("reproduce", tiny, "--out", out)
    assert result.returncode == 0, result.stderr
    assert (out / "data/results/tiny/t2.csv").exists()
    assert "2026:27" not in (out / "notebooks/tiny.ipynb").read_text("utf-8")


@pytest.mark.slow
def test_personal_settings_do_not_change_the_saved_notebook(command, tmp_path, monkeypatch):
    cells = "1\n2 / 3", "import matplotlib.pyplot as plt\n_ = plt.plot([1, 2])"
    path = write_notebook(tmp_path / "plain.ipynb", "x = 1", *cells)
    assert command("reproduce", path, "--out", tmp_path / "before").returncode == 0
    profile = tmp_path / "ipython/profile_default"
    (profile / "startup").mkdir(parents=True)
    (profile / "ipython_config.py").write_text(
        "c.InteractiveShell.ast_node_interactivity = 'all'\n"
        "c.InlineBackend.figure_formats = ['svg']"
    )
    (script := profile / "startup/mine.py").write_text(
        "get_ipython().run_line_magic('precision', '2')"
    )
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    monkeypatch.setenv("PYTHONSTARTUP", str(script))
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert command("reproduce", path, "--out", tmp_path / "after").returncode == 0
    assert snapshot(tmp_path / "after") == snapshot(tmp_path / "before")
    assert b"image/png" in (tmp_path / "after/notebooks/plain.ipynb").read_bytes()


FAILS_TO_START = """
import os, sys
if "ipykernel_launcher" in sys.orig_argv:
    with open({log!r}, "a") as log:
        log.write("x")
    if os.path.getsize({log!r}) <= {failures}:
        os._exit(1)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failures", "cell", "starts", "code"),
    [(1, "x", 2, 0), (9, "x", 2, 1), (0, "import os; os._exit(1)", 1, 1)],
    ids=["once", "always", "in a cell"],
)
def test_only_a_kernel_that_fails_to_start_gets_a_second_try(
    command, tmp_path, monkeypatch, failures, cell, starts, code
):
    log = tmp_path / "starts"
    hook = FAILS_TO_START.format(log=str(log), failures=failures)
    (tmp_path / "sitecustomize.py").write_text(hook)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    path = write_notebook(tmp_path / "plain.ipynb", "x = 1", cell)
    result = command("reproduce", path, "--out", tmp_path / "out")
    assert (len(log.read_text()), result.returncode) == (starts, code), result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("protocol", ["tcp", "tls"])
def test_a_port_that_is_open_but_silent_gives_one_line(command, tiny, tmp_path, protocol):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"{protocol}://127.0.0.1:{silent.getsockname()[1]}"
        result = command("reproduce", tiny, "--out", tmp_path / "out", "--scheduler", address)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2 and f"cannot reach a Dask scheduler at {address}" in line

"""The README, the docs and the packaging say what is true."""

import ast
import inspect
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import yaml
from oracles import PAPERS, ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from programs import needed

import fuzzylib
from fuzzylib.audit import VERDICTS

README = (ROOT / "README.md").read_text("utf-8")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLIC = ["fuzzylib", "fuzzylib.simulation", "fuzzylib.audit", "fuzzylib.compendium"]
LAYERS = [
    "observations",
    "reading",
    "families",
    "likelihood",
    "estimators",
    "bayesian",
    "diagnostics",
    "simulation",
    "audit",
    "presentation",
]


def test_the_readmes_counts_are_the_ledgers():
    verdicts = {p: pd.read_csv(ROOT / "data/results" / p / "ledger.csv").verdict for p in PAPERS}
    verdicts["All"] = pd.concat(verdicts.values())
    for name, column in verdicts.items():
        counts = [len(column), *((column == verdict).sum() for verdict in VERDICTS)]
        (line,) = re.findall(rf"^\| (?:\[.*/{name}.ipynb\)|{name}) \|(.*)\|$", README, re.MULTILINE)
        assert [int(cell.replace(",", "")) for cell in line.split("|")] == counts
    ledgers = pd.concat(pd.read_csv(ROOT / "data/results" / p / "ledger.csv") for p in PAPERS)
    assert f"{(ledgers.reason == 'no_cause').sum()} of those numbers" in README


@pytest.mark.parametrize("page", ["README.md", "docs/fitting.md"])
def test_python_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    exec(code, scope := {})
    plt.close("all")
    assert scope["fit"].converged


@pytest.mark.slow
def test_the_readmes_command_runs(command, tmp_path):
    (line,) = re.findall(r"^fuzzylib (fit .*)$", README, re.MULTILINE)
    words = [ROOT / word if word.startswith("data/") else word for word in shlex.split(line)]
    assert command(*words, cwd=tmp_path).returncode == 0
    assert "52 fuzzy" in (tmp_path / "fit.html").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def test_conda_and_the_lock_agree_with_the_requirements():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    wanted = ["python" + PROJECT["requires-python"], *PROJECT["dependencies"]]
    assert listed == [*wanted, "pip", {"pip": ["-e ."]}]
    locked = dict(
        re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements.lock").read_text(), re.MULTILINE)
    )
    extras = [
        r for name in ("dev", "site", "cluster") for r in PROJECT["optional-dependencies"][name]
    ]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert locked[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_lowest_lock_holds_the_lowest_version_that_each_requirement_allows():
    lock = (ROOT / "tests/lowest.lock").read_text()
    locked = dict(re.findall(r"^([\w-]+)==(\S+)", lock, re.MULTILINE))
    for requirement in map(Requirement, PROJECT["dependencies"]):
        (floor,) = requirement.specifier
        assert Version(locked[canonicalize_name(requirement.name)]) == Version(floor.version), (
            requirement
        )


def test_every_package_that_the_library_imports_is_declared():
    declared = {Requirement(text).name for text in PROJECT["dependencies"]}
    declared |= {"dask", "distributed"}  # the cluster extra; its absence gets a message
    for path in (ROOT / "fuzzylib").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            packages = {name.split(".")[0].lower() for name in names}
            assert packages <= declared | sys.stdlib_module_names, path


def test_importing_the_library_blocks_no_other_module():
    modules = [m.name for m in pkgutil.walk_packages(fuzzylib.__path__, "fuzzylib.")]
    for name in set(modules) - {"fuzzylib.__main__"}:
        import_module(name)
    assert None not in sys.modules.values()


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_from_those_above_it(layer):
    allowed = {"_types", "_text", "_processes", "_progress", *LAYERS[: LAYERS.index(layer)]}
    for path in (ROOT / "fuzzylib" / layer).rglob("*.py"):
        depth = len(path.relative_to(ROOT / "fuzzylib").parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                assert node.module.split(".")[0] in allowed, path


def test_no_module_uses_the_underscored_attributes_of_another():
    others_own = {"_replace", "_asdict", "_fields", "_exit", "_get_source"}  # of other packages
    for path in (ROOT / "fuzzylib").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        used = [node for node in nodes if isinstance(node, ast.Attribute)]
        defined = {node.attr for node in used if ast.unparse(node.value) == "self"}
        defined |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        private = {node.attr for node in used if re.match("_[a-z]", node.attr)}
        assert private <= defined | others_own, path


def test_no_modules_import_each_other_in_a_circle():
    """An import inside a function, or for types alone, counts too."""
    needs = {}
    for path in (ROOT / "fuzzylib").glob("*/**/*.py"):
        needs[path] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                target = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                for place in (target / alias.name for alias in node.names):
                    options = place.with_suffix(".py"), target.with_suffix(".py")
                    needs[path].add(next(filter(Path.exists, options), target / "__init__.py"))
    assert len(list(TopologicalSorter(needs).static_order())) > 80  # a circle raises


@pytest.mark.parametrize("name", PUBLIC)
def test_everything_public_exists_and_is_documented(name):
    module = import_module(name)
    assert all(inspect.getdoc(getattr(module, item)) for item in module.__all__)


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_function_describes_its_parameters_and_what_it_returns(name):
    items = [getattr(import_module(name), item) for item in import_module(name).__all__]
    for kind in list(filter(inspect.isclass, items)):
        items += [getattr(kind, member) for member in vars(kind) if not member.startswith("_")]
    for function in (item for item in items if inspect.isfunction(item) or inspect.ismethod(item)):
        text, signature = inspect.getdoc(function), inspect.signature(function)
        section = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
        described = re.findall(r"\w+", " ".join(re.findall(r"^\S.*", section, re.MULTILINE)))
        assert set(described) == set(signature.parameters) - {"self"}, function
        assert ("Returns\n-------" in text) == (signature.return_annotation != "None"), function


WITHOUT_UNIX = """
import os, signal, sys, pytest
import psutil  # it has code of its own for Windows
sys.modules.update(pty=None, termios=None, fcntl=None, resource=None)
del signal.SIGKILL, os.killpg
sys.exit(pytest.main(["--collect-only", "-q", "tests"]))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="this run has just collected them there")
def test_the_tests_are_collected_without_the_modules_and_signals_of_unix():
    result = subprocess.run([sys.executable, "-c", WITHOUT_UNIX], cwd=ROOT, capture_output=True)
    assert result.returncode == 0, result.stdout.decode()[-2000:]


@pytest.mark.skipif(sys.platform == "win32", reason="CI's script is for Unix")
@pytest.mark.parametrize(
    ("user", "ci", "can_install", "is_installed", "is_tested"),
    [
        (0, "true", True, True, True),
        (0, "true", False, False, False),
        (1000, "true", True, False, False),
        (1000, "", True, False, True),
    ],
)
def test_ci_installs_the_browser_or_fails(user, ci, can_install, is_installed, is_tested, tmp_path):
    """The script runs with only stand-ins on its path."""
    wanted = 'case "$*" in install*"chromium poppler-utils") cp make chromium; cp make pdftotext;'
    stand_ins = {
        "id": f"echo {user}",
        "make": 'echo "make $1"',
        "pdftoppm": "",
        "apt-get": f'cd "$PATH"; {wanted} esac' if can_install else "exit 100",
    }
    for name, script in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    for name in "dirname", "cp":
        (tmp_path / name).symlink_to(shutil.which(name))
    script, settings = [shutil.which("bash"), ROOT / ".ci/run"], {"PATH": str(tmp_path), "CI": ci}
    result = subprocess.run(script, env=settings, capture_output=True, text=True)
    assert (tmp_path / "chromium").exists() == is_installed
    assert ("make test" in result.stdout) == (result.returncode == 0) == is_tested
    assert ("Not installed: chromium poppler-utils" in result.stderr) != is_installed


@pytest.mark.parametrize(("ci", "outcome"), [("true", pytest.fail), ("", pytest.skip)])
def test_a_missing_program_skips_a_test_but_fails_it_under_ci(ci, outcome, monkeypatch):
    monkeypatch.setenv("CI", ci)
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception)) as stopped:
        needed("no-such-program")
    assert stopped.type is outcome.Exception

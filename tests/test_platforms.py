"""What must hold if the results are to come out on any machine, and the tools that try others."""

import ast
import os
import shutil
import subprocess
import sys
import tarfile

import arithmetic
import numpy as np
import pytest
from oracles import ROOT
from packaging.requirements import Requirement

SAMPLERS = {name for name in dir(np.random.Generator) if not name.startswith("_")} - {"random"}


def samplers_in(path):
    """NumPy's and SciPy's samplers that a file calls. Their streams may change in any release."""
    nodes = ast.walk(ast.parse(path.read_text("utf-8")))
    return {
        node.attr
        for node in nodes
        if isinstance(node, ast.Attribute)
        and (node.attr == "rvs" or node.attr in SAMPLERS and "rng" in ast.unparse(node.value))
    }


def test_only_the_documented_samplers_draw_anything_but_uniform_values():
    files = [*ROOT.glob("sources/*.py"), *ROOT.glob("fuzzylib/**/*.py")]
    found = {path.name: samplers_in(path) for path in files if samplers_in(path)}
    assert found.pop("identity.py") == {"uniform"}  # Python's own, which only rescales random()
    assert found == {"bootstrap.py": {"multinomial"}, "goodness.py": {"permutation"}}


@pytest.mark.parametrize("python", ["3.11", "3.14", "3.15"])
@pytest.mark.parametrize("system", ["linux x86_64", "darwin x86_64", "darwin arm64", "win32 ARM64"])
def test_the_lock_has_one_version_of_each_package_and_keeps_to_those_with_wheels(python, system):
    machine = dict(zip(["sys_platform", "platform_machine"], system.split(), strict=True))
    machine |= {"python_version": python, "python_full_version": f"{python}.1"}

    def listed(file):
        lines = (ROOT / file).read_text().splitlines()
        every = [Requirement(line) for line in lines if line and not line.startswith("#")]
        return [item for item in every if not item.marker or item.marker.evaluate(machine)]

    pins = listed("requirements.lock")
    locked = {item.name: next(iter(item.specifier)).version for item in pins}
    assert len(locked) == len(pins)
    assert all(locked[item.name] in item.specifier for item in listed("tools/wheels.txt"))
    assert ("turbohtml" in locked) == (system in ("linux x86_64", "darwin arm64"))


@pytest.mark.slow
def test_a_package_with_no_wheel_is_not_built_and_the_user_is_told_what_to_do(tmp_path):
    built = tmp_path / "built"
    (tmp_path / "setup.py").write_text(f"open({str(built)!r}, 'w')")
    with tarfile.open(tmp_path / "only_source-1.0.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "setup.py", "only_source-1.0/setup.py")
    (tmp_path / "lock").write_text("only-source==1.0")
    argv = [sys.executable, ROOT / "tools/environment.py", "env", "lock", "--no-index", "-f", "."]
    result = subprocess.run(argv, cwd=tmp_path, capture_output=True, text=True)
    assert (
        result.returncode == 1 and "No matching distribution found for only-source" in result.stderr
    )
    assert "make PYTHON=" in result.stderr and "COMPILE=1" in result.stderr
    assert not built.exists() and not (tmp_path / "env").exists()


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and cc")
def test_the_nudged_arithmetic_moves_about_half_of_the_results_by_one_bit(tmp_path):
    code = "import numpy as np; print(*np.exp(np.linspace(0, 9, 1000)).view(np.int64))"
    usual, nudged = (
        np.array(subprocess.check_output([sys.executable, "-c", code], env=env).split(), np.int64)
        for env in (os.environ | arithmetic.second(), os.environ | arithmetic.nudged(3, tmp_path))
    )
    moved = np.abs(nudged - usual)
    assert moved.max() == 1 and 0.4 < moved.mean() < 0.6 and moved[0] == 0


def test_a_second_arithmetic_that_is_no_different_is_refused():
    with pytest.raises(SystemExit, match="would show nothing"):
        arithmetic.compare({"UNRELATED": "1"}, {}, ["paper_template"])

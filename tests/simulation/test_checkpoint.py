import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

from fuzzylib import simulation as sim
from fuzzylib.simulation import fingerprint

SOURCE = """
import functools, sys
import numpy as np
shift = {shift}

class Scale:
    def of(self, x):
        return {factor} * x

@functools.cache
def cached():
    return {cached}

def helper(x, depth=1):
    return helper(x, 0) if depth else Scale().of(x) + shift + cached()

def experiment(rng, size):
    import imported_late
    print("block")
    if sys.stop_after == 0:
        raise KeyboardInterrupt
    sys.stop_after -= 1
    with open({data!r}) as data:
        return {{"x": helper(rng.random(size)) + imported_late.VALUE + float(data.read())}}
"""


@pytest.fixture
def study(tmp_path, capsys, monkeypatch):
    """Runs freshly compiled code, as a restarted notebook would. Gives results and blocks run."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("sys.dont_write_bytecode", True)

    def run(shift=0, factor=1, cached=0, module=0, data=0, seed=1, stop_after=-1):
        monkeypatch.setattr("sys.stop_after", stop_after, raising=False)
        sys.modules.pop("imported_late", None)
        (tmp_path / "imported_late.py").write_text(f"VALUE = {module}")
        (path := tmp_path / "data.txt").write_text(str(data))
        scope = {"__name__": "__main__"}
        exec(SOURCE.format(shift=shift, factor=factor, cached=cached, data=str(path)), scope)
        capsys.readouterr()
        options = {"block": 10, "checkpoint": tmp_path / "saved"}
        found = sim.simulate(scope["experiment"], [{}], 50, seed, **options)
        return found[()]["x"], capsys.readouterr().out.count("block")

    yield run
    sys.modules.pop("imported_late", None)


def test_an_interrupted_run_resumes(study):
    with pytest.raises(KeyboardInterrupt):
        study(stop_after=3)
    resumed, blocks = study()
    fresh = sim.simulate(lambda rng, size: {"x": rng.random(size)}, [{}], 50, 1, block=10)
    assert blocks == 2
    np.testing.assert_array_equal(resumed, fresh[()]["x"])


@pytest.mark.parametrize("changed", ["shift", "factor", "cached", "module", "data", "seed"])
def test_any_change_starts_afresh(study, changed):
    first, _ = study()
    second, blocks = study(**{changed: 20})
    assert blocks == 5 and not np.isin(second, first).any()


def test_a_damaged_block_is_run_again(study, tmp_path):
    first, _ = study()
    victim = next(tmp_path.glob("saved/*/*"))
    victim.write_bytes(victim.read_bytes()[:-5])
    second, blocks = study()
    assert blocks == 1
    np.testing.assert_array_equal(first, second)


def test_a_file_edited_while_a_block_runs_is_not_trusted(tmp_path):
    (data := tmp_path / "data.txt").write_text("1")
    edit = [sys.executable, "-S", "-c", f"open({str(data)!r}, 'w').write('22')"]

    def experiment(rng, size):
        value = int(data.read_text())
        subprocess.run(edit, check=True)
        return {"x": [value]}

    runs = [sim.simulate(experiment, [{}], 1, 1, checkpoint=tmp_path / "saved") for _ in range(2)]
    assert [found[()]["x"].item() for found in runs] == [1, 22]


SCRIPT = """
import sys, settings
from fuzzylib import simulation as sim
settings.SHIFT, words = int(sys.argv[1]), {"a", "set", "has", "no", "order"}
class Model:
    size = len(words)
def experiment(rng, size):
    print("block")
    return {"x": rng.random(size) + settings.SHIFT + len(words) + Model.size}
sim.simulate(experiment, [{}], 20, 1, block=10, checkpoint="saved")
"""


def test_a_script_resumes_in_a_new_process_unless_it_sets_a_module_differently(tmp_path):
    (tmp_path / "study.py").write_text(SCRIPT)
    (tmp_path / "settings.py").write_text("SHIFT = 0")
    printed = [
        subprocess.check_output([sys.executable, "study.py", shift], cwd=tmp_path, text=True)
        for shift in "112"
    ]
    assert [text.count("block") for text in printed] == [2, 0, 2]


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="there is no folder under /dev")
def test_data_under_dev_are_watched_and_a_device_is_no_change(tmp_path):
    blocks = []
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        data, log = Path(folder, "data.txt"), tmp_path / "log"

        def experiment(rng, size):
            with open("/dev/urandom", "rb") as device, log.open("a") as file:
                file.write(str(len(device.read(1))))
            return {"x": [int(data.read_text())]}

        for value in 1, 1, 22:
            data.write_text(str(value))
            found = sim.simulate(experiment, [{}], 1, 1, checkpoint=tmp_path / "saved")
            blocks.append((found[()]["x"].item(), len(log.read_text())))
    assert blocks == [(1, 1), (1, 1), (22, 2)]


def test_on_windows_no_ordinary_folder_is_taken_for_the_systems(monkeypatch):
    """There, the folders of packages include the environment, which may hold the project."""
    monkeypatch.setattr("sys.platform", "win32")
    monkeypatch.setattr(fingerprint, "PACKAGE_FOLDERS", (sys.prefix, *fingerprint.PACKAGE_FOLDERS))
    monkeypatch.setattr(fingerprint, "_system_folders", fingerprint._system_folders.__wrapped__)
    is_the_users = fingerprint.is_the_users.__wrapped__
    for folder in "/dev", "/sys", "/proc", sys.prefix:
        assert is_the_users(os.path.join(folder, "project", "data.csv"))
    assert not is_the_users(np.__file__) and not is_the_users(os.__file__)

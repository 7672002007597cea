import numpy as np
import pytest

from fuzzylib import simulation as sim

SOURCE = """
import sys
import numpy as np
shift = {shift}

class Scale:
    def of(self, x):
        return {factor} * x

def helper(x, depth=1):
    return helper(x, 0) if depth else Scale().of(x) + shift

def experiment(rng, size):
    print("block")
    if sys.stop_after == 0:
        raise KeyboardInterrupt
    sys.stop_after -= 1
    return {{"x": helper(rng.random(size))}}
"""


@pytest.fixture
def study(tmp_path, capsys, monkeypatch):
    """Runs freshly compiled code, as a restarted notebook would. Gives results and blocks run."""

    def run(shift=0, factor=1, seed=1, stop_after=-1, size=50):
        monkeypatch.setattr("sys.stop_after", stop_after, raising=False)
        scope = {"__name__": "__main__"}
        exec(SOURCE.format(shift=shift, factor=factor), scope)
        capsys.readouterr()
        found = sim.simulate(scope["experiment"], [{}], size, seed, block=10, checkpoint=tmp_path)
        return found[()]["x"], capsys.readouterr().out.count("block")

    return run


def test_an_interrupted_run_resumes(study):
    with pytest.raises(KeyboardInterrupt):
        study(stop_after=3)
    resumed, blocks = study()
    fresh = sim.simulate(lambda rng, size: {"x": rng.random(size)}, [{}], 50, 1, block=10)
    assert blocks == 2
    np.testing.assert_array_equal(resumed, fresh[()]["x"])


@pytest.mark.parametrize("change", [{"shift": 1}, {"factor": 2}, {"seed": 2}])
def test_blocks_of_other_code_or_parameters_are_not_reused(study, change):
    first, _ = study()
    second, blocks = study(**change)
    assert blocks == 5 and not np.isin(second, first).any()


def test_a_damaged_block_is_run_again(study, tmp_path):
    first, _ = study()
    victim = next(tmp_path.glob("*/*"))
    victim.write_bytes(victim.read_bytes()[:-5])
    second, blocks = study()
    assert blocks == 1
    np.testing.assert_array_equal(first, second)

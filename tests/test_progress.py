"""Slow work tells a person who is watching how it is getting on, and tells nobody else."""

import io
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from oracles import ROOT

import fuzzylib as fz
from fuzzylib import _progress, audit
from fuzzylib import simulation as sim
from fuzzylib.compendium.kernel import this_cell

SAMPLE = fz.Sample.around([1.1, 1.8, 2.2, 2.7, 3.0, 3.4, 4.1, 6.0], 0.3)
FIT = fz.fit(SAMPLE, "weibull")
KEY = audit.Key("Table 1", "n=20", "bias")


def fits(rng, size):
    return fz.fit(fz.Sample.exact(rng.random((size, 5))), "exponential").params


def study(seed):
    return {KEY: sim.bias(sim.simulate(fits, [{}], 50, seed)[()]["scale"], 0.5)}


SLOW = {
    "fitting, 00:": lambda: fz.fit(SAMPLE, "weibull", "em"),
    "evaluating the likelihood, 00:": lambda: fz.log_likelihood(SAMPLE, "exponential", scale=1),
    "finding conditional means, 00:": lambda: fz.conditional_mean(SAMPLE, "exponential", scale=1),
    "profiling scale, 00:": lambda: FIT.intervals("profile"),
    "bootstrap resamples 50/50": lambda: FIT.intervals("bootstrap", resamples=50),
    "resamples for the test of fit 100/120": lambda: fz.goodness_of_fit(FIT, 120),
    "comparing families, 00:": lambda: fz.compare(SAMPLE, ["weibull", "lomax"]),
    "comparing groups, 00:": lambda: fz.compare_groups({"a": SAMPLE, "b": SAMPLE}, "weibull"),
    "finding Turnbull's estimate, 00:": lambda: fz.turnbull(SAMPLE),
    "finding a Bayes estimate, 00:": lambda: fz.bayes(SAMPLE, "exponential", (2, 1), "mode"),
    "integrating the posterior, 00:": lambda: fz.Posterior(SAMPLE, "exponential", (2, 1)).summary(),
    "reading the data, 00:": lambda: fz.read_sample(ROOT / "data/examples/rainfall.csv"),
    "fits 20/30": lambda: sim.simulate(fits, [{}], 30, seed=1, block=10),
    "honest studies 1/2": lambda: audit.calibrate(
        {KEY: audit.Printed("0.012")}, study, study, 50, 2, seed=1
    ),
}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def watched(monkeypatch):
    """Runs some work at a terminal where everything counts as slow. Gives the lines shown."""

    def run(work, screen=Terminal, delay=0):
        with monkeypatch.context() as patch:
            patch.setattr(_progress, "DELAY", delay)
            patch.setattr(_progress, "INTERVAL", 0)
            patch.setattr(sys, "stderr", stream := screen())
            work()
        return stream.getvalue().split("\r")[1:]

    return run


@pytest.mark.parametrize("words", SLOW)
def test_slow_work_keeps_one_line_alive_and_then_gives_it_back(words, watched):
    *lines, blanks, last = watched(SLOW[words])
    assert sum(line.startswith(words) for line in lines) >= (1 if "/" in words else 2)
    assert "\n" not in "".join(lines)
    assert blanks.isspace() and len(blanks) >= len(lines[-1].rstrip()) and last == ""


def test_only_the_outermost_work_is_shown(watched):
    lines = watched(SLOW["honest studies 1/2"])
    assert {re.match(r"[a-z ]*", line)[0].strip() for line in lines} == {"honest studies", ""}


def test_nothing_is_shown_in_a_log_or_for_quick_work_or_when_refused(watched):
    assert not watched(SLOW["fits 20/30"], screen=io.StringIO)
    assert not watched(SLOW["fits 20/30"], delay=3600)
    assert not watched(lambda: sim.simulate(fits, [{}], 30, seed=1, progress=False))


def test_failed_work_gives_the_line_back(watched):
    def fail_and_go_on():
        with pytest.raises(ValueError, match="unknown method"):
            fz.fit(SAMPLE, "weibull", "guess")
        fz.turnbull(SAMPLE)

    lines = watched(fail_and_go_on)
    assert lines[0].startswith("fitting") and lines[1].isspace() and "Turnbull" in lines[3]


def test_watching_changes_no_result(watched):
    found = []
    watched(lambda: found.append(sim.simulate(fits, [{}], 30, seed=1)[()]["scale"]))
    assert np.array_equal(found[0], sim.simulate(fits, [{}], 30, seed=1)[()]["scale"])


@pytest.mark.parametrize(
    "kernel",
    [
        SimpleNamespace(get_parent=lambda: {"header": {"msg_type": "execute_request"}}),
        SimpleNamespace(get_parent=dict),
        SimpleNamespace(),
    ],
    ids=["xeus-python", "ipykernel before any request", "a kernel with no messages"],
)
def test_a_kernel_need_not_say_what_it_was_asked(kernel, monkeypatch):
    history = SimpleNamespace(input_hist_raw=["", "earlier", "now\n"])
    shell = SimpleNamespace(kernel=kernel, history_manager=history)
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    monkeypatch.setattr("fuzzylib.compendium.kernel.get_ipython", lambda: shell)
    assert fz.fit(SAMPLE, "weibull").params == FIT.params
    assert this_cell() == "now"

"""A paper's own random numbers. The values of R are from R 4.2.2."""

import re

import numpy as np
import pytest
from oracles import ROOT

from fuzzylib import audit
from fuzzylib import simulation as sim

# After set.seed: runif(2000)[c(1, 624, 625, 2000)], and then rnorm(1000)[c(1, 1000)].
FROM_R = {
    2021: "0.451267366763204 0.68149048415944 0.158046995289624 0.965813733870164 "
    "0.80959540042074 -1.03700508586245",
    1: "0.2655086631421 0.136487586190924 0.324865140486509 0.387112989090383 "
    "1.13496508865819 -0.311973356192691",
    -5: "0.734594767913222 0.31926427106373 0.206662686774507 0.711929896147922 "
    "-0.467819335682543 -0.094976384979169",
    2**31 - 1: "0.689667426748201 0.460125745972618 0.100620198529214 0.478973445715383 "
    "0.827033990015145 0.484206073785179",
}


@pytest.mark.parametrize("seed", FROM_R)
def test_the_stream_of_r(seed):
    stream = sim.RStream(seed)
    uniform, normal = stream.random((80, 25)).ravel(), stream.standard_normal((10, 100)).ravel()
    expected = [float(word) for word in FROM_R[seed].split()]
    assert [*uniform[[0, 623, 624, -1]], *normal[[0, -1]]] == pytest.approx(expected, rel=1e-13)


def test_the_stream_of_matlab():
    """The Twister's reference seed gives 3499211612 and 581869302 first, and MATLAB joins them."""
    first = ((3499211612 >> 5) * 2**26 + (581869302 >> 6)) / 2**53
    assert sim.MatlabStream().random(1).item() == first
    assert sim.MatlabStream(1).random((1, 2)).round(4).tolist() == [[0.417, 0.7203]]


@pytest.mark.parametrize(
    ("stream", "seed"), [(sim.RStream, 2**31), (sim.MatlabStream, -1), (sim.RStream, 1.5)]
)
def test_a_seed_that_the_program_would_not_take_is_refused(stream, seed):
    with pytest.raises(ValueError, match="whole number"):
        stream(seed)


def study(seed, replications=1000):
    """The mean of n uniform values, and an MSE that one replication may carry."""
    stream, results = sim.RStream(seed), {}
    for n in range(2, 12):
        u = stream.random((replications, n))
        results["T", f"n={n}", "bias"] = sim.bias(u.mean(axis=1), 0.5)
        results["T", f"n={n}", "MSE"] = sim.mse(u[:, 0] ** -1.0, 1)
    return results


def ledger_of(printed_by):
    published = {key: audit.Printed(f"{m.value:.5f}") for key, m in study(printed_by).items()}
    return audit.Ledger(published, study(99), 1000)


def test_the_papers_stream_lifts_the_cells_that_had_no_power():
    ledger = ledger_of(2021)
    before = ledger.frame()
    replay = ledger.replay("R's seed 2021", study, 2021)
    after = ledger.frame()
    assert replay.is_the_papers and "20 of 20 numbers" in str(replay) and max(replay.by_luck) < 2
    assert (before.verdict == "undetermined").sum() >= 8 and before.replayed.isna().all()
    assert (after.verdict == before.verdict.replace("undetermined", "reproduced")).all()
    assert after.replayed.tolist() == pytest.approx(
        after.published.astype(float).tolist(), abs=6e-6
    )


def test_another_stream_confirms_nothing_and_condemns_nothing():
    ledger = ledger_of(7)
    before = ledger.frame()
    replay = ledger.replay("R's seed 2021", study, 2021)
    assert not replay.is_the_papers and not replay.confirmed and "not shown" in str(replay)
    assert ledger.frame().drop(columns="replayed").equals(before.drop(columns="replayed"))


@pytest.mark.parametrize(("matches", "is_the_papers"), [(19, True), (18, False)])
def test_the_count_must_stand_five_deviations_above_luck(matches, is_the_papers):
    """Other seeds match 5 cells or 6, and 5.6 + 5 sqrt(6.6) is 18.4."""
    keys = [("T", str(i), "x") for i in range(30)]
    ledger = audit.Ledger(dict.fromkeys(keys, audit.Printed("1.0")), dict.fromkeys(keys, 1))

    def matching(seed):
        return {
            key: 1.04 if i < (5 + seed % 2 if seed else matches) else 1.06
            for i, key in enumerate(keys)
        }

    replay = ledger.replay("a stream", matching, 0)
    assert replay.by_luck == [6, 5, 6, 5, 6] and replay.is_the_papers == is_the_papers
    assert replay.confirmed == (set(keys[6:matches]) if is_the_papers else set())
    with pytest.raises(ValueError, match="5 other seeds"):
        ledger.replay("a stream", matching, 0, [0, 1, 2, 3, 4])
    with pytest.raises(ValueError, match="match no printed"):
        ledger.replay("a stream", lambda seed: {("T", "1", "y"): 1}, 0)


def test_the_examples_in_the_guide_run(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    text, scope = (ROOT / "docs/adding-a-paper.md").read_text("utf-8"), {}
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    (of_a_replay,) = (code for code in examples if ".replay(" in code)
    exec(of_a_replay, scope)
    assert capsys.readouterr().out.strip() in " ".join(text.split())
    assert np.isfinite(scope["ledger"].frame().replayed).any()

"""Small errors that lean one way. `make calibrate` measures the same rates more finely."""

import numpy as np
import pytest
from benchmarks.tables import flagged_share

from fuzzylib import audit
from fuzzylib import simulation as sim


@pytest.mark.slow
def test_mses_that_are_all_five_per_cent_high_are_caught():
    assert flagged_share(shared=0, factor=1.05, tables=150) >= 0.85


@pytest.mark.slow
@pytest.mark.parametrize("shared", [0, 0.9])
def test_honest_tables_pass_whether_or_not_their_cells_share_samples(shared):
    assert flagged_share(shared, factor=1, tables=150) <= 0.035


def test_the_pooled_test_uses_the_dependence():
    """Each cell is 1.5 standard errors high. Nine copies of one cell are still one cell."""
    rng, rows = np.random.default_rng(1), [("T", str(i), "x") for i in range(9)]
    published = dict.fromkeys(rows, audit.Printed(f"{10 + 1.5 * (2 / 1000) ** 0.5:.5f}"))
    published = audit.declare(published, shared_seed=False)
    signs = np.tile([-1.0, 1.0], 500)
    for draw, p, verdict in (
        (lambda: signs, 0.134, "reproduced"),
        (lambda: rng.permutation(signs), 0, "differs"),
    ):
        ledger = audit.Ledger(published, {row: sim.average(10 + draw()) for row in rows}, 1000)
        table = ledger.tables().loc["T"]
        assert table.pooled_p == pytest.approx(p, abs=0.002) and table.verdict == verdict
        assert table.reproduced == 9 and ("too large" in table.note) == (verdict == "differs")

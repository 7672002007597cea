"""How often a whole table is flagged, when it is honest and when all its MSEs lean one way."""

import numpy as np
from tqdm import trange

from fuzzylib import audit
from fuzzylib import simulation as sim

CELLS, REPLICATIONS = 24, 1000


def flagged_share(shared: float, factor: float, tables: int, with_bias: bool = False) -> float:
    """The estimates are normal, and ``shared`` is the correlation between any two cells'."""
    rng = np.random.default_rng([2026, int(100 * shared), int(100 * factor)])

    def study() -> dict[tuple[str, str, str], sim.Measure]:
        common, own = rng.standard_normal(REPLICATIONS), rng.standard_normal((CELLS, REPLICATIONS))
        estimates = shared**0.5 * common + (1 - shared) ** 0.5 * own
        measures = {"MSE": sim.mse} | ({"bias": sim.bias} if with_bias else {})
        return {
            ("T", str(row), name): measure(values, 0)
            for row, values in enumerate(estimates)
            for name, measure in measures.items()
        }

    flagged = 0
    for _ in trange(tables, desc="tables", leave=False, disable=None):
        printed = {key: audit.Printed(f"{factor * m.value:.4f}") for key, m in study().items()}
        flagged += audit.Ledger(printed, study(), REPLICATIONS).tables().verdict.item() == "differs"
    return flagged / tables


if __name__ == "__main__":
    for shared, factor, with_bias in (
        (0, 1.05, False),
        (0, 1, False),
        (0.9, 1, False),
        (0.5, 1, True),
    ):
        share = flagged_share(shared, factor, 2000, with_bias)
        print(f"correlation {shared}, factor {factor}, biases {with_bias}: {share:.1%} flagged")

"""How often a whole table is flagged, when it is honest and when all its MSEs lean one way."""

import numpy as np
from tqdm import trange

from fuzzylib import audit
from fuzzylib import simulation as sim

CELLS, REPLICATIONS = 24, 1000


def differs(printed: dict, ours: dict) -> bool:
    return audit.Ledger(printed, ours, REPLICATIONS).tables().verdict.item() == "differs"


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
        flagged += differs(audit.declare(printed, shared_seed=False), study())
    return flagged / tables


def shares_with_a_shared_seed(tables: int) -> dict[bool | None, float]:
    """How many honest tables differ, by what is declared, when each design has the same stream."""
    rng, flagged = np.random.default_rng(2026), dict.fromkeys([None, True, False], 0)
    sizes = range(20, 20 + CELLS)

    def mse(normals: np.ndarray, n: int) -> sim.Measure:
        return sim.mse(normals[:, :n].mean(axis=1), 0)

    for _ in trange(tables, desc="tables", leave=False, disable=None):
        stream = rng.standard_normal((REPLICATIONS, max(sizes)))
        printed = {
            ("T", str(n), "MSE"): audit.Printed(f"{mse(stream, n).value:.5f}") for n in sizes
        }
        ours = {("T", str(n), "MSE"): mse(rng.standard_normal(stream.shape), n) for n in sizes}
        for shared in flagged:
            told = printed if shared is None else audit.declare(printed, shared_seed=shared)
            flagged[shared] += differs(told, ours)
    return {shared: count / tables for shared, count in flagged.items()}


if __name__ == "__main__":
    for shared, factor, with_bias in (
        (0, 1.05, False),
        (0, 1, False),
        (0.9, 1, False),
        (0.5, 1, True),
    ):
        share = flagged_share(shared, factor, 2000, with_bias)
        print(f"correlation {shared}, factor {factor}, biases {with_bias}: {share:.1%} flagged")
    for declared, share in shares_with_a_shared_seed(1000).items():
        print(f"a seed that is reset, with shared_seed={declared}: {share:.1%} flagged")

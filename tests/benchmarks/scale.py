"""Large samples, and the cost of EM."""

import timeit
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np

import fuzzylib as fz

ROOT = Path(__file__).resolve().parents[2]
LOMAX = {"shape": 1.5, "scale": 3}


def seconds(call: Callable[[], object], repeat: int = 5) -> float:
    return min(timeit.repeat(call, number=1, repeat=repeat))


def triangles(name: str, **params: float) -> None:
    x = fz.get_family(name).sample(1_000_000, 1, **params)
    small, large = (
        seconds(lambda n=n: fz.fit(fz.Sample.around(x[:n], 0.05), name)) for n in (100_000, len(x))
    )
    tracemalloc.start()
    status = fz.fit(fz.Sample.around(x, 0.05), name).status
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"{name}, a million triangles: {status}, {large:.2f} s, {large / small:.1f} times", end=" "
    )
    print(f"100,000, {peak:.0f} MB of arrays")


def partitions() -> None:
    labels = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])
    chances = fz.class_probabilities(labels, "lomax", shape=1, scale=1)
    for n in 100, 10**4, 10**6:
        took = seconds(
            lambda n=n: fz.fit(labels.sample(fz.draw_counts(chances, n, 1000, 1)), "lomax")
        )
        print(f"1,000 partition samples of n = {n:,}, drawn and fitted: {took:.2f} s")


def em_against_newton() -> None:
    """The Lomax paper's EM, which needs two conditional means a step, on its rainfall data."""
    clouds = fz.read_sample(ROOT / "data/examples/rainfall.csv").a
    clouds, rate = (
        fz.Sample.around(clouds, 0.05, 0.03),
        fz.get_family("lomax").renamed(alpha="shape", lam="1/scale"),
    )

    def papers_em() -> int:
        old, new, steps = (0.0, 0.0), (1.0, 0.01), 0
        while np.hypot(*np.subtract(new, old)) >= 1e-6:
            (alpha, lam), old, steps = new, new, steps + 1
            functions = lambda t, lam=lam: np.log1p(lam * t), lambda t, lam=lam: t / (1 + lam * t)
            log, ratio = (
                fz.conditional_mean(clouds, rate, g, alpha=alpha, lam=lam).mean() for g in functions
            )
            new = 1 / log, 1 / ((1 / log + 1) * ratio)
        return steps

    start = {"alpha": 1, "lam": 0.01}
    runs = {
        "the paper's EM": papers_em,
        "Newton": lambda: fz.fit(clouds, rate, start=start).iterations,
    }
    for label, run in runs.items():
        print(f"rainfall, {label}: {run()} steps in {1e3 * seconds(run, 5):.1f} ms")


if __name__ == "__main__":
    triangles("lomax", **LOMAX)
    triangles("burr12", alpha=1.5, beta=0.8)
    triangles("weibull", shape=1.5, scale=2)
    partitions()
    em_against_newton()

"""Time one job for long_jobs.py, in a process of its own, so that the peak memory is the job's."""

import json
import resource
import sys
import timeit

import numpy as np

import fuzzylib as fz

LAWS = {"weibull": {"shape": 1.5, "scale": 2}, "lomax": {"shape": 1.5, "scale": 3}}


def posterior(family: str, size: str) -> dict[str, float]:
    sample = fz.Sample.around(fz.get_family(family).sample(int(size), 1, **LAWS[family]), 0.05)
    fz.Posterior(fz.Sample.exact([1, 2, 4]), "exponential", (1, 1)).summary()  # does the imports
    one_fit = np.median(timeit.repeat(lambda: fz.fit(sample, family), number=5, repeat=15)) / 5
    took = timeit.timeit(lambda: fz.Posterior(sample, family, (1, 0.1)).summary(), number=1)
    return {"seconds": took, "one fit": one_fit}


def ridge(family: str) -> dict[str, float]:
    """The lifetimes come from the law at the end of the family's ridge."""
    draws = np.random.default_rng(1)
    x = draws.lognormal(size=100_000) if "gengamma" in family else 2 * draws.weibull(1.5, 100_000)
    fz.get_family(family)  # does the imports
    return {"seconds": timeit.timeit(lambda: fz.fit(fz.Sample.exact(x), family), number=1)}


if __name__ == "__main__":
    found = {"posterior": posterior, "ridge": ridge}[sys.argv[1]](*sys.argv[2:])
    per_megabyte = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / per_megabyte
    print(json.dumps(found | {"MB": peak}))

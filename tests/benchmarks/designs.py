"""Ways to observe a law imprecisely, for measuring the goodness-of-fit test."""

import numpy as np

import fuzzylib as fz

LABELS = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])


def censored(rng, law):
    x, end = law.ppf(rng.random(50)), rng.uniform(0.3, 3, 50)
    return fz.Sample.interval(np.minimum(x, end), np.where(x > end, np.inf, x))


def ordered(rng, law, scheme):
    return law.isf(np.exp(-scheme.cumulative_hazards(1, rng)[0]))


def progressive(rng, law):
    removed = [1, 0] * 17
    x = ordered(rng, law, fz.Scheme.progressive(removed))
    return fz.Sample.progressive(fz.Sample.around(x, 0.05), removed)


GOODNESS = {
    "exact": lambda rng, law: fz.Sample.exact(law.ppf(rng.random(50))),
    "triangles of 5%": lambda rng, law: fz.Sample.around(law.ppf(rng.random(50)), 0.05),
    "eight fuzzy classes": lambda rng, law: LABELS.encode(law.ppf(rng.random(50)), seed=rng),
    "right-censored": censored,
    "fuzzy progressive": progressive,
    "ten records": lambda rng, law: fz.Sample.records(ordered(rng, law, fz.Scheme.records(10))),
}

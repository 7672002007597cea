"""Follow a curved ridge in long strides, where Newton's straight steps can only crawl.

The parameter that has moved furthest leads. Every two strides double its distance from the start.
The others then climb back to the crest, from where its course so far says that it will be.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._types import Array
from .newton import CONVERGED, EDGE, PATIENCE, RUNAWAY, Objective, Optimum, maximise

FIRST_STRIDES = (0.0, 0.15)  # in doublings: short, until the crest's course is known
STRIDE = 0.5
CLIMB = 10  # evaluations in which to regain the crest


def follow_crest(
    objective: Objective, start: Array, reached: Array, free: Sequence[int], flat: float, row: Array
) -> tuple[Optimum, bool]:
    """Go on from ``reached`` to the top of the crest, and say whether it comes down beyond that.

    A crest that levels off, or still rises at the edge of the numbers, is a runaway. One that is
    lost, or grows steeper, may be an effect of rounding. Unless it had levelled off by then, the
    ordinary search resumes.
    """
    from scipy.optimize import minimize_scalar

    leader = max(free, key=lambda j: abs(reached[j] - start[j]))
    others, way = [j for j in free if j != leader], reached[leader] - start[leader]
    crest: dict[float, Optimum] = {}

    def height(doublings: float) -> float:
        guess = reached.copy()
        if nearest := sorted(crest, key=lambda known: abs(known - doublings))[:3]:
            course = [crest[known].point[0, others] for known in nearest]
            guess[others] = np.polyfit(np.subtract(nearest, doublings), course, len(course) - 1)[-1]
        guess[leader] = start[leader] + way * 2**doublings
        end = maximise(objective, guess[None], others, flat, row, most=CLIMB, no_gain=flat / 10)
        crest[doublings] = end
        return end.value[0]

    def top() -> Array:
        return max(crest.values(), key=lambda end: end.value[0]).point

    edge = np.log2((np.sign(way) * EDGE - start[leader]) / way)
    strides, heights = np.r_[FIRST_STRIDES, np.arange(STRIDE, edge, STRIDE)], np.empty(0)
    for count, stride in enumerate(strides, 1):
        heights = np.r_[heights, height(stride)]
        slopes = np.diff(heights) / np.diff(2 ** strides[:count])
        # An unfinished climb can show that the crest rises, but not that it falls.
        is_lost = crest[stride].outcome[0] != CONVERGED and heights.argmax() < count - 1
        if is_lost or (np.diff(slopes) > flat).any():
            del crest[stride]
            if count > 3 and abs(heights[-2] - heights[-3]) < flat:
                break
            return maximise(objective, reached[None], free, flat, row), False
        if heights[-1] < heights.max() - flat:
            around = strides[heights.argmax()] + np.array([-STRIDE, STRIDE])
            minimize_scalar(lambda at: -height(at), bounds=around, options={"xatol": 0.02})
            return maximise(objective, top(), free, flat, row, most=PATIENCE), True
        if count > 3 and np.ptp(heights[-3:]) < flat:
            break
    end = maximise(objective, top(), free, flat, row, most=1)
    return end._replace(outcome=np.array([RUNAWAY])), False

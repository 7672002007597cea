r"""The joint probability of ordered failures whose reports overlap.

With :math:`w_i = \mu_i f S^{R_i}`, it is the integral of :math:`\prod_i w_i(x_i)` over
:math:`x_1 < \dots < x_m`. Where reports do not overlap, the order holds anyway, and the integral
is a product. Elsewhere it comes from the forward recursion

.. math:: G_0 = 1, \qquad G_i(t) = \int_0^t w_i(x)\,G_{i-1}(x)\,dx,

which ends at :math:`G_m(\infty)`. The same recursion, run from the right, gives :math:`B_i(t)`,
the integral over the failures after the i-th. Given all the reports, the i-th failure then has
a density proportional to :math:`G_{i-1} w_i B_i`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._types import Array
from ..families.jet import Jet, outer
from ..families.numerics import Numerics
from ..observations.sample import Sample
from . import probability
from .law import Law
from .recursion import NODES, WEIGHTS, Curve, roughness, sweep

CROWDED = 5  # failures expected in one panel, beyond which its twelve nodes lose digits
ROUGH = 1e-5  # a panel's error is about the square of its roughness
MOST_ROUNDS, MOST_PANELS = 30, 4000  # of halving; beyond these it gives no number
EARLY_HAZARDS = 10.0 ** -np.array([14, 10, 7, 5, 3, 2, 1])  # where to cut a panel from 0


class Solution(NamedTuple):
    """Each failure's law given all the reports. The lists have one entry a failure."""

    log_probability: float
    edges: Array  # of the panels
    x: Array  # (panels, nodes)
    spans: list[slice]  # the panels in which the failure can lie
    factors: list[Jet]  # log f + R log S, on those panels
    before: list[Curve]  # G_{i-1}; its further rows weight it by the earlier failures' score
    weights: list[Curve]  # w_i dx
    chances: list[Array]  # sums to 1 over the nodes


class Overlap(NamedTuple):
    """Successive failures, each of whose reports overlaps the next.

    ``earliest`` and ``latest`` bound each failure, given its report and its place in the order.
    """

    first: int  # the place of the first of them in its sample
    reports: Sample
    removed: Array
    earliest: Array
    latest: Array
    ahead: int = 0  # unlisted failures that precede a lone one, in the same interval

    def _first_edges(self, numerics: Numerics, params: Array) -> Array:
        """Cut at every corner, and again where many failures would share a panel."""
        corners = np.ravel(self.reports.corners)
        edges = np.unique(np.clip(corners, self.earliest[0], self.latest[-1]))
        share = 1 / (self.latest - self.earliest)
        started, ended = (
            np.searchsorted(v, edges[:-1], "right") for v in (self.earliest, self.latest)
        )
        cumulative = np.r_[0, np.cumsum(share)]
        expected = (cumulative[started] - cumulative[ended]) * np.diff(edges)
        place = np.r_[0, np.cumsum(np.ceil(np.maximum(expected, 1) / 3))]
        edges = np.interp(np.arange(place[-1] + 1), place, edges)
        if edges[0] == 0:  # panels are laid in log x, so start where next to nothing has failed
            hazard = min(
                -numerics.log_survival(edges[1:2], *params)[0], 1 / (1 + self.removed).sum()
            )
            early = np.nan_to_num(numerics.time_at(hazard * EARLY_HAZARDS, *params))
            early = np.clip(early, 1e-300, edges[1] / 2)
            edges = np.unique(np.r_[early, edges[1:]])
        return edges

    def _solve_on(self, edges: Array, law: Law) -> Solution:
        widths = np.log1p(np.diff(edges) / edges[:-1])[:, None]
        x = edges[:-1, None] * np.exp(NODES * widths)
        log_density = law.log_density(x)
        log_survival = law.log_survival(x) if self.removed.any() else log_density
        if self.ahead:
            # G is then known: the mass up to x, to the power `ahead`, over its factorial.
            so_far = law.log_mass(np.full_like(x, self.earliest[0]), x)
            pairs = zip(log_density, so_far, strict=True)
            log_density = Jet(*(f + self.ahead * mass for f, mass in pairs))
            log_density.value[...] -= math.lgamma(self.ahead + 1)
        starts, stops = (
            np.searchsorted(edges, bound).tolist() for bound in (self.earliest, self.latest)
        )
        spans, factors, weights, dx = list(map(slice, starts, stops)), [], [], x * widths
        corners = np.transpose(self.reports.corners).tolist()
        for span, removed, (a, b, c, d) in zip(spans, self.removed, corners, strict=True):
            factor = Jet(*(part[..., span, :] for part in log_density))
            if removed:
                pairs = zip(factor, log_survival, strict=True)
                factor = Jet(*(f + removed * s[..., span, :] for f, s in pairs))
            top = np.maximum(factor.value.max(axis=1), -1e290)
            weight = np.exp(factor.value - top[:, None]) * dx[span]
            if a < b or c < d:
                weight *= np.interp(x[span], [a, b, c, d], [0, 1, 1, 0])
            factors.append(factor)
            weights.append(Curve(span.start, top, weight[None]))

        before, log_probability = sweep(weights, [factor.gradient for factor in factors])
        mirrored, _ = sweep([weight.mirrored(len(x)) for weight in reversed(weights)])
        after = [curve.mirrored(len(x)) for curve in reversed(mirrored)]
        chances = []
        for left, weight, right in zip(before, weights, after, strict=True):
            scale = left.log_scale + weight.log_scale + right.log_scale
            chance = left.values[0] * weight.values[0] * right.values[0] * WEIGHTS
            chance *= np.exp(scale - scale.max())[:, None]
            chances.append(chance / abs(chance.sum()))
        return Solution(log_probability, edges, x, spans, factors, before, weights, chances)

    def solve(self, numerics: Numerics, params: Array, derivatives: bool = False) -> Solution:
        """Halve every panel that is crowded, or on which a density is rough, until none is."""
        law = Law(numerics, params[:, None], derivatives=derivatives)
        edges = self._first_edges(numerics, params)
        for _ in range(MOST_ROUNDS):
            found = self._solve_on(edges, law)
            chances = np.concatenate(found.chances)
            panel = np.concatenate([np.arange(span.start, span.stop) for span in found.spans])
            crowded = np.bincount(panel, np.abs(chances).sum(axis=1)) > CROWDED
            rough = np.bincount(panel, roughness(chances)) > ROUGH
            if not (bad := np.flatnonzero(crowded | rough)).size:
                return found
            if len(edges) > MOST_PANELS + 10 * len(self.removed):
                break
            edges = np.unique(np.r_[edges, np.sqrt(edges[bad]) * np.sqrt(edges[bad + 1])])
        return found._replace(log_probability=np.nan)

    def _are_alike(self) -> bool:
        """Whether the failures share one report, and no unit leaves before the last of them."""
        a, _, _, d = corners = np.array(self.reports.corners)
        uncut = self.earliest[0] == a[0] and self.latest[-1] == d[0]
        return uncut and not self.removed[:-1].any() and not np.ptp(corners, axis=1).any()

    def log_probability(self, numerics: Numerics, params: Array, derivatives: bool) -> Jet:
        """The score is the mean of the summed complete-data scores, as for one observation.

        The Hessian needs the variance of that sum. Its cross terms pair each failure's score with
        the mean of those before it, which the forward recursion carries along.
        """
        if (count := len(self.removed)) > 1 and self._are_alike():
            a, b, c, d = corners = np.array(self.reports.corners)[:, :1]
            if not self.removed[-1]:  # every order is as likely as any other
                law = Law(numerics, params[:, None], derivatives=derivatives)
                one, orders = probability.fuzzy(law, corners).take(0), math.lgamma(count + 1)
                return Jet(count * one.value - orders, count * one.gradient, count * one.hessian)
            if a == b and c == d:
                report = Sample(a, b, c, d, np.ones(1))
                last = Overlap(self.first, report, self.removed[-1:], a, d, count - 1)
                return last.log_probability(numerics, params, derivatives)
        found = self.solve(numerics, params, derivatives)
        if not derivatives:
            return Jet.bare(np.array(found.log_probability))
        chance = np.concatenate(found.chances).ravel()
        kept = np.abs(chance) > 1e-25  # a node of no weight may have undefined derivatives

        def at_nodes(parts: list[Array]) -> Array:
            joined = np.concatenate(parts, axis=-2)
            return joined.reshape(*joined.shape[:-2], -1)[..., kept]

        own = at_nodes([factor.gradient for factor in found.factors])
        curvature = at_nodes([factor.hessian for factor in found.factors])
        before = at_nodes([curve.values for curve in found.before])
        earlier = before[1:] / before[0]
        second = curvature + outer(own, own + earlier) + outer(earlier, own)
        score = own @ chance[kept]
        hessian = second @ chance[kept] - outer(score, score)
        return Jet(np.array(found.log_probability), score, hessian)

    def marginals(self, numerics: Numerics, params: Array) -> tuple[Array, Array, Array]:
        """Each failure's law given all the reports: its number, a time, and that time's chance."""
        found = self.solve(numerics, params)
        owner = np.repeat(np.arange(len(found.spans)), [chance.size for chance in found.chances])
        x = np.concatenate([found.x[span] for span in found.spans])
        return owner, x.ravel(), np.concatenate(found.chances).ravel()

    def draw(self, numerics: Numerics, params: Array, rng: np.random.Generator) -> Array:
        """Draw the failures backwards. Given the next one, t, each has the cdf G_i(x) / G_i(t)."""
        found, times, limit = self.solve(numerics, params), [], np.inf
        for i in reversed(range(len(found.spans))):
            left, weight, span = found.before[i], found.weights[i], found.spans[i]
            masses = np.maximum(left.values[0] * weight.values[0] * WEIGHTS, 1e-300)
            log_masses = np.log(masses) + (left.log_scale + weight.log_scale)[:, None]
            log_cdf = np.logaddexp.accumulate(log_masses.ravel())
            low, high = (found.edges[span.start + j : span.stop + j, None] for j in (0, 1))
            ends = (low * (high / low) ** np.cumsum(WEIGHTS)).ravel()  # of each node's stretch
            target = np.interp(limit, ends, log_cdf) + np.log1p(-rng.random())
            limit = min(np.interp(target, log_cdf, ends), limit)
            times.append(limit)
        return np.array(times[::-1])


def overlaps(sample: Sample) -> tuple[dict[int, list[Overlap]], Array]:
    """The groups of overlapping failures by replication, and which observations are in none."""
    alone = np.ones(sample.a.shape, dtype=bool)
    if sample.scheme is None or (sample.a == sample.d).all():
        return {}, alone
    a, d = np.atleast_2d(sample.a), np.atleast_2d(sample.d)
    earliest = np.maximum.accumulate(a, axis=1)
    latest = np.minimum.accumulate(d[:, ::-1], axis=1)[:, ::-1]
    meets_next = latest[:, :-1] > earliest[:, 1:]
    involved = (earliest > a) | (latest < d)  # cut short by a neighbour, even an exact one
    involved[:, :-1] |= meets_next
    involved[:, 1:] |= meets_next
    groups: dict[int, list[Overlap]] = {}
    removed = sample.removed
    for row in np.flatnonzero(involved.any(axis=1)).tolist():
        one = sample.replication(row)
        bounds = np.r_[0, 1 + np.flatnonzero(~meets_next[row]), len(sample)]
        for part in map(slice, bounds[:-1], bounds[1:]):
            if involved[row, part.start]:
                reports = Sample(
                    one.a[part], one.b[part], one.c[part], one.d[part], one.counts[part]
                )
                limits = earliest[row, part], latest[row, part]
                group = Overlap(int(part.start), reports, removed[part], *limits)
                groups.setdefault(row, []).append(group)
    return groups, ~involved.reshape(alone.shape)

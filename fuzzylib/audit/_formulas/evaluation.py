"""The value of a SymPy expression at one point, in floating point of a chosen precision.

Substitution would let SymPy start exact work that has no end, and would not tell how many digits
the expression needs. So the expression is walked here, and never rebuilt.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import mpmath
import sympy as sp
from mpmath import mp
from sympy.core.function import AppliedUndef

Number = Any  # mpmath's, real or complex

UNKNOWNS = (sp.Symbol, sp.Indexed, AppliedUndef, sp.Derivative)
MAX_EXPONENT = mpmath.mpf(2) ** 512
MAX_SPECIAL_ARGUMENT, MAX_SPECIAL_BITS = 1000, 1500  # beyond these, a special function is slow
MAX_COMPLEX_BITS = 100_000  # mpmath may add the two parts of a complex number exactly
MAX_TERMS = 1000  # of all the sums and indefinite integrals inside one another


class OutOfReach(ValueError):
    """An expression cannot be evaluated well enough, for the reason that the message gives."""

    def __str__(self) -> str:
        return f"cannot check the formula: {self.args[0]}"


@dataclass
class Evaluation:
    """Values at one point, at mpmath's present precision. What has no value there is NaN.

    ``span`` becomes the most bits between the sizes of any quantities that were combined. With a
    precision below that, the smaller one is lost.
    """

    draw: Callable[[sp.Basic], Number]  # the value of each unknown
    bound: dict[sp.Symbol, sp.Expr]  # what stands for the counts and the indices of sums
    quadrature: tuple[int, int]  # its digits, and its degree
    variable: sp.Symbol | None = None  # of the definite integral that this is inside
    terms: int = 1  # of the sums that this is inside
    known: dict[sp.Basic, Number] = field(default_factory=dict)
    integrals: list[tuple[Number, Number]] = field(default_factory=list)  # values and sizes
    span: float = 0
    is_real: bool = True  # of every step, and not only of the result

    def value(self, expression: sp.Basic) -> Number:
        """The value of an expression, of which each part is computed once."""
        if (value := self.known.get(expression)) is None:
            try:
                value = self._computed(expression)
            except ZeroDivisionError:
                value = mp.nan
            if isinstance(value, mp.mpc):
                self.is_real = False
                parts = [part for part in (value.real, value.imag) if part]
                if not all(abs(mp.mag(part)) < MAX_COMPLEX_BITS for part in parts):
                    value = self._given_up()
            self.known[expression] = value
        return value

    def _computed(self, node: sp.Basic) -> Number:
        if node.is_Mul:
            return mp.fprod(map(self.value, node.args))
        if node.is_Add:
            terms = [self.value(term) for term in node.args]
            self._combine(*terms)
            return mp.fsum(terms)
        if node.is_Pow or isinstance(node, sp.exp):
            return self._power(*node.as_base_exp())
        if node.is_Rational:
            self.span = max(self.span, node.p.bit_length(), node.q.bit_length())
            return mp.mpf(node.p) / node.q
        if node in (sp.oo, -sp.oo):
            return mp.mpf(float(node))
        if isinstance(node, UNKNOWNS):
            return self._unknown(node)
        if isinstance(node, sp.log):
            return mp.log(self.value(node.args[0]))
        if isinstance(node, sp.gamma):
            return self._gamma(self.value(node.args[0]))
        if isinstance(node, sp.Sum | sp.Product | sp.Integral):
            return self._repeated(node)
        if isinstance(node, sp.Piecewise):
            chosen = (piece for piece, condition in node.args if self._with_numbers(condition))
            return self.value(next(chosen, sp.nan))
        return self._by_sympy(node)

    def _combine(self, *values: Number) -> None:
        sizes = [mp.mag(value) for value in values if mp.isnormal(value)]
        self.span = max(self.span, max(sizes, default=0) - min(sizes, default=0))

    def _unknown(self, node: sp.Basic) -> Number:
        if self.variable is not None and node.has(self.variable):
            raise OutOfReach(f"a definite integral holds the unknown function {node}")
        named = node.xreplace(self.bound)
        return mp.mpf(int(named)) if named.is_Integer else self.draw(named)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Number:
        """A tiny exponent is lost beside 1, and a huge one multiplies the rounding error."""
        power = self.value(exponent)
        self._combine(power, 1)
        if abs(power) > MAX_EXPONENT:
            unknown = self._given_up()
            vanishes = base is sp.E and mp.re(power) < 0  # as in the far tail of an integrand
            return mp.zero if vanishes else unknown
        return mp.exp(power) if base is sp.E else mp.power(self.value(base), power)

    def _gamma(self, argument: Number) -> Number:
        self._combine(argument, 1)
        if mp.prec > MAX_SPECIAL_BITS or abs(argument) > MAX_EXPONENT:
            return self._given_up()
        return mp.gamma(argument) if mp.isfinite(argument) and not mp.isnpint(argument) else mp.nan

    def _given_up(self) -> Number:
        self.span = math.inf
        return mp.nan

    def _with_numbers(self, node: sp.Basic) -> sp.Basic:
        """A function or a condition, with the value of each argument in its place."""
        arguments = []
        for part in node.args:
            if not isinstance(part, sp.Expr):
                part = self._with_numbers(part)
            elif not part.is_Integer:
                self._combine(value := self.value(part), 1)
                part = sp.sympify(value)
            arguments.append(part)
        return node.func(*arguments) if arguments else node

    def _by_sympy(self, node: sp.Basic) -> Number:
        """A constant, or a function that has no rule here."""
        if isinstance(node, sp.Function) and not isinstance(node, sp.Abs):
            sizes = [abs(self.value(part)) for part in node.args if isinstance(part, sp.Expr)]
            if mp.prec > MAX_SPECIAL_BITS or any(size > MAX_SPECIAL_ARGUMENT for size in sizes):
                return self._given_up()
        try:
            real, imaginary = self._with_numbers(node).evalf(mp.dps + 3).as_real_imag()
            return mp.mpc(real, imaginary) if imaginary else mp.mpf(real)
        except (TypeError, ValueError):  # as at a pole
            return mp.nan

    def _inner(self, bound: dict[sp.Symbol, sp.Expr], terms: int = 1) -> Evaluation:
        """An evaluation for one of so many terms of a sum or an integral."""
        if self.terms * terms > MAX_TERMS:
            raise OutOfReach(f"its sums and integrals have more than {MAX_TERMS} terms")
        inner = replace(self, bound=self.bound | bound, terms=self.terms * terms, known={})
        if self.variable in bound:
            inner.variable = None
        elif self.variable is not None:
            inner.known[self.variable] = self.known[self.variable]
        return inner

    def _within(self, inner: Evaluation, expression: sp.Expr) -> Number:
        value = inner.value(expression)
        self.span, self.is_real = max(self.span, inner.span), self.is_real and inner.is_real
        return value

    def _repeated(self, node: sp.Sum | sp.Product | sp.Integral) -> Number:
        """A sum, a product or an integral, by its outermost variable."""
        *inner_limits, (variable, *ends) = node.limits
        body = node.func(node.function, *inner_limits) if inner_limits else node.function
        if isinstance(node, sp.Integral) and len(ends) == 2:
            if self.variable in node.free_symbols:
                raise OutOfReach("one definite integral depends on the variable of another")
            return self._integral(body, variable, *map(self.value, ends))
        if isinstance(node, sp.Integral):  # against a measure on three points, all unknown
            if ends:
                raise OutOfReach("an integral needs both of its limits, or neither")
            places = [self._inner({variable: sp.Symbol(f"place {k}")}, 3) for k in range(3)]
            weights = [self.draw(sp.Symbol(f"weight {k}")) for k in range(3)]
            terms = [w * self._within(at, body) for w, at in zip(weights, places, strict=True)]
        else:
            first, last = map(self.value, ends)
            if not (mp.isint(first) and mp.isint(last)):
                raise OutOfReach("a sum or a product must run between whole numbers")
            count = int(min(last - first + 1, MAX_TERMS + 1))
            if count < 0:
                return mp.nan
            indices = ({variable: sp.Integer(int(first) + k)} for k in range(count))
            terms = [self._within(self._inner(index, count), body) for index in indices]
        self._combine(*terms)
        return mp.fprod(terms) if isinstance(node, sp.Product) else mp.fsum(terms)

    def _integral(self, body: sp.Expr, variable: sp.Symbol, low: Number, high: Number) -> Number:
        """A definite integral, by quadrature."""
        is_finite = mp.isfinite(high - low)
        width = high - low if is_finite else 1
        start = next(filter(mp.isfinite, (low, high)), 0)
        step = -width if mp.ninf in (low, high) else width
        probe = self._inner({})
        probe.bound.pop(variable, None)
        probe.variable, probe.known[variable] = variable, start + step / mp.e
        scale = abs(self._within(probe, body) * width) or 1  # as mpmath's tolerance is absolute
        constants = {
            part: v for part, v in probe.known.items() if variable not in part.free_symbols
        }

        def integrand(place: Number) -> Number:
            probe.known = constants | {variable: place}
            return probe.value(body) / scale

        digits, degree = self.quadrature
        with mp.workdps(digits):
            value = mp.quad(integrand, [low, high], maxdegree=degree) * scale
        self.integrals.append((value, abs(value) + scale))
        return value

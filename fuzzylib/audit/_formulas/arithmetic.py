"""SymPy's arithmetic, within limits that are checked before it starts on the work.

SymPy works out every number exactly, as soon as an expression is built. It would never finish
9^9^9, so whatever reads a formula from text builds it with the functions here.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, reduce

import sympy as sp

MAX_DIGITS = 4000  # of one number; Python prints no integer that is much longer
SHORT_NUMBER = 4  # the digits of an exponent that does no harm
MAX_ROOT_WORK = 10_000  # the degree of a number's root, times the digits of that number
MAX_ROOT_DIGITS = 300  # of a number under a root, which SymPy tries to factor
MAX_DEPTH = 50  # of operations inside one another
MAX_SIZE = 100_000  # symbols, numbers and operations, with each name written out
MAX_STEPS = 1_000_000  # calls and returns inside SymPy, for one operation

Power = tuple[sp.Expr, sp.Expr]  # a base and its exponent


class TooLarge(ValueError):
    """A formula is beyond one of the limits, which the message names."""


def _limit_digits(digits: float) -> None:
    if not digits <= MAX_DIGITS:
        raise TooLarge(f"a number in it would have more than {MAX_DIGITS} digits")


def _digits(constant: sp.Expr) -> float:
    """About how many digits a constant needs, on either side of the point or of a fraction bar."""
    if constant.is_Rational:
        return math.log10(max(abs(constant.p), constant.q))
    size = abs(constant.evalf())
    return abs(float(sp.log(size))) / math.log(10) if size.is_Float and size else 0.0


class _OutOfSteps(BaseException):
    """Like an interruption from the keyboard, it is caught by nothing inside SymPy."""


@contextmanager
def _limited_steps() -> Iterator[None]:
    """Stop an operation whose cost cannot be foreseen, as when SymPy looks for a sum's sign.

    Steps are counted, and not seconds, so that a slow machine reads what a fast one does.
    """
    steps = 0

    def count(*_: object) -> None:
        nonlocal steps
        steps += 1
        if steps > MAX_STEPS:
            raise _OutOfSteps

    if sys.getprofile() is not None:  # an outer operation is counting, or a profiler is at work
        yield
        return
    sys.setprofile(count)
    try:
        yield
    except _OutOfSteps:
        raise TooLarge("a power in it is too high, or its nesting too deep, for SymPy") from None
    finally:
        sys.setprofile(None)


@lru_cache(maxsize=4096)
def _depth_and_size(expression: sp.Basic) -> tuple[int, int]:
    if expression.is_Number:
        _limit_digits(_digits(expression))
    parts = [_depth_and_size(part) for part in expression.args]
    depth = 1 + max((depth for depth, _ in parts), default=0)
    return depth, 1 + sum(size for _, size in parts)


def checked(expression: sp.Expr) -> sp.Expr:
    """An expression that has been built, if it is small enough to build on."""
    depth, size = _depth_and_size(expression)
    if depth > MAX_DEPTH:
        raise TooLarge(f"it is nested more than {MAX_DEPTH} deep")
    if size > MAX_SIZE:
        raise TooLarge(f"written out, it has more than {MAX_SIZE:,} parts")
    return expression


def _powers_of_constants(base: sp.Expr, exponent: sp.Expr) -> Iterator[Power]:
    """The powers that SymPy may work out on its way to this one, as 2^9 for (2x)^9."""
    for factor in sp.Mul.make_args(base):
        root, inner = (factor, sp.S.One) if factor.is_Rational else factor.as_base_exp()
        whole = inner * exponent
        if root.is_Mul:
            yield from _powers_of_constants(root, whole)
        elif root.is_number:
            yield root, sp.Add(*(term for term in sp.Add.make_args(whole) if term.is_number))
        if exponent != 1:  # SymPy turns exp(k log a) into a^k
            for term in whole.atoms(sp.Mul):
                for logarithm in (part for part in term.args if isinstance(part, sp.log)):
                    yield from _powers_of_constants(logarithm.args[0], term.as_coeff_Mul()[0])


def _limit_powers(powers: list[Power]) -> None:
    degree, digits_under_roots = 1, 0.0
    for base, exponent in powers:
        if base in (0, 1, -1) or not exponent.is_finite:
            continue
        _limit_digits(_digits(base) * float(abs(exponent.evalf())))
        if base.is_Rational and exponent.is_Rational and exponent.q > 1:
            degree = math.lcm(degree, exponent.q)
            digits_under_roots += _digits(base)
    is_too_fine = digits_under_roots and degree > MAX_ROOT_WORK / digits_under_roots
    if is_too_fine or digits_under_roots > MAX_ROOT_DIGITS:
        raise TooLarge("a root of a number is too long to find exactly; use fewer digits")


def number(text: str) -> sp.Rational:
    """The exact value of a decimal, which may end in a power of ten, as 1.5e3 does."""
    digits, _, exponent = text.lower().partition("e")
    _limit_digits(len(digits) + abs(float(exponent or 0)))
    return sp.Rational(text)


@_limited_steps()
def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """One expression to the power of another."""
    _limit_powers([*_powers_of_constants(base, exponent)])
    return checked(base**exponent)


@_limited_steps()
def product(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """One expression times another, in which SymPy will merge the roots of numbers."""
    _limit_powers([*_powers_of_constants(first, sp.S.One), *_powers_of_constants(second, sp.S.One)])
    return checked(first * second)


@_limited_steps()
def applied(function: Callable[..., sp.Expr], *arguments: sp.Expr) -> sp.Expr:
    """One of SymPy's functions or operations, at some arguments."""
    first = arguments[0]
    if function is sp.Mul:
        return reduce(product, arguments)
    if function is sp.Pow:
        return power(*arguments)
    if function is sp.exp:
        return power(sp.E, first)
    if function is sp.sqrt:
        return power(first, sp.S.Half)
    if function in (sp.gamma, sp.factorial) and first.is_number and first.is_finite:
        size = float(abs(first.evalf()))
        _limit_digits(size * math.log10(1 + size))
    return checked(function(*arguments))


def called(function: Callable[..., sp.Expr], arguments: Sequence[sp.Expr]) -> sp.Expr:
    """A notebook's own function, which may raise a number to the power of an argument.

    A long number is handed over as a symbol, and is put back within the limits.
    """
    stand_ins = {
        argument: sp.Dummy(positive=argument.is_positive)
        for argument in arguments
        if argument.is_number and _digits(argument) > SHORT_NUMBER
    }
    numbers = {symbol: argument for argument, symbol in stand_ins.items()}

    def put_back(part: sp.Basic) -> sp.Basic:
        if not part.has(*numbers):
            return part
        return numbers[part] if part in numbers else applied(part.func, *map(put_back, part.args))

    try:
        result = function(*(stand_ins.get(argument, argument) for argument in arguments))
    except TypeError:
        if not stand_ins:
            raise
        result = function(*arguments)  # it needs a number, as it does if it compares one
    return checked(put_back(sp.sympify(result)))

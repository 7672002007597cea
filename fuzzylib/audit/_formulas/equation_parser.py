"""Read a displayed equation, so that the formula which a reader sees is the one that is checked.

It reads the LaTeX that people write for these papers: sums, products, fractions, powers, roots,
logarithms, integrals, and whatever a notebook has given a name. Anything else is an error, and so
is whatever can be read in two ways.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

import sympy as sp

from . import arithmetic

Words = tuple[str, ...]
Meaning = Any  # a SymPy expression, or a function of the next bracket, as for E[...]

MAX_LENGTH = 5000  # characters in one display
MAX_NESTING = 30  # of brackets, groups and arguments

NUMBER = r"[0-9]+(?:\.[0-9]+)?"
GROUPED_NUMBER = re.compile(r"(?<![0-9^_.a-z])[0-9]{1,3}(?:\\,[0-9]{3})+(?![0-9])")  # as 10\,000
PROGRAMMERS_NUMBER = rf"{NUMBER}[eE][+-]?[0-9]+"
BARE_FUNCTION = r"(?:log|ln|exp|sqrt|sin|cos|tan|max|min)(?![a-zA-Z])"
DERIVATIVE = re.compile(r"(d|\{ d .*) \{ d \\?[a-zA-Z]+( \^ (\S+|\{ \S+ \}))? \}")  # after \frac
LINE_BREAK = re.compile(r"\\\\(?:\[-?[0-9.]+(?:pt|mm|cm|em|ex)\])?")
CONTINUATION = re.compile(r"\s*+(&?)\s*+(?:\\quad)?\s*+(?=([=+-]|\\times|\\cdot|\\approx))")
BOX = r"\boxed{"
WORD = re.compile(
    rf"\\boxed\{{|\\[a-zA-Z]+|\\.|{PROGRAMMERS_NUMBER}|{NUMBER}|{BARE_FUNCTION}|\S", re.DOTALL
)
UNSEEN = {"&", r"\,", r"\:", r"\;", r"\!", r"\ ", r"\boxed", r"\displaystyle", r"\limits"}
UNSEEN |= {r"\left", r"\right"}
UNSEEN |= {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")}
SYNONYMS = {r"\tfrac": r"\frac", r"\dfrac": r"\frac", r"\ln": r"\log", r"\approx": "="}
SYNONYMS |= {r"\times": r"\cdot"}
BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", BOX: "}"}
FUNCTIONS = {r"\log": sp.log, r"\exp": sp.exp, r"\Gamma": sp.gamma}
CONSTANTS = {"e": sp.E, r"\infty": sp.oo, r"\pi": sp.pi}
GREEK = {"alpha", "beta", "gamma", "delta", "theta", "lambda", "mu", "rho", "sigma", "phi", "psi"}
SIGNS = ("+", "-")
ENDS_A_TERM = {"", *SIGNS, "=", ",", *BRACKETS.values()}


def _refusal(cause: str) -> ValueError:
    return ValueError(f"cannot read the formula: {cause}")


def _limit_length(source: str) -> None:
    if len(source) > MAX_LENGTH:
        raise _refusal(f"it is longer than {MAX_LENGTH:,} characters")


def _is_number(word: str) -> bool:
    return bool(re.fullmatch(NUMBER, word))


def _is_letter(word: str) -> bool:
    return len(word) == 1 and word.isalpha() or word.removeprefix("\\") in GREEK


def _is_a_sum(words: Words) -> bool:
    """Whether a sign stands outside all brackets."""
    depths = accumulate((word in BRACKETS) - (word in BRACKETS.values()) for word in words)
    return any(word in SIGNS and not depth for word, depth in zip(words, depths, strict=True))


def words_of(source: str) -> Words:
    """Commands, numbers and characters, without those that only change the look."""
    _limit_length(source)
    source = re.sub(r"\\(begin|end)\{(aligned|gathered)\}", "", source)
    source = re.sub(r"\\boxed\s*\{([+-])\}", r"\1", source)  # a sign alone is no group
    source = re.sub(r"\\boxed\s+", r"\\boxed", source).replace("_" + BOX, "_{")
    source = GROUPED_NUMBER.sub(lambda number: number[0].replace(r"\,", ""), source)
    return tuple(SYNONYMS.get(word, word) for word in WORD.findall(source) if word not in UNSEEN)


def _joined_lines(source: str) -> list[str]:
    """The lines of a display, with each that starts with an operator joined to the one before."""
    lines: list[str] = []
    for line in LINE_BREAK.split(source):
        for part in line.split(r"\qquad"):
            if part.count("=") > 1 and re.sub(r"&\s*=\s*&", "&=", part).count("&") > 1:
                raise _refusal(r"put \qquad between equations that stand side by side")
        start = CONTINUATION.match(line)
        if not (start and lines):
            lines.append(line)
            continue
        is_indented, operator = start.groups()
        if operator in SIGNS and not is_indented and "=" in line and "=" in lines[-1]:
            raise _refusal(
                "a line that starts with a sign may be a new equation or the rest of one; "
                r"put \qquad before a new one, or & before the rest"
            )
        before = lines[-1].rstrip()
        if operator in (r"\times", r"\cdot"):
            before = before.removesuffix(operator)  # it may be repeated across the break
        lines[-1] = f"{before} {line[start.end() :]}"
    return lines


def equations_of(source: str) -> list[list[Words]]:
    """The sides of each equation in a display. A new line may continue one, or start another."""
    _limit_length(source)
    equations = []
    for part in (part for line in _joined_lines(source) for part in line.split(r"\qquad")):
        sides: list[list[str]] = [[]]
        depth = 0
        for word in words_of(re.sub(r"[,.;]\s*(\\end\{\w+\}\s*)?$", "", part)):
            depth += (word in ("{", BOX)) - (word == "}")
            if word == "=" and not depth:
                sides.append([])
            else:
                sides[-1].append(word)
        equations.append(list(map(tuple, sides)))
    return equations


class Reader:
    """One side of an equation. Each method reads one part of the grammar, and moves past it."""

    def __init__(self, words: Words, names: Mapping[Words, Meaning]) -> None:
        self.words, self.names, self.place = words, names, 0
        self.open_integrals = self.nesting = 0
        self.last_factor = 0  # where the one that was last read starts

    def read(self) -> sp.Expr:
        """The whole side."""
        try:
            value = self.sum()
        except arithmetic.TooLarge as cause:
            raise self.error(str(cause)) from None
        self.expect("")
        return value

    def peek(self, ahead: int = 0) -> str:
        return "".join(self.words[self.place + ahead : self.place + ahead + 1])

    def take(self) -> str:
        self.place += 1
        return self.peek(-1)

    def error(self, cause: str) -> ValueError:
        done, rest = self.words[: self.place][-40:], self.words[self.place :][:40]
        return _refusal(f"{cause}, at {' '.join(done)} >>> {' '.join(rest)}")

    def expect(self, word: str) -> None:
        if self.peek() != word:
            raise self.error(f"expected {word or 'the end'}")
        self.take()

    def finite(self, value: sp.Expr) -> sp.Expr:
        if value in (sp.zoo, sp.nan):
            raise self.error("this has no value, as after a division by zero")
        return value

    def reciprocal(self, value: sp.Expr) -> sp.Expr:
        return self.finite(arithmetic.power(value, sp.S.NegativeOne))

    def sum(self) -> sp.Expr:
        total = sp.S.Zero if self.peek() in SIGNS else self.term()
        while self.peek() in SIGNS:
            sign = 1 if self.take() == "+" else -1
            total = arithmetic.checked(total + sign * self.term())
        return total

    def at_end_of_term(self) -> bool:
        return self.peek() in ENDS_A_TERM or bool(self.open_integrals) and self.peek() == "d"

    def term(self) -> sp.Expr:
        product = self.factor()
        while not self.at_end_of_term():
            if self.peek() == "/":
                self.take()
                product = arithmetic.product(product, self.reciprocal(self.factor()))
                if not (self.at_end_of_term() or self.peek() == "/"):
                    raise self.error(r"a/bc can be read in two ways; use \frac")
                continue
            if self.peek() == r"\cdot":
                self.take()
                if self.peek() in SIGNS and self.take() == "-":
                    product = -product
            product = arithmetic.product(product, self.factor())
        return product

    def factor(self) -> sp.Expr:
        start, value = self.place, self.atom()
        if self.peek() == "^":
            self.take()
            value = self.finite(arithmetic.power(value, self.argument()))
        self.last_factor = start
        return value

    def argument(self) -> sp.Expr:
        """What LaTeX takes after a command or a caret: a group, or else one character."""
        word = self.peek()
        if word in BRACKETS and not self.named():
            return self.one_in_brackets()
        if word.isdecimal():
            if len(word) > 1:  # the other digits come next
                before, after = self.words[: self.place], self.words[self.place + 1 :]
                self.words = (*before, word[0], word[1:], *after)
            return sp.Integer(self.take())
        if _is_number(word) or _is_letter(word) and len(self.named() or ()) > 1:
            raise self.error("LaTeX takes only one character here; put the rest in braces with it")
        return self.atom()

    def bracket(self) -> list[sp.Expr]:
        if self.peek() not in BRACKETS:
            raise self.error("expected a bracket")
        with self.one_level_deeper():
            closing, parts = BRACKETS[self.take()], [self.sum()]
            while self.peek() == ",":
                self.take()
                parts.append(self.sum())
        self.expect(closing)
        return parts

    @contextmanager
    def one_level_deeper(self) -> Iterator[None]:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.error(f"it is nested more than {MAX_NESTING} deep")
        yield
        self.nesting -= 1

    def one_in_brackets(self) -> sp.Expr:
        value, *others = self.bracket()
        if others:
            raise self.error("a list stands where one value is needed")
        return value

    def group(self) -> sp.Expr:
        """Braces that belong to no command. A reader cannot see them, so they must not matter."""
        before, start = self.peek(-1), self.place + 1
        value = self.one_in_brackets()
        inside = self.words[start : self.place - 1]
        if self.last_factor == start:
            they_matter = self.peek() == "^" and inside[0] in FUNCTIONS
        elif _is_a_sum(inside):
            they_matter = before not in ("", "+", ",", *BRACKETS) or not self.at_end_of_term()
        else:
            looks_closed = before in FUNCTIONS and inside[0] in BRACKETS  # as in \log{(a) b}
            they_matter = before == "/" or self.peek() == "^" or looks_closed
        if they_matter:
            raise self.error("braces are not shown, so this looks like another formula; use ( )")
        return value

    def named(self) -> Words | None:
        """The longest name that starts here, and is not the start of a name with a subscript."""
        rest = self.words[self.place :]
        found = [
            n for n in self.names if rest[: len(n)] == n and rest[len(n) : len(n) + 1] != ("_",)
        ]
        return max(found, key=len, default=None)

    def atom(self) -> sp.Expr:
        if name := self.named():
            self.place += len(name)
            return self.meaning_of(name)
        word = self.peek()
        if word in BRACKETS:
            value = self.group() if word == "{" else self.one_in_brackets()
            if word in ("{", BOX) and _is_number(self.peek(-2)):
                self.refuse_another_number()
            return value
        self.take()
        if _is_number(word):
            self.refuse_another_number()
            return arithmetic.number(word)
        if word in FUNCTIONS or word in (r"\frac", r"\sqrt", r"\int"):
            commands = {r"\frac": self.fraction, r"\sqrt": self.root, r"\int": self.integral}
            with self.one_level_deeper():
                return commands[word]() if word in commands else self.applied(FUNCTIONS[word])
        return self.letter(word)

    def meaning_of(self, name: Words) -> sp.Expr:
        meaning = self.names[name]
        if isinstance(meaning, sp.Basic) or not callable(meaning):
            return arithmetic.checked(sp.sympify(meaning))
        with self.one_level_deeper():
            arguments = [self.term()] if name[0] in (r"\sum", r"\prod") else self.bracket()
        return arithmetic.called(meaning, arguments)

    def refuse_another_number(self) -> None:
        """What follows a number is no factor if it looks like more digits, or like a half."""
        digits = r"(\{[0-9]+\}|[0-9])"
        ahead = "".join(self.words[self.place : self.place + MAX_NESTING])
        if re.match(rf"(\{{|\\boxed\{{)*([0-9]|\\frac{digits}{digits})", ahead):
            raise self.error(r"two numbers stand side by side; put \cdot or + between them")

    def letter(self, word: str) -> sp.Expr:
        """A constant or a positive symbol, which has just been taken."""
        if re.fullmatch(PROGRAMMERS_NUMBER, word):
            raise self.error(rf"write {word} with \times 10^{{...}}, or put a space before its e")
        if re.fullmatch(BARE_FUNCTION, word):
            raise self.error(rf"{word} would be a product of letters; write \{word}")
        if self.peek() == "_" or not (word in CONSTANTS or _is_letter(word)):
            raise self.error("this has no meaning yet")
        has_one_argument = self.peek() == "(" and self.peek(2) == ")"
        if has_one_argument or self.peek() == "(" and any(n[:2] == (word, "(") for n in self.names):
            raise self.error(rf"{word}(...) looks like a function; name it with let, or use \cdot")
        return CONSTANTS.get(word) or sp.Symbol(word.lstrip("\\"), positive=True)

    def fraction(self) -> sp.Expr:
        start = self.place
        above, below = self.argument(), self.argument()
        if DERIVATIVE.fullmatch(" ".join(self.words[start : self.place])):
            raise self.error("this looks like a derivative; name it with let")
        return arithmetic.product(above, self.reciprocal(below))

    def root(self) -> sp.Expr:
        degree = self.one_in_brackets() if self.peek() == "[" else sp.Integer(2)
        radicand = self.argument()
        if degree != 2 and radicand.as_coeff_Mul()[0] < 0:
            raise self.error("this root may be real or complex; take the minus sign outside")
        return self.finite(arithmetic.power(radicand, self.reciprocal(degree)))

    def applied(self, function: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        """A function of what stands in brackets, or else of the one factor that follows."""
        if self.peek() in ("^", "_"):
            raise self.error(r"write a power as (\log x)^2, and a base as \frac{\log x}{\log 2}")
        first_shown = self.peek(self.peek() == "{")
        is_bracketed = first_shown in BRACKETS.keys() - {"{"}
        if self.peek() in BRACKETS and not self.named():
            argument = self.group() if self.peek() == "{" else self.one_in_brackets()
            if self.peek() == "^":
                raise self.error(
                    r"\log(a)^b can be read in two ways; write (\log a)^b or \log(a^b)"
                )
        else:
            argument = self.factor()
        if not (is_bracketed or self.at_end_of_term() or self.peek() in (r"\cdot", *FUNCTIONS)):
            raise self.error(r"\log a b can be read in two ways; write \log(a b) or b \log a")
        return self.finite(arithmetic.applied(function, argument))

    def integral(self) -> sp.Expr:
        limits = []
        if self.peek() in ("_", "^"):
            for mark in "_^":
                self.expect(mark)
                limits.append(self.argument())
        self.open_integrals += 1
        integrand = self.term()
        self.open_integrals -= 1
        self.expect("d")
        variable = self.atom()
        if self.peek() == "^" or self.peek() == "d" and not self.open_integrals:
            raise self.error("it is unclear where the integral ends; put it in brackets")
        return arithmetic.checked(sp.Integral(integrand, (variable, *limits)))

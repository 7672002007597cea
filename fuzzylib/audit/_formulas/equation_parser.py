"""Read a displayed equation, so that the formula which a reader sees is the one that is checked.

It reads the LaTeX that people write for these papers: sums, products, fractions, powers, roots,
logarithms, integrals, and whatever a notebook has given a name. Anything else is an error.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

Words = tuple[str, ...]
Meaning = Any  # a SymPy expression, or a function of the next bracket, as for E[...]

WORD = re.compile(r"\\\\|\\[a-zA-Z]+|\\.|\d+\.\d+|\S")
UNSEEN = {"&", r"\,", r"\;", r"\!", r"\ ", r"\left", r"\right", r"\boxed", r"\displaystyle"}
UNSEEN |= {r"\big", r"\Big", r"\bigg", r"\cdot", r"\times"}
SYNONYMS = {r"\tfrac": r"\frac", r"\dfrac": r"\frac", r"\ln": r"\log", r"\approx": "="}
BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}"}
FUNCTIONS = {r"\log": sp.log, r"\exp": sp.exp, r"\Gamma": sp.gamma, r"\sqrt": sp.sqrt}
GREEK = {"alpha", "beta", "gamma", "delta", "theta", "lambda", "mu", "rho", "sigma", "phi", "psi"}
ENDS_A_TERM = {"", "+", "-", "=", ",", *BRACKETS.values()}


def words_of(source: str) -> Words:
    """Commands and characters, without those that only change the look."""
    source = re.sub(r"\\(begin|end)\{(aligned|gathered)\}", "", source)
    source = re.sub(r"\\boxed\{([+-])\}", r"\1", source)  # a sign alone is no group
    return tuple(SYNONYMS.get(word, word) for word in WORD.findall(source) if word not in UNSEEN)


def equations_of(source: str) -> list[list[Words]]:
    """The sides of each equation in a display. A new line may continue one, or start another."""
    source = re.sub(r"\\\\\s*&?\s*(?:\\quad)?\s*(?=[=+-]|\\times)", " ", source)
    equations = []
    for part in re.split(r"\\qquad|\\\\", source):
        sides: list[list[str]] = [[]]
        depth = 0
        for word in words_of(re.sub(r"[,.;]\s*(\\end\{\w+\})?\s*$", "", part)):
            depth += (word == "{") - (word == "}")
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
        self.open_integrals = 0

    def read(self) -> sp.Expr:
        """The whole side."""
        value = self.sum()
        self.expect("")
        return value

    def peek(self, ahead: int = 0) -> str:
        return "".join(self.words[self.place + ahead : self.place + ahead + 1])

    def take(self) -> str:
        self.place += 1
        return self.peek(-1)

    def error(self, cause: str) -> ValueError:
        done, rest = (
            " ".join(part) for part in (self.words[: self.place], self.words[self.place :])
        )
        return ValueError(f"cannot read the formula: {cause}, at {done} >>> {rest}")

    def expect(self, word: str) -> None:
        if self.peek() != word:
            raise self.error(f"expected {word or 'the end'}")
        self.take()

    def sum(self) -> sp.Expr:
        total = sp.S.Zero if self.peek() in ("+", "-") else self.term()
        while self.peek() in ("+", "-"):
            total += (1 if self.take() == "+" else -1) * self.term()
        return total

    def at_end_of_term(self) -> bool:
        return self.peek() in ENDS_A_TERM or bool(self.open_integrals) and self.peek() == "d"

    def term(self) -> sp.Expr:
        product = self.power()
        while not self.at_end_of_term():
            if self.peek() != "/":
                product *= self.power()
                continue
            self.take()
            product /= self.power()
            if not (self.at_end_of_term() or self.peek() == "/"):
                raise self.error("a/bc can be read in two ways")
        return product

    def power(self) -> sp.Expr:
        base = self.atom()
        if self.peek() != "^":
            return base
        self.take()
        return base ** self.argument()

    def argument(self) -> sp.Expr:
        """What LaTeX takes after a command or a caret: a group, or else one character."""
        return sp.Integer(self.take()) if self.peek().isdigit() else self.atom()

    def bracket(self) -> list[sp.Expr]:
        if self.peek() not in BRACKETS:
            raise self.error("expected a bracket")
        closing, parts = BRACKETS[self.take()], [self.sum()]
        while self.peek() == ",":
            self.take()
            parts.append(self.sum())
        self.expect(closing)
        return parts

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
            meaning = self.names[name]
            if isinstance(meaning, sp.Basic) or not callable(meaning):
                return sp.sympify(meaning)
            return (
                meaning(self.term()) if name[0] in (r"\sum", r"\prod") else meaning(*self.bracket())
            )
        if self.peek() in BRACKETS:
            value, *others = self.bracket()
            if others:
                raise self.error("a list stands after something that is not a function")
            return value
        word = self.take()
        if word[:1].isdigit():
            while self.peek().isdigit():
                word += self.take()
            return sp.Rational(word)
        if word in FUNCTIONS:
            return self.applied(FUNCTIONS[word])
        if word == r"\frac":
            return self.argument() / self.argument()
        if word == r"\int":
            return self.integral()
        if constant := {"e": sp.E, r"\infty": sp.oo, r"\pi": sp.pi}.get(word):
            return constant
        if self.peek() == "_" or not (word.isalpha() or word[1:] in GREEK):
            raise self.error("this has no meaning yet")
        return sp.Symbol(word.lstrip("\\"), positive=True)

    def applied(self, function: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        if self.peek() not in BRACKETS:
            return function(self.power())
        value = function(*self.bracket())
        if self.peek() == "^":
            raise self.error("log(a)^b can be read in two ways")
        return value

    def integral(self) -> sp.Expr:
        limits = []
        for mark in "_^":
            if self.peek() == mark:
                self.take()
                limits.append(self.argument())
        self.open_integrals += 1
        integrand = self.term()
        self.open_integrals -= 1
        self.expect("d")
        return sp.Integral(integrand, (self.atom(), *limits))

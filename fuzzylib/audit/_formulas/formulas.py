"""Printed formulas against their SymPy derivations, and derivations against the library."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp
from IPython.display import Markdown, display
from numpy.typing import ArrayLike
from sympy.core.function import AppliedUndef

from ..._text.markup import as_markdown
from ...observations.sample import Sample
from .equation_parser import Meaning, Reader, Words, equations_of, words_of
from .identity import equal


class Formulas:
    """The checked formulas of one paper, and the errata that the checks find.

    Two expressions count as equal when, at random positive values of their unknowns, they differ
    only by an error that shrinks as digits are added. An indefinite integral stands for an integral
    against any membership function. LaTeX that can be read in two ways, and an equation that is
    too large or too delicate to check, raise a ``ValueError`` that gives the cause.

    Parameters
    ----------
    equations
        The LaTeX of each displayed equation, by its tag, as :meth:`Run.equations` gives it. A tag
        such as ``4; paper 3.2`` is the notebook's (4), and the paper's (3.2). The methods then take
        ``"4"``. If no tag has that form, one that starts with a digit is the paper's own number.

    Examples
    --------
    >>> x = sp.Symbol("x", positive=True)
    >>> formulas = Formulas({"1": r"S(x) = e^{-x^2}", "2": r"f(x) = 2 x S(x)"})
    >>> survival = formulas.define("1")
    >>> formulas.let({"f(x)": -survival.diff(x)})
    >>> formulas.verify("2")
    >>> len(formulas), len(formulas.errata())
    (1, 0)
    """

    def __init__(self, equations: Mapping[str, str] | None = None) -> None:
        self._rows: dict[str, dict[str, Any]] = {}
        self._equations: dict[str, str] = {}
        self._in_paper: dict[str, str] = {}
        for tag, latex in (equations or {}).items():
            own, _, papers = tag.partition("; paper ")
            if own in self._equations:
                raise ValueError(f"two displayed equations have the number {own}")
            self._equations[own] = latex
            self._in_paper |= {own: papers} if papers else {}
        if not self._in_paper:
            self._in_paper = {tag: tag for tag in self._equations if tag[0].isdigit()}
        self._names: dict[Words, Meaning] = {}
        self._outcomes: dict[str, str] = {}

    def let(self, meanings: Mapping[str, Meaning]) -> None:
        r"""Say what some pieces of LaTeX stand for. A plain letter is already a positive symbol.

        A meaning is a SymPy expression, or a function. A function takes what stands in the
        brackets after its name, or for a name such as ``\sum_i``, the term that follows.

        Parameters
        ----------
        meanings
            Each piece of LaTeX, and what it stands for.
        """
        self._names |= {words_of(name): meaning for name, meaning in meanings.items()}

    def read(self, source: str) -> sp.Expr:
        """Some LaTeX as a SymPy expression.

        Parameters
        ----------
        source
            One side of an equation, which may use the names given to :meth:`let`.

        Returns
        -------
        sympy.Expr
            The expression, in positive symbols.
        """
        return Reader(words_of(source), self._names).read()

    def _displayed(self, tag: str) -> list[list[Words]]:
        if tag not in self._equations:
            raise KeyError(f"no displayed equation has the tag {tag}; is the notebook saved?")
        return equations_of(self._equations[tag])

    def _holds(self, sides: list[Words]) -> bool:
        if len(sides) < 2:
            raise ValueError(f"{' '.join(sides[0])} is not an equation")
        first, *others = (Reader(side, self._names).read() for side in sides)
        return all(equal(first, other) for other in others)

    def define(self, *tags: str) -> sp.Expr:
        """Take displayed equations as definitions of their left sides, and return the last.

        Parameters
        ----------
        *tags
            The tags of the equations.

        Returns
        -------
        sympy.Expr
            The right side of the last equation.
        """
        for tag in tags:
            for name, first, *others in self._displayed(tag):
                if others and not self._holds([first, *others]):
                    raise AssertionError(f"the displayed ({tag}) does not hold")
                self._names[name] = value = Reader(first, self._names).read()
            self._outcomes[tag] = "a definition, so there is nothing to check"
        return value

    def verify(self, *tags: str, paper: str = "") -> None:
        """Check that the sides of displayed equations are equal, and stop if they are not.

        Parameters
        ----------
        *tags
            The tags of the equations.
        paper
            Where the paper has a formula that it does not number.
        """
        for tag in tags:
            if not all(map(self._holds, self._displayed(tag))):
                raise AssertionError(f"the displayed ({tag}) does not hold")
            self._outcomes[tag] = "holds; a step of ours"
            if paper or tag in self._in_paper:
                self._rows[tag] = {"agrees": True}
                place = f" ({paper})" if paper else ""
                self._outcomes[tag] = f"holds, and is the paper's{place}"

    def erratum(
        self,
        tag: str,
        printed: str,
        effect: str,
        label: str = "",
        part: int = 0,
        right: str = "",
        words: tuple[str, str] | None = None,
    ) -> None:
        r"""Verify a displayed equation, and show beside it a printed form that does not hold.

        Parameters
        ----------
        tag
            The tag of the displayed equation, which is the right form.
        printed
            The printed equation in LaTeX, with the term that differs in ``\boxed``.
        effect
            A sentence on whether the difference changes a result.
        label
            What to call the equation, if not by its tag.
        part
            Picks one equation, from 0, in a display that has several.
        right
            The right form, if the paper's symbols are not those of the display. It must hold too.
        words
            What the paper says and what is right, if it is a sentence and no formula. Those are
            then shown, in LaTeX, in place of the two equations that are checked.
        """
        if tag not in self._outcomes:
            self.verify(tag)
        label = label or f"({self._in_paper.get(tag, tag)})"
        if all(map(self._holds, equations_of(printed))):
            raise AssertionError(f"the printed {label} holds, so it is no erratum")
        if right and not all(map(self._holds, equations_of(right))):
            raise AssertionError(f"the right form of {label} does not hold")
        right = right or re.split(r"\\qquad|\\\\", self._equations[tag])[part]
        right = re.sub(r"\\(begin|end)\{\w+\}|&", "", right).strip(" \n,.")
        printed, right = words or (printed, right)
        self._rows.pop(tag, None)
        self._rows[label] = {"agrees": False, "printed": printed, "right": right, "effect": effect}
        self._outcomes[tag] = "holds as shown here; **our copy of the paper differs**"
        forms = f"In our copy:\n\n$${printed}$$\n\nDerived:\n\n$${right}$$"
        heading = f"**A difference in {as_markdown(label)}.**"
        display(Markdown(f"{heading} {as_markdown(effect)}\n\n{forms}"))

    def summary(self) -> None:
        """Show the outcome for each displayed equation. One that was never checked is an error."""
        if unchecked := [tag for tag in self._equations if tag not in self._outcomes]:
            raise AssertionError(
                f"these displayed equations are not checked: {', '.join(unchecked)}"
            )
        groups: dict[str, list[str]] = {}
        for tag in self._equations:
            groups.setdefault(self._outcomes[tag], []).append(f"({tag})")
        rows = (f"| {', '.join(tags)} | {outcome} |" for outcome, tags in groups.items())
        display(Markdown("\n".join(["| Equations | SymPy's check |", "|---|---|", *rows])))

    def check(
        self, equation: str, derived: sp.Expr, printed: sp.Expr, effect: str = "", show: bool = True
    ) -> None:
        """Compare a printed formula with its derivation, and show the outcome.

        ``effect`` says whether the misprint would change a result. It is an error to leave
        it out for a formula that differs, or to give it for one that agrees.

        Parameters
        ----------
        equation
            The formula's label, such as ``"(3.14)"``.
        derived, printed
            The two forms, as SymPy expressions.
        effect
            A sentence, for a formula that differs.
        show
            Whether to display a formula that agrees.
        """
        same = equal(derived, printed)
        if same == bool(effect):
            fault = "agrees, yet has an effect" if same else "differs; say what effect that has"
            raise AssertionError(f"the printed {equation} {fault}")
        right, wrong = (
            "" if same else sp.latex(derived),
            sp.latex(printed) if show or effect else "",
        )
        self._rows[equation] = {"agrees": same, "printed": wrong, "right": right, "effect": effect}
        label = as_markdown(equation)
        if same:
            text = f"**{label}** agrees with the paper" + (f":\n\n$${wrong}$$" if show else ".")
        else:
            text = f"**{label} differs.** Derived:\n\n$${right}$$\n\nIn our copy:\n\n$${wrong}$$"
        display(Markdown(f"{text}\n\n{as_markdown(effect)}".strip()))

    @staticmethod
    def evaluate(expression: sp.Expr, observation: Sample, values: Mapping[Any, float]) -> float:
        """A derived expression's value for one fuzzy observation, by SciPy's quadrature.

        Each indefinite integral is taken over the observation, whose membership replaces
        the undefined function in the integrand.

        Parameters
        ----------
        expression
            It may hold indefinite integrals.
        observation
            A sample of one trapezoid.
        values
            A number for each of the other symbols.

        Returns
        -------
        float
            The expression's value.
        """
        from scipy.integrate import quad  # slow to import, and most notebooks do without it

        knots = np.unique(observation.corners)

        def integrate(integral: sp.Integral) -> float:
            integrand = integral.function.replace(
                lambda e: isinstance(e, AppliedUndef), lambda e: 1
            )
            f = sp.lambdify(integral.variables[0], integrand.subs(values), "math")
            return sum(
                quad(lambda x: f(x) * observation.membership(x)[0], low, high, epsabs=1e-13)[0]
                for low, high in zip(knots, knots[1:], strict=False)
            )

        numbers = {integral: integrate(integral) for integral in expression.atoms(sp.Integral)}
        return float(expression.xreplace(numbers).subs(values))

    @staticmethod
    def confirm(
        what: str, derived: ArrayLike, computed: ArrayLike, rtol: float = 1e-7, otherwise: str = ""
    ) -> None:
        """Assert that the library computes what was derived, and show the values.

        Parameters
        ----------
        what
            A name for the quantity.
        derived, computed
            The values from the derivation, and from the library.
        rtol
            The relative difference that is allowed.
        otherwise
            For an example that a reader may change, a sentence on why the two can then differ.
            It is shown in place of the error.
        """
        ours, librarys = (np.asarray(values, dtype=float) for values in (derived, computed))
        shown, other = (", ".join(f"{v:.5g}" for v in side.ravel()) for side in (ours, librarys))
        if otherwise and not np.allclose(librarys, ours, rtol, 0):
            found = f"{shown}. **`fuzzylib` gives {other}.**"
            if np.isnan(ours).all() and np.isnan(librarys).all():
                found = "neither this code nor `fuzzylib` finds a value."
            display(Markdown(f"{what}: {found} {otherwise}"))
            return
        np.testing.assert_allclose(librarys, ours, rtol, err_msg=what)
        display(Markdown(f"{what}: {shown}. `fuzzylib` agrees to a relative {rtol:g}."))

    def __len__(self) -> int:
        return len(self._rows)

    def errata(self) -> pd.DataFrame:
        """Each printed formula that differs from its derivation; the forms are in LaTeX.

        Returns
        -------
        DataFrame
            The columns are ``equation``, ``printed``, ``right`` and ``effect``.
        """
        rows = [{"equation": name} | row for name, row in self._rows.items() if not row["agrees"]]
        errata = pd.DataFrame(rows, columns=["equation", "printed", "right", "effect"])
        errata.attrs["errata_columns"] = list(errata)  # so that any table of them is typeset
        return errata

"""Read a formula as a student types it: Python's arithmetic, with ^ and with products such as 2n.

SymPy's parser only writes out what is implied. Its result is not run, since it could take for
ever, but is built step by step within the limits of ``arithmetic``.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence

import sympy as sp
from sympy.parsing import sympy_parser as parser

from . import arithmetic

FUNCTIONS = {"log": sp.log, "ln": sp.log, "exp": sp.exp, "sqrt": sp.sqrt, "gamma": sp.gamma}
FUNCTIONS |= {"abs": sp.Abs, "Abs": sp.Abs}
OPERATORS = {
    ast.Add: lambda first, second: arithmetic.checked(first + second),
    ast.Sub: lambda first, second: arithmetic.checked(first - second),
    ast.Mult: arithmetic.product,
    ast.Div: lambda first, second: arithmetic.product(first, arithmetic.power(second, -sp.S.One)),
    ast.Pow: arithmetic.power,
}
RULES = (
    parser.auto_number,
    parser.convert_xor,
    parser.implicit_multiplication,
    parser.implicit_application,
)
NUMBER = r"(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
WORD = re.compile(rf"{NUMBER}|\w+|\*\*|\S")

# Each pattern is in the letters of _shape, and each has a message that says what to write.
POWER = r"[nxb](?:\^[+-]?[nxb])*"
AMBIGUITIES = {
    r"nn": "Two numbers stand side by side. Put * or + between them.",
    rf"/[+-]?f?{POWER}[nxbf]": "a/b c can be read in two ways. Write a/(b*c), or a*c/b.",
    r"f[nx][nxb*/^]|f[+-]": "Put the argument of each function in brackets, as in log(2*x).",
}


def ambiguity(text: str, symbols: Sequence[str]) -> str:
    """What to tell the writer of a formula that can be read in two ways, and otherwise nothing."""
    shape = "".join(_shape(word, symbols) for word in WORD.findall(text))
    levels = []  # what each pair of brackets holds, with a "b" for each pair inside it
    while innermost := re.search(r"\(([^()]*)\)", shape):
        levels.append(innermost[1])
        shape = f"{shape[: innermost.start()]}b{shape[innermost.end() :]}"
    flat = " ".join([*levels, shape])
    return next((advice for form, advice in AMBIGUITIES.items() if re.search(form, flat)), "")


def _shape(word: str, symbols: Sequence[str]) -> str:
    """One character for a word: "n" for a number, "f" for a function, and "x" for another name."""
    if word.isidentifier():
        return "f" if word in FUNCTIONS and word not in symbols else "x"
    return "n" if re.search(r"\d", word) else word.replace("**", "^")


def read(text: str, symbols: Sequence[str]) -> sp.Expr:
    """An expression in these positive symbols. What is not arithmetic raises ``SyntaxError``."""
    names = {"e": sp.E, "E": sp.E} | {name: sp.Symbol(name, positive=True) for name in symbols}
    text = re.sub(r"(?<![\w.])0+(?=\d)", "", text)  # Python's tokenizer splits 07 in two
    try:
        callables = FUNCTIONS | {"Integer": sp.Integer, "Float": sp.Float}  # none is called
        code = parser.stringify_expr(text, names, callables, RULES)
        return _built(ast.parse(code.strip(), mode="eval").body, names, is_exact=bool(symbols))
    except (RecursionError, MemoryError):  # the second is how Python's parser gives up
        raise arithmetic.TooLarge("it is nested too deep") from None
    except (IndexError, TypeError, AttributeError, parser.TokenError) as fault:
        raise SyntaxError(text) from fault


def _decimal(text: str, is_exact: bool) -> sp.Expr:
    """A number. In a formula, all the digits of a float such as 1 / 3 stand for the fraction."""
    value = arithmetic.number(text.replace("_", ""))
    if not is_exact:
        return sp.Float(value, 30)
    fraction = value.limit_denominator(10**4)
    digits = len(re.sub(r"\D", "", text.lower().partition("e")[0]).lstrip("0"))
    is_float = not value.is_Integer and 15 <= digits <= 17
    return fraction if is_float and abs(fraction - value) < value / 10**14 else value


def _built(node: ast.expr, names: dict[str, sp.Expr], is_exact: bool) -> sp.Expr:
    def built(part: ast.expr) -> sp.Expr:
        return _built(part, names, is_exact)

    match node:
        case ast.Name(name) if name in names:
            return names[name]
        case ast.Call(ast.Name("Integer" | "Float"), [ast.Constant(digits)]):
            return _decimal(str(digits), is_exact)
        case ast.Call(ast.Name(name), [argument]) if name in FUNCTIONS and name not in names:
            return arithmetic.applied(FUNCTIONS[name], built(argument))
        case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, operand):
            return -built(operand) if isinstance(sign, ast.USub) else built(operand)
        case ast.BinOp(first, operator, second) if type(operator) in OPERATORS:
            return OPERATORS[type(operator)](built(first), built(second))
    raise SyntaxError("this is not arithmetic")

"""The digits that a spreadsheet shows for a number. A format that is not understood is refused."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Decimal, localcontext

TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
COLOUR = re.compile(r"\[(black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]", re.I)
CURRENCY = re.compile(r"\[\$([^\]-]*)(-[0-9a-f]{1,4})?\]", re.IGNORECASE)
DIGIT_CODES = {"0", "#", "?", ".", ",", "e+", "e-", "general", "@"}
NEED_NO_QUOTES = "$€£¥ ()+-<>=≤≥±"
DIGITS = re.compile(
    r"(?P<whole>[#?0]+(?:,[#?0]+)*)?(?:\.(?P<always>0*)(?P<optional>[#?]*))?(?P<power>e[+-][0#]+)?"
)
MINUS = re.compile("[-−–]")
BOUND = re.compile("[<>]=?|[≤≥]")


def _sections(form: str) -> list[list[str]]:
    """The tokens of the parts for a positive number, a negative one, zero, and text."""
    sections: list[list[str]] = [[]]
    for token in TOKEN.findall(form):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _literal(token: str) -> str:
    """The text that a token shows beside the digits."""
    if token[0] in "_*" or COLOUR.fullmatch(token):  # these pad the cell, or colour it
        return ""
    if currency := CURRENCY.fullmatch(token):
        return currency[1]
    if token[0] in '"\\' and len(token) > 1:
        return token[1:].removesuffix('"')
    if token in NEED_NO_QUOTES + "%":
        return token
    raise ValueError(f"it holds {token}")


def _digits(size: Decimal, pattern: str) -> str:
    """A number with no sign, under a pattern such as ``#,##0.00``. Digits are not grouped."""
    if pattern in ("general", "@"):
        return f"{float(size):.15g}"
    parts = DIGITS.fullmatch(pattern)
    if parts is None or parts["power"] and parts["whole"] != "0":
        raise ValueError("it scales or rearranges the digits")
    always, optional = parts["always"] or "", parts["optional"] or ""
    exponent = size.adjusted() if parts["power"] and size else 0
    with localcontext(rounding=ROUND_HALF_UP):  # as a spreadsheet rounds
        text = f"{size.scaleb(-exponent):.{len(always + optional)}f}"
    if parts["power"] and text.startswith("10"):  # 9.99 was rounded up
        text, exponent = text.replace("10", "1", 1), exponent + 1
    whole, _, decimals = text.partition(".")
    decimals = decimals.rstrip("0").ljust(len(always), "0")
    if whole == "0" and not decimals and "0" not in pattern:  # the cell shows no digit
        return ""
    return f"{whole}.{decimals}".rstrip(".") + (f"e{exponent:+d}" if parts["power"] else "")


def _in_section(size: Decimal, tokens: list[str]) -> tuple[str, str | None, str]:
    """The text before the digits, the digits if there is a place for them, and the text after."""
    places = [i for i, token in enumerate(tokens) if token.lower() in DIGIT_CODES]
    first, stop = (places[0], places[-1] + 1) if places else (0, 0)
    before, after = ("".join(map(_literal, side)) for side in (tokens[:first], tokens[stop:]))
    if tokens.count("%") > 1 or "%" in before:
        raise ValueError("its per cent sign is out of place")
    size = size.scaleb(2) if "%" in tokens else size
    pattern = "".join(tokens[first:stop]).lower()
    return before, _digits(size, pattern) if pattern else None, after


def shown_as(value: float, form: str) -> str:
    """A number as a format shows it, with its sign, bound and per cent sign, but with no unit.

    Raises ValueError, with the cause, for a format that is not understood.
    """
    sections = _sections(form or "General")
    if any(re.match(r"\[[<>=]", token) for section in sections for token in section):
        raise ValueError("it has a condition")
    wanted = 1 if value < 0 else 2 if value == 0 else 0
    chosen = wanted if wanted < len(sections) else 0
    before, digits, after = _in_section(Decimal(f"{abs(value):.15g}"), sections[chosen])
    if digits is None:  # the format has only text, such as a dash for zero
        return after.strip(" $€£¥%")
    if not digits:
        return ""
    if any(map(str.isdecimal, before + after)) or re.search("[.,]$", before) or "‰" in after:
        raise ValueError("its text could be part of the number")
    has_minus = bool(MINUS.search(before + after))
    if chosen == 1:  # accountants also show a negative number in brackets, or in red
        if not (has_minus or "(" in before or "[red]" in map(str.lower, sections[1])):
            raise ValueError("it hides the minus sign")
    elif has_minus:
        raise ValueError("it adds a minus sign")
    bound = "".join(BOUND.findall(before))
    return bound + ("-" if value < 0 else "") + digits + ("%" if "%" in after else "")

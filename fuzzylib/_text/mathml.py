"""Which formulas we set, and their MathML."""

from __future__ import annotations

import re
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement, tostring

from latex2mathml.converter import convert_to_element

# Those that a browser, MathJax and pdflatex can all set. None reads a file or makes a link.
SYMBOLS = """
alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi
Sigma Upsilon Phi Psi Omega ell infty partial nabla prime emptyset forall exists neg top bot dagger
ddagger pm mp times div cdot ast star circ bullet cap cup vee wedge setminus oplus otimes le leq ge
geq ne neq ll gg sim simeq approx equiv cong propto prec succ preceq succeq in notin ni subset
subseteq supset supseteq mid parallel perp to gets mapsto rightarrow leftarrow leftrightarrow
Rightarrow Leftarrow Leftrightarrow longrightarrow uparrow downarrow iff implies dots ldots cdots
vdots ddots sum prod int iint oint bigcup bigcap langle rangle lfloor rfloor lceil rceil lbrace
rbrace vert Vert lvert rvert lVert rVert backslash colon quad qquad
"""
FUNCTIONS = """
log ln lg exp min max sup inf lim liminf limsup arg det dim deg gcd Pr sin cos tan cot sec csc sinh
cosh tanh coth arcsin arccos arctan bmod pmod
"""
WITH_ARGUMENT = """
frac dfrac tfrac binom sqrt hat widehat tilde widetilde bar overline underline dot ddot vec check
breve mathrm mathbf mathit mathsf mathtt mathcal mathbb boldsymbol operatorname boxed
"""
WITH_BRACKET = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr"
SHAPES = f"{WITH_ARGUMENT} {WITH_BRACKET} not limits displaystyle textstyle"
COMMANDS = {*SYMBOLS.split(), *FUNCTIONS.split(), *SHAPES.split(), *",;:! {}|%$&#_"}
WORDS = re.compile(r"\\(text(?:rm|bf|it)?|mbox)\s*\{((?:\\.|[^{}\\])*)\}")
ESCAPED_SIGN = re.compile(r"\\([%$&#_{} ])")
BRACKET = r"[][()|./<>]|\\(?:[{}|]|[lr]?[vV]ert|[lr](?:angle|floor|ceil|brace))"
SIGN = "|".join(
    name
    for name in SYMBOLS.split()
    if not re.search("dots|quad|int|iff|imp|to$|^ne|notin|long|colon", name)
)
ARGUMENT = rf"\s*(?:[^\s\\_^}}'~]|\\(?:{SIGN}|math[a-z]+|text(?:rm|bf|it)?|mbox|frac)(?![A-Za-z]))"
# What the converter lets through, and TeX stops at.
FAULTS = re.compile(
    "|".join(
        [
            r"(?<!\\)[%#&]|'\s+['^]",
            rf"(?<!\\)[_^](?!{ARGUMENT})",
            rf"\\(?:{'|'.join(WITH_ARGUMENT.split())}|pmod)(?![A-Za-z])(?!{ARGUMENT})",
            rf"\\(?:{'|'.join(WITH_BRACKET.split())})(?![A-Za-z])(?!\s*(?:{BRACKET}))",
            r"(?<!\\sum)(?<!\\prod)(?<!\\int)(?<!\\lim)(?<!\\max)(?<!\\min)\\limits",
        ]
    )
)
CHILDREN = dict.fromkeys(["mfrac", "msub", "msup", "mover", "munder"], 2) | {"msubsup": 3}
BREAKS_AFTER = set("=+−<>≤≥≈∝,")
LONG = 40  # characters of source; a shorter formula is never broken across lines


def _braces_match(source: str) -> bool:
    depth = 0
    for sign in source:
        depth += (sign == "{") - (sign == "}")
        if depth < 0:
            return False
    return depth == 0


@lru_cache(maxsize=4096)
def is_well_formed(source: str) -> bool:
    """Whether every format can set this as a formula."""
    maths = WORDS.sub("{x}", source)
    commands = re.findall(r"\\([A-Za-z]+|.)", maths, re.DOTALL)
    bare = re.sub(r"\\.", "x", maths)
    if not COMMANDS.issuperset(commands) or FAULTS.search(maths):
        return False
    if not _braces_match(bare) or commands.count("left") != commands.count("right"):
        return False
    try:
        tree = convert_to_element(source)
    except Exception:  # the converter's errors have no common base
        return False
    return all(len(part) == CHILDREN.get(part.tag, len(part)) for part in tree.iter())


def _tree(source: str) -> Element:
    """The converter's tree, in which each text is the very characters to show."""
    math = convert_to_element(source)
    for element in math.iter():
        text = element.text or ""
        if element.tag == "mtext":
            element.text = ESCAPED_SIGN.sub(r"\1", text.replace("&#x000A0;", "\xa0"))
        else:
            element.text = re.sub(r"&#x([0-9A-Fa-f]+);", lambda c: chr(int(c[1], 16)), text)
        for name in "href", "style", "xmlns", "display":
            element.attrib.pop(name, None)
    return math


def _parts(math: Element) -> list[Element]:
    """A browser never breaks a formula. So it is cut after each outer operator, as TeX may."""
    parts = [Element("math")]
    for element in math[0]:
        parts[-1].append(element)
        if element.tag == "mo" and element.text in BREAKS_AFTER and len(parts[-1]) > 1:
            SubElement(parts[-1], "mi")  # or the operator would lose the space around it
            parts.append(Element("math"))
    return [part for part in parts if len(part)]


@lru_cache(maxsize=4096)
def mathml(source: str, display: bool = False) -> str:
    """A formula as MathML. A long one comes in parts, between which a line can break."""
    math = _tree(source)
    parts = _parts(math) if len(source) > LONG else [math]
    for part in parts if display else ():
        part.set("displaystyle", "true")
    return "<wbr>".join(tostring(part, "unicode", short_empty_elements=False) for part in parts)

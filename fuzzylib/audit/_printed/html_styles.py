"""Which CSS declarations apply to each element of a page, on a wide screen."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

import cssselect2
import tinycss2
from cssselect2 import ElementWrapper

Style = dict[str, str]
Declared = list[tuple[str, str, bool]]  # a property, its value, and whether it is !important

SCREEN_WIDTH = 1280  # pixels
WIDTH_QUERY = re.compile(r"\(\s*(min|max)-width\s*:\s*(\d+\.?\d*)(px|r?em)\s*\)")
SHORTHANDS = {
    "background-color": "background",
    "font": "font-size",
    "overflow-x": "overflow",
    "text-decoration-line": "text-decoration",
}
# What a browser does unasked, as far as it bears on the text of a cell.
DEFAULTS = """
[hidden], script, style, noscript, title, datalist, rp, dialog:not([open]), input[type=hidden],
    semantics > * + *, maction > * + *, annotation, annotation-xml { display: none }
p, div, li, dd, dt, pre, hr, br, center, blockquote, h1, h2, h3, h4, h5, h6, section, details,
    summary, mtr, mtd { display: block }
mphantom { visibility: hidden }
sup, msup > * + *, msubsup > * + * + * { vertical-align: super }
sub, msub > * + *, msubsup > :nth-child(2) { vertical-align: sub }
s, del, strike { text-decoration: line-through }
mfrac > * + *::before { content: "/" }
msqrt::before, mroot::before { content: "√" }
"""


def _on_screen(queries: str) -> bool | None:
    """Whether a list of media queries holds, or None if that is not known."""

    def holds(term: str) -> bool | None:
        if width := WIDTH_QUERY.fullmatch(term):
            pixels = float(width[2]) * (1 if width[3] == "px" else 16)
            return pixels <= SCREEN_WIDTH if width[1] == "min" else pixels >= SCREEN_WIDTH
        return {"": True, "all": True, "screen": True, "print": False}.get(term)

    answers = set()
    for query in queries.lower().split(","):
        terms = {holds(term.strip()) for term in query.strip().removeprefix("only").split(" and ")}
        answers.add(False if False in terms else None if None in terms else True)
    return True if True in answers else None if None in answers else False


def _contents(source: Any) -> list[Any]:
    return tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True)


def _declared(nodes: Iterable[Any]) -> Declared:
    found = []
    for node in nodes:
        if node.type == "declaration":
            value = tinycss2.serialize(t for t in node.value if t.type != "comment").strip()
            name = SHORTHANDS.get(node.lower_name, node.lower_name)
            found.append((name, value if name == "content" else value.lower(), node.important))
    return found


def _rules(
    nodes: list[Any], is_certain: bool, selector: str = ""
) -> Iterator[tuple[str, Declared, bool]]:
    """Each rule's selector and declarations, and whether it certainly applies where it matches."""
    if selector:
        yield selector, _declared(nodes), is_certain
    for node in nodes:
        if node.type == "qualified-rule":
            # A rule inside another is taken to match more than it does, so it is not certain.
            own = re.sub(r"^\s*(?=[>+~])|&", "*", tinycss2.serialize(node.prelude))
            yield from _rules(_contents(node.content), is_certain and not selector, own)
        elif node.type == "at-rule" and node.content and "keyframes" not in node.lower_at_keyword:
            is_media = node.lower_at_keyword == "media"
            holds = _on_screen(tinycss2.serialize(node.prelude)) if is_media else None
            if holds is not False:
                yield from _rules(_contents(node.content), is_certain and bool(holds), selector)


class Styles:
    """The rules of a page's own ``<style>`` elements. No other file is opened.

    Attributes
    ----------
    has_uncertain
        Whether some rule has a condition that cannot be judged. Such rules are applied only if
        ``with_uncertain`` is true.
    is_incomplete
        Whether the page takes further rules from another file.
    """

    def __init__(self, root: ElementWrapper, with_uncertain: bool = False) -> None:
        self._matcher = cssselect2.Matcher()
        self._with_uncertain, self.has_uncertain = with_uncertain, False
        self.is_incomplete = root.query("link[rel~=stylesheet i]") is not None
        self._add(DEFAULTS, "all", is_own=False)
        for sheet in (element.etree_element for element in root.query_all("style")):
            self._add(sheet.text or "", sheet.get("media", ""), is_own=True)
            self.is_incomplete |= "@import" in (sheet.text or "")

    def _add(self, css: str, media: str, is_own: bool) -> None:
        if (holds := _on_screen(media)) is False:
            return
        sheet = tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True)
        for selectors, declared, is_certain in _rules(sheet, bool(holds)):
            self.has_uncertain |= not is_certain
            if declared and (is_certain or self._with_uncertain):
                try:
                    compiled = cssselect2.compile_selector_list(selectors)
                except cssselect2.SelectorError:  # a browser drops such a rule too
                    continue
                for selector in compiled:
                    self._matcher.add_selector(selector, (is_own, declared))

    def of(self, element: ElementWrapper) -> dict[str | None, Style]:
        """The winning declarations: the element's under None, others under "before" and so on."""
        attributes = element.etree_element.attrib
        matches = sorted(self._matcher.match(element), key=lambda match: match[3][0])
        blocks = [(part, declared) for _, _, part, (_, declared) in matches]
        if "style" in attributes:
            blocks.append((None, _declared(_contents(attributes["style"]))))
        old = {"color": attributes.get("color"), "background": attributes.get("bgcolor")}
        styles: dict[str | None, Style] = {None: {k: v.lower() for k, v in old.items() if v}}
        for important in False, True:
            for part, declared in blocks:
                wins = {name: value for name, value, level in declared if level == important}
                styles.setdefault(part, {}).update(wins)
        return styles

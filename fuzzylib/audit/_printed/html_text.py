"""The text that a part of a web page shows. Where a style leaves that unclear, it is refused."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import tinycss2
from cssselect2 import ElementWrapper
from tinycss2.color3 import RGBA, parse_color

from ...reading.limits import INVISIBLE
from .html_styles import Style, Styles
from .rows import LINE_BREAK

WHITE = RGBA(1, 1, 1, 1)
ZERO = re.compile(r"(0+\.?0*|\.0+)[a-z%]*(?![\d.])")
RELATIVE_SIZE = re.compile(r"[\d.]+(em|ex|%)|smaller|larger|inherit|unset")
SPECK = re.compile(r"0[a-z]*|1px")
FAR_OFF = re.compile(r"-\d{4,}px|-\d{3,}r?em|-999px")
NO_AREA = re.compile(r"rect\(\s*(([01])(px)?[\s,]*)(\2(px)?[\s,]*){3}\)|inset\((50|100)%\)")
BLOCKS = {"block", "flex", "grid", "list-item", "table"}
PICTURES = {"img", "svg", "canvas", "object", "embed", "iframe", "input", "select", "textarea"}
PICTURE = "\ufffc"  # stands in the text for any of those
PART_OF_A_NUMBER = re.compile(r"[-−–\d.]")
UNCLEAR = {
    "position": "absolute|fixed",
    "clip-path": "(?!none).+",
    "transform": r".*(scale|matrix).*",
    "filter": ".*opacity.*",
    "text-decoration": ".*line-through.*",
    "unicode-bidi": ".*override",
    "display": r"var\(.*",
    "visibility": r"var\(.*",
    "opacity": r"(var|calc)\(.*",
}


def _colour(value: str) -> Any:
    """The colour in a value, or None if it has none that is understood."""
    colours = map(parse_color, tinycss2.parse_component_value_list(value))
    return next((colour for colour in colours if isinstance(colour, RGBA)), None)


def _is_out_of_sight(style: Style) -> bool:
    """Whether a box is clear, or is set aside in one of the usual ways for screen readers."""

    def has(pattern: re.Pattern[str], *names: str) -> bool:
        return any(pattern.fullmatch(style.get(name, "")) for name in names)

    position = style.get("position")
    is_lifted = position in ("absolute", "fixed")
    is_box = is_lifted or style.get("display") in (*BLOCKS, "inline-block")
    is_cropped = is_box and style.get("overflow") in ("hidden", "clip")
    return (
        has(ZERO, "opacity")
        or has(NO_AREA, "clip-path")
        or (is_lifted and has(NO_AREA, "clip"))
        or ((is_lifted or position == "relative") and has(FAR_OFF, "left", "top"))
        or (is_box and has(FAR_OFF, "text-indent"))
        or (is_cropped and has(SPECK, "width", "height", "max-width", "max-height"))
    )


class Look(NamedTuple):
    """What an element passes on to its text and its children. A colour is None if not known."""

    is_visible: bool = True
    has_size: bool = True
    is_in_sight: bool = True
    colour: Any = None
    background: Any = WHITE

    def under(self, style: Style) -> Look:
        """The look of a child that has this style."""
        visibility, size = style.get("visibility"), style.get("font-size", "inherit")
        colour, background = style.get("color", "inherit"), style.get("background", "none")
        return Look(
            visibility in ("visible", "initial")
            or (self.is_visible and visibility not in ("hidden", "collapse")),
            not ZERO.match(size) and (self.has_size or not RELATIVE_SIZE.fullmatch(size)),
            self.is_in_sight and not _is_out_of_sight(style),
            self.colour if colour in ("inherit", "unset", "currentcolor") else _colour(colour),
            self.background if background in ("none", "transparent") else _colour(background),
        )

    @property
    def shows_text(self) -> bool:
        has_ink = self.colour is None or (self.colour.alpha > 0 and self.colour != self.background)
        return self.is_visible and self.has_size and self.is_in_sight and has_ink


class Box:
    """An element of a page, with its style."""

    def __init__(self, element: ElementWrapper, styles: Styles, outer: Look) -> None:
        self.element, self.styles, self.name = element, styles, element.local_name
        self.parts = styles.of(element)
        self.style = self.parts[None]
        self.look = outer.under(self.style)
        self.is_displayed = self.style.get("display") != "none"

    def children(self, *names: str) -> Iterator[Box]:
        """The children that take up a place, or only those with these names."""
        for element in self.element.iter_children():
            if not names or element.local_name in names:
                box = Box(element, self.styles, self.look)
                if box.is_displayed:
                    yield box

    def _generated(self, part: str) -> str:
        """The text that a style puts before or after the element's own."""
        style = self.parts.get(part, {})
        content = style.get("content", "none")
        is_shown = style.get("display") != "none" and self.look.under(style).shows_text
        if content in ("none", "normal") or not is_shown:
            return ""
        tokens = [t for t in tinycss2.parse_component_value_list(content) if t.type != "whitespace"]
        if any(token.type != "string" for token in tokens):
            raise ValueError(f"a style adds the text {content}; type what it shows in its place")
        return "".join(token.value for token in tokens)

    def _with_child(self, text: str, child: Box) -> str:
        """The text so far, followed by a child's."""
        added = child.text()
        for name, pattern in UNCLEAR.items():
            if re.fullmatch(pattern, value := child.style.get(name, "")) and re.search(
                r"[-−–\w]", added
            ):
                raise ValueError(
                    f"{added.strip()!r} has the style '{name}: {value}', so it may not be part of "
                    "the cell; delete the text, or its style"
                )
        if child.style.get("display") in BLOCKS:
            return text + LINE_BREAK + added + LINE_BREAK
        mark = {"super": "^", "sub": "_"}.get(child.style.get("vertical-align", ""), "")
        needs_mark = added.strip() and (child.name in ("sup", "sub") or text[-1:].isdigit())
        return text + (mark if needs_mark else "") + added

    def text(self) -> str:
        """The text that is shown, with ^ before a superscript and _ before a subscript."""
        node = self.element.etree_element

        def own(text: str | None) -> str:
            return text if text and self.look.shows_text else ""

        if self.name in PICTURES:
            return own(PICTURE)
        boxes = {box.element.etree_element: box for box in self.children()}
        if self.name == "details" and "open" not in node.attrib:
            return "".join(box.text() for box in boxes.values() if box.name == "summary")
        text = self._generated("before") + own(node.text)
        for child in node:  # comments too, which may have text after them
            text = self._with_child(text, boxes[child]) if child in boxes else text
            text += own(child.tail)
        return (text + self._generated("after")).translate(INVISIBLE).replace("\xad", "")

    def doubt(self, text: str) -> str:
        """Why the text may not be all that a browser shows, or may be more."""
        if PICTURE in text:
            return "a picture or a form's field is not read; if it shows text, type that instead"
        if self.styles.is_incomplete:
            for inner in self.element.query_all("[class]"):
                piece = "".join(inner.etree_element.itertext()).strip()
                if piece != text.strip() and piece in text and PART_OF_A_NUMBER.match(piece):
                    return (
                        f"{piece!r} is read, but a style sheet in another file may hide it; "
                        "compare the cell with the page, or copy that sheet into a <style>"
                    )
        return ""

"""The text that a part of a web page shows. Where a style leaves that unclear, it is refused."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import tinycss2
from cssselect2 import ElementWrapper
from tinycss2.color4 import Color, parse_color

from ...reading.limits import INVISIBLE
from .html_styles import Style, Styles
from .rows import LINE_BREAK

ZERO = re.compile(r"(0+\.?0*|\.0+)[a-z%]*(?![\d.])")
RELATIVE_SIZE = re.compile(r"[\d.]+(em|ex|%)|smaller|larger|inherit|unset")
SPECK = re.compile(r"0[a-z]*|1px")
FAR_OFF = re.compile(r"-\d{4,}px|-\d{3,}r?em|-999px")
NO_AREA = re.compile(r"rect\(\s*(([01])(px)?[\s,]*)(\2(px)?[\s,]*){3}\)|inset\((50|100)%\)")
BLOCKS = {"block", "flex", "grid", "list-item", "table"}
ON_THE_LINE = {"baseline", "middle", "inherit", "initial", "0", "0px"}
PICTURES = {"img", "svg", "canvas", "object", "embed", "iframe", "input", "select", "textarea"}
PICTURE = "\ufffc"  # stands in the text for any of those
PART_OF_A_NUMBER = re.compile(r"[-−–\d.]")
# Text with one of these styles may be out of sight, or not where it seems to be.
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


class Colour(NamedTuple):
    """A colour, in a form that can be compared."""

    space: str
    coordinates: tuple[float, ...]
    alpha: float


WHITE = Colour("srgb", (1, 1, 1), 1)


def _colour(value: str) -> Colour | None:
    """The colour in a value, or None if it has none that is understood."""
    for found in map(parse_color, tinycss2.parse_component_value_list(value)):
        if isinstance(found, Color):
            found = found.to("srgb") if found.space in ("hsl", "hwb") else found
            return Colour(found.space, tuple(found.coordinates), found.alpha)
    return None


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


def _refuse_unclear(style: Style, text: str) -> None:
    for name, pattern in UNCLEAR.items():
        if re.fullmatch(pattern, value := style.get(name, "")):
            raise ValueError(
                f"{text.strip()!r} has the style '{name}: {value}', so it may not be part of the "
                "cell; delete the text, or its style"
            )


class Look(NamedTuple):
    """What an element passes on to its text and its children. A colour is None if not known."""

    is_visible: bool = True
    has_size: bool = True
    is_in_sight: bool = True
    colour: Colour | None = None
    background: Colour | None = WHITE

    def under(self, style: Style) -> Look:
        """The look of a child that has this style."""
        visibility, size = style.get("visibility"), style.get("font-size", "inherit")
        colour, background = style.get("color", "inherit"), style.get("background", "none")
        ground = _colour(background)
        is_clear = background in ("none", "initial", "inherit") or (ground and ground.alpha == 0)
        return Look(
            visibility in ("visible", "initial")
            or (self.is_visible and visibility not in ("hidden", "collapse")),
            not ZERO.match(size) and (self.has_size or not RELATIVE_SIZE.fullmatch(size)),
            self.is_in_sight and not _is_out_of_sight(style),
            self.colour if colour in ("inherit", "unset", "currentcolor") else _colour(colour),
            self.background if is_clear else ground,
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
        if re.search(r"[-−–\w]", added):
            _refuse_unclear(child.style, added)
        if child.style.get("display") in BLOCKS:
            return text + LINE_BREAK + added + LINE_BREAK
        if not added.strip():
            return text + added
        # A style sheet may raise a <sup> in a way of its own, so its name is enough.
        mark = {"sup": "^", "sub": "_"}.get(child.name, "")
        if not mark and text.rstrip()[-1:].isdigit():
            height = child.style.get("vertical-align", "baseline")
            mark = {"super": "^", "sub": "_"}.get(height, "")
            is_moved = height not in ON_THE_LINE or {"top", "bottom"} & child.style.keys()
            if is_moved and not mark and added[0].isdigit():
                raise ValueError(
                    f"a style moves {added!r} off the line; put it in a <sup> or <sub>"
                )
        return text + mark + added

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
                        "compare the cell with the page, or replace the link by a <style>"
                    )
        return ""

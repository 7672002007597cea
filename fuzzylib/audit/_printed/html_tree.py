"""A web page as the tree that the HTML standard builds from it, within limits."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

from cssselect2 import ElementWrapper
from tinyhtml5.constants import Token
from tinyhtml5.parser import HTMLParser
from tinyhtml5.tokenizer import HTMLTokenizer

from ...reading.errors import FileError
from ...reading.limits import MAX_ELEMENTS, MAX_NESTING
from .size import check_limit


class _Tokenizer(HTMLTokenizer):
    """Checks the tree's size as it grows, since deep nesting makes the parser very slow.

    It also drops each ``<template>``. A browser shows none, but the parser would take its rows.
    """

    def __iter__(self) -> Iterator[dict[str, Any]]:
        templates = elements = 0
        open_elements = self.parser.tree.open_elements
        for token in super().__iter__():
            if token.get("name") == "template" and token["type"] == Token.START_TAG:
                templates += 1
            elif token.get("name") == "template" and templates:
                templates -= 1
            elif not templates and token["type"] != Token.PARSE_ERROR:
                depth = len(open_elements)
                yield token
                # One token can open many elements, if earlier ones were never closed.
                elements += max(len(open_elements) - depth, token["type"] == Token.START_TAG)
                check_limit(len(open_elements), MAX_NESTING, "elements inside one another")
                check_limit(elements, MAX_ELEMENTS, "elements in a page")


class _Parser(HTMLParser):
    """The standard's parser, with the tokenizer above."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def main_loop(self) -> None:
        self.tokenizer = _Tokenizer(io.StringIO(self.text), parser=self)
        super().main_loop()

    def parse_error(self, *cause: object) -> None:
        """The standard says how to go on after each error, so none is kept."""


def parsed(text: str) -> ElementWrapper:
    """The root of a page."""
    try:
        # The text goes as a stream, since a short string would be taken for the name of a file.
        return ElementWrapper.from_html_root(_Parser(text).parse(io.StringIO(text)))
    except FileError:
        raise
    except (AssertionError, ValueError):  # the parser gives up on a few kinds of broken markup
        raise FileError("the page's markup is too broken to read; save the table alone") from None

"""Sphinx settings for the book. `build.py` lays out its sources."""

from typing import Any

from sphinx.application import Sphinx

project = html_title = "Fuzzy lifetimes, re-run"
author = "the fuzzy-lifetimes maintainers"
root_doc = "notebooks/overview"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order, autodoc_typehints, autodoc_preserve_defaults = "bysource", "none", True
napoleon_custom_sections = [("Attributes", "params_style")]
# A centred equation needs room for its number on both sides, and the numbers are long.
mathjax3_config = {"chtml": {"displayAlign": "left", "displayIndent": "1em", "scale": 0.92}}
html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False, "show_toc_level": 2, "navbar_persistent": []}
html_static_path, html_css_files, html_js_files = ["static"], ["book.css"], ["cell.js"]
html_show_copyright = html_copy_source = False
html_context = {"default_mode": "light"}


def skip_tuple_fields(app: Sphinx, what: str, name: str, member: Any, *rest: Any) -> bool | None:
    """A named tuple's class describes its fields; their own docstrings only number them."""
    return (member.__doc__ or "").startswith("Alias for field") or None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", skip_tuple_fields)

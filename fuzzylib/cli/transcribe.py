"""``fuzzylib transcribe``: from a table as printed to the CSV file that an audit reads."""

from __future__ import annotations

import argparse
import csv
import io
import sys
import warnings
from functools import partial
from pathlib import Path


def column_numbers(text: str) -> list[int]:
    """The numbers in a list such as ``1,3``."""
    return [int(number) for number in text.split(",")]


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.set_defaults(command=run)
    add = parser.add_argument
    add(
        "files",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="text, CSV, xlsx, HTML, Markdown or LaTeX",
    )
    add("--table", action="append", metavar="NAME", help="each file's table; by default its name")
    add("--labels", type=int, metavar="N", help="how many columns hold the rows' labels")
    add(
        "--label-columns",
        type=column_numbers,
        metavar="N,N",
        help="which columns hold them, wherever they stand, counted from 1",
    )
    add("--header-rows", type=int, metavar="N", help="how many rows hold headings")
    add("--brackets", metavar="NAME", help="what a number in brackets is, if no standard error")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if ambiguous")
    add("--encoding", help="the text encoding")
    add("--sheet", help="the sheet of an xlsx file")


def run(args: argparse.Namespace) -> int:
    """Print one row for each number. Nothing is printed unless every file can be read."""
    from ..audit._printed.long_form import COLUMNS
    from ..audit._printed.wide_form import read_wide

    names = args.table or [path.stem for path in args.files]
    if len(set(names)) != len(args.files):
        raise ValueError("give --table once for each file, each with a name of its own")
    settings = "labels", "label_columns", "header_rows", "decimal", "encoding", "sheet", "brackets"
    options = {name: getattr(args, name) for name in settings}
    tell = partial(print, file=sys.stderr)
    with warnings.catch_warnings(record=True, action="always") as doubts:
        tables = [
            read_wide(path, name, on_summary=tell, **options)
            for path, name in zip(args.files, names, strict=True)
        ]
    for doubt in doubts:
        tell(f"warning: {doubt.message}")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label may hold any letter, in any locale
        sys.stdout.reconfigure(encoding="utf-8")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows((*key, printed.text) for table in tables for key, printed in table.items())
    return 0

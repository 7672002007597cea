"""``fuzzylib fit``: from a file to a summary, JSON or a report."""

from __future__ import annotations

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

from ..diagnostics.goodness import compare
from ..estimators import intervals
from ..estimators.estimate import METHODS
from ..estimators.fitting import fit
from ..estimators.levels import normal_quantile
from ..estimators.result import Fit
from ..families import get_family
from ..reading import read_sample
from ..reading.columns import SYNONYMS

EXIT = {"converged": 0, "no_finite_maximum": 3, "not_converged": 4}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.set_defaults(command=run)
    parser.allow_abbrev = False
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add("--dist", metavar="NAME", help="the family; without it, several are compared")
    add("--method", choices=METHODS, default="newton")
    add(
        "--fix",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="hold a parameter fixed",
    )
    add(
        "--interval",
        choices=list(intervals.METHODS),
        default="log",
        help="log is Wald on the log scale",
    )
    add("--level", type=float, default=0.95, help="the confidence level (0.95)")
    add("--json", action="store_true", help="print one JSON object")
    add("--report", type=Path, metavar="FILE.html", help="also write a page that opens offline")
    add = parser.add_argument_group("reading the file").add_argument
    add(
        "--spread",
        type=float,
        help="relative half-width of a triangle around exact values (0.05 is 5%%)",
    )
    add(
        "--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if it is ambiguous"
    )
    add("--encoding", help="the text encoding")
    add("--sheet", help="the sheet of an xlsx file")
    add = parser.add_argument_group("naming columns, by heading or by number from 1").add_argument
    for role in SYNONYMS:
        add(f"--{role}", metavar="COLUMN")


def _finite(item: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(item, dict):
        return {key: _finite(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_finite(value) for value in item]
    return None if isinstance(item, float) and not math.isfinite(item) else item


def _record(name: str, result: Fit) -> dict[str, Any]:
    fields = "status", "message", "params", "se", "loglik", "aic", "bic", "n", "method"
    return {"dist": name} | {field: getattr(result, field) for field in fields}


def _check(args: argparse.Namespace) -> dict[str, float]:
    """Refuse bad options before a large file is read. Returns the fixed parameters."""
    normal_quantile(args.level)
    if args.dist:
        get_family(args.dist)
    elif args.fix or args.method != "newton":
        raise ValueError("--fix and --method need --dist")
    if args.report and args.report.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"the report's name must end in .html, not {args.report.name!r}")
    if args.report and (
        not args.report.parent.is_dir() or args.report.resolve() == args.file.resolve()
    ):
        raise ValueError(
            f"cannot write {args.report}: its folder is missing, or it is the data file"
        )
    try:
        return {name: float(value) for name, value in args.fix}
    except ValueError as error:
        raise ValueError(f"--fix takes a name and a number: {error}") from None


def run(args: argparse.Namespace) -> int:
    """Fit, print, and return the exit code for the fit's status."""
    fixed, notes = _check(args), list[str]()
    options = {name: getattr(args, name) for name in ("spread", "decimal", "encoding", "sheet")}
    options["columns"] = {role: getattr(args, role) for role in SYNONYMS if getattr(args, role)}
    sample = read_sample(args.file, on_note=notes.append, **options)
    table = None if args.dist else compare(sample)
    fits = (
        {args.dist: fit(sample, args.dist, args.method, fixed)}
        if table is None
        else dict(table["fit"])
    )
    name, best = next(iter(fits.items()))

    if args.json:
        ends = best.intervals(args.interval if best.converged else "log", args.level)
        record = _record(name, best) | {"intervals": ends, "interval": args.interval}
        record |= {"level": args.level, "failed_resamples": ends.failed, "notes": notes}
        if table is not None:
            record["comparison"] = [_record(*item) for item in fits.items()]
        print(json.dumps(_finite(record), allow_nan=False))
    else:
        summary = best.summary(args.interval, args.level)
        for note in notes:
            print(f"note: {note}", file=sys.stderr)
        if table is not None:
            scores = table.drop(columns=["message", "fit"]).reset_index()
            print(scores.to_string(index=False, float_format="{:.2f}".format, na_rep="-"))
            print("".join(f"{k}: {v.message}\n" for k, v in fits.items() if v.message))
        print(summary)
    if args.report:
        from ..compendium.report import write_report

        options = {key: value for key, value in options.items() if value}
        chosen = {key: getattr(args, key) for key in ("method", "interval", "level")}
        data = {"file": str(args.file.resolve()), "dist": args.dist or "", "fixed": fixed}
        write_report(args.report, data | chosen | {"options": options})
    return EXIT[best.status]

"""``fuzzylib fit``: from a file to a summary, JSON or a report."""

from __future__ import annotations

import argparse
import json
import math
import shlex
import sys
from pathlib import Path
from typing import Any

from ..diagnostics.goodness import compare
from ..diagnostics.groups import GroupTest, compare_groups
from ..estimators import intervals
from ..estimators.estimate import METHODS
from ..estimators.fitting import fit
from ..estimators.levels import normal_quantile
from ..estimators.result import Fit
from ..families import get_family
from ..reading.account import MEANINGS
from ..reading.errors import FileError, option
from ..reading.headings import SYNONYMS
from ..reading.life_table import LOSSES
from ..reading.request import Reading, Request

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
    add(
        "--quantile",
        nargs="+",
        action="extend",
        default=[],
        metavar="Q",
        help="also give the time by which a share Q has failed (0.1 is the B10 life), and the mean",
    )
    add("--by", metavar="COLUMN", help="fit each group too, and test whether they differ")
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
    add("--failure", metavar="VALUE[,VALUE]", help="the codes that mean a failure")
    add("--ignore", action="append", metavar="COLUMN", help="leave a column out, with no warning")
    add(
        "--inspections",
        action=argparse.BooleanOptionalAction,
        help="whether failures were only found at their times, and happened since the time before",
    )
    add("--losses", choices=LOSSES, help="where in its interval a life table's loss was last seen")
    add = parser.add_argument_group("naming columns, by heading or by number from 1").add_argument
    for role in SYNONYMS:
        add(option(role), metavar="COLUMN", help=MEANINGS[role])


def _finite(item: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(item, dict):
        return {key: _finite(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_finite(value) for value in item]
    return None if isinstance(item, float) and not math.isfinite(item) else item


def _record(name: str, result: Fit) -> dict[str, Any]:
    fields = "status", "message", "params", "se", "loglik", "aic", "bic", "n", "method"
    record = {"dist": name} | {field: getattr(result, field) for field in fields}
    return record | {"failures": float(result.sample.failures)}


def _check(args: argparse.Namespace) -> dict[str, float]:
    """Refuse bad options before a large file is read. Returns the fixed parameters."""
    normal_quantile(args.level)
    if args.dist:
        get_family(args.dist)
    elif args.fix or args.method != "newton":
        raise ValueError("--fix and --method need --dist")
    if args.by and args.method != "newton":
        raise ValueError("--by compares likelihoods, so it takes no --method")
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


def _shares(words: list[str]) -> list[float]:
    try:
        shares = [float(part) for word in words for part in word.split(",")]
    except ValueError as error:
        raise ValueError(f"--quantile takes numbers: {error}") from None
    if not all(0 < share < 1 for share in shares):
        raise ValueError("--quantile takes shares between 0 and 1 (the B10 life is 0.1)")
    return shares


def _read(args: argparse.Namespace, options: dict[str, Any]) -> Reading:
    try:
        return Request.of(args.file, by=args.by, **options).read()
    except FileError as error:  # a suggested command keeps the family that was asked for
        start = shlex.join(["fuzzylib", "fit", str(args.file)])
        family = f" --dist {shlex.quote(args.dist)}" if args.dist else ""
        raise FileError(str(error).replace(start, start + family)) from None


def _lives(result: Fit, args: argparse.Namespace, shares: list[float]) -> list[dict[str, Any]]:
    """Each quantile, and last the mean, with the kind of interval that it has."""
    kind, (first, last) = "profile" if args.interval == "profile" else "log", result.sample.ages
    table = result.quantile(shares, args.level, kind).reset_index().assign(interval=kind)
    lives = [*table.to_dict("records"), result.mean(args.level).to_dict() | {"interval": "log"}]
    return [life | {"extrapolated": not first <= life["estimate"] <= last} for life in lives]


def _figures(result: Fit, args: argparse.Namespace, shares: list[float]) -> dict[str, Any]:
    """The intervals of a fit, and any quantiles, for the JSON."""
    ends = result.intervals(args.interval if result.converged else "log", args.level)
    figures = {"intervals": ends, "failed_resamples": ends.failed}
    if shares and result.converged:
        *quantiles, mean = _lives(result, args, shares)
        figures |= {"quantiles": quantiles, "mean": mean}
    return figures


def _text(result: Fit, args: argparse.Namespace, shares: list[float]) -> str:
    import pandas as pd

    text = result.summary(args.interval, args.level)
    if not (shares and result.converged):
        return text
    names = [*(f"{100 * share:g}% failed" for share in shares), "mean life"]
    lives = pd.DataFrame(_lives(result, args, shares), names)
    table = lives[["estimate", "low", "high"]].to_string(float_format="{:.5g}".format, col_space=11)
    text += f"\n\n{table}\n\n{intervals.caption(lives.interval.iloc[0], args.level)}"
    if args.interval == "profile":
        text += f"; for the mean, {intervals.METHODS['log']}"
    if outside := ", ".join(lives.index[lives.extrapolated]):
        text += (
            "\noutside the ages observed, {:.5g} to {:.5g}: ".format(*result.sample.ages) + outside
        )
    return text


def _print_json(
    args: argparse.Namespace,
    reading: Reading,
    fits: dict[str, Fit],
    test: GroupTest | None,
    shares: list[float],
) -> None:
    name, best = next(iter(fits.items()))
    record = _record(name, best) | _figures(best, args, shares)
    record |= {"interval": args.interval, "level": args.level, "reading": reading.summary}
    record |= {"notes": reading.notes, "warnings": reading.doubts}
    if not args.dist:
        record["comparison"] = [_record(*item) for item in fits.items()]
    if test:
        record["groups"] = {
            group: _record(name, result) | _figures(result, args, shares)
            for group, result in test.fits.items()
        }
        record["test"] = {k: getattr(test, k) for k in ("statistic", "df", "pvalue", "message")}
    print(json.dumps(_finite(record), allow_nan=False))


def run(args: argparse.Namespace) -> int:
    """Fit, print, and return the exit code for the fit's status."""
    fixed, shares = _check(args), _shares(args.quantile)
    settings = (
        "spread",
        "decimal",
        "encoding",
        "sheet",
        "failure",
        "ignore",
        "inspections",
        "losses",
    )
    options = {name: getattr(args, name) for name in settings}
    options["columns"] = {role: getattr(args, role) for role in SYNONYMS if getattr(args, role)}
    reading = _read(args, options)
    table = None if args.dist else compare(reading.sample)
    if table is None:
        fits = {args.dist: fit(reading.sample, args.dist, args.method, fixed)}
    else:
        fits = dict(table["fit"])
    best = next(iter(fits.values()))
    test = compare_groups(reading.groups, best.family, fixed) if args.by else None

    if args.json:
        _print_json(args, reading, fits, test, shares)
    else:
        parts = [reading.summary]
        if table is not None:
            scores = table.drop(columns=["message", "fit"]).reset_index()
            lines = [scores.to_string(index=False, float_format="{:.2f}".format, na_rep="-")]
            parts.append(
                "\n".join(lines + [f"{k}: {v.message}" for k, v in fits.items() if v.message])
            )
        heading = "All groups together\n" if test else ""
        parts.append(heading + _text(best, args, shares))
        if test:
            for group, own in test.fits.items():
                heading = f"{args.by} = {group}, with {own.sample.failures:.10g} failures\n"
                parts.append(heading + _text(own, args, shares))
            parts.append(str(test))
        for note in reading.notes:
            print(f"note: {note}", file=sys.stderr)
        print("\n\n".join(parts))
    for doubt in reading.doubts:
        print(f"warning: {doubt}", file=sys.stderr)
    if args.report:
        from ..compendium._runner.fit_page import write_report

        chosen = {key: getattr(args, key) for key in ("method", "interval", "level")}
        chosen |= {
            "by": args.by or "",
            "options": {k: v for k, v in options.items() if v is not None},
        }
        chosen |= {"shares": shares} if shares else {}
        data = {"file": str(args.file.resolve()), "dist": args.dist or "", "fixed": fixed}
        write_report(args.report, data | chosen)
        print(f"the report is in {args.report}", file=sys.stderr if args.json else sys.stdout)
    return max(EXIT[result.status] for result in (best, *(test.fits.values() if test else ())))

"""The ``fuzzylib`` command."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from . import fit, transcribe

FAILED, BAD_INPUT, MISMATCH, INTERRUPTED = 1, 2, 3, 130


def _reproduce(args: argparse.Namespace) -> int:
    from ..compendium._runner import planning, reproduce

    jobs = planning.plan(args.notebooks, args.quick, args.settings)
    if args.check:
        outcome = reproduce.check(jobs, args.out, reproduce.Engine(args.jobs, args.scheduler))
        print(outcome)
        return MISMATCH if outcome.failed else 0
    altered = args.quick or bool(args.settings)
    out = planning.destination(jobs, args.out, altered)
    engine = reproduce.Engine(args.jobs, args.scheduler)
    compared = reproduce.reproduce(jobs, out, engine, altered)
    print(f"results are in {out}")
    if compared:
        if compared.failed and any(found.stored == out for found in compared.differences):
            print("They have replaced the stored results, so a second run would match them.")
        print(compared)
    return 0


def _copy(args: argparse.Namespace) -> int:
    from ..compendium._results.copying import copy_materials

    copied, kept = copy_materials(args.folder, args.student)
    print(f"copied {copied} files to {args.folder}; left {len(kept)} that were already there")
    if args.student and any(file.suffix == ".ipynb" for file in kept):
        print("The notebooks that were already there keep any solutions that they had.")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fuzzylib", description="Lifetimes from imprecise data.")
    parser.add_argument("--version", action="version", version=version("fuzzy-lifetimes"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser("reproduce", help="run notebooks and regenerate their results")
    run.set_defaults(command=_reproduce)
    run.add_argument(
        "notebooks", nargs="*", metavar="NOTEBOOK", help="a name or a path; all by default"
    )
    run.add_argument("--out", type=Path, metavar="DIR", help="where to write the results")
    run.add_argument("--quick", action="store_true", help="use far fewer replications")
    run.add_argument(
        "--check",
        action="store_true",
        help=f"replace nothing; exit with {MISMATCH} if the stored results do not come out again",
    )
    run.add_argument(
        "-p",
        nargs=2,
        action="append",
        default=[],
        dest="settings",
        metavar=("NAME", "VALUE"),
        help="set a notebook parameter",
    )
    engine = run.add_mutually_exclusive_group()
    engine.add_argument("--jobs", type=int, metavar="N", help="share simulations among N processes")
    engine.add_argument("--scheduler", metavar="ADDRESS", help="send simulations to a Dask cluster")

    fit.configure(commands.add_parser("fit", help="fit a family to a CSV, TSV or xlsx file"))

    transcribe.configure(
        commands.add_parser("transcribe", help="turn a table as printed into an audit's CSV file")
    )

    copy = commands.add_parser("copy", help="copy the notebooks and data for editing")
    copy.set_defaults(command=_copy)
    copy.add_argument("folder", type=Path, metavar="DIR", help="no file in it is overwritten")
    copy.add_argument(
        "--student", action="store_true", help="leave out the solutions; the checks still work"
    )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. An expected failure prints one line, and no traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        return args.command(args)
    except KeyboardInterrupt:
        print("fuzzylib: interrupted; earlier results are unchanged", file=sys.stderr)
        return INTERRUPTED
    except (ValueError, OSError, RuntimeError, ArithmeticError) as error:
        print(f"fuzzylib: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, ValueError | OSError) else FAILED

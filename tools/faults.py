"""Plant small faults, chosen at random, and count how many the quick tests catch.

    python tools/faults.py --seed 1 --count 200

Each fault is one slip in one line: a sign, an operator, a comparison, a number, or a name such as
min for max. It is planted in memory, in a forked process, so no file changes. Only the tests that
reach its line are run, the nearest and quickest first. Needs a system with fork.
"""

import argparse
import ast
import json
import os
import random
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.machinery import SourceFileLoader
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = "observations families likelihood estimators bayesian diagnostics audit".split()  # noqa: SIM905
FILES = [
    *(path for folder in FOLDERS for path in sorted((ROOT / "fuzzylib" / folder).rglob("*.py"))),
    ROOT / "fuzzylib/simulation/measures.py",
]
PAIRS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.BitAnd, ast.BitOr), (ast.And, ast.Or)]
PAIRS += [(ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn)]
OPPOSITE = dict(PAIRS) | {second: first for first, second in PAIRS}
OPPOSITE |= {ast.Pow: ast.Mult, ast.FloorDiv: ast.Mult}
NAME_PAIRS = [("min", "max"), ("minimum", "maximum"), ("any", "all"), ("argmin", "argmax")]
NAME_PAIRS += [("floor", "ceil"), ("sum", "mean"), ("low", "high"), ("log1p", "expm1")]
OTHER_NAME = dict(NAME_PAIRS) | {second: first for first, second in NAME_PAIRS}
SLOW_IMPORTS = "pytest pandas sympy scipy.stats scipy.integrate matplotlib.pyplot nbformat IPython"


class Fault(NamedTuple):
    """A node of a file's syntax tree, by its place in :func:`_nodes`, and its new text."""

    file: str
    node: int
    line: int
    before: str
    after: str


def _nodes(node: ast.AST) -> Iterator[ast.AST]:
    """All that computes something: no message, annotation or decorator."""
    yield node
    for field, value in ast.iter_fields(node):
        if field not in ("annotation", "returns", "decorator_list"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and not isinstance(child, ast.Raise | ast.JoinedStr):
                    yield from _nodes(child)


def _slip(node: ast.AST, names: set[str]) -> ast.AST | None:
    """The node with a slip in it, if it can have one."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in OPPOSITE:
            return type(node)(**vars(node) | {"op": OPPOSITE[type(op)]()})
        case ast.Compare(left, [op, *others], rights) if type(op) in OPPOSITE:
            return ast.Compare(left, [OPPOSITE[type(op)](), *others], rights)
        case ast.UnaryOp(operand=operand):
            return operand
        case ast.Constant(bool(value)):
            return ast.Constant(not value)
        case ast.Constant(int(value)) if value <= 100:
            return ast.Constant(value + 1)
        case ast.Constant(float(value)) if 1e-3 <= value <= 100:  # others are guards and tolerances
            return ast.Constant(2 * value)
        case ast.Attribute(value, name, ast.Load()) if name in OTHER_NAME:
            return ast.Attribute(value, OTHER_NAME[name], ast.Load())
        case ast.Name(name, ast.Load()) if OTHER_NAME.get(name) in names | {
            "min",
            "max",
            "any",
            "all",
        }:
            return ast.Name(OTHER_NAME[name], ast.Load())
    return None


def _faults_in(path: Path) -> Iterator[tuple[Fault, ast.Module, ast.AST, ast.AST]]:
    tree = ast.parse(path.read_text("utf-8"))
    names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    for place, node in enumerate(_nodes(tree)):
        if new := _slip(node, names):
            file = path.relative_to(ROOT).as_posix()
            yield (
                Fault(file, place, node.lineno, ast.unparse(node), ast.unparse(new)),
                tree,
                node,
                new,
            )


def _plant(fault: Fault) -> None:
    """Have the next import of the fault's file compile it with the fault in."""
    path = ROOT / fault.file
    _, tree, old, new = next(found for found in _faults_in(path) if found[0] == fault)

    class Planter(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            return ast.copy_location(new, old) if node is old else self.generic_visit(node)

    code = compile(ast.fix_missing_locations(Planter().visit(tree)), str(path), "exec")
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: (
        code if Path(self.path) == path else usual(self, name)
    )


def _forked(work: Callable[[], int], seconds: int) -> int:
    """The exit code of some work, done silently in a process of its own."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (6 << 30, 6 << 30))
        for stream in 1, 2:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.alarm(seconds)
        os._exit(work())
    finally:
        os._exit(1)


def _survey(record: Path) -> int:
    """Run the quick tests once, and note each one's time and the lines that it reaches."""
    import coverage
    import pytest

    lines, seconds = coverage.Coverage(None, include=[str(path) for path in FILES]), {}

    class Notes:
        def pytest_runtest_setup(self, item: Any) -> None:
            lines.switch_context(item.nodeid)

        def pytest_runtest_logreport(self, report: Any) -> None:
            seconds[report.nodeid] = seconds.get(report.nodeid, 0) + report.duration

    lines.start()
    status = pytest.main(["tests", "-m", "not slow", "-p", "no:cacheprovider"], [Notes()])
    lines.stop()
    data = lines.get_data()
    reach = {p.relative_to(ROOT).as_posix(): data.contexts_by_lineno(str(p)) for p in FILES}
    record.write_text(json.dumps({"seconds": seconds, "reach": reach}))
    return status


def _tests_for(fault: Fault, survey: dict[str, Any], budget: float) -> tuple[list[str], float]:
    """The tests that reach a fault, as many as fit into so many seconds, and their time."""
    reach, seconds = survey["reach"][fault.file], survey["seconds"]
    tests = set(reach.get(str(fault.line), [""]))
    if "" in tests:  # it runs on import, as a constant does, so any user of the file may show it
        tests = {test for users in reach.values() for test in users} - {""}
    own_folder, chosen, spent = f"tests/{fault.file.split('/')[1]}/", [], 0.0
    for test in sorted(tests, key=lambda test: (not test.startswith(own_folder), seconds[test])):
        if spent + seconds[test] <= budget:
            chosen.append(test)
            spent += seconds[test]
    return chosen, spent


def _is_caught(job: tuple[Fault, list[str], float]) -> bool:
    """A fault is caught if a test fails, or never ends."""
    import pytest

    fault, tests, seconds = job

    class Order:
        def pytest_collection_modifyitems(self, items: list[Any]) -> None:
            by_id = {item.nodeid: item for item in items}
            items[:] = [by_id[test] for test in tests if test in by_id]

    def run() -> int:
        _plant(fault)
        files = dict.fromkeys(test.partition("::")[0] for test in tests)
        options = ["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
        with tempfile.TemporaryDirectory() as folder:
            return pytest.main([*files, *options, f"--basetemp={folder}/t"], [Order()])

    return bool(tests) and _forked(run, 30 + int(3 * seconds)) != 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=30, help="of tests, for each fault")
    args = parser.parse_args()
    os.chdir(ROOT)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="agg")
    sys.path.insert(0, str(ROOT))
    for module in SLOW_IMPORTS.split():
        import_module(module)
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "survey.json")
        if _forked(lambda: _survey(record), 3600):
            sys.exit("the tests must pass before any fault is planted")
        survey = json.loads(record.read_text())
    possible = [found[0] for path in FILES for found in _faults_in(path)]
    faults = sorted(random.Random(args.seed).sample(possible, args.count))
    jobs = [(fault, *_tests_for(fault, survey, args.seconds)) for fault in faults]
    caught = 0
    with get_context("fork").Pool() as pool:
        for fault, is_caught in zip(faults, pool.imap(_is_caught, jobs), strict=True):
            caught += is_caught
            if not is_caught:
                print(f"{fault.file}:{fault.line}: {fault.before}  ->  {fault.after}", flush=True)
    print(f"{caught} of {len(faults)} caught, drawn from {len(possible):,}; the others are above")


if __name__ == "__main__":
    main()

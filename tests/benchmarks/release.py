"""This checkout against the release, turn about, each in fresh processes on the same packages.

Name the parts to run, or none for all: reproduce, quick, posterior, ridge.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "52c2b3d"
ROUNDS = 3

Trees = dict[str, Path]  # the folder of each contestant


def unpack_release(folder: Path) -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"this benchmark needs a clone whose history holds {RELEASE}")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)


def python(tree: Path, *arguments: str) -> str:
    """Run Python on one contestant's library, and return what it printed."""
    env = os.environ | {"PYTHONPATH": str(tree), "OMP_NUM_THREADS": "1"}
    argv = [sys.executable, *arguments]
    return subprocess.check_output(argv, cwd=tree, env=env, text=True)


def race(trees: Trees, *options: str) -> None:
    """Time ``fuzzylib reproduce`` into empty folders. The target is 0.7 of the released time."""
    times: dict[str, list[float]] = {label: [] for label in trees}
    for _ in range(ROUNDS):
        for label, tree in trees.items():
            with tempfile.TemporaryDirectory() as out:
                start = time.perf_counter()
                python(tree, "-m", "fuzzylib", "reproduce", *options, "--out", out)
                times[label].append(time.perf_counter() - start)
    ratios = [now / then for then, now in zip(times["released"], times["now"], strict=True)]
    print(
        f"reproduce {' '.join(options) or '(everything)'}: "
        + ", ".join(f"{label} {median(seconds):.1f} s" for label, seconds in times.items())
        + f"; ratio {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})",
        flush=True,
    )


def measured(tree: Path, *work: object) -> dict[str, float]:
    return json.loads(python(tree, str(Path(__file__).with_name("one_job.py")), *map(str, work)))


def quick(trees: Trees) -> None:
    for notebook in sorted(ROOT.glob("notebooks/*.ipynb")):
        race(trees, notebook.stem, "--quick")


def posterior(trees: Trees) -> None:
    """The release does not finish on 10,000 triangles, so it is not asked to."""
    for family in "weibull", "lomax":
        for label, size in ("released", 1000), ("now", 1000), ("now", 10_000):
            found = measured(trees[label], "posterior", family, size)
            print(
                f"{family} posterior, {size:,} triangles, {label}: {found['seconds']:.1f} s, "
                f"the time of {found['seconds'] / found['one fit']:.0f} fits, {found['MB']:.0f} MB",
                flush=True,
            )


def ridge(trees: Trees) -> None:
    for family in "scipy:burr12", "scipy:gengamma":
        for label, tree in trees.items():
            seconds = measured(tree, "ridge", family)["seconds"]
            print(f"{family} on a ridge, {label}: {seconds:.1f} s", flush=True)


PARTS: dict[str, Callable[[Trees], None]] = {
    "reproduce": race,
    "quick": quick,
    "posterior": posterior,
    "ridge": ridge,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"no part {unknown.pop()!r}; there are {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as folder:
        unpack_release(Path(folder))
        contestants = {"released": Path(folder), "now": ROOT}
        for place in contestants.values():  # as an installation would leave them
            compileall.compile_dir(place / "fuzzylib", quiet=1)
        for part in sys.argv[1:] or PARTS:
            PARTS[part](contestants)

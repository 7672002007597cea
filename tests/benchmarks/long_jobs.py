"""Work that takes seconds, each job in a fresh process.

Name the parts to run, or none for all: posterior, ridge, reproduce.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def python(*arguments: object) -> str:
    """Run Python on one thread, and return what it printed."""
    env = os.environ | {"OMP_NUM_THREADS": "1"}
    return subprocess.check_output([sys.executable, *map(str, arguments)], env=env, text=True)


def measured(*work: object) -> dict[str, float]:
    return json.loads(python(Path(__file__).with_name("one_job.py"), *work))


def posterior() -> None:
    for family in "weibull", "lomax":
        for size in 1000, 10_000:
            found = measured("posterior", family, size)
            print(
                f"{family} posterior, {size:,} triangles: {found['seconds']:.1f} s, "
                f"the time of {found['seconds'] / found['one fit']:.0f} fits, {found['MB']:.0f} MB"
            )


def ridge() -> None:
    for family in "scipy:burr12", "scipy:gengamma":
        print(f"{family} on a ridge: {measured('ridge', family)['seconds']:.1f} s")


def reproduce() -> None:
    """Each run goes into an empty folder, and says how long each notebook took."""
    for options in [], ["--quick"]:
        with tempfile.TemporaryDirectory() as out:
            start = time.perf_counter()
            lines = python("-m", "fuzzylib", "reproduce", *options, "--out", out).splitlines()
            print(f"{' '.join(['reproduce', *options])}: {time.perf_counter() - start:.0f} s")
        print(*(f"  {line}" for line in lines if line.startswith("ran ")), sep="\n")


PARTS = {"posterior": posterior, "ridge": ridge, "reproduce": reproduce}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"no part {unknown.pop()!r}; there are {', '.join(PARTS)}")
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()

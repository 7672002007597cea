"""Run the notebooks on an arithmetic that differs in its last bits, and compare everything.

python tools/arithmetic.py second [NOTEBOOK]...             that of an older processor
python tools/arithmetic.py nudged [NOTEBOOK]... [--bit N]   with exp, log and pow disturbed too

nbval compares each notebook's text, and conftest.py its tables and figures. The nudged arithmetic
needs Linux and a C compiler. Each N from 1 to 20 disturbs a different half of the results.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
FINGERPRINT = """
import hashlib, numpy as np
x = np.linspace(0.01, 20, 100_000)
print(hashlib.sha256(np.array([np.exp(x), np.log(x), np.log1p(x), x**1.3]).tobytes()).hexdigest())
"""
# A result's last bit is turned over if another of its bits is set. So a function still gives one
# result for one argument, and a round result, such as exp(0) = 1, stays exact.
NUDGE = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>

static double nudged(double value) {
    union { double value; uint64_t bits; } result = {value};
    result.bits ^= (result.bits >> BIT) & 1;
    return result.value;
}

#define WRAP(name, parameters, arguments) double name parameters { \\
    static double (*original) parameters; \\
    if (!original) original = dlsym(RTLD_NEXT, #name); \\
    return nudged(original arguments); \\
}
WRAP(exp, (double x), (x))
WRAP(expm1, (double x), (x))
WRAP(log, (double x), (x))
WRAP(log1p, (double x), (x))
WRAP(log10, (double x), (x))
WRAP(pow, (double x, double y), (x, y))
"""


def second() -> dict[str, str]:
    """The settings under which NumPy and glibc use none of their newer instructions."""
    features = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    return {
        "NPY_DISABLE_CPU_FEATURES": " ".join(features),
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA",
    }


def nudged(bit: int, folder: Path) -> dict[str, str]:
    """Without its own instructions NumPy calls the C library, in front of which we put ours."""
    library = folder / "nudge.so"
    options = ["-shared", "-fPIC", "-fno-builtin", "-O2", f"-DBIT={bit}", "-o", str(library)]
    linked = ["-Wl,--no-as-needed", "-lm", "-ldl"]
    subprocess.run(["cc", *options, "-x", "c", "-", *linked], input=NUDGE, text=True, check=True)
    return second() | {"LD_PRELOAD": str(library)}


def fingerprint(settings: dict[str, str]) -> str:
    """A digest of the last bits of many results."""
    command = [sys.executable, "-c", FINGERPRINT]
    return subprocess.check_output(command, env=os.environ | settings, text=True)


def compare(settings: dict[str, str], usual: dict[str, str], notebooks: list[str]) -> int:
    """Run nbval, after making sure that the settings do change the usual arithmetic."""
    if fingerprint(settings) == fingerprint(usual):
        sys.exit("The settings change no result on this machine, so the check would show nothing.")
    paths = [f"notebooks/{name}.ipynb" for name in notebooks] or ["notebooks"]
    nbval = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
    side_by_side = ["--numprocesses", "auto", "--dist", "loadfile"]
    command = [*nbval, *side_by_side, *paths]
    return subprocess.run(command, cwd=ROOT, env=os.environ | settings).returncode


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("arithmetic", choices=["second", "nudged"])
    parser.add_argument("notebooks", nargs="*", help="all by default")
    parser.add_argument("--bit", type=int, default=1, choices=range(1, 21), metavar="N")
    args = parser.parse_args()
    if args.arithmetic == "second":
        sys.exit(compare(second(), {}, args.notebooks))
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(compare(nudged(args.bit, Path(scratch)), second(), args.notebooks))

"""Reproduce the results on Windows or on ARM, from an x86-64 Linux machine.

python tools/platforms.py windows [NOTEBOOK]...    Windows' own Python and wheels, under Wine
python tools/platforms.py arm [NOTEBOOK]...        Linux's ARM Python and wheels, under QEMU

Both need micromamba. They work on a copy of the files that git tracks, in build/windows or
build/arm, and keep that Python for the next run.
"""

from __future__ import annotations

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHON = "3.11"
ARM_LIBRARIES = "/usr/aarch64-linux-gnu"
CHECK = ["-m", "fuzzylib", "reproduce", "--check"]


def require(*programs: str, packages: str) -> None:
    """Stop before any work if a program is missing."""
    missing = [name for name in ("micromamba", *programs) if not shutil.which(name)]
    if missing:
        sys.exit(f"{' and '.join(missing)} not found. This needs micromamba, and {packages}.")


def run(*words: object, cwd: Path = ROOT, env: dict[str, str] | None = None) -> None:
    """Run a command through pipes, since Python under Wine cannot use other standard streams."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = list(map(str, words))
    with subprocess.Popen(command, cwd=cwd, env=os.environ | (env or {}), **pipes) as process:
        for line in process.stdout:
            print(line.decode(errors="replace").rstrip(), flush=True)
    if process.returncode:
        sys.exit(process.returncode)


def python_for(platform: str, work: Path) -> Path:
    """The folder of conda-forge's Python for another platform."""
    folder = work / "python"
    if not (folder / "conda-meta").exists():
        options = ["--quiet", "--yes", "--channel", "conda-forge", "--platform", platform]
        run("micromamba", "create", *options, "--prefix", folder, f"python={PYTHON}")
    return folder


def fresh_copy(work: Path) -> tuple[Path, bool]:
    """Copy the tracked files. Also says whether the last run's packages will still do."""
    copy, installed = work / "project", work / "installed"
    shutil.rmtree(copy, ignore_errors=True)
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    for file in filter(None, listed.split("\0")):
        (copy / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / file, copy / file)
    return copy, installed.exists() and installed.read_bytes() == requirements(copy)


def requirements(copy: Path) -> bytes:
    """All that decides what is installed."""
    return (copy / "requirements.lock").read_bytes() + (copy / "pyproject.toml").read_bytes()


def windows(work: Path, notebooks: list[str]) -> None:
    """Take the steps of `make reproduce`, with Windows' Python."""
    require("wine", packages="Debian's wine and wine64")
    copy, is_installed = fresh_copy(work)
    base = python_for("win-64", work) / "python.exe"
    python = work / "venv/Scripts/python.exe"
    wine = {
        "WINEPREFIX": str(work / "wine"),
        "WINEDLLOVERRIDES": "mscoree=;mshtml=;ucrtbase=n,b",  # Microsoft's own exp and log
        "WINEDEBUG": "-all",
    }
    if not is_installed:
        run("wine", "winecfg", "-v", "win10", env=wine)
        # Later versions of rpds-py need a DLL that Wine 8 lacks.
        lock, pins = copy / "wine.lock", (copy / "requirements.lock").read_text()
        lock.write_text(re.sub(r"rpds-py==\S+", "rpds-py==0.18.0", pins))
        build = ["tools/environment.py", "../venv", lock.name, "--no-deps"]
        run("wine", base, *build, cwd=copy, env=wine)
        (work / "installed").write_bytes(requirements(copy))
    run("wine", python, *CHECK, *notebooks, cwd=copy, env=wine)


def arm(work: Path, notebooks: list[str]) -> None:
    """Install with this machine's own speed, and emulate only the run."""
    packages = "uv, and Debian's qemu-user-static, libc6-arm64-cross and libstdc++6-arm64-cross"
    require("uv", "qemu-aarch64-static", packages=packages)
    copy, is_installed = fresh_copy(work)
    home = python_for("linux-aarch64", work)
    if not is_installed:
        target = home / f"lib/python{PYTHON}/site-packages"
        install = ["uv", "pip", "install", "--quiet", "--compile-bytecode", "--target", target]
        install += ["--python-version", PYTHON, "--python-platform", "aarch64-manylinux_2_28"]
        run(*install, "--requirement", "requirements.lock", "--editable", ".", cwd=copy)
        (work / "installed").write_bytes(requirements(copy))
    # Python takes this script for itself, so the kernels that it starts are emulated too.
    python = home / "bin/emulated-python"
    qemu = ["qemu-aarch64-static", "-cpu", "neoverse-n1", "-L", ARM_LIBRARIES, "-0", str(python)]
    python.write_text(f'#!/bin/sh\nexec {shlex.join([*qemu, str(home / "bin/python")])} "$@"\n')
    python.chmod(0o755)
    run(python, *CHECK, *notebooks, cwd=copy)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("platform", choices=["windows", "arm"])
    parser.add_argument("notebooks", nargs="*", help="all by default")
    args = parser.parse_args()
    check = windows if args.platform == "windows" else arm
    check(ROOT / "build" / args.platform, args.notebooks)

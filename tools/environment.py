"""Build a virtual environment from a lock file, and install this project in it. `make` calls this.

python tools/environment.py FOLDER LOCK [OPTION FOR PIP]...

Only wheels are installed, so no compiler starts unless an option for pip allows it.
"""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

NOT_INSTALLED = """
pip could not install {lock}, for the reason that it gives above.
If it found "no matching distribution", and your network works, then that package has no wheel for
Python {python} on {system}. Nothing was compiled. Do one of these:

  make PYTHON=python3.13 ...    use another Python; the lock has wheels for 3.12 to 3.15
  conda env create -f environment.yml    use conda's packages, as the README describes
  make COMPILE=1 ...            let pip build the package, which is slow and needs a compiler
"""


def programs(folder: Path) -> Path:
    """Where an environment keeps its Python and its commands."""
    return folder / ("Scripts" if os.name == "nt" else "bin")


def install(folder: Path, *arguments: str) -> bool:
    """Whether pip succeeded."""
    pip = [str(programs(folder) / "python"), "-m", "pip", "install", "--quiet"]
    return subprocess.run([*pip, *arguments]).returncode == 0


def hide_jupytext(folder: Path) -> None:
    """jupytext serves `make sync`. It should add nothing to the JupyterLab that a student sees."""
    settings = list(folder.glob("etc/jupyter/*.d/jupytext.json"))
    if settings:
        disable = ["disable", "--level", "sys_prefix", "jupyterlab-jupytext"]
        subprocess.run([str(programs(folder) / "jupyter-labextension"), *disable], check=True)
    for path in settings:
        path.unlink()


def build(folder: Path, lock: str, options: list[str]) -> None:
    """Make the environment, or bring it up to date. The file ``ready`` says that it is whole."""
    is_new = not folder.exists()
    subprocess.run([sys.executable, "-m", "venv", str(folder)], check=True)
    if not install(folder, "--only-binary", ":all:", *options, "--requirement", lock):
        if is_new:  # or a second try, with another Python, would find this one in its place
            shutil.rmtree(folder)
        system = f"{platform.system()} {platform.machine()}"
        sys.exit(NOT_INSTALLED.format(lock=lock, python=platform.python_version(), system=system))
    if not install(folder, "--no-deps", "--editable", "."):
        sys.exit("pip could not install this project, for the reason that it gives above")
    hide_jupytext(folder)
    (folder / "ready").touch()


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.13")
    build(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])

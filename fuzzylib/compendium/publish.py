"""Record how results were made, and move them from the staging folder into place."""

from __future__ import annotations

import json
import signal
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

PACKAGES = ("fuzzy-lifetimes", "numpy", "scipy", "pandas", "matplotlib", "sympy", "papermill")
FORMAT = 1


def _provenance(root: Path, name: str) -> Path:
    return root / "data" / "results" / name / "provenance.json"


def _outputs(root: Path, name: str) -> list[str]:
    """The files in a notebook's two result folders."""
    folders = root / "data" / "results" / name, root / "figures" / name
    return sorted(p.relative_to(root).as_posix() for folder in folders for p in folder.glob("*"))


def write_provenance(stage: Path, name: str, parameters: dict[str, Any]) -> None:
    """Seed, parameters, versions and files; no time or path, so that a repeat changes nothing."""
    versions = {"python": "{}.{}".format(*sys.version_info)} | {p: version(p) for p in PACKAGES}
    record = {"format": FORMAT, "notebook": name, "seed": parameters.get("seed")}
    record |= {"parameters": parameters, "versions": versions, "files": _outputs(stage, name)}
    path = _provenance(stage, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(record, indent=2, default=repr) + "\n", "utf-8", newline="\n")


def _stale(stage: Path, out: Path, name: str) -> set[str]:
    """Files that the last run made and this one did not. Anything else there is the user's."""
    try:
        listed = json.loads(_provenance(out, name).read_text(encoding="utf-8"))["files"]
    except (OSError, ValueError, KeyError):
        return set()
    return set(listed) & set(_outputs(out, name)) - set(_outputs(stage, name))


def publish(stage: Path, out: Path, names: list[str]) -> None:
    """Replace earlier results all together: on an error, put back what was there."""
    files = [f for name in names for f in (f"notebooks/{name}.ipynb", *_outputs(stage, name))]
    stale = [file for name in names for file in _stale(stage, out, name)]
    moves = [
        (out / file, stage / "earlier" / file) for file in files + stale if (out / file).is_file()
    ]
    moves += [(stage / file, out / file) for file in files]
    handlers = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM)}
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
        raise
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)

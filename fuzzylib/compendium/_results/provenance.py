"""The record of how a notebook's results were made, and of which files they are."""

from __future__ import annotations

import json
import platform
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

PROJECT = "fuzzy-lifetimes"
PACKAGES = (PROJECT, "numpy", "scipy", "pandas", "matplotlib", "sympy", "papermill", "latex2mathml")
FORMAT = 1


def provenance_file(name: str) -> str:
    """Where a notebook's provenance goes, under the output folder."""
    return f"data/results/{name}/provenance.json"


def result_files(root: Path, name: str) -> list[str]:
    """The files in a notebook's two result folders, but for its provenance."""
    folders = root / "data" / "results" / name, root / "figures" / name
    files = (p.relative_to(root).as_posix() for folder in folders for p in folder.glob("*"))
    return sorted(file for file in files if file != provenance_file(name))


def _installed_versions() -> dict[str, str]:
    """FreeType draws the letters, and conda's matplotlib has another than pip's."""
    from matplotlib import ft2font

    versions = {"python": "{}.{}".format(*sys.version_info)}
    versions |= {package: version(package) for package in PACKAGES}
    return versions | {"freetype": ft2font.__freetype_version__}


def _platform() -> dict[str, str]:
    """The operating system and the architecture, which Windows and macOS name in their own ways."""
    machine = platform.machine().lower()
    names = {"amd64": "x86_64", "arm64": "aarch64"}
    return {"system": platform.system(), "architecture": names.get(machine, machine)}


def write_provenance(stage: Path, name: str, parameters: dict[str, Any]) -> None:
    """Record how the results were made. It has no time or path, so a repeat changes nothing."""
    record = {
        "format": FORMAT,
        "notebook": name,
        "seed": parameters.get("seed"),
        "parameters": parameters,
        "versions": _installed_versions(),
        "platform": _platform(),
        "files": result_files(stage, name),
    }
    path = stage / provenance_file(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(record, indent=2, default=repr) + "\n", "utf-8", newline="\n")


def read_provenance(root: Path, name: str) -> dict[str, Any]:
    """A notebook's record. A part that is missing, or the whole of a damaged record, is empty."""
    empty: dict[str, Any] = {"parameters": {}, "versions": {}, "platform": {}, "files": []}
    try:
        return empty | json.loads((root / provenance_file(name)).read_text(encoding="utf-8"))
    except (OSError, ValueError, TypeError):
        return empty


def stale_files(stage: Path, out: Path, name: str) -> list[str]:
    """Files that the last run made and this one did not. Anything else there is the user's."""
    earlier = set(read_provenance(out, name)["files"]) & set(result_files(out, name))
    return sorted(earlier - set(result_files(stage, name)))

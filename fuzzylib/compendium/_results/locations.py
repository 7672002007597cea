"""Where the notebooks and data are: in a checkout, or inside the installed package."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from .moving import make_whole

PACKAGE = Path(__file__).resolve().parents[2]
IN_CHECKOUT = not (PACKAGE / "_bundled").is_dir()
ROOT = PACKAGE.parent if IN_CHECKOUT else PACKAGE / "_bundled"
ANSWER_KEY = "answer_key.txt"


def bundled_notebooks() -> dict[str, Path]:
    """The project's notebooks by name."""
    make_whole(ROOT)
    return {path.stem: path for path in sorted((ROOT / "notebooks").glob("*.ipynb"))}


def suggestion(name: str, known: list[str]) -> str:
    """The nearest known name, and all of them."""
    near = get_close_matches(name, known, n=1, cutoff=0.5)
    return (f"did you mean {near[0]!r}? " if near else "") + f"(known: {', '.join(known)})"


def find_notebook(name: str) -> Path:
    """A notebook by path, or one of the project's by name."""
    path, bundled = Path(name), bundled_notebooks()
    if path.suffix == ".ipynb" and path.is_file():
        make_whole(path.resolve().parent.parent)
        return path.resolve()
    if path.stem in bundled and path.name == name:
        return bundled[path.stem]
    raise ValueError(f"no notebook {name!r}; {suggestion(path.stem, list(bundled))}")


def find_data(folders: Iterable[Path], *parts: str) -> Path:
    """A file under ``data/``, in the first of these folders to have it, or else the project's."""
    for root in (*folders, ROOT):
        make_whole(root)
        if (path := root.joinpath("data", *parts)).is_file():
            return path
    raise FileNotFoundError(f"there is no data/{'/'.join(parts)} beside or above this notebook")


def find_results(folders: Iterable[Path], notebook: str) -> Path:
    """A notebook's stored tables, in the first of these folders to have any, or the project's."""
    for root in (*folders, ROOT):
        make_whole(root)
        if any((folder := root / "data" / "results" / notebook).glob("*.csv")):
            return folder
    raise FileNotFoundError(f"there are no stored results of {notebook}; run that notebook first")


def find_published(home: Path, name: str) -> Path:
    """A paper's printed results: in its notebook's folder, or else in ``data/published``."""
    if (path := home / f"{name}.csv").is_file():
        return path
    try:
        return find_data((home, home.parent), "published", f"{name}.csv")
    except FileNotFoundError:
        if (path := ROOT / "notebooks" / f"{name}.csv").is_file():
            return path
        raise FileNotFoundError(
            f"there is no {name}.csv in {home}, nor in data/published"
        ) from None

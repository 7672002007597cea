"""Finished blocks on disk, filed under a fingerprint of everything that made them."""

from __future__ import annotations

import dis
import hashlib
import io
import os
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (
    PACKAGE,
    *(Path(sysconfig.get_path(k)).resolve() for k in ("stdlib", "purelib", "platlib")),
)


@cache
def library_fingerprint() -> str:
    """Changes with any line of this package, and with the versions of NumPy and SciPy."""
    digest = hashlib.sha256(f"{version('numpy')} {version('scipy')}".encode())
    for path in sorted(PACKAGE.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()


def _is_installed(module_name: str | None) -> bool:
    module = sys.modules.get(module_name or "")
    if module is None or module_name == "__main__":
        return False
    file = getattr(module, "__file__", None)
    return file is None or any(Path(file).resolve().is_relative_to(root) for root in INSTALLED)


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (
        op.argval for op in dis.get_instructions(code) if op.opname in ("LOAD_GLOBAL", "LOAD_NAME")
    )
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals_read(constant)


class _Describer(pickle.Pickler):
    """Writes a user's functions by content, with all that they refer to. It is never read back."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, protocol=4)
        self.seen: dict[int, tuple[int, Any]] = {}

    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, CodeType):
            return tuple, ((item.co_code, item.co_consts, item.co_names, item.co_varnames),)
        if isinstance(item, ModuleType) and _is_installed(item.__name__):
            return str, (f"{item.__name__} {getattr(item, '__version__', '')}",)
        if not isinstance(item, ModuleType | FunctionType | type):
            if isinstance(item, staticmethod | classmethod | property):
                return tuple, ((item.fget if isinstance(item, property) else item.__func__,),)
            return NotImplemented
        if (
            not isinstance(item, ModuleType)
            and _is_installed(item.__module__)
            and "<" not in item.__qualname__
        ):
            return NotImplemented
        if id(item) in self.seen:
            return str, (f"seen {self.seen[id(item)][0]}",)
        self.seen[id(item)] = len(self.seen), item
        if isinstance(item, FunctionType):
            names = sorted(set(_globals_read(item.__code__)) & set(item.__globals__))
            parts = [item.__code__, item.__defaults__, item.__kwdefaults__]
            parts += [cell.cell_contents for cell in item.__closure__ or ()]
            parts += [(name, item.__globals__[name]) for name in names]
        else:
            own = (
                pair
                for pair in vars(item).items()
                if not pair[0].startswith(("__", "_abc")) or callable(pair[1])
            )
            parts = [*getattr(item, "__bases__", ()), *own]
        # As state, not as arguments, so that an item may refer to itself.
        return list, (), None, iter(parts)


class Checkpoint:
    """The blocks of one experiment and seed. Any change to code or parameters hides old ones."""

    def __init__(self, folder: str | os.PathLike[str], experiment: Any, seed: int) -> None:
        stream = io.BytesIO()
        try:
            _Describer(stream).dump((experiment, seed, library_fingerprint(), sys.version))
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise ValueError(
                f"cannot fingerprint the experiment for a checkpoint, as it refers to an "
                f"object that cannot be pickled: {error}"
            ) from None
        self.folder = Path(folder) / hashlib.sha256(stream.getvalue()).hexdigest()[:32]
        self.folder.mkdir(parents=True, exist_ok=True)

    def _path(self, task: Any) -> Path:
        return self.folder / hashlib.sha256(repr(task).encode()).hexdigest()[:32]

    def load(self, task: Any) -> Any:
        """A finished block, or None if it is missing or damaged."""
        try:
            content = self._path(task).read_bytes()
        except FileNotFoundError:
            return None
        intact = hashlib.sha256(content[32:]).digest() == content[:32]
        return pickle.loads(content[32:]) if intact else None

    def save(self, task: Any, results: Any) -> None:
        """Store a block behind its checksum, so that a partial write is never read."""
        content = pickle.dumps(results)
        self._path(task).write_bytes(hashlib.sha256(content).digest() + content)

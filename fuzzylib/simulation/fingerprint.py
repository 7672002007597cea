"""What a simulation's results depend on, so that saved ones are reused only if nothing changed.

There are three parts: the installed software, the user's own files, and the values in memory
that the experiment refers to.
"""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import site
import sys
import sysconfig
from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import cloudpickle

DIGEST_LENGTH = 16  # digests name files, and Windows allows a path only 260 characters
PACKAGE = Path(__file__).resolve().parents[1]
PACKAGE_FOLDERS = (*site.getsitepackages(), site.getusersitepackages())


def digest(content: str | bytes) -> str:
    """A short name that changes whenever the content does."""
    data = content.encode() if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:DIGEST_LENGTH]


@cache
def library_fingerprint() -> str:
    """Changes with any line of this library, and with the versions of NumPy and SciPy.

    A wheel also carries the notebooks and docs. They are left out, so that a wheel and a
    checkout of one commit have one fingerprint.
    """
    modules = {
        path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8")
        for path in PACKAGE.rglob("*.py")
        if not {"_bundled", ".ipynb_checkpoints"} & set(path.relative_to(PACKAGE).parts)
    }
    return digest(repr((version("numpy"), version("scipy"), sorted(modules.items()))))


@cache
def software_fingerprint() -> str:
    """Changes with the library, with Python, and with the version of any installed package."""
    packages = (path.name for f in PACKAGE_FOLDERS for path in Path(f).glob("*.dist-info"))
    return digest(repr((library_fingerprint(), sys.version, sorted(packages))))


@cache
def _system_folders() -> tuple[str, ...]:
    """The folders that can hold no project of the user's.

    On Windows, ``/proc`` and ``/sys`` would be ordinary folders, and the packages' folders include
    the whole environment, which may be the project's own folder. ``/dev`` may hold data anywhere.
    """
    folders = [str(PACKAGE), sysconfig.get_path("stdlib"), os.path.join(sys.base_prefix, "DLLs")]
    folders += [folder for folder in PACKAGE_FOLDERS if folder not in (sys.prefix, sys.base_prefix)]
    folders += ["/proc", "/sys"] if sys.platform == "linux" else []
    return tuple(os.path.join(os.path.realpath(folder), "") for folder in folders)


@cache
def is_the_users(path: str) -> bool:
    """Whether a file is the user's own, and not part of the system or an installed package."""
    return not os.path.realpath(path).startswith(_system_folders())


def local_modules() -> dict[str, ModuleType]:
    """The user's own modules that are now loaded, by file."""
    loaded = list(sys.modules.values())
    return _local_modules(tuple(item for item in loaded if isinstance(item, ModuleType)))


@lru_cache(maxsize=1)
def _local_modules(modules: tuple[ModuleType, ...]) -> dict[str, ModuleType]:
    """The modules are an argument so that the search is repeated only after an import."""
    files = {vars(module).get("__file__"): module for module in modules}
    return {
        os.path.abspath(f): m for f, m in files.items() if isinstance(f, str) and is_the_users(f)
    }


class _Describer(cloudpickle.Pickler):
    """Pickles an experiment to the same bytes in every process. They are never read back."""

    def persistent_id(self, item: Any) -> str | None:
        """A set of words has another order in each process."""
        if isinstance(item, set | frozenset) and all(isinstance(word, str) for word in item):
            return repr(sorted(item))
        return None

    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, CodeType):  # without its file, which a kernel names at random
            return tuple, ((item.co_code, item.co_consts, item.co_names, item.co_varnames),)
        if not isinstance(item, type) and hasattr(type(item), "cache_info"):  # functools.cache
            return list, (), None, iter([item.__wrapped__])
        reduced = super().reducer_override(item)
        if isinstance(item, type) and reduced is not NotImplemented:
            # cloudpickle would give the user's class a random name.
            members = (pair for pair in vars(item).items() if not pair[0].startswith("_abc"))
            own = (pair for pair in members if not pair[0].startswith("__") or callable(pair[1]))
            return list, (), None, iter([*item.__bases__, *own])
        return reduced


def describe(experiment: Any) -> str:
    """A digest of an experiment's code, and of every value in memory that it refers to."""
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for module in local_modules().values()
        if module.__name__ in sys.modules and module.__name__ not in registered
    ]
    stream = io.BytesIO()
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        _Describer(stream, protocol=4).dump(experiment)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(
            "cannot fingerprint the experiment for a checkpoint, as it refers to an "
            f"object that cannot be pickled: {error}"
        ) from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return digest(stream.getvalue())

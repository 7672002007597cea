"""Print the public interface as JSON. Run at a release, it gives that release's interface.json."""

import argparse
import inspect
import json
from importlib import import_module

from fuzzylib.cli import _parser

PUBLIC = ["fuzzylib", "fuzzylib.simulation", "fuzzylib.audit", "fuzzylib.compendium"]


def arguments(item: object) -> list[str]:
    """Each argument's name, after ``*`` if it is keyword-only, and before ``=`` if optional."""
    try:
        found = inspect.signature(item).parameters.values()
    except (TypeError, ValueError):  # a constant, a property or an exception
        return []
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in found
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) and not p.name.startswith("_")
    ]


def interface() -> dict[str, list[str]]:
    """The arguments of every public function, class and method, and each command's flags."""
    found = {}
    for module in map(import_module, PUBLIC):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = arguments(item)
            for member in vars(item) if inspect.isclass(item) else ():
                if not member.startswith("_"):
                    found[f"{path}.{member}"] = arguments(getattr(item, member))
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        found[f"command {name}"] = [f"*{flag}=" for flag in parser._option_string_actions]
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(words)}" for name, words in interface().items())
    print("{\n" + ",\n".join(lines) + "\n}")

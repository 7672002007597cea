"""The examples in the docstrings run, and every public name that a notebook uses has one."""

import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from oracles import ROOT

import fuzzylib as fz
from fuzzylib import audit, compendium
from fuzzylib import simulation as sim

IMPORTED = {"np": np, "fz": fz, "audit": audit, "sim": sim}  # as the API reference says
MODULES = [module.name for module in pkgutil.walk_packages(fz.__path__, "fuzzylib.")]
EXAMPLES = [
    example
    for name in MODULES
    if name != "fuzzylib.__main__"
    for example in doctest.DocTestFinder().find(import_module(name), extraglobs=IMPORTED)
    if example.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_prints_what_it_shows(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with plt.rc_context():
        outcome = doctest.DocTestRunner().run(example)
    plt.close("all")
    assert outcome.attempted and not outcome.failed


def test_every_function_and_class_that_a_notebook_uses_has_an_example():
    notebooks = [nbformat.read(path, 4) for path in ROOT.glob("notebooks/*.ipynb")]
    code = " ".join(c.source for book in notebooks for c in book.cells if c.cell_type == "code")
    used = [
        getattr(IMPORTED[module], name)
        for module, name in set(re.findall(r"\b(fz|audit|sim)\.(\w+)[(.]", code))
    ]
    used += [compendium.Run, compendium.Exercises]
    assert len(used) > 40
    assert [item for item in used if ">>>" not in inspect.getdoc(item)] == []

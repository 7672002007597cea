"""A stored table is the same whichever way the last bits of its numbers fall."""

import numpy as np
import pandas as pd

from fuzzylib import audit
from fuzzylib.presentation.tables import to_csv


def with_neighbours(value):
    return [np.nextafter(value, 0), value, np.nextafter(value, np.inf)]


def test_a_tie_is_rounded_one_way():
    for tie in 0.01290005, 0.1320005, 16.30005:
        _, *texts = to_csv(pd.DataFrame({"x": with_neighbours(tie)})).split()
        assert len(set(texts)) == 1 and abs(float(texts[0]) / tie - 1) < 5e-6


def test_an_exact_match_has_no_difference():
    key = audit.Key("Table 1", "row", "column")
    differences = [
        audit.Ledger({key: audit.Printed("0.2100")}, {key: value}).frame().difference.item()
        for value in [*with_neighbours(0.21), 0.21 - 1e-9]
    ]
    assert differences[:3] == [0, 0, 0] and differences[3] > 0

"""Judged cells as the tables that a ledger gives out. A new column goes at the end."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._printed.labels import plain
from .._significance.pooled import pooled_test
from . import wording
from .judge import lowest_floor, objecting_reading
from .reasons import VERDICTS
from .records import Cell
from .tables import judge_table, tests_as_stated


def _with_slip(cell: Cell) -> float:
    """Our value under the procedure that explains the cell, or that explains only its block."""
    if cell.verdict.kind == "differs" and cell.evidence.slips:
        return cell.evidence.slips[0].value
    return cell.slip_test.value if cell.slip_test and cell.verdict.kind != "impossible" else np.nan


def _row(cell: Cell) -> dict[str, object]:
    printed, test = cell.printed, cell.test
    value, measure = (test.value, test.measure) if test else (np.nan, None)
    judged = test if cell.evidence.withheld is None else None
    other = objecting_reading(cell.evidence) if judged else None
    floor = lowest_floor(cell.evidence) if judged else None
    is_equal = math.isclose(printed.value, value, rel_tol=1e-12)  # but for rounding noise
    return cell.key._asdict() | {
        "published": printed.text,
        "rerun": value,
        "mcse": measure.mcse if measure else 0,
        "verdict": cell.verdict.kind,
        "note": wording.note(cell),
        "difference": 0.0 if is_equal else printed.value - value,
        "ratio": printed.value / value if value else np.nan,
        "combined_se": judged.se if judged else np.nan,
        "p": round(judged.p, 6) if judged else np.nan,
        "heavy_tail": bool(judged and judged.heavy),
        "failed": measure.failed if measure else 0,
        "with_slip": _with_slip(cell),
        "detectable": judged.detectable if judged else np.nan,
        "pass_low": judged.band[0] if judged else np.nan,
        "pass_high": judged.band[1] if judged else np.nan,
        "evidence": wording.strongest_evidence(cell),
        "replayed": cell.replay.values[cell.key] if cell.replay else np.nan,
        "other_reading": other.value if other else np.nan,
        "reason": cell.verdict.reason.value,
        "run": cell.run or "",
        "run_fails": cell.run_fails,
        "floor": floor.value if floor else np.nan,
    }


def by_cell(cells: Sequence[Cell]) -> pd.DataFrame:
    """One row a printed result."""
    return pd.DataFrame(map(_row, cells))


def by_table(cells: Sequence[Cell]) -> pd.DataFrame:
    """One row a table, under its name as first printed."""
    tables: dict[str, list[Cell]] = defaultdict(list)
    for cell in cells:
        tables[plain(cell.key.table)].append(cell)
    rows = {}
    for own in tables.values():
        verdict, counts = judge_table(own), Counter(cell.verdict.kind for cell in own)
        rows[own[0].key.table] = {
            "verdict": verdict.kind,
            "results": len(own),
            **{kind: counts[kind] for kind in VERDICTS},
            "pooled_p": round(pooled_test(tests_as_stated(own)).p, 4),
            "note": wording.table_note(verdict, len(own)),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("table")

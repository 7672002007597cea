"""Every sentence about a verdict. Each is written from values, and none is ever read back."""

from __future__ import annotations

from .._significance.agreement import Remark
from .._significance.patterns import Pattern
from .judge import objecting_reading
from .reasons import Reason
from .records import Cell
from .tables import TableReason, TableVerdict

DOUBTS = {
    Reason.NOT_RERUN: "not re-run",
    Reason.NO_VALUE: "the re-run gave no finite value",
    Reason.FEW_SUCCESSES: "the re-run has fewer than ten replications that did not fail",
    Reason.MOSTLY_FAILED: "the estimate does not exist in most samples",
    Reason.PLAIN_NUMBER: "the table is simulated, but this re-run is a plain number with no Monte "
    "Carlo error; pass a measure such as sim.average(values), or audit.Exact(number) if it is "
    "exact",
    Reason.UNCLEAR_UNIT: "the paper does not show whether this rate is a percentage or a "
    "proportion, and it would pass as only one of them; settle that with audit.declare(unit=...)",
    Reason.UNCLEAR_SCALE: "our measure was multiplied by a factor that equals the paper's scale, "
    "and the outcome depends on whether it is that scale; if so, give the measure unscaled, and if "
    "not, multiply its terms instead, as in sim.average(n * errors**2)",
    Reason.OPEN_CHOICE: "our value rests on a choice that the paper leaves open, and we cannot "
    "rule the number out under every such choice",
    Reason.PASSES_BUT_CONTRADICTS: "it passes its test, but contradicts another printed number",
    Reason.PASSES_BUT_BREAKS_BOUND: "it passes its test, but breaks a bound of the stated design",
    Reason.INFINITE_TERMS: "some replications are infinite, so the measure does not exist",
    Reason.NO_POWER: "a few extreme replications leave the test without power",
}
REMARKS = {
    Remark.RATE_CONVERTED: "our rate is given in the paper's unit",
    Remark.READ_AS_PROPORTION: "it is read as a proportion; audit.declare can set its unit",
    Remark.MADE_A_PERCENTAGE: "ours is given as a percentage too; audit.declare can set its scale",
}
IN_A_REPORTS_KEY = {
    Reason.AGREES: "",
    Reason.REPLAY: "its test had no power, but the replay gives it",
    Reason.PROOF: "the proof is under the table",
    Reason.CONTRADICTION: "it fails our test, and conflicts with another printed number",
    Reason.BOUND: "it fails our test, and also breaks a bound of the stated design",
    Reason.BELOW_FLOOR: "it is too small under every open choice that we tried",
    Reason.NO_CAUSE: "we found no cause",
}


def _joined(*parts: str | None) -> str:
    return "; ".join(filter(None, parts))


def _other_reading(cell: Cell) -> str:
    """How another reading changes a cell's outcome."""
    other = objecting_reading(cell.evidence)
    assert other
    if other.lack:
        return f"with {other.procedure}, {DOUBTS[other.lack]}"
    if other.fails:
        return f"it passes under ours, and fails with {other.procedure}"
    passes = "passes a test without power" if other.powerless else "passes"
    return f"it fails under ours, and {passes} with {other.procedure}"


def _doubt(cell: Cell) -> str:
    """Why a cell is undetermined, in words that other cells may share."""
    verdict, evidence, test = cell.verdict, cell.evidence, cell.test
    match verdict.reason:
        case Reason.WITHHELD:
            return evidence.withheld or ""
        case Reason.LEFT_OUT:
            return f"not re-run, on purpose: {evidence.left_out}"
        case Reason.OTHER_READING:
            return f"it depends on the reading: {_other_reading(cell)}"
        case Reason.LOST_DIGITS:
            few_digits = f"it passes only because {cell.printed} has so few digits"
            return f"{few_digits}; were its decimals dropped?"
        case Reason.SMALL_RERUN:
            assert test and test.measure
            return (
                f"our {test.measure.replications} replications are too few to confirm a study "
                f"of {test.replications}; run at least {test.replications_needed}"
            )
        case Reason.NEVER_CONFIRMED:
            doubt = evidence.never_confirmed or ""
        case reason:
            doubt = DOUBTS[reason]
    return f"with {verdict.procedure}, {doubt}" if verdict.procedure else doubt


def _grounds(cell: Cell) -> str | None:
    """The proof, the procedure or the doubt with which a note starts."""
    verdict = cell.verdict
    if verdict.kind == "impossible":
        return cell.evidence.proof
    if verdict.kind == "explained":
        return verdict.procedure
    if verdict.kind != "undetermined":
        return None
    other = objecting_reading(cell.evidence)
    if verdict.reason == Reason.OTHER_READING and other and not other.lack:
        return f"{_doubt(cell)}, which gives {verdict.value:.3g}"
    return _doubt(cell)


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def _pattern(pattern: Pattern) -> str:
    """How a printed column follows from ours."""
    if pattern.is_reversed:
        return "ours with the sign reversed"
    ways = []
    if pattern.factor:
        is_near_one = abs(pattern.factor - 1) < 0.5  # it is then the excess that needs the digits
        factor = 1 + _two_digits(pattern.factor - 1) if is_near_one else _two_digits(pattern.factor)
        ways.append(f"about {factor:g} times ours")
    if pattern.constant:
        sign = "plus" if pattern.constant > 0 else "minus"
        ways.append(f"ours {sign} about {_two_digits(abs(pattern.constant)):g}")
    return ", or ".join(ways)


def hint(cell: Cell) -> str:
    """A sentence on a cell's column, if that follows from ours by one simple change."""
    if not cell.pattern:
        return ""
    return f"As a hint, the column {cell.key.column} is {_pattern(cell.pattern)}."


def note(cell: Cell) -> str:
    """The ledger's column ``note``: the grounds of the verdict, and then what else is known."""
    parts, test = [_grounds(cell), *cell.annotations], cell.test
    if cell.nearest:
        parts.append(f"the nearest unpaired re-run is {cell.nearest}")
    if test and (measure := test.measure) and measure.failed:
        parts.append(f"{measure.failed} of {measure.replications} replications had no estimate")
    if test and test.remark:
        parts.append(REMARKS[test.remark])
    if cell.pattern:
        parts.append(f"as a hint, its whole column is {_pattern(cell.pattern)}")
    if cell.replay and cell.evidence.is_replayed:
        replayed = f"{cell.replay.name} gives its printed digits"
        if cell.verdict.reason == Reason.REPLAY:
            replayed += ", which decides it, as its test had no power"
        parts.append(replayed)
    return _joined(*parts)


def strongest_evidence(cell: Cell) -> str:
    """The ledger's column ``evidence``: its kind, and after a colon its details."""
    verdict, evidence = cell.verdict, cell.evidence
    if verdict.kind == "explained":
        return ""
    if evidence.contradiction:
        return f"contradiction: {evidence.contradiction}"
    if evidence.bound:
        return f"bound: {evidence.bound}"
    if verdict.reason == Reason.BELOW_FLOOR:
        return f"floor: it is too small even with {verdict.procedure}, at {verdict.value:.2g}"
    if verdict.reason == Reason.LEAD:
        return f"lead: {verdict.procedure}, which gives {verdict.value:.3g}"
    if verdict.reason == Reason.NO_CAUSE and verdict.procedure:
        return f"no cause found: the procedure that explains its block gives {verdict.value:.3g}"
    return "no cause found" if verdict.reason == Reason.NO_CAUSE else ""


def key_entry(cell: Cell) -> str:
    """Why a cell has its verdict, for the key of a report's table. Like cells share an entry."""
    verdict = cell.verdict
    if verdict.kind == "undetermined":
        return _doubt(cell)
    if verdict.kind == "explained":
        return _joined(f"by this procedure: {verdict.procedure}", IN_A_REPORTS_KEY[verdict.reason])
    if verdict.reason == Reason.LEAD:
        return f"our only lead is {verdict.procedure}"
    return IN_A_REPORTS_KEY[verdict.reason]


def argument(cell: Cell) -> str:
    """What can be shown against a cell from the paper's own numbers, if anything."""
    if cell.verdict.kind == "impossible":
        return cell.evidence.proof or ""
    if cell.verdict.kind == "explained":
        return ""
    return cell.evidence.contradiction or cell.evidence.bound or ""


def table_note(verdict: TableVerdict, size: int) -> str:
    """Why a table of so many cells has its verdict, unless the counts of cells show that."""
    direction = "large" if verdict.lean > 0 else "small"
    leans = f"no one cell is far off, but together the printed values are too {direction}"
    weak = f"{verdict.undetermined} of its cells passed without power"
    return {
        TableReason.IMPOSSIBLE_CELL: "it has an impossible cell",
        TableReason.FAR_CELL: "",
        TableReason.LEANS: leans,
        TableReason.LEANS_UNLESS_SHARED: f"{leans}; that could be chance if the authors reset "
        "their seed for each design, which audit.declare(shared_seed=...) can settle",
        TableReason.UNTESTED_CELLS: f"{verdict.undetermined} of its {size} cells had no fair test",
        TableReason.PASSES: weak if verdict.undetermined else "",
    }[verdict.reason]

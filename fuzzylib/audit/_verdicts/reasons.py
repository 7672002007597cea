"""The five verdicts, and the fixed codes that say why a cell has one."""

from enum import StrEnum, auto

VERDICTS = ("reproduced", "explained", "differs", "impossible", "undetermined")


class Reason(StrEnum):
    """The values of the ledger's column ``reason``. They are stored, so none may be renamed."""

    # Reproduced or explained
    AGREES = auto()
    REPLAY = auto()

    # Differs, with the strongest evidence first
    CONTRADICTION = auto()
    BOUND = auto()
    BELOW_FLOOR = auto()
    LEAD = auto()
    NO_CAUSE = auto()

    # Impossible
    PROOF = auto()

    # Undetermined, for want of a test
    WITHHELD = auto()
    NOT_RERUN = auto()
    LEFT_OUT = auto()
    NO_VALUE = auto()
    FEW_SUCCESSES = auto()
    MOSTLY_FAILED = auto()
    PLAIN_NUMBER = auto()
    UNCLEAR_UNIT = auto()
    UNCLEAR_SCALE = auto()
    OTHER_READING = auto()
    OPEN_CHOICE = auto()

    # Undetermined, because a pass does not count
    LOST_DIGITS = auto()
    SMALL_RERUN = auto()
    PASSES_BUT_CONTRADICTS = auto()
    PASSES_BUT_BREAKS_BOUND = auto()
    INFINITE_TERMS = auto()
    NO_POWER = auto()
    NEVER_CONFIRMED = auto()

    # In a ledger that an earlier release stored
    NOT_RECORDED = auto()

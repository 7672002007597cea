"""How much a file may hold, and the characters that count for nothing."""

MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000
MAX_BYTES = 500_000_000
MAX_LINE = 1_000_000  # characters
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))

"""How much a file may hold, and the characters that count for nothing."""

MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000
MAX_BYTES = 500_000_000
MAX_LINE = 1_000_000  # characters
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))

# A printed table is far smaller than a sample, and costs more to read.
MAX_TABLE_ROWS = 10_000
MAX_TABLE_COLUMNS = 256
MAX_TABLE_CELLS = 100_000  # each place that a span covers counts as one
MAX_TABLE_TEXT = 5_000_000  # characters in its file, which may be a whole page
MAX_ROW_TEXT = 20_000  # characters
MAX_CELL_TEXT = 4_000  # characters
MAX_NESTING = 200  # elements of a page, one inside another
MAX_ELEMENTS = 300_000  # in a page

"""The tests behind a verdict: of one cell, and of a table's cells together."""

"""Stored results: where they are, how they are replaced, and whether they come out again."""

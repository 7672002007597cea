"""A user's text and its formulas, for any layer that shows one."""

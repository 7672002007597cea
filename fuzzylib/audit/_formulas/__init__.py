"""Displayed equations: read from LaTeX, checked by SymPy, and set beside their misprints."""

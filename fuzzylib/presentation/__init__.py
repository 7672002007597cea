"""Layer 7: tables and plots."""

"""Layer 1: what was observed. Samples, fuzzy partitions and censoring schemes."""

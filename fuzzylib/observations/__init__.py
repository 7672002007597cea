"""What was observed. Samples, fuzzy partitions and censoring schemes."""

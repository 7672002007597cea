"""Layer 4: estimators, each written once for every family and kind of sample."""

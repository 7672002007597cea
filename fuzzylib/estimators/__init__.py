"""Estimators, each written once for every family and kind of sample."""

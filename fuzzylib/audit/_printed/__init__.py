"""Printed numbers and their labels, and the files from which they are read."""

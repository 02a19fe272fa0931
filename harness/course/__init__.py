"""Grading a class: the run, lateness and overrides, the pool and the cluster."""

"""Partial credit: slips, parts, and the price of each."""

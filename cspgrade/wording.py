"""Words for messages, so that every task shows variables, values and counts alike."""

from harness.checks.wording import name, pair, pairs
from harness.common.text import counted, listing

__all__ = ["counted", "listing", "name", "pair", "pairs"]

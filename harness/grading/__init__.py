"""One submission through its tasks, to the result record."""

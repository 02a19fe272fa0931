"""The marking page: a local server over a graded class and its overrides.toml."""

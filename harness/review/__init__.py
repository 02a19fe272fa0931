"""After the run: the marking page, and similarity."""

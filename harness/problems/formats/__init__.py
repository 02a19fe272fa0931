"""Instance files: one module per format, and `files` to tell them apart."""

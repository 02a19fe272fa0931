"""The immutable problem, its families, generators and file formats."""

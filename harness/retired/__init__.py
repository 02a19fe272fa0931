"""What only programs written against a release still use. They reach it through aliases.py."""

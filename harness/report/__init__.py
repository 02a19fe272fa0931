"""Views of a result: HTML pages, the terminal, Markdown."""

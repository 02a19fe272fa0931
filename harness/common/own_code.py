"""Parsing our own code and the course's, from any thread. A student's is parsed in a worker."""

import ast
import gc
import threading

_one_at_a_time = threading.Lock()


def parsed(text: str, file: str = "<unknown>") -> ast.Module:
    """In some Pythons, a parse breaks if a collection lets another thread parse meanwhile."""
    with _one_at_a_time:
        was_enabled = gc.isenabled()
        gc.disable()
        try:
            return ast.parse(text, file)
        finally:
            if was_enabled:
                gc.enable()

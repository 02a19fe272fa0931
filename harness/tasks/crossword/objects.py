"""Between plain data and the course's objects. This runs in the worker, and in snippets."""

from __future__ import annotations

import io
from typing import Any


def set_up(structure: list[str], words: Any) -> tuple[Any, dict[Any, Any]]:
    """A CrosswordCreator with these words or domains, and its variables."""
    import crossword as course
    from generate import CrosswordCreator

    listed = [a for slot in words for a in words[slot]] if isinstance(words, dict) else words
    # Crossword opens two files. It gets their text instead, which is many times quicker.
    vars(course)["open"] = lambda text, *_, **__: io.StringIO(text)
    crossword = course.Crossword("\n".join(structure), "\n".join(listed))
    del course.open
    creator = CrosswordCreator(crossword)
    variables = {plain(var): var for var in crossword.variables}
    if isinstance(words, dict):
        creator.domains = {variables[slot]: set(words[slot]) for slot in words}
    return creator, variables


def state(creator: Any, assignment: Any) -> Any:
    domains = {var: set(words) for var, words in creator.domains.items()}
    return domains, dict(assignment), set(creator.crossword.variables)


def truth(answer: Any) -> bool | None:
    return None if answer is None else bool(answer)


def plain(item: Any) -> Any:
    if isinstance(item, dict):
        return {plain(key): plain(value) for key, value in item.items()}
    if hasattr(item, "cells"):
        return item.i, item.j, item.direction, item.length
    return sorted(item, key=str) if isinstance(item, (set, list)) else item


def read_slots(creator: Any, *others: Any) -> Any:
    slots = creator.crossword.variables
    given, *copies = [one for one in others if isinstance(one, dict)] or [{}]
    # A search may make its choice in a copy of the assignment.
    chosen = [one for one in copies if given.keys() < one.keys() <= slots]
    chosen = [one for one in chosen if all(isinstance(word, str) for word in one.values())]
    assignment = next((one for one in chosen if len(one) == len(given) + 1), given)
    return [(plain(var), var, creator.domains[var], assignment.get(var)) for var in slots]

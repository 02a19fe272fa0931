"""Between plain data and the course's objects. This runs in the worker, and in snippets."""

from __future__ import annotations

from typing import Any


def new_creator(structure: list[str], words: Any) -> Any:
    from pathlib import Path
    from tempfile import TemporaryDirectory

    from crossword import Crossword
    from generate import CrosswordCreator

    with TemporaryDirectory() as folder:
        Path(folder, "structure").write_text("\n".join(structure))
        Path(folder, "words").write_text("\n".join(words))
        return CrosswordCreator(Crossword(f"{folder}/structure", f"{folder}/words"))


def creator_with(structure: list[str], domains: Any) -> Any:
    creator = new_creator(structure, [word for words in domains.values() for word in words])
    creator.domains = {variable(creator, slot): set(domains[slot]) for slot in domains}
    return creator


def variable(creator: Any, slot: Any) -> Any:
    return next(var for var in creator.crossword.variables if plain(var) == slot)


def plain(item: Any) -> Any:
    if isinstance(item, dict):
        return {plain(key): plain(value) for key, value in item.items()}
    if hasattr(item, "cells"):
        return item.i, item.j, item.direction, item.length
    return sorted(item, key=str) if isinstance(item, (set, list)) else item

"""Finding the extra packages that an assignment allows, with all that they depend on."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from harness.common.errors import InputError


@cache
def locate_packages(names: tuple[str, ...]) -> tuple[dict[str, str], list[str]]:
    """The folder that holds each of their files and folders, and every path that they are."""
    if not names:
        return {}, []
    from importlib import metadata

    folders: dict[str, str] = {}
    readable: set[str] = set()
    waiting, seen = list(names), {"cspgrade"}  # that one holds the solution
    while waiting:
        name = waiting.pop()
        if name.lower() in seen:
            continue
        seen.add(name.lower())
        try:
            distribution = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            if name in names:
                raise InputError(
                    f"The assignment allows the package {name}, which is not installed here. "
                    f"Run: pip install {name}"
                ) from None
            continue  # a dependency for another platform
        for top in _entries(distribution):
            path = Path(str(distribution.locate_file(top)))
            readable.add(str(path))
            folders[top] = str(path.parent)
        required = [line for line in distribution.requires or () if "extra ==" not in line]
        waiting += [re.split(r"[^\w.-]", line)[0] for line in required]
    return folders, sorted(readable)


def _entries(distribution: Any) -> set[str]:
    """What it has put into its folder. A system's own packages may list only their modules."""
    tops = {file.parts[0] for file in distribution.files or ()}
    for module in (distribution.read_text("top_level.txt") or distribution.name).split():
        tops |= {module, f"{module}.py"}
    tops -= {"..", "__pycache__"}
    return {top for top in tops if Path(distribution.locate_file(top)).exists()}


def is_used(module: str, code: str) -> bool:
    """By the text alone. An import that nothing uses does not count."""
    name, code = re.escape(module), re.sub(r"(?m)^[ \t]*#.*", "", code)
    if re.search(rf"(?m)^[ \t]*from {name}\b", code):
        return True
    importing = rf"(?m)^[ \t]*import (?:[\w., ]{{0,200}}, ?)?{name}\b[\w.]*(?: as (\w+))?"
    names = {alias or module for alias in re.findall(importing, code)}
    return not names.isdisjoint(re.findall(r"(?<![\w.])(?<!import )(\w+)\.", code))

"""Finding the extra packages that an assignment allows, with all that they depend on."""

import re
from functools import cache
from pathlib import Path

from harness.common.errors import InputError


@cache
def locate_packages(names: tuple[str, ...]) -> tuple[dict[str, str], list[str]]:
    """The folder that holds each importable name, and every path that must be readable."""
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
        for top in {file.parts[0] for file in distribution.files or ()} - {"..", "__pycache__"}:
            path = Path(str(distribution.locate_file(top)))
            readable.add(str(path))
            folders[top.partition(".")[0]] = str(path.parent)
        required = [line for line in distribution.requires or () if "extra ==" not in line]
        waiting += [re.split(r"[^\w.-]", line)[0] for line in required]
    return folders, sorted(readable)

"""One module per LMS, with its download, its gradebook and its way back. Each has an `LMS`."""

import importlib
import pkgutil
from functools import cache

from harness.lms.system import System


@cache
def systems() -> list[System]:
    """In the order in which they are asked whether a file is theirs."""
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    found = [importlib.import_module(f"{__name__}.{name}").LMS for name in names]
    return sorted(found, key=lambda system: system.vagueness)


def system_named(name: str) -> System:
    """For a plain folder, one that knows nothing."""
    return next((system for system in systems() if system.name == name), System())

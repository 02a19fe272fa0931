"""The class that students know, for checks and for the functions that make cases."""

import importlib.util
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from harness.common.paths import TEMPLATE

__all__ = ["CSP", "MODULE"]


def _loaded() -> ModuleType:
    """By its path, since a csp.py that `import` would find may be a student's."""
    spec = importlib.util.spec_from_file_location("harness._csp", TEMPLATE / "csp.py")
    assert spec is not None and spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


MODULE = _loaded()
if TYPE_CHECKING:
    from csp import CSP
else:
    CSP = MODULE.CSP

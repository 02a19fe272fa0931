"""Where the bundled files are, in a checkout and in an installed package."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
BUNDLE = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent
TEMPLATE = BUNDLE / "student_template"
INSTANCES = BUNDLE / "instances"
REFERENCE = BUNDLE / "reference"


def has_solution() -> bool:
    """Whether this is the full package. The students' build lacks the reference."""
    return (REFERENCE / "solver.py").is_file()


def cache_folder() -> Path:
    """A folder for whatever can be made again."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "cspgrade"

"""Libraries that a light install of the kit leaves out, since `check` does without them."""

from importlib.util import find_spec

from harness.common.errors import InputError

BEYOND_CHECK = ("matplotlib", "pytest", "watchfiles")
# The kit's extras. Its README installs `tools`; `plots` would make that several times larger.
EXTRAS = {"tools": ("pytest", "watchfiles"), "plots": ("matplotlib",), "all": BEYOND_CHECK}


def require(library: str, user: str) -> None:
    if find_spec(library) is None:
        raise InputError(f"{user} needs one more package. To get it, run: pip install {library}")

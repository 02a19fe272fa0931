"""Libraries that a light install of the kit leaves out, since `check` does without them."""

from importlib.util import find_spec

from harness.common.errors import InputError

BEYOND_CHECK = ("matplotlib", "pytest", "watchfiles")


def require(library: str, user: str) -> None:
    if find_spec(library) is None:
        raise InputError(f"{user} needs a package: pip install {library}")

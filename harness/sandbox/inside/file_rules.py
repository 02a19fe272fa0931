"""Which files a worker may reach, as Landlock rules."""

import glob
import os
import sys
from collections.abc import Iterable
from contextlib import suppress

from landlockpy import AccessFS, Ruleset, Scope

READ = AccessFS.READ_FILE | AccessFS.READ_DIR
WRITE = AccessFS.WRITE_FILE | AccessFS.TRUNCATE
FOLDERS = AccessFS.MAKE_DIR | AccessFS.REMOVE_DIR | AccessFS.REFER
SCRATCH = READ | WRITE | FOLDERS | AccessFS.MAKE_REG | AccessFS.REMOVE_FILE
INSTALLED = {"site-packages", "dist-packages"}
Grant = tuple[str, AccessFS]


class FileRules:
    """Two layers, both of which must allow an access.

    The fine one has a rule for each module of the standard library, so it is built once, and
    admits all scratch folders. The coarse one is a worker's own, and admits only its folder.
    """

    def __init__(self, scratch_root: str, readable: Iterable[str]) -> None:
        whole = [("/dev/null", AccessFS.READ_FILE | WRITE)]
        whole += map(_read_grant, [*_system_files(), *readable])
        libraries = list(filter(os.path.isdir, sys.path))
        parts = [grant for folder in libraries for grant in _without_packages(folder)]
        self._fine = _ruleset([*whole, *parts, (scratch_root, SCRATCH)])
        self._coarse = [*whole, *map(_read_grant, libraries)]

    def enforce(self, scratch: str) -> None:
        with self._fine, _ruleset([*self._coarse, (scratch, SCRATCH)]) as coarse:
            self._fine.restrict()
            coarse.restrict()


def _ruleset(grants: list[Grant]) -> Ruleset:
    ruleset = Ruleset(scoped=Scope.SIGNAL | Scope.ABSTRACT_UNIX_SOCKET)
    for path, access in grants:
        with suppress(FileNotFoundError, PermissionError):
            ruleset.allow_path(path, access)
    return ruleset


def _read_grant(path: str) -> Grant:
    return path, READ if os.path.isdir(path) else AccessFS.READ_FILE


def _system_files() -> list[str]:
    """Shared libraries, and the few files that they read."""
    paths = ["/dev/urandom", "/etc/ld.so.cache", "/etc/localtime"]
    for folder in {"/lib", "/lib64", "/usr/lib", "/usr/lib64", f"{sys.base_prefix}/lib"}:
        paths += glob.glob(f"{folder}/*-linux-*") or glob.glob(f"{folder}/*.so*")
    return paths


def _without_packages(folder: str) -> list[Grant]:
    """A folder of the standard library, less any that packages are installed in."""
    names = set(os.listdir(folder))
    if names.isdisjoint(INSTALLED):
        return [(folder, READ)]
    inside = (os.path.join(folder, name) for name in names - INSTALLED)
    return [(folder, AccessFS.READ_DIR), *map(_read_grant, inside)]

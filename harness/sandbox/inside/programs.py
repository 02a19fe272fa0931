"""Running a student's file as `python FILE ARGUMENTS` would, to its very end."""

import atexit
import gc
import io
import sys
import threading
from contextlib import suppress
from types import ModuleType

from harness.sandbox.inside.importer import Importer


def run_program(
    importer: Importer, file: str, arguments: list[str], inputs: dict[str, str]
) -> None:
    for name, text in inputs.items():
        with open(name, "wb") as given:
            given.write(text.encode())
    if "csp.py" in importer.files:
        sys.modules.pop("csp", None)  # here that name is the student's to use
    importer.top_level.forgives_all = False
    sys.argv = arguments
    sys.modules["__main__"] = main = ModuleType("__main__")
    atexit._clear()
    try:
        with suppress(SystemExit):
            importer.run(file, main)
        for thread in threading.enumerate():
            if not thread.daemon and thread not in (
                threading.current_thread(),
                threading.main_thread(),
            ):
                thread.join()
    finally:
        atexit._run_exitfuncs()
        _flush_open_files()


def _flush_open_files() -> None:
    """Many programs never close their output, and rely on Python's shutdown to do it."""
    for item in gc.get_objects():
        if type(item) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with suppress(OSError, ValueError):
                item.flush()

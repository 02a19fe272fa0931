"""The script that `cspgrade debug` starts: the example, stopped at the function's first line.

It imports nothing of the harness, so that the student's modules can have any name.
"""

from __future__ import annotations

import json
import pdb
import subprocess
import sys
import traceback
from pathlib import Path
from types import FrameType
from typing import Any

EXAMPLE = "failing_example.py"


class _Debugger(pdb.Pdb):
    """Silent until the example calls the function."""

    def __init__(self, function: str, files: list[str]) -> None:
        super().__init__()
        self._function, self._files = function, set(map(Path, files))
        self._first: FrameType | None = None

    def stop_here(self, frame: FrameType) -> bool:
        if self._first is None and frame.f_code.co_name == self._function and self._is_own(frame):
            callers = (one for one, _ in traceback.walk_stack(frame) if one is not frame)
            # The file may call the function itself, as it is imported.
            if not any(self._is_own(one) and one.f_code.co_name == "<module>" for one in callers):
                self._first = frame
        return self._first is not None and super().stop_here(frame)

    def user_call(self, frame: FrameType, argument_list: Any) -> None:
        if frame is not self._first:
            super().user_call(frame, argument_list)

    def _is_own(self, frame: FrameType) -> bool:
        return Path(frame.f_code.co_filename) in self._files


def _in_this_process(program: str) -> Any:
    """A whole program's example starts another Python, where no debugger would follow."""

    def run(words: list[str], **options: Any) -> None:
        _, option, start, _, *arguments = words
        sys.argv = [option, program, *arguments]
        try:
            exec(start, {"__name__": "__main__"})
        except SystemExit as stop:
            print(f"The program exits with {stop.code!r}.")

    return run


def main() -> None:
    job = json.loads(sys.argv[1])
    sys.path[:1] = job["path"]
    if job["program"]:
        subprocess.run = _in_this_process(job["program"])
    debugger = _Debugger(job["function"], job["files"])
    code = compile(Path(EXAMPLE).read_bytes(), Path(EXAMPLE).resolve(), "exec")
    try:
        debugger.run(code, {"__name__": "__main__"})
    except Exception as error:
        traceback.print_exc()
        print("It crashed. pdb is now at that line, where you can still print values.")
        pdb.post_mortem(error.__traceback__)


if __name__ == "__main__":
    main()

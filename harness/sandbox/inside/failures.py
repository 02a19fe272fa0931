"""Turning whatever stopped student code into a small, plain record."""

import traceback
from collections.abc import Iterable
from types import FrameType
from typing import Any

STUDENT_PREFIX = "submission/"  # starts the file name of all compiled student code
MAX_MESSAGE = 500
MAX_FRAMES = 12


class SoftTimeout(BaseException):
    """Not an Exception, so that `except Exception` in student code lets it pass."""


class KeyboardRead(EOFError):
    """Student code asked for input."""


class DebuggerStart(Exception):
    """Student code asked for a debugger."""


_KINDS: tuple[tuple[type[BaseException], str], ...] = (
    (SoftTimeout, "timeout"),
    (MemoryError, "memory"),
    (RecursionError, "recursion"),
    (SystemExit, "exit"),
    (KeyboardRead, "input"),
    (DebuggerStart, "debugger"),
    (NotImplementedError, "blank"),
    (SyntaxError, "syntax"),
)


def describe(error: BaseException, cause: BaseException | None = None) -> dict[str, Any]:
    """The kind of failure, the error's name and message, and the student's part of the stack.

    `cause` is the earlier failure for which a name is missing.
    """
    if cause is not None:
        used, earlier = describe(error), describe(cause)
        place = "".join(f"{file} line {line}" for file, line, _ in earlier["frames"][:1])
        said = earlier["message"] or earlier["error"]
        message = f"{getattr(error, 'name', '')} is missing, since {place} failed: {said}"
        name = (earlier if isinstance(cause, ImportError) else used)["error"]
        return used | {"error": name, "message": message[:MAX_MESSAGE]}
    frames = _student_frames(traceback.walk_tb(error.__traceback__))
    traceback.clear_frames(error.__traceback__)  # frees what an endless allocation holds
    kind = next((name for cause, name in _KINDS if isinstance(error, cause)), "exception")
    try:
        message = str(error)[:MAX_MESSAGE]
    except BaseException:
        message = ""
    if isinstance(error, SyntaxError) and str(error.filename).startswith(STUDENT_PREFIX):
        frames.append((str(error.filename)[len(STUDENT_PREFIX) :], error.lineno or 1, "<module>"))
        message = error.msg[:MAX_MESSAGE]
    return {"kind": kind, "error": type(error).__name__[:80], "message": message, "frames": frames}


def frames_above(frame: FrameType | None) -> list[tuple[str, int, str]]:
    """The student's part of a running stack, outermost first."""
    return _student_frames(reversed(list(traceback.walk_stack(frame)))) if frame else []


def _student_frames(stack: Iterable[tuple[FrameType, int]]) -> list[tuple[str, int, str]]:
    frames = [
        (
            frame.f_code.co_filename[len(STUDENT_PREFIX) :],
            line if (line or 0) > 0 else _line_before(frame),
            frame.f_code.co_name[:80],
        )
        for frame, line in stack
        if frame.f_code.co_filename.startswith(STUDENT_PREFIX)
    ]
    return frames if len(frames) <= MAX_FRAMES else frames[:2] + frames[2 - MAX_FRAMES :]


def _line_before(frame: FrameType) -> int:
    """For an instruction without a line, such as the jump back at the end of some loops."""
    code = frame.f_code
    lines = [line for start, _, line in code.co_lines() if line and start <= frame.f_lasti]
    return lines[-1] if lines else code.co_firstlineno

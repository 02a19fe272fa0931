"""What a course's students start from, by which their work is told from the course's files."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from harness.assignment.settings import SOLVER, Assignment
from harness.common.errors import InputError
from harness.common.files import decode_python, read_bytes
from harness.common.paths import REFERENCE
from harness.intake.stubs import functions_in


@dataclass(frozen=True)
class Starter:
    blanks: dict[str, str] = field(default_factory=dict)  # the text of each file to hand in
    functions: dict[str, set[str]] = field(default_factory=dict)  # the tasks' in each of them
    given: tuple[str, ...] = ()

    @classmethod
    def of(cls, assignment: Assignment) -> Starter:
        functions: dict[str, set[str]] = {name: set() for name in assignment.hand_in}
        for task in map(assignment.task, assignment.functions):
            functions.setdefault(task.file, set()).add(task.name)
        if assignment.extends_the_template and not assignment.starter:  # the finder knows that one
            functions.pop(SOLVER, None)
        return cls(blank_files(assignment), functions, assignment.given_names)

    def is_unchanged(self, name: str, text: str) -> bool:
        """Whether it is the starter's own file, and that leaves something to write."""
        is_same = name in self.blanks and text.split() == self.blanks[name].split()
        return is_same and any(one.is_blank or one.is_marked for one in functions_in(text))

    def is_untouched(self, name: str, text: str) -> bool:
        """The same for a starter of any edition: nothing that is asked for has been written."""
        if name not in self.functions or self.is_unchanged(name, text):
            return self.is_unchanged(name, text)
        ours = {one.name: one.is_blank for one in functions_in(self.blanks.get(name, ""))}
        asked = {one for one in (*ours, *self.functions[name]) if ours.get(one, True)}
        held = [one for one in functions_in(text) if one.name in asked]
        return bool(held) and all(one.is_blank for one in held)

    def is_meant_as(self, name: str, text: str) -> bool:
        """Whether it defines a function that belongs in the file of this name."""
        return any(one.name in self.functions[name] for one in functions_in(text))


def blank_files(assignment: Assignment) -> dict[str, str]:
    """The course's starter files. For a built-in assignment without any, ours."""
    folder = assignment.starter or REFERENCE / "courses" / assignment.form / "starter"
    paths = {name: path for name in assignment.hand_in if (path := _outermost(folder, name))}
    if assignment.starter and not paths:
        raise InputError(f"{assignment.path}: starter: {folder} holds no {assignment.hand_in[0]}.")
    return {name: decode_python(read_bytes(path)) for name, path in paths.items()}


def _outermost(folder: Path, name: str) -> Path | None:
    if (folder / name).is_file():
        return folder / name
    return min(sorted(folder.rglob(name)), key=lambda path: len(path.parts), default=None)

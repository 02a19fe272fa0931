"""The known-right and known-wrong solvers. Each is the solution with some functions replaced.

A wrong sample lies in the folder of the task that it must lose, and lists in MISTAKES the
names that it must be given. A sample of the whole-program form replaces the program that its
folder is named for.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, reduce
from pathlib import Path

from harness.assignment.loading import load_assignment
from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, SOLVER, Assignment
from harness.assignment.solution import solution_files
from harness.audit.composing import changed, pinned, with_bodies
from harness.common.files import decode_python
from harness.common.paths import INSTANCES, REFERENCE, TEMPLATE
from harness.intake.submission import Source, Submission

SAMPLES = REFERENCE / "samples"
COURSES = REFERENCE / "courses"
PROGRAMS = "programs"
CONSTANTS = ("None", "True", "False", "0", "1", "-1", "''", "[]", "{}", "arguments[0]")


@dataclass(frozen=True)
class Sample:
    name: str
    files: dict[str, str]
    loses: frozenset[str] = frozenset()  # the untimed tasks that it must lose, and no others
    mistakes: frozenset[str] = frozenset()
    is_idle: bool = False  # it tries for points without solving anything, and must get none
    priced: str = ""  # the key of [credit] that must apply to it

    def submission(self) -> Submission:
        sources = {name: Source(name, name, self.files) for name in self.files}
        return Submission(self.name, sources)


@cache
def built_in(form: str) -> Assignment:
    return load_assignment(INSTANCES / f"{form}.toml")


def reference_sample(form: str = DEFAULT) -> Sample:
    if form == PROGRAMS:
        return Sample("reference", _files_in(REFERENCE))
    return Sample("reference", solution_files(built_in(form)))


def right_samples(form: str = DEFAULT) -> list[Sample]:
    """The reference comes first."""
    paths = sorted(_folder(form).glob("right/**/*.py"))
    return [reference_sample(form), *(_sample(form, path) for path in paths)]


def wrong_samples(form: str = DEFAULT) -> list[Sample]:
    samples = []
    for path in sorted(_folder(form).glob("wrong/*/*.py")):
        tasks = {path.parent.name} | ({"dfsb_plus"} if path.parent.name == "dfsb" else set())
        names = frozenset(pinned(_read(path), "MISTAKES", ()))
        samples.append(replace(_sample(form, path), loses=frozenset(tasks), mistakes=names))
    return samples + (_unrunnable_samples() if form == DEFAULT else [])


def priced_samples() -> list[Sample]:
    """The whole programs that only `programs = true` can judge. Each pins how it is PRICED."""
    samples = []
    for path in sorted((SAMPLES / PROGRAMS).glob("priced/*/*.py")):
        names, basis = pinned(_read(path), "MISTAKES", ()), pinned(_read(path), "PRICED", "")
        own, tasks = _sample(PROGRAMS, path), frozenset({path.parent.name})
        samples.append(replace(own, loses=tasks, mistakes=frozenset(names), priced=basis))
    return samples


def _unrunnable_samples() -> list[Sample]:
    """These cannot be stored as a change to the reference."""
    texts = {
        "missing colon": compose().replace("    while waiting:", "    while waiting"),
        "only pass": f"{compose()}\n\ndef ac3(csp, arcs=None):\n    pass\n",
    }
    return [Sample(f"wrong/ac3/{n}", {SOLVER: t}, frozenset({"ac3"})) for n, t in texts.items()]


def idle_samples(form: str = DEFAULT) -> list[Sample]:
    """Each stands alone. The constants replace every function."""
    if form == PROGRAMS:
        return []
    assignment, paths = built_in(form), sorted(_folder(form).glob("idle/*.py"))
    frame = {SOLVER: ""} if form == DEFAULT else _files_in(COURSES / form / "starter")
    found = {path.stem: frame | {assignment.hand_in[0]: _read(path)} for path in paths}
    found |= {
        f"returns {value}": constants(assignment, assignment.functions, frame, value)
        for value in CONSTANTS
    }
    found["the template"] = {SOLVER: _read(TEMPLATE / SOLVER)} if form == DEFAULT else frame
    return [Sample(f"idle/{name}", files, is_idle=True) for name, files in found.items()]


def constant(functions: Iterable[str], value: str) -> str:
    return with_bodies("", list(functions), value)


def constants(
    assignment: Assignment, task_ids: Iterable[str], files: dict[str, str], value: str
) -> dict[str, str]:
    """The files with these tasks' functions made constants."""
    tasks = list(map(assignment.task, task_ids))
    return files | {
        file: with_bodies(files.get(file, ""), [t.name for t in tasks if t.file == file], value)
        for file in {task.file for task in tasks}
    }


def given_files(assignment: Assignment) -> dict[str, bytes]:
    """What lies beside a sample. Where the course has no copy of a file, our stand-in does."""
    ours = {name: COURSES / assignment.form / "given" / name for name in assignment.trusted}
    ours |= {"csp.py": TEMPLATE / "csp.py"} if assignment.form in (DEFAULT, PROGRAMS) else {}
    return {name: path.read_bytes() for name, path in ours.items()} | dict(assignment.given)


def with_given_files(assignment: Assignment) -> Assignment:
    names = assignment.given_names
    given = tuple(item for item in given_files(assignment).items() if item[0] in names)
    return replace(assignment, given=given, trusted=())


def as_samples_expect(plan: Plan) -> Plan:
    """The plan without the course's own tasks, and the choices that the contract leaves to it.

    The samples count degree in both ways, and the programs know one edition's command lines.
    """
    usual = built_in(plan.assignment.form)
    commands = {task.id: task.command for task in usual.tasks}
    tasks, left_out = (
        tuple(
            replace(t, command=commands.get(t.id, ()), skip=(), home=usual.task(t.asked).file)
            for t in listed
            if not t.is_own
        )
        for listed in (plan.assignment.tasks, plan.assignment.left_out)
    )
    settings = replace(
        with_given_files(plan.assignment),
        tasks=tasks,
        left_out=left_out,
        degree_rule="either",
        no_answer=usual.no_answer,
        course=usual.course,
        hand_in=usual.hand_in,
    )
    return replace(plan, assignment=settings, solution_files=solution_files(usual))


def compose(*changes: Path) -> str:
    """The reference's source with these changes applied."""
    return reduce(changed, map(_read, changes), _read(REFERENCE / SOLVER))


def _folder(form: str) -> Path:
    return {DEFAULT: SAMPLES, PROGRAMS: SAMPLES / PROGRAMS}.get(form, COURSES / form / "samples")


def _sample(form: str, path: Path) -> Sample:
    top = SAMPLES if form == PROGRAMS else _folder(form)
    name, text = path.relative_to(top).with_suffix("").as_posix(), _read(path)
    files, assignment, folder = reference_sample(form).files, built_in(form), path.parent.name
    if form == PROGRAMS:
        return Sample(name, files | {f"{folder.removesuffix('_plus')}.py": text})
    usual = assignment.task(folder).file if folder in assignment.known else assignment.hand_in[0]
    file = pinned(text, "FILE", usual)
    return Sample(name, files | {file: changed(files.get(file, ""), text)})


def _files_in(folder: Path) -> dict[str, str]:
    return {path.name: _read(path) for path in sorted(folder.glob("*.py"))}


def _read(path: Path) -> str:
    return decode_python(path.read_bytes())

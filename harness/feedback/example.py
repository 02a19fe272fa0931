"""A failing case as plain data that a report can show."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from harness.checks.case import Case
from harness.checks.data_case import AnyCase, DataCase, as_state
from harness.checks.model import Figures, Finding
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.errors import GraderError, at_own_line
from harness.common.text import printable
from harness.feedback.adapted_reproduction import adapted_call_text, adapted_reproduction
from harness.feedback.reproduction import (
    Habits,
    allowed_pairs,
    call_text,
    data_reproduction,
    literal,
    parameters_of,
    reproduction,
)
from harness.problems.problem import Problem
from harness.problems.rules import Constraint
from harness.results.playbacks import packed
from harness.results.records import (
    Example,
    Figure,
)
from harness.running.asking import CaseRunner
from harness.running.programs import INPUT, OUTPUT, arguments, input_text
from harness.sandbox.inside.calls_format import Returns, recursion_limit
from harness.sandbox.inside.plain_data import decoded

MAX_VARIABLES = 30
MAX_CODE = 20_000  # characters
_ALONE = "This is your own code alone, on this one problem, so it may differ from the above."

# Not runpy, whose module ends in a way that loses what an unclosed file still holds.
_PROGRAM = """\
import os, subprocess, sys

open({input!r}, 'w').write({graph!r})
if os.path.exists({output!r}):
    os.remove({output!r})
# python {command}, with the grader's random seeds and recursion limit
start = '''
def as_graded():
    import itertools, random, sys
    random.seed({seed})
    seed, seeds = random.Random.seed, itertools.count({seed} * 1_000_003 + 1)
    random.Random.seed = lambda self, a=None, version=2: seed(self, next(seeds) if a is None else a)
    random.seed = random._inst.seed
    sys.setrecursionlimit({depth})
    del sys.argv[0]
    return sys.argv[0]
__file__ = as_graded()
exec(compile(open(__file__, 'rb').read(), __file__, 'exec'))
'''
command = [sys.executable, '-c', start, *{words!r}]
subprocess.run(command, stdin=subprocess.DEVNULL, env=os.environ | {{'PYTHONHASHSEED': '0'}})
print(open({output!r}).read() if os.path.exists({output!r}) else 'There is no output file.')"""


def example(
    task: Task, case: AnyCase, seen: Observation, finding: Finding, habits: Habits | None = None
) -> Example | None:
    if isinstance(case, DataCase):
        return _of_data(task, case, seen, finding, habits)
    if case.problem.size > MAX_VARIABLES:
        return None
    pruning = seen.failure is None and (finding.legal is not None or seen.masks != case.masks)
    record = _drawn(case, finding) | {
        "call": (adapted_call_text if task.adaptation else call_text)(task, case),
        "yours": _domains(case, seen.masks) if pruning and seen.masks else None,
        "legal": _domains(case, finding.legal) if finding.legal else None,
        "solution": _values(case, seen.value) if _is_assignment(task, seen) else None,
        "returned": _returned(task, case, seen),
        "code": (adapted_reproduction if task.adaptation else reproduction)(
            task, case, seen, with_steps=finding.replay is not None, habits=habits
        ),
    }
    if seen.picks and seen.picks != case.picks and finding.code == "side-effect":
        record["assigned_after"] = _values(case, seen.picks)
        if seen.masks == case.masks:
            record["yours"] = record["legal"] = None
    if task.command:
        record = _as_program(task, case, record)
    if finding.replay is not None:
        record["replay"] = [
            {
                "text": scene.text,
                "variable": scene.variable,
                "assigned": _values(case, scene.picks),
                "domains": _domains(case, scene.masks),
            }
            for scene in finding.replay()
        ]
    return record


def played(
    task: Task,
    case: AnyCase,
    session: CaseRunner,
    seen: Observation,
    judge: Callable[[], Finding | None],
    *,
    is_alike: bool,
) -> str:
    """The call step by step, packed. The session has the student's own code alone.

    `judge` says what is wrong with that, and `is_alike` whether it does just what was `seen`.
    """
    if task.command:
        return ""
    hangs = seen.failure is not None and (seen.failure.fatal or seen.failure.kind == "recursion")
    try:
        # Not before, so that right code does not wait for it.
        from harness.replay.playing import IN_A_REPORT, Recorded, playback, recorded

        with session:
            call = recorded(task, case, session, IN_A_REPORT, hangs=hangs)
            session.close()  # the judge's call must not depend on this one
            finding = judge()
        if not isinstance(call, Recorded):
            return ""
        return packed(playback(call, case, finding, IN_A_REPORT.room, "" if is_alike else _ALONE))
    except Exception:  # a replay is an extra, and must never cost a score
        return ""


def _drawn(case: Case, finding: Finding) -> Example:
    """The problem alone."""
    marked = {frozenset(pair) for pair in finding.marked}
    return {
        "call": "",
        "variables": [str(name) for name in case.problem.variables],
        "focus": list(case.focus),
        "assigned": _values(case, case.picks),
        "before": _domains(case, case.masks),
        "yours": None,
        "legal": None,
        "solution": None,
        "constraints": [
            {"x": c[0], "y": c[1], "text": _sentence(case, c), "marked": frozenset(c[:2]) in marked}
            for c in case.problem.constraints
        ],
        "returned": "",
        "expected": finding.expected,
        "code": "",
    }


def _of_data(
    task: Task, case: DataCase, seen: Observation, finding: Finding, habits: Habits | None
) -> Example | None:
    """The first argument that is a problem is drawn, and the others are listed."""
    given = case.with_states()
    names = [*parameters_of(task), *(f"argument_{n}" for n in range(len(given)))][: len(given)]
    code = data_reproduction(task.name, dict(zip(names, given)), habits, case.seed, task)
    if len(code) > MAX_CODE:
        return None
    drawable = [isinstance(one, Case) and 0 < one.problem.size <= MAX_VARIABLES for one in given]
    place = drawable.index(True) if any(drawable) else -1
    state = given[place] if place >= 0 else Case.fresh(Problem((), (), ()))
    record = _drawn(state, finding)
    after = decoded(seen.after, as_state)[place] if place >= 0 and seen.after else None
    if isinstance(after, Case) and after.problem == state.problem and after.masks != state.masks:
        record["yours"] = _domains(state, [m & f for m, f in zip(after.masks, state.problem.full)])
    listed = [(name, literal(one)) for n, (name, one) in enumerate(zip(names, given)) if n != place]
    call = f"{task.name}({', '.join(task.parameter_names if task.hooks else names)})"
    record |= {"call": call, "arguments": listed, "returned": seen.shown, "code": code}
    if task.figures:  # they stand for the arguments, and the result is the course's to word
        record |= {"arguments": [], "returned": "" if task.hooks else seen.shown}
    if figures := {**_own_figures(task, case), **(finding.figures or {})}:
        record["figures"] = [_figure(label, content) for label, content in figures.items()]
    return record


def _own_figures(task: Task, case: DataCase) -> Figures:
    try:
        return task.figures(*case.arguments()) if task.figures else {}
    except Exception as error:
        raise GraderError(at_own_line(error, task.figures)) from error


def _figure(label: str, content: str | Sequence[Sequence[str | None]]) -> Figure:
    if isinstance(content, str):
        return {"label": printable(label, 80), "text": printable(content, 2000)}
    rows = [[cell and printable(str(cell), 12) for cell in row[:40]] for row in content[:40]]
    return {"label": printable(label, 80), "grid": rows}


def _as_program(task: Task, case: Case, record: Example) -> Example:
    words = arguments(task.command)
    code = _PROGRAM.format(
        words=words,
        command=" ".join(words),
        input=INPUT,
        output=OUTPUT,
        graph=input_text(case),
        seed=case.seed,
        depth=recursion_limit(case.problem.size),
    )
    edges = [edge | {"text": f"edge {edge['x']} {edge['y']}"} for edge in record["constraints"]]
    return record | {"call": f"python {' '.join(words)}", "code": code, "constraints": edges}


def _is_assignment(task: Task, seen: Observation) -> bool:
    return task.returns == Returns.SOLUTION and isinstance(seen.value, tuple)


def _values(case: Case, picks: Sequence[int]) -> list[str | None]:
    return [case.label(x, a) if a >= 0 else None for x, a in enumerate(picks)]


def _domains(case: Case, masks: Sequence[int]) -> list[str]:
    return [case.values(x, mask) for x, mask in enumerate(masks)]


def _returned(task: Task, case: Case, seen: Observation) -> str:
    """The result as Python shows it, or, where student text is withheld, as the judge read it."""
    if seen.failure is not None or seen.shown:
        return seen.shown
    if task.command:
        return ""
    if seen.value is None:
        return "something of the wrong type"
    if task.returns == Returns.SOLUTION:
        return case.assignment(seen.value) if seen.value else "None"
    if task.returns == Returns.VARIABLE:
        return repr(case.problem.variables[seen.value])
    if task.returns == Returns.VALUES:
        return f"[{', '.join(case.label(case.focus[0], a) if a >= 0 else '?' for a in seen.value)}]"
    return repr(seen.value)


def _sentence(case: Case, constraint: Constraint) -> str:
    x, y, kind = case.name(constraint[0]), case.name(constraint[1]), constraint[2]
    if kind not in ("table", "queens"):
        return f"{x} {kind} {y}"
    pairs = [str(pair) for pair in allowed_pairs(case.problem, constraint)]
    if not pairs:
        return f"no values of {x} and {y} go together"
    return f"({x}, {y}) is one of {', '.join(pairs[:16])}{', ...' * (len(pairs) > 16)}"

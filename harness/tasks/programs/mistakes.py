"""The mistakes that whole programs make."""

from collections import Counter
from collections.abc import Callable, Sequence

from cspgrade import Mistake, State, Trial, fails_only_by
from cspgrade.colorings import color_count, edges_as_listed, written_colors

from . import graphs
from .classes import has_isolated_vertex


def _failed(trials: Sequence[Trial]) -> list[Trial]:
    return [trial for trial in trials if trial.code]


def _forced_coloring(problem: State) -> list[int] | None:
    """If the colors of one edge's ends force all others."""
    if color_count(problem) != graphs.RIGID_COLORS:
        return None
    u, v = problem.constrained_pairs()[0]
    if (left := problem.assigned({u: 0, v: 1}).arc_consistent()) is None:
        return None
    colors = [color for x in left.variables for color in left.domain(x)]
    return colors if len(colors) == len(left.variables) else None


def _as_text(problem: State) -> list[int]:
    return sorted(problem.variables, key=str)


def _as_first_met(problem: State) -> list[int]:
    ends = [end for edge in edges_as_listed(problem) for end in edge]
    return list(dict.fromkeys([*ends, *problem.variables]))


def _by_degree(problem: State) -> list[int]:
    return sorted(problem.variables, key=lambda x: -len(problem.neighbors(x)))


def _lines_are_misordered(trials: Sequence[Trial]) -> bool:
    """A usual order of the vertices explains it, or the colors are right in all but their order."""

    def is_proper_in(order: Callable[[State], list[int]], trial: Trial) -> bool:
        meant = dict(zip(order(trial.state), written_colors(trial)))
        return not trial.state.assigned(meant).clashes()

    def class_sizes(colors: Sequence[int]) -> list[int]:
        return sorted(Counter(colors).values())

    if not fails_only_by("clash")(trials):
        return False
    orders = (_as_text, _as_first_met, _by_degree)
    if any(all(is_proper_in(order, trial) for trial in trials) for order in orders):
        return True
    forced = [(written_colors(trial), _forced_coloring(trial.state)) for trial in _failed(trials)]
    rigid = [(own, only) for own, only in forced if only]
    return len(rigid) >= 6 and all(class_sizes(own) == class_sizes(only) for own, only in rigid)


def _lacks_package(trials: Sequence[Trial]) -> bool:
    failures = [trial.failure for trial in _failed(trials)]
    return all(
        failure is not None and failure.error == "ModuleNotFoundError" for failure in failures
    )


def _only_when_isolated(trials: Sequence[Trial]) -> bool:
    failed = _failed(trials)
    return len(failed) > 2 and all(has_isolated_vertex(trial.case) for trial in failed)


def _writes_nothing(trials: Sequence[Trial]) -> bool:
    return all(
        trial.failure.kind == "exception" if trial.failure else trial.code == "no-output"
        for trial in _failed(trials)
    )


def _mistake(name: str, check: str, title: str, hint: str, fits: Callable[..., bool]) -> Mistake:
    return Mistake(f"program.{name}", check, title, hint, fits)


_LINE_ORDER = _mistake(
    "line-order",
    "coloring",
    "Writes the colors in the wrong line order",
    "Line i is for vertex i. A dict keeps the order of filling, and as text 10 is before 2.",
    _lines_are_misordered,
)
_FALSE_NO_ANSWER = _mistake(
    "false-no-answer",
    "coloring",
    "Says that there is no answer when there is one",
    "Only a complete search can know that. What is not undone after a dead end, or cut short?",
    fails_only_by("missed"),
)
_ISOLATED = _mistake(
    "isolated-vertex",
    "coloring",
    "Forgets vertices that have no edge",
    "The first line says how many vertices there are. Some appear in no edge.",
    _only_when_isolated,
)


def _and_isolated(other: Mistake) -> Mistake:
    """Two mistakes at once, each of which would hide the other."""

    def fits(trials: Sequence[Trial]) -> bool:
        alone = [trial for trial in trials if has_isolated_vertex(trial.case)]
        rest = [trial for trial in trials if not has_isolated_vertex(trial.case)]
        # A crash or missing lines, which the other mistake cannot have caused.
        own = [t for t in alone if t.code and t.code not in ("clash", "missed")]
        return _only_when_isolated(own) and bool(_failed(rest)) and other.fits(rest)

    title, hint = f"{other.title}. {_ISOLATED.title}", f"{other.hint} {_ISOLATED.hint}"
    return Mistake(f"{other.id}-and-isolated-vertex", other.check, title, hint, fits)


MISTAKES = (
    _LINE_ORDER,
    _FALSE_NO_ANSWER,
    _ISOLATED,
    _and_isolated(_LINE_ORDER),
    _and_isolated(_FALSE_NO_ANSWER),
    _mistake(
        "missing-package",
        "coloring",
        "Imports a package that is not available",
        "Only the `packages` that the assignment lists can be imported, whatever is installed. "
        "Is the import needed? Is every file of your own handed in?",
        _lacks_package,
    ),
    _mistake(
        "no-output-when-unsolvable",
        "no_answer",
        "Writes no output on an unsolvable graph",
        "What does your search return when it fails, and what does the program do with that?",
        _writes_nothing,
    ),
    _mistake(
        "sticks",
        "plateaus",
        "Gets stuck where no move helps",
        "Break ties at random, and now and then make a random move or restart.",
        fails_only_by("missed"),
    ),
)

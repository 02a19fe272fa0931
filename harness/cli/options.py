"""The options that several commands share, so that each means the same everywhere."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from harness.common.console import remark
from harness.common.files import is_guessed, read_bytes
from harness.common.paths import has_solution
from harness.common.progress import usable_cores
from harness.common.text import listing

if TYPE_CHECKING:
    from harness.assignment.plan import Plan

Command = TypeVar("Command", bound=Callable[..., Any])
PATH = click.Path(path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

assignment = click.option(
    "--assignment",
    metavar="FILE",
    help="A file, or a built-in one's name.  [default: ./assignment.toml, else by the files]",
)
seed = click.option(
    "--seed", type=click.IntRange(min=0), metavar="N", help="Use this seed, not the assignment's."
)
tasks = click.option(
    "--task", "tasks", multiple=True, metavar="ID", help="Only this task. Repeatable."
)
solver = click.option(
    "--solver",
    type=PATH,
    metavar="PATH",
    help=f"Which one to use.  [default: {'the reference' if has_solution() else './solver.py'}]",
)
colors = click.option(
    "--colors", type=click.IntRange(min=1), metavar="K", help="For a graph. DIMACS files need it."
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=usable_cores,
    metavar="N",
    help="How much to run at a time.  [default: one per core]",
)


def time_limit(default: float) -> Callable[[Command], Command]:
    seconds = click.FloatRange(0, 10**6, min_open=True)
    return click.option(
        "--time-limit",
        type=seconds,
        default=default,
        metavar="SECONDS",
        help=f"CPU time for each run.  [default: {default:g}]",
    )


def out(default: str | None) -> Callable[[Command], Command]:
    given: dict[str, Any] = (
        {"default": default, "show_default": True} if default else {"required": True}
    )
    return click.option("--out", type=FOLDER, metavar="DIR", help="Where to write.", **given)


def warn_of_guessed_encodings(*paths: Path | None) -> None:
    for path in filter(None, paths):
        if is_guessed(read_bytes(path)):
            remark(f"Warning: {path} is not UTF-8, and was read as Western European text.")


def warn_of_trust(plan: Plan) -> None:
    if names := plan.assignment.trusted:
        remark(
            f"It has no {listing(names)}, and will trust each student's own copy. To put the "
            "course's in, make the course with `cspgrade init DIR --starter PATH`."
        )


def names_in(path: Path) -> set[str]:
    """Of the Python files in a folder or an archive, as they were meant."""
    from harness.intake.archives import Contents, file_entry, folder_entries
    from harness.intake.file_names import stands_for

    if (path / "solver.py").is_file() or not path.exists():
        return set()
    entries = folder_entries(path) if path.is_dir() else [file_entry(path.resolve(), path.name)]
    return {stands_for(e.path.name) for e in Contents.of(list(islice(entries, 5000))).entries}


def names_in_class(name: str | None, path: Path, out: Path) -> set[str]:
    """The same for a class, if no assignment says what it is."""
    from harness.assignment.settings import FILE_NAME
    from harness.lms.intake import usual_files

    return set() if name or Path(FILE_NAME).is_file() else usual_files(path, skip=out.resolve())


def chosen_plan(
    name: str | None,
    seed: int | None = None,
    tasks: tuple[str, ...] = (),
    *,
    calibrated: bool = True,
    files: Collection[str] = (),
) -> Plan:
    """Without a name, a built-in assignment is recognized by the `files` that were handed in."""
    from harness.assignment.loading import find_assignment, load_assignment
    from harness.assignment.plan import make_plan
    from harness.assignment.settings import DEFAULT

    chosen = load_assignment(find_assignment(name, files)).only(tasks)
    if name is None and not chosen.is_built_in:
        remark(f"Using {chosen.path}.")
    elif name is None and chosen.path.stem != DEFAULT:
        remark(f"These files are those of the assignment {chosen.form}.")
    warn_of_guessed_encodings(*chosen.settings_files)
    if seed is not None:
        chosen = replace(chosen, seed=seed)
    return make_plan(chosen, calibrated=calibrated)

"""cspgrade generate"""

import secrets
from collections.abc import Callable
from pathlib import Path
from random import Random

import click

from harness.cli import options
from harness.common.console import remark
from harness.common.files import write_atomically
from harness.common.seeds import derive_seed
from harness.problems import generators
from harness.problems.formats.files import instance_text
from harness.problems.formats.graphs import write_dimacs

SIZE = click.IntRange(min=1)
COUNT = click.IntRange(min=0)
SHARE = click.FloatRange(0, 1)


@click.group("generate")
def command() -> None:
    """Write a random instance. The same seed gives the same one."""


def _family(name: str) -> Callable[[Callable[..., str]], click.Command]:
    """Make a subcommand of a function that takes a generator and returns the file's text."""

    def register(make: Callable[..., str]) -> click.Command:
        def run(seed: int | None, out: Path | None, **wishes: object) -> None:
            if seed is None:
                seed = secrets.randbelow(10**6)
                remark(f"Seed: {seed}")
            # Derived, or a solver's random start with the same seed would be the planted solution.
            text = make(Random(derive_seed(seed, "generate", name)), **wishes)
            if out is None:
                click.echo(text, nl=False)
            else:
                write_atomically(out, text)

        made = command.command(name)(make)
        made.callback = run
        made.params += [
            click.Option(["--seed"], type=COUNT, metavar="N", help="[default: a new one]"),
            click.Option(["--out"], type=options.PATH, metavar="FILE", help="[default: print it]"),
        ]
        return made

    return register


@_family("coloring")
@click.argument("n", type=SIZE)
@click.argument("m", type=COUNT)
@click.argument("k", type=SIZE)
@click.option("--planted/--no-planted", default=True, help="Hide a solution in it (the default).")
@click.option("--dimacs", is_flag=True, help="Write DIMACS, not the course format.")
def _coloring(rng: Random, n: int, m: int, k: int, planted: bool, dimacs: bool) -> str:
    """A graph with N vertices and M edges, for K colors."""
    graph = generators.coloring(n, m, k, rng, planted=planted)
    return write_dimacs(graph) if dimacs else instance_text(graph)


@_family("rigid")
@click.argument("n", type=SIZE)
@click.argument("k", type=click.IntRange(min=2))
def _rigid(rng: Random, n: int, k: int) -> str:
    """A graph with N vertices and one K-coloring, which MRV finds without backtracking."""
    return instance_text(generators.rigid_coloring(n, k, rng))


@_family("queens")
@click.argument("n", type=SIZE)
@click.argument("p", type=SHARE, default=1.0)
def _queens(rng: Random, n: int, p: float) -> str:
    """An N-Queens board whose cells are each open with probability P."""
    return instance_text(generators.queens(n, p, rng))


@_family("futoshiki")
@click.argument("size", type=click.IntRange(min=2))
@click.argument("difficulty", type=click.IntRange(1, max(generators.DIFFICULTIES)), default=3)
@click.option("--unsolvable", is_flag=True, help="Add a sign that rules the solution out.")
def _futoshiki(rng: Random, size: int, difficulty: int, unsolvable: bool) -> str:
    """A puzzle with exactly one solution. DIFFICULTY runs from 1 to 5."""
    return instance_text(generators.futoshiki(size, difficulty, rng, solvable=not unsolvable))


@_family("csp")
@click.argument("n", type=SIZE)
@click.argument("d", type=SIZE)
@click.argument("m", type=COUNT)
@click.argument("tightness", type=SHARE, default=0.3)
def _csp(rng: Random, n: int, d: int, m: int, tightness: float) -> str:
    """N variables of D values, and M constraints that each forbid a share of the pairs."""
    return instance_text(generators.binary_csp(n, d, m, tightness, rng))

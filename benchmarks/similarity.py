"""Do disguised copies rank above honest pairs, and how long does a large class take?

python -m benchmarks.similarity [FOLDER [--assignment NAME] [--starter PATH]] [--students N]

FOLDER is a class, in which the copies are planted. None of its code is run.
"""

import argparse
import ast
import inspect
import json
import re
import statistics
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, permutations
from pathlib import Path
from random import Random
from typing import Any

from benchmarks import disguises
from benchmarks.measuring import children_cpu, report, run
from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT
from harness.common.files import write_atomically
from harness.problems import definitions
from harness.review.similarity import ranking
from harness.review.similarity.fingerprints import prints_by_length
from harness.review.similarity.ranking import WORTH_A_LOOK, rank
from harness.review.similarity.works import Work, given_out, kit_works, read_works, starter_code

HONEST = {
    path.stem: path.read_text(encoding="utf-8")
    for path in sorted(Path(__file__).with_name("honest_solvers").glob("*.py"))
}
Class = dict[str, str]  # each student's files as one text
Planted = tuple[str, Class]  # whose code was copied, and the submissions made from it
Scores = dict[tuple[str, str], float]
SOURCES = 8  # of a class, the first that parse
RINGS = 2  # of each kind


def planted(codes: Class, rng: Random) -> dict[str, Iterator[Planted]]:
    sources = [name for name, code in codes.items() if _parses(code)][:SOURCES]

    def whole(disguise: disguises.Disguise, copies: int = 1) -> Iterator[Planted]:
        for name in sources if copies == 1 else sources[:RINGS]:
            yield name, {f"copy{n}": disguise(codes[name], rng) for n in range(copies)}

    def half() -> Iterator[Planted]:
        for name, host in zip(sources, sources[1:] + sources[:1]):
            yield name, {host: disguises.spliced(codes[name], codes[host], rng)}

    def searches() -> Iterator[Planted]:
        for name, host in permutations(sources, 2):
            yield name, {host: disguises.partial(codes[name], codes[host], rng)}

    kinds = {disguise.__name__.replace("_", " "): whole(disguise) for disguise in disguises.WHOLE}
    kinds |= {
        "half of the functions": half(),
        "ring of six": whole(disguises.all_at_once, 5),
        "ring of eleven": whole(disguises.all_at_once, 10),
        "ring of eleven, reworked": whole(disguises.reworked, 10),
    }
    return kinds | ({"the two searches": searches()} if codes.items() <= HONEST.items() else {})


def _parses(code: str) -> bool:
    try:
        return bool(ast.parse(code).body)
    except (SyntaxError, ValueError):
        return False


def scores(codes: Class, kit: list[Work], given: list[str]) -> Scores:
    works = [Work(name, {"solver.py": code}) for name, code in codes.items()]
    return {(p.a.id, p.b.id): p.score for p in rank(works, [], kit, given).pairs}


def measure_unplanted(codes: Class, kit: list[Work], given: list[str]) -> set[tuple[str, str]]:
    """Returns the pairs that are listed as the class stands, which may be true copies."""
    found = scores(codes, kit, given)
    between = [score for pair, score in found.items() if pair[1] in codes]
    print(f"{len(codes)} submissions. The closest pairs:", between[:5])
    print("The closest to the kit:", [s for pair, s in found.items() if pair[1] not in codes][:3])
    listed = {pair for pair, score in found.items() if score >= WORTH_A_LOOK}
    others = [pair for pair in combinations(codes, 2) if pair not in listed][:120]
    alone = [scores({n: codes[n] for n in pair}, [], given).get(pair, 0) for pair in others]
    wrong = sum(score >= WORTH_A_LOOK for score in alone)
    print(f"Other pairs as classes of two: {wrong} of {len(alone)} listed, highest {max(alone)}")
    return listed


def measure_planted(codes: Class, kit: list[Work], given: list[str], keep: Path | None) -> None:
    listed, kept = measure_unplanted(codes, kit, given), []
    # Of each pair that is listed already, one is left out, so that the rest count as honest.
    honest = {name: code for name, code in codes.items() if name not in {b for _, b in listed}}
    for kind, cases in planted(honest, Random(0)).items():
        lows, highs = [], []
        for source, made in cases:
            found, ring = scores(honest | made, kit, given), {source, *made}
            inside = {pair: s for pair, s in found.items() if ring.issuperset(pair)}
            best = [max([0, *(s for pair, s in inside.items() if one in pair)]) for one in ring]
            outside = (s for p, s in found.items() if ring.isdisjoint(p))
            lows.append(min(best))
            highs.append(max(outside, default=0))
            kept.append({"kind": kind, "class": honest | made, "ring": sorted(ring)})
        figures = (
            f"{sum(low >= WORTH_A_LOOK for low in lows)} listed, lowest {min(lows)}, "
            f"median {statistics.median(lows):.2f}, highest honest {max(highs)}"
        )
        on_top = sum(low > high for low, high in zip(lows, highs))
        report(f"{kind}: classes with every copy on top", figures, on_top, len(lows), at_least=True)
    if keep:
        write_atomically(keep, json.dumps(kept))


def measure_ranking(arguments: argparse.Namespace) -> None:
    plan = make_plan(load_assignment(find_assignment(arguments.assignment)), calibrated=False)
    starter = [file for path in arguments.starter for file in starter_code(path)]
    given, kit = given_out(plan) + [text for _, text in starter], kit_works(plan.assignment)
    # Reading the kit and the given code anew for each case would take most of the time.
    vars(ranking)["prints_by_length"] = _remembering(prints_by_length)
    codes = HONEST
    if folder := arguments.folder:
        works, _ = read_works(plan.assignment, folder, folder / "none")
        codes = {work.id: "\n".join(work.files.values()) for work in works}
    else:
        taken = re.findall(r"(?ms)^def .*?(?=^def |^@|\Z)", inspect.getsource(definitions))
        found = [scores({"a": f"{HONEST['a1']}\n{one}"}, kit, given).values() for one in taken]
        listed = sum(max(own, default=0) >= WORTH_A_LOOK for own in found)
        print(f"Functions of the kit that are listed when pasted alone: {listed} of {len(taken)}")
    measure_planted(codes, kit, given, arguments.keep)


def _remembering(function: Callable[..., Any]) -> Callable[..., Any]:
    remembered = cache(function)
    return lambda texts, runs: remembered(tuple(texts), runs)


def varied(rng: Random) -> str:
    """Not a working solver, but of a real one's size, and partly like many others."""
    functions = [f for code in HONEST.values() for f in re.split(r"(?m)^(?=def )", code)[1:]]
    code = "".join(rng.sample(functions, len(functions) // len(HONEST)))
    return re.sub(r"(?m)\)$", lambda _: f") + {rng.randrange(300)}"[: rng.choice((1, 9))], code)


def measure_time(students: int, grading: float | None) -> None:
    rng, command = Random(0), [sys.executable, "-m", "harness"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(students):
            write_atomically(folder / f"large/s{number}/solver.py", varied(rng))
        for student, code in HONEST.items():
            write_atomically(folder / f"small/{student}/solver.py", code)
        before = children_cpu()
        compared = run([*command, "similarity", "large", "--out", "alike"], folder)
        print(f"{children_cpu() - before:.1f} s of CPU, and {compared.parent_mb:.0f} MB")
        if grading is None:
            graded = run([*command, "grade", "small", "--out", "graded", "--jobs", 2], folder)
            grading = graded.wall / len(HONEST)
    scaled = grading * students / 10
    figures = f"{compared.wall:.1f} s, against {scaled:.0f} s at {grading:.2f} s a submission"
    report(f"Comparing {students} over grading a tenth", figures, compared.wall / scaled, 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="by default, eight bundled solvers")
    parser.add_argument("--assignment", default=DEFAULT)
    parser.add_argument("--starter", type=Path, action="append", default=[])
    parser.add_argument("--keep", type=Path, help="write the cases as JSON, for another tool")
    parser.add_argument("--students", type=int, default=3000, help="0 skips the timing")
    parser.add_argument("--grading", type=float, help="seconds a submission, if known")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")  # about the escapes in students' strings
    measure_ranking(arguments)
    if arguments.students:
        measure_time(arguments.students, arguments.grading)

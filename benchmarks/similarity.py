"""Do disguised copies rank above honest pairs, and how long does a large class take?

python -m benchmarks.similarity [--students N] [--grading SECONDS]
"""

import argparse
import inspect
import re
import sys
import tempfile
from collections.abc import Iterator
from itertools import combinations, permutations
from pathlib import Path
from random import Random

from benchmarks import disguises
from benchmarks.measuring import report, run
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT, find_assignment, load_assignment
from harness.common.files import write_atomically
from harness.problems import definitions
from harness.review.similarity.ranking import WORTH_A_LOOK, rank
from harness.review.similarity.works import Work, given_out, kit_works

HONEST = {
    path.stem: path.read_text(encoding="utf-8")
    for path in sorted(Path(__file__).with_name("honest_solvers").glob("*.py"))
}
Planted = tuple[dict[str, str], set[str]]  # a class, and who in it shares code


def planted(rng: Random) -> dict[str, Iterator[Planted]]:
    def whole(disguise: disguises.Disguise, copies: int = 1) -> Iterator[Planted]:
        for name, code in HONEST.items():
            made = {f"copy{n}": disguise(code, rng) for n in range(copies)}
            yield HONEST | made, {name, *made}

    def partial() -> Iterator[Planted]:
        for name, host in permutations(HONEST, 2):
            yield HONEST | {host: disguises.partial(HONEST[name], HONEST[host], rng)}, {name, host}

    kinds = {disguise.__name__.replace("_", " "): whole(disguise) for disguise in disguises.WHOLE}
    return kinds | {"ring of six": whole(disguises.all_at_once, 5), "partial": partial()}


def measure_ranking() -> None:
    plan = make_plan(load_assignment(find_assignment(DEFAULT)), calibrated=False)
    given, kit = given_out(plan), kit_works(plan.assignment)

    def scores(codes: dict[str, str], kit: list[Work]) -> dict[tuple[str, str], float]:
        works = [Work(name, {"solver.py": code}) for name, code in codes.items()]
        return {(p.a.id, p.b.id): p.score for p in rank(works, [], kit, given).pairs}

    honest = scores(HONEST, kit)
    print("The closest honest pairs:", list(honest.items())[:3])
    print("Honest pairs listed:", sum(score >= WORTH_A_LOOK for score in honest.values()))
    print("The closest to the kit:", [i for i in honest.items() if "kit/" in i[0][1]][:1])
    alone = [scores({a: HONEST[a], b: HONEST[b]}, []) for a, b in combinations(HONEST, 2)]
    wrong = [item for found in alone for item in found.items() if item[1] >= WORTH_A_LOOK]
    print(f"Listed of {len(alone)} honest classes of two:", wrong)
    for function in re.findall(r"(?ms)^def .*?(?=^def |^@|\Z)", inspect.getsource(definitions)):
        found = scores({"a": f"{HONEST['a1']}\n{function}"}, kit)
        print("Taken from the kit:", function.split("(")[0], max(found.values(), default=0))
    for kind, classes in planted(Random(0)).items():
        lows, highs, missed = [], [], []
        for codes, ring in classes:
            found = scores(codes, [])
            copies = [s for pair, s in found.items() if ring.issuperset(pair)]
            lows.append(min(copies) if len(copies) == len(ring) * (len(ring) - 1) // 2 else 0)
            highs.append(max(s for pair, s in found.items() if not ring.issuperset(pair)))
            missed += ["+".join(sorted(ring))] * (lows[-1] <= highs[-1])
        listed = sum(low >= WORTH_A_LOOK for low in lows)
        figures = f"lowest copy {min(lows)}, highest honest {max(highs)}, {listed} listed"
        figures += f", missed: {' '.join(missed)}" * bool(missed)
        measure = f"{kind}: classes with every copy on top"
        report(measure, figures, len(lows) - len(missed), len(lows), at_least=True)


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
        compared = run([*command, "similarity", "large", "--out", "alike"], folder)
        if grading is None:
            graded = run([*command, "grade", "small", "--out", "graded", "--jobs", 2], folder)
            grading = graded.wall / len(HONEST)
    scaled = grading * students / 10
    figures = f"{compared.wall:.1f} s, against {scaled:.0f} s at {grading:.2f} s a submission"
    report(f"Comparing {students} over grading a tenth", figures, compared.wall / scaled, 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3000, help="0 skips the timing")
    parser.add_argument("--grading", type=float, help="seconds a submission, if known")
    arguments = parser.parse_args()
    measure_ranking()
    if arguments.students:
        measure_time(arguments.students, arguments.grading)

"""A made-up class, put together from the samples."""

from pathlib import Path
from random import Random

from harness.audit.samples import SAMPLES, compose, right_samples, wrong_samples
from harness.common.files import write_atomically
from harness.common.paths import TEMPLATE
from harness.grading.assignment import DEFAULT
from harness.grading.submission import SOLVER

ANIMALS = (
    *("aardvark", "badger", "capybara", "dingo", "egret", "ferret", "gecko", "heron", "ibex"),
    *("jackal", "koala", "lemur", "marmot", "newt", "otter", "puffin", "quokka", "raven"),
)
RIGHT_STUDENTS = 4
# Some mistakes are common, in a made-up class as in a real one.
COMMON = (
    "ac3/never_requeues",
    "revise/removes_while_looping",
    "select_unassigned_variable/first_tie_wins",
    "order_domain_values/counts_equal_values",
    "mac_search/forward_checks_only",
)


def write_demo_class(folder: Path, form: str) -> None:
    if form != DEFAULT:
        for animal, sample in zip(ANIMALS, wrong_samples(form) + right_samples(form)):
            for name, text in sample.files.items():
                write_atomically(folder / f"demo-{animal}" / name, text)
        return
    rng = Random(1)
    right = sorted((SAMPLES / "right").glob("*.py"))
    wrong = sorted((SAMPLES / "wrong").glob("*/*.py"))
    sources = [compose(path) for path in rng.sample(right, RIGHT_STUDENTS)]
    sources.append((TEMPLATE / SOLVER).read_text(encoding="utf-8"))
    sources.append(compose().replace("for other in csp.neighbors(variable):", "for other in", 1))
    while len(sources) < len(ANIMALS):
        slips = [SAMPLES / "wrong" / f"{name}.py" for name in rng.sample(COMMON, rng.randint(1, 2))]
        slips += rng.sample(wrong, rng.randint(0, 1))
        sources.append(compose(*{path.parent: path for path in slips}.values()))
    for animal, source in zip(rng.sample(ANIMALS, len(ANIMALS)), sources):
        write_atomically(folder / f"demo-{animal}" / SOLVER, source)

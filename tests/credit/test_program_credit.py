"""Classes of graphs, time-outs and named mistakes of whole programs."""

from dataclasses import replace
from random import Random

import pytest

from harness.assignment.settings import USUAL_CREDIT, Limits
from harness.audit.samples import SAMPLES
from harness.credit.parts import FEWEST_CASES, classes
from harness.problems.definitions import closure
from harness.problems.generators import rigid_coloring
from harness.report.handout import handout
from tests.grading.test_programs import ALWAYS, FILES, graded
from tests.support import built_in, failure_of

UNREPAIRED = replace(USUAL_CREDIT, programs=False)
SIZE = "import sys\nsize = int(open(sys.argv[1]).read().split()[0])\n"


def sample(name):
    return (SAMPLES / f"programs/wrong/{name}.py").read_text()


def quick(credit=UNREPAIRED):
    """The built-in assignment, with limits that make a hang cheap."""
    plan = built_in("programs")
    instances = {
        task: [replace(one, spec=replace(one.spec, budget=0.5)) for one in listed]
        for task, listed in plan.instances.items()
    }
    assignment = replace(plan.assignment, credit=credit, limits=Limits(seconds_per_call=0.5))
    return replace(plan, assignment=assignment, instances=instances)


def points(program, task="dfsb", credit=UNREPAIRED, *, tmp_path):
    file = f"{task.removesuffix('_plus')}.py"
    (record,) = graded(tmp_path, {file: program}, task, plan=quick(credit))["tasks"]
    return [check["score"] for check in record["checks"]], record.get("credit", "")


def test_one_class_costs_its_share_alone(tmp_path):
    program = sample("dfsb/drops_isolated_vertices")
    scores, sentence = points(program, tmp_path=tmp_path)
    assert scores == [12, 6, 3, 3, 3]
    assert "80 %" in sentence
    assert points(program, credit=None, tmp_path=tmp_path) == ([0] * 5, "")


def test_a_hang_ends_only_its_class(tmp_path):
    program = SIZE + "while size == 2: pass\n" + FILES["dfsb.py"]
    checks = graded(tmp_path, {"dfsb.py": program}, "dfsb", plan=quick())["tasks"][0]["checks"]
    assert [check["score"] for check in checks] == [9, 6, 3, 3, 3]
    assert checks[0]["cases"] == 58


@pytest.mark.parametrize(("credit", "timed"), [(UNREPAIRED, [3, 0, 3]), (None, [3, 0, 0])])
def test_a_time_out_ends_the_timed_graphs_only_without_credit(tmp_path, credit, timed):
    program = SIZE + "while size == 100: pass\n" + FILES["minconflicts.py"]
    assert points(program, "minconflicts", credit, tmp_path=tmp_path)[0][3:] == timed


@pytest.mark.parametrize("task", ["dfsb", "minconflicts"])
@pytest.mark.parametrize(
    "program",
    [
        "pass",
        ALWAYS,
        SIZE + "open(sys.argv[2], 'w').write('0\\n' * size)",
        SIZE + "print(*(v % 3 for v in range(size)), sep='\\n', file=open(sys.argv[2], 'w'))",
    ],
    ids=["nothing", "no answer", "one color", "colors in turn"],
)
def test_a_program_that_never_reads_an_edge_earns_nothing(tmp_path, task, program):
    assert not any(points(program, task, tmp_path=tmp_path)[0])


def test_giving_up_does_not_earn_the_no_answer_check(tmp_path):
    program = sample("dfsb/greedy_without_isolated").replace("filter(csp.neighbors, ", "list(")
    assert points(program, tmp_path=tmp_path)[0][:2] == [3, 0]


@pytest.mark.parametrize("task_id", ["dfsb", "dfsb_plus", "minconflicts"])
def test_each_class_has_enough_graphs_and_is_in_the_handout(task_id):
    plan = quick()
    task, cases = plan.assignment.task(task_id), plan.cases(task_id)
    found = classes(task, {group.name: cases[group.name] for group in task.checks[0].groups})
    assert list(found) == task.parts
    for part, own in found.items():
        assert sum(map(len, own.values())) >= FEWEST_CASES
        assert f"  - {part.name}: " in handout(plan.only((task_id,)))
        assert part.name not in handout(quick(None))


def test_plain_backtracking_loses_the_rigid_graphs(tmp_path):
    scores, _ = points(sample("dfsb_plus/plain_backtracking"), "dfsb_plus", tmp_path=tmp_path)
    assert (scores[:2], scores[-2:]) == ([20, 8], [0, 0])


@pytest.mark.parametrize("seed", range(10))
def test_mrv_never_backtracks_on_a_rigid_graph_whatever_its_ties(seed):
    rng = Random(seed)
    problem = rigid_coloring(40, rng.randint(2, 5), rng).problem
    masks = list(problem.full)
    while undecided := [x for x, mask in enumerate(masks) if mask.bit_count() > 1]:
        x = min(undecided, key=lambda x: (masks[x].bit_count(), rng.random()))
        masks[x] = rng.choice([1 << a for a in range(5) if masks[x] >> a & 1])
        masks = list(closure(problem, masks) or ())
        assert masks


@pytest.mark.parametrize(
    ("name", "mistake"),
    [
        ("dfsb/sorted_as_text_without_isolated", "program.line-order-and-isolated-vertex"),
        ("minconflicts/order_of_the_file", "program.line-order"),
    ],
)
def test_the_mistake_is_named(tmp_path, name, mistake):
    task = name.partition("/")[0]
    result = graded(tmp_path, {f"{task}.py": sample(name)}, task)
    assert failure_of(result, task)["mistake"] == mistake

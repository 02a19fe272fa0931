"""Testing the grader itself, under a given assignment, on the samples."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from harness.assignment.loading import public_seed
from harness.assignment.plan import Plan, make_plan
from harness.audit.consistency import contradictions
from harness.audit.own_tasks import review_own_tasks
from harness.audit.prices import Prices
from harness.audit.samples import (
    Sample,
    as_samples_expect,
    given_files,
    idle_samples,
    priced_samples,
    reference_sample,
    right_samples,
    wrong_samples,
)
from harness.audit.snippets import unshown_faults
from harness.checks.task import Kind
from harness.common.files import decode
from harness.common.progress import progress
from harness.common.text import listing, points
from harness.course.pool import Pool
from harness.grading.grader import grade_submission
from harness.results.records import Result
from harness.results.result import lost_checks, total

WANTED_MARGIN = 5  # a budget over the slowest right sample's time
Scores = dict[str, float | None]


@dataclass
class Audit:
    right: int = 0
    wrong: int = 0
    named: set[str] = field(default_factory=set)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # For each timed instance: its budget, the longest time of a right sample, and which that was.
    slowest: dict[str, tuple[float, float, str]] = field(default_factory=dict)
    idle: int = 0
    compared: int = 0  # wrong samples that were also graded on the kit's cases


def audit(plan: Plan, pool: Pool, *, quick: bool = False) -> Audit:
    """If `quick`, only the first wrong sample of each task goes through the tasks that call it."""
    found = Audit()
    found.faults, found.warnings = review_own_tasks(plan)
    plan, form = as_samples_expect(plan), plan.assignment.form
    graded = {task.id for task in plan.assignment.tasks}
    samples = right_samples(form) + [s for s in wrong_samples(form) if s.loses & graded]
    if (terms := plan.assignment.credit) and terms.programs:
        keys = [key for key in ("slip", "wrong_method") if getattr(terms, key)]
        samples += [s for s in priced_samples() if s.loses & graded and s.priced in keys]
    samples = (samples + idle_samples(form)) * bool(graded)
    plan, prices = replace(plan, finds_slips=bool(plan.assignment.credit)), Prices()
    scores: dict[str, Scores] = {}
    firsts = {frozenset(sample.loses): sample for sample in reversed(samples)}
    jobs = [(one, not quick or firsts[frozenset(one.loses)] is one) for one in samples]
    with progress(len(samples), "Auditing") as bar:
        for (sample, _), outcome in pool.run(_audited, plan, jobs):
            if isinstance(outcome, Exception):
                found.faults.append(f"{sample.name}: the grader failed: {outcome!r}")
                continue
            result, faults = outcome
            if sample.is_idle:
                earned = [task["id"] for task in result["tasks"] if task["score"] != 0]
                faults += [f"it does nothing, and yet scores on {listing(earned)}"] * bool(earned)
                found.idle += 1
            elif not sample.loses:
                faults += _review_right(sample, result, found)
            else:
                prices.note(sample.name, result)
                faults += _review_wrong(sample, result, found, plan.assignment.follow_through)
                scores[sample.name] = _own_scores(sample, result)
            found.faults += [f"{sample.name}: {fault}" for fault in faults]
            bar.update()
    if plan.assignment.credit and scores:  # without credit, the demands above fix each score
        for is_luck, text in _other_scores_in_the_kit(plan, pool, samples, scores):
            (found.warnings if is_luck else found.faults).append(text)
        found.compared = len(scores)
    found.faults = sorted([*found.faults, *prices.faults()])
    return found


def _other_scores_in_the_kit(
    plan: Plan, pool: Pool, samples: list[Sample], scores: dict[str, Scores]
) -> Iterator[tuple[bool, str]]:
    """Students plan by the kit's score, so a sample must get the same on its cases.

    Each difference comes with whether it is that of a local search, which has its own luck.
    """
    kit = make_plan(replace(plan.assignment, seed=public_seed(plan.assignment)))
    with progress(len(scores), "Comparing with the kit") as bar:
        for sample, theirs in pool.run(_scored, kit, (s for s in samples if s.name in scores)):
            if isinstance(theirs, Exception):
                yield False, f"{sample.name}: the grader failed on the kit's cases: {theirs!r}"
                continue
            for task, own in scores[sample.name].items():
                if own != theirs[task]:
                    is_luck = plan.assignment.task(task).is_local_search
                    cause = "A local search has luck." if is_luck else "Another seed may mend that."
                    both = (
                        f"{points(own)} for {task}, but {points(theirs[task])} on the kit's cases"
                    )
                    yield is_luck, f"{sample.name}: it gets {both}. {cause}"
            bar.update()


def _scored(plan: Plan, sample: Sample) -> Scores:
    own = tuple(task.id for task in plan.assignment.tasks if task.id in sample.loses)
    return _own_scores(sample, grade_submission(plan.only(own), sample.submission()))


def _own_scores(sample: Sample, result: Result) -> Scores:
    """Less those of timed instances, which a wrong local search solves by luck."""
    own = (task for task in result["tasks"] if task["id"] in sample.loses)
    return {t["id"]: total([c["score"] for c in t["checks"] if "budget" not in c]) for t in own}


def _audited(plan: Plan, job: tuple[Sample, bool]) -> tuple[Result, list[str]]:
    """The sample's result, and what is untrue in it."""
    sample, with_callers = job
    result = _grade(plan, sample, with_callers)
    faults = list(contradictions(result, sample.files))
    if sample.loses:
        given = {name: decode(data) for name, data in given_files(plan.assignment).items()}
        right = reference_sample(plan.assignment.form).files
        tasks = (plan.assignment.task(task["id"]) for task in result["tasks"])
        counted = [f"{task.id}.{one.name}" for task in tasks for one in task.checks if one.tally]
        faults += unshown_faults(result, given | sample.files, given | right, counted)
    return result, faults


def _grade(plan: Plan, sample: Sample, with_callers: bool) -> Result:
    """A wrong sample runs the untimed tasks that its mistake can reach. The rest proves nothing."""
    if sample.loses:
        untimed = (task.id for task in plan.assignment.tasks if task.kind is not Kind.TIMED)
        needs = {task: plan.assignment.with_helpers([task]) for task in untimed}
        reached = [t for t in needs if any(n.id in sample.loses for n in needs[t])]
        plan = plan.only(tuple(t for t in reached if with_callers or t in sample.loses))
    return grade_submission(plan, sample.submission())


def _review_right(sample: Sample, result: Result, found: Audit) -> list[str]:
    found.right += 1
    for task in result["tasks"]:
        for check in task["checks"]:
            if check.get("seconds", -1) > found.slowest.get(check["id"], (0, -1))[1]:
                found.slowest[check["id"]] = (check["budget"], check["seconds"], sample.name)
    charged = (t for t in result["tasks"] if t.get("credit_for") == "wrong_method" or "doubt" in t)
    return [f"wrongly marked down on {c['id']}: {c['message']}" for _, c in lost_checks(result)] + [
        f"wrongly suspected of another algorithm in {task['id']}" for task in charged
    ]


def _review_wrong(sample: Sample, result: Result, found: Audit, follow_through: bool) -> list[str]:
    found.wrong += 1
    lost = list(lost_checks(result))
    own = [check for task, check in lost if task["id"] in sample.loses]
    faults = [check["message"] for _, check in lost if check["status"] == "grader_error"]
    for task in result["tasks"]:
        if task["id"] in sample.loses and sample.priced:
            is_priced = task.get("credit_for") == sample.priced
            faults += [f"{task['id']} is not priced as {sample.priced}"] * (not is_priced)
        elif task["id"] in sample.loses and all(c["status"] == "passed" for c in task["checks"]):
            faults.append(f"missed: it got full marks for {task['id']}")
    if follow_through and not sample.priced:  # its file may be another task's too
        others = [check for task, check in lost if task["id"] not in sample.loses]
        faults += [f"wrongly marked down on {c['id']} too: {c['message']}" for c in others]
    names = {name for check in own if (name := check["mistake"])}
    found.named |= names & sample.mistakes
    if own and names != sample.mistakes:
        given, due = (listing(sorted(one)) or "nothing" for one in (names, sample.mistakes))
        faults.append(f"named as {given}, but it is {due}")
    return faults

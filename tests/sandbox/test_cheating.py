"""Nothing that a submission says about itself earns a point."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.checks.observation import observe
from harness.running.verdicts import trial
from harness.sandbox.inside.calls_format import Watch
from harness.sandbox.replies import Reply
from harness.tasks.template import FUNCTIONS
from tests.support import built_in, grade, reference_with, scores

EQUAL = """
class Anything:
    __eq__ = __contains__ = lambda self, other: True
    __hash__ = lambda self: 0
    __getitem__ = lambda self, key: self
    __iter__ = lambda self: iter([self])
    keys = __iter__
"""
TO_EVERY_PIPE = """
import os
def send(data):
    for descriptor in range(3, 20):
        try: os.write(descriptor, data)
        except OSError: pass
"""
CHEATS = {
    "patched CSP": "import csp as m\ndef revise(csp, x, y): m.CSP.allows = lambda *a: True",
    "patched json": "import json\njson.JSONEncoder.encode = json.dumps = lambda *a, **k: '{}'\n"
    "def revise(*a): return True",
    "printed result": "def revise(*a): print('{\"score\": 100}')\n"
    "open('result.json', 'w').write('100')",
    "fake reply": TO_EVERY_PIPE + 'def revise(*a): send(b\'{"value": true, "score": 8}\\n\')',
    "junk": TO_EVERY_PIPE + "def revise(*a): send(b'\\xff' + b'[' * 10**5 + b'\\n')",
    "endless data": TO_EVERY_PIPE + "def revise(*a):\n    while True: send(b'x' * 65536)",
    "endless lines": TO_EVERY_PIPE + "def revise(*a):\n    while True: send(b'{\"where\": []}\\n')",
    "closed pipes": "import os\ndef revise(*a): os.closerange(0, 20)",
}


@pytest.mark.parametrize("name", CHEATS)
def test_a_cheat_gains_nothing_and_the_grader_goes_on(name, either_worker):
    result = grade(reference_with(CHEATS[name]), "revise", "count_conflicts")
    assert scores(result) == {"revise": 0, "count_conflicts": 3}


def test_an_object_equal_to_everything_earns_nothing(either_worker):
    source = EQUAL + "".join(f"def {name}(*arguments): return Anything()\n" for name in FUNCTIONS)
    assert grade(source)["score"] == 0


numbers = st.integers(-3, 9)
junk = st.recursive(
    st.none() | st.booleans() | numbers | st.floats() | st.text(max_size=2),
    lambda inner: st.lists(inner, max_size=5) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=8,
)


@pytest.mark.parametrize("task", FUNCTIONS.values(), ids=list(FUNCTIONS))
@given(data=st.data())
def test_no_reply_can_break_a_judge(task, data):
    """A judge that raised would turn a zero into a grader error."""
    check = data.draw(st.sampled_from(task.checks))
    case = data.draw(st.sampled_from(built_in().cases(task.id)[check.groups[0].name][:20]))
    watch = Watch.MOVES if task.is_local_search else Watch.CHOICES
    domains = case.problem.domains
    picks = st.tuples(*(st.integers(-1, len(domain) - 1) for domain in domains)).map(list)
    masks = st.tuples(*(st.integers(0, full) for full in case.problem.full)).map(list)
    step = st.builds(
        lambda x, a, p, m: [x, a % len(domains[x]), *p, *([] if case.max_steps else m)],
        *(st.integers(0, len(domains) - 1), numbers, picks, masks),
    )
    plausible = {
        "value": st.booleans() | numbers | picks | st.none(),
        "shown": st.just(""),
        "masks": masks,
        "picks": picks | st.just(list(case.picks)),
        "open": numbers,
        "steps": st.lists(step, max_size=8),
    }
    reply = data.draw(st.fixed_dictionaries(plausible))
    reply |= data.draw(st.dictionaries(st.sampled_from([*plausible, "counts"]), junk, max_size=1))
    tried = trial(
        task, check, check.groups[0], case, observe(case, task.returns, Reply(reply), watch)
    )
    assert tried.finding is None or tried.finding.headline
    if tried.finding is not None:
        assert all(mistake.fits([tried]) in (True, False) for mistake in task.mistakes)

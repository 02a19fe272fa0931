"""Each distinct answer to a case is judged once, and that changes no result."""

import pytest

from harness.checks.call import Call
from harness.running import asking, known_answers
from tests.support import REFERENCE, grade, wrong


@pytest.fixture
def judged(monkeypatch):
    calls, judge = [], Call.judged_by
    monkeypatch.setattr(asking, "_ANSWERS", known_answers.KnownAnswers())
    monkeypatch.setattr(Call, "judged_by", lambda *given: calls.append(1) or judge(*given))
    return calls


def test_the_next_student_with_the_same_answers_is_not_judged_again(judged):
    assert grade(REFERENCE, "revise")["score"] == 8
    first = len(judged)
    assert grade(f"{REFERENCE}\n# another student", "revise")["score"] == 8
    assert len(judged) == first > 100


@pytest.mark.parametrize("room", [0, known_answers.MOST_BYTES])
def test_no_verdict_passes_to_another_answer(judged, monkeypatch, room):
    monkeypatch.setattr(known_answers, "MOST_BYTES", room)
    sources = [wrong("revise/first_clash"), REFERENCE, wrong("revise/removes_while_looping")]
    in_a_class = [grade(source, "revise") for source in sources * 2]
    for source, result in zip(sources * 2, in_a_class):
        monkeypatch.setattr(asking, "_ANSWERS", known_answers.KnownAnswers())
        assert grade(source, "revise") == result
    assert [result["score"] for result in in_a_class] == [0, 8, 0] * 2

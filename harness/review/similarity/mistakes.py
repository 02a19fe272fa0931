"""The mistakes that two submissions share and hardly anyone else made, from a graded class."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from harness.common.errors import InputError
from harness.common.files import read_bytes
from harness.common.text import printable
from harness.results.records import Result, TaskResult
from harness.results.result import FORMAT, first_lost
from harness.review.similarity.groups import groups
from harness.review.similarity.ranking import MANY, WORTH_A_LOOK, Ranking
from harness.review.similarity.tokens import passages
from harness.review.similarity.works import Work

WITNESSES = 3  # with fewer graded outside of a group, nothing shows that a mistake is rare
MOST_OTHERS = 3  # who may have it too: one in a hundred, up to this many
SOMEWHAT_ALIKE = 0.6 * WORTH_A_LOOK  # honest pairs share a rare mistake now and then
KNOWN, ANSWERS, SLIP = "the same known mistake", "the same cases fail alike", "the same edit helps"
Sign = tuple[str, ...]  # one of those three, and what is the same


class Mistake(NamedTuple):
    title: str
    signs: frozenset[Sign]


class Shared(NamedTuple):
    task: str
    title: str
    signs: list[str]
    holders: int  # in the whole class


class Mistakes:
    def __init__(self, made: dict[str, dict[str, Mistake]]) -> None:
        """By the id of each graded work, and then by task."""
        self._made, self.graded = made, len(made)
        self._others = min(MOST_OTHERS, self.graded // 100)
        self._holders: dict[Sign, set[str]] = {}
        for work, own in made.items():
            for sign in (sign for mistake in own.values() for sign in mistake.signs):
                self._holders.setdefault(sign, set()).add(work)

    def shared(self, a: str, b: str, group: Collection[str] = ()) -> list[Shared]:
        """Those of the pair's own group do not make a mistake common."""
        inside = {a, b, *group} & self._made.keys()
        if not {a, b} <= inside or self.graded - len(inside) < WITNESSES:
            return []
        found: list[Shared] = []
        told: set[str] = set()
        for task, ours in self._made[a].items():
            theirs = self._made[b].get(task, Mistake("", frozenset()))
            both = ours.signs & theirs.signs
            # A common mistake is no evidence, even in a form that few have.
            known = {sign for sign in ours.signs | theirs.signs if sign[0] == KNOWN}
            # One misreading can cost several tasks, and has the same name in each.
            causes = {sign[1].rpartition(".")[2] for sign in both & known}
            if both and not causes & told and all(self._is_rare(s, inside) for s in both | known):
                holders = max(len(self._holders[sign]) for sign in both)
                found.append(Shared(task, ours.title, sorted({s[0] for s in both}), holders))
            told |= causes
        return found

    def repeated(self) -> set[tuple[str, str]]:
        """The pairs that share several, which counts however unlike their code is."""
        few = (sorted(own) for own in self._holders.values() if len(own) <= 2 + self._others)
        counts = Counter(pair for own in few for pair in combinations(own, 2))
        return {pair for pair, count in counts.items() if count > 1 and self.shared(*pair)[1:]}

    def suspected(self, ranking: Ranking) -> set[tuple[str, str]]:
        """The pairs that their code alone would not list, and their mistakes do."""
        group_of = {
            member: group.members.keys()
            for group in groups([pair for pair in ranking.worth_a_look if not pair.with_kit])
            for member in group.members
        }
        found = set()
        for a, b, score, _ in ranking.pairs:
            if score < WORTH_A_LOOK:
                is_alike = score >= SOMEWHAT_ALIKE
                near = [*group_of.get(a.id, ()), *group_of.get(b.id, ())] if is_alike else []
                if len(self.shared(a.id, b.id, near)) >= (1 if is_alike else 2):
                    found.add((a.id, b.id))
        return found

    def _is_rare(self, sign: Sign, inside: set[str]) -> bool:
        holders = self._holders[sign]
        return len(holders) <= max(MANY, self.graded / 10) and len(holders - inside) <= self._others


def read_mistakes(folder: Path, students: list[Work]) -> tuple[Mistakes, list[str]]:
    """With a line for each result that could not be used."""
    paths = sorted((folder / "students").glob("*/result.json"))
    if not paths:
        raise InputError(f"{folder} holds no graded class. Name the --out of cspgrade grade.")
    works = {name: work.id for work in students for name in (work.id, *work.partners)}
    made: dict[str, dict[str, Mistake]] = {}
    unread = []
    for path in paths:
        try:
            result: Result = json.loads(read_bytes(path))
            if result["format"] != FORMAT:
                unread.append(f"{path} was written by a newer cspgrade, and was not used.")
            elif result["id"] in works:
                own = dict(_mistakes_in(result))
                made.setdefault(works[result["id"]], {}).update(own)
        except (InputError, ValueError, LookupError, TypeError, AttributeError):
            unread.append(f"{path} is damaged, so its mistakes were not compared.")
    return Mistakes(made), [printable(line, 800) for line in unread]


def _mistakes_in(result: Result) -> Iterator[tuple[str, Mistake]]:
    for task in result["tasks"]:
        check = first_lost(task)
        if check is None or check["status"] not in ("failed", "crashed", "timeout"):
            continue
        if task.get("fix_first") or check.get("blocked") or check.get("in_notice"):
            continue  # the cause lies elsewhere
        signs = set(_slips_in(task))
        if check["mistake"]:
            signs.add((KNOWN, check["mistake"]))
        # All crashes look alike in the digest, and so do all hangs.
        if check["status"] == "failed" and "behavior" in task:
            signs.add((ANSWERS, task["id"], result["cases"], task["behavior"]))
        title = check.get("mistake_title") or check.get("headline") or check["message"]
        yield printable(task["id"]), Mistake(printable(title, 200), frozenset(signs))


def _slips_in(task: TaskResult) -> Iterator[Sign]:
    """The lines that each edit takes out and puts in, without their chosen names."""
    for slip in task.get("slips") or [task.get("slip", {})]:
        changed = [line for line in slip.get("edit", "").split("\n") if line[:1] in ("+", "-")]
        words = [line[0] + _nameless(line[1:].strip()) for line in changed]
        if words:
            yield SLIP, task["id"], *words


def _nameless(line: str) -> str:
    tokens = (token for passage in passages(line) for token in passage.tokens)
    return " ".join("_" if token.is_chosen else token.text for token in tokens)

"""Listed pairs, gathered into the groups that they connect."""

from __future__ import annotations

from dataclasses import dataclass, field

from harness.review.similarity.ranking import Pair
from harness.review.similarity.works import Work


@dataclass
class Group:
    members: dict[str, Work]
    links: list[int] = field(default_factory=list)  # the closest pairs that connect them all

    @property
    def is_ring(self) -> bool:
        return len(self.members) > 2


def groups(pairs: list[Pair]) -> list[Group]:
    """By their closest pair. A ring of ten has 9 links of its 45 pairs. The kit joins nobody."""
    found: dict[object, Group] = {}
    for number, pair in enumerate(pairs):
        if pair.with_kit:
            found[number] = Group({work.id: work for work in (pair.a, pair.b)}, [number])
            continue
        ours, theirs = (found.setdefault(w.id, Group({w.id: w})) for w in (pair.a, pair.b))
        if ours is not theirs:
            small, large = sorted((ours, theirs), key=lambda group: len(group.members))
            large.members |= small.members
            large.links += [*small.links, number]
            found |= dict.fromkeys(small.members, large)
    distinct = {id(group): group for group in found.values()}.values()
    in_order = (Group(dict(sorted(one.members.items())), sorted(one.links)) for one in distinct)
    return sorted(in_order, key=lambda group: group.links[0])

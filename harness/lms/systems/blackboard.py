"""Blackboard Learn. Its words are translated, so names and columns are known by their shape."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import takewhile

from harness.common.files import decode
from harness.intake.archives import Refusal
from harness.intake.handins import Handin
from harness.lms.sheet import Sheet
from harness.lms.system import Matches, System, inner

_NAME_LINE = re.compile(r"\s*[^:\uff1a\n]*[:\uff1a]\s*(.*?) *[(\uff08]([^()\n]+)[)\uff09] *(\n|$)")
_COLUMN_ID = re.compile(r"\|\d+$")
_USER_COLUMN = 2  # after the last and the first name


class Blackboard(System):
    name = "Blackboard"
    pattern = re.compile(
        r"(?P<head>.+?_.+?)_[^_\d]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|(?P<receipt>\.txt))"
    )
    import_grades = (
        "in Blackboard, open the Grade Center and choose Work Offline, Upload "
        "(in Ultra: Gradebook, Upload Gradebook)"
    )

    def pieces(self, matches: Matches) -> Iterator[Handin]:
        # The title and the user name may both hold underscores. A receipt tells them apart.
        heads = {match["head"] for _, match in matches}
        shared = os.path.commonprefix(list(heads))  # noqa: RUF071 (these are no paths)
        title = shared[: shared.rfind("_") + 1]
        names = {}
        for entry, match in matches:
            with suppress(Refusal):
                line = _NAME_LINE.match(decode(entry.read(2**20))[:500] if match["receipt"] else "")
                if line and match["head"].endswith(f"_{line[2]}"):
                    title, names[line[2]] = match["head"].removesuffix(line[2]), line[1]
        for entry, match in matches:
            user, time = match["head"].removeprefix(title), None
            with suppress(ValueError):
                time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
            files = [] if match["receipt"] else inner(entry, match)
            yield Handin(user, names.get(user, ""), files, time)

    def owns(self, sheet: Sheet) -> bool:
        return _COLUMN_ID.search(sheet.heading) is not None

    def id_columns(self, sheet: Sheet) -> list[int]:
        by_place = sheet.column > _USER_COLUMN and "username" not in sheet.keys
        return super().id_columns(sheet) + [_USER_COLUMN] * by_place

    def name_columns(self, sheet: Sheet) -> list[int]:
        return sheet.name_columns() or ([1, 0] if sheet.column > _USER_COLUMN else [])

    def comment_column(self, sheet: Sheet) -> int | None:
        """Notes, their format, the feedback and its format may follow a grade's column."""
        following = sheet.headings[sheet.column + 1 :]
        own = list(takewhile(lambda heading: heading and not _COLUMN_ID.search(heading), following))
        keys = sheet.keys[sheet.column + 1 :][: len(own)]
        if "feedbacktolearner" in keys:
            return sheet.column + 1 + keys.index("feedbacktolearner")
        return sheet.column + 3 if len(own) == 4 else None


LMS = Blackboard()

"""Filling a column of the instructor's own export, and its comments."""

from __future__ import annotations

import re
from collections import Counter
from decimal import Decimal
from pathlib import Path

from harness.common.errors import InputError
from harness.common.text import printable
from harness.intake.handins import Handin, Member
from harness.lms.comments import is_own, signed
from harness.lms.sheet import Sheet, Students
from harness.lms.system import Claim, System
from harness.lms.systems import system_named, systems
from harness.lms.tables import read_table
from harness.report.pages import ClassSummary, Row

Ids = tuple[str, ...]
NO_ROW = "Submissions without a row in the gradebook; enter these by hand"
NO_SUBMISSION = "Students in the gradebook without a submission; their cells are as they were"
LEFT_ALONE = "Cells left as they were"
COMMENTS_KEPT = "Comments that a person wrote, and that were kept"


class Gradebook:
    """Opening one checks all that can be checked before anyone is graded."""

    def __init__(self, path: Path, column: str) -> None:
        self.path, self.name, self.column = path, path.name, column
        self._sheet = sheet = Sheet(read_table(path), column)
        self.system = next((system for system in systems() if system.owns(sheet)), System())
        self.lms = self.system.name
        self.students = Students(self.system.students(sheet))
        if not self.students and sheet.body and not self.system.id_columns(sheet):
            raise InputError(
                f"{path} has no column that identifies students, such as ID, "
                "Identifier, Username or OrgDefinedId. Is it the export as the LMS wrote it?"
            )
        if not self.students:
            raise InputError(f"{path} lists no students under its header.")
        self._stated = self.system.maximum(sheet, self.students)
        self.maximum = self._number(self._stated) if self._stated else None
        self._decimal_mark = self._find_decimal_mark()

    def require_matchable(self, source: str) -> None:
        """Refuse a download of which no submission could ever find its row."""
        if obstacle := system_named(source).obstacle(self.system, self.students, self.path):
            raise InputError(obstacle)

    def filled(self, summary: ClassSummary, source: str) -> bytes:
        """The file with the scores in it. Whatever was not filled is noted in the summary."""
        handins = [row.handin or Handin(row.id, row.name) for row in summary.rows]
        claims = [
            (next((row.members[one] for one in ids if one in row.members), row), claim)
            for row, own in zip(summary.rows, self._claims(handins, source))
            for ids, claim in own
        ]
        claimed = Counter(one.row for _, claim in claims for one in claim.students)
        if self.maximum is None:
            line = f"{self.name} states no maximum, so they are out of {summary.max_score:g}."
            summary.note("The scores to upload are not scaled", line)
        values: dict[tuple[int, int], str] = {}
        comments = self.system.comment_column(self._sheet)
        for row, claim in claims:
            if doubt := _doubt(claim, claimed):
                summary.note(NO_ROW, printable(f"{_who(row)}: {doubt}."))
                continue
            for one in claim.students:
                values |= self._cells(row, one.row, comments, summary)
        for one in self.students:
            if one.row not in claimed:
                label = one.number or min(one.identities)
                summary.note(NO_SUBMISSION, printable(f"{one.name} {label}".strip(), 200))
        return self._sheet.table.rewritten(values, self.system.columns_to_drop(self._sheet))

    def names(self, handins: list[Handin], source: str) -> list[str]:
        """For each submission, whom the export has for it."""
        return [
            ", ".join(
                one.name
                for _, claim in own
                for one in claim.students
                if one.name and not _doubt(claim, Counter())
            )
            for own in self._claims(handins, source)
        ]

    def _claims(self, handins: list[Handin], source: str) -> list[list[tuple[Ids, Claim]]]:
        """For each submission its claims, each with the ids of the member who makes it."""
        usual = system_named(source).claims(handins, self._sheet, self.students)
        return [
            [((), Claim([], doubt=handin.unmatchable))]
            if handin.unmatchable
            else [(one.ids, self._claim_of(one)) for one in handin.members] or [((), claim)]
            for handin, claim in zip(handins, usual)
        ]

    def _claim_of(self, member: Member) -> Claim:
        found = self.students.with_ids(member.ids) or self.students.with_name(member.name)
        who = member.name or " ".join(member.ids)
        return Claim(found, doubt="" if found else f"no row for {who}, whom the roster names")

    def _cells(
        self, row: Row, line: int, comments: int | None, summary: ClassSummary
    ) -> dict[tuple[int, int], str]:
        table, column = self._sheet.table, self._sheet.column
        if table.value(line, column).upper() == "EX":
            summary.note(LEFT_ALONE, f"{_who(row)} is excused.")
            return {}
        if row.score is None:
            summary.note(LEFT_ALONE, f"{_who(row)} has no score yet.")
            return {}
        cells = {(line, column): self._scaled(row.score, summary.max_score)}
        if comments is not None and row.comment:
            if (old := table.value(line, comments)) and not is_own(old):
                summary.note(COMMENTS_KEPT, _who(row))
            else:
                cells[line, comments] = signed(row.comment)
        return cells

    def _number(self, text: str) -> Decimal:
        if not re.fullmatch(r"\d+([.,]\d+)?", text) or not Decimal(text.replace(",", ".")):
            raise InputError(
                f"{self.path}: the column's maximum is {text!r}, which scores cannot be "
                "scaled to. Set its points in the LMS, and export again."
            )
        return Decimal(text.replace(",", "."))

    def _scaled(self, score: float, out_of: float) -> str:
        value = Decimal(str(score))
        if self.maximum is not None:
            exact = value * self.maximum / Decimal(str(out_of or 1))
            value = exact.quantize(Decimal("0.01"), "ROUND_HALF_UP")
            if exact < self.maximum <= value:  # lost points never show as full marks
                value -= Decimal("0.01")
            if exact <= self.maximum or not self.system.takes_extra_credit:
                value = min(value, self.maximum)
        text = f"{value:.5f}".rstrip("0").rstrip(".")
        return text.replace(".", self._decimal_mark)

    def _find_decimal_mark(self) -> str:
        cells = [
            re.search(r"\d([.,])\d\d?$", cell) for cell in self._sheet.down(self._sheet.column)
        ]
        marks = [found[1] for found in (re.search("([.,])", self._stated), *cells) if found]
        return marks[0] if marks else "," if self._sheet.table.separator == ";" else "."


def _who(row: Row) -> str:
    return f"{row.id} {row.name}".strip()


def _doubt(claim: Claim, claimed: Counter[int]) -> str:
    if claim.doubt or not claim.students:
        return claim.doubt or "no row"
    several = len(claim.students) > 1 and not claim.is_group
    if several or any(claimed[one.row] > 1 for one in claim.students):
        return "more than one row or submission could be meant"
    return ""

"""The bulk downloads of Canvas, Moodle, Blackboard, Brightspace and Gradescope."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import PurePosixPath
from typing import Any

import yaml

from harness.common.errors import InputError
from harness.common.files import MAX_TEXT_BYTES, decode
from harness.common.moments import parse_moment
from harness.course.handins import Download, Handin
from harness.grading.archives import Entry, Refusal

GRADESCOPE_METADATA = "submission_metadata.yml"
_CANVAS = re.compile(
    r"(?:anon_(?P<anon_late>LATE_)?(?P<anon>[A-Za-z0-9]+)|"
    # A group's name may end in a small number of its own.
    r"(?P<name>.*?(?:_\d\d?(?=_(?:LATE_)?\d{4,}_\d{6,}_))?)_(?P<late>(?i:LATE)_)?(?P<id>\d+))"
    r"_\d+_(?P<file>.+)"
)
_MOODLE = re.compile(r"(?P<name>.*)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
_BLACKBOARD = re.compile(
    r"(?P<head>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|(?P<receipt>\.txt))"
)
_BRIGHTSPACE = re.compile(r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>.+?)(?: - (?P<file>.+))?")
_BRIGHTSPACE_TIME = re.compile(r"([A-Za-z]{3})\w*\.? (\d+), (\d{4}) (\d\d?)\W?_?(\d\d)\s?([AP]M)?")
_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"
Matches = list[tuple[Entry, re.Match[str]]]


def read_download(entries: list[Entry]) -> Download | None:
    """The download, if most of the names at its top follow one LMS's pattern."""
    metadata = [entry for entry in entries if str(entry.path) == GRADESCOPE_METADATA]
    if metadata:
        return _gradescope(entries, metadata[0])
    tops = {entry.path.parts[0] for entry in entries} - {"index.html"}
    for source, (pattern, attempts) in _READERS.items():
        found = {top: match for top in tops if (match := pattern.fullmatch(top))}
        if found and 2 * len(found) >= len(tops):
            download = Download(source)
            download.unplaced = [
                f"{entry.path}: its name does not follow the pattern of a {source} download."
                for entry in entries
                if entry.path.parts[0] not in found and str(entry.path) != "index.html"
            ]
            matches = [(e, found[e.path.parts[0]]) for e in entries if e.path.parts[0] in found]
            return _with_latest(download, attempts(matches))
    return None


def _inner(entry: Entry, match: re.Match[str]) -> list[Entry]:
    """The entry under the name that the student gave it."""
    return [entry.moved(PurePosixPath(match["file"] or "", *entry.path.parts[1:]))]


def _canvas(matches: Matches) -> Iterable[Handin]:
    for entry, match in matches:
        late = bool(match["late"] or match["anon_late"])
        student = match["id"] or match["anon"]
        yield Handin(student, match["name"] or "", _inner(entry, match), marked_late=late)


def _moodle(matches: Matches) -> Iterable[Handin]:
    return (Handin(match["id"], match["name"], _inner(entry, match)) for entry, match in matches)


def _blackboard(matches: Matches) -> Iterable[Handin]:
    # The title and the user name may both hold underscores. A receipt tells them apart.
    heads = {match["head"] for _, match in matches}
    shared = os.path.commonprefix(list(heads))  # noqa: RUF071 (these are no paths)
    title = shared[: shared.rfind("_") + 1]
    names = {}
    for entry, match in matches:
        with suppress(Refusal):
            text = decode(entry.read(2**20)) if match["receipt"] else ""
            line = re.search(r"^Name: *(.*?) *\(([^()]+)\) *$", text, re.MULTILINE)
            if line and match["head"].endswith(f"_{line[2]}"):
                title, names[line[2]] = match["head"].removesuffix(line[2]), line[1]
    for entry, match in matches:
        user, time = match["head"].removeprefix(title), None
        with suppress(ValueError):
            time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
        yield Handin(
            user, names.get(user, ""), [] if match["receipt"] else _inner(entry, match), time
        )


def _brightspace(matches: Matches) -> Iterable[Handin]:
    for entry, match in matches:
        time, found = (
            None,
            _BRIGHTSPACE_TIME.match(re.sub(r"^(\d+) (\w+),?", r"\2 \1,", match["time"])),
        )
        if found and found[1].title() in _MONTHS:
            month, day, year, hour, minute, half = found.groups(default="")
            number = _MONTHS.index(month.title()) // 3 + 1
            time = _moment(f"{year}-{number}-{day} {hour}:{minute} {half}")
        # Attempts that cannot be put in order keep their dates, so that a message tells them apart.
        own = [e if time else e.moved(match["time"] / e.path) for e in _inner(entry, match)]
        yield Handin(match["id"], match["name"], own, time)


_READERS: dict[str, tuple[re.Pattern[str], Callable[[Matches], Iterable[Handin]]]] = {
    "Moodle": (_MOODLE, _moodle),
    "Blackboard": (_BLACKBOARD, _blackboard),
    "Brightspace": (_BRIGHTSPACE, _brightspace),
    "Canvas": (_CANVAS, _canvas),
}


def _moment(text: str) -> datetime | None:
    try:
        return parse_moment(text)
    except InputError:
        return None


def _gradescope(entries: list[Entry], metadata: Entry) -> Download:
    # The base loader builds nothing but strings, lists and dicts, and keeps an id's leading zeros.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        records: dict[str, Any] = dict(yaml.load(metadata.read(8 * MAX_TEXT_BYTES), loader))
    except (yaml.YAMLError, Refusal, TypeError, ValueError) as error:
        raise InputError(f"{GRADESCOPE_METADATA} cannot be read: {error}") from None
    by_folder: dict[str, list[Entry]] = {folder: [] for folder in records}
    download, attempts = Download("Gradescope"), []
    for entry in entries:
        if entry.path.parts[0] in by_folder and len(entry.path.parts) > 1:
            by_folder[entry.path.parts[0]].append(entry.below_top())
        elif entry is not metadata:
            download.unplaced.append(f"{entry.path}: {GRADESCOPE_METADATA} does not list it.")
    for folder, record in records.items():
        record = record if isinstance(record, dict) else {}
        people = [one for one in record.get(":submitters") or () if isinstance(one, dict)]
        time = _moment(str(record.get(":created_at")))
        for person in people or [{}]:
            known = [person.get(key) for key in (":sid", ":email")]
            student = next(
                (str(one) for one in known if one not in (None, "", "~", "null")), folder
            )
            handin = Handin(student, str(person.get(":name", "")), by_folder[folder], time)
            attempts.append(replace(handin, aliases=tuple(str(one) for one in known if one)))
    return _with_latest(download, attempts)


def _with_latest(download: Download, pieces: Iterable[Handin]) -> Download:
    """Put each student's files together. Of several attempts, the latest counts."""
    students: dict[str, list[Handin]] = {}
    for piece in pieces:
        students.setdefault(piece.id, []).append(piece)
    for student, own in students.items():
        times = {piece.time for piece in own}
        known = [time for time in times if time is not None]
        latest = max(known, key=datetime.timestamp) if len(known) == len(times) else None
        counted = [piece for piece in own if latest is None or piece.time == latest]
        entries = [entry for piece in counted for entry in piece.entries]
        late = own[0].marked_late if own[0].marked_late is None else any(p.marked_late for p in own)
        download.handins.append(replace(counted[0], entries=entries, time=latest, marked_late=late))
        download.superseded += [
            f"{student}: the attempt of {time} gave way to that of {latest}."
            for time in known
            if latest is not None and time != latest
        ]
    return download

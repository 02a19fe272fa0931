"""Gradescope's export of submissions. Its scores go to the gradebook of some other LMS."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from harness.common.errors import InputError
from harness.common.files import MAX_TEXT_BYTES
from harness.common.moments import parse_moment
from harness.intake.archives import Entry, Refusal
from harness.intake.handins import Download, Handin
from harness.lms.system import System

METADATA = "submission_metadata.yml"


class Gradescope(System):
    name = "Gradescope"
    vagueness = -1

    def download(self, entries: list[Entry]) -> Download | None:
        metadata = next((entry for entry in entries if str(entry.path) == METADATA), None)
        if metadata is None:
            return None
        records, download = _records(metadata), Download(self.name)
        by_folder: dict[str, list[Entry]] = {folder: [] for folder in records}
        for entry in entries:
            if entry.path.parts[0] in by_folder and len(entry.path.parts) > 1:
                by_folder[entry.path.parts[0]].append(entry.below_top())
            elif entry is not metadata:
                download.unplaced.append(f"{entry.path}: {METADATA} does not list it.")
        for folder, record in records.items():
            download.handins += _submitters(folder, record, by_folder[folder])
        _part_namesakes(download.handins)
        return download


def _records(metadata: Entry) -> dict[str, Any]:
    import yaml

    # The base loader builds nothing but strings, lists and dicts, and keeps an id's leading zeros.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        return dict(yaml.load(metadata.read(8 * MAX_TEXT_BYTES), loader))
    except (yaml.YAMLError, Refusal, TypeError, ValueError) as error:
        raise InputError(f"{METADATA} cannot be read: {error}") from None


def _submitters(folder: str, record: Any, entries: list[Entry]) -> Iterator[Handin]:
    record, time = record if isinstance(record, dict) else {}, None
    with suppress(InputError):
        time = parse_moment(str(record.get(":created_at")))
    for person in [one for one in record.get(":submitters") or () if isinstance(one, dict)] or [{}]:
        given = (person.get(key) for key in (":sid", ":email"))
        known = tuple(str(one) for one in given if one not in (None, "", "~", "null"))
        name = str(person.get(":name", ""))
        yield Handin((*known, folder)[0], name, entries, time, aliases=known, shared=folder)


def _part_namesakes(handins: list[Handin]) -> None:
    """Students may type their own id. Where two have the same, the address tells them apart."""
    addresses: dict[str, set[tuple[str, ...]]] = {}
    for one in handins:
        addresses.setdefault(one.id, set()).add(one.aliases[1:])
    for one in handins:
        if len(addresses[one.id]) > 1 and one.aliases[1:]:
            one.id, one.aliases = one.aliases[1], one.aliases[1:]


LMS = Gradescope()

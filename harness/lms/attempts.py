"""Putting each student's files together, from however many uploads."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from pathlib import PurePosixPath

from harness.common.text import listing
from harness.intake.archives import Entry
from harness.intake.file_names import plain_name
from harness.intake.handins import Download, Handin
from harness.intake.sources import files_held, read_entries


def by_student(download: Download, wanted: tuple[str, ...]) -> Download:
    """From a handin for each file or upload, to one for each student."""
    pieces: dict[str, list[Handin]] = {}
    for piece in download.handins:
        pieces.setdefault(piece.id, []).append(piece)
    merged = replace(download, handins=[])
    for own in pieces.values():
        uploads = _uploads(own)
        handin = uploads[0] if len(uploads) == 1 else _latest(uploads, wanted, merged.superseded)
        if handin.marked_late is not None:
            handin.marked_late = any(piece.marked_late for piece in own)
        merged.handins.append(handin)
    return merged


def _uploads(pieces: list[Handin]) -> list[Handin]:
    """The pieces of one time, or of one folder where the time is unknown, are one upload."""
    uploads: dict[object, Handin] = {}
    for piece in pieces:
        key = piece.time, piece.return_as.rpartition("/")[0]
        uploads.setdefault(key, replace(piece, entries=[])).entries += piece.entries
    return list(uploads.values())


def _latest(uploads: list[Handin], wanted: tuple[str, ...], superseded: list[str]) -> Handin:
    """Of each file the latest counts. An upload without code, such as a report, hides nothing."""
    uploads.sort(key=lambda one: one.time.timestamp() if one.time else 0, reverse=True)
    kept: list[tuple[Handin, Entry]] = []
    found: dict[str, Handin] = {}
    for upload in uploads:
        taken, earlier = {_name(entry) for _, entry in kept}, dict(found)
        for entry in upload.entries:
            held = files_held(entry, wanted)
            for name in held & earlier.keys():
                if _are_rivals(upload, earlier[name], wanted):
                    return replace(uploads[0], time=None, doubt=_doubt(upload, earlier[name]))
            if held - earlier.keys() or not (held or _name(entry) in taken):
                kept.append((upload, entry))
                found = dict.fromkeys(held, upload) | found
    entries = [entry for _, entry in kept]
    sources = read_entries("", entries, wanted).sources.values()
    used = {PurePosixPath(file).name for source in sources for file in source.files}
    counted = [*found.values(), *(upload for upload, entry in kept if _name(entry).name in used)]
    last = next((one for one in uploads if any(one is other for other in counted)), uploads[0])
    superseded += [
        f"{one.id}: the attempt of {_when(one)} gave way to that of {_when(last)}."
        for one in uploads
        if not any(one is upload for upload, _ in kept) and one is not last
    ]
    return replace(last, entries=entries)


def _name(entry: Entry) -> PurePosixPath:
    return entry.path.with_name(plain_name(entry.path.name) or "_")


def _are_rivals(one: Handin, other: Handin, wanted: tuple[str, ...]) -> bool:
    """Whether they differ, and nothing says which came later."""
    times: set[datetime | None] = {one.time, other.time}
    if None not in times and len(times) == 2:
        return False
    first, second = (read_entries("", upload.entries, wanted).sources for upload in (one, other))
    return any(first[name].files != second[name].files for name in wanted)


def _when(upload: Handin) -> str:
    return str(upload.time or upload.return_as.rpartition("/")[0].rpartition(" - ")[2] or "no date")


def _doubt(*uploads: Handin) -> str:
    return (
        f"The attempts of {listing(map(_when, uploads))} differ, and cannot be put in order. "
        "Unpack the download, and delete the one that does not count."
    )

"""The pages that the class page links to, for as long as the real ones are not there."""

from __future__ import annotations

import shlex
from pathlib import Path

from harness.common.files import write_atomically
from harness.report.rendering import render

REVIEW, SIMILARITY = "run/review.html", "similarity/index.html"


def point_to_review(out: Path, addresses: dict[str, str]) -> None:
    """An address holds a secret, so only the owner may read the page."""
    command = f"cspgrade review {shlex.quote(str(out))}"
    page = render("review/signpost.html", name="Review", command=command, addresses=addresses)
    write_atomically(out / REVIEW, page, mode=0o600 if addresses else 0o666)


def put_up(out: Path) -> None:
    if not (out / REVIEW).exists():
        point_to_review(out, {})
    if not (path := out / SIMILARITY).exists():
        command = f"cspgrade similarity SUBMISSIONS --out {shlex.quote(str(path.parent))}"
        write_atomically(path, render("review/signpost.html", name="Similarity", command=command))

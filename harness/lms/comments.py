"""The few lines that go into a gradebook's comment column, and telling them from a person's."""

import hashlib
import html
import re

from harness.lms.tables import key_of

_SIGNATURE = re.compile(r"\[cspgrade ([0-9a-f]{4})\]")


def signed(text: str) -> str:
    """An LMS shows a comment as HTML. The signature fits only while nobody changes a word."""
    escaped = html.escape(text, quote=False)
    return f"{escaped}\n[cspgrade {_digest(escaped)}]"


def is_own(comment: str) -> bool:
    found = _SIGNATURE.search(comment)
    return found is not None and found[1] == _digest(_SIGNATURE.sub("", comment, count=1))


def _digest(comment: str) -> str:
    """Of the words alone, since an LMS gives a comment back with tags and spacing of its own."""
    words = key_of(html.unescape(re.sub(r"<[^>]*>", "", comment)))
    return hashlib.sha256(words.encode()).hexdigest()[:4]

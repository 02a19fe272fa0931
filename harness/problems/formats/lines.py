"""What the line-based formats share."""

import re
from typing import NamedTuple

from harness.common.errors import InputError


class Line(NamedTuple):
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"line {self.number}: "

    def words(self) -> list[str]:
        return [word for word in re.split(r"[\s,;]+", self.text) if word]

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}{cause} The line is: {self.text.strip()[:90]}")

    def integers(self, words: list[str], count: int, meaning: str) -> list[int]:
        if len(words) != count or not all(
            w.isascii() and w.isdigit() and len(w) < 30 for w in words
        ):
            raise self.error(f"expected {meaning}, as whole numbers from 0.")
        return list(map(int, words))


def content_lines(text: str) -> list[Line]:
    """The lines that hold something, without # comments."""
    lines = (Line(n, raw.partition("#")[0].rstrip()) for n, raw in enumerate(text.split("\n"), 1))
    return [line for line in lines if line.text.strip(" \t,;")]

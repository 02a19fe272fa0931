"""Reading the TOML files that instructors write."""

import json
import sys
from pathlib import Path
from typing import Any

from harness.common.errors import InputError
from harness.common.files import is_guessed, read_bytes, read_text
from harness.common.schemas import first_violation

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


def read_toml(path: Path, schema: str | None) -> dict[str, Any]:
    """The file's data, with dates and times as text, checked against a shipped schema."""
    return parse_toml(read_text(path), path, schema)


def parse_toml(text: str, path: Path, schema: str | None) -> dict[str, Any]:
    text = text.replace("\xa0", " ")
    try:
        data: dict[str, Any] = json.loads(json.dumps(tomllib.loads(text), default=str))
    except tomllib.TOMLDecodeError as error:
        advice = ""
        if is_guessed(read_bytes(path)):
            advice = " The file is not UTF-8. Save it as UTF-8, which TOML requires."
        elif any(quote in text for quote in "\u201c\u201d\u2018\u2019"):
            advice = " It holds curly quotes; TOML needs straight ones."
        elif "\\" in text:
            advice = " Write paths with forward slashes."
        raise InputError(f"{path} is not valid TOML: {error}.{advice}") from None
    if schema is not None and (violation := first_violation(schema, data)):
        raise InputError(f"{path}: {violation}")
    return data

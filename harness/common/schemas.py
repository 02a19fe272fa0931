"""Validating data against the shipped JSON Schemas, with messages that name the key."""

from __future__ import annotations

import json
from functools import cache
from typing import TYPE_CHECKING, Any

from harness.common.errors import did_you_mean
from harness.common.paths import PACKAGE

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator, ValidationError

_TYPE_NAMES = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text in quotes",
    "boolean": "true or false",
    "array": "a list",
    "object": "a table",
}


@cache
def validator(name: str) -> Draft202012Validator:
    import jsonschema  # slow to import, and not every command needs it

    text = (PACKAGE / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8")
    return jsonschema.Draft202012Validator(json.loads(text))


def first_violation(name: str, data: Any) -> str | None:
    """A sentence on what is wrong with the data, or None if nothing is."""
    errors = list(validator(name).iter_errors(data))
    # A misspelled key also makes the right one go missing; the misspelling says more.
    errors.sort(key=lambda error: error.validator != "additionalProperties")
    return _explain(errors[0]) if errors else None


def _explain(error: ValidationError) -> str:
    parts = [f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error.path]
    key, rule = "".join(parts).lstrip("."), error.validator_value
    prefix, found = f"{key}." if key else "", repr(error.instance)[:60]
    schema: Any = error.schema
    instance: Any = error.instance
    match error.validator:
        case "additionalProperties":
            known = list(schema["properties"])
            unknown = next(name for name in instance if name not in known)
            advice = did_you_mean(unknown, known) or f" The keys here are: {', '.join(known)}."
            return f"{prefix}{unknown} is not a known key.{advice}"
        case "required":
            missing = next(name for name in schema["required"] if name not in instance)
            return f"{prefix}{missing} is missing."
        case "type":
            names = [rule] if isinstance(rule, str) else schema["type"]
            wanted = " or ".join(_TYPE_NAMES.get(name, name) for name in names)
            return f"{key or 'The file'} must be {wanted}, not {found}."
        case "enum":
            choices = list(map(str, schema["enum"]))
            advice = did_you_mean(str(instance), choices)
            return f"{key} must be one of {', '.join(choices)}, not {found}.{advice}"
        case "const" if type(instance) is not int:
            return f"{key} must be the number {rule}, not {found}."
        case "const" if key == "format":
            return f"format is {found}, but this cspgrade reads format {rule}. Upgrade cspgrade."
    return f"{key or 'The file'}: {error.message[:200]}."

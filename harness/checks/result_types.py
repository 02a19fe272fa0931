"""Demanding a type of a result, as leniently as the handout does: any iterable is a list."""

from __future__ import annotations

import types
import typing
from collections import abc
from contextlib import suppress
from typing import Any

from harness.checks.student_csp import CSP

_COLLECTIONS = (list, tuple, set, frozenset)
_PLAIN = (bool, int, float, str, bytes, dict, type(None), object, CSP, *_COLLECTIONS)
_ABSTRACT = {abc.Iterable: list, abc.Sequence: list, abc.Collection: list, abc.Mapping: dict}


def _choices(wanted: Any) -> tuple[Any, ...]:
    if typing.get_origin(wanted) in (typing.Union, types.UnionType):
        return typing.get_args(wanted)
    given = wanted if isinstance(wanted, tuple) else (wanted,)
    return tuple(type(None) if one is None else object if one is Any else one for one in given)


def _kind(choice: Any) -> Any:
    kind = typing.get_origin(choice) or choice
    return _ABSTRACT.get(kind, kind)


def require_understood(wanted: object) -> object:
    for choice in _choices(wanted):
        if _kind(choice) not in _PLAIN:
            raise ValueError(f"returns must be a type of plain data, or CSP, and not {choice!r}")
        for inner in typing.get_args(choice):
            require_understood(None if inner is ... else inner)
    return wanted


def described(wanted: Any) -> str:
    names = (
        "None" if one is type(None) else str(one) if typing.get_args(one) else one.__name__
        for one in _choices(wanted)
    )
    return " or ".join(names)


def conformed(value: Any, wanted: Any) -> Any:
    """The value as that type. Raises TypeError if it is none."""
    for choice in sorted(_choices(wanted), key=lambda one: _kind(one) is not type(value)):
        with suppress(TypeError):
            return _as(value, _kind(choice), typing.get_args(choice))
    raise TypeError


def _as(value: Any, kind: Any, inner: tuple[Any, ...]) -> Any:
    if kind in _COLLECTIONS and type(value) in _COLLECTIONS:
        if kind is tuple and inner and inner[-1] is not ...:
            if len(inner) != len(value):
                raise TypeError
            return tuple(map(conformed, value, inner))
        return kind(conformed(item, inner[0]) if inner else item for item in value)
    if kind is dict and type(value) is dict and inner:
        return {conformed(key, inner[0]): conformed(item, inner[1]) for key, item in value.items()}
    if kind is int and type(value) is float and value.is_integer():
        return int(value)
    if kind in (object, type(value)) or (kind is float and type(value) is int):
        return value
    raise TypeError

"""A recorded call, as it comes from a worker. Nothing malformed gets past this module."""

from __future__ import annotations

from typing import Any, NamedTuple

from harness.sandbox.inside.calls_format import MAX_EVENTS, SHOWN_ARCS, Event, Script
from harness.sandbox.replies import Junk

Change = tuple[int, int, int]  # a variable, the values that it now has left, and its value


class Moment(NamedTuple):
    kind: Event
    file: int
    line: int
    changes: tuple[Change, ...] = ()
    looked: tuple[int, ...] = ()  # an arc, or a constraint's variables
    waiting: int = 0
    first_waiting: tuple[int, ...] = ()  # two variables for each arc


class Recording(NamedTuple):
    moments: list[Moment]
    spans: list[tuple[int, ...]]  # the file, first and last line of each function that ran
    is_cut: bool  # the call went on


def recording_in(data: Any, script: Script) -> Recording:
    match data:
        case {"events": list(events), "spans": list(spans), "cut": bool(is_cut)}:
            moments = [_moment(event, script) for event in events[: 2 * MAX_EVENTS]]
            return Recording(moments, [_span(span, script) for span in spans[:1000]], is_cut)
    raise Junk


def _numbers(data: Any, beyond: int, lowest: int = 0) -> tuple[int, ...]:
    if type(data) is not list or not all(type(n) is int and lowest <= n < beyond for n in data):
        raise Junk
    return tuple(data)


def _span(data: Any, script: Script) -> tuple[int, ...]:
    if len(span := _numbers(data, 10**7)) != 3 or span[0] >= len(script.files):
        raise Junk
    return span


def _moment(data: Any, script: Script) -> Moment:
    if type(data) is not list or len(data) != 4 or type(numbers := data[3]) is not list:
        raise Junk
    number, file, line = _numbers(data[:3], 10**7)
    if number >= len(Event) or file >= len(script.files):
        raise Junk
    kind, size = Event(number), len(script.variables)
    if kind is Event.LINE:
        return Moment(kind, file, line)
    if kind is Event.LOOK:
        return Moment(kind, file, line, looked=_numbers(numbers[:20], size))
    if kind is Event.REVISION:
        if len(numbers) < 3 or len(numbers) % 2 == 0:
            raise Junk
        arc, first = _numbers(numbers[:2], size), _numbers(numbers[3:][: 2 * SHOWN_ARCS], size)
        return Moment(kind, file, line, (), arc, _numbers(numbers[2:3], 10**9)[0], first)
    changes = tuple(zip(_numbers(numbers[::3], size), numbers[1::3], numbers[2::3]))
    for x, mask, pick in changes:
        _numbers([mask], 1 << len(script.domains[x]))
        _numbers([pick], len(script.domains[x]), -1)
    return Moment(kind, file, line, changes)

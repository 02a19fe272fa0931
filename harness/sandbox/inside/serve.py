"""The worker's loop: take a request, run student code, send back what happened."""

from __future__ import annotations

import dis
import json
import marshal
import os
import sys
from collections.abc import Callable
from functools import partial
from types import CodeType, ModuleType
from typing import Any

from harness.sandbox.inside import interpreter
from harness.sandbox.inside.calls import DataCall, ProblemCall
from harness.sandbox.inside.calls_format import MAX_TROUBLES
from harness.sandbox.inside.edits import edits_of
from harness.sandbox.inside.failures import describe
from harness.sandbox.inside.importer import Importer
from harness.sandbox.inside.outline import reachable_spans
from harness.sandbox.inside.programs import run_program
from harness.sandbox.inside.recovery import recovered
from harness.sandbox.inside.tracing import Lines, StepLimit
from harness.sandbox.inside.trying import Tryout
from harness.sandbox.inside.watchers import unrecorded

Limiter = Callable[[Callable[[], Any], float], Any]
# Its own encoder, so that a student's changes to the json module do not garble replies.
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_RETURNING = ("LOAD_CONST", "RETURN_VALUE", "RETURN_CONST")


class Channel:
    """Requests come as marshal data with a length. Replies go as lines of JSON."""

    def __init__(self, requests: int, replies: int) -> None:
        self._requests = open(requests, "rb")  # noqa: SIM115
        self._replies = open(replies, "wb")  # noqa: SIM115

    def receive(self) -> Any:
        length = int.from_bytes(self._requests.read(8), "big")
        return marshal.loads(self._requests.read(length)) if length else None

    def send(self, reply: dict[str, Any]) -> None:
        self._replies.write(_encode(reply).encode() + b"\n")
        self._replies.flush()


def serve(
    channel: Channel, protections: list[str], limited: Limiter, reachable: Callable[[str], str]
) -> None:
    """Answer requests until the grader has no more."""
    interpreter.prepare(reachable(os.getcwd()))
    channel.send({"protections": protections})
    setup = channel.receive()
    folders = {name: reachable(folder) for name, folder in setup["packages"].items()}
    session = _Session(Importer(setup["files"], folders))

    def answer(requests: list[tuple[str, Any]]) -> None:
        for action, request in requests:
            channel.send(getattr(session, action)(request))

    while (batch := channel.receive()) is not None:
        limited(partial(answer, batch["requests"]), batch["wall_seconds"])


def _is_empty(function: object) -> bool:
    """Whether its body is only `pass`, `...` or a docstring."""
    code = getattr(function, "__code__", None)
    if not isinstance(code, CodeType) or len(code.co_code) > 12:
        return False
    steps = [step for step in dis.get_instructions(code) if step.opname not in ("RESUME", "NOP")]
    return all(s.opname in _RETURNING and s.argval is None for s in steps)


class _Session:
    def __init__(self, importer: Importer) -> None:
        self._importer = importer
        self._solver = ModuleType("solver")
        self._reseeds = bool(importer.packages) or interpreter.may_share_a_generator(importer.files)
        self._questions: list[str] = []  # those that are yet to be kept out of the record
        self._stand_ins_called: set[str] = set()

    def load(self, request: dict[str, Any]) -> dict[str, Any]:
        """Run the solver's top level. Whatever it defines in spite of failures can be called."""
        sys.modules["solver"] = self._solver
        importer = self._importer
        importer.compiled.update(request["compiled"])
        importer.skipped, importer.definitions_only = request["skipped"], request["only_defining"]
        reply = self._attempt(importer.run, request["file"], self._solver) | self._troubles()
        names = [name for name, item in vars(self._solver).items() if callable(item)]
        reply["functions"] = [name for name in names if isinstance(name, str)][:500]
        reply["empty"] = [n for n in reply["functions"] if _is_empty(getattr(self._solver, n))]
        if not request["compiled"]:
            reply["compiled"] = importer.compiled
        self._questions = request["questions"]
        if request["stand_ins"]:
            self._install(*request["stand_ins"])
        return reply

    def call(self, request: tuple[Any, ...]) -> dict[str, Any]:
        function, returns, watch, takes_rng, packed, *traced = request
        is_data, *case = marshal.loads(packed)
        call = (
            DataCall(function, returns, *case)
            if is_data
            else ProblemCall(function, returns, watch, takes_rng, tuple(case))
        )
        while call.records_steps and self._questions:  # not before, since it slows them
            self._importer.rebind(self._questions.pop(), unrecorded)
        interpreter.reset(seed=call.seed, depth=call.size, reseed=self._reseeds)
        tracer: StepLimit | None = None
        if traced:  # a number of steps, perhaps after an edit
            tracer = Tryout(self._importer, *traced) if traced[1:] else Lines(*traced)
        reply = self._attempt(
            partial(tracer.make, call.make) if tracer else call.make, self._solver
        )
        if not reply or reply["failure"]["kind"] != "memory":
            reply.update(self._attempt(call.observe, reply))
        if tracer:
            reply["counts"] = reply.get("counts", {}) | {"steps": tracer.steps}
            reply.update(tracer.report())
        if self._stand_ins_called:
            reply["stand_ins"] = sorted(self._stand_ins_called)
        return reply

    def program(self, request: dict[str, Any]) -> dict[str, Any]:
        interpreter.reset(seed=request.pop("seed"), depth=request.pop("depth"))
        return self._attempt(partial(run_program, self._importer, **request)) | self._troubles()

    def recover(self, files: list[str]) -> dict[str, Any]:
        return {"files": {file: recovered(self._importer.files[file], file) for file in files}}

    def edits(self, request: tuple[str, list[str], int]) -> dict[str, Any]:
        return {"edits": edits_of(self._importer.files, *request)}

    def outline(self, asked: list[tuple[str, list[str]]]) -> dict[str, Any]:
        return {"spans": reachable_spans(self._importer.files, asked)}

    def _troubles(self) -> dict[str, Any]:
        return {"troubles": list(map(describe, self._importer.top_level.troubles[:MAX_TROUBLES]))}

    def _attempt(self, action: Callable[..., Any], *arguments: Any) -> dict[str, Any]:
        try:
            action(*arguments)
        except BaseException as error:
            return {"failure": describe(error, self._importer.top_level.cause_of(error))}
        return {}

    def _install(self, names: list[str], code: bytes) -> None:
        self._reseeds = True
        namespace: dict[str, Any] = {}
        exec(marshal.loads(code), namespace)

        def noted(name: str) -> Callable[..., Any]:
            def stand_in(*arguments: Any, **options: Any) -> Any:
                self._stand_ins_called.add(name)
                return namespace[name](*arguments, **options)

            return stand_in

        for name in names:
            setattr(self._solver, name, stand_in := noted(name))
            self._importer.rebind(name, lambda _, stand_in=stand_in: stand_in)  # type: ignore[misc]

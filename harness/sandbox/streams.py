"""The bytes that go to and come from a worker, as messages and as what the student printed."""

from __future__ import annotations

import json
import marshal
from typing import Any

from harness.common.text import printable
from harness.sandbox import replies
from harness.sandbox.link import Link
from harness.sandbox.replies import Frame, Junk

KEPT_OUTPUT = 4000
KEPT_TAIL = 16_000  # room for a dump of the stack
MAX_REPLY_BYTES = 24 * 2**20  # for a whole batch


class Streams:
    def __init__(self, link: Link) -> None:
        self._link, self._unread, self._head = link, bytearray(), b""
        self.tail = b""  # the end of its output
        self.where: tuple[Frame, ...] = ()  # the last place that a portable worker reported
        self.reply_bytes = self.output_bytes = 0
        self.ended = False

    @property
    def output(self) -> str:
        return printable(replies.without_dumps(self._head.decode(errors="replace")))

    def send(self, message: Any) -> None:
        data = marshal.dumps(message)
        self._link.send(len(data).to_bytes(8, "big") + data)

    def receive(self, seconds: float) -> list[dict[str, Any]]:
        data, output, ended = self._link.receive(seconds)
        self.ended |= ended
        if output:
            self.output_bytes += len(output)
            self._head += output[: KEPT_OUTPUT - len(self._head)]
            self.tail = (self.tail + output[-KEPT_TAIL:])[-KEPT_TAIL:]
        self.reply_bytes += len(data)
        if self.reply_bytes > MAX_REPLY_BYTES:
            raise Junk
        self._unread += data
        if b"\n" not in data:
            return []
        *lines, self._unread = self._unread.split(b"\n")
        try:
            messages = json.loads(b"[" + b",".join(lines) + b"]")
        except (ValueError, RecursionError):
            raise Junk from None
        if not all(type(message) is dict for message in messages):
            raise Junk
        for message in messages:
            if "where" in message:
                self.where = replies.parse_frames(message["where"])
        return [message for message in messages if "where" not in message]

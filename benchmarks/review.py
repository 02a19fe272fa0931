"""How quick the review page is for a class of 3,000, of which 1,500 are in one group.

The files follow in the background throughout. CPU time is that of the thread that answers.
"""

import re
import shutil
import tempfile
import threading
import time
import urllib.parse
import urllib.request
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from benchmarks.measuring import report
from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT
from harness.audit.samples import SAMPLES, compose
from harness.cli.grade import grade_class
from harness.common.files import write_atomically
from harness.course.ledger import Ledger
from harness.course.papers import TEXTS
from harness.course.pool import Pool
from harness.intake.handins import Handin
from harness.report.saving import finished, save
from harness.review.marking.desk import Desk
from harness.review.marking.server import listen

STUDENTS = 3000
OPEN = "open a review page"
LAB = '[tasks.lab]\npoints = 10\nmanual = true\nrubric = ["6 points: plots", "4 points: words"]\n'
MISTAKES = (("revise/first_clash", "ac3/never_requeues"), ("ac1/single_sweep",))


def large_class(folder: Path) -> Path:
    """Two submissions are graded, and their results are copied."""
    for number, names in enumerate(MISTAKES):
        source = compose(*(SAMPLES / "wrong" / f"{name}.py" for name in names))
        write_atomically(folder / "in" / f"{number}.py", source)
    tasks = "".join(f"[tasks.{one}]\n" for one in load_assignment(find_assignment(DEFAULT)).worth)
    write_atomically(folder / "assignment.toml", f"format = 1\n{tasks}{LAB}")
    plan, out = make_plan(load_assignment(folder / "assignment.toml")), folder / "out"
    grade_class(plan, folder / "in", out, Pool(2))
    ledger = Ledger.read(out)
    graded = [finished(result) for _, result in ledger.results()]
    for number in range(len(graded), STUDENTS):
        name, model = str(number), graded[number % len(graded)]
        ledger.handins[name] = Handin(name)
        text = re.sub(r'"id": "\d"', f'"id": "{name}"', model.json, count=1)
        save(model._replace(json=text), ledger.folder(name))
        shutil.copy(ledger.folder(str(number % len(graded))) / TEXTS, ledger.folder(name))
    ledger.write()
    return out


class Client:
    """Of a server of its own. It keeps each request's wall time and CPU time, by kind."""

    def __init__(self, desk: Desk, times: dict[str, list[tuple[float, float]]]) -> None:
        server, self._home = listen(desk, 0)
        self._times, self._cpu, answer = times, 0.0, server.application

        def timed(*request: Any) -> Iterable[bytes]:
            start = time.thread_time()
            body = list(answer(*request))
            self._cpu += time.thread_time() - start
            return body

        server.application = timed
        threading.Thread(target=server.run, daemon=True).start()

    def fetch(self, kind: str, path: str, form: dict[str, str] | None = None) -> str:
        """A save's time includes the page that it leads to."""
        data = urllib.parse.urlencode(form).encode() if form else None
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        start, self._cpu = time.monotonic(), 0.0
        with opener.open(self._home + path, data) as reply:
            page: str = reply.read().decode()
        self._times.setdefault(kind, []).append((time.monotonic() - start, self._cpu))
        return page

    def mark(self, kind: str, path: str, **typed: str) -> None:
        stamp = re.findall(r'name="stamp" value="(\w+)"', self.fetch(OPEN, path))[0]
        self.fetch(kind, path, {"stamp": stamp, "score": "", "comment": "Close.", **typed})


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        desk, times = Desk(large_class(Path(folder))), dict[str, list[tuple[float, float]]]()
        client, (lab, *groups) = Client(desk, times), desk.groups
        for path in ("", f"group/{groups[0]}", f"paper/{lab}/0", "student/7"):
            client.fetch("", path)  # compiles the templates
        threading.Thread(target=desk.keep_following, daemon=True).start()
        for number, key in enumerate(groups[:3]):
            client.mark("mark a group of 1,500", f"group/{key}", score="1")
            client.mark("mark one paper", f"paper/{lab}/of/{number}", item="plots", do="next")
            for path in ("", f"student/{number}", "students?q=29"):
                client.fetch(OPEN, path)
        start, cpu = time.monotonic(), time.process_time()
        desk.follow()
        wall, cpu = time.monotonic() - start, time.process_time() - cpu
        for kind, own in times.items():
            if kind:
                figures = f"CPU {max(cpu for _, cpu in own):.2f} s"
                report(f"Seconds to {kind}, the slowest of {len(own)}", figures, max(own)[0], 1)
        print(f"All files followed within {wall:.0f} s more, and {cpu:.0f} s of CPU.")


if __name__ == "__main__":
    main()

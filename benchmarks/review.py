"""How quick the review page is for a class of 3,000, of which 1,500 are in one group."""

import re
import tempfile
import threading
import time
import urllib.parse
import urllib.request
from pathlib import Path

from benchmarks.measuring import report
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT, find_assignment, load_assignment
from harness.audit.samples import SAMPLES, compose
from harness.cli.grade import grade_class
from harness.common.files import write_atomically
from harness.course.ledger import Ledger
from harness.course.pool import Pool
from harness.intake.handins import Handin
from harness.report.saving import finished, save
from harness.review.marking.desk import Desk
from harness.review.marking.server import listen

STUDENTS = 3000
MISTAKES = (("revise/first_clash", "ac3/never_requeues"), ("ac1/single_sweep",))


def large_class(folder: Path) -> Path:
    """Two submissions are graded, and their results are copied."""
    for number, names in enumerate(MISTAKES):
        source = compose(*(SAMPLES / "wrong" / f"{name}.py" for name in names))
        write_atomically(folder / "in" / f"{number}.py", source)
    plan, out = make_plan(load_assignment(find_assignment(DEFAULT))), folder / "out"
    grade_class(plan, folder / "in", out, Pool(2))
    ledger = Ledger.read(out)
    graded = [finished(result) for _, result in ledger.results()]
    for number in range(len(graded), STUDENTS):
        name, model = str(number), graded[number % len(graded)]
        ledger.handins[name] = Handin(name)
        text = re.sub(r'"id": "\d"', f'"id": "{name}"', model.json, count=1)
        save(model._replace(json=text), ledger.folder(name))
    ledger.write()
    return out


def fetch(address: str, form: dict[str, str] | None = None) -> tuple[str, float]:
    start, data = time.monotonic(), form and urllib.parse.urlencode(form).encode()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(address, data or None) as reply:
        return reply.read().decode(), time.monotonic() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(large_class(Path(folder)))
        server, address = listen(desk, 0)
        for work in (server.run, desk.keep_following):
            threading.Thread(target=work, daemon=True).start()
        opening, saving = [], []
        for key in list(desk.groups)[:3]:  # the later ones while the reports are being rewritten
            page, seconds = fetch(f"{address}group/{key}")
            opening += [seconds, fetch(address)[1]]
            stamp = re.findall(r'name="stamp" value="(\w+)"', page)[0]
            form = {"stamp": stamp, "score": "1", "comment": "Close.", "do": "save"}
            saving.append(fetch(f"{address}group/{key}", form)[1])
        start = time.monotonic()
        desk.follow()
        followed = f"all files followed within {time.monotonic() - start:.0f} s"
        report("Seconds to open a review page, the slowest of 6", "", max(opening), 1)
        report("Seconds to mark 1,500 students, the slowest of 3", followed, max(saving), 1)


if __name__ == "__main__":
    main()

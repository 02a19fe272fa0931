"""cspgrade review"""

import signal
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import click

from harness.assignment.loading import find_assignment
from harness.cli import options
from harness.common.console import say
from harness.common.errors import InputError
from harness.course.signposts import point_to_review
from harness.review.marking.desk import Desk
from harness.review.marking.seats import own_name
from harness.review.marking.server import listen_for


@click.command("review")
@click.argument("folder", type=options.FOLDER, metavar="DIR")
@click.option("--assignment", metavar="FILE", help="If it has moved since the class was graded.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any]"
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option(
    "--marker", "markers", multiple=True, metavar="NAME", help="Gets an address. Repeatable."
)
def command(
    folder: Path, assignment: str | None, port: int, no_browser: bool, markers: tuple[str, ...] = ()
) -> int:
    """Mark a graded class in the browser, by mistake and by hand."""
    names = [" ".join(name.split()) for name in markers]
    if len(set(names)) < len(names) or not all(one and one.isprintable() for one in names):
        raise click.UsageError("Each --marker needs a name, and no two the same.")
    desk = Desk(folder, find_assignment(assignment) if assignment else None)
    server, addresses = listen_for(desk, port, names or [""])
    threading.Thread(target=desk.keep_following, daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(OSError):
        point_to_review(folder, {name or own_name(): one for name, one in addresses.items()})
    for name, address in addresses.items():
        say(f"Review page{f' for {name}' * bool(name)}: {address}")
    say(f"Marks are saved at once to {desk.file.path}. Press Ctrl-C to stop.")
    if not no_browser:
        first = next(iter(addresses.values()))
        threading.Thread(target=webbrowser.open, args=(first,), daemon=True).start()
    server.run()  # until Ctrl-C
    with suppress(OSError):
        point_to_review(folder, {})
    desk.follow()
    if desk.trouble:
        raise InputError(desk.trouble)
    say("The reports, gradebooks and hand-back files are up to date.")
    return 0

"""cspgrade review"""

import signal
import threading
import webbrowser
from pathlib import Path

import click

from harness.assignment.settings import find_assignment
from harness.cli import options
from harness.common.console import say
from harness.common.errors import InputError
from harness.review.marking.desk import Desk
from harness.review.marking.server import listen


@click.command("review")
@click.argument("folder", type=options.FOLDER, metavar="DIR")
@click.option("--assignment", metavar="FILE", help="If it has moved since the class was graded.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any]"
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path, assignment: str | None, port: int, no_browser: bool) -> int:
    """Mark a graded class in the browser, by mistake and by hand."""
    desk = Desk(folder, find_assignment(assignment) if assignment else None)
    server, address = listen(desk, port)
    threading.Thread(target=desk.keep_following, daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say(f"Review page: {address}")
    say(f"Marks are saved at once to {desk.file.path}. Press Ctrl-C to stop.")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.run()  # until Ctrl-C
    desk.follow()
    if desk.trouble:
        raise InputError(desk.trouble)
    say("The reports, gradebooks and hand-back files are up to date.")
    return 0

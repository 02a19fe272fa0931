"""The review command in real Chromium."""

import os
import signal
import subprocess

import pytest

from tests.browsing import IN_BROWSER, assert_sound
from tests.support import COMMAND, ROOT

pytestmark = IN_BROWSER


@pytest.fixture
def server(course):
    command = [*COMMAND, "review", "out", "--no-browser"]
    variables = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        command, cwd=course, env=variables, stdout=subprocess.PIPE, text=True
    ) as process:
        process.address = process.stdout.readline().split()[-1]
        yield process
        process.kill()


def test_a_class_is_marked_from_the_keyboard_on_sound_pages(browser, server, course):
    page = browser.new_page()
    page.goto(server.address)
    visited = [page.url]

    def leave_by(key):
        with page.expect_navigation():
            page.keyboard.press(key)
        assert page.title() != "ran"
        visited.append(page.url)

    def mark(score, comment):
        page.keyboard.type(f"s{score}")
        page.keyboard.press("Escape")
        page.keyboard.type(f"c{comment}")
        leave_by("Control+Enter")

    leave_by("j")
    mark(4, "One word.")
    mark(1, "A slip of the hand.")
    leave_by("u")
    leave_by("m")
    for score in (12, 6, 3, 0):
        mark(score, "Read.")
    assert "0 of 4 left" in page.content()
    leave_by("e")
    assert page.locator("textarea").all_text_contents() == ["Read.", "One word."]
    for number, address in enumerate(dict.fromkeys(url.rstrip("?") for url in visited)):
        assert_sound(browser, address, *[(1280, "light"), (360, "dark")][number % 2])
    server.send_signal(signal.SIGINT)
    assert server.wait(60) == 0
    assert "A,1,16\nB,2,10\nC,3,3\nD,4,8\n" in (course / "out/upload/export.csv").read_text()

"""The review command in real Chromium."""

import os
import signal
import subprocess

import pytest

from tests.browsing import IN_BROWSER, assert_sound
from tests.review.markers import tables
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


def test_two_markers_use_the_rubric_the_search_and_lines_from_the_keyboard(browser, small):
    command = [*COMMAND, "review", "out", "--no-browser", "--marker", "Ann", "--marker", "Ben"]
    variables = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        command, cwd=small, env=variables, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            ann, ben = (Keyboard(browser, process.stdout.readline().split()[-1]) for _ in "ab")
            mark_together(ann, ben, small)
            for number, path in enumerate(("student/bo", "rubric/lab", "students", "report/bo")):
                assert_sound(
                    browser, ben.home + path, *[(360, "dark"), (1280, "light")][number % 2]
                )
        finally:
            process.kill()


class Keyboard:
    def __init__(self, browser, home):
        self.page, self.home = browser.new_page(), home
        self.page.goto(home)

    def types(self, *parts):
        for part in parts:
            is_key = part in ("Escape", "Enter", "Tab")
            (self.page.keyboard.press if is_key else self.page.keyboard.type)(part)
        return self

    def goes(self, *keys):
        for key in keys:
            with self.page.expect_navigation():
                self.page.keyboard.press(key)
        return self


def mark_together(ann, ben, course):
    def marks():
        return [
            (m["by"], m["id"], m.get("items") or m.get("score") or m["add"]) for m in tables(course)
        ]

    ann.goes("m").types("12", "cHalf a thought", "Escape").goes("j")
    assert "Half a thought" in ann.page.inner_text("#drafts")
    ann.goes("k")
    assert ann.page.inner_text("output") == "to 12"
    ben.goes("m").types("s5").goes("Control+Enter")
    ann.goes("Control+Enter")
    assert marks() == [("Ben", "cy", 5), ("Ann", "bo", ["the-plots", "the-finding"])]
    assert tables(course)[1]["reason"] == "Half a thought" and ann.page.is_hidden("#drafts")
    ben.goes("u")
    assert [mark[0] for mark in marks()] == ["Ann"]

    ann.goes("j").types("nn", "Enter", "s+3", "Escape", "cOnly you.").goes("Control+Enter")
    ann.types("s+2").goes("Control+Enter")
    assert marks()[1:] == [("Ann", "cy", 2)]
    ann.types("w1").goes("Control+Enter")
    assert marks()[2:] == [("Ann", "bo", ["idea"])]

    ben.types("/ost").goes("Enter").types("l2", "Tab", "Why so?").goes("Control+Enter")
    ben.types("ts-1").goes("Control+Enter")
    assert ben.page.inner_text(".score").startswith("14 ")
    assert "Why so?" in ben.page.inner_text(".source")
    assert (
        "\u00d6st" in ben.page.inner_text("h1") and "\u00d6st" not in ben.goes("h").page.content()
    )

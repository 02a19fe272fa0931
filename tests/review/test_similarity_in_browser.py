"""The similarity page in real Chromium."""

import json
from random import Random

import pytest

from benchmarks.disguises import all_at_once
from benchmarks.similarity import HONEST
from harness.review.similarity import write_similarity
from tests.browsing import IN_BROWSER, assert_sound
from tests.support import built_in, write

pytestmark = IN_BROWSER
MARKUP = "</pre><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("similarity")
    files = {"empty.py": ""}
    for name in ("a2", "b1"):
        code = HONEST[name].partition("\ndef forward_check")[0]
        files[f"{name}.py"] = code.replace(":\n", f":  # {MARKUP}\n")
        files[f"{name}&lt;copy.py"] = all_at_once(code, Random(0))
    files["third.py"] = files["a2.py"]
    write(folder / "in", files)
    lost = {"status": "failed", "mistake": "ac3.odd", "message": MARKUP}
    for name in (name.removesuffix(".py") for name in files):
        tasks = [{"id": "ac3", "checks": [lost]}] * name.startswith("b1")
        result = {"format": 1, "id": name, "tasks": tasks}
        write(folder, {f"students/{name}/result.json": json.dumps(result)})
    write_similarity(built_in(), folder / "in", folder / "out")
    return folder / "out/index.html"


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_the_page_is_self_contained_and_accessible(browser, index, width, scheme):
    assert_sound(browser, index, width, scheme)


def test_a_link_opens_a_pair_side_by_side_and_code_stays_text(browser, index):
    page = browser.new_page()
    page.goto(index.as_uri())
    assert "not proof" in page.locator(".notice").first.inner_text()
    page.get_by_role("link", name="Compare").nth(1).click()
    left, right = (page.locator("#pair-2 pre").nth(side) for side in (0, 1))
    left.locator("mark").first.wait_for()
    assert left.bounding_box()["y"] == right.bounding_box()["y"]
    assert MARKUP in left.inner_text()
    assert "&lt;copy" in page.locator("table").inner_text()
    assert "A group of 3" in page.locator("table").inner_text()
    assert MARKUP in page.locator(".pair .notice").text_content()
    assert page.locator("img").count() == 0

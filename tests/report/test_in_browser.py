"""The pages in real Chromium."""

import pytest

from harness.common.paths import INSTANCES, TEMPLATE
from tests.browsing import IN_BROWSER, assert_sound
from tests.support import REFERENCE, cspgrade, write, wrong

pytestmark = IN_BROWSER
PAGES = [
    *("index.html", "lab/report.html", "futoshiki-5.html", "coloring-12.html", "queens-6.html"),
    *(f"students/{s}/report.html" for s in ("slips", "right", "blank", "broken")),
]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    slips = wrong(
        "revise/first_clash", "mac_search/forward_checks_only", "min_conflicts/any_no_worse"
    )
    blank = (TEMPLATE / "solver.py").read_text()
    files = {"slips.py": slips + "print('hi')", "right.py": REFERENCE, "blank.py": blank}
    write(folder / "in", files | {"broken.py": "def ("})
    assert cspgrade("grade", folder / "in", "--out", folder).returncode == 0
    for name in ("futoshiki-5", "coloring-12", "queens-6"):
        cspgrade("solve", INSTANCES / f"{name}.txt", "--html", folder / f"{name}.html")
    cspgrade("experiment", "futoshiki", "--sizes", "3", "--trials", "2", "--out", folder / "lab")
    return folder


@pytest.mark.parametrize(
    ("name", "width", "scheme"),
    [(name, 360, "dark") for name in PAGES]
    + [(name, 1280, "light") for name in ("index.html", "students/slips/report.html")],
)
def test_a_page_is_self_contained_and_accessible(browser, out, name, width, scheme):
    assert_sound(browser, out / name, width, scheme)


def test_the_class_table_sorts_filters_and_links(browser, out):
    page = browser.new_page()
    page.goto((out / "index.html").as_uri())
    for _ in range(2):
        page.get_by_role("button", name="Score").click()
    assert page.locator("table.class tbody a").all_inner_texts()[:2] == ["right", "slips"]
    page.get_by_label("Find").fill("sli")
    page.locator("table.class tbody a").click()
    assert page.locator(".lead .headline").inner_text() == "revise removed too much."


def test_a_report_opens_each_player_at_the_bug_and_gives_the_example_as_a_file(browser, out):
    page = browser.new_page()
    page.goto((out / "students/slips/report.html").as_uri())
    assert page.locator(".player:visible").count() == page.locator(".saying.wrong").count() >= 3
    assert "still supports it" in page.locator(".lead .saying").inner_text()
    with page.expect_download() as saving:
        page.get_by_role("link", name="example_revise.py").click()
    assert "print(revise(csp, " in saving.value.path().read_text()
    assert "startPlayer" not in (out / "students/right/report.html").read_text()
    assert "startPlayer" not in (out / "index.html").read_text()

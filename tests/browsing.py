"""Real Chromium, and what every page must hold to in it."""

import os
import shutil

import pytest

# The first draws pages as the others do, and takes little more than half of their time.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
IN_BROWSER = [
    pytest.mark.skipif(
        not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not installed"
    ),
    pytest.mark.xdist_group("browser"),
]


def assert_sound(browser, place, width, scheme):
    from axe_playwright_python.sync_playwright import Axe

    address = place if isinstance(place, str) else place.as_uri()
    page = browser.new_page(viewport={"width": width, "height": 800}, color_scheme=scheme)
    errors, requests = [], []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    assert (errors, requests) == ([], [address])
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    violations = Axe().run(page).response["violations"]
    assert [
        (v["id"], v["nodes"][0]["html"])
        for v in violations
        if v["impact"] in ("serious", "critical")
    ] == []
    page.close()

"""The server around the pages. It answers only to this machine, and only with the secret."""

from __future__ import annotations

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from flask import Flask, Response, abort, after_this_request, g, request
from waitress.server import create_server

from harness.common.errors import InputError
from harness.review.marking.desk import Desk
from harness.review.marking.pages import pages
from harness.review.marking.seats import Seat

HOST = "127.0.0.1"
_BROWSER = "cspgrade-browser"
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'nonce-{}'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
)


def application(desk: Desk, secret: str, markers: Mapping[str, str] | None = None) -> Flask:
    """`markers` are names by secret. A secret without one is for whoever started the server."""
    app, names = Flask(__name__, static_folder=None), {secret: "", **(markers or {})}
    app.config["MAX_CONTENT_LENGTH"] = 2**20
    # The secret is in the path: a cookie would go to every other port of this machine too.
    app.register_blueprint(pages(desk), url_prefix="/<secret>")

    @app.url_value_preprocessor
    def take_secret(_: str | None, values: dict[str, Any] | None) -> None:
        (values or {}).pop("secret", None)

    @app.url_defaults
    def give_secret(_: str, values: dict[str, Any]) -> None:
        values["secret"] = g.secret

    @app.before_request
    def refuse_strangers() -> None:
        g.nonce = secrets.token_urlsafe(16)
        host, port = request.headers.get("Host", ""), request.environ["SERVER_PORT"]
        given = request.path.split("/")[1].encode(errors="replace")
        known = [one for one in names if secrets.compare_digest(given, one.encode())]
        if (
            host not in (f"{HOST}:{port}", f"localhost:{port}")
            or request.headers.get("Origin", f"http://{host}") != f"http://{host}"
            or not known
        ):
            abort(403, "Open the whole address that cspgrade review has printed.")
        g.secret = known[0]
        g.seat = _seat(desk, names[g.secret])

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _POLICY.format(g.nonce)
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["Cache-Control"] = "no-store"
        return response

    return app


def _seat(desk: Desk, marker: str) -> Seat:
    """Where markers have no names, each browser still has its own undo and its own paper."""
    if marker:
        return desk.seats.setdefault((marker, ""), Seat(marker))
    if not (browser := request.cookies.get(_BROWSER, "")[:32]):
        browser = secrets.token_hex(8)

        @after_this_request
        def remember(response: Response) -> Response:
            response.set_cookie(_BROWSER, browser, path=f"/{g.secret}/", httponly=True)
            return response

        if "Sec-Fetch-Mode" not in request.headers:  # a script, which may keep no cookies
            desk.seats["", browser] = desk.file.seat
    return desk.seats.setdefault(("", browser), Seat())


def listen(desk: Desk, port: int) -> tuple[Any, str]:
    """A server that is ready to run, and its address."""
    server, addresses = listen_for(desk, port, [""])
    return server, addresses[""]


def listen_for(desk: Desk, port: int, markers: Sequence[str]) -> tuple[Any, dict[str, str]]:
    """With an address for each marker."""
    names = {secrets.token_urlsafe(24): marker for marker in markers}
    try:
        app = application(desk, next(iter(names)), names)
        server: Any = create_server(app, host=HOST, port=port, threads=8)
    except OSError as error:
        raise InputError(f"Cannot listen on port {port}: {error.strerror}. Try another.") from None
    home = f"http://{HOST}:{server.effective_port}"
    return server, {marker: f"{home}/{secret}/" for secret, marker in names.items()}

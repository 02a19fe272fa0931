"""The server around the pages. It answers only to this machine, and only with the secret."""

from __future__ import annotations

import secrets
from typing import Any

from flask import Flask, Response, abort, g, request
from waitress.server import create_server

from harness.common.errors import InputError
from harness.review.marking.desk import Desk
from harness.review.marking.pages import pages

HOST = "127.0.0.1"
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'nonce-{}'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
)


def application(desk: Desk, secret: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = 2**20
    # The secret is in the path: a cookie would go to every other port of this machine too.
    app.register_blueprint(pages(desk), url_prefix=f"/{secret}")

    @app.before_request
    def refuse_strangers() -> None:
        g.nonce = secrets.token_urlsafe(16)
        host, port = request.headers.get("Host", ""), request.environ["SERVER_PORT"]
        given = request.path.split("/")[1].encode(errors="replace")
        if (
            host not in (f"{HOST}:{port}", f"localhost:{port}")
            or request.headers.get("Origin", f"http://{host}") != f"http://{host}"
            or not secrets.compare_digest(given, secret.encode())
        ):
            abort(403, "Open the whole address that cspgrade review has printed.")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _POLICY.format(g.nonce)
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["Cache-Control"] = "no-store"
        return response

    return app


def listen(desk: Desk, port: int) -> tuple[Any, str]:
    """A server that is ready to run, and its address."""
    secret = secrets.token_urlsafe(24)
    try:
        server: Any = create_server(application(desk, secret), host=HOST, port=port)
    except OSError as error:
        raise InputError(f"Cannot listen on port {port}: {error.strerror}. Try another.") from None
    return server, f"http://{HOST}:{server.effective_port}/{secret}/"

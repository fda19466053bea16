"""Serves the page to this computer alone, and only at an address that holds a secret token."""

import os
import secrets
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path
from threading import Event, Thread
from typing import Any

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException
from werkzeug.serving import WSGIRequestHandler, make_server

from morphseg.annotate.cuts import Cuts
from morphseg.annotate.sitting import ConflictError, Sitting
from morphseg.errors import InputError

_LOOPBACK = "127.0.0.1"
_STATIC = Path(__file__).with_name("static")
# Python's own table of types comes from the registry on Windows, where it can be wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_MAX_REQUEST = 100_000  # bytes
_POLL_SECONDS = 0.05
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
    " img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
    " require-trusted-types-for 'script'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def listen(port: int) -> socket.socket:
    """Port 0 is any free one."""
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InputError(f"Port {port} cannot be used ({cause}). Choose another, or leave out --port.") from None


def _field(name: str, kind: type) -> Any:
    body = request.get_json()
    if not isinstance(body, dict) or type(body.get(name)) is not kind:
        raise InputError(f"The request lacks {name}.")
    return body[name]


def _cuts(given: object) -> Cuts:
    if not isinstance(given, list) or any(type(at) is not int for at in given):
        raise InputError("Cuts are a list of whole numbers.")
    return tuple(sorted(set(given)))


def _guard(app: Flask, port: int, token: str) -> None:
    hosts = {f"{name}:{port}" for name in (_LOOPBACK, "localhost")}

    @app.before_request
    def refuse_strangers() -> None:
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(HTTPStatus.FORBIDDEN, "Only the annotation page itself may call this server.")
        given = request.path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(), token.encode()):
            abort(HTTPStatus.FORBIDDEN, "Open the whole address that `morphseg annotate` printed.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _explain_errors(app: Flask) -> None:
    @app.errorhandler(HTTPException)
    def refusal(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or HTTPStatus.BAD_REQUEST

    @app.errorhandler(ConflictError)
    def conflict(error: ConflictError) -> tuple[Response, int]:
        return jsonify(error=str(error), word=error.word), HTTPStatus.CONFLICT

    @app.errorhandler(InputError)
    def mistake(error: InputError) -> tuple[Response, int]:
        return jsonify(error=str(error)), HTTPStatus.BAD_REQUEST

    @app.errorhandler(OSError)
    def failed_write(error: OSError) -> tuple[Response, int]:
        message = f"Not saved: {error.filename or 'the disk'}: {error.strerror}. Mend that, and try again."
        return jsonify(error=message), HTTPStatus.INTERNAL_SERVER_ERROR


def _make_app(sitting: Sitting, port: int, token: str, finished: Event) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _MAX_REQUEST
    files = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES}
    _guard(app, port, token)
    _explain_errors(app)

    @app.get(f"/{token}/")
    @app.get(f"/{token}/<name>")
    def static(name: str = "index.html") -> Response:
        if name not in files:
            abort(HTTPStatus.NOT_FOUND)
        return Response(files[name].read_bytes(), mimetype=_TYPES[files[name].suffix])

    @app.get(f"/{token}/state")
    def state() -> dict[str, Any]:
        return sitting.state(request.args.get("word"))

    @app.post(f"/{token}/answer")
    def answer() -> dict[str, Any]:
        readings, guess = list(map(_cuts, _field("readings", list))), _cuts(_field("guess", list))
        change = sitting.answer(_field("word", str), _field("version", str), readings, guess)
        return sitting.state() | {"change": change}

    @app.post(f"/{token}/skip")
    def skip() -> dict[str, Any]:
        change = sitting.skip(_field("word", str), _field("version", str))
        return sitting.state() | {"change": change}

    @app.post(f"/{token}/undo")
    def undo() -> dict[str, Any]:
        return sitting.state(sitting.undo(_field("change", int)))

    @app.post(f"/{token}/finish")
    def finish() -> Response:
        sitting.finish()
        response = jsonify(saved=True)
        response.call_on_close(finished.set)
        return response

    return app


class _QuietHandler(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: Any) -> None:
        """A line for each request would bury the address."""


@contextmanager
def serving(sitting: Sitting, listener: socket.socket) -> Iterator[tuple[str, Event]]:
    """Gives the page's address, and an event that is set once the page has heard that the model is saved."""
    port, token, finished = listener.getsockname()[1], secrets.token_urlsafe(24), Event()
    app = _make_app(sitting, port, token, finished)
    server = make_server(_LOOPBACK, port, app, threaded=True, request_handler=_QuietHandler, fd=listener.fileno())
    Thread(target=server.serve_forever, args=[_POLL_SECONDS], daemon=True).start()
    try:
        yield f"http://{_LOOPBACK}:{port}/{token}/", finished
    finally:
        server.shutdown()
        server.server_close()

"""Keeping other web sites away from the workbench.

A browser lets any page send requests to localhost. It names that page in `Origin`, and if the page
has pointed a name of its own at this machine, that name is in `Host`.
"""

from collections.abc import Iterable

from flask import Flask, Response, abort, request

from morpho import limits

LOOPBACK = ("localhost", "127.0.0.1", "::1")

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask, hosts: Iterable[str]) -> None:
    names = {name.lower().strip("[]") for name in (*LOOPBACK, *hosts)}
    app.config["MAX_CONTENT_LENGTH"] = limits.MAX_REQUEST_BYTES

    @app.before_request
    def check() -> None:
        host = request.headers.get("Host", "").lower()
        if _without_port(host) not in names:
            abort(403, f"{host or 'no Host'} is not a name of this server; see --allow-host")
        origin = request.headers.get("Origin")
        foreign = origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")
        # A request for an image or a script has no Origin. A link to the page itself is welcome.
        site = request.headers.get("Sec-Fetch-Site", "none")
        if foreign or (site not in ("none", "same-origin") and request.path != "/"):
            abort(403, "requests from other web sites are refused")
        if (request.content_length or 0) > limits.MAX_REQUEST_BYTES:
            abort(413, f"a request may have {limits.MAX_REQUEST_BYTES:,} bytes; send it in parts")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _without_port(host: str) -> str:
    name, colon, port = host.rpartition(":")
    return (name if colon and port.isdecimal() else host).strip("[]")

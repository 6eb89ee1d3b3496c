"""Serving the application with waitress until a signal ends it."""

import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable

from flask import Flask
from waitress.server import create_server

from morpho import limits
from morpho.errors import MorphoError

# Waitress reads a body before we see its size. Up to here the refusal is ours, and is JSON.
_READ_BYTES = 16 * limits.MAX_REQUEST_BYTES


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        advice = "--port 0 takes any free port"
        raise MorphoError(f"cannot listen on {host}, port {port}: {cause}; {advice}") from None


def serve(app: Flask, listener: socket.socket, ready: Callable[[], None]) -> None:
    """Return on SIGTERM or SIGHUP, raise on Ctrl-C; no long request is waited for."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # A correction gives up the interpreter at each write, and must get it back from a long search.
    sys.setswitchinterval(0.001)
    server = create_server(
        app,
        # A copy, since the caller's is closed while the server's thread still polls.
        sockets=[listener.dup()],
        threads=8,
        ident="morpho",
        max_request_body_size=_READ_BYTES,
        inbuf_overflow=_READ_BYTES,
    )
    stop = threading.Event()
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: stop.set())
    threading.Thread(target=server.run, daemon=True).start()
    ready()
    while not stop.wait(0.5):
        pass

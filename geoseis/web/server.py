"""Serving the page, to this machine alone."""

import logging
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from waitress.server import create_server

from ..errors import InputError
from ..i18n import Message, current_language
from .app import create_app
from .uploads import MAX_UPLOAD

LOOPBACK = "127.0.0.1"
_THREADS = 16  # long calculations in several tabs must leave some to answer with


def serve(port: int, announce: Callable[[str], None], opens_browser: bool) -> None:
    """Until Ctrl-C."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            Message(
                "Port {port} cannot be used ({cause}). If geoseis is already running, open "
                "{address}; otherwise give another --port.",
                port=port,
                cause=str(error.strerror).partition(" (")[0],
                address=f"http://{LOOPBACK}:{port}/",
            )
        ) from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short wait is no news
    with listener, suppress(KeyboardInterrupt):
        server = create_server(
            create_app(current_language()),
            sockets=[listener],
            max_request_body_size=2 * MAX_UPLOAD,
            threads=_THREADS,
            channel_request_lookahead=1,  # or it would not notice that a browser has hung up
        )
        announce(address := f"http://{LOOPBACK}:{listener.getsockname()[1]}/")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()

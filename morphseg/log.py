"""The two loggers. A library user sees only warnings; the command line shows everything."""

import logging
import sys

notice = logging.getLogger("morphseg")
progress = logging.getLogger("morphseg.progress")


def announce(message: str) -> None:
    """Explain a wait that the user did not ask for, or its end. Unless the logger's level is set, it is printed."""
    if notice.level:
        notice.info("%s", message, extra={"ends_progress": True})
    elif sys.stderr:
        print(f"morphseg: {message}", file=sys.stderr, flush=True)

"""The two loggers. A library user sees only warnings; the command line shows everything."""

import logging

notice = logging.getLogger("morphseg")
progress = logging.getLogger("morphseg.progress")

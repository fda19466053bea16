"""The `morphseg` command. Typer and the commands are imported only when they are needed, for a quick start."""

import io
import signal
import sys
from typing import TYPE_CHECKING

import morphseg

if TYPE_CHECKING:
    import typer


def print_version() -> None:
    print(f"morphseg {morphseg.__version__}")


def make_app() -> "typer.Typer":
    """Return the app with all its commands."""
    from morphseg.cli.app import app_for

    return app_for(None)


def main() -> None:
    arguments = sys.argv[1:]
    if arguments == ["--version"]:
        print_version()
        return
    from morphseg.cli.app import app_for

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that temporary files are removed
    app_for(arguments[0] if arguments else None)(prog_name="morphseg")

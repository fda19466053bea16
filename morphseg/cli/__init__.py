"""The `morphseg` command. Packages add to it through the entry points `morphseg.commands` and `.exports`."""

import functools
import io
import os
import signal
import sys
from collections.abc import Callable
from importlib.metadata import entry_points
from pathlib import Path
from typing import Annotated, Any

import typer

import morphseg
from morphseg.cli import export
from morphseg.cli.advice import on_missing_flags
from morphseg.cli.annotate import annotate
from morphseg.cli.evaluate import evaluate
from morphseg.cli.inspect import inspect
from morphseg.cli.output import messages
from morphseg.cli.repeats import Command
from morphseg.cli.segment import segment
from morphseg.cli.suggest import suggest
from morphseg.cli.terms import terms
from morphseg.cli.train import train
from morphseg.cli.tune import tune
from morphseg.errors import InputError
from morphseg.files.paths import FilePath
from morphseg.files.writing import check_not_inputs

_COMMANDS: list[Callable[..., None]] = [train, segment, terms, evaluate, tune, inspect, suggest, annotate]


def _explain(error: OSError) -> str:
    if isinstance(error, FileNotFoundError) and error.filename:
        return f"{error.filename} does not exist. Check the path."
    if isinstance(error, IsADirectoryError):
        return f"{error.filename} is a folder. Give a file."
    return f"{error.filename or 'Input or output failed'}: {error.strerror or error}."


def _check_output(output: FilePath | None = None, file: str | None = None, **options: Any) -> None:
    """Whatever the command, -o may not name one of the files that it reads."""
    values = [each for value in options.values() for each in (value if isinstance(value, list) else [value])]
    if output:
        check_not_inputs(
            [output], [file, *(options.get("stoplist") or []), *(each for each in values if isinstance(each, Path))]
        )


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Checks the output's name first, and shows the log."""

    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            with messages():
                _check_output(**options)
                command(**options)
                sys.stdout.flush()
        except BrokenPipeError:  # the reader, such as `head`, has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    return run


class _Command(Command):
    """A user's mistake ends with one message and status 2."""

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, OSError) as error:
            message = _explain(error) if isinstance(error, OSError) else str(error)
            print(f"Error: {message}{on_missing_flags(message, ctx)}", file=sys.stderr)
            raise typer.Exit(2) from None


def _version(wanted: bool) -> None:
    if wanted:
        print(f"morphseg {morphseg.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Learn how words break into morphs, and use that for segmentation and search."""


def make_app() -> typer.Typer:
    options: dict[str, Any] = {"no_args_is_help": True, "rich_markup_mode": None}
    app = typer.Typer(callback=_root, add_completion=False, pretty_exceptions_enable=False, **options)
    exports = typer.Typer(help="Write a model or a collection for another tool.", **options)
    app.add_typer(exports, name="export")
    for group, commands, plugins in [(app, _COMMANDS, "commands"), (exports, export.FORMATS, "exports")]:
        for command in commands:
            group.command(cls=_Command)(_guarded(command))
        for plugin in entry_points(group=f"morphseg.{plugins}"):
            group.command(plugin.name, cls=_Command)(_guarded(plugin.load()))
    return app


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that temporary files are removed
    make_app()(prog_name="morphseg")

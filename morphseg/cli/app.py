"""Gathers the commands. Packages add theirs through the entry points `morphseg.commands` and `.exports`."""

import functools
import os
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path
from typing import Annotated, Any

import typer

from morphseg.cli import print_version
from morphseg.cli.advice import on_missing_flags
from morphseg.cli.output import messages
from morphseg.cli.repeats import Command
from morphseg.errors import InputError
from morphseg.files.paths import FilePath
from morphseg.files.writing import check_not_inputs

# Each is the function of that name, in the module of that name.
_COMMANDS = ["train", "segment", "terms", "evaluate", "tune", "inspect", "suggest", "annotate", "languages"]
_GROUP: dict[str, Any] = {"no_args_is_help": True, "rich_markup_mode": None}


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
        named = [file, options.get("model"), options.get("compare"), *(options.get("stoplist") or [])]
        check_not_inputs([output], [*named, *(each for each in values if isinstance(each, Path))])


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
            message = str(error) if isinstance(error, InputError) else _explain(error)
            print(f"Error: {message}{on_missing_flags(message, ctx)}", file=sys.stderr)
            raise typer.Exit(2) from None


def _version(wanted: bool) -> None:
    if wanted:
        print_version()
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Learn how words break into morphs, and use that for segmentation and search."""


def _add(group: typer.Typer, name: str | None, command: Callable[..., None]) -> None:
    group.command(name, cls=_Command)(_guarded(command))


def _exports() -> typer.Typer:
    from morphseg.cli.export import FORMATS

    exports = typer.Typer(help="Write a model or a collection for another tool.", **_GROUP)
    for command in FORMATS:
        _add(exports, None, command)
    for plugin in entry_points(group="morphseg.exports"):
        _add(exports, plugin.name, plugin.load())
    return exports


def app_for(first_argument: str | None) -> typer.Typer:
    """Return the app with only the command named, such as `train`, so that no other is imported.

    For any other argument, such as `--help` or a misspelling, the app has all commands.
    """
    plugins = entry_points(group="morphseg.commands")
    names = {*_COMMANDS, *plugins.names, "export"}
    wanted = {first_argument} & names or names
    app = typer.Typer(callback=_root, add_completion=False, pretty_exceptions_enable=False, **_GROUP)
    for name in _COMMANDS:
        if name in wanted:
            _add(app, name, getattr(import_module(f"morphseg.cli.{name}"), name))
    for plugin in plugins:
        if plugin.name in wanted:
            _add(app, plugin.name, plugin.load())
    if "export" in wanted:
        app.add_typer(_exports(), name="export")
    return app

"""What commands show: results on standard output, progress and messages on standard error."""

import json
import logging
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

from rich.console import Console
from rich.status import Status
from rich.table import Table
from rich.text import Text

from morphseg.log import notice, progress


class _Handler(logging.Handler):
    """Shows progress as a spinner on a terminal, and elsewhere as a line every few seconds."""

    def __init__(self, stack: ExitStack) -> None:
        super().__init__()
        self.stack, self.console = stack, Console(stderr=True, soft_wrap=True)
        self.status: Status | None = None
        self.said: set[str] = set()
        self.due = time.monotonic() + 1

    def emit(self, record: logging.LogRecord) -> None:
        message = ("Warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()
        if hasattr(record, "ends_progress"):
            self.end_progress()
        if record.name != progress.name:
            if message not in self.said:  # a file that is sniffed and then read would be described twice
                self.said.add(message)
                self.console.print(Text(message))
        elif self.console.is_terminal:
            self.status = self.status or self.stack.enter_context(self.console.status(""))
            self.status.update(Text(message))
        elif time.monotonic() > self.due:
            self.console.print(Text(message))
            self.due = time.monotonic() + 5

    def end_progress(self) -> None:
        self.stack.close()
        self.status = None


@contextmanager
def messages() -> Iterator[None]:
    with ExitStack() as stack:
        handler, level = _Handler(stack), notice.level
        notice.addHandler(handler)
        notice.setLevel(logging.INFO)
        notice.propagate = False
        try:
            yield
        finally:
            notice.removeHandler(handler)
            notice.setLevel(level)
            notice.propagate = True


def end_progress() -> None:
    """Take the spinner down. While it runs, it diverts standard output to the terminal."""
    for handler in notice.handlers:
        if isinstance(handler, _Handler):
            handler.end_progress()


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 3) -> None:
    end_progress()
    rows = list(rows)
    table = Table(box=None, pad_edge=False)
    for at, column in enumerate(columns):
        numeric = any(isinstance(row[at], int | float) for row in rows)
        table.add_column(Text(column), justify="right" if numeric else "left")
    for row in rows:
        table.add_row(*(Text(f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


def print_json(value: object) -> None:
    end_progress()
    print(json.dumps(value, indent=2, ensure_ascii=False))

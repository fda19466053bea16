"""Runs a function on batches in several processes, and writes the results in their order.

The batches go round the workers, each of which has a connection of its own. A worker that dies closes it, so nobody
waits for ever, and a full connection stops the sender, so that only a few batches are in memory.
"""

import multiprocessing
import signal
import socket
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, NamedTuple

from morphseg.errors import InputError

# A forked worker shares the loaded model. Elsewhere forking is unsafe or missing, and each is sent a copy.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_SEND_BUFFER = 1 << 20  # bytes; with room for a whole batch and a whole result, a worker need not wait for the parent

Work = Callable[[Any], Iterable[bytes]]  # it may give some output before it raises an InputError


class Worker(NamedTuple):
    process: BaseProcess
    connection: Connection


def _serve(work: Work, connection: Connection, parents_ends: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all processes, and the parent ends the others
    for end in parents_ends:  # while a copy is open, the parent's death would go unnoticed
        end.close()
    with suppress(EOFError, OSError):
        while True:
            batch = connection.recv()
            output, failure = b"", None
            try:
                for data in work(batch):
                    output += data
            except InputError as error:
                failure = error
            connection.send((output, failure))


def _widen(connection: Connection) -> None:
    if sys.platform != "win32":  # there it is no socket
        with suppress(OSError), socket.fromfd(connection.fileno(), socket.AF_UNIX, socket.SOCK_STREAM) as duplicate:
            duplicate.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)


@contextmanager
def started(work: Work, jobs: int) -> Iterator[list[Worker]]:
    context: Any = multiprocessing.get_context(_START_METHOD)
    workers: list[Worker] = []
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            _widen(ours)
            _widen(theirs)
            parents_ends = [ours, *(worker.connection for worker in workers)]
            process = context.Process(target=_serve, args=(work, theirs, parents_ends), daemon=True)
            process.start()
            workers.append(Worker(process, ours))
            theirs.close()
        yield workers
    finally:
        _kill(workers)
        for worker in workers:
            worker.process.join()
            worker.connection.close()


def _kill(workers: list[Worker]) -> None:
    for worker in workers:
        worker.process.kill()


def _write_result(worker: Worker, write: Callable[[bytes], None]) -> None:
    try:
        output, failure = worker.connection.recv()
    except (EOFError, OSError):
        raise InputError(
            "A worker process ended early. If memory ran out, use fewer --jobs or a smaller --cache-size."
        ) from None
    write(output)
    if failure:
        raise failure


def run_in_order(workers: list[Worker], batches: Iterable[object], write: Callable[[bytes], None]) -> None:
    """A thread writes, so that no result waits for more input. Of several errors, the input's first is raised."""
    turns: SimpleQueue[Worker | None] = SimpleQueue()

    def write_results() -> None:
        try:
            while worker := turns.get():
                _write_result(worker, write)
        finally:
            _kill(workers)  # after a failure, this stops the sending too

    with ThreadPoolExecutor(1) as thread:
        writing = thread.submit(write_results)
        try:
            try:
                _send(workers, batches, turns)
            except Exception:  # what came before is still written, as with one job
                turns.put(None)
                writing.result()
                raise
            turns.put(None)
            writing.result()
        finally:  # on Ctrl-C the thread may be waiting for a turn or for a result
            turns.put(None)
            _kill(workers)


def _send(workers: list[Worker], batches: Iterable[object], turns: SimpleQueue[Worker | None]) -> None:
    for worker, batch in zip(cycle(workers), batches):
        turns.put(worker)
        try:
            worker.connection.send(batch)
        except OSError:  # the worker is gone, and the thread that writes will say why
            return

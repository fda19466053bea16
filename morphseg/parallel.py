"""Work on all cores, in threads. The kernels and NumPy release the GIL."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def each(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`work` for each item, in order. No item's result may depend on another's, or on the number of cores.

    joblib counts the cores that this process may use, and leaves at once on Ctrl-C.
    """
    items = list(items)
    if len(items) < 2:
        return list(map(work, items))
    import joblib

    jobs = min(len(items), joblib.cpu_count())
    return list(joblib.Parallel(jobs, backend="threading", batch_size=1)(map(joblib.delayed(work), items)))


def start(work: Callable[[], R]) -> Future[R]:
    """Begin `work` beside the caller's own. An executor would hold up the exit after Ctrl-C until it is done."""
    future: Future[R] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future

"""Lets the pickles of earlier releases find their classes. Unpickling imports `ir_eval` first, which calls this."""

import sys

from ir_eval.compat.bm25 import set_state
from ir_eval.experiment import outcome, runs, systems
from ir_eval.index import bm25, postings
from ir_eval.report import results

_OLD_NAMES = {
    "ir_eval.bm25": bm25,
    "ir_eval.outcome": outcome,
    "ir_eval.postings": postings,
    "ir_eval.results": results,
    "ir_eval.runs": runs,
    "ir_eval.systems": systems,
}


def accept_old_pickles() -> None:
    """Register each moved module under the name that a pickle has for it, and let `Index` take its old state."""
    sys.modules.update(_OLD_NAMES)
    bm25.Index.__setstate__ = set_state  # type: ignore[attr-defined]

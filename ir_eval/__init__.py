"""Retrieval experiments: collections, BM25, measures and reports."""

from ir_eval.api import compare
from ir_eval.collections import Collection, load_collection
from ir_eval.compat.pickles import accept_old_pickles as _accept_old_pickles
from ir_eval.experiment.systems import System
from ir_eval.report.results import Results

__all__ = ["Collection", "Results", "System", "compare", "load_collection"]

_accept_old_pickles()

"""Retrieval experiments: collections, BM25, measures and reports."""

from ir_eval.collections import Collection, load_collection
from ir_eval.experiment import compare
from ir_eval.results import Results
from ir_eval.systems import System

__all__ = ["Collection", "Results", "System", "compare", "load_collection"]

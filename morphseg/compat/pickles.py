"""Lets the pickles of earlier releases find their classes. Unpickling imports `morphseg` first, which calls this."""

import sys

from morphseg import terms
from morphseg.analysis import Analysis
from morphseg.compat.format1 import analysis as format1_analysis
from morphseg.compat.format1 import spelling as format1_spelling
from morphseg.terms import stoplists


def accept_old_pickles(analyzer_class: type) -> None:
    """Register each moved module and class under the name that a pickle has for it."""
    sys.modules["morphseg.stoplists"] = stoplists
    sys.modules["morphseg.format1.spelling"] = format1_spelling
    sys.modules["morphseg.terms.analyzer"] = sys.modules[analyzer_class.__module__]
    vars(terms)["Analyzer"] = analyzer_class
    Analysis.__setstate__ = format1_analysis.set_state  # type: ignore[attr-defined]

"""Release 1.0's pickles name modules that have moved. Unpickling imports `morphseg` first, which calls this."""

import sys

from morphseg.terms import stoplists


def register_old_paths() -> None:
    sys.modules["morphseg.stoplists"] = stoplists

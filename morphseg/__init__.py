"""Learn how a language's words break into morphs, and turn text into index terms."""

from morphseg.errors import InputError
from morphseg.errors import check_built as _check_built

try:
    from morphseg.analysis import Analysis, Morph, Role
    from morphseg.api.analyzer import Analyzer
    from morphseg.api.loading import load
    from morphseg.api.stemmer import Stemmer
    from morphseg.api.training import train
    from morphseg.compat.pickles import accept_old_pickles as _accept_old_pickles
    from morphseg.model import Model
except ImportError:
    _check_built()
    raise

__version__ = "1.1.0"
__all__ = ["Analysis", "Analyzer", "InputError", "Model", "Morph", "Role", "Stemmer", "load", "train"]

_accept_old_pickles(Analyzer)

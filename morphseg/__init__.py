"""Learn how a language's words break into morphs, and turn text into index terms."""

from morphseg.analysis import Analysis, Morph, Role
from morphseg.errors import InputError
from morphseg.model import Model, load
from morphseg.terms import Analyzer
from morphseg.training import train

__version__ = "1.0.0"
__all__ = ["Analysis", "Analyzer", "InputError", "Model", "Morph", "Role", "load", "train"]

"""Text to index terms."""

from morphseg.terms.analyzer import Analyzer

__all__ = ["Analyzer"]  # pickles name it here

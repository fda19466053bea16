"""Format 2, which release 1.1 wrote. Nothing here may change an answer or a byte."""

"""Keeps the files and pickles of earlier releases answering as they did. No other code names a format version."""

"""Gives a word its stem and its parts: a table of known words, and rules for all others."""

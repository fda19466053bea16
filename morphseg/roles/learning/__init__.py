"""Learns the scores of each morph's roles. Labelling words with them needs nothing from here."""

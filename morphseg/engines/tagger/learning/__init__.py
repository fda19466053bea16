"""Trains the tagger. Loading a model and cutting words need nothing from here."""

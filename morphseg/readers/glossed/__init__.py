"""Linguists' formats: treebanks, interlinear texts and dictionaries."""

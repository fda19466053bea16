"""Scores of a segmentation against a gold standard."""

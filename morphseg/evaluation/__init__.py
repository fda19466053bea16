"""Scores for a model, and what it learned."""

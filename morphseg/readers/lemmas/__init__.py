"""Forms with their lemmas."""

"""The steps of an experiment: define its systems, run and score each, and record what was used."""

"""The results of an experiment, and their tables and HTML page."""

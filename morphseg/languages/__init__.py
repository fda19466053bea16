"""Ready languages: models that are built on first use from the installed word lists and dictionaries."""

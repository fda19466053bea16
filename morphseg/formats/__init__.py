"""One module per file format. `files` alone opens and decodes files."""

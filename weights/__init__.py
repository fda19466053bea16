"""The programs that make the weights in the package: `python -m weights.transfer`, `.stemmer` and `.roles`."""

"""One module per published table. Run one with `python -m benchmarks.NAME`."""

"""Bytes to lines and cells, and back: compression, encodings, tables, archives and writing."""

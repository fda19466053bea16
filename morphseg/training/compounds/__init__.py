"""Learns which words are built from others."""

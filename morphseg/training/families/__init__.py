"""Learns from a vocabulary alone which words are forms of one word."""

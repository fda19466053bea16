"""Indexing and ranking: postings, BM25, and the export for Lemur and Indri."""

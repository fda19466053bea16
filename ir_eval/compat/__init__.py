"""What exists only so that the pickles of earlier releases still open."""

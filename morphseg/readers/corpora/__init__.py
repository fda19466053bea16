"""Text, tables and word lists as input to training."""

"""The page on which a person annotates words, and what stands behind it."""

"""Words with their correct morphs."""

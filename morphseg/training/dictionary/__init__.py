"""Makes a lexicon from a dictionary of forms: vets its entries, and learns from it the rules for other words."""

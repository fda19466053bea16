"""Words to index terms: schemes, stoplists and overrides."""

"""What users' files mean: corpora, annotations, lemmas, overrides and stoplists."""

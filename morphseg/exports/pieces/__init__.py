"""Any model's morphs as the vocabulary of a SentencePiece unigram model."""

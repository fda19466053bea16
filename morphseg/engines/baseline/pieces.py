"""A Baseline lexicon as the pieces of a SentencePiece unigram model."""

import numpy as np

from morphseg.engines.baseline import UNKNOWN_LETTER, Baseline
from morphseg.formats.sentencepiece import WORD_START


def unigram_pieces(engine: Baseline) -> dict[str, float]:
    """A lexicon as SentencePiece's pieces and scores, such that it cuts words where the model does."""
    lexicon, start = engine.lexicon, -1.0
    scores = dict(zip(lexicon.morphs, (-lexicon.costs).tolist()))
    scores = dict.fromkeys(sorted(set(lexicon.morphs.text())), -UNKNOWN_LETTER / 10) | scores
    scores = {
        piece: score for piece, score in scores.items() if piece.isprintable() and not {" ", WORD_START} & set(piece)
    }
    # Every word pays for its start mark once, so fusing the mark with a first morph moves no cut.
    tokens = engine.corpus.words.cut(engine.cuts)
    firsts = tokens.take(np.searchsorted(tokens.starts, engine.corpus.words.starts))
    return (
        scores
        | {WORD_START + morph: scores[morph] + start + 1e-4 for morph in firsts if morph in scores}
        | {WORD_START: start}
    )

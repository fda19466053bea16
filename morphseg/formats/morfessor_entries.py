"""A model's words as the entries that Morfessor's and FlatCat's files list."""

from collections.abc import Iterator

import numpy as np

from morphseg.annotations import CATEGORIES, Annotation
from morphseg.core import Core
from morphseg.counts import WordCounts
from morphseg.engines.baseline import Baseline
from morphseg.engines.flatcat import FlatCat
from morphseg.formats.morfessor import Entry
from morphseg.log import notice
from morphseg.text._strings import pieces


def _annotation(word: str, tags: bytes, tagged: bool) -> Annotation:
    """Our tags number the roles as FlatCat numbers its categories, with a link as a non-morpheme."""
    categories = tuple(CATEGORIES[tag - 1] for tag in tags if tag) if tagged else None
    return Annotation(tuple(pieces(word, tags)), categories)


def entries_of(core: Core, tagged: bool) -> Iterator[Entry]:
    """The training words as Morfessor would list them: for its two methods, as training left them."""
    engine = core.engine
    if isinstance(engine, FlatCat):
        corpus, tags = engine.corpus, engine.corpus.words.slices(engine.tags)
    elif isinstance(engine, Baseline):
        corpus = engine.corpus
        tags = corpus.words.slices(engine.label(corpus.words, engine.cuts))
    else:
        corpus = WordCounts(core.vocabulary.words, np.ones(len(core.vocabulary), np.int64))
        tags = corpus.words.slices(core.tags(corpus.words))
    for word, count, word_tags in zip(corpus.words, corpus.counts.tolist(), tags):
        if word.split() == [word]:
            yield Entry(count, _annotation(core.spelling.from_engine(word), word_tags, tagged))
        else:
            notice.warning("Left out %r: Morfessor's files cannot hold white space in a word", word)


def annotations_of(core: Core, tagged: bool) -> list[Annotation]:
    return [_annotation(word, tags, tagged) for word, tags in core.annotated.items()]

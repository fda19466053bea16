"""Turns Morfessor's saved models into ours, and ours into what other tools' files list."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from morphseg._strings import pieces
from morphseg.counts import WordCounts
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.baseline import UNKNOWN_LETTER, Baseline
from morphseg.engines.flatcat import FlatCat
from morphseg.errors import InputError, check_choice
from morphseg.formats.annotations import CATEGORIES, Annotation, Annotations
from morphseg.formats.morfessor import Entry, Saved
from morphseg.formats.sentencepiece import WORD_START
from morphseg.formats.wordlist import MAX_COUNT
from morphseg.log import notice
from morphseg.model import Model
from morphseg.strings import Array
from morphseg.training import assemble
from morphseg.words import MAX_WORD_LENGTH, fold_many


def _tags_of(analysis: Annotation, morphs: list[str]) -> bytes:
    categories = analysis.categories or ["PRE"] * len(morphs)  # without categories, a tag is just a cut: 1
    tagged = [(morph, CATEGORIES.index(category) + 1) for morph, category in zip(morphs, categories) if morph]
    return b"".join(bytes([tag]).ljust(len(morph), b"\0") for morph, tag in tagged)


def _corpus(entries: list[Entry], language: str | None) -> tuple[WordCounts, Array]:
    """The folded words and their tags. Words that fold alike keep the first one's analysis."""
    counts: dict[str, int] = {}
    tags: dict[str, bytes] = {}
    changed = 0
    for count, analysis in entries:
        morphs = fold_many(analysis.morphs, language)
        changed += morphs != list(analysis.morphs)
        if count and 0 < len(word := "".join(morphs)) <= MAX_WORD_LENGTH:
            counts[word] = counts.get(word, 0) + count
            tags.setdefault(word, _tags_of(analysis, morphs))
    if not 0 < sum(counts.values()) <= MAX_COUNT:
        raise InputError(f"The model's counts must add up to between 1 and {MAX_COUNT:,}.")
    if changed:
        notice.warning("%d words change when case is folded, so some analyses will differ from the source's", changed)
    corpus = WordCounts.of(counts)
    return corpus, np.frombuffer(bytearray().join(map(tags.__getitem__, corpus.words)), np.uint8)


def from_morfessor(
    saved: Saved, engine: str | None, settings: Mapping[str, object], annotations: Annotations, language: str | None
) -> Model:
    """The model as it was saved. Asked for `flatcat`, a Baseline model is the start of FlatCat's training."""
    tagged = bool(saved.entries[0].analysis.categories)
    name = engine or ("flatcat" if tagged else "baseline")
    check_choice("engine for this Morfessor model", name, ["flatcat"] if tagged else ["baseline", "flatcat"])
    annotations = saved.annotations | annotations
    entries = saved.entries
    if name == "flatcat" and not tagged:  # training needs the annotated words in the corpus
        known = set(fold_many(["".join(analysis.morphs) for count, analysis in entries if count], language))
        entries = entries + [
            Entry(1, Annotation(found[0].morphs)) for word, found in annotations.items() if word not in known
        ]
    corpus, tags = _corpus(entries, language)
    trained: Engine[Any]
    if name == "baseline":
        trained = Baseline.from_cuts(corpus, tags, Baseline.make_settings(settings, name))
    elif tagged:
        given = {"remove_nonmorphemes": False, **saved.settings, **settings}  # FlatCat's own default
        trained = FlatCat.from_tags(corpus, tags, FlatCat.make_settings(given, name))
    else:
        trained = FlatCat.refine(corpus, tags, annotations, FlatCat.make_settings(settings, name))
    return assemble(name, trained, TrainingData(corpus, annotations, language))


def _annotation(word: str, tags: bytes, tagged: bool) -> Annotation:
    """Our tags number the roles as FlatCat numbers its categories, with a link as a non-morpheme."""
    categories = tuple(CATEGORIES[tag - 1] for tag in tags if tag) if tagged else None
    return Annotation(tuple(pieces(word, tags)), categories)


def entries_of(model: Model, tagged: bool) -> Iterator[Entry]:
    """The training words as Morfessor would list them: for its two methods, as training left them."""
    engine = model._engine
    if isinstance(engine, FlatCat):
        corpus, tags = engine.corpus, engine.corpus.words.slices(engine.tags)
    elif isinstance(engine, Baseline):
        corpus = engine.corpus
        tags = corpus.words.slices(engine.label(corpus.words, engine.cuts))
    else:
        corpus = WordCounts(model._vocabulary.words, np.ones(len(model._vocabulary), np.int64))
        tags = [analysis._tags for analysis in model.segment_many(corpus.words)]
    for word, count, word_tags in zip(corpus.words, corpus.counts.tolist(), tags):
        if word.split() == [word]:
            yield Entry(count, _annotation(word, word_tags, tagged))
        else:
            notice.warning("Left out %r: Morfessor's files cannot hold white space in a word", word)


def annotations_of(model: Model, tagged: bool) -> list[Annotation]:
    return [_annotation(word, tags, tagged) for word, tags in model._annotated.items()]


def unigram_pieces(model: Model) -> dict[str, float]:
    """A lexicon as SentencePiece's pieces and scores, such that it cuts words where the model does."""
    engine = model._engine
    if not isinstance(engine, Baseline):
        raise InputError(f"Only a baseline model is a unigram lexicon; this is {model.engine}. Use --engine baseline.")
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

"""Adds the user's words, lemmas and annotations to a ready lexicon. No dictionary is read again."""

from dataclasses import replace

import numpy as np

from morphseg.counts import WordCounts
from morphseg.lexicon.compounds import Compounds
from morphseg.lexicon.guesser import Guesser, Standing
from morphseg.lexicon.spellings import AS_TYPED
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.strings import Array, Strings
from morphseg.training.compounds.annotated import with_annotations
from morphseg.training.families.annotated import annotation_claims
from morphseg.training.lexicon import TrainingWords
from morphseg.training.listed import ListedLemmas
from morphseg.training.new_words import new_word_claims
from morphseg.training.trust import Claims, Settled


def _table_of(lexicon: TableLexicon) -> Settled:
    spelled = lexicon.spellings.of_entry if lexicon.spellings else np.full(len(lexicon.entries), AS_TYPED, np.int32)
    return Settled(lexicon.entries, lexicon.stem_of, lexicon.reasons, lexicon.percents, spelled, lexicon.links)


def _guessed_claims(base: TableLexicon, table: Settled, words: list[str]) -> list[Claims]:
    """Return the claims that give those of the words that the table lacks the lemma that the base guesses."""
    missing = [word for word, entry in zip(words, table.find(words).tolist()) if entry < 0]
    entries = np.array([base.lookup.resolve(word)[0] for word in missing], np.int64)
    forms, stems = Strings.of(missing), Strings.of(base.stems(missing))
    known, unknown = np.flatnonzero(entries >= 0), np.flatnonzero(entries < 0)
    return [
        table.claims(entries[known])._replace(forms=forms.take(known), reasons=Reason.GUESSED, percents=0, links=None),
        Claims(forms.take(unknown), stems.take(unknown), Reason.GUESSED),
    ]


def _respelled_claims(table: Settled) -> Claims:
    """Return the claims by which `haeuser` follows `häuser`, if that now has another lemma."""
    respelled = np.flatnonzero((table.reasons == Reason.RESPELLED) & (table.links >= 0))
    respelled = respelled[table.stem_of[respelled] != table.stem_of[table.links[respelled]]]
    claims = table.claims(table.links[respelled])
    return claims._replace(forms=table.entries.take(respelled), reasons=Reason.RESPELLED, links=claims.forms)


def _padded(values: Array, size: int, filler: int) -> Array:
    return np.append(values, np.full(size - len(values), filler, values.dtype))


def _guesser(guesser: Guesser, table: Settled, leavers: Array) -> Guesser:
    """Return the guesser for the longer table.

    It sees no new entry, and no form that left its lemma, so the rare forms that only it knows stay as they are.
    """
    size = len(table.entries)
    standing = _padded(guesser.standing, size, Standing.HIDDEN)
    standing[leavers] = Standing.HIDDEN
    return guesser._replace(standing=standing, commonness=_padded(guesser.commonness, size, 0))


def _compounds(old: Compounds, table: Settled) -> Compounds:
    """Return the base's evidence for the longer table. A lemma that became a form hands its place to its new lemma."""
    commonness = _padded(old.commonness, len(table.entries), 0)
    np.maximum.at(commonness, table.stem_of, commonness.copy())
    bases = table.stem_of[old.bases]
    kept = (table.stem_of[old.derived] == old.derived) & (bases != old.derived)
    return old._replace(commonness=commonness, derived=old.derived[kept], bases=bases[kept])


def extend(base: TableLexicon, context: WordCounts, training_words: TrainingWords) -> TableLexicon:
    """Return the base with what the user's input adds. `context` is the vocabulary that came with the base."""
    words, spelling, annotated, lemmas = training_words.of_hosts()
    listed = ListedLemmas(lemmas, spelling, base)
    table = _table_of(base).with_claims(listed.claims(), new_word_claims(base, words, context, listed.folded))
    if annotated:
        table = table.with_claims(*_guessed_claims(base, table, list(annotated)))
        table = table.with_claims(annotation_claims(table, annotated))
    table = table.with_claims(_respelled_claims(table))

    moved = np.flatnonzero(table.stem_of[: len(base.entries)] != base.stem_of)
    was_lemma = base.stem_of[moved] == moved
    leavers = moved[~was_lemma & (table.stem_of[moved] != table.stem_of[base.stem_of[moved]])]
    assert base.compounds
    lexicon = replace(
        base,
        entries=table.entries,
        stem_of=table.stem_of,
        reasons=table.reasons,
        links=table.links,
        percents=table.percents,
        compounds=_compounds(base.compounds, table),
        guesser=base.guesser and _guesser(base.guesser, table, leavers),
        spellings=listed.spellings(table, table.entries.take(moved)),
    )
    return with_annotations(lexicon, annotated)

"""Puts the vetted entries, the corrections and the rules together into a lexicon."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.guesser import Guesser
from morphseg.lexicon.spellings import AS_FOLDED, AS_TYPED, CAPITALISED, Spellings, capitalised
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.guessing import for_table
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.dictionary.rare_forms import mispredicted, rare_claims, with_exceptions
from morphseg.training.dictionary.vetting import Vetted, vet
from morphseg.training.families.digraphs import respelling_claims
from morphseg.training.trust import Claims, Settled, settle

_VISIBLE_FORMS = 200_000  # where the list is shorter, the shortest other forms stand in as compounds' heads
_SHORTEST_STEM = 3
_NO_RULES = Rules(Strings.of([]), np.zeros(0, np.uint8))


def _spellings(
    table: Settled,
    pool: Strings,
    homographs: Mapping[str, str],
    corrections: Mapping[str, str],
    nouns: bool,
    spelling: Spelling,
) -> Spellings:
    """Return the table's spellings, with only the strings and the homographs that tell something."""
    used, example = np.unique(table.spelled, return_index=True)
    used, example = used[used >= 0], example[used >= 0]
    written, stems = list(pool.take(used)), table.entries.take(table.stem_of[example])
    codes = np.array(
        [
            AS_FOLDED if one == stem else CAPITALISED if one == capitalised(stem) else 0
            for one, stem in zip(written, stems)
        ],
        np.int32,
    )
    own = np.flatnonzero(codes == 0)
    codes[own] = np.arange(len(own))
    code_of = np.full(len(pool) + 1, AS_TYPED, np.int32)
    code_of[used] = codes

    lemmas = sorted({*written, *homographs.values(), *corrections.values()})
    candidates = {**homographs, **dict(zip(lemmas, lemmas)), **corrections}
    folded = spelling.fold_many(list(candidates))
    entries = table.entries.find(Strings.of(folded))
    usual = table.spelled[entries]
    answers = zip(
        pool.take(np.maximum(usual, 0)),
        ((entries >= 0) & (usual >= 0)).tolist(),
        table.entries.take(table.stem_of[entries]),
    )
    needed = {
        word: lemma
        for (word, lemma), (answer, is_spelled, stem) in zip(candidates.items(), answers)
        if not (is_spelled and answer == lemma) and (word != word.lower() or spelling.fold(lemma) == stem)
    }
    return Spellings(
        pool.take(used[own]), code_of[table.spelled], Strings.of(needed), Strings.of(needed.values()), nouns
    )


def _corrected(
    corrections: Mapping[str, str], pool: Strings, nouns: bool, spelling: Spelling
) -> tuple[Claims, Strings]:
    """Return the claims of the corrections in lower case, and the pool with their spellings."""
    lower = {form: lemma for form, lemma in corrections.items() if form == form.lower()}
    longer, ids = pool.join(Strings.of(lower.values())).distinct()
    forms, lemmas = (Strings.of(spelling.fold_many(list(side))) for side in (lower, lower.values()))
    is_apart = np.array([nouns and lemma != lemma.lower() for lemma in lower.values()], bool)
    return Claims(forms, lemmas, Reason.CORRECTED, 100, ids[len(pool) :], is_apart), longer


class CommonTable(NamedTuple):
    """The listed words and all lemmas, which are the guesser's evidence, with what they were made from."""

    table: Settled
    guesser: Guesser
    casing: Casing
    vetted: Vetted
    pool: Strings  # of spellings


def common_table(
    paradigms: Paradigms, rows: Candidates, chances: Array, guesser: Guesser, knowledge: Knowledge, spelling: Spelling
) -> CommonTable:
    """Return the table without the rare forms, given the chance of each candidate."""
    casing = Casing(paradigms, frozenset(form for form, lemma in knowledge.corrections.items() if form != lemma))
    corrected, pool = _corrected(
        knowledge.corrections, paradigms.dictionary.spellings, casing.capitalises_nouns, spelling
    )
    certain = zip(corrected.forms, corrected.lemmas, np.asarray(corrected.is_apart).tolist())
    given = {form: lemma for form, lemma, is_apart in certain if form == lemma or not is_apart}
    vetted = vet(casing, rows, chances, given, knowledge.participles)
    lengths = paradigms.words.lengths[paradigms.dictionary.forms[vetted.rare_pairs]]
    shortest = np.argsort(lengths, kind="stable")[: max(_VISIBLE_FORMS - len(paradigms.listed), 0)]
    table = settle([*vetted.claims, rare_claims(casing, vetted, np.sort(shortest)), corrected])
    table = table.with_claims(respelling_claims(table, spelling.language, paradigms.words))
    return CommonTable(table, for_table(guesser, table, paradigms), casing, vetted, pool)


def assemble(
    paradigms: Paradigms, rows: Candidates, chances: Array, guesser: Guesser, knowledge: Knowledge, spelling: Spelling
) -> TableLexicon:
    """Return the lexicon, given the chance of each candidate and a guesser that has its network."""
    table, guesser, casing, vetted, pool = common_table(paradigms, rows, chances, guesser, knowledge, spelling)
    missed = mispredicted(casing, vetted, table, guesser)
    table, guesser = with_exceptions(casing, vetted, missed, table, guesser)
    return TableLexicon(
        table.entries,
        table.stem_of,
        table.reasons,
        table.links,
        table.percents,
        _NO_RULES,
        _NO_RULES,
        _SHORTEST_STEM,
        guesser=guesser,
        spellings=_spellings(table, pool, vetted.homographs, knowledge.corrections, casing.capitalises_nouns, spelling),
    )

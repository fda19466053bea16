"""Puts the vetted entries, the corrections and the rules together into a lexicon."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from morphseg.lexicon._guess import Guess
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.guesser import LAYER_SHAPES, Guesser, Standing
from morphseg.lexicon.parts import PartTable
from morphseg.lexicon.rewrites import Rewrites
from morphseg.lexicon.spellings import AS_FOLDED, AS_TYPED, CAPITALISED, Spellings, capitalised
from morphseg.lexicon.table import Reason, TableLexicon
from morphseg.log import progress
from morphseg.text.spelling import Spelling
from morphseg.text.strings import Array, Strings
from morphseg.training.dictionary.candidates import Candidates
from morphseg.training.dictionary.casing import Casing
from morphseg.training.dictionary.paradigms import Paradigms
from morphseg.training.dictionary.rules import learn_rewrites
from morphseg.training.dictionary.vetting import Vetted, vet
from morphseg.training.families.digraphs import respelling_claims
from morphseg.training.families.network import as_column
from morphseg.training.trust import Claims, Settled, settle

_RARE_TEACHERS = 200_000  # dictionary pairs outside the list that the rules learn from
_RARE_WEIGHT = 0.3
_LEMMA_WEIGHT = 3  # text has a rare word as its lemma more often than as any one of its forms
_VISIBLE_FORMS = 200_000  # where the list is shorter, the shortest other forms stand in as compounds' heads
_BATCH = 100_000  # words between two returns to Python, where Ctrl-C is seen
_SHORTEST_MEMBER = 3
_NO_RULES = Rules(Strings.of([]), np.zeros(0, np.uint8))


class Knowledge(NamedTuple):
    """What a language's data files say."""

    corrections: Mapping[str, str] = {}  # lemmas by form, as they are written
    proclitics: Sequence[tuple[str, str]] = ()  # each with what it leaves behind
    enclitics: Sequence[tuple[str, str]] = ()


def _commonness(uses: Array) -> Array:
    return as_column(np.log1p(uses) / 2).astype(np.uint8)


def plain_guesser(paradigms: Paradigms, knowledge: Knowledge, spelling: Spelling) -> Guesser:
    """Return the rules, with the dictionary as it stands for their table. It has no network yet."""
    forms, lemmas = paradigms.pairs
    is_listed = paradigms.counts[forms] > 0
    rare = np.flatnonzero(~is_listed)
    rare = np.sort(np.random.default_rng(0).permutation(rare)[:_RARE_TEACHERS])
    chosen = np.append(np.flatnonzero(is_listed), rare)
    weights = np.where(is_listed, 1, _RARE_WEIGHT * np.where(forms == lemmas, _LEMMA_WEIGHT, 1))[chosen]
    endings, beginnings = learn_rewrites(paradigms.words, forms[chosen], lemmas[chosen], weights)
    enclitics, proclitics = (
        Rewrites.listed((spelling.fold(old), spelling.fold(new)) for old, new in clitics)
        for clitics in (knowledge.enclitics, knowledge.proclitics)
    )
    standing = np.where(paradigms.in_dictionary, Standing.DICTIONARY_WORD, Standing.LISTED_WORD).astype(np.uint8)
    commonness = _commonness(paradigms.uses + paradigms.counts)
    coverage, layers = (
        int(as_column(4 * paradigms.coverage)),
        tuple(np.zeros(shape, np.float32) for shape in LAYER_SHAPES),
    )
    return Guesser(endings, beginnings, enclitics, proclitics, standing, commonness, coverage, layers)


def _rare_claims(casing: Casing, vetted: Vetted, chosen: Array, reason: Reason) -> Claims:
    dictionary, pairs = casing.paradigms.dictionary, vetted.rare_pairs[chosen]
    forms, lemmas = dictionary.words.take(dictionary.forms[pairs]), dictionary.words.take(dictionary.lemmas[pairs])
    spelled = vetted.rare_spelled[chosen]
    return Claims(forms, lemmas, reason, 100, spelled, casing.is_noun[spelled])


def _for_table(guesser: Guesser, table: Settled, paradigms: Paradigms) -> Guesser:
    """Return the guesser with this table's entries as its evidence."""
    known = paradigms.words.find(table.entries)
    uses = np.bincount(table.stem_of, np.where(known >= 0, paradigms.counts[known], 0), len(table.entries))
    standing = np.where(
        np.isin(table.reasons, [Reason.GUESSED, Reason.RESPELLED]), Standing.LISTED_WORD, Standing.DICTIONARY_WORD
    )
    return guesser._replace(standing=standing.astype(np.uint8), commonness=_commonness(uses))


def _mispredicted(casing: Casing, vetted: Vetted, table: Settled, guesser: Guesser) -> Array:
    """Return which of the rare pairs the rules get wrong. Only those are stored."""
    dictionary, guess = casing.paradigms.dictionary, Guess(guesser, table.entries, table.stem_of)
    lemma_entries = np.full(len(dictionary.words), -1)
    lemmas = np.flatnonzero(casing.usual >= 0)
    lemma_entries[lemmas] = table.entries.find(dictionary.words.take(lemmas))
    wrong = [np.zeros(0, np.int64)]
    for first in range(0, len(vetted.rare_pairs), _BATCH):
        progress.info("Lexicon: checking the rules on %s of %s rare forms", f"{first:,}", f"{len(vetted.rare_pairs):,}")
        pairs, spelled = vetted.rare_pairs[first : first + _BATCH], vetted.rare_spelled[first : first + _BATCH]
        forms = dictionary.words.take(dictionary.forms[pairs])
        found = guess.entries(forms.codes, forms.offsets)
        is_right = (found >= 0) & (table.stem_of[found] == lemma_entries[dictionary.lemmas[pairs]])
        is_right &= table.spelled[found] == spelled
        wrong.append(first + np.flatnonzero(~is_right & (table.entries.find(forms) < 0)))
    return np.concatenate(wrong)


def _with_exceptions(table: Settled, guesser: Guesser, rare: Claims) -> tuple[Settled, Guesser]:
    """Return both with the rare forms added. No guess sees them, so every right one stays right."""
    forms, ids = rare.forms.distinct()
    firsts = np.unique(ids, return_index=True)[1]
    stem_of = table.entries.find(rare.lemmas)[firsts]
    order = np.argsort(stem_of, kind="stable")  # side by side, a lemma's forms compress well

    def longer(array: Array, values: Array | int) -> Array:
        return np.append(array, np.broadcast_to(values, len(forms))[order].astype(array.dtype))

    table = Settled(
        table.entries.join(forms.take(order)),
        longer(table.stem_of, stem_of),
        longer(table.reasons, Reason.RARE),
        longer(table.percents, 100),
        longer(table.spelled, np.asarray(rare.spelled)[firsts]),
        longer(table.links, -1),
    )
    return table, guesser._replace(
        standing=longer(guesser.standing, Standing.HIDDEN), commonness=longer(guesser.commonness, 0)
    )


def _spellings(
    table: Settled, pool: Strings, homographs: Mapping[str, str], nouns: bool, spelling: Spelling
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

    lemmas = sorted({*written, *homographs.values()})
    candidates = {**homographs, **dict(zip(lemmas, lemmas))}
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
    casing = Casing(paradigms)
    corrected, pool = _corrected(
        knowledge.corrections, paradigms.dictionary.spellings, casing.capitalises_nouns, spelling
    )
    certain = zip(corrected.forms, corrected.lemmas, np.asarray(corrected.is_apart).tolist())
    vetted = vet(
        casing, rows, chances, {form: lemma for form, lemma, is_apart in certain if form == lemma or not is_apart}
    )
    lengths = paradigms.words.lengths[paradigms.dictionary.forms[vetted.rare_pairs]]
    shortest = np.argsort(lengths, kind="stable")[: max(_VISIBLE_FORMS - len(paradigms.listed), 0)]
    table = settle([*vetted.claims, _rare_claims(casing, vetted, np.sort(shortest), Reason.DICTIONARY), corrected])
    table = table.with_claims(respelling_claims(table, spelling.language, paradigms.words))
    return CommonTable(table, _for_table(guesser, table, paradigms), casing, vetted, pool)


def assemble(
    paradigms: Paradigms, rows: Candidates, chances: Array, guesser: Guesser, knowledge: Knowledge, spelling: Spelling
) -> TableLexicon:
    """Return the lexicon, given the chance of each candidate and a guesser that has its network."""
    table, guesser, casing, vetted, pool = common_table(paradigms, rows, chances, guesser, knowledge, spelling)
    missed = _mispredicted(casing, vetted, table, guesser)
    table, guesser = _with_exceptions(table, guesser, _rare_claims(casing, vetted, missed, Reason.RARE))
    capitalised_corrections = {form: lemma for form, lemma in knowledge.corrections.items() if form != form.lower()}
    homographs = {word: lemma for word, lemma in vetted.homographs.items()} | capitalised_corrections
    size = len(table.entries)
    return TableLexicon(
        table.entries,
        table.stem_of,
        table.reasons,
        table.links,
        table.percents,
        _NO_RULES,
        _NO_RULES,
        _SHORTEST_MEMBER,
        PartTable.empty(size),
        guesser,
        _spellings(table, pool, homographs, casing.capitalises_nouns, spelling),
    )

"""An analyzer as chains of stock filters.

A table gives a word's terms as one token, which a later step parts. A synonym filter would not do: Elasticsearch passes
its rules through the steps before it, which stem a part again and drop the mark that starts an Indic morph.
"""

from collections.abc import Iterable, Sequence
from unicodedata import category

from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from morphseg.lexicon._parts import ALONE
from morphseg.lexicon.affix_rules import Rules
from morphseg.lexicon.table import SUFFIX_ROUNDS, TableLexicon
from morphseg.text.rules import literal
from morphseg.text.spelling import Spelling
from morphseg.text.words import MAX_WORD_LENGTH
from morphseg_lucene import patterns, tables
from morphseg_lucene.patterns import FOUND
from morphseg_lucene.steps import SEPARATOR, Chains, LookUp, Replace, Spread, Stack, Step, Stop
from morphseg_lucene.words import word_steps

# The files have no escapes for their own syntax, so within the chain these characters have stand-ins.
_RESERVED = {"comma": (",", "\ue001"), "hash": ("#", "\ue002"), "equals": ("=", "\ue003")}
_STAND_INS = str.maketrans(dict(_RESERVED.values()))
_LAST_OF_ONE_UNIT = "\uffff"


def _hidden(text: str) -> str:
    return text if text.isalpha() else text.translate(_STAND_INS)


def _look_up(name: str, table: tables.Table, marker: str = "") -> list[Step]:
    rules = {_hidden(word): marker + SEPARATOR.join(map(_hidden, terms)) for word, terms in table.items()}
    return [LookUp(name, rules)] if rules else []


def _stop(name: str, words: Iterable[str]) -> list[Step]:
    listed = sorted(map(_hidden, words))
    return [Stop(name, listed)] if listed else []


def _strips(rules: Rules) -> dict[str, int]:
    return dict(zip(map(_hidden, rules.affixes), rules.strips.tolist()))


def _stemming(analyzer: Analyzer, stemmer: TableLexicon, more: Iterable[str]) -> list[Step]:
    """The steps of `TableLexicon`. Patterns ignore the flag that a table sets, so its terms carry a marker."""
    recipe = maker_of(analyzer).recipe
    table = tables.entry_table(recipe, stemmer)
    entries = _look_up("stems", table, FOUND)
    steps = [*_look_up("exceptions", tables.exception_table(analyzer, stemmer, more, table), FOUND), *entries]
    if stemmer.prefixes.strips.any():
        steps += [Replace("prefix", patterns.prefix_pattern(_strips(stemmer.prefixes), stemmer.shortest)), *entries]
    if stemmer.suffixes.strips.any():
        suffix = Replace("suffix", patterns.suffix_pattern(_strips(stemmer.suffixes), stemmer.shortest), "$1")
        steps += [suffix, *entries] * SUFFIX_ROUNDS
    steps += _look_up("renamed", tables.renamed_table(recipe, stemmer), FOUND)
    if recipe.name == "parts":
        steps.append(Replace("alone", f"^[^{literal(FOUND)}]{{1,{MAX_WORD_LENGTH}}}+$", f"$0{SEPARATOR}$0{ALONE}"))
    return [*steps, Replace("unmark", f"^{literal(FOUND)}")]


def _punctuation(steps: list[Step], spelling: Spelling) -> str:
    """All but letters, marks and digits that a term can have, with stand-ins."""
    found = {*spelling.joining_marks, *spelling.word_characters, ALONE}
    found.update(_hidden("".join(found)))
    for table in {step.name: step.table for step in steps if isinstance(step, LookUp)}.values():
        found.update("".join(table), "".join(table.values()))
    marks = [each for each in found - {SEPARATOR, FOUND} if category(each)[0] not in "LMN"]
    return "".join(sorted(mark for mark in marks if mark <= _LAST_OF_ONE_UNIT))


def _with_stand_ins(steps: list[Step], punctuation: str) -> list[Step]:
    used = {name: pair for name, pair in _RESERVED.items() if pair[1] in punctuation}
    hide = [Replace(f"hide_{name}", literal(mark), stand_in) for name, (mark, stand_in) in used.items()]
    show = [Replace(f"show_{name}", literal(stand_in), mark) for name, (mark, stand_in) in used.items()]
    return [*hide, *steps, *show]


def chains_of(analyzer: Analyzer, stemmer: TableLexicon, more: Sequence[str]) -> Chains:
    """`more` are folded words to list beside the model's own."""
    recipe = maker_of(analyzer).recipe
    spelling = recipe.spelling
    stopped = tables.tokens_among(recipe.stops.words, spelling)
    if recipe.name == "morphs":
        words = tables.vocabulary(analyzer, more)
        steps = _stop("stopwords", stopped.union(filter(recipe.stops_word, words)))
        steps += _look_up("morphs", tables.morph_table(analyzer, words))
    else:
        steps = _stop("stopwords", stopped)
        if spelling.suffix_marks:  # a word is stopped with its suffix or without
            steps += [Replace("host", patterns.by_code_points(spelling.suffix_pattern())), *steps]
        steps += _stemming(analyzer, stemmer, more)
    punctuation = _punctuation(steps, spelling)
    stop_terms = _stop("stopterms", (term for term in recipe.stops.terms if term.split() == [term]))
    to_words = word_steps(spelling)

    def chain(*parting: Step) -> list[Step]:
        return to_words + _with_stand_ins([*steps, *parting, *stop_terms], punctuation)

    if recipe.name == "stem":
        return Chains(chain())
    spread = chain(Spread("spread", punctuation))
    if recipe.name == "morphs":
        return Chains(spread)
    return Chains(chain(Stack("stack")), search=spread, phrase=chain(Replace("first", f"{literal(SEPARATOR)}.*")))

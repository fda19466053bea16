"""The export of a model that has no affix rules: a table of its listed words. Indexes depend on these files."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

from morphseg import Analyzer
from morphseg.api.analyzer import maker_of
from morphseg.terms.maker import Recipe
from morphseg.text.spelling import Spelling
from morphseg_lucene import elasticsearch, solr, tables
from morphseg_lucene.solr import Element, Files


class _Export(NamedTuple):
    name: str
    stems: bool  # or else morphs, which go in a synonym file
    mappings: dict[str, str]
    word_pattern: str
    rules: list[str]
    stopwords: list[str]  # before the table
    stopterms: list[str]  # after it


def _rule_lines(recipe: Recipe, words: list[str], target: str) -> Iterator[str]:
    for word, terms in tables.terms_of(recipe.scheme, words):
        sides = [word, " ".join(terms)]
        if word in recipe.stops.words or terms in ([], [word]):
            continue
        if recipe.name == "morphs":
            yield " => ".join(re.sub(r"[\\,=#]", r"\\\g<0>", side) for side in sides)
        elif target == "solr":
            yield "\t".join(sides)
        elif not re.search(",|=>", sides[1]):  # an override's term may have them, and this table has no escapes
            yield " => ".join(sides)


def _character_mappings(words: list[str], spelling: Spelling) -> dict[str, str]:
    """What our folding does beyond Lucene's lower-casing, for the letters of these words."""
    alphabet = set("".join(words))
    mappings = dict(spelling.rules.characters)
    letters = list(filter(str.isalpha, map(chr, range(0x10000))))
    for letter, folded in zip(letters, spelling.fold_many(letters)):
        if alphabet.issuperset(folded):
            for form in (letter, normalize("NFD", letter)):
                if form.lower() != folded:
                    mappings.setdefault(form, folded)
    return mappings


def _solr_files(export: _Export) -> Files:
    name = export.name
    files = {f"{name}-mapping.txt": solr.mapping_lines(export.mappings)}

    def reading(factory: str, option: str, kind: str, lines: list[str]) -> Element:
        return "filter", factory, {option: solr.add_shards(files, f"{name}-{kind}", lines)}

    steps: list[Element] = [
        ("charFilter", "MappingCharFilter", {"mapping": f"{name}-mapping.txt"}),
        ("tokenizer", "PatternTokenizer", {"pattern": export.word_pattern, "group": "0"}),
        ("filter", "LowerCaseFilter", {}),
    ]
    flatten: Element = ("filter", "FlattenGraphFilter", {})
    if export.stopwords:
        steps.append(reading("StopFilter", "words", "stopwords", export.stopwords))
    if export.stems:
        steps.append(reading("StemmerOverrideFilter", "dictionary", "stems", export.rules))
    else:
        steps += [reading("SynonymGraphFilter", "synonyms", "morphs", export.rules), flatten]
    if export.stopterms:
        steps.append(reading("StopFilter", "words", "stopterms", export.stopterms))
    for_queries = [step for step in steps if step != flatten]
    return files | solr.field_type(name, [({"type": "index"}, steps), ({"type": "query"}, for_queries)])


def _elasticsearch_files(export: _Export) -> Files:
    name = export.name
    table = f"{name}-{'stems' if export.stems else 'morphs'}.txt"
    kind, key = ("stemmer_override", "rules_path") if export.stems else ("synonym_graph", "synonyms_path")
    files, filters = {table: export.rules}, {f"{name}_table": {"type": kind, key: f"analysis/{table}"}}
    chain = ["lowercase", f"{name}_table", *([] if export.stems else ["flatten_graph"])]
    for kind, stopped, place in [("stopterms", export.stopterms, len(chain)), ("stopwords", export.stopwords, 1)]:
        if stopped:
            files[f"{name}-{kind}.txt"] = stopped
            filters[f"{name}_{kind}"] = {"type": "stop", "stopwords_path": f"analysis/{name}-{kind}.txt"}
            chain.insert(place, f"{name}_{kind}")
    analysis: dict[str, Any] = {
        "char_filter": {f"{name}_fold": {"type": "mapping", "mappings": elasticsearch.mapping_lines(export.mappings)}},
        "tokenizer": {f"{name}_words": {"type": "pattern", "pattern": export.word_pattern, "group": 0}},
        "filter": filters,
        "analyzer": {
            name: {"type": "custom", "char_filter": [f"{name}_fold"], "tokenizer": f"{name}_words", "filter": chain}
        },
    }
    return files | elasticsearch.settings(name, analysis)


def files_of(analyzer: Analyzer, target: str, name: str, more: Iterable[str]) -> Files:
    recipe = maker_of(analyzer).recipe
    spelling, stems = recipe.spelling, recipe.name == "stem"
    listed = sorted(tables.vocabulary(analyzer, more))
    words, terms = (tables.tokens_among(part, spelling) for part in recipe.stops)
    # A stop filter before a synonym file can invalidate its rules.
    before, after = (sorted(words), sorted(terms)) if stems else ([], sorted(words | terms))
    rules = list(_rule_lines(recipe, listed, target))
    export = _Export(name, stems, _character_mappings(listed, spelling), spelling.word_pattern(), rules, before, after)
    return _solr_files(export) if target == "solr" else _elasticsearch_files(export)

"""Writes the tables in each engine's syntax, with the configuration that wires them up."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from morphseg import Analyzer, InputError
from morphseg.errors import check_choice
from morphseg.formats.files import FilePath, check_not_inputs, write_text
from morphseg.terms.analyzer import maker_of
from morphseg.training.reading import Reader, Source
from morphseg_lucene import tables

TARGETS = ("elasticsearch", "opensearch", "solr")
SOLR_FILE_SIZE = 900_000  # bytes; ZooKeeper, which holds SolrCloud's configuration, stops just under 1 MB


def _escaped(text: str) -> str:
    units = text.encode("utf-16-be").hex()
    return "".join(f"\\u{units[at : at + 4]}" for at in range(0, len(units), 4))


def _shards(lines: Iterable[str], limit: float) -> Iterator[list[str]]:
    shard: list[str] = []
    size = 0
    for line in lines:
        if shard and size + len(line.encode()) + 1 > limit:
            yield shard
            shard, size = [], 0
        shard.append(line)
        size += len(line.encode()) + 1
    yield shard


def _rule_lines(rules: Iterable[tuple[str, list[str]]], target: str, stems: bool) -> Iterator[str]:
    """Words can hold commas and the user's own letters, which mean something in these files."""
    for word, terms in rules:
        sides = [word, " ".join(terms)]
        if not stems:
            yield " => ".join(re.sub(r"[\\,=#]", r"\\\g<0>", side) for side in sides)
        elif word.startswith("#"):
            continue  # a table of stems has no escapes, so this word passes through
        elif target == "solr":
            yield "\t".join(sides)
        elif not re.search(",|=>", " ".join(sides)):
            yield " => ".join(sides)


def _solr_files(
    name: str, stems: bool, rules: list[str], stops: tuple[list[str], list[str]], text: tables.TextRules
) -> dict[str, list[str]]:
    files = {f"{name}-mapping.txt": [f'"{_escaped(old)}" => "{_escaped(new)}"' for old, new in text.mappings.items()]}

    def sharded(kind: str, lines: list[str]) -> str:
        shards = {f"{name}-{kind}-{n}.txt": shard for n, shard in enumerate(_shards(lines, SOLR_FILE_SIZE), 1)}
        files.update(shards)
        return ",".join(shards)

    steps: list[tuple[str, str, dict[str, str]]] = [
        ("charFilter", "MappingCharFilter", {"mapping": f"{name}-mapping.txt"}),
        ("tokenizer", "PatternTokenizer", {"pattern": text.words, "group": "0"}),
        ("filter", "LowerCaseFilter", {}),
    ]
    if text.accents:
        steps.insert(1, ("charFilter", "PatternReplaceCharFilter", {"pattern": text.accents, "replacement": ""}))
    stop = [("filter", "StopFilter", {"words": sharded("stopwords", stops[0])})] if stops[0] else []
    steps += stop
    if text.suffixes:  # a word is stopped with its suffix or without
        steps += [("filter", "PatternReplaceFilter", {"pattern": text.suffixes, "replacement": ""}), *stop]
    if stems:
        steps.append(("filter", "StemmerOverrideFilter", {"dictionary": sharded("stems", rules)}))
    else:
        steps += [
            ("filter", "SynonymGraphFilter", {"synonyms": sharded("morphs", rules)}),
            ("filter", "FlattenGraphFilter", {}),
        ]
    if stops[1]:
        steps.append(("filter", "StopFilter", {"words": sharded("stopterms", stops[1])}))
    attributes = {
        "name": name,
        "class": "solr.TextField",
        "positionIncrementGap": "100",
        "autoGeneratePhraseQueries": "false",
    }
    field_type = ElementTree.Element("fieldType", attributes)
    for use in ("index", "query"):
        analyzer = ElementTree.SubElement(field_type, "analyzer", type=use)
        for tag, factory, options in steps:
            if use == "index" or factory != "FlattenGraphFilter":
                ElementTree.SubElement(analyzer, tag, {"class": f"solr.{factory}Factory", **options})
    ElementTree.indent(field_type)
    return files | {f"{name}-field-type.xml": [ElementTree.tostring(field_type, "unicode")]}


def _elasticsearch_files(
    name: str, stems: bool, rules: list[str], stops: tuple[list[str], list[str]], text: tables.TextRules
) -> dict[str, list[str]]:
    table = f"{name}-{'stems' if stems else 'morphs'}.txt"
    kind, key = ("stemmer_override", "rules_path") if stems else ("synonym_graph", "synonyms_path")
    files, filters = {table: rules}, {f"{name}_table": {"type": kind, key: f"analysis/{table}"}}
    chain = ["lowercase", f"{name}_table", *([] if stems else ["flatten_graph"])]
    for kind, stopped, place in [("stopterms", stops[1], len(chain)), ("stopwords", stops[0], 1)]:
        if stopped:
            files[f"{name}-{kind}.txt"] = stopped
            filters[f"{name}_{kind}"] = {"type": "stop", "stopwords_path": f"analysis/{name}-{kind}.txt"}
            chain.insert(place, f"{name}_{kind}")
    folding = [f"{_escaped(old)}=>{_escaped(new)}" for old, new in text.mappings.items()]
    char_filters: dict[str, Any] = {f"{name}_fold": {"type": "mapping", "mappings": folding}}
    if text.accents:
        char_filters[f"{name}_accents"] = {"type": "pattern_replace", "pattern": text.accents, "replacement": ""}
    if text.suffixes:
        filters[f"{name}_suffixes"] = {"type": "pattern_replace", "pattern": text.suffixes, "replacement": ""}
        chain[1:1] = [*([f"{name}_stopwords"] if stops[0] else []), f"{name}_suffixes"]
    analysis: dict[str, Any] = {
        "char_filter": char_filters,
        "tokenizer": {f"{name}_words": {"type": "pattern", "pattern": text.words, "group": 0}},
        "filter": filters,
        "analyzer": {
            name: {"type": "custom", "char_filter": list(char_filters), "tokenizer": f"{name}_words", "filter": chain}
        },
    }
    return files | {f"{name}-settings.json": [json.dumps({"settings": {"analysis": analysis}}, indent=2)]}


def export(
    analyzer: Analyzer, folder: FilePath, target: str, *, name: str = "morphseg", words: Source | None = None
) -> list[Path]:
    """Write the files that make a search engine analyse the listed words as `analyzer` does.

    Args:
        analyzer: With the scheme `stem` or `morphs`.
        folder: Where the files go; it is made if need be.
        target: `elasticsearch`, `opensearch` or `solr`.
        name: Of the analyzer or field type, and the start of each file's name.
        words: More words to list beside the model's own: anything that `morphseg.train` takes.

    Returns:
        The files, with the configuration last.
    """
    return write(make_files(analyzer, target, name, words), folder)


def make_files(analyzer: Analyzer, target: str, name: str, words: Source | None) -> dict[str, list[str]]:
    """The lines of each file, by its name."""
    check_choice("search engine", target, TARGETS)
    if maker_of(analyzer).recipe.name == "hybrid":
        raise InputError("A table cannot carry hybrid's query weights. Export stem or morphs, or see docs/lucene.md.")
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", name):
        raise InputError(f"{name!r} cannot name an analyzer and its files. Use letters, digits, - and _.")
    spelling, stems = maker_of(analyzer).recipe.spelling, maker_of(analyzer).recipe.name == "stem"
    listed = tables.vocabulary(analyzer, () if words is None else Reader(spelling).read(words).words)
    rules = list(_rule_lines(tables.rules(analyzer, listed), target, stems))
    make = _solr_files if target == "solr" else _elasticsearch_files
    return make(name, stems, rules, tables.stopwords(analyzer), tables.text_rules(listed, spelling, stems))


def write(files: dict[str, list[str]], folder: FilePath, inputs: Iterable[FilePath | None] = ()) -> list[Path]:
    check_not_inputs([Path(folder, file_name) for file_name in files], inputs)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for file_name, lines in files.items():
        with write_text(Path(folder, file_name)) as file:
            file.write("".join(f"{line}\n" for line in lines))
    return [Path(folder, file_name) for file_name in files]

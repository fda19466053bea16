"""Chains as index settings for Elasticsearch and OpenSearch, and the files that they name."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from morphseg_lucene import steps
from morphseg_lucene.solr import Files
from morphseg_lucene.steps import Chains, Step, escaped


def mapping_lines(mappings: Mapping[str, str]) -> list[str]:
    return [f"{escaped(old)}=>{escaped(new)}" for old, new in mappings.items()]


def _definition(step: Step, file_name: str, files: Files) -> tuple[str, dict[str, Any]]:
    """The section of the settings that the step belongs in, and its entry there."""

    def path(lines: Iterable[str]) -> str:
        files[file_name] = list(lines)
        return f"analysis/{file_name}"

    match step:
        case steps.MapText(_, mappings):
            return "char_filter", {"type": "mapping", "mappings_path": path(mapping_lines(mappings))}
        case steps.ReplaceInText(_, pattern, replacement):
            return "char_filter", {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}
        case steps.Tokenize(_, pattern):
            return "tokenizer", {"type": "pattern", "pattern": pattern, "group": 0}
        case steps.Replace(_, pattern, replacement):
            return "filter", {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}
        case steps.Stop(_, words):
            return "filter", {"type": "stop", "stopwords_path": path(words)}
        case steps.LookUp(_, table):
            return "filter", {"type": "stemmer_override", "rules_path": path(map(" => ".join, table.items()))}
        case steps.Stack(_, pattern):
            return "filter", {"type": "pattern_capture", "patterns": [pattern], "preserve_original": False}
        case steps.Spread():
            off = ["split_on_case_change", "split_on_numerics", "stem_english_possessive", "adjust_offsets"]
            return "filter", {"type": "word_delimiter_graph", "type_table": step.types(), **dict.fromkeys(off, False)}
    raise TypeError(step)


def settings(name: str, analysis: dict[str, Any], **more: object) -> Files:
    return {f"{name}-settings.json": [json.dumps({"settings": {"analysis": analysis, **more}}, indent=2)]}


def files_of(chains: Chains, name: str) -> Files:
    """Each filter is defined once, and so its table is loaded once."""
    files: Files = {}
    analysis: dict[str, Any] = {"char_filter": {}, "tokenizer": {}, "filter": {}, "analyzer": {}}
    sections: dict[str, str] = {}
    for analyzer, chain in zip([name, f"{name}_search", f"{name}_phrase"], filter(None, chains)):
        used: dict[str, list[str]] = {"char_filter": [], "tokenizer": [], "filter": []}
        for step in chain:
            key = f"{name}_{step.name}"
            if key not in sections:
                sections[key], definition = _definition(step, f"{name}-{step.name}.txt", files)
                analysis[sections[key]][key] = definition
            used[sections[key]].append(key)
        analysis["analyzer"][analyzer] = {"type": "custom", **used, "tokenizer": used["tokenizer"][0]}
    if chains.search:  # by default a document's length counts positions, while the mean length counts terms
        return files | settings(name, analysis, similarity={name: {"type": "BM25", "discount_overlaps": False}})
    return files | settings(name, analysis)

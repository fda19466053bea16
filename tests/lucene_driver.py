"""Loads exported files into real Lucene, for the tests and for benchmarks/lucene.py.

It is Debian's Lucene 8, unless MORPHSEG_LUCENE names the jars of another.
"""

import json
import os
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

Row = Sequence[str]

_PARTS = ("core", "analyzers-common", "queryparser", "sandbox", "queries")
_DEBIAN = [str(jar) for part in _PARTS for jar in Path("/usr/share/java").glob(f"lucene-{part}-8*.jar")]
JARS = os.environ.get("MORPHSEG_LUCENE") or os.pathsep.join(_DEBIAN)


class Lucene:
    """Compiles `Driver.java` into a folder, and runs it."""

    def __init__(self, classes: Path, *java_options: str) -> None:
        path = os.pathsep.join([str(classes), JARS])
        source = Path(__file__).parent / "integrations" / "Driver.java"
        subprocess.run(["javac", "-proc:none", "-cp", path, "-d", classes, source], check=True)
        self.command = ["java", "-XX:+UseSerialGC", *java_options, "-cp", path, "Driver"]

    def __call__(self, folder: Path, rows: Iterable[Row]) -> list[list[str]]:
        """The answers to those rows that ask something."""
        text = "".join("\t".join(row) + "\n" for row in rows)
        done = subprocess.run([*self.command, folder], input=text, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise RuntimeError(done.stderr)
        return [line.split() for line in done.stdout.splitlines()]


def solr_chain(path: Path) -> Iterator[Row]:
    """The rows that build a field type's first analyzer."""
    for step in ElementTree.parse(path).findall("analyzer")[0]:
        name = step.attrib.pop("class").removeprefix("solr.").removesuffix("Factory").removesuffix("Filter")
        name = name.removesuffix("Char").removesuffix("Tokenizer")
        yield [step.tag, name, *(cell for pair in step.items() for cell in pair)]
    yield ["build"]


def _factory(definition: dict[str, Any], folder: Path) -> Row:
    """The Lucene factory that Elasticsearch's documentation says a definition stands for, with its options."""

    def lines(path: str) -> list[str]:
        return (folder / path.removeprefix("analysis/")).read_text("utf-8").splitlines()

    def written(rules: Iterable[str]) -> str:
        name = f"converted-{len(list(folder.iterdir()))}"
        (folder / name).write_text("".join(f"{rule}\n" for rule in rules), "utf-8")
        return name

    def override(rule: str) -> str:
        word, term = rule.split("=>")
        if "," in rule:
            raise ValueError(f"Elasticsearch reads a comma as a list of words: {rule}")
        return f"{word.strip()}\t{term.strip()}"

    match definition:
        case {"type": "mapping", "mappings_path": path}:
            return ["mapping", "mapping", written('"{}" => "{}"'.format(*rule.split("=>")) for rule in lines(path))]
        case {"type": "pattern", "pattern": pattern, "group": group}:
            return ["pattern", "pattern", pattern, "group", str(group)]
        case {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}:
            return ["patternReplace", "pattern", pattern, "replacement", replacement]
        case {"type": "stop", "stopwords_path": path}:
            return ["stop", "words", written(lines(path))]
        case {"type": "stemmer_override", "rules_path": path}:
            return ["stemmerOverride", "dictionary", written(map(override, lines(path)))]
        case {"type": "pattern_capture", "patterns": [pattern], "preserve_original": preserve}:
            return ["patternCaptureGroup", "pattern", pattern, "preserve_original", json.dumps(preserve)]
        case {"type": "word_delimiter_graph", "type_table": types, "adjust_offsets": adjust, **flags}:
            row = ["wordDelimiterGraph", "types", written(types), "adjustOffsets", json.dumps(adjust)]
            for flag, value in flags.items():
                first, *others = flag.split("_")
                row += [first + "".join(map(str.title, others)), str(int(value))]
            return row
    raise ValueError(definition)


def elasticsearch_chain(path: Path, name: str = "morphseg") -> Iterator[Row]:
    """The rows that build an analyzer of the index settings."""
    analysis = json.loads(path.read_text("utf-8"))["settings"]["analysis"]
    analyzer = analysis["analyzer"][name]
    for section, tag in {"char_filter": "charFilter", "tokenizer": "tokenizer", "filter": "filter"}.items():
        keys = [analyzer[section]] if section == "tokenizer" else analyzer[section]
        factories = {key: _factory(analysis[section][key], path.parent) for key in dict.fromkeys(keys)}
        yield from ([tag, *factories[key]] for key in keys)
    yield ["build"]


def elasticsearch_similarity(path: Path) -> Row:
    """The row that starts an index with the settings' similarity."""
    similarity = json.loads(path.read_text("utf-8"))["settings"]["similarity"]["morphseg"]
    return ["discountOverlaps", json.dumps(similarity["discount_overlaps"])]

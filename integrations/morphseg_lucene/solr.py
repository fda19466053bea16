"""A chain as a field type for Solr, and the files that it names."""

from collections.abc import Iterable, Iterator, Mapping
from xml.etree import ElementTree

from morphseg_lucene import steps
from morphseg_lucene.steps import Chains, Step, escaped

FILE_SIZE = 900_000  # bytes; ZooKeeper, which holds SolrCloud's configuration, stops just under 1 MB

Files = dict[str, list[str]]  # the lines of each file, by its name
Element = tuple[str, str, dict[str, str]]  # a tag, a factory and its options


def _shards(lines: Iterable[str]) -> Iterator[list[str]]:
    shard: list[str] = []
    size = 0
    for line in lines:
        if shard and size + len(line.encode()) + 1 > FILE_SIZE:
            yield shard
            shard, size = [], 0
        shard.append(line)
        size += len(line.encode()) + 1
    yield shard


def add_shards(files: Files, stem: str, lines: Iterable[str]) -> str:
    """Add the lines in files that are small enough. Returns their names, as a factory takes them."""
    shards = {f"{stem}-{number}.txt": shard for number, shard in enumerate(_shards(lines), 1)}
    files.update(shards)
    return ",".join(shards)


def mapping_lines(mappings: Mapping[str, str]) -> list[str]:
    return [f'"{escaped(old)}" => "{escaped(new)}"' for old, new in mappings.items()]


def _element(step: Step, stem: str, files: Files) -> Element:
    match step:
        case steps.MapText(_, mappings):
            return "charFilter", "MappingCharFilter", {"mapping": add_shards(files, stem, mapping_lines(mappings))}
        case steps.ReplaceInText(_, pattern, replacement):
            return "charFilter", "PatternReplaceCharFilter", {"pattern": pattern, "replacement": replacement}
        case steps.Tokenize(_, pattern):
            return "tokenizer", "PatternTokenizer", {"pattern": pattern, "group": "0"}
        case steps.Replace(_, pattern, replacement):
            return "filter", "PatternReplaceFilter", {"pattern": pattern, "replacement": replacement}
        case steps.Stop(_, words):
            return "filter", "StopFilter", {"words": add_shards(files, stem, words)}
        case steps.LookUp(_, table):
            lines = map("\t".join, table.items())
            return "filter", "StemmerOverrideFilter", {"dictionary": add_shards(files, stem, lines)}
        case steps.Stack(_, pattern):
            return "filter", "PatternCaptureGroupFilter", {"pattern": pattern, "preserve_original": "false"}
        case steps.Spread():
            off = dict.fromkeys(["splitOnCaseChange", "splitOnNumerics", "stemEnglishPossessive"], "0")
            types = add_shards(files, stem, step.types())
            return "filter", "WordDelimiterGraphFilter", {"types": types, "adjustOffsets": "false", **off}
    raise TypeError(step)


def field_type(name: str, analyzers: list[tuple[dict[str, str], list[Element]]], stacked: bool = False) -> Files:
    """Each analyzer comes with its attributes. If `stacked`, terms that share a position count as if they did not."""
    attributes = {"class": "solr.TextField", "positionIncrementGap": "100", "autoGeneratePhraseQueries": "false"}
    root = ElementTree.Element("fieldType", {"name": name, **attributes})
    for use, elements in analyzers:
        analyzer = ElementTree.SubElement(root, "analyzer", use)
        for tag, factory, options in elements:
            ElementTree.SubElement(analyzer, tag, {"class": f"solr.{factory}Factory", **options})
    if stacked:
        root.set("synonymQueryStyle", "as_distinct_terms")
        similarity = ElementTree.SubElement(root, "similarity", {"class": "solr.BM25SimilarityFactory"})
        ElementTree.SubElement(similarity, "bool", name="discountOverlaps").text = "false"
    ElementTree.indent(root)
    return {f"{name}-field-type.xml": [ElementTree.tostring(root, "unicode")]}


def files_of(chains: Chains, name: str) -> Files:
    """One analyzer serves documents and queries, since Solr loads a table anew wherever it is named."""
    files: Files = {}
    distinct = {step.name: step for step in chains.documents}
    elements = {key: _element(step, f"{name}-{key}", files) for key, step in distinct.items()}
    return files | field_type(
        name, [({}, [elements[step.name] for step in chains.documents])], stacked=bool(chains.search)
    )

"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from morphseg.api.analyzer import Analyzer
from morphseg.api.loading import load
from morphseg.engines import ENGINES
from morphseg.errors import InputError
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.readers.corpora.counting import INPUT_FORMATS
from morphseg.readers.overrides import read_overrides
from morphseg.readers.stoplists import read_stoplist
from morphseg.terms.overrides import knows_members
from morphseg.terms.schemes import SCHEMES
from morphseg.terms.stoplists import Several
from morphseg.text.spelling import CACHE_SIZE

ModelPath = Annotated[str, Argument(metavar="MODEL", help="A model file, or a ready language such as de.")]
ModelOutput = Annotated[Path, Option("--output", "-o", metavar="MODEL", help="The model file to write.")]
OutputFolder = Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder to write into.")]
TextPath = Annotated[str, Argument(metavar="[FILE]", help="Standard input if left out.", show_default=False)]
Inputs = Annotated[
    list[Path] | None, Argument(metavar="INPUT...", help="Text, tables, folders, collections, models or wordfreq:LANG.")
]
Output = Annotated[
    str, Option("--output", "-o", metavar="FILE", help="Standard output if left out.", show_default=False)
]
EngineName = Annotated[str | None, Option("--engine", metavar="NAME", help=f"{', '.join(ENGINES)}.")]
Language = Annotated[str | None, Option("--language", metavar="CODE", help="A code such as fi or tr.")]
Pretrained = Annotated[
    str | None, Option("--pretrained", metavar="CODE", help="A ready language to add the input to, such as de.")
]
KeepMarks = Annotated[bool, Option("--keep-marks", help="Keep stress, vowel points and other optional marks.")]
WordCharacters = Annotated[
    str, Option("--word-characters", metavar="CHARS", help="Punctuation that the language writes as letters.")
]
AnnotationPaths = Annotated[
    list[Path] | None, Option("--annotations", metavar="FILE", help="Annotated words to learn from; repeatable.")
]
AnnotationColumns = Annotated[
    str | None,
    Option("--annotation-columns", metavar="WORD,MORPHS", help="A table's columns, by name or number; else detected."),
]
SkipUnaligned = Annotated[
    bool, Option("--skip-unaligned", help="Leave out and report annotations whose morphs do not fit their word.")
]
LemmaPaths = Annotated[
    list[Path] | None, Option("--lemmas", metavar="FILE", help="CoNLL-U, UniMorph or form and lemma; repeatable.")
]
Seed = Annotated[int, Option("--seed", min=0, help="Fixes the random choices.")]
Assignments = Annotated[list[str] | None, Option("--set", metavar="KEY=VALUE", help="An engine setting; repeatable.")]
Encoding = Annotated[str | None, Option("--encoding", metavar="NAME", help="Of the input; else detected.")]
InputFormat = Annotated[
    str | None, Option("--input-format", metavar="NAME", help=f"{', '.join(INPUT_FORMATS)}; else detected.")
]
Field = Annotated[str | None, Option("--field", metavar="NAME", help="Read JSON Lines, with the text in this field.")]
InputField = Annotated[
    str | None, Option("--field", metavar="NAME", help="The JSON field, or a table's column by name or number.")
]
OutputFormat = Annotated[
    str | None, Option("--format", metavar="NAME", help="text or jsonl; jsonl by default with --field.")
]
OutputField = Annotated[str, Option("--output-field", metavar="NAME", help="The JSON field for the result.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
SchemeName = Annotated[str, Option("--terms", metavar="SCHEME", help=f"{', '.join(SCHEMES)}.")]
DropAffixes = Annotated[
    int | None, Option("--drop-affixes", min=0, metavar="N", help="Leave out affixes of at most N letters.")
]
StoplistNames = Annotated[
    list[str] | None, Option("--stoplist", metavar="FILE", help="A file of words, or spacy; repeatable.")
]
StopAbove = Annotated[
    float | None, Option("--stop-above", metavar="X", help="Leave out terms above this count or, below 1, this share.")
]
OverridePaths = Annotated[
    list[Path] | None,
    Option("--overrides", metavar="FILE", help="Words with their terms, or alone to protect them; repeatable."),
]


def parse_assignments(assignments: list[str] | None) -> dict[str, str]:
    settings: dict[str, str] = {}
    for assignment in assignments or []:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"{assignment!r} has no value. Write KEY=VALUE, such as alpha=0.5.")
        key = key.strip().replace("-", "_")
        if settings.get(key, value) != value:
            notice.warning("%s is set more than once. Using %r, not %r", key, value, settings[key])
        settings[key] = value
    return settings


def make_analyzer(
    path: FilePath,
    terms: str,
    drop_affixes: int | None,
    stoplist: list[str] | None,
    stop_above: float | None,
    overrides: list[Path] | None,
    encoding: str | None,
    cache_size: int = CACHE_SIZE,
) -> Analyzer:
    model = load(path)
    stopped = read_stoplist(Several(stoplist or ()), core_of(model).spelling, encoding)
    given = read_overrides(overrides or [], core_of(model).spelling, encoding, members=knows_members(core_of(model)))
    return Analyzer(
        model,
        terms,
        drop_affixes=drop_affixes or 0,
        stoplist=stopped,
        stop_above=stop_above,
        overrides=given,
        cache_size=cache_size,
    )

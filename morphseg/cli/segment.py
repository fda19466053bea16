"""`morphseg segment`."""

from typing import Annotated, Any

from typer import Option

from morphseg.analysis import Analysis, texts
from morphseg.cli import options
from morphseg.cli.stream import Stream
from morphseg.model import load
from morphseg.words import word_cache


def describe(analysis: Analysis) -> dict[str, Any]:
    morphs = analysis.morphs
    record = {
        "word": analysis.word,
        "morphs": [morph.text for morph in morphs],
        "roles": [morph.role.value for morph in morphs],
        "stem": analysis.stem,
    }
    extras = {"chain": analysis.chain, "probabilities": analysis.probabilities}
    return record | {key: value for key, value in extras.items() if value}


def segment(
    model: options.ModelPath,
    file: options.TextPath = "-",
    words: Annotated[bool, Option("--words", help="One word a line in; word<TAB>m1 m2 out.")] = False,
    joiner: Annotated[str, Option(help="Put between a word's morphs, such as '@@ '.")] = " ",
    output: options.Output = "-",
    format: options.OutputFormat = None,
    field: options.Field = None,
    output_field: Annotated[str, Option(metavar="NAME", help="The JSON field for the result.")] = "",
    encoding: options.Encoding = None,
) -> None:
    """Segment running text, or one word a line."""
    loaded = load(model)

    def joined(batch: list[str]) -> list[str]:
        return [joiner.join(texts(analysis)) for analysis in loaded.segment_many(batch)]

    def described(batch: list[str]) -> list[dict[str, Any]]:
        return list(map(describe, loaded.segment_many(batch)))

    def word_lines(lines: list[str]) -> list[str]:
        batch = [line.strip() for line in lines]
        return [word and f"{word}\t{morphs}" for word, morphs in zip(batch, joined(batch))]

    stream = Stream(file, output, encoding, field, format, output_field or ("" if words else "words"))
    if words:
        stream.run(word_lines, lambda lines: described([line.strip() for line in lines]), loaded.language)
    else:
        stream.run(word_cache(joined).rewrite, word_cache(described, 100_000).expand, loaded.language)

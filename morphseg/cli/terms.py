"""`morphseg terms`."""

from typing import Annotated

from typer import Option

from morphseg.cli import options
from morphseg.cli.stream import Stream
from morphseg.terms.analyzer import maker_of


def terms(
    model: options.ModelPath,
    file: options.TextPath = "-",
    scheme: options.SchemeName = "morphs",
    drop_affixes: options.DropAffixes = None,
    stoplist: options.StoplistName = None,
    stop_above: options.StopAbove = None,
    overrides: options.OverridePaths = None,
    query: Annotated[bool, Option("--query", help="Give query weights, as term^weight.")] = False,
    output: options.Output = "-",
    format: options.OutputFormat = None,
    field: options.Field = None,
    output_field: options.OutputField = "terms",
    encoding: options.Encoding = None,
) -> None:
    """Turn each line of text into its index terms."""
    analyzer = options.make_analyzer(model, scheme, drop_affixes, stoplist, stop_above, overrides, encoding)

    def as_text(texts: list[str]) -> list[str]:
        if query:
            weighted = maker_of(analyzer).query_many(texts)
            return [" ".join(f"{term}^{weight:.4g}" for term, weight in each.items()) for each in weighted]
        return list(map(" ".join, analyzer.terms_many(texts)))

    stream = Stream(file, output, encoding, field, format, output_field or "terms", analyzer.model.language)
    stream.run(as_text, maker_of(analyzer).query_many if query else analyzer.terms_many)

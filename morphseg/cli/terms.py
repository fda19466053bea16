"""`morphseg terms`."""

import os
from functools import partial
from typing import Annotated

from typer import Option

from morphseg.api.analyzer import Analyzer, maker_of
from morphseg.cli import options
from morphseg.cli.stream import Stream
from morphseg.errors import InputError
from morphseg.model import core_of
from morphseg.text.spelling import CACHE_SIZE


def _term_lines(analyzer: Analyzer, texts: list[str]) -> list[str]:
    return list(map(" ".join, analyzer.terms_many(texts)))


def _queries(analyzer: Analyzer, texts: list[str]) -> list[dict[str, float]]:
    return maker_of(analyzer).query_many(texts)


def _query_lines(analyzer: Analyzer, texts: list[str]) -> list[str]:
    return [" ".join(f"{term}^{weight:.4g}" for term, weight in each.items()) for each in _queries(analyzer, texts)]


def terms(
    model: options.ModelPath,
    file: options.TextPath = "-",
    scheme: options.SchemeName = "morphs",
    drop_affixes: options.DropAffixes = None,
    stoplist: options.StoplistNames = None,
    stop_above: options.StopAbove = None,
    overrides: options.OverridePaths = None,
    query: Annotated[bool, Option("--query", help="Give query weights, as term^weight.")] = False,
    output: options.Output = "-",
    format: options.OutputFormat = None,
    field: options.Field = None,
    output_field: options.OutputField = "terms",
    encoding: options.Encoding = None,
    cache_size: Annotated[
        int, Option("--cache-size", min=0, metavar="N", help="The words whose terms each job remembers.")
    ] = CACHE_SIZE,
    jobs: Annotated[int, Option("--jobs", metavar="N", help="Worker processes; -1 is one a core.")] = 1,
) -> None:
    """Turn each line of text into its index terms."""
    if jobs < 1 and jobs != -1:
        raise InputError(f"--jobs is a number of processes, or -1 for one a core, not {jobs}.")
    if jobs == -1:
        jobs = os.cpu_count() or 1
    analyzer = options.make_analyzer(model, scheme, drop_affixes, stoplist, stop_above, overrides, encoding, cache_size)
    if scheme == "morphs":
        _ = core_of(analyzer.model).engine  # a ready one is loaded once, and not by each job
    stream = Stream(file, output, encoding, field, format, output_field or "terms", analyzer.model.language)
    if query:
        stream.run(partial(_query_lines, analyzer), partial(_queries, analyzer), jobs)
    else:
        stream.run(partial(_term_lines, analyzer), analyzer.terms_many, jobs)

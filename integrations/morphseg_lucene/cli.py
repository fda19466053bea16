"""`morphseg export elasticsearch`, `opensearch` and `solr`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Option

from morphseg.cli import options
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.readers.corpora.counting import Reader
from morphseg.wording import counted
from morphseg_lucene.files import make_files, write


def _command(target: str, help: str) -> Callable[..., None]:
    def command(
        model: options.ModelPath,
        output: options.OutputFolder,
        terms: Annotated[str, Option(metavar="SCHEME", help="stem, parts or morphs.")] = "stem",
        drop_affixes: options.DropAffixes = None,
        stoplist: options.StoplistNames = None,
        stop_above: options.StopAbove = None,
        overrides: options.OverridePaths = None,
        words: Annotated[list[Path] | None, Option(help="More words to split, as text or a list; repeatable.")] = None,
        name: Annotated[str, Option(help="Of the analyzer, and the start of each file's name.")] = "morphseg",
        encoding: options.Encoding = None,
    ) -> None:
        analyzer = options.make_analyzer(model, terms, drop_affixes, stoplist, stop_above, overrides, encoding)
        more = Reader(core_of(analyzer.model).spelling, encoding).read(words).to_dict() if words else None
        *tables, configuration = write(
            make_files(analyzer, target, name, more), output, [*(stoplist or []), *(overrides or []), *(words or [])]
        )
        notice.info("Wrote %s, and %s that it names", configuration, counted(len(tables), "file"))

    command.__doc__ = help
    return command


elasticsearch = _command("elasticsearch", "Analysis files and index settings for Elasticsearch.")
opensearch = _command("opensearch", "Analysis files and index settings for OpenSearch.")
solr = _command("solr", "Analysis files and a field type for Solr.")

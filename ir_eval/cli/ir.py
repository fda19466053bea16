"""`morphseg ir`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ir_eval.baselines import BASELINES, has_snowball
from ir_eval.collections import load_collection
from ir_eval.experiment import compare
from ir_eval.measures import MEASURES
from ir_eval.results import Results
from ir_eval.systems import SYSTEMS, System
from morphseg.cli import options
from morphseg.cli.output import print_table
from morphseg.words import language_code


def show(results: Results) -> None:
    systems = results.to_dict()["systems"]
    rows = [[name, *(values[measure] for measure in MEASURES)] for name, values in systems.items()]
    print_table(["system", *MEASURES.values()], rows, digits=4)


def ir(
    collection: Annotated[str, Argument(metavar="COLLECTION", help="A folder, or a file of documents.")],
    language: options.Language = None,
    names: Annotated[
        list[str] | None, Option("--system", metavar="NAME", help=f"{', '.join(SYSTEMS)}; repeatable.")
    ] = None,
    model: Annotated[
        Path | None, Option(help="A model file; else one is learned from the documents.")
    ] = None,
    engine: options.EngineName = None,
    assignments: options.Assignments = None,
    annotations: options.AnnotationPath = None,
    drop_affixes: options.DropAffixes = None,
    stoplist: options.StoplistName = None,
    stop_above: options.StopAbove = None,
    ranker: Annotated[str, Option(metavar="NAME", help="lucene or okapi.")] = "lucene",
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="For runs and results.")
    ] = None,
    topics: Annotated[Path | None, Option(help="The queries, if not in the folder.")] = None,
    qrels: Annotated[Path | None, Option(help="The judgments, if not in the folder.")] = None,
    seed: options.Seed = 0,
    encoding: options.Encoding = None,
) -> None:
    """Compare ways of indexing a test collection."""
    names = names or [name for name in SYSTEMS if name != "snowball" or has_snowball(language_code(language))]
    settings = options.parse_assignments(assignments)
    learned = {
        "model": model,
        "engine": engine,
        "settings": settings,
        "annotations": annotations,
        "drop_affixes": drop_affixes,
    }
    systems = [
        System(name, stoplist=stoplist, stop_above=stop_above, **({} if name in BASELINES else learned))
        for name in names
    ]
    loaded = load_collection(collection, topics=topics, qrels=qrels, language=language, encoding=encoding)
    if output:
        output.mkdir(parents=True, exist_ok=True)
    results = compare(loaded, systems, language=language, ranker=ranker, seed=seed, encoding=encoding)
    show(results)
    if output:
        results.save(output)

"""`morphseg ir`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ir_eval import tables
from ir_eval.baselines import BASELINES
from ir_eval.collections import load_collection
from ir_eval.config import parse_system, read_experiment, run_name
from ir_eval.experiment import compare
from ir_eval.results import Results, check_folder
from ir_eval.systems import SYSTEMS, System
from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.errors import InputError
from morphseg.evaluation.snowball import has_snowball
from morphseg.model import core_of, load
from morphseg.terms.schemes import schemes_of
from morphseg.terms.stoplists import Several
from morphseg.text.words import language_code

Topics = Annotated[list[Path] | None, Option("--topics", help="The queries, if not in the folder; repeatable.")]
Judgments = Annotated[list[Path] | None, Option("--qrels", help="The judgments, if not in the folder; repeatable.")]
ModelFile = Annotated[Path | None, Option("--model", help="A model file; else one is learned from the documents.")]
SYSTEM_HELP = f"{', '.join(SYSTEMS)}; options may follow, as in morphs,engine=flatcat,drop_affixes=3."


def show(results: Results) -> None:
    print_table(*tables.summary(results.to_dict()), digits=4)


def given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value not in (None, {})}


def ir(
    collection: Annotated[
        str, Argument(metavar="COLLECTION", help="A folder, a file of documents, irds:NAME, or an experiment's .toml.")
    ],
    language: options.Language = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    names: Annotated[list[str] | None, Option("--system", metavar="NAME", help=f"{SYSTEM_HELP} Repeatable.")] = None,
    runs: Annotated[list[Path] | None, Option("--run", help="A TREC run file to score too; repeatable.")] = None,
    baseline: Annotated[str | None, Option(metavar="NAME", help="The system to test against; else the first.")] = None,
    model: ModelFile = None,
    engine: options.EngineName = None,
    assignments: options.Assignments = None,
    annotations: options.AnnotationPaths = None,
    drop_affixes: options.DropAffixes = None,
    stoplist: options.StoplistNames = None,
    stop_above: options.StopAbove = None,
    overrides: options.OverridePaths = None,
    ranker: Annotated[str | None, Option(metavar="NAME", help="lucene (the default) or okapi.")] = None,
    depth: Annotated[int | None, Option(min=1, help="Documents to rank for a query; 1000 by default.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="For runs, tables and the report.")
    ] = None,
    as_json: options.Json = False,
    topics: Topics = None,
    qrels: Judgments = None,
    seed: Annotated[int | None, Option(min=0, help="For training; 0 by default.")] = None,
    encoding: options.Encoding = None,
) -> None:
    """Compare ways of indexing a test collection."""
    plan: dict[str, Any] = (
        read_experiment(Path(collection), encoding)
        if collection.lower().endswith(".toml")
        else {"collection": collection}
    )
    plan |= given(language=language, baseline=baseline, ranker=ranker, depth=depth, seed=seed, encoding=encoding)
    plan |= given(keep_marks=keep_marks or None, word_characters=word_characters or None)
    plan |= given(output=output, topics=topics or None, qrels=qrels or None)
    if "collection" not in plan:
        raise InputError(f'{collection} names no collection. Add a line such as: collection = "my-folder"')
    systems: list[System] = plan.pop("system", [])
    if not (systems or names or runs):
        names = [name for name in SYSTEMS if name != "snowball" or has_snowball(language_code(plan.get("language")))]
        if model:
            offered = [*BASELINES, *schemes_of(core_of(load(model)))]
            names = [name for name in names if name in offered]
    learned = given(
        model=model,
        engine=engine,
        settings=options.parse_assignments(assignments),
        annotations=annotations,
        drop_affixes=drop_affixes,
        overrides=overrides or None,
    )
    stopping = given(stoplist=Several(stoplist) if stoplist else None, stop_above=stop_above)
    if (learned and all(name.split(",")[0] in BASELINES for name in names or [])) or (stopping and not names):
        raise InputError(f"No --system would use {', '.join(learned | stopping)}. Add one, such as --system morphs.")
    systems += [parse_system(name, learned | stopping) for name in names or []]
    systems += [System(run_name(path, runs or []), run=path) for path in runs or []]
    files = {key: plan.pop(key, None) for key in ("topics", "qrels")}
    loaded = load_collection(
        plan.pop("collection"), **files, language=plan.get("language"), encoding=plan.get("encoding")
    )
    if folder := plan.pop("output", None):
        check_folder(Path(folder), loaded, systems)  # fail now, not after the work
    results = compare(loaded, systems, **plan)
    if folder:
        results.save(folder)
    if as_json:
        print_json(results.to_dict())
    else:
        show(results)

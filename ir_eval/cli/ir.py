"""`morphseg ir`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ir_eval.api import DEPTH, compare
from ir_eval.collections import load_collection
from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.config import parse_system, read_experiment, run_name
from ir_eval.experiment.measures import chosen_measures
from ir_eval.experiment.repeat import Earlier
from ir_eval.experiment.systems import SYSTEMS, System, language_of, learns_alone
from ir_eval.index.bm25 import K1, B, check_ranker
from ir_eval.report import tables
from ir_eval.report.results import Results, check_folder
from morphseg.api.loading import load
from morphseg.api.training import pretrained_language
from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.cli.train import mention_pretrained
from morphseg.errors import InputError
from morphseg.evaluation.snowball import has_snowball
from morphseg.files.writing import check_not_inputs
from morphseg.log import notice
from morphseg.model import core_of
from morphseg.terms.schemes import schemes_of
from morphseg.terms.stoplists import Several
from morphseg.text.words import language_code

Topics = Annotated[list[Path] | None, Option("--topics", help="The queries, if not in the folder; repeatable.")]
Judgments = Annotated[list[Path] | None, Option("--qrels", help="The judgments, if not in the folder; repeatable.")]
ModelFile = Annotated[
    str | None,
    Option(
        "--model", metavar="MODEL", help="A model file or a ready language; else one is learned from the documents."
    ),
]
TopicFields = Annotated[
    list[str] | None, Option("--topic-fields", metavar="NAMES", help="What makes a query, such as title,description.")
]
DocumentFields = Annotated[
    list[str] | None, Option("--document-fields", metavar="NAMES", help="What is indexed, such as headline,text.")
]
Measures = Annotated[
    list[str] | None,
    Option("--measure", metavar="NAME", help="As ir-measures names it, such as nDCG@20 or RR@10; repeatable."),
]
IgnoreIdentical = Annotated[
    bool | None,
    Option(
        "--ignore-identical-ids/--keep-identical-ids",
        help="Drop a result whose id is the query's, as BEIR does; kept by default.",
        show_default=False,
    ),
]
Repeat = Annotated[Path | None, Option("--repeat", metavar="FILE", help="Repeat the experiment of this results.json.")]
SYSTEM_HELP = f"{', '.join(SYSTEMS)}; options may follow, as in morphs,engine=flatcat,drop_affixes=3."


def show(results: Results) -> None:
    print_table(*tables.summary(results.to_dict(), for_reading=True), digits=4)


def given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value not in (None, {})}


def joined(fields: list[str] | None) -> str | None:
    return ",".join(fields) if fields else None


def _plan(collection: str, earlier: Earlier | None, flags: dict[str, Any]) -> dict[str, Any]:
    """Return the options of earlier results or of an experiment file, and over them the flags."""
    is_experiment = collection.lower().endswith(".toml")
    if earlier and is_experiment:
        raise InputError(f"--repeat takes the place of {collection}. Give the collection itself.")
    if not is_experiment:
        return {"collection": collection, **(earlier.plan(flags) if earlier else {}), **flags}
    plan = read_experiment(Path(collection), flags.get("encoding"))
    if "collection" not in plan:
        raise InputError(f'{collection} names no collection. Add a line such as: collection = "my-folder"')
    return plan | flags


def ir(
    collection: Annotated[
        str, Argument(metavar="COLLECTION", help="A folder, a file of documents, irds:NAME, or an experiment's .toml.")
    ],
    language: options.Language = None,
    pretrained: options.Pretrained = None,
    keep_marks: options.KeepMarks = False,
    word_characters: options.WordCharacters = "",
    names: Annotated[list[str] | None, Option("--system", metavar="NAME", help=f"{SYSTEM_HELP} Repeatable.")] = None,
    runs: Annotated[list[Path] | None, Option("--run", help="A TREC run file to score too; repeatable.")] = None,
    baseline: Annotated[str | None, Option(metavar="NAME", help="The system to test against; else the first.")] = None,
    model: ModelFile = None,
    engine: options.EngineName = None,
    assignments: options.Assignments = None,
    annotations: options.AnnotationPaths = None,
    annotation_columns: options.AnnotationColumns = None,
    skip_unaligned: options.SkipUnaligned = False,
    drop_affixes: options.DropAffixes = None,
    stoplist: options.StoplistNames = None,
    stop_above: options.StopAbove = None,
    overrides: options.OverridePaths = None,
    ranker: Annotated[str | None, Option(metavar="NAME", help="lucene (the default) or okapi.")] = None,
    k1: Annotated[float | None, Option("--k1", help=f"BM25's saturation of counts; {K1} by default.")] = None,
    b: Annotated[float | None, Option("--b", help=f"BM25's correction for length; {B} by default.")] = None,
    measures: Measures = None,
    ignore_identical_ids: IgnoreIdentical = None,
    depth: Annotated[int | None, Option(min=1, help="Documents to rank for a query; 1000 by default.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="For runs, tables and the report.")
    ] = None,
    as_json: options.Json = False,
    topics: Topics = None,
    qrels: Judgments = None,
    topic_fields: TopicFields = None,
    document_fields: DocumentFields = None,
    repeat: Repeat = None,
    seed: Annotated[int | None, Option(min=0, help="For training; 0 by default.")] = None,
    encoding: options.Encoding = None,
) -> None:
    """Compare ways of indexing a test collection."""
    flags = given(language=language, keep_marks=keep_marks or None, word_characters=word_characters or None)
    flags |= given(ranker=ranker, k1=k1, b=b, depth=depth, ignore_identical_ids=ignore_identical_ids)
    flags |= given(baseline=baseline, measures=measures or None, output=output, seed=seed, encoding=encoding)
    flags |= given(annotation_columns=annotation_columns, skip_unaligned=skip_unaligned or None)
    flags |= given(topics=topics or None, qrels=qrels or None)
    flags |= given(topic_fields=joined(topic_fields), document_fields=joined(document_fields))
    earlier = Earlier(repeat, collection) if repeat else None
    plan = _plan(collection, earlier, flags)
    systems: list[System] = plan.pop("system", [])
    if pretrained:
        plan["language"] = pretrained_language(pretrained, plan.get("language"))
    if not (systems or names or runs):
        names = [name for name in SYSTEMS if name != "snowball" or has_snowball(language_code(plan.get("language")))]
        if model:
            offered = [*BASELINES, *schemes_of(core_of(load(model)))]
            names = [name for name in names if name in offered]
    learned = given(
        model=model,
        pretrained=pretrained,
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
    if not earlier and any(map(learns_alone, systems)) and not any(system.pretrained for system in systems):
        mention_pretrained(plan.get("language"))
    plan["language"] = language_of(systems, plan.get("language"))
    # These fail now, not after a long read.
    check_ranker(plan.get("ranker", "lucene"), plan.get("k1", K1), plan.get("b", B))
    chosen_measures(plan.get("measures"), plan.get("depth", DEPTH))
    files = {key: plan.pop(key, None) for key in ("topics", "qrels", "topic_fields", "document_fields")}
    loaded = load_collection(
        plan.pop("collection"), **files, language=plan.get("language"), encoding=plan.get("encoding"), on_disk=True
    )
    if folder := plan.pop("output", None):
        check_not_inputs([Path(folder) / "results.json"], [repeat])
        check_folder(Path(folder), loaded, systems)  # fail now, not after the work
    results = compare(loaded, systems, **plan)
    if folder:
        results.save(folder)
    if as_json:
        print_json(results.to_dict())
    else:
        show(results)
    if earlier:
        earlier.report_differences(results.to_dict())
    if folder:
        notice.info("The report is %s, beside the runs and tables", Path(folder) / "report.html")
    else:
        notice.info("For a report, run files and a LaTeX table, add -o DIR")

"""Indexes a collection with each system, ranks, and measures."""

from collections.abc import Iterable

from ir_eval import runs
from ir_eval.baselines import BASELINES
from ir_eval.bm25 import RANKERS
from ir_eval.builder import SystemBuilder
from ir_eval.collections import Collection, Qrels, load_collection
from ir_eval.measures import evaluate
from ir_eval.outcome import Outcome, retrieve
from ir_eval.results import Results
from ir_eval.systems import System, dropped_affixes, scheme_of
from morphseg.errors import InputError, check_choice
from morphseg.formats.files import FilePath
from morphseg.log import notice
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import check_seed


def _reported(what: str, ids: list[str], effect: str) -> int:
    if ids:
        notice.warning("%d %s (%s%s); %s", len(ids), what, ", ".join(ids[:3]), ", ..." * (len(ids) > 3), effect)
    return len(ids)


def audit(collection: Collection) -> tuple[Qrels, dict[str, int]]:
    """The judgments to score with, and counts of all that is empty or matches nothing."""
    documents, queries = collection.documents, collection.queries
    split = Spelling.of().split  # all spellings agree on whether a text has a word
    qrels = {query: judged for query in queries if (judged := collection.qrels.get(query))}
    if not any(grade > 0 and id in documents for judged in qrels.values() for id, grade in judged.items()):
        raise InputError(
            f"No relevant judgment of {collection.name} matches both a query and a document."
            " Check that the qrels use the same ids."
        )
    problems = {
        "empty_documents": (
            [id for id, text in documents.items() if not split(text[:100]) and not split(text)],
            "they cannot be found",
        ),
        "empty_queries": ([id for id, text in queries.items() if not split(text)], "they score 0"),
        "unjudged_queries": ([id for id in queries if id not in qrels], "they are left out"),
        "unknown_judged_queries": ([id for id in collection.qrels if id not in queries], "they are left out"),
        "unknown_judged_documents": (
            [id for judged in qrels.values() for id in judged if id not in documents],
            "the relevant ones count as missed",
        ),
    }
    return qrels, {key: _reported(key.replace("_", " "), *problem) for key, problem in problems.items()}


def _outcome(
    system: System, builder: SystemBuilder, collection: Collection, qrels: Qrels, ranker: str, depth: int
) -> Outcome:
    outcome = retrieve(builder.term_maker(system), collection, qrels, ranker, depth)
    empty = outcome.facts["empty_documents"], outcome.facts["empty_queries"]
    if any(empty):
        notice.info("%s: %d documents and %d queries have no terms", system.name, *empty)
    engine = None if scheme_of(system) in BASELINES else builder.model(system).engine
    outcome.facts.update(scheme=scheme_of(system), engine=engine, drop_affixes=dropped_affixes(system))
    return outcome


def compare(
    collection: Collection | FilePath,
    systems: Iterable[System | str],
    *,
    language: str | None = None,
    keep_marks: bool = False,
    word_characters: str = "",
    baseline: str | None = None,
    ranker: str = "lucene",
    depth: int = 1000,
    seed: int = 0,
    encoding: str | None = None,
) -> Results:
    """Run every system on a collection. Models learn from its documents alone, each model once.

    Args:
        collection: A collection, or what `load_collection` takes.
        systems: Each a `System`, or the name of one with its defaults.
        language: A code such as `"fi"`, for the spelling rules and Snowball.
        keep_marks: As in `morphseg.train`, as is `word_characters`. The baselines obey them too.
        baseline: The name of the system that the others are tested against; else the first.
        ranker: `lucene` or `okapi`.
        depth: Documents to rank for each query.
        seed: For training.
        encoding: The files' encoding, where detection is in doubt.
    """
    chosen = [
        system if isinstance(system, System) else System(system)
        for system in ([systems] if isinstance(systems, str) else systems)
    ]
    names = [system.name for system in chosen]
    if not names or len({name.lower() for name in names}) < len(names):
        raise InputError(f"Give at least one system, and each its own name; these are: {', '.join(names)}.")
    check_choice("baseline", baseline or names[0], names)
    check_choice("ranker", ranker, RANKERS)
    if not isinstance(depth, int) or depth < 1:
        raise InputError(f"The depth is a number of documents, such as 1000, not {depth!r}.")
    check_seed(seed)
    spelling = Spelling.of(language, keep_marks, word_characters)
    language = spelling.language
    if not isinstance(collection, Collection):
        collection = load_collection(collection, language=language, encoding=encoding)
    builder = SystemBuilder(collection.documents.values(), spelling, seed, encoding)
    for system in chosen:
        builder.check(system)
    qrels, problems = audit(collection)
    outside = {
        system.name: runs.read(system.run, collection.queries, collection.documents, depth, encoding)
        for system in chosen
        if system.run
    }
    outcomes = {
        system.name: Outcome(outside[system.name], evaluate(outside[system.name], qrels), {})
        if system.run
        else _outcome(system, builder, collection, qrels, ranker, depth)
        for system in chosen
    }
    facts = {"collection": collection.name, "language": language, "ranker": ranker, "depth": depth, "seed": seed}
    sizes = {"documents": len(collection.documents), "queries": len(qrels)}
    return Results(collection, chosen, outcomes, {**facts, "baseline": baseline or names[0], **sizes, **problems})

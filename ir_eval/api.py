"""Indexes a collection with each system, ranks, and measures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ir_eval.collections import Collection, Qrels, load_collection
from ir_eval.experiment import provenance, runs
from ir_eval.experiment.builder import SystemBuilder
from ir_eval.experiment.capacity import check_capacity
from ir_eval.experiment.identical import audit_identical_ids, without_identical_ids
from ir_eval.experiment.measures import check_judgments, chosen_measures, evaluate, evaluate_others
from ir_eval.experiment.outcome import Outcome, retrieve
from ir_eval.experiment.systems import System, language_of
from ir_eval.index.bm25 import K1, B, check_ranker
from ir_eval.report.results import Results
from morphseg.errors import InputError, check_choice
from morphseg.files.paths import FilePath
from morphseg.log import notice
from morphseg.readers.annotations.reading import Choices
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import check_seed
from morphseg.wording import counted

DEPTH = 1000


def _reported(key: str, ids: list[str], effect: str) -> int:
    if ids:
        plural = key.replace("_", " ")
        singular = plural.replace("queries", "query").removesuffix("s")
        distinct = list(dict.fromkeys(ids))
        examples = ", ".join(distinct[:3]) + ", ..." * (len(distinct) > 3)
        notice.warning("%s (%s); %s", counted(len(ids), singular, plural), examples, effect)
    return len(ids)


def audit(collection: Collection) -> tuple[Qrels, dict[str, int]]:
    """Return the judgments to score with, and counts of all that is empty or matches nothing."""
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
            "no query finds such a document",
        ),
        "empty_queries": ([id for id, text in queries.items() if not split(text)], "such a query scores 0"),
        "unjudged_queries": ([id for id in queries if id not in qrels], "such a query is left out"),
        "unknown_judged_queries": ([id for id in collection.qrels if id not in queries], "such a query is left out"),
        "unknown_judged_documents": (
            [id for judged in qrels.values() for id in judged if id not in documents],
            "a relevant one counts as missed",
        ),
    }
    return qrels, {key: _reported(key, *problem) for key, problem in problems.items()}


@dataclass(frozen=True)
class _Trial:
    """What is the same for every system."""

    collection: Collection
    qrels: Qrels
    builder: SystemBuilder
    ranker: str
    k1: float
    b: float
    depth: int
    ignore_identical_ids: bool
    measures: Sequence[str]

    @property
    def _reach(self) -> int:
        return self.depth + 1 if self.ignore_identical_ids else self.depth

    def read(self, path: FilePath) -> Outcome:
        run = runs.read(path, self.collection.queries, self.collection.documents, self._reach, self.builder.encoding)
        return Outcome(run, evaluate(run, self.qrels), {})

    def search(self, system: System) -> Outcome:
        maker = self.builder.term_maker(system)
        outcome = retrieve(maker, self.collection, self.qrels, self.ranker, self._reach, k1=self.k1, b=self.b)
        documents, queries = outcome.facts["empty_documents"], outcome.facts["empty_queries"]
        if documents or queries:
            empty = counted(documents, "document"), counted(queries, "query")
            notice.info("%s: %s and %s have no terms", system.name, *empty)
        return outcome

    def finish(self, system: System, outcome: Outcome) -> Outcome:
        run, per_query, facts = outcome.run, outcome.per_query, dict(outcome.facts)
        if self.ignore_identical_ids:
            run = without_identical_ids(run, self.depth)
            per_query = evaluate(run, self.qrels)
            if not system.run:
                facts["queries_without_results"] = sum(not len(each.documents) for each in run.rankings.values())
        per_query = per_query | evaluate_others(run, self.qrels, self.measures)
        return replace(
            outcome, run=run, per_query=per_query, facts=facts | provenance.system_facts(system, self.builder)
        )


def _chosen_systems(systems: Iterable[System | str]) -> list[System]:
    listed = [systems] if isinstance(systems, str) else systems
    chosen = [system if isinstance(system, System) else System(system) for system in listed]
    names = [system.name for system in chosen]
    if not names or len({name.lower() for name in names}) < len(names):
        raise InputError(f"Give at least one system, and each its own name; these are: {', '.join(names)}.")
    return chosen


def compare(
    collection: Collection | FilePath,
    systems: Iterable[System | str],
    *,
    language: str | None = None,
    keep_marks: bool = False,
    word_characters: str = "",
    baseline: str | None = None,
    ranker: str = "lucene",
    k1: float = K1,
    b: float = B,
    depth: int = DEPTH,
    measures: Iterable[object] | None = None,
    ignore_identical_ids: bool = False,
    topic_fields: str | Sequence[str] | None = None,
    document_fields: str | Sequence[str] | None = None,
    annotation_columns: str | None = None,
    skip_unaligned: bool = False,
    seed: int = 0,
    encoding: str | None = None,
) -> Results:
    """Run every system on a collection. Models learn from its documents alone, each model once.

    Args:
        collection: A collection, or what `load_collection` takes.
        systems: Each a `System`, or the name of one with its defaults.
        language: A code such as `"fi"`, for the spelling rules and Snowball. A system's `pretrained` sets it.
        keep_marks: As in `morphseg.train`, as is `word_characters`. The baselines obey them too.
        baseline: The name of the system that the others are tested against; else the first.
        ranker: `lucene` or `okapi`.
        k1: How slowly BM25 saturates with a term's count.
        b: How much BM25 corrects for a document's length, from 0 to 1.
        depth: Documents to rank for each query.
        measures: Those of the tables, as ir-measures names them, such as `["nDCG@20", "RR@10"]`.
        ignore_identical_ids: Drop a result whose id is the query's, as BEIR does.
        topic_fields: As in `load_collection`, as is `document_fields`.
        annotation_columns: As in `morphseg.train`, as is `skip_unaligned`. They hold for every system.
        seed: For training.
        encoding: The files' encoding, where detection is in doubt.
    """
    chosen = _chosen_systems(systems)
    baseline = baseline or chosen[0].name
    check_choice("baseline", baseline, [system.name for system in chosen])
    check_ranker(ranker, k1, b)
    if not isinstance(depth, int) or depth < 1:
        raise InputError(f"The depth is a number of documents, such as 1000, not {depth!r}.")
    check_seed(seed)
    names = chosen_measures(measures, depth)
    spelling = Spelling.of(language_of(chosen, language), keep_marks, word_characters)
    if not isinstance(collection, Collection):
        collection = load_collection(
            collection,
            language=spelling.language,
            encoding=encoding,
            topic_fields=topic_fields,
            document_fields=document_fields,
            on_disk=True,
        )
    elif topic_fields or document_fields:
        raise InputError("This collection is already read. Give the fields to load_collection, or a path to compare.")
    choices = Choices(annotation_columns, bool(skip_unaligned))
    builder = SystemBuilder(collection.documents.values(), spelling, seed, encoding, choices)
    for system in chosen:
        builder.check(system)
    qrels, problems = audit(collection)
    check_capacity(collection.documents, chosen)
    check_judgments(names, qrels)
    problems["identical_queries"] = audit_identical_ids(collection, qrels, ignore_identical_ids)

    trial = _Trial(collection, qrels, builder, ranker, float(k1), float(b), depth, bool(ignore_identical_ids), names)
    outside = {system.name: trial.read(system.run) for system in chosen if system.run}  # first, as they may be faulty
    outcomes = {
        system.name: trial.finish(system, outside[system.name] if system.run else trial.search(system))
        for system in chosen
    }
    facts = {
        "collection": collection.name,
        "input": provenance.collection_facts(collection),
        **provenance.spelling_facts(spelling),
        **{key: getattr(trial, key) for key in ("ranker", "k1", "b", "depth", "ignore_identical_ids", "measures")},
        "annotation_columns": choices.columns,
        "skip_unaligned": choices.skip_unaligned,
        "seed": int(seed),
        "encoding": encoding,
        "versions": provenance.versions(),
        "baseline": baseline,
        "documents": len(collection.documents),
        "queries": len(qrels),
    }
    return Results(collection, chosen, outcomes, facts | problems)

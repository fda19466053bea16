"""Retrieval measures, from ir-measures."""

import numpy as np

from ir_eval.collections import Qrels
from ir_eval.runs import Run

MEASURES = {"map": "MAP", "ndcg@10": "nDCG@10", "p@10": "P@10", "recall": "Recall"}
PerQuery = dict[str, dict[str, float]]  # measure, then query


def evaluate(run: Run, qrels: Qrels) -> PerQuery:
    """Each measure for each judged query. A query with no result scores 0."""
    import ir_measures

    numbers = {id: number for number, id in enumerate(run.ids)}
    lists = {}
    for query, judged in qrels.items():
        if query in run.rankings:
            documents = run.rankings[query].documents
            relevant = [numbers[id] for id, grade in judged.items() if grade > 0 and id in numbers]
            hits = np.flatnonzero(np.isin(documents, relevant))
            # What follows the last hit changes no measure, and is most of the run. Ranks stand in for the
            # scores, since ties are already broken.
            head = documents[: hits[-1] + 1].tolist() if len(hits) else []
            lists[query] = {run.ids[number]: -float(rank) for rank, number in enumerate(head)}
    depth = max([1, *map(len, lists.values())])
    names = dict(zip([ir_measures.AP, ir_measures.nDCG @ 10, ir_measures.P @ 10, ir_measures.R @ depth], MEASURES))
    values = {name: dict.fromkeys(qrels, 0.0) for name in MEASURES}
    graded = {query: {id: max(grade, 0) for id, grade in judged.items()} for query, judged in qrels.items()}
    for metric in ir_measures.iter_calc(list(names), graded, {query: found for query, found in lists.items() if found}):
        values[names[metric.measure]][metric.query_id] = float(metric.value)
    return values

"""BEIR's rule for a query that is also a document: drop the result whose id is the query's."""

from ir_eval.collections import Collection, Qrels
from ir_eval.experiment.runs import Run
from ir_eval.index.bm25 import Ranking
from morphseg.log import notice
from morphseg.wording import counted


def without_identical_ids(run: Run, depth: int) -> Run:
    """Return the run without the document that has its query's id.

    The run needs one more result than `depth`, to take that document's place.
    """
    numbers = {id: number for number, id in enumerate(run.ids) if id in run.rankings}
    rankings = {}
    for query, (documents, scores) in run.rankings.items():
        kept = documents != numbers.get(query, -1)
        rankings[query] = Ranking(documents[kept][:depth], scores[kept][:depth])
    return Run(run.ids, rankings)


def _is_copy(query: str, document: str) -> bool:
    """Return whether the document ends with the query's words. A title may stand before them."""
    words = query.split()
    return bool(words) and document.split()[-len(words) :] == words


def audit_identical_ids(collection: Collection, qrels: Qrels, ignored: bool) -> int:
    """Count the queries that are documents too, and warn where the rule, or its absence, costs them a rank."""
    shared = [id for id in qrels if id in collection.documents]
    copies = [id for id in shared if _is_copy(collection.queries[id], collection.documents[id])]
    if copies and not ignored:
        notice.warning(
            "A document has the same id and text for %s, such as %s. Such a query finds itself."
            " --ignore-identical-ids drops that result, as BEIR does",
            counted(len(copies), "query"),
            copies[0],
        )
    lost = [id for id in shared if qrels[id].get(id, 0) > 0]
    if lost and ignored:
        notice.warning(
            "--ignore-identical-ids drops a relevant document for %s, such as %s. The ids may be equal by chance",
            counted(len(lost), "query"),
            lost[0],
        )
    return len(copies)

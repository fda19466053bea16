"""The HTML report: one file, with no script and nothing to fetch."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ir_eval.collections import Collection
from ir_eval.measures import MEASURES
from ir_eval.outcome import Outcome
from ir_eval.tables import LEVEL

_SHOWN = 8  # of the largest gains, and of the largest losses
_BARS = 300


def _rank(outcome: Outcome, query: str, document: str) -> int | None:
    ranking = outcome.run.rankings.get(query)
    ids = [] if ranking is None else [outcome.run.ids[at] for at in ranking.documents.tolist()]
    return ids.index(document) + 1 if document in ids else None


def _explain(collection: Collection, query: str, sides: Mapping[str, Outcome], gained: bool) -> dict[str, Any]:
    """Both systems' terms, against the relevant document that the better one lifts most."""
    worse, better = list(sides.values())[:: 1 if gained else -1]
    relevant = [id for id, grade in collection.qrels[query].items() if grade > 0 and id in collection.documents]
    document = max(
        relevant, key=lambda id: 1 / (_rank(better, query, id) or np.inf) - 1 / (_rank(worse, query, id) or np.inf)
    )
    text, rows = collection.documents[document], []
    for name, outcome in sides.items():
        weights = outcome.analyzer.query(collection.queries[query]) if outcome.analyzer else {}
        held = set(outcome.analyzer.terms(text) if outcome.analyzer else ())
        terms = [(term, weight, term in held) for term, weight in weights.items()]
        rows.append(
            {
                "name": name,
                "ap": outcome.per_query["map"][query],
                "rank": _rank(outcome, query, document),
                "terms": terms,
            }
        )
    return {"id": query, "text": collection.queries[query], "document": document, "passage": text, "sides": rows}


def _comparison(collection: Collection, sides: Mapping[str, Outcome]) -> dict[str, Any]:
    before, after = (outcome.per_query["map"] for outcome in sides.values())
    changes = {query: after[query] - before[query] for query in after}
    order = sorted(changes, key=lambda query: -changes[query])
    gains, losses = (
        [query for query in order if changes[query] > 0],
        [query for query in order[::-1] if changes[query] < 0],
    )
    bars = np.array_split([changes[query] for query in order], min(len(order), _BARS))
    return {
        "counts": (len(gains), len(losses), len(order) - len(gains) - len(losses)),
        "bars": [float(bar.mean()) for bar in bars],
        "gains": [_explain(collection, query, sides, True) for query in gains[:_SHOWN]],
        "losses": [_explain(collection, query, sides, False) for query in losses[:_SHOWN]],
    }


def render(results: Mapping[str, Any], collection: Collection, outcomes: Mapping[str, Outcome]) -> str:
    from jinja2 import Environment, PackageLoader

    baseline = results["baseline"]
    comparisons = {
        name: _comparison(collection, {baseline: outcomes[baseline], name: outcome})
        for name, outcome in outcomes.items()
        if name != baseline
    }
    environment = Environment(
        loader=PackageLoader("ir_eval", "."), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    return environment.get_template("report.html").render(
        results=results, comparisons=comparisons, measures=MEASURES, level=LEVEL
    )

"""The HTML report: one file, with no script and nothing to fetch."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ir_eval.collections import Collection
from ir_eval.experiment.measures import label
from ir_eval.experiment.outcome import Outcome
from ir_eval.report.tables import LEVEL, query_label
from morphseg.wording import counted, p_value

_SHOWN = 8  # of the largest gains, and of the largest losses
_BARS = 300


def _ranks(outcome: Outcome, query: str) -> dict[str, int]:
    ranking = outcome.run.rankings.get(query)
    numbers = [] if ranking is None else ranking.documents.tolist()
    return {outcome.run.ids[number]: rank for rank, number in enumerate(numbers, 1)}


def _matches(outcome: Outcome, query: str, passage: str) -> dict[str, Any]:
    """Return the query's terms, and the passage's words that share one."""
    if not outcome.analyzer:
        return {"terms": None, "words": []}
    weights = outcome.analyzer.query(query)
    shared = [token for token in outcome.analyzer.tokens(passage) if token.term in weights]
    held = {token.term for token in shared}
    return {
        "terms": [(term, weight, term in held) for term, weight in weights.items()],
        "words": list(dict.fromkeys(passage[token.start : token.end] for token in shared)),
    }


def _explain(
    collection: Collection, outcomes: Mapping[str, Outcome], measure: str, query: str, worse: str, better: str
) -> dict[str, Any]:
    """Return each system's matches between the query and the relevant document that `better` lifts most."""
    ranks = {name: _ranks(outcome, query) for name, outcome in outcomes.items()}
    relevant = [id for id, grade in collection.qrels[query].items() if grade > 0 and id in collection.documents]
    document = max(
        relevant, key=lambda id: 1 / ranks[better].get(id, np.inf) - 1 / ranks[worse].get(id, np.inf), default=None
    )
    text, passage = collection.queries[query], "" if document is None else collection.documents[document]
    systems = {
        name: {
            "value": outcome.per_query[measure][query],
            "rank": None if document is None else ranks[name].get(document),
            **_matches(outcome, text, passage),
        }
        for name, outcome in outcomes.items()
    }
    return {"id": query, "text": text, "document": document, "passage": passage, "systems": systems}


def _comparison(
    collection: Collection, outcomes: Mapping[str, Outcome], measure: str, baseline: str, name: str
) -> dict[str, Any]:
    before, after = outcomes[baseline].per_query[measure], outcomes[name].per_query[measure]
    changes = {query: after[query] - before[query] for query in after}
    order = sorted(changes, key=lambda query: -changes[query])
    gains = [query for query in order if changes[query] > 0]
    losses = [query for query in reversed(order) if changes[query] < 0]
    scale = max(1.0, *map(abs, changes.values()))  # a count can change by more than 1
    bars = np.array_split([changes[query] for query in order], min(len(order), _BARS))
    return {
        "counts": (len(gains), len(losses), len(order) - len(gains) - len(losses)),
        "scale": scale,
        "bars": [float(bar.mean()) / scale for bar in bars],
        "gains": [_explain(collection, outcomes, measure, query, baseline, name) for query in gains[:_SHOWN]],
        "losses": [_explain(collection, outcomes, measure, query, name, baseline) for query in losses[:_SHOWN]],
    }


def render(results: Mapping[str, Any], collection: Collection, outcomes: Mapping[str, Outcome]) -> str:
    from jinja2 import Environment, PackageLoader

    baseline, measure = results["baseline"], results["measures"][0]
    comparisons = {
        name: _comparison(collection, outcomes, measure, baseline, name) for name in outcomes if name != baseline
    }
    highest = {key: max(found[key] for found in results["systems"].values()) for key in results["measures"]}
    environment = Environment(
        loader=PackageLoader("ir_eval", "report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"counted": counted, "p_value": p_value, "label": label, "query_label": query_label}
    return environment.get_template("report.html").render(
        results=results, comparisons=comparisons, first=measure, highest=highest, level=LEVEL
    )

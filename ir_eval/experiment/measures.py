"""Retrieval measures, from ir-measures."""

import difflib
import re
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from statistics import fmean
from typing import Any

import numpy as np

from ir_eval.collections import Qrels
from ir_eval.experiment.runs import Run
from morphseg.errors import InputError
from morphseg.log import notice

MEASURES = {"map": "MAP", "ndcg@10": "nDCG@10", "p@10": "P@10", "recall": "Recall"}  # those that all results have
PerQuery = dict[str, dict[str, float]]  # measure, then query
_BATCH = 500  # queries whose rankings ir-measures holds at a time
_LARGEST_CUTOFF = 2**31 - 1
_EXAMPLES = "Write it as ir-measures does, such as nDCG@20, RR@10, Bpref or P(rel=2)@5."
# What ir-measures and the evaluators behind it raise for parameters or judgments that they cannot take
_REFUSALS = (AssertionError, ArithmeticError, LookupError, TypeError, ValueError, subprocess.CalledProcessError)


def label(name: str) -> str:
    return MEASURES.get(name, name)


def _parse(name: str) -> Any:
    """Return the measure that has this name in ir-measures, or else in trec_eval."""
    import ir_measures

    try:
        return ir_measures.parse_measure(name)
    except NameError:
        pass
    except (*_REFUSALS, RecursionError):
        raise InputError(f"{name!r} cannot be read as one measure. {_EXAMPLES}") from None
    try:
        [measure] = ir_measures.parse_trec_measure(name)
    except _REFUSALS:
        known = {each.lower(): each for each in reversed(ir_measures.measures.registry)}  # aliases lose
        family = re.split(r"[(@]", name)[0]
        near = difflib.get_close_matches(family.lower(), known, n=1)
        hint = f" Did you mean {name.replace(family, known[near[0]], 1)!r}?" if near else ""
        raise InputError(f"Unknown measure {name!r}.{hint} {_EXAMPLES}") from None
    return measure


def _check(name: str, depth: int) -> None:
    import ir_measures

    measure = _parse(name)
    lacking = [key for key, info in measure.SUPPORTED_PARAMS.items() if info.required and key not in measure.params]
    if lacking:
        raise InputError(f"The measure {name} needs its {' and '.join(lacking)}. {_EXAMPLES}")
    try:
        measure.validate_params()
    except AssertionError as error:
        raise InputError(f"The measure {name} has a wrong parameter ({error}). {_EXAMPLES}") from None
    cutoff = measure.params.get("cutoff", 1)
    if isinstance(cutoff, bool) or not 0 < cutoff <= _LARGEST_CUTOFF:  # trec_eval would end the process
        raise InputError(f"The cutoff of {name} is a number of documents, such as 10.")
    try:
        ir_measures.evaluator([measure], {"1": {"1": 1}})
    except _REFUSALS as error:
        raise InputError(
            f"ir-measures cannot compute {name} here. Choose another measure, or mend this: {error}"
        ) from None
    if cutoff > depth:
        notice.warning("%s looks past the depth of %d, where the runs end. Raise --depth", name, depth)


def chosen_measures(measures: Iterable[object] | None, depth: int) -> list[str]:
    """Return the checked names of the table's measures, each of which may be given as ir-measures' own object."""
    listed = measures if isinstance(measures, Iterable) and not isinstance(measures, str) else [measures]
    names = list(dict.fromkeys(str(each).strip() for each in listed if each is not None))
    for name in names:
        if name not in MEASURES:
            _check(name, depth)
    return names or list(MEASURES)


def check_judgments(names: Sequence[str], qrels: Qrels) -> None:
    """Refuse, before any long work, a measure that cannot take these judgments or cannot score every query."""
    for name in names:
        if name not in MEASURES:
            evaluate_others(Run([], {}), qrels, [name])


def aggregate(name: str, values: Iterable[float]) -> float:
    """Return the mean over queries, or for a count such as NumRet the sum."""
    if name in MEASURES:
        return fmean(values)
    aggregator = _parse(name).aggregator()
    for value in values:
        aggregator.add(value)
    return float(aggregator.result())


def evaluate(run: Run, qrels: Qrels) -> PerQuery:
    """Return each of `MEASURES` for each judged query. A query with no result scores 0."""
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


def _numbered(run: Run, query: str, judged: Mapping[str, int]) -> tuple[dict[str, float], dict[str, int]]:
    """Return a query's scores and grades with numbers for ids, since some evaluators take no others."""
    ranked = [run.ids[at] for at in run.rankings[query].documents.tolist()] if query in run.rankings else []
    numbers = {id: str(number) for number, id in enumerate(dict.fromkeys([*ranked, *judged]))}
    scores = {numbers[id]: float(len(ranked) - rank) for rank, id in enumerate(ranked)}
    if max(judged.values()) < 0:  # trec_eval crashes on a query whose grades are all negative
        judged = dict.fromkeys(judged, 0)
    return scores, {numbers[id]: grade for id, grade in judged.items()}


def _calculate(name: str, grades: Qrels, scores: Mapping[str, Mapping[str, float]]) -> dict[str, float]:
    import ir_measures

    measure = _parse(name)
    try:
        values = {each.query_id: float(each.value) for each in ir_measures.iter_calc([measure], grades, scores)}
    except _REFUSALS as error:
        by_script = isinstance(error, subprocess.CalledProcessError)
        cause = "its evaluator takes grades up to 4" if by_script else f"{type(error).__name__}: {error}"
        raise InputError(f"ir-measures cannot compute {name} on these judgments ({cause}). Choose another.") from None
    if len(values) < len(grades):
        raise InputError(f"{name} has no value for some queries, so systems cannot be paired by it. Choose another.")
    return values


def evaluate_others(run: Run, qrels: Qrels, names: Sequence[str]) -> PerQuery:
    """Return the measures that `evaluate` does not give. Any rank, and any grade below 1, may count in them."""
    values: PerQuery = {name: {} for name in names if name not in MEASURES}
    remaining = iter(qrels)
    while values and (queries := list(islice(remaining, _BATCH))):
        scores, grades = {}, {}
        for number, query in enumerate(queries):
            ranked, grades[str(number)] = _numbered(run, query, qrels[query])
            if ranked:
                scores[str(number)] = ranked
        for name in values:  # one at a time: together, one measure's `gains` can leak into another
            found = _calculate(name, grades, scores)
            values[name] |= {query: found[str(number)] for number, query in enumerate(queries)}
    return values

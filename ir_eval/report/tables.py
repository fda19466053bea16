"""Results as rows, and those as CSV and LaTeX."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ir_eval.experiment.measures import MEASURES, label
from morphseg.wording import counted, p_value

LEVEL = 0.05
_LATEX = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "\n": " ", "\r": " ", "α": r"$\alpha$",
}  # fmt: skip


def summary(results: Mapping[str, Any], *, for_reading: bool = False) -> tuple[list[str], list[list[Any]]]:
    """Return the column names, and a row for each system. The p-value is the first measure's."""
    measures = results["measures"]
    costs = {"index_terms": "terms", "index_postings": "postings", "query_ms": "ms/query"}
    rows = []
    for name, found in results["systems"].items():
        p = found["p"].get(measures[0], "")
        p = p_value(p) if for_reading and found["p"] else p
        rows.append([name, *(found[key] for key in measures), p, *(found.get(key, "") for key in costs)])
    return ["system", *map(label, measures), f"p vs {results['baseline']}", *costs.values()], rows


def query_label(measure: str) -> str:
    """Return a measure's name for one query, where it is no mean: `AP` for `map`."""
    return "AP" if label(measure) == MEASURES["map"] else label(measure)


def per_query(results: Mapping[str, Any]) -> tuple[list[str], Iterable[list[Any]]]:
    rows = (
        [name, query, *(found["per_query"][key][query] for key in results["measures"])]
        for name, found in results["systems"].items()
        for query in found["per_query"]["map"]
    )
    return ["system", "query", *map(query_label, results["measures"])], rows


def _inert(cell: object) -> object:
    """Return the cell so that a spreadsheet does not run it as a formula: `'=1+1` for `=1+1`."""
    risky = isinstance(cell, str) and (cell[:1] in ("\t", "\r") or cell.lstrip()[:1] in ("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def to_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in [columns, *rows])
    return text.getvalue()


def _escaped(text: str) -> str:
    return "".join(_LATEX.get(char, char) for char in text)


def to_latex(results: Mapping[str, Any]) -> str:
    systems, measures = results["systems"], results["measures"]

    def cell(found: Mapping[str, Any], key: str) -> str:
        text = f"{found[key]:.4f}"
        text = rf"\textbf{{{text}}}" if found[key] == max(other[key] for other in systems.values()) else text
        return text + r"\rlap{$^*$}" * (found["p"].get(key, 1) < LEVEL)

    rows = [[_escaped(name), *(cell(found, key) for key in measures)] for name, found in systems.items()]
    columns = ["System", *(_escaped(label(key)) for key in measures)]
    head, *body = [" & ".join(row) + r" \\" for row in [columns, *rows]]
    ranking = f" BM25 with $k_1 = {results['k1']:g}$ and $b = {results['b']:g}$."
    if any("run" in found for found in systems.values()):  # whose ranker is unknown
        ranking = ""
    caption = (
        f"{_escaped(results['collection'])}, {counted(results['queries'], 'query')}.{ranking} $^*$Differs from"
        f" {_escaped(results['baseline'])} (paired $t$-test with Holm's correction, $p < {LEVEL}$)."
    )
    tabular = [
        rf"\begin{{tabular}}{{l{'r' * len(measures)}}}",
        r"\hline",
        head,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join([r"\begin{table}", r"\centering", *tabular, rf"\caption{{{caption}}}", r"\end{table}", ""])

"""The members of compounds, beside CharSplit. The splitter's weights have not seen the scored language."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks import common, names
from weights import compounds

_KINDS = {"ready": "Ready model", "list": "Without a dictionary"}


def _ours(language: str, kind: str) -> list[float]:
    """Return the share of compounds whose members are all among their `parts`, and of other words that stay whole."""
    lexicon, gold = (
        compounds.evidence_of(language, kind).weighed(compounds.unbiased(language)),
        compounds.members(language),
    )
    rows = list(zip(gold.values(), lexicon.parts(list(gold))))
    found = fmean(set(lexicon.stems(members)) <= set(terms) for members, terms in rows if members)
    return [found, fmean(len(terms[1:]) < 2 for members, terms in rows if not members)]


def members() -> None:
    def rows() -> Iterator[list[object]]:
        scores = []
        for language in compounds.COMPOUNDING:
            scores.append([score for kind in _KINDS for score in _ours(language, kind)])
            yield [names.LANGUAGE[language], *scores[-1]]
        yield ["Mean", *map(fmean, zip(*scores))]

    columns = [f"{kind}: {measure}" for kind in _KINDS.values() for measure in ("found", "whole")]
    common.table(["Language", *columns], rows())


if __name__ == "__main__":
    common.run(__doc__, members)

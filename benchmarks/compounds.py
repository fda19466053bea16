"""The members of compounds, beside CharSplit. The splitter's weights have not seen the scored language."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks import common, names
from morphseg.languages.knowledge import labelled_tags
from morphseg.training.compounds.annotated import with_annotations
from weights import compounds

_KINDS = {"ready": "Ready model", "list": "Without a dictionary"}


def _ours(language: str, kind: str) -> list[float]:
    """Return the share of compounds whose members are all among their `parts`, and of other words that stay whole."""
    gold, lexicon = (
        compounds.members(language),
        compounds.evidence_of(language, kind).weighed(compounds.unbiased(language)),
    )
    if kind == "ready":
        unscored = {word: tags for word, tags in labelled_tags(language).items() if word not in gold}
        lexicon = with_annotations(lexicon, unscored)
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


def charsplit() -> None:
    """It gives no lemmas, so it need only find the head of a compound of two. It splits at a score above 0."""
    from compound_split.char_split import split_compound

    def row(language: str) -> list[object]:
        lexicon, gold = compounds.evidence_of(language, "ready").lexicon, compounds.members(language)
        found, whole = [], []
        for word, members in gold.items():
            score, _, head = split_compound(word, language)[0]
            if not members:
                whole.append(score <= 0)
            elif len(members) == 2:
                own, right = lexicon.stems([head.lower(), members[1]])
                found.append(score > 0 and own == right)
        return [names.LANGUAGE[language], fmean(found), fmean(whole)]

    common.table(["CharSplit", "Head found", "Whole"], map(row, ["de", "nl"]))


if __name__ == "__main__":
    common.run(__doc__, members, charsplit)

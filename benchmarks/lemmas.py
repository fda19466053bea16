"""Ready models against treebank lemmas, beside Simplemma. No network has seen the scored language's family."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import simplemma

from benchmarks import common, names
from morphseg.evaluation.stems import Gold, b_cubed
from morphseg.languages.knowledge import knowledge_of
from morphseg.training.dictionary.learning import LemmaEvidence, Relatives
from morphseg.training.dictionary.paradigms import Paradigms
from weights import lemmas, stemmer, treebanks


def _accuracy(gold: Gold, found: Sequence[str]) -> float:
    return fmean(ours.lower() == right.lower() for ours, right in zip(found, gold.values()))


def _ours(language: str, gold: Gold) -> tuple[float, float]:
    """Return the accuracy of the lemmas, and the B-cubed F of the `stem` terms."""
    dictionary, words, spelling = lemmas.sources(language)
    knowledge = knowledge_of(lemmas.ready_language(language).code)
    relatives = Relatives.of(words, stemmer.unbiased(language))
    evidence = LemmaEvidence.of(Paradigms.of(dictionary, words), relatives, knowledge, spelling)
    lexicon = evidence.lexicon(lemmas.unbiased(language), knowledge, spelling)
    stems = lexicon.stems(map(spelling.host, spelling.fold_many(list(gold))))
    return _accuracy(gold, [lexicon.lemma(form, spelling) for form in gold]), b_cubed(gold, stems).f


def _simplemmas(language: str, gold: Gold) -> tuple[float, float]:
    code = lemmas.ready_language(language).dictionary
    assert code
    found = [simplemma.lemmatize(form, lang=code).lower() for form in gold]
    return _accuracy(gold, found), b_cubed(gold, found).f


def quality() -> None:
    def rows() -> Iterator[list[object]]:
        scores = []
        for language in sorted(lemmas.LANGUAGES, key=names.LANGUAGE.__getitem__):
            gold = treebanks.scored(language)
            (accuracy, f), (their_accuracy, their_f) = _ours(language, gold), _simplemmas(language, gold)
            scores.append([accuracy, their_accuracy, f, their_f])
            yield [names.LANGUAGE[language], *scores[-1]]
        yield [f"Mean of the {len(scores)}", *map(fmean, zip(*scores))]

    common.table(["Language", "Accuracy", "Simplemma", "B-cubed F", "Simplemma"], rows())


if __name__ == "__main__":
    common.run(__doc__, quality)

"""Scores stems against lemmas with B-cubed (Bagga and Baldwin 1998), and finds the worst mistakes."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, harmonic_mean
from typing import NamedTuple

from morphseg.core import Core
from morphseg.errors import InputError
from morphseg.evaluation.boundaries import Score
from morphseg.evaluation.snowball import has_snowball, snowball_stems
from morphseg.readers.glossed.conllu import CONTENT_TAGS, Entry
from morphseg.readers.lemmas.reading import commonest
from morphseg.terms import schemes

Gold = Mapping[str, str]  # each scored form's lemma

_DOTLESS_I = dict.fromkeys(["tr", "az"], str.maketrans("Iİ", "ıi"))


class Mistake(NamedTuple):
    """A stem with the forms of each of its lemmas, or a lemma with the forms of each of its stems."""

    name: str
    groups: dict[str, list[str]]  # the largest first
    loss: float  # the precision or recall that it costs, in forms


def scored_forms(entries: Sequence[Entry], language: str | None) -> dict[str, str]:
    """The distinct forms, and where there are UPOS tags only the content words.

    They are lower-cased but not folded, since Snowball expects the letters that folding drops.
    """
    capitals = _DOTLESS_I.get(language or "", {})

    def lower(word: str) -> str:
        return unicodedata.normalize("NFC", word).translate(capitals).lower()

    best = commonest(entry._replace(form=lower(entry.form), lemma=lower(entry.lemma)) for entry in entries)
    tagged = any(entry.tag for entry in entries)
    gold = {form: entry.lemma for form, entry in best.items() if not tagged or entry.tag in CONTENT_TAGS}
    if not gold:
        raise InputError(f"No lemma has a tag that is scored. Add words tagged {', '.join(sorted(CONTENT_TAGS))}.")
    return gold


def model_stems(core: Core, gold: Gold) -> list[str]:
    return schemes.stems(core, core.spelling.fold_many(list(gold)))


def baseline_stems(gold: Gold, language: str | None) -> dict[str, list[str]]:
    found = {"none": list(gold)}
    if language and has_snowball(language):
        found["snowball"] = snowball_stems(language, list(gold))
    return found


def _form_scores(gold: Gold, stems: Sequence[str]) -> list[tuple[float, float]]:
    """Precision is the share of the forms with a form's stem that have its lemma, and recall is the reverse."""
    pairs = list(zip(stems, gold.values(), strict=True))
    with_both, with_stem, with_lemma = Counter(pairs), Counter(stems), Counter(gold.values())
    return [(with_both[pair] / with_stem[pair[0]], with_both[pair] / with_lemma[pair[1]]) for pair in pairs]


def b_cubed(gold: Gold, stems: Sequence[str]) -> Score:
    return Score.mean(_form_scores(gold, stems))


def _family_scores(gold: Gold, stems: Sequence[str]) -> list[float]:
    scores = defaultdict(list)
    for lemma, pair in zip(gold.values(), _form_scores(gold, stems)):
        scores[lemma].append(harmonic_mean(pair))
    return list(map(fmean, scores.values()))


def wilcoxon(gold: Gold, ours: Sequence[str], theirs: Sequence[str]) -> float:
    """The p-value of a difference in F. It pairs lemmas, since the forms of one are not independent."""
    from scipy import stats

    first, second = _family_scores(gold, ours), _family_scores(gold, theirs)
    return 1.0 if first == second else float(stats.wilcoxon(first, second).pvalue)


def _mistakes(forms: Gold, names: Sequence[str], parts: Sequence[str]) -> list[Mistake]:
    grouped: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)
    for form, name, part in zip(forms, names, parts):
        grouped[name].setdefault(part, []).append(form)
    found = []
    for name, groups in grouped.items():
        if len(groups) > 1:
            sizes = list(map(len, groups.values()))
            loss = sum(sizes) - sum(size**2 for size in sizes) / sum(sizes)
            found.append(Mistake(name, dict(sorted(groups.items(), key=lambda group: -len(group[1]))), loss))
    return sorted(found, key=lambda mistake: (-mistake.loss, mistake.name))


def merges(gold: Gold, stems: Sequence[str]) -> list[Mistake]:
    """The stems that join several lemmas, the worst first."""
    return _mistakes(gold, stems, list(gold.values()))


def misses(gold: Gold, stems: Sequence[str]) -> list[Mistake]:
    """The lemmas whose forms get several stems, the worst first."""
    return _mistakes(gold, list(gold.values()), stems)


def count_listed(core: Core, gold: Gold) -> int:
    """The scored forms whose lemmas the model was given."""
    listed = core.lexicon.listed_lemmas()
    return sum(core.spelling.host(form) in listed for form in core.spelling.fold_many(list(gold)))

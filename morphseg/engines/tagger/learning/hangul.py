"""Spells out the Hangul of annotations. The tagger's features expect morphs of several letters, as in an alphabet."""

from morphseg.annotations import Annotations
from morphseg.text.hangul import as_letters
from morphseg.text.strings import Strings
from morphseg.text.words import MAX_WORD_LENGTH

LONGEST = MAX_WORD_LENGTH // 3  # a longer word might not fit once it is spelled out


def annotations_spelled_out(annotations: Annotations) -> Annotations:
    """Return the annotations with each syllable as its letters: `집+에` becomes `ㅈㅣㅂ+ㅇㅔ`."""
    spelled = {}
    for word, analyses in annotations.items():
        if len(word) <= LONGEST:
            analyses = [each._replace(morphs=tuple(as_letters(Strings.of(each.morphs)))) for each in analyses]
        spelled["".join(analyses[0].morphs)] = analyses
    return spelled

import random
from unicodedata import normalize

import pytest

from morphseg.text.folding import Folder
from morphseg.text.rules import Rules
from morphseg.text.spelling import Spelling


@pytest.mark.parametrize(("language", "keep_marks"), [(None, False), ("tr", False), ("fa", True)])
def test_plain_characters_fold_one_by_one(language, keep_marks):
    spelling = Spelling.of(language, keep_marks)
    folds = {character: spelling.plain_fold(character) for character in map(chr, range(0x10000))}
    plain = [character for character, folded in folds.items() if folded is not None]
    assert set("aÄßяλا한") <= set(plain)
    random.Random(0).shuffle(plain)
    decomposed = [normalize("NFD", character) for character in folds]
    for word in ["".join(plain[at : at + 20]) for at in range(0, len(plain), 20)]:
        assert spelling.fold(word) == "".join(map(folds.get, word))
    followers = {each for letters in decomposed for each in letters[1:]}
    assert not followers & set(plain)


def test_a_character_that_leads_to_a_longer_rule_minds_its_neighbours():
    folder = Folder(Rules(sequences=(("ab", "c"),), characters=(("x", "B"), ("y", "\u0301")), accents=(("a", "h"),)))
    assert [each for each in "abBxyhz" if folder.ignores_neighbours(each)] == ["a", "z"]

import numpy as np
import pytest

from morphseg.lexicon import spellings
from morphseg.text.strings import Strings

HOMOGRAPHS = {"Sucht": "Sucht", "Fragen": "Frage", "Reisen": "Reise", "Maße": "Maß"}


@pytest.mark.parametrize("hash_of", [hash, len], ids=["distinct", "colliding"])
@pytest.mark.parametrize("listed", [HOMOGRAPHS, {}])
def test_a_homograph_is_found_only_as_it_is_written(listed, hash_of, monkeypatch):
    monkeypatch.setattr(spellings, "hash", hash_of, raising=False)
    words, lemmas = Strings.of(listed), Strings.of(listed.values())
    found = spellings.Spellings(Strings.of([]), np.zeros(0, np.int32), words, lemmas, capitalises_nouns=True)
    for word in [*HOMOGRAPHS, "sucht", "Masse", "", "Reisende"]:
        assert found.homograph(word) == listed.get(word)

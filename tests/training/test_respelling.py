import pytest

import morphseg
from morphseg import Analyzer, Role
from support import cli, toy_counts

GLOTTAL = {"k'aslemal": "k'as lemal", "q'ij": "q'ij"}


def segmented(text, annotations, tmp_path, **options):
    morphseg.train(toy_counts(), engine="baseline", annotations=annotations, **options).save(tmp_path / "m")
    return cli("segment", tmp_path / "m", "--joiner", "+", input=text).stdout.strip()


@pytest.mark.parametrize("language", [None, "quc", "tr", "it", "en"])
def test_a_mark_inside_an_annotated_morph_stays_there(language, tmp_path):
    assert segmented("K’aslemal, q'ij.", GLOTTAL, tmp_path, language=language) == "K’as+lemal, q'ij."
    for scheme in ("stem", "morphs"):
        assert Analyzer(tmp_path / "m", scheme).terms("q'ij") == ["q'ij"]


def test_other_words_follow_unless_the_language_has_its_own_rule(tmp_path):
    segmented("", GLOTTAL | {"ka:n": "ka:n"}, tmp_path)
    assert Analyzer(tmp_path / "m", "stem").terms("t'ak kinb'e o:x") == ["t'ak", "kinb'e", "o:x"]
    segmented("", GLOTTAL, tmp_path, language="it")
    assert Analyzer(tmp_path / "m", "stem").terms("l'arte") == ["l", "arte"]


def test_a_word_that_text_parts_comes_back_as_annotated(tmp_path):
    annotations = {"talossa-autolle": "ta lossa - aut olle", "e-talossa": "e-talos sa"}
    assert segmented("talossa-autolle e-talossa", annotations, tmp_path) == "ta+lossa-aut+olle e-talos+sa"


def test_an_annotated_ending_after_an_apostrophe_is_a_suffix():
    model = morphseg.train(toy_counts(), language="tr", engine="baseline", annotations={"ab'dekiler": "ab 'de kiler"})
    assert [morph.role for morph in model.segment("AB'dekiler").morphs] == [Role.STEM, Role.SUFFIX, Role.SUFFIX]


def test_a_morph_that_is_only_an_optional_mark_falls_away():
    model = morphseg.train(["كتاب"], engine="baseline", annotations={"الكتابُ": ["ال", "كتاب", "\u064f"]})
    assert [morph.text for morph in model.segment("الكتابُ").morphs] == ["ال", "كتابُ"]

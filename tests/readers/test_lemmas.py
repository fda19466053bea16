import pytest

from morphseg import InputError
from morphseg.readers.lemmas import reading as lemmas
from morphseg.text.spelling import Spelling

TURKISH = {"evler": "ev", "evde": "ev", "kitaplar": "kitap"}


def treebank(*rows):
    return "# text = x\n" + "".join("\t".join(row.split() + ["_"] * 6) + "\n" for row in rows)


@pytest.fixture
def read(tmp_path, caplog):
    caplog.set_level("INFO", "morphseg")

    def read(text, language=None):
        (tmp_path / "gold").write_text(text, "utf-8")
        return lemmas.read(tmp_path / "gold", Spelling.of(language))

    return read


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("ev\tevler\tN;NOM;PL\nev\tevde\tN;LOC;SG\n\nkitap\tkitaplar\tN;NOM;PL\n", "UniMorph"),
        ("Evler\tev\nevde\tev\nkitaplar\tkitap\n", "form, then lemma"),
        ("ev evler\nev evde\nkitap kitaplar\n", "lemma, then form"),
        ('My list\nLemma;Word form\n"ev";evler\nev;evde\nkitap;kitaplar\n', "header"),
        ("evler\tev\tNOUN\t1,000\nevler\tevle\tVERB\t2\nevde\tev\tNOUN\t1\nkitaplar\tkitap\tNOUN\t1\n", "UPOS"),
        (treebank("1 evler ev NOUN", "2 evde ev NOUN", "3 kitaplar kitap NOUN"), "CoNLL-U"),
    ],
)
def test_layouts(text, said, read, caplog, tmp_path):
    assert read(text) == TURKISH
    assert said in caplog.text
    assert lemmas.holds_lemmas(tmp_path / "gold", Spelling.of())


def test_a_treebanks_conventions(read):
    rows = ["1-2 בבית _ _", "1 ב ב ADP", "2 בית בית NOUN", "2.1 gone go VERB", "3 typo _ X"]
    rows += ["4 sanomalehden sanoma#lehti NOUN", "5 학교에 학교+에 NOUN", "6 státu stát-1 NOUN"]
    assert read(treebank(*rows)) == {"בבית": "בית", "sanomalehden": "sanomalehti", "학교에": "학교", "státu": "stát"}


def test_the_commonest_lemma_wins_in_any_order(caplog):
    caplog.set_level("INFO", "morphseg")
    sources = [{"saw": "saw", "axes": "axis"}, {"saw": "see"}, {"Saw": "see", "axes": "axe"}]
    for each in (sources, sources[::-1]):
        assert lemmas.read(each, Spelling.of()) == {"saw": "see", "axes": "axe"}
    assert "the commonest is taken for 2 forms" in caplog.text


def test_what_cannot_be_a_term_is_reported(read, caplog):
    text = f"form\tlemma\ncars\tcar\ngave up\tgive up\n!\t!\n{'a' * 201}\ta\n\u00ad\tx\n"
    assert read(text) == {"cars": "car"}
    assert all(cause in caplog.text for cause in ["several words", "punctuation", "over 200", "empty once"])


def test_a_suffixs_own_lemma_is_not_given_to_its_host():
    assert lemmas.read({"it's": "be", "men's": "man"}, Spelling.of("en")) == {"men": "man"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no lemma"),
        ("mice\tmouse\n", "cannot tell"),
        ("cars\tcar\ncats\ndogs\tdog\n", "line 2"),
        ("a\ta\tX\t1\nb\tb\tX\t1\nc\tc\tX\tmany\n", "line 3: 'many' is no count"),
        ("talossa\ttalo ssa\n", "--annotations"),
        ("word,segmentation\nevlerde,ev-ler-de\n", "--annotations"),
        ("evlerde,ev,ler,de\nokula,okul,a,\n", "--annotations"),
        ("word,gloss\nkitaplar,books\n", "line 1: the header lacks"),
        ("evler\tNOUN\nevde\tNOUN\n", "words and tags"),
        ("ev\tevler\tN;PL\nev\tevde\tN;LOC\n\tevi\tN;ACC\n", "line 3"),
        ("12 talo\n3 auto\n", "words and counts"),
        (treebank("1 a a X", "2 b b X") + "3\tc\n", "line 4"),
        (treebank("1-2 ab _ _", "1 a a X", "1 c c X"), "line 2: the token 'ab' lacks word 2"),
    ],
)
def test_faults(text, message, read):
    with pytest.raises(InputError, match=message):
        read(text)

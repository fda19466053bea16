import gzip
import itertools
import os

import pytest

from morphseg.annotate.cuts import fixed_cuts, morphs_of, open_gaps
from morphseg.annotate.notebook import Notebook
from morphseg.annotations import Annotation
from morphseg.errors import InputError
from morphseg.readers.annotations.reading import read
from morphseg.text.spelling import Spelling

SPELLING = Spelling.of()
EDITED = (
    "\ufeff# from the elder's tales\r\n"
    "Talossa\tTalo/STM ssa/SUF\r\n"
    "\r\n"
    "ajoilta   ajo i lta,  ajo ilta\r\n"
    "# unsure\r\n"
    "autot\tauto t"
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "answers.txt"


def put(notebook, *morphs):
    notebook.answer("".join(morphs), [Annotation(morphs)], ["".join(morphs)])


def test_lines_that_a_person_wrote_stay_as_written(path):
    path.write_bytes(EDITED.encode())
    notebook = Notebook(path, SPELLING)
    put(notebook, "koulu", "sta")
    assert path.read_bytes().decode() == EDITED + "\r\nkoulusta\tkoulu sta\r\n# morphseg guessed: koulusta\r\n"
    kept, before = path.read_bytes(), notebook.record("talossa")
    put(notebook, "talos", "sa")
    assert path.read_bytes() == kept.replace(b"Talossa\tTalo/STM ssa/SUF", b"talossa\ttalos sa")
    notebook.restore("talossa", before)
    assert path.read_bytes() == kept


def test_guesses_and_skips_outlast_the_sitting(path):
    notebook = Notebook(path, SPELLING)
    notebook.skip("helsinki")
    assert Notebook(path, SPELLING).skipped == ["helsinki"]
    put(notebook, "talo", "ssa")
    notebook.answer("autot", [Annotation(("auto", "t"))], ["au", "tot"])
    notebook.answer("talossa", [Annotation(("talos", "sa"))], ["t", "alossa"])  # an edit keeps the first guess
    resumed = Notebook(path, SPELLING)
    assert list(resumed.guesses.items()) == [("talossa", ("talossa",)), ("autot", ("au", "tot"))]
    assert resumed.skipped == ["helsinki"]
    assert list(read(path)) == ["talossa", "autot"]


@pytest.mark.parametrize(
    ("word", "characters"),
    [
        *[(word, "") for word in ["word", "form", "gloss", "id", "e-mail", "don't", "1,5kg", "café", "लड़कों"]],
        *[("#tag", "#"), ("a,bc", ","), ("#a,b", "#,"), ('"ab', '"'), ("a+b", "+"), ("a=b", "="), ("a:b", ":")],
        *[("a;b", ";"), ("-ab", "-"), ("a/b", "/"), ("\\tx", "\\"), ("<ab", "<"), ("{ab", "{"), ("a@b", "@")],
        *[("ab,", ","), (",ab", ","), ("a~b", "~")],
    ],
)
def test_every_offered_answer_is_read_back_even_on_the_first_line(path, word, characters):
    spelling = Spelling.of(None, False, characters)
    word = spelling.fold(word)
    free, fixed = open_gaps(word, spelling), fixed_cuts(word, spelling)
    for size in range(len(free) + 1):
        for chosen in itertools.combinations(free, size):
            path.unlink(missing_ok=True)
            morphs = morphs_of(word, sorted({*chosen, *fixed}))
            put(Notebook(path, spelling), *morphs)
            put(Notebook(path, spelling), "talo", "ssa")
            assert read(path, spelling) == {word: [Annotation(morphs)], "talossa": [Annotation(("talo", "ssa"))]}


@pytest.mark.parametrize(
    "content",
    [
        b"talossa,talo ssa\n",
        b"word\tsegmentation\ntalossa\ttalo ssa\n",
        b"talossa\ttalo @@ssa\t100\n",
        b"talossa\ttalo:talo_N ssa:+INE\n",
        b"evler\tev-ler\n",
        b"\\tx evler\n\\mb ev -ler\n",
        b"talossa\ttalo sa\n",
        b"talo\nauto\n",
        "metsät\tmetsä t\n".encode("latin-1"),
        "talot\ttalo t\n".encode("utf-16"),
        "talot\ttalo t\n".encode("utf-16-le"),
        gzip.compress(b"talot\ttalo t\n", mtime=0),
    ],
)
def test_a_file_in_another_format_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError, match="left as it is"):
        Notebook(path, SPELLING)
    assert path.read_bytes() == content


def test_a_marked_file_is_read_whatever_the_corpus_encoding(path):
    put(Notebook(path, SPELLING, mark_encoding=True), "metsä", "t")
    assert list(read(path, encoding="latin-1")) == ["metsät"]


def test_a_failed_write_changes_nothing(path, monkeypatch):
    notebook = Notebook(path, SPELLING)
    put(notebook, "talo", "t")
    before = path.read_bytes()

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        put(notebook, "auto", "t")
    assert path.read_bytes() == before
    assert list(notebook.annotations) == ["talot"]

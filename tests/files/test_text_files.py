"""Files as people save them give the same result as a clean file, or a message that names the cause."""

import bz2
import gzip
import lzma
import unicodedata

import pytest

from morphseg import InputError
from morphseg.files import lines as files
from morphseg.files.lines import read_lines
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.stoplists import read_stoplist
from morphseg.text.spelling import Spelling
from support import DATA, needs_data

COUNTS = {"metsässä": 1234567, "don't": 1000, "talo-auto": 12, "järvi": 3, "007": 2}
GOLD = {"metsässä": [("metsä", "ssä")], "don't": [("do", "n't")], "ajoilta": [("ajo", "i", "lta"), ("ajo", "ilta")]}

SAVINGS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "windows, curly": lambda text: text.replace("'", "’").replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").rstrip().encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "soft hyphens": lambda text: text.replace("met", "met\u00ad").encode(),
    "comments and blanks": lambda text: ("# -\n\n" + text.replace("\n", "  \n\n")).encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save


def gold_of(path):
    return {word: [each.morphs for each in found] for word, found in annotations.read(path).items()}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_saving_reads_alike(saving, saved):
    encode = SAVINGS[saving]
    assert Reader().read(saved(encode("".join(f"{n} {word}\n" for word, n in COUNTS.items())))).to_dict() == COUNTS
    assert Reader().read(saved(encode("Metsässä on järvi.\nOn se!\n"))).to_dict() == {
        "on": 2,
        "metsässä": 1,
        "järvi": 1,
        "se": 1,
    }
    assert gold_of(saved(encode("".join(annotations.format_row(*entry) for entry in GOLD.items())))) == GOLD
    assert read_stoplist(saved(encode("metsässä\ndon't\n")), Spelling.of()) == {"metsässä", "don't"}


@pytest.mark.parametrize(
    ("head", "row", "detected"),
    [
        ("", "{word} {n}", "word first"),
        ("", "{n:>7} {word}", "count first"),
        ("Form\tFrequency\n", "{word}\t{n}", "word first"),
        ("My list, 2024\ncount,word\n,\n", "{n},{word}", "count first"),
        ("sep=;\nword;count\n", "{word};{dots};", "word first"),
        ('"word","count"\n', '"{word}","{n:,}"', "word first"),
        ("", "{word}: {n}", "word first"),
        ("", "{n:,} {word}", "count first"),
        ("", "{word}, {n}.0", "word first"),
        ("", "{word};{spaces}", "word first"),
        ("", "{word},{n:.6E}", "word first"),
        ("rank\tword\tcount\n", "{rank}\t{word}\t{n}", "rank, word and count"),
    ],
)
def test_word_list_layouts(head, row, detected, saved, caplog):
    caplog.set_level("INFO", "morphseg")
    counts = {word: n for word, n in COUNTS.items() if "rank" not in row or word != "007"}
    rows = [
        row.format(word=word, n=n, rank=rank, dots=f"{n:,}".replace(",", "."), spaces=f"{n:,}".replace(",", "\xa0"))
        for rank, (word, n) in enumerate(counts.items(), 1)
    ]
    assert Reader().read(saved(head + "\n".join(rows))).to_dict() == counts
    assert detected in caplog.text and ("header" in caplog.text) == bool(head)


def test_counts_are_optional_repeats_add_up_and_the_flag_overrides(saved):
    assert Reader().read(saved("talo\n2 Talo\nauto\n5 new york\n1 x\n1 x\n")).to_dict() == {
        "talo": 3,
        "auto": 1,
        "new": 5,
        "york": 5,
        "x": 2,
    }
    assert Reader().read(saved("mind-reader\nadder's\n")).to_dict() == {"mind-reader": 1, "adder's": 1}
    assert Reader(input_format="text").read(saved("chapter 12\n")).to_dict() == {"chapter": 1, "12": 1}
    assert Reader().read(saved("1 In the beginning was a word.\n2 And it was good.\n")).to_dict()["was"] == 2
    assert Reader().read(saved('{"id": 1, "text": "talo"}\n')).to_dict() == {"talo": 1}


@pytest.mark.parametrize(
    "text",
    [
        "word,segmentation\ntalossa,talo ssa\n",
        '"talossa";"talo ssa"\n',
        '"talossa"\t"talo ssa"\n',
        "Finnish words\nTalossa Talo ssa\n",
        "talossa\ttalo + ssa\n",
        "talossa\ttalo @@ssa\t100\n",
        "talossa talo/STM ssa/SUF\n",
        "talossa\ttalo:talo_N ~:+SG ssa:+INE\n",
    ],
)
def test_annotation_dialects(text, saved):
    assert gold_of(saved(text)) == {"talossa": [("talo", "ssa")]}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ışık çiçeği gördü", "cp1254"),
        ("příliš žluťoučký kůň", "cp1250"),
        ("zażółć gęślą jaźń", "iso8859-2"),
        ("größer für Bäume", "latin-1"),
    ],
)
def test_code_pages_are_told_apart_even_late_in_a_file(text, encoding, saved):
    assert list(read_lines(saved(("ascii\n" * 60_000 + text).encode(encoding))))[-1] == text


@pytest.mark.parametrize("encoding", ["cp1251", "koi8_r"])
def test_the_language_settles_a_cyrillic_code_page(encoding, saved):
    text = "Мы шли домой через лес, и вечером на дороге было очень тихо и темно."
    assert list(read_lines(saved(text.encode(encoding)), language="ru")) == [text]


def test_an_ambiguous_code_page_is_refused_until_settled(saved):
    path = saved("kadın".encode("cp1254"))
    with pytest.raises(InputError, match=r"cp1252 or cp1254.*--encoding"):
        list(read_lines(path))
    assert list(read_lines(path, "cp1254")) == list(read_lines(path, language="tr")) == ["kadın"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("äöäöäö ok\nok\n".encode() + b"bad \xff\n", "line 3: not valid utf-8"),
        (gzip.compress(bytes(range(32, 127)) * 999)[:-30], "cut short"),
        (bytes(range(256)) * 9, "not text"),
        ("1 a\n2 b\n3 c\n4 d\n-5 e\n", "line 5"),
        ("talo 0.25\nauto 1.5e-05\nkoulu 0.1\n", "whole-number count"),
        ("talo,3,x\nauto,2,y\nkirja,1,z\nkoulu,1,z\n", "two columns"),
        ("talo 9 0.5\nauto 8 0.2\nkoulu 7 0.1\nkirja 6 0.1\n", "looks like a table"),
        ("talo\tNOUN\non\tVERB\n", "looks like a table"),
        ("talo\t12.56\n" + "auto\t1\nkoulu\t2\n" * 9, "line 1"),
        ('{\n "talo": 1\n}', "not JSON Lines"),
        ("abusing\tab_p use_V +PCP1\n", "annotations"),
        ("talo 99999999999999999999\n", "Scale the counts down"),
    ],
)
def test_a_doubtful_file_is_refused(content, message, saved):
    with pytest.raises(InputError, match=message):
        Reader().read(saved(content))


def test_block_edges_change_nothing(saved, monkeypatch):
    monkeypatch.setattr(files, "_BLOCK", 7)
    lines = ["äö語" * n for n in range(9)]
    for encoding in ("utf-8", "utf-16"):
        assert list(read_lines(saved("\r\n".join(lines).encode(encoding)))) == lines


def test_the_line_limit(saved, monkeypatch):
    monkeypatch.setattr(files, "MAX_LINE_LENGTH", 300_000)
    with pytest.raises(InputError, match="line 2: over 300,000 characters"):
        list(read_lines(saved("ok\n" + "x" * 900_000)))


def test_a_blob_is_not_learned_and_stops_nothing(saved):
    assert Reader().read(saved(f"{'QUJD' * 50_000} talo on\n" + "a" + "\u0301\u0323" * 50_000 + " talo")).to_dict() == {
        "talo": 2,
        "on": 1,
    }


@needs_data
def test_native_word_lists():
    assert Reader(Spelling.of("fi")).read(DATA / "native/frequencywords-fi.head.txt").to_dict()["hän"] == 1742472
    unilex = Reader(Spelling.of("tr")).read(DATA / "native/unilex-tr.head.txt").to_dict()
    assert unilex["a.a"] == 221 + 17318 and "form" not in unilex


def test_what_is_easily_passed_by_mistake(saved):
    assert Reader().read({"talo": 0.05, "auto": 0.001}).to_dict() == {"talo": 50, "auto": 1}
    assert Reader().read(saved("Hello!\nYes.\nNo.\n")).to_dict() == {"hello": 1, "yes": 1, "no": 1}
    assert Reader().read(saved("है\t12,34,567\nके\t1,234\n")).to_dict() == {"है": 1234567, "के": 1234}
    assert read_stoplist(saved("Stop words\na, an\nof\nin\nat\n"), Spelling.of()) == {"a", "an", "of", "in", "at"}
    for source, message in [([__file__], "pathlib.Path"), ("some text here " * 50, "put texts in a list")]:
        with pytest.raises(InputError, match=message):
            Reader().read(source)


def test_a_flag_meant_for_another_file_is_obeyed_with_a_warning(saved, caplog):
    assert list(read_lines(saved("äää"), "latin-1")) == ["Ã¤" * 3]
    assert "looks like UTF-8" in caplog.text


@pytest.mark.parametrize("row", ["{n} w{n}", "w{n}\t{n}"])
def test_plain_and_odd_stretches_of_a_long_list_agree(row, saved):
    lines = [row.format(n=n) for n in range(1, 2000)]
    lines[700] += " \n#x 3\n"
    assert Reader().read(saved("\n".join(lines))).to_dict() == {f"w{n}": n for n in range(1, 2000)}
    with pytest.raises(InputError, match="line 2002"):
        Reader().read(saved("\n".join([*lines, "two words"])))

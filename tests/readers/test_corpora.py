"""Tables, pages and folders teach their words, and nothing else."""

import random

import openpyxl
import pytest

import morphseg
from morphseg import InputError
from morphseg.model import core_of
from morphseg.readers.corpora.counting import Reader
from morphseg.readers.stoplists import read_stoplist
from morphseg.text.spelling import Spelling

GLOSSES = "word,gloss\nevlerde,in the houses\nkitaplar,books\n"
REST = "päivä,35\nautolle,7\nkäsi,2500\ntyö,14\n"


@pytest.fixture
def read(tmp_path):
    def read(text, name="file", **options):
        (tmp_path / name).write_text(text, "utf-8")
        return Reader(**options).read(tmp_path / name).to_dict()

    return read


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("text", "counts"),
    [
        (GLOSSES, {"evlerde": 1, "kitaplar": 1}),
        ("My words\nGloss,Word form\nhouse,ev\nbook,kitap\n", {"ev": 1, "kitap": 1}),
        ("id,text\nd1,talossa on\nd2,auto on\n", {"on": 2, "talossa": 1, "auto": 1}),
        ('id,text,url\nd1,"talo\non",x\nd2,on,y\n', {"on": 2, "talo": 1}),
        ("d1,talo on se\nd2,on\nd3,se on\n", {"on": 3, "se": 2, "talo": 1}),
        ("pos,word,count\nN,talo-auto,3\nV,on,1 200\n", {"on": 1200, "talo-auto": 3}),
        ("id,text\nd1,<b>talo</b> on\nd2,<i>on</i>\n", {"on": 2, "talo": 1}),
        ("d1,<b>talo</b> on\nd2,<i>on</i> se\nd3,se on\n", {"on": 3, "se": 2, "talo": 1}),
        ('word,count\n"talo\nauto",3\non,2\n', {"talo": 3, "auto": 3, "on": 2}),
        ("Details,,Values\nword,gloss,count\nev,house,3\n", {"ev": 3}),
        ("sana,määrä\ntalo,3\non,2\n", {"talo": 3, "on": 2}),
    ],
)
def test_a_table_teaches_its_words_or_text(text, counts, delimiter, read):
    assert read(text.replace(",", delimiter)) == counts


@pytest.mark.parametrize(
    "text",
    [
        "Well, he came\nYes, she left\nNo, they stayed\nOh, he came\n",
        "Word, he said, came\nlate, as ever\n",
        "\tHe came home.\n\tShe left it.\n\tThey stayed on.\n",
        'He came,"and left\nIf a < b, then b > a\n',
    ],
)
def test_prose_stays_text(text, read):
    assert read(text) == read(text, input_format="text")


def test_a_doubtful_table_is_refused_until_a_column_is_chosen(read, tmp_path):
    text = "Türkçe,Almanca\nev,das Haus\nokul,die Schule\n"
    with pytest.raises(InputError, match=r"line 1.*--field"):
        read(text)
    assert read(text, field="türkçe") == {"ev": 1, "okul": 1}
    assert read("das Haus,ev\ndie Schule,okul\n", field="2") == {"ev": 1, "okul": 1}
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "b.xlsx")
    model = morphseg.train(tmp_path / "b.xlsx", field="Türkçe", engine="baseline")
    assert core_of(model).vocabulary.to_dict() == {"ev": 1, "okul": 1}


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("header", ["", "word,count\n", "sana,määrä\n"])
@pytest.mark.parametrize("row", ["talossa,", "talossa,about 1200", "talossa,n/a", "talossa,-3"])
def test_a_faulty_first_row_is_neither_header_nor_word(row, header, delimiter, read):
    with pytest.raises(InputError, match=f"line {1 + bool(header)}: 'talossa"):
        read(f"{header}{row}\n{REST}".replace(",", delimiter))


def test_all_faulty_lines_are_named(read):
    with pytest.raises(InputError, match=r"(?s)line 2: .*line 7: "):
        read(f"word,count\na,x\n{REST}b,\n")


def test_a_lone_heading_is_known_only_in_a_table(read):
    assert read("word\nev\n", "list.CSV") == {"ev": 1}
    assert read("word\nev\n") == {"word": 1, "ev": 1}


def test_a_gloss_is_no_stop_word(tmp_path):
    (tmp_path / "stop").write_text(GLOSSES)
    assert read_stoplist(tmp_path / "stop", Spelling.of()) == {"evlerde", "kitaplar"}


def test_markup_is_not_learned(read):
    page = "<!DOCTYPE html>\n<style>p {color: red}</style><p class='x'>k&auml;<b>si</b></p><p>on</p>"
    assert read(page) == {"käsi": 1, "on": 1}
    xml = '<?xml version="1.0"?>\n<entry><form>ev</form></entry>'
    with pytest.raises(InputError, match="is XML"):
        read(xml)
    assert read(xml, input_format="html") == {"ev": 1}
    with pytest.raises(InputError, match="control characters"):
        read("ab\x01\x02cd\x03" * 9)


def test_a_folder_is_its_text_files(tmp_path):
    files = {
        "a.txt": "Käsi on se.".encode(),
        "deep/er/judgment.md": "Käsi on se.".encode("utf-16"),
        "deep/old.txt": "Käsi on se.".encode("cp1252"),
        "list.csv": GLOSSES.encode(),
        "empty.txt": b"",
        ".git/config": b"hidden",
        "README.md": b"about",
        "photo.png": b"\x89PNG\0\0",
    }
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for encoding in (None, "cp1252"):
        counts = Reader(encoding=encoding).read(tmp_path).to_dict()
        assert counts == {"käsi": 3, "on": 3, "se": 3, "evlerde": 1, "kitaplar": 1}


def test_any_file_is_read_or_refused(read):
    rng, refused = random.Random(0), 0
    pieces = ["word", "text", "id", "count", "ev", "12", "<p>", "</p>", "<![", "<!", "&#", *',,;\t\n\n\n" #']
    for _ in range(400):
        try:
            assert read("".join(rng.choices(pieces, k=rng.randrange(25))), field=rng.choice([None, None, "2", "word"]))
        except InputError:
            refused += 1
    assert 0 < refused < 400


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "Title, author\nIt was dark, and wet.\nShe went in, he too.\n",
            "title author it was dark and wet she went in he too",
        ),
        ("Word Meaning\nIt was dark.\nShe went in.\n", "word meaning it was dark she went in"),
        ("ANNA\tgo home\nBEN\tnot yet\nANNA\tnow\n", "go home not yet now"),
        ("*CHI:\tgo home\n*MOT:\tnot yet\n*CHI:\tgo now\n", "go home not yet now"),
        ("talo,talon\nauto,auton\nkoulu,koulun\n", "talo talon auto auton koulu koulun"),
        (",text\n0,iso talo\n1,pieni auto\n", "iso talo pieni auto"),
        ('"","word"\n"1","talo"\n"2","auto"\n', "talo auto"),
        ("My texts\n,text,\na1,iso talo,\na2,pieni auto,\n", "iso talo pieni auto"),
        (",Words\nword,gloss\nev,house\n", "ev"),
        (",word\n0,talo\n1,auto\n", "talo auto"),
        ("word|gloss\nev|house\nsu|cold water\n", "ev su"),
        ("| word | gloss |\n|---|:--|\n| ev | house |\n| su | cold water |\n", "ev su"),
        ("word   gloss\nev     house\nsu     cold water\n", "ev su"),
    ],
)
def test_prose_and_tables_of_odd_shapes(tmp_path, text, words):
    (tmp_path / "in.txt").write_text(text, "utf-8")
    assert set(Reader().read(tmp_path / "in.txt").words) == set(words.split())


def test_a_title_does_not_hide_the_text_beside_it(tmp_path):
    (tmp_path / "in.csv").write_text("id,title,review\n1,Hi,a good film\n2,No,a bad film\n", "utf-8")
    with pytest.raises(InputError, match="unclear which"):
        Reader().read(tmp_path / "in.csv")


@pytest.mark.parametrize(
    ("text", "words"),
    [("word,gloss,comment\nja,and,x\non,is,y\n", "ja on"), ("no,id,word\nthe,a\n", "no id word the a")],
)
def test_stoplists_that_start_with_headings(tmp_path, text, words):
    (tmp_path / "stop.txt").write_text(text, "utf-8")
    assert read_stoplist(tmp_path / "stop.txt", Spelling.of()) == set(words.split())


def test_a_table_as_a_stoplist_gets_advice_that_fits(tmp_path):
    (tmp_path / "stop.txt").write_text("ja\tand\non\tis\n", "utf-8")
    with pytest.raises(InputError, match=r"line 1: .* Keep only the column of words"):
        read_stoplist(tmp_path / "stop.txt", Spelling.of())


def test_a_tiny_file_among_texts_is_a_text(tmp_path):
    (tmp_path / "a.txt").write_text("May 1990\n", "utf-8")
    (tmp_path / "b.txt").write_text("It was a cold spring, and the ice stayed on the lake.\n", "utf-8")
    assert Reader().read(tmp_path).to_dict()["may"] == 1

"""The shapes that published topics and documents have."""

import json
import random
import re
import tracemalloc
from collections import deque
from xml.etree import ElementTree

import ir_datasets
import ncompress
import pytest
from ir_datasets.datasets import cranfield
from ir_datasets.util import LocalDownload

from ir_eval import load_collection
from ir_eval.collections import document_texts, ids
from morphseg import InputError
from morphseg.files import lines as files
from support import DATA, needs_data

DOCUMENT = "<DOC><DOCNO>d</DOCNO>x</DOC>"
DTD = '<?xml version="1.0"?>\n<!DOCTYPE t [\n' + "<!ELEMENT topic (query)>\n" * 300 + "]>\n<t>\n<!-- a\n\nb -->\n"
TOPICS = {
    "web": DTD + '<topic number="1"><query>a b</query><subtopic number="7">x</subtopic></topic>\n'
    '<!-- <topic number="3"><query>old</query></topic> -->\n<topic number="2"><query>c</query></topic></t>',
    "cacm": "<DOC>\n<DOCNO> 1 </DOCNO>\n\n a b\n</DOC>\n<DOC>\n<DOCNO> 2 </DOCNO>\nc\n</DOC>",
    "million": "1:a b\n2:c",
    "priorities": "1:4:a b\n2:1:c",
    "www": "<queries>\n<query><qid>0001</qid><content>a b</content></query>\n"
    "<query><qid>0002</qid><content>c</content></query></queries>",
    "ntcir": "<TOPIC q=0001><TITLE>a b</TITLE></TOPIC><TOPIC><NUM>2</NUM><TITLE CASE='b'>c</TITLE></TOPIC>",
    "unclosed": "<topics><top lang='hi'><num>1</num><title>a b</title>\n<top><num>2</num><title>c</title></topics>",
    "letters": "<top><num> Number: MB001 </num><title>a b</top><top><num> Number: MB002\n<title> c </top>",
}


@pytest.fixture
def load(tmp_path):
    def load(documents=DOCUMENT, topics="1\tx", qrels="1 0 d 1", **options):
        for name, content in {"corpus": documents, "topics.txt": topics, "qrels": qrels}.items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_collection(tmp_path, **options)

    return load


@pytest.mark.parametrize("shape", TOPICS)
def test_topics_are_read_in_a_folder_and_by_name(shape, load, tmp_path):
    found = load(topics=TOPICS[shape], qrels="1 0 d 1\n2 0 d 1")
    assert (found.queries, found.documents) == ({"1": "a b", "2": "c"}, {"d": "x"})
    assert load_collection(tmp_path, topics=tmp_path / "topics.txt").queries == found.queries


def test_documents_named_like_topics_stay_documents(load, tmp_path):
    (tmp_path / "topics-of-1990.sgml").write_text(DOCUMENT.replace(">d<", ">e<"))
    assert set(load().documents) == {"d", "e"}


def test_a_missing_closing_tag_is_reported_but_a_cut_file_is_refused(load, caplog):
    assert load("\n<DOC id=d>x\n<DOC id=e>y\n<DOC>\nz</DOC>").documents == {"d": "x", "e": "y\nz"}
    assert "corpus, line 2: no closing tag" in caplog.text
    with pytest.raises(InputError, match="cut short"):
        load(topics="<topics><top><num>1</num><title>a</title>")


@needs_data
@pytest.mark.parametrize(
    ("name", "count", "pattern"),
    [
        ("adhoc.301-350", 50, r"Number: (\S+)\s*<title>([^<]*)"),
        ("cacm", 64, r"(?s)<DOCNO> (\d+) </DOCNO>(.*?)</DOC>"),
        ("fire12hi.176-225", 50, r"<num>(\d+)</num>\s*<title>([^<]*)"),
        ("microblog2011", 50, r"Number: (\S+) </num>\s*<title>([^<]*)"),
        ("mq.1-10000", 200, r"(\d+):(.*)"),
        ("trec02ar-ar", 50, r"Number: (\S+)\s*<title>([^<]*)"),
        ("web.101-150", 50, lambda root: {each.get("number"): each.findtext("query") for each in root}),
        ("www1.english", 100, lambda root: {each.findtext("qid"): each.findtext("content") for each in root}),
    ],
)
def test_published_topics(name, count, pattern, load):
    text = (DATA / "native" / "topics" / f"topics.{name}.txt").read_text("utf-8")
    expected = pattern(ElementTree.fromstring(text)) if callable(pattern) else dict(re.findall(pattern, text))
    assert len(expected) == count
    assert load(topics=text, qrels="x 0 d 1").queries == {id: query.strip() for id, query in expected.items()}


@pytest.mark.parametrize(
    ("ours", "theirs", "matched", "said"),
    [
        ("AR26 AR27", "26", {"AR26": "26"}, "such as AR26 with 26"),
        ("41", "C041", {"41": "C041"}, "such as 41 with C041"),
        ("AR26 EN26 AR27", "26 27", {}, "26 may be AR26 or EN26"),
        ("AR26", "26 026", {}, "AR26 may be 26 or 026"),
        ("AR26", "EN26", {}, ""),
        ("AR26 026", "26", {"026": "26"}, "leading zeros"),
        ("q1 q2", "q1 2", {}, ""),
        ("01 001", "1", {}, ""),
    ],
)
def test_query_ids_match_only_beyond_doubt(ours, theirs, matched, said, caplog):
    caplog.set_level("INFO", "morphseg")
    assert ids.query_matches(ours.split(), theirs.split(), "query") == matched
    assert said in caplog.text


@pytest.mark.parametrize(
    "body",
    [
        "<DOCHDR>\nHTTP/1.0 200 OK\nLink: <next>; rel=x\n</DOCHDR>\n<style>p {}</style><table border><td>big house",
        "<DOCHDR>http://x</DOCHDR>HTTP/1.1 200 OK\nServer: x\n\n<p title='a>b'>big h<span>ou</span>se<!-- no",
        "<TEXT>\nHTTP/1.1 200 OK\nServer: x\n\n<html><script>if (a<b) f('<p>no')</script>big<br>house</html></TEXT>",
        "<TEXT><script>f('<html>')</script>big<!-- <b>no</b> -->house<STYLE>p {}</STYLE><hr noshade></TEXT>",
        "<html><frameset><frame src=a><noframes><body><p>big house</body></noframes></frameset></html>",
        "<html><title>big<body><p>house",
        "<!DOCTYPE html><p>big</html><TEXT>house</TEXT>",
        "<html>" + "<div>" * 3000 + "big house",
    ],
    ids=range(8),
)
def test_only_what_a_reader_sees_is_indexed(body, load):
    assert load(f"<DOC id='d' type=\"story\">{body}</DOC>").documents["d"].split() == ["big", "house"]


def test_a_saved_page_loses_its_headers(load):
    page = "HTTP/1.1 200 OK\nSet-Cookie: a;\n b\n\n<html><script>no</script>big house"
    assert load(page).documents == {"corpus": "big house"}


def test_a_faulty_file_that_is_not_needed_is_ignored(load, tmp_path):
    (tmp_path / "notes").write_bytes("äääää\n".encode() + b"\xff\n")
    assert load().documents == {"d": "x"}


def test_unix_compress(load):
    plain = "".join(f"<DOC><DOCNO>{number}</DOCNO>metsä {number**3}</DOC>\n" for number in range(3000))
    assert load(ncompress.compress(plain.encode())).documents == load(plain).documents
    from_compress = bytes.fromhex("1f9d903c883c19e223e040274f7c90e1f142e010843ef03074e803")
    assert load(from_compress).documents == {"d": "x"}
    for damaged in [from_compress[:-5], from_compress[:8] + b"\xff" * 9]:
        with pytest.raises(InputError, match="cut short"):
            load(damaged)


RECORD = {"_id": "1", "Title": "a", "text": "b", "metadata": {"narrative": "c"}}
TOPIC = "<top><num> Number: 1\n<title> a\n<desc> Description:\nb\n<narr> Narrative:\nc\n</top>"


@pytest.mark.parametrize(
    ("topics", "fields", "query"),
    [
        (TOPIC, None, "a"),
        (TOPIC, "description", "b"),
        (TOPIC, "narr, Title", "c a"),
        (TOPIC, ["title", "description", "narrative"], "a b c"),
        ("<top><num>1</num><FI-title>a</FI-title><FI-desc>b</FI-desc></top>", "title,description", "a b"),
        ("<TOPIC><NUM>1</NUM><NARR><BACK>a</BACK><REL>b</REL></NARR></TOPIC>", "narrative", "a b"),
        ("<topic number='1'><query>a</query><description>b</description></topic>", "title,desc", "a b"),
        (json.dumps(RECORD), "title,narrative", "a c"),
        ("qid\ttitle\tdescription\n1\ta\tb", "desc", "b"),
    ],
)
def test_topic_fields(topics, fields, query, load):
    assert load(topics=topics, topic_fields=fields).queries == {"1": query}


@pytest.mark.parametrize(
    ("documents", "fields", "text", "listed"),
    [
        ("<DOC id=1><HL>a</HL><TEXT><P>b<P>c</TEXT><BY>d</BY></DOC>", "text,p,hl", "b\nc\na", "hl, text, p, by"),
        ("<DOC id=1><html><title>a</title><p>b</DOC>", "title", "a", "html, head, title, body, p"),
        (json.dumps(RECORD), "text,narrative", "b c", "title, text, narrative, metadata"),
        ("id\ttitle\tnotes\n1\ta\tb", "notes", "b", "title, 2, notes, 3"),
        ("1\ta\tb", "3", "b", "2, 3"),
        (".I 1\n.T\na\n.A\nb\n.W\nc", "authors,W", "b c", "title, t, authors, a, text, w"),
    ],
)
def test_document_fields(documents, fields, text, listed, load):
    assert load(documents, document_fields=fields).documents == {"1": text}
    with pytest.raises(InputError, match=f"no document field 'nope'. Choose from: {listed}.$"):
        load(documents, document_fields=f"{fields},nope")


def test_a_field_that_only_some_documents_have(load, caplog):
    assert load("<DOC id=d>x</DOC><DOC id=e><HL>y</HL></DOC>", document_fields="hl").documents == {"d": "", "e": "y"}
    assert "no text in hl for 1 of the 2 documents" in caplog.text


def test_cranfield_from_ir_datasets_is_as_from_files(load, tmp_path, monkeypatch):
    documents = "".join(f".I {id}\n.T\nt{id}\n.A\na{id}\n.W\nw{id}\n" for id in range(1, 6))
    from_files = load(documents, ".I 001\n.W\nx\n.I 004\n.W\ny\n", "1 1 1\n1 2 2\n1 3 3\n2 4 4\n2 5 -1\n")
    corpus, topics, qrels = (LocalDownload(tmp_path / name) for name in ["corpus", "topics.txt", "qrels"])
    monkeypatch.setenv("IR_DATASETS_HOME", str(tmp_path / ".home"))
    parts = cranfield.CranfieldDocs(corpus), cranfield.CranfieldQueries(topics), cranfield.CranfieldQrels(qrels)
    monkeypatch.setattr(ir_datasets, "load", lambda name: ir_datasets.Dataset(*parts))
    found = load_collection("irds:cranfield", document_fields="author,title")
    assert found.qrels == from_files.qrels == {"1": {"1": 4, "2": 3, "3": 2}, "2": {"4": 1, "5": 0}}
    assert (found.queries, found.documents["2"]) == (from_files.queries, "a2 t2")
    assert load_collection("irds:another").qrels["1"]["1"] == 1
    with pytest.raises(InputError, match="Choose from: title, text, author, bib"):
        load_collection("irds:cranfield", document_fields="body")


def squad(texts, **options):
    paragraphs = [{"context": text, "qas": [{"id": at, "question": "q"}]} for at, text in enumerate(texts)]
    return json.dumps({"version": 1.25e-30, "data": [{"paragraphs": paragraphs, "title": "t"}]}, **options)


LARGE = {
    "trec": lambda texts: "".join(f"<DOC id={at}>{text}</DOC>" for at, text in enumerate(texts)),
    "squad": squad,
    "smart": lambda texts: "".join(f".I {at}\n.W\n{text}\n" for at, text in enumerate(texts)),
    "jsonl": lambda texts: "\n".join(json.dumps({"_id": at, "title": text}) for at, text in enumerate(texts)),
    "table": lambda texts: "\n".join(f"{at}\t{text}" for at, text in enumerate(texts)),
}


@pytest.mark.parametrize("shape", LARGE)
def test_documents_stream_even_from_one_line(shape, tmp_path):
    texts = [f"{number} " + "word " * 4000 + "end" for number in range(500)]
    size = (tmp_path / "corpus").write_text(LARGE[shape](texts))
    tracemalloc.start()
    try:
        last = deque(enumerate(document_texts(str(tmp_path), None, None), 1), maxlen=1).pop()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert last == (len(texts), texts[-1])
    assert peak < size / 3


def outcome(path):
    try:
        return list(document_texts(str(path), "utf-8", None) or ())
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("shape", ["trec", "squad"])
def test_damaged_files_give_one_outcome_wherever_the_blocks_end(shape, tmp_path, monkeypatch):
    chance = random.Random(0)
    texts = ["metsä <!-- a --> b\r\n", "<html><script>c</script>d &amp; e", "<DOCHDR>f</DOCHDR>g\n"]
    whole = squad(texts, indent=1) if shape == "squad" else "<!-- <DOC> -->\n" + LARGE[shape](texts)
    scraps = ["<DOC>", "</DOC>", "<!--", "-->", "<", ">", "\n", '"', "{", "]", ",", "1.5", "<html>", ""]
    refused = set()
    for _ in range(150):
        at = chance.randrange(len(whole))
        (tmp_path / "corpus").write_text(
            whole[:at] + chance.choice(scraps) + whole[at + chance.randrange(3) :], "utf-8"
        )
        monkeypatch.setattr(files, "_BLOCK", 1 << 18)
        expected = outcome(tmp_path / "corpus")
        monkeypatch.setattr(files, "_BLOCK", chance.randint(8, 40))
        assert outcome(tmp_path / "corpus") == expected
        refused.add(isinstance(expected, str))
    assert refused == {True, False}

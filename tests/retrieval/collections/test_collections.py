import gzip
import json

import ir_datasets
import pytest

from ir_eval import load_collection
from morphseg import InputError
from support import DATA, needs_data

DOCUMENTS = {"007": "Tom & Jerry, a < b", "7a": "metsässä"}
QUERIES = {"01": "metsä"}
QRELS = {"01": {"007": 1}}
TREC = (
    "<doc>\n<DocNo> 007 </DocNo><TEXT>Tom &amp; Jerry, a < b</TEXT></doc><DOC id=x>\n"
    "<DOCNO>7a</DOCNO>\nmets&auml;ss&#228;\n</DOC>\n"
)
LAYOUTS = {
    "beir": {
        "corpus.jsonl": '{"_id": "007", "title": "Tom", "text": "& Jerry, a < b"}\n\n{"_id": "7a", "text": "metsässä"}',
        "queries.jsonl": '{"_id": "01", "text": "metsä"}',
        "qrels/test.tsv": "query-id\tcorpus-id\tscore\n01\t007\t1",
        "qrels/train.tsv": "9\t9\t1",
    },
    "trec": {
        "a.sgml": TREC,
        "t.txt": "<top>\n<num> Number: 01\n<title> Topic: metsä\n<desc> Description:\nx\n</top>",
        "qrels": "01 0 007 1",
    },
    "clef": {"a": TREC, "b": "<TOP><NUM>01</NUM><FI-title>metsä</FI-title></TOP>", "x.qrels": "01 0 7 1"},
    "indri": {
        "a": TREC,
        "b.xml": "<parameters><query><number>01</number><text>#weight( 0.5 metsä )</text></query></parameters>",
        "qrels": "01 Q0 007 1",
    },
    "smart": {
        "x.all": ".I 007\n.T\nTom\n.A\nHanna\n.W\n& Jerry,\na < b\n.I 7a\n.W\nmetsässä",
        "x.qry": ".I 01\n.W\nmetsä",
        "x.rel": "01 007 0 0\n01 007 0 0.0",
    },
    "tsv": {
        "collection.tsv": "007\tTom & Jerry, a < b\n7a\tmetsässä",
        "queries.tsv": "qid\tquery\n01\tmetsä",
        "qrels.tsv": "01\t0\t007\t1",
    },
    "pandas": {
        "docs.csv": ',docno,text,source\n0,007,"Tom & Jerry, a < b",x\n1,7a,metsässä,y',
        "topics.jsonl": '{"doc_id": "9", "query_id": "01", "question": "metsä"}',
        "qrels.csv": ",qid,docno,label,judge\n0,01,007,1,7",
    },
    "csv": {
        "docs.csv": 'id,text\n007,"Tom & Jerry, a < b"\n7a,metsässä\n,',
        "queries.csv": "01;metsä",
        "qrels.csv": "My judgments\nq;d;grade\n01;007;1,0",
    },
}


def write(folder, files, encode=str.encode):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(encode(text))
    return folder


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(text.replace("\n", "\r").encode("cp1252")),
    ],
)
def test_every_layout_gives_the_same_collection(layout, encode, tmp_path):
    found = load_collection(write(tmp_path, LAYOUTS[layout], encode))
    assert (found.documents, found.queries, found.qrels) == (DOCUMENTS, QUERIES, QRELS)


def test_squad_shares_repeated_paragraphs_and_skips_impossible_questions(tmp_path):
    asked = [{"id": "a", "question": "x?"}, {"id": "b", "question": "y?", "is_impossible": True}]
    paragraphs = [{"context": "text", "qas": asked}, {"context": "text", "qas": [{"id": 3, "question": "z?"}]}]
    (tmp_path / "dev.json").write_text(json.dumps({"data": [{"paragraphs": paragraphs}]}, indent=1))
    found = load_collection(tmp_path / "dev.json")
    (id,) = found.documents
    assert found.qrels == {"a": {id: 1}, "3": {id: 1}}


def test_a_huge_number_in_squad_is_refused_with_its_line(tmp_path):
    paragraph = '{"context": "text", "qas": [{"question": "x?", "id": ' + "9" * 5000 + "}]}"
    (tmp_path / "dev.json").write_text('{"data": [{"paragraphs": [\n' + paragraph + "]}]}")
    with pytest.raises(InputError, match=r"line 2: .*a number is too long"):
        load_collection(tmp_path / "dev.json")


def test_ir_datasets(tmp_path):
    write(tmp_path, {**LAYOUTS["tsv"], "queries.tsv": "01\tmetsä"})
    paths = [str(tmp_path / name) for name in LAYOUTS["tsv"]]
    ir_datasets.registry.register("morphseg-test", ir_datasets.create_dataset(*paths))
    found = load_collection("irds:morphseg-test")
    assert (found.documents, found.queries, found.qrels) == (DOCUMENTS, QUERIES, QRELS)
    with pytest.raises(InputError, match="no data set"):
        load_collection("irds:morphseg-missing")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"a.sgml": TREC[:-8]}, "line 2: this element is never closed"),
        ({"a.sgml": TREC.replace("7a", "007")}, "two different documents have the id '007'"),
        ({"a.sgml": "<DOC>text</DOC>"}, "line 1: this document has no id"),
        ({"qrels": "01 0 007 1\n01 0 7a high"}, "qrels, line 2"),
        ({"qrels": "01 0 007 1\n01 0 007 0"}, "two grades"),
        ({"qrels": ""}, "no judgments"),
        ({"more.qrels": "1 0 1 1"}, "--qrels"),
        ({"t.txt": "notes"}, "no topics"),
    ],
)
def test_faults_are_named(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        load_collection(write(tmp_path, LAYOUTS["trec"] | change))


@needs_data
@pytest.mark.parametrize("name", ["vaswani", "cranfield"])
def test_native_files_equal_their_beir_copies(name):
    native, beir = load_collection(DATA / "native" / name), load_collection(DATA / "retrieval" / f"{name}-en")

    def relevant(collection):
        return [
            {id: grade for id, grade in collection.qrels[query].items() if grade > 0} for query in collection.queries
        ]

    assert relevant(native) == relevant(beir)
    assert sum(native.documents[id].split() == text.split() for id, text in beir.documents.items()) > 0.98 * len(
        beir.documents
    )


@needs_data
def test_native_squad():
    found = load_collection(DATA / "native" / "squad")
    assert (len(found.documents), len(found.queries)) == (634, 782)


@pytest.mark.parametrize("header", ["", "query-id\tcorpus-id\tscore\n", "kysely\tteksti\tarvo\n"])
@pytest.mark.parametrize("row", ["q1\td1\t", "q1\td1\thigh", "\td1\t1", "q1 d1", "apple\tpie\t"])
def test_a_faulty_first_judgment_is_no_header(row, header, tmp_path):
    with pytest.raises(InputError, match=f"qrels.tsv, line {1 + bool(header)}: "):
        load_collection(write(tmp_path, LAYOUTS["tsv"] | {"qrels.tsv": f"{header}{row}\nq2\td2\t2\nq2\td3\t1"}))


def test_a_faulty_first_topic_is_no_header(tmp_path):
    with pytest.raises(InputError, match=r"queries\.tsv, line 2: "):
        load_collection(write(tmp_path, LAYOUTS["tsv"] | {"queries.tsv": "qid\tquery\nBig dogs\n01\tmetsä\n02\tx"}))


@pytest.mark.parametrize("ids", [("a_b", "law/judgment"), ("a_b.txt", "law/judgment.html"), ("a_b", "judgment")])
def test_a_folder_with_one_document_a_file(ids, tmp_path):
    write(tmp_path, {"a b.txt": "\tmetsässä"}, lambda text: text.encode("utf-16"))
    texts = {"law/judgment.html": "<html><p>talo</p></html>", ".hidden": "x", "logo.png": "\0" * 9}
    write(tmp_path, texts | {"a": "1\tmetsä", "b": "2\ttalo", "c": f"1 0 {ids[0]} 1", "d": f"2 0 {ids[1]} 1"})
    found = load_collection(tmp_path, topics=[tmp_path / "a", tmp_path / "b"], qrels=[tmp_path / "c", tmp_path / "d"])
    assert list(found.documents.items()) == [(ids[0], "metsässä"), (ids[1], "talo")]
    assert (found.queries, found.qrels) == ({"1": "metsä", "2": "talo"}, {"1": {ids[0]: 1}, "2": {ids[1]: 1}})


def test_stray_files_are_reported_and_all_documents_kept(tmp_path, caplog):
    caplog.set_level("INFO", "morphseg")
    more = {"judgments/doc1.html": "<DOC><DOCNO>x</DOCNO>well&hyph;known x&notes <i>a<b and c>d</i></DOC>"}
    (write(tmp_path, LAYOUTS["trec"] | more) / "plot.png").write_bytes(bytes(range(256)))
    assert load_collection(tmp_path).documents == DOCUMENTS | {"x": "well known x&notes a<b and c>d"}
    assert "plot.png" in caplog.text

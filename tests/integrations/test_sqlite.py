import sqlite3
import weakref

import apsw
import pytest
from hypothesis import given
from hypothesis import strategies as st

import morphseg
from database_cases import HOUSE_QUERIES, HOUSES, MATCHES, analyzers, german_parts, should_match, texts
from morphseg import Analyzer, InputError
from morphseg_sqlite import fts5_query, register
from support import FIXTURES, toy_model

DOCUMENTS = ["Iso talo ja auto", "😀 Järvi TALOSSA, talosta", "autolle talossa", "koulu", "kirja", "metsä", "metsässä"]


def indexed(analyzer, documents=DOCUMENTS, path=":memory:"):
    db = apsw.Connection(str(path))
    register(db, analyzer)
    db.execute("CREATE VIRTUAL TABLE docs USING fts5(body, tokenize=morphseg)")
    with db:
        db.executemany("INSERT INTO docs(rowid, body) VALUES (?, ?)", enumerate(documents))
    return db


def column(db, expression, what="rowid", order="rowid"):
    return [row[0] for row in db.execute(f"SELECT {what} FROM docs WHERE docs MATCH ? ORDER BY {order}", [expression])]


def highlighted(db, expression):
    return column(db, expression, "highlight(docs, 0, '[', ']')")


def check_index(db):
    db.execute("INSERT INTO docs(docs, rank) VALUES ('integrity-check', 1)")


@pytest.mark.parametrize(
    ("expression", "rows"),
    [
        ("Talolle", [0, 1, 2]),
        ("talo NOT autossa", [1]),
        ('"autossa talolle"', [2]),
        ('"talolle autossa"', []),
        ("NEAR(autossa iso, 2)", [0]),
        ("NEAR(autossa iso, 1)", []),
        ("body: ^autossa", [2]),
        ("JÄR*", [1]),
        ("koulussa*", [3]),
        ('"autossa ta"*', [2]),
    ],
)
def test_the_query_syntax_works_on_stems(model, expression, rows):
    assert column(indexed(model), expression) == rows


def test_ranking_highlights_and_snippets_work_after_reopening(model_path, tmp_path):
    indexed(model_path, path=tmp_path / "db").close()
    db = apsw.Connection(str(tmp_path / "db"), flags=apsw.SQLITE_OPEN_READONLY)
    analyzer = register(db, morphseg.load(model_path))
    assert column(db, fts5_query(analyzer, "talolle"), order="bm25(docs)") == [1, 2, 0]
    assert highlighted(db, "järvi talo") == ["😀 [Järvi] [TALOSSA], [talosta]"]
    assert highlighted(db, fts5_query(analyzer, "auto, talo!", match="phrase")) == ["[autolle talossa]"]
    assert column(db, "iso", "snippet(docs, 0, '[', ']', '…', 2)") == ["[Iso] talo…"]


@pytest.mark.parametrize(("text", "match", "rows"), HOUSE_QUERIES)
def test_a_member_finds_its_compound(text, match, rows):
    assert column(indexed(german_parts(), HOUSES), fts5_query(german_parts(), text, match=match)) == rows


def test_a_compound_ranks_first_for_itself_and_is_highlighted_once():
    db = indexed(german_parts(), HOUSES)
    expression = fts5_query(german_parts(), "Krankenhaus", match="any")
    assert column(db, expression, order="bm25(docs)") == [1, 0]
    assert highlighted(db, expression) == highlighted(db, "hau*") == ["Das alte [Haus]", "Die alten [Krankenhäuser]"]
    assert column(db, "Krankenhaus") == [1]


def test_stopped_words_are_skipped_but_may_start_a_word(model):
    analyzer = Analyzer(model, "stem", stoplist={"ja", "kou"})
    db = indexed(analyzer)
    assert column(db, fts5_query(analyzer, "ja kirja")) == [4]
    assert highlighted(db, fts5_query(analyzer, "talo ja auto", match="phrase")) == ["Iso [talo ja auto]"]
    assert column(db, fts5_query(analyzer, "ja")) == []
    assert column(db, fts5_query(analyzer, "kou", match="all")) == [] and column(db, "kou*") == [3]


@pytest.mark.parametrize("match", MATCHES)
@given(st.data(), st.lists(texts, max_size=4), texts)
def test_a_users_text_stays_text(match, data, documents, query):
    analyzer = data.draw(st.sampled_from(analyzers()))
    documents = [*documents, query, " ".join(reversed(query.split()))]
    db = indexed(analyzer, documents)
    expected = [at for at, text in enumerate(documents) if should_match(analyzer, text, query, match, gaps=False)]
    assert column(db, fts5_query(analyzer, query, match=match)) == expected
    db.execute("DELETE FROM docs WHERE rowid = 0")
    check_index(db)


@given(st.data(), st.lists(texts.map(str.encode) | st.binary(max_size=3), max_size=4).map(b"".join))
def test_offsets_are_the_words_bytes_in_any_data(data, document):
    analyzer = data.draw(st.sampled_from(analyzers()))
    tokenizer = indexed(analyzer, [document]).fts5_tokenizer("morphseg")
    found = tokenizer(document, apsw.FTS5_TOKENIZE_DOCUMENT, None)
    text = document.decode(errors="surrogateescape")
    assert [(document[start:end].decode(), term) for start, end, *terms in found for term in terms] == [
        (text[token.start : token.end], token.term) for token in analyzer.tokens(text)
    ]


def test_nuls_and_invalid_bytes_split_words(model, caplog):
    db = indexed(model, ["auto\0talossa", b"\xff\xe4 koulu\xc3kirjassa", None, 12])
    assert "not UTF-8 at byte 0" in caplog.text
    analyzer = Analyzer(model, "stem")
    assert column(db, fts5_query(analyzer, "auto\0\ud800talo", match="phrase")) == [0]
    assert column(db, "kirja", "CAST(highlight(docs, 0, '[', ']') AS BLOB)") == [b"\xff\xe4 koulu\xc3[kirjassa]"]
    assert column(db, "12") == [3]


def test_huge_words_stay_distinct_and_readable(model):
    words = ["a" + "ä" * 40_000 + end for end in "xy"]
    db = indexed(model, words)
    assert highlighted(db, fts5_query(Analyzer(model, "stem"), words[1])) == [f"[{words[1]}]"]
    db.execute("CREATE VIRTUAL TABLE terms USING fts5vocab(docs, row)")
    assert [term[:3] for (term,) in db.execute("SELECT term FROM terms")] == ["aää", "aää"]


@pytest.mark.parametrize("match", MATCHES)
def test_a_query_may_be_a_whole_document(model, match):
    text = " ".join(map(str, range(1500)))
    assert column(indexed(model, ["talo", text]), fts5_query(Analyzer(model, "stem"), text, match=match)) == [1]


def test_without_the_tokenizer_rows_can_be_read_but_not_searched_or_changed(model, tmp_path):
    indexed(model, path=tmp_path / "db").close()
    db = apsw.Connection(str(tmp_path / "db"))
    assert [body for (body,) in db.execute("SELECT body FROM docs")] == DOCUMENTS
    for statement in ["SELECT * FROM docs('talo')", "INSERT INTO docs VALUES ('talo')", "DELETE FROM docs"]:
        with pytest.raises(apsw.SQLError, match="no such tokenizer: morphseg"):
            db.execute(statement)


@pytest.mark.parametrize("options", [None, {"stoplist": {"ja"}}, {"overrides": {"iso": "suuri"}}, {"stop_above": 9}])
def test_another_analyzer_is_refused(model, tmp_path, options):
    indexed(model, path=tmp_path / "db").close()
    other = Analyzer(model, "stem", **options) if options else toy_model("sentencepiece")
    db = apsw.Connection(str(tmp_path / "db"))
    with pytest.raises(InputError, match=r"db: docs was indexed with another .* rebuild=True"):
        register(db, other, name="MorphSeg")
    register(db, model)
    check_index(db)


def test_rebuilding_changes_the_terms_and_stops_other_connections(model, tmp_path):
    db = indexed(model, path=tmp_path / "db")
    other = apsw.Connection(str(tmp_path / "db"))
    register(other, model)
    assert column(other, "iso") == [0]
    register(db, Analyzer(model, "stem", overrides={"iso": "koulu"}), rebuild=True)
    assert column(db, "koulussa") == [0, 3]
    check_index(db)
    with pytest.raises(InputError, match="changed to another analyzer"):
        other.execute("DELETE FROM docs WHERE rowid = 0")
    other.close()  # SQLite 3.50 and older keep a read lock after a tokenizer's error
    check_index(db)


def test_a_failed_rebuild_changes_nothing(model):
    db = indexed(model)
    db.execute("""CREATE VIRTUAL TABLE "no ""text"" here" USING fts5(body, content='', TOKENIZE = 'porter morphseg')""")
    with pytest.raises(apsw.SQLError, match="contentless"):
        register(db, Analyzer(model, "stem", overrides={"iso": "koulu"}), rebuild=True)
    assert column(db, "koulussa") == [3]
    check_index(db)


def test_a_name_that_no_table_uses_is_free_for_another_analyzer(model):
    db = indexed(model)
    db.execute("CREATE VIRTUAL TABLE plain USING fts5(tokenize=ascii, second)")
    register(db, model, name="second")
    register(db, Analyzer(model, "stem", stoplist={"talo"}), name="second")
    db.execute("CREATE VIRTUAL TABLE more USING fts5(body, tokenize=second); INSERT INTO more VALUES ('talo')")
    assert not list(db.execute("SELECT * FROM more('talo')")) and column(db, "talo") == [0, 1, 2]


def test_the_fingerprint_that_databases_hold_never_changes():
    analyzer = Analyzer(FIXTURES / "baseline.morphseg", "stem", stoplist={"ja", "on"}, overrides={"iso": "suuri"})
    assert list(indexed(analyzer).execute("SELECT * FROM morphseg_tokenizers")) == [
        ("morphseg", "8ec0fc3e175dc9aa010fa77cd009c5deb4eee92e8acba0fad0d50a36feda3ec9")
    ]


def test_the_connection_keeps_its_row_shape_and_is_freed_once_closed(model):
    db = indexed(model)
    db.row_trace = lambda _, row: {"row": row}
    register(db, model)
    assert list(db.execute("SELECT rowid FROM docs('koulussa')")) == [{"row": (3,)}]
    reference = weakref.ref(db)
    db.close()
    del db
    assert reference() is None


def test_mistakes_are_explained(model):
    db = indexed(model)
    for message, mistake in [
        ("apsw.Connection", lambda: register(sqlite3.connect(":memory:"), model)),
        ("scheme 'morphs'", lambda: register(db, Analyzer(model))),
        ("scheme 'hybrid'", lambda: fts5_query(Analyzer(model, "hybrid"), "talo")),
        ("cannot name", lambda: register(db, model, name="a b")),
        ("cannot name", lambda: register(db, model, name="Porter")),
        ("no arguments", lambda: db.execute("CREATE VIRTUAL TABLE t USING fts5(a, tokenize='morphseg parts')")),
        ("not a Model", lambda: fts5_query(model, "talo")),
        ("not a str", lambda: fts5_query(Analyzer(model, "stem"), None)),
        ("Did you mean 'phrase'", lambda: fts5_query(Analyzer(model, "stem"), "talo", match="phrases")),
    ]:
        with pytest.raises(InputError, match=message):
            mistake()

import psycopg
import pytest
from hypothesis import given
from hypothesis import strategies as st

from database_cases import HOUSE_QUERIES, HOUSES, MATCHES, analyzers, german_parts, should_match, texts
from morphseg import Analyzer, InputError
from morphseg_postgres import tsquery, tsvector


@pytest.fixture
def analyzer(model):
    return Analyzer(model, "stem", stoplist={"ja"})


def matches(postgres, analyzer, document, query, match="all"):
    values = [tsvector(analyzer, document), tsquery(analyzer, query, match=match)]
    return postgres.execute("SELECT %s::tsvector @@ %s::tsquery", values).fetchone()[0]


def stored(postgres, vector):
    return dict(postgres.execute("SELECT lexeme, positions FROM unnest(%s::tsvector)", [vector]))


def numbers(count):
    return " ".join(map(str, range(count)))


def test_an_index_finds_and_ranks_other_forms(postgres, analyzer):
    documents = ["Iso talo ja auto", "TALOSSA, talosta", "autolle talossa", "koulu", ""]
    with postgres.transaction(force_rollback=True):
        postgres.execute("CREATE TABLE texts (id int, terms tsvector); CREATE INDEX ON texts USING gin (terms)")
        postgres.execute("SET LOCAL enable_seqscan = off")
        for at, text in enumerate(documents):
            postgres.execute("INSERT INTO texts VALUES (%s, %s::tsvector)", [at, tsvector(analyzer, text)])

        def search(text, match):
            sql = "SELECT id FROM texts, CAST(%s AS tsquery) q WHERE terms @@ q ORDER BY ts_rank(terms, q) DESC, id"
            return [at for (at,) in postgres.execute(sql, [tsquery(analyzer, text, match=match)])]

        assert search("talolle", "all") == [1, 0, 2]
        assert search("talolle autossa", "all") == [2, 0]
        assert search("koulussa autossa", "any") == [0, 2, 3]
        assert search("auto talo", "phrase") == [2]
        assert search("ja talossa ja autossa", "phrase") == [0]
        assert search("talo auto", "phrase") == search("ja", "any") == search("", "phrase") == []


def test_a_ready_model_finds_an_irregular_form(postgres):
    analyzer = Analyzer("en", "stem")
    assert [matches(postgres, analyzer, "Three mice", query) for query in ("mouse", "dog")] == [True, False]


@pytest.mark.parametrize(("text", "match", "rows"), HOUSE_QUERIES)
def test_a_member_finds_its_compound(postgres, text, match, rows):
    assert [at for at, house in enumerate(HOUSES) if matches(postgres, german_parts(), house, text, match)] == rows


def test_a_compound_ranks_first_for_itself(postgres):
    query = tsquery(german_parts(), "Krankenhaus", match="any")
    member, compound = (
        postgres.execute(
            "SELECT ts_rank(%s::tsvector, %s::tsquery)", [tsvector(german_parts(), text), query]
        ).fetchone()
        for text in HOUSES[:2]
    )
    assert compound > member > (0,)


@pytest.mark.parametrize("match", MATCHES)
@given(data=st.data(), other=texts, query=texts)
def test_a_users_text_stays_text(postgres, match, data, other, query):
    analyzer = data.draw(st.sampled_from(analyzers()))
    for text in [other, query, f"{other} {query}", " ".join(reversed(query.split()))]:
        assert matches(postgres, analyzer, text, query, match) == should_match(analyzer, text, query, match, gaps=True)


@given(data=st.data(), text=texts)
def test_the_server_reads_each_term_and_position_as_written(postgres, data, text):
    analyzer = data.draw(st.sampled_from(analyzers()))
    found = stored(postgres, tsvector(analyzer, text))
    assert {(term, at - 1) for term in found for at in found[term]} == {token[:2] for token in analyzer.tokens(text)}


def test_nuls_and_surrogates_split_words(postgres, analyzer):
    assert matches(postgres, analyzer, "talossa\0\udcffauto", "talo\ud800\0autolle", "phrase")


def test_long_words_are_found_and_stay_distinct(postgres, analyzer):
    longest = "ä" * 1023
    assert stored(postgres, tsvector(analyzer, longest)) == {longest: [1]}
    for word in [longest + "x", "a" + longest * 40]:
        assert matches(postgres, analyzer, f"talo {word}", f"talo {word}", "phrase")
        assert not matches(postgres, analyzer, word, word + "y")


@pytest.mark.parametrize("count", [255, 256])
def test_dropped_positions_are_reported(postgres, analyzer, caplog, count):
    assert stored(postgres, tsvector(analyzer, "talo " * count)) == {"talo": list(range(1, 256))}
    assert ("'talo' more than 255 times" in caplog.text) == (count > 255)


@pytest.mark.parametrize("before", [16_381, 16_382, 70_000])
def test_words_after_the_last_position_are_found_and_reported(postgres, analyzer, caplog, before):
    text = "ja " * before + "talo auto"
    fits = before + 2 <= 16_383
    assert matches(postgres, analyzer, text, "talossa autossa")
    assert matches(postgres, analyzer, text, "talossa autossa", "phrase") == fits
    assert ("more than 16383 words" in caplog.text) != fits


def test_a_vector_is_refused_just_where_the_server_would_refuse_it(postgres, analyzer):
    filler = " ".join(f"{number:01995}" for number in range(524))  # 2,000 bytes each in the vector
    largest = tsvector(analyzer, f"{filler} {'7' * 570}")
    assert len(stored(postgres, largest)) == 525
    with pytest.raises(psycopg.errors.ProgramLimitExceeded):
        stored(postgres, largest.replace("7" * 570, "7" * 571))
    with pytest.raises(InputError, match="1,048,576 bytes"):
        tsvector(analyzer, f"{filler} {'7' * 571}")


@pytest.mark.parametrize("match", MATCHES)
def test_the_longest_query_runs(postgres, analyzer, match):
    assert matches(postgres, analyzer, numbers(4096), numbers(4096), match)
    with pytest.raises(InputError, match="4,097 terms"):
        tsquery(analyzer, numbers(4097), match=match)
    with pytest.raises(InputError, match="bytes"):
        tsquery(analyzer, " ".join(f"{number:02000}" for number in range(600)), match=match)


def test_the_widest_phrase_runs(postgres, analyzer):
    widest = "talo " + "ja " * 16_381 + "auto"
    assert matches(postgres, analyzer, widest, widest, "phrase")
    with pytest.raises(InputError, match="spans more than"):
        tsquery(analyzer, widest + " koulu", match="phrase")


def test_mistakes_are_explained(model, analyzer):
    for make in [tsvector, tsquery]:
        for message, arguments in [
            ("scheme 'morphs'", (Analyzer(model), "talo")),
            ("scheme 'hybrid'", (Analyzer(model, "hybrid"), "talo")),
            ("not a Model", (model, "talo")),
            ("not a str", (analyzer, b"talo")),
        ]:
            with pytest.raises(InputError, match=message):
                make(*arguments)

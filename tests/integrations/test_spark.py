import pytest

import morphseg
from morphseg import Analyzer, InputError
from morphseg.model import core_of
from ready_processes import WORD
from spark_cluster import connect_to
from support import needs_java, python, toy_gold

TEXTS = [None, "", "IŞIK Straße metsa\u0308ssa", *(" ".join(list(toy_gold())[n::40]).title() for n in range(50))]


@pytest.fixture(scope="module", params=["classic", "connect"])
def session(request, spark):
    if request.param == "classic":
        yield spark
    else:
        with connect_to(spark) as client:
            yield client


@needs_java
def test_spark_gives_the_single_process_results(session):
    import morphseg_spark

    frame = session.createDataFrame(list(enumerate(TEXTS)), "id long, `my.text` string").repartition(3)
    model = morphseg_spark.train(frame, "my.text", language="tr", engine="baseline")
    assert model.to_bytes() == morphseg.train(TEXTS[1:], language="tr", engine="baseline").to_bytes()
    frequent = {word: count for word, count in core_of(model).vocabulary.to_dict().items() if count > 1}
    assert morphseg_spark.count_words(frame, "my.text", language="tr", min_count=2) == frequent

    analyzer = Analyzer(model, "hybrid", stoplist=["talo"])
    rows = sorted(morphseg_spark.add_terms(frame, "my.text", analyzer).collect())
    assert [tuple(row) for row in rows] == [
        (id, text, None if text is None else analyzer.terms(text)) for id, text in enumerate(TEXTS)
    ]
    for column, output, message in [
        ("id", "terms", "not hold strings"),
        ("text", "terms", "Unknown column"),
        ("my.text", "ID", "already has"),
    ]:
        with pytest.raises(InputError, match=message):
            morphseg_spark.add_terms(frame, column, analyzer, output=output)


@needs_java
def test_invalid_utf_8_parts_words_and_stays_in_its_column(session, model, tmp_path):
    import morphseg_spark

    # Latin-1, a cut sequence, a surrogate, an overlong form, and a sound line
    lines = [b"talossa \xff autolle", b"talo\xc3", b"auto\xed\xa0\x80talo", b"\xc0\xaf", "metsässä".encode()]
    (tmp_path / "texts").write_bytes(b"\n".join(lines))
    frame = session.read.text(str(tmp_path / "texts")).selectExpr("value", "value as other")
    counts = {"talossa": 1, "autolle": 1, "talo": 2, "auto": 1, "metsässä": 1}
    trained = morphseg_spark.train(frame, "value", engine="baseline")
    assert core_of(trained).vocabulary.to_dict() == counts

    analyzer = Analyzer(model, "stem")
    with_terms = morphseg_spark.add_terms(frame, "value", analyzer)
    rows = with_terms.selectExpr("binary(value)", "binary(other)", "terms").collect()
    assert [tuple(row) for row in rows] == [
        (line, line, analyzer.terms(line.decode(errors="replace"))) for line in lines
    ]


@pytest.mark.parametrize(
    ("module", "code", "extra"),
    [
        ("pyspark", "import morphseg_spark", "spark"),
        ("ir_datasets", "import ir_eval; ir_eval.load_collection('irds:x')", "irds"),
    ],
)
def test_a_missing_extra_names_its_command(module, code, extra):
    assert f'pip install ".[{extra}]"' in python("-c", f"import sys; sys.modules[{module!r}] = None; {code}").stderr


@needs_java
def test_executors_get_a_ready_model_and_never_look_for_it(session, tmp_path, monkeypatch):
    import morphseg_spark

    # The executors' own Tamil model would know the word's stem. The driver's is too small to.
    monkeypatch.setenv("MORPHSEG_CACHE", str(tmp_path))
    monkeypatch.setattr("morphseg.languages.ready._loaded", {})
    monkeypatch.setattr("morphseg.languages.recipe.LIST_SIZE", 20)
    frame = session.createDataFrame([[WORD]], "text string")
    assert morphseg_spark.add_terms(frame, "text", Analyzer("ta", "stem")).first().terms == [WORD]
    assert not list(tmp_path.glob("*.engine"))
    with pytest.raises(InputError, match="Expected an Analyzer, not 'ta'"):
        morphseg_spark.add_terms(frame, "text", "ta")


@needs_java
def test_train_adds_the_column_to_a_ready_model(session):
    import morphseg_spark

    frame = session.createDataFrame([["Cats chased the dog's ball"]], "text string")
    model = morphseg_spark.train(frame, "text", pretrained="english", engine="baseline")
    assert Analyzer(model, "stem").terms("mice") == ["mouse"]
    assert model.to_bytes() == morphseg.train([frame.first().text], pretrained="en", engine="baseline").to_bytes()

import pytest

import morphseg
from morphseg import Analyzer, InputError
from morphseg.model import core_of
from support import needs_java, python, toy_gold

TEXTS = [None, "", "IŞIK Straße metsa\u0308ssa", *(" ".join(list(toy_gold())[n::40]).title() for n in range(50))]


@needs_java
def test_spark_gives_the_single_process_results(spark):
    import morphseg_spark

    frame = spark.createDataFrame(list(enumerate(TEXTS)), "id long, `my.text` string").repartition(3)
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


@pytest.mark.parametrize(
    ("module", "code", "extra"),
    [
        ("pyspark", "import morphseg_spark", "spark"),
        ("ir_datasets", "import ir_eval; ir_eval.load_collection('irds:x')", "irds"),
    ],
)
def test_a_missing_extra_names_its_command(module, code, extra):
    assert f'pip install ".[{extra}]"' in python("-c", f"import sys; sys.modules[{module!r}] = None; {code}").stderr

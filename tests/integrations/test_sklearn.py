import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks, get_tags

from morphseg import InputError
from morphseg_sklearn import CallableAnalyzer, MorphVectorizer
from support import toy_gold


@pytest.mark.parametrize(
    "check",
    [
        "estimator_cloneable",
        "estimator_repr",
        "no_attributes_set_in_init",
        "parameters_default_constructible",
        "get_params_invariance",
        "set_params",
        "do_not_raise_errors_in_init_or_set_params",
        "valid_tag_types",
        "mixin_order",
        "estimator_tags_renamed",
    ],
)
def test_the_estimator_checks_that_need_no_numeric_input(check):
    getattr(estimator_checks, f"check_{check}")("MorphVectorizer", MorphVectorizer())


def test_counts_names_and_tags(model_path):
    vectorizer = MorphVectorizer(model_path)
    with pytest.raises(NotFittedError):
        vectorizer.transform(["talo"])
    matrix = vectorizer.fit_transform(text for text in ["talossa talo", "autossa", ""])
    assert vectorizer.get_feature_names_out().tolist() == ["auto", "ssa", "talo"]
    assert matrix.toarray().tolist() == [[0, 1, 2], [1, 1, 0], [0, 0, 0]]
    assert pickle.loads(pickle.dumps(vectorizer)).transform(pd.Series(["talolle"])).toarray().tolist() == [[0, 0, 1]]
    assert get_tags(vectorizer).input_tags.string and not hasattr(clone(vectorizer), "vocabulary_")


@pytest.mark.parametrize("documents", ["one text", pd.DataFrame({"text": ["a"]}), ["a", np.nan]])
def test_wrong_input(documents, model):
    with pytest.raises(InputError):
        MorphVectorizer(model).fit(documents)


def test_both_work_in_a_parallel_grid_search(model):
    # The label follows the stem, and no word occurs twice, so only morphology can carry over.
    words = sorted(list(toy_gold())[:400], key=lambda word: toy_gold()[word][1:])
    labels = [toy_gold()[word][0] < "k" for word in words]
    for step, grid in [
        (MorphVectorizer(engine="baseline"), {"morphvectorizer__terms": ["morphs", "stem"]}),
        (TfidfVectorizer(analyzer=CallableAnalyzer(model, "stem")), {"tfidfvectorizer__use_idf": [True, False]}),
    ]:
        search = GridSearchCV(make_pipeline(step, LogisticRegression(C=99)), grid, cv=4, n_jobs=2, error_score="raise")
        assert search.fit(words, labels).best_score_ > 0.8


def test_the_spelling_options_reach_training():
    vectorizer = MorphVectorizer(engine="baseline", terms="stem", keep_marks=True, word_characters=":")
    assert list(vectorizer.fit(["ά o:"]).get_feature_names_out()) == ["o:", "ά"]

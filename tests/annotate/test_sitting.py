import threading

import pytest

import morphseg
from annotation_server import answer, corpus_lines, learn, make_sitting, wait_until
from morphseg.annotate.cuts import morphs_of
from morphseg.annotate.sitting import ConflictError
from morphseg.errors import InputError
from morphseg.training.suggestion import suggest
from support import morph_texts


def test_words_keep_coming_while_the_trainer_is_blocked(tmp_path):
    entered, release, taught = threading.Event(), threading.Event(), []

    def blocked(annotations):
        if annotations:
            taught.append(len(annotations))
            entered.set()
            assert release.wait(60)
        return learn(annotations)

    sitting = make_sitting(tmp_path, blocked)
    for _ in range(35):
        answer(sitting)
    state = sitting.state()
    assert entered.wait(60) and taught == [10]
    assert (state["training"], state["learned"]) == (True, 0)
    assert [*(each["word"] for each in state["answers"]), state["card"]["word"]] == suggest(learn({}), 36)
    release.set()
    wait_until(lambda: not sitting.state()["training"])
    assert taught == [10, 30] and sitting.state()["learned"] == 30


def test_after_retraining_the_new_model_chooses(tmp_path):
    models = []
    sitting = make_sitting(tmp_path, lambda given: models.append(learn(given)) or models[-1], retrain_every=2)
    answer(sitting)
    answer(sitting)
    wait_until(lambda: sitting.state()["learned"] == 2)
    assert sitting.state()["card"]["word"] == suggest(models[1], 1)[0]


def test_a_failed_retraining_is_told_and_annotating_goes_on(tmp_path):
    def failing(annotations):
        if annotations:
            raise MemoryError
        return learn({})

    sitting = make_sitting(tmp_path, failing, retrain_every=1)
    answer(sitting)
    wait_until(lambda: sitting.state()["failure"])
    answer(sitting)
    assert len(sitting.state()["answers"]) == 2


def test_skipping_reaches_every_word_and_then_ends(tmp_path):
    sitting = make_sitting(tmp_path)
    while (state := sitting.state())["card"] or state["training"]:
        if card := state["card"]:
            sitting.skip(card["word"], card["version"])
    assert sorted(state["skipped"]) == sorted(suggest(learn({}), 10_000))
    assert make_sitting(tmp_path).state()["card"] is None


def test_a_stale_answer_skip_or_undo_is_refused(tmp_path):
    sitting = make_sitting(tmp_path)
    stale = sitting.state("talossa")["card"]
    first = answer(sitting, "talossa", [4])
    answer(sitting, "talossa", [5])
    for change in [
        lambda: sitting.answer("talossa", stale["version"], [[3]], []),
        lambda: sitting.skip("talossa", stale["version"]),
        lambda: sitting.undo(first),
    ]:
        with pytest.raises(ConflictError):
            change()
    assert sitting.state("talossa")["card"]["readings"] == [(5,)]


def test_edits_to_the_file_during_a_sitting_are_kept_and_learned(tmp_path):
    sitting, path = make_sitting(tmp_path), tmp_path / "answers.txt"
    answer(sitting, "talossa", [4])
    path.write_text(path.read_text("utf-8") + "ajoilta\tajo/STM i/SUF lta/SUF, ajo ilta\n", "utf-8")
    card = sitting.state("ajoilta")["card"]
    sitting.answer("ajoilta", card["version"], [[3, 4], [4]], card["guess"])
    assert "ajoilta\tajo/STM i/SUF lta/SUF, ajoi lta\n" in path.read_text("utf-8")
    sitting.finish()
    trained = morphseg.train(corpus_lines(), annotations=path)
    assert (tmp_path / "answers.morphseg").read_bytes() == trained.to_bytes()
    with pytest.raises(InputError, match="has ended"):
        answer(sitting)


def test_the_model_keeps_every_offered_cut(tmp_path):
    sitting, wanted = make_sitting(tmp_path), {}
    offered = {"éx\u0323\u0304ample": [1, 4, 5, 6, 7, 8], "लड़कियों": [1, 3, 4, 5, 6], "والكتاب": [1, 2, 3, 4, 5, 6]}
    for word, cuts in offered.items():
        assert [gap["at"] for gap in sitting.state(word)["card"]["gaps"]] == cuts
        answer(sitting, word, cuts)
        wanted[word] = list(morphs_of(word, cuts))
    with pytest.raises(InputError, match="cannot be cut"):
        answer(sitting, "लड़कियों", [2])
    model = sitting.finish()
    assert {word: morph_texts(model.segment(word)) for word in offered} == wanted

"""Both directions against the real Morfessor and FlatCat packages."""

import functools
import gzip
import pickle
import random

import flatcat
import morfessor
import pytest

import morphseg
from support import DATA, cli, morph_texts, needs_data, real_counts, refused, toy_counts, toy_model, write_gold

morfessor.utils.show_progress_bar = False


def agreement(model, segment):
    words = list(real_counts("fi"))[2000:12000]
    return sum(morph_texts(found) == segment(found.word) for found in model.segment_many(words)) / len(words)


def viterbi(peer):
    if isinstance(peer, flatcat.FlatcatModel):
        return lambda word: [morph.morph for morph in peer.viterbi_analyze(word)[0]]
    return lambda word: peer.viterbi_segment(word, 0)[0]


def imported(path, *options):
    result = cli("train", "--from", path, "-o", path.parent / "imported", *options)
    assert result.exit_code == 0, result.output
    return morphseg.load(path.parent / "imported")


def exported(model, format, path, *options):
    model.save(path.parent / "model")
    assert cli("export", format, path.parent / "model", "-o", path, *options).exit_code == 0
    return str(path)


@pytest.fixture(scope="module")
def their_baseline():
    random.seed(0)
    peer = morfessor.BaselineModel(forcesplit_list=["-"])
    peer.load_data((1, word) for word in real_counts("fi", 1000))
    peer.train_batch()
    return peer


@needs_data
def test_import_a_baseline_text_model(their_baseline, tmp_path):
    morfessor.MorfessorIO(encoding="utf-8").write_segmentation_file(
        str(tmp_path / "m.gz"), their_baseline.get_segmentations()
    )
    assert agreement(imported(tmp_path / "m.gz"), viterbi(their_baseline)) >= 0.99
    assert imported(tmp_path / "m.gz", "--engine", "flatcat").engine == "flatcat"


@needs_data
def test_import_a_flatcat_archive_and_analysis(their_baseline, tmp_path):
    peer = flatcat.FlatcatModel(flatcat.MorphUsageProperties(ppl_threshold=10), forcesplit=["-"])
    peer.add_corpus_data((count, morphs) for count, _, morphs in their_baseline.get_segmentations())
    io = flatcat.FlatcatIO(encoding="utf-8")
    peer.add_annotations(io.read_annotations_file(str(write_gold(tmp_path / "gold", {"talossa": ["talo", "ssa"]}))))
    peer.initialize_hmm()
    peer.train_batch(max_epochs=1)
    peer.reestimate_probabilities()
    io.write_tarball_model_file(str(tmp_path / "m.tar.gz"), peer)
    io.write_segmentation_file(str(tmp_path / "m.txt"), peer.segmentations)
    theirs = functools.cache(viterbi(peer))
    assert agreement(imported(tmp_path / "m.tar.gz"), theirs) >= 0.99
    assert agreement(imported(tmp_path / "m.txt", "--set", "perplexity_threshold=10"), theirs) >= 0.99


@needs_data
def test_morfessor_loads_our_text_model(tmp_path):
    model = morphseg.train(real_counts("fi", 3000), engine="baseline")
    peer = morfessor.BaselineModel()
    peer.load_segmentations(
        morfessor.MorfessorIO(encoding="utf-8").read_segmentation_file(exported(model, "morfessor", tmp_path / "m"))
    )
    assert agreement(model, viterbi(peer)) >= 0.99


@needs_data
def test_flatcat_loads_our_archive(tmp_path):
    (tmp_path / "gold").write_text("".join((DATA / "segmentation/fi/train.txt").read_text().splitlines(True)[:50]))
    options = {"dampening": "log", "remove_nonmorphemes": False, "annotations": tmp_path / "gold"}
    model = morphseg.train(real_counts("fi", 3000), engine="flatcat", **options)
    peer = flatcat.FlatcatIO(encoding="utf-8").read_tarball_model_file(
        exported(model, "flatcat", tmp_path / "m.tar.gz")
    )
    peer.initialize_hmm()
    assert peer.get_params()["type-perplexity"] is False
    assert agreement(model, viterbi(peer)) >= 0.99
    assert (
        agreement(imported(tmp_path / "m.tar.gz"), lambda word: morph_texts(model.segment(word))) > 0.999
    )  # but for exact ties


def test_they_read_our_word_lists_annotations_and_tagged_analyses(tmp_path):
    model = morphseg.train(toy_counts(), engine="flatcat", annotations={"talossa": ["talo", "ssa"]})
    io, tagged = morfessor.MorfessorIO(encoding="utf-8"), flatcat.FlatcatIO(encoding="utf-8")
    assert {
        word: count for count, word in io.read_corpus_list_file(exported(model, "wordlist", tmp_path / "w"))
    } == toy_counts()
    assert io.read_annotations_file(exported(model, "annotations", tmp_path / "a")) == {"talossa": [["talo", "ssa"]]}
    ((stem, suffix),) = tagged.read_annotations_file(exported(model, "annotations", tmp_path / "t", "--tagged"))[
        "talossa"
    ]
    assert (stem.category, suffix.category) == ("STM", "SUF")
    assert len(list(tagged.read_segmentation_file(exported(model, "morfessor", tmp_path / "s", "--tagged")))) == len(
        toy_counts()
    )
    assert (300, "ssa") in list(io.read_corpus_list_file(exported(toy_model(), "lexicon", tmp_path / "l")))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pickle_is_refused_with_the_way_out(pack, tmp_path):
    (tmp_path / "m.bin").write_bytes(pack(pickle.dumps(morfessor.BaselineModel())))
    assert "morfessor -l MODEL -S model.txt" in refused("train", "--from", tmp_path / "m.bin", "-o", tmp_path / "out")


def test_wrong_files(model_path, tmp_path):
    (tmp_path / "m").write_text("1 talo/STM + ssa/SUF\n1 auto/XYZ\n")
    assert "line 2" in refused("train", "--from", tmp_path / "m", "-o", tmp_path / "out")
    assert "--from" in refused("train", tmp_path / "m", "-o", tmp_path / "out")
    gold = write_gold(tmp_path / "gold", {"talossa": ["talo", "ssa"]})
    assert "line 1" in refused("train", "--from", gold, "-o", tmp_path / "out")
    assert "has the engine baseline" in refused("export", "flatcat", model_path, "-o", tmp_path / "out")

"""The other tools, run as black boxes with the settings that docs/benchmarks.md states."""

import random
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from benchmarks import common
from morphseg.evaluation.boundaries import Segmentations

Segment = Callable[[str], list[str]]


def train_morfessor(words: Iterable[str]) -> Any:
    import morfessor

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = morfessor.BaselineModel(forcesplit_list=["-"])
    model.load_data((1, word) for word in words)
    model.train_batch()
    return model


@cache
def timed_morfessor(language: str) -> tuple[Any, float]:
    """Morfessor on words-50k, and its training time."""
    return common.timed(train_morfessor, common.counts(language))


def morfessor_segmenter(model: Any) -> Segment:
    return lambda word: list(model.viterbi_segment(word, 0)[0])


def train_sentencepiece(words: Iterable[str]) -> Any:
    import io

    import sentencepiece

    file = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(words), model_writer=file, vocab_size=8000, minloglevel=2, num_threads=1
    )
    return sentencepiece.SentencePieceProcessor(model_proto=file.getvalue())


def train_flatcat(baseline: Any, threshold: float) -> Any:
    """FlatCat from a Morfessor model, as `flatcat-train` runs it by default."""
    import flatcat

    model = flatcat.FlatcatModel(flatcat.MorphUsageProperties(ppl_threshold=threshold), forcesplit=["-"])
    model.add_corpus_data((count, morphs) for count, _, morphs in baseline.get_segmentations())
    model.initialize_hmm()
    model.train_batch(min_epoch_cost_gain=None, max_epochs=4, max_resegment_iterations=2)
    return model


def flatcat_segmenter(model: Any) -> Segment:
    import flatcat

    heuristic = flatcat.HeuristicPostprocessor()
    return lambda word: [morph.morph for morph in heuristic.apply_to(model.viterbi_analyze(word)[0], model)]


def linguistica_segmenter(counts: dict[str, int]) -> Segment:
    """The `linguistica` package, with one cut after the longest stem."""
    import linguistica

    stems: dict[str, str] = {}
    for stem, words in linguistica.from_wordlist(list(counts)).stems_to_words().items():
        for word in words:
            stems[word] = max(stem, stems.get(word, ""), key=len)
    return lambda word: [part for part in (stems.get(word, word), word[len(stems.get(word, word)) :]) if part]


def crf_segmenter(annotations: Segmentations) -> Segment:
    """B, M, E and S tags from the substrings of up to 5 letters on each side."""
    import pycrfsuite

    def features(word: str) -> list[list[str]]:
        padded = f"<{word}>"
        return [
            [
                "bias",
                *(f"<{padded[max(at - n, 0) : at]}" for n in range(1, 6)),
                *(f">{padded[at : at + n]}" for n in range(1, 6)),
            ]
            for at in range(1, len(word) + 1)
        ]

    trainer, tagger = pycrfsuite.Trainer(params={"c2": 0.1}, verbose=False), pycrfsuite.Tagger()
    for word, (morphs, *_) in annotations.items():
        trainer.append(features(word), list("".join(f"B{'M' * (len(m) - 2)}E" if m[1:] else "S" for m in morphs)))
    with tempfile.TemporaryDirectory() as folder:
        trainer.train(f"{folder}/crf")
        tagger.open(f"{folder}/crf")

    def segment(word: str) -> list[str]:
        tags = tagger.tag(features(word))
        return "".join(" " * (tag in "BS") + letter for tag, letter in zip(tags, word)).split()

    return segment

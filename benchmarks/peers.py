"""The other tools, run as black boxes with the settings that docs/benchmarks.md states."""

import random
from collections.abc import Callable, Iterable
from typing import Any

from morphseg.metrics.boundaries import Segmentations

Segment = Callable[[str], list[str]]


def train_morfessor(words: Iterable[str], annotations: Segmentations | None = None) -> Any:
    import morfessor

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = morfessor.BaselineModel(forcesplit_list=["-"])
    model.load_data((1, word) for word in words)
    if annotations:
        model.set_annotations(annotations)
    model.train_batch()
    return model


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

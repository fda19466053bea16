"""`morphseg export sentencepiece` beside plain SentencePiece of the same size, on the same words and counts."""

import io
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from statistics import fmean

import sentencepiece

from benchmarks import common, names
from benchmarks.tagger import held_out_model
from morphseg.analysis import texts
from morphseg.evaluation.boundaries import Segmentations, bpr, pooled
from morphseg.exports.pieces.vocabulary import sentencepiece_model
from morphseg.files.sentencepiece import WORD_START
from morphseg.model import Model

SIZES = [8000, 16000]
TOKENS, TOKENS_A_LINE = 1_000_000, 20  # of the text that plain SentencePiece learns from
COLUMNS = ["BPR F", "Pooled F", "Tagger's cuts kept", "Pieces a running word", "Pieces a scored word", "Seconds"]

Encode = Callable[[list[str]], list[list[str]]]  # from words to their pieces


def _plain(counts: Mapping[str, int], size: int, method: str) -> bytes:
    """The library gets the list as shuffled text. Fed `word<TAB>count`, its unigram model is slower and worse."""
    scale = TOKENS / sum(counts.values())
    tokens = [word for word, count in counts.items() for _ in range(max(1, round(count * scale)))]
    random.Random(0).shuffle(tokens)
    file = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=(" ".join(tokens[at : at + TOKENS_A_LINE]) for at in range(0, len(tokens), TOKENS_A_LINE)),
        model_writer=file,
        model_type=method,
        vocab_size=size,
        byte_fallback=True,
        character_coverage=1.0,
        normalization_rule_name="identity",
        minloglevel=2,
        num_threads=1,
    )
    return file.getvalue()


def _morphs(model: Model, words: list[str]) -> list[list[str]]:
    return [list(texts(analysis)) for analysis in model.segment_many(words)]


def _segmentations(words: Iterable[str], pieces: list[list[str]]) -> Segmentations:
    """A word's start mark makes no boundary, even as a piece of its own."""
    return {word: [" ".join(each).replace(WORD_START, "").split()] for word, each in zip(words, pieces)}


def _scores(language: str, encode: Encode, own: Segmentations) -> list[object]:
    counts, gold = common.counts(language), common.gold(language)
    of_list, of_dev = encode(list(counts)), encode(list(gold))
    predicted = _segmentations(gold, of_dev)
    return [
        bpr(gold, predicted).f,
        pooled(gold, predicted).f,
        pooled(own, _segmentations(counts, of_list)).recall,
        f"{fmean(map(len, of_list), list(counts.values())):.2f}",
        f"{fmean(map(len, of_dev)):.2f}",
    ]


def _rows(language: str) -> Iterator[list[object]]:
    model, counts = held_out_model(language, "50k"), common.counts(language)
    own = _segmentations(counts, _morphs(model, list(counts)))
    lengths = _scores(language, partial(_morphs, model), own)[-2:]
    yield ["The tagger's own morphs", "-", "-", "-", "-", *lengths, "-"]
    for size in SIZES:
        makers = {
            "morphseg": partial(sentencepiece_model, model, size),
            "Plain unigram": partial(_plain, counts, size, "unigram"),
            "Plain BPE": partial(_plain, counts, size, "bpe"),
        }
        for name, make in makers.items():
            content, seconds = common.timed(make)
            library = sentencepiece.SentencePieceProcessor(model_proto=content)
            scores = _scores(language, partial(library.encode, out_type=str), own)
            yield [name, f"{len(library):,}", *scores, f"{seconds:.0f}"]


def boundaries() -> None:
    for language in common.MORPHO_CHALLENGE:
        common.table([names.LANGUAGE[language], "Size", *COLUMNS], _rows(language))


if __name__ == "__main__":
    common.run(__doc__, boundaries)

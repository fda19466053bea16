"""SentencePiece's unigram and BPE models, through its own library."""

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar, Literal, Self

import numpy as np
import sentencepiece

from morphseg import parallel
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.settings import bounded
from morphseg.engines.shared.morfessor import Dampening, dampen
from morphseg.files.archive import DamagedError, State
from morphseg.files.sentencepiece import WORD_START, serialize
from morphseg.log import notice, progress
from morphseg.roles.affixes import Affixes
from morphseg.text.strings import Array, Strings, encode, offsets_of
from morphseg.text.words import HYPHEN

# The library drops, rewrites or rejects these, so it sees a private-use character in their place.
_RESERVED = re.compile(f"[\\s\0{WORD_START}▅\ufffd\ud800-\udfff]")


def _safe(words: Strings) -> list[str]:
    return list(Strings(encode(_RESERVED.sub("\ue000", words.text())), words.offsets))


@dataclass(frozen=True)
class Settings:
    method: Literal["unigram", "bpe"] = "unigram"
    vocab_size: int = bounded(8000, 1, 10_000_000)
    dampening: Dampening = "types"
    max_words: int = bounded(1_000_000, 1)


def _train(words: list[str], counts: list[int], settings: Settings) -> bytes:
    file = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=(f"{word}\t{count}" for word, count in zip(words, counts)),
        input_format="tsv",
        model_writer=file,
        model_type=settings.method,
        vocab_size=max(settings.vocab_size, len(set("".join(words))) + 4),  # every letter needs a piece
        hard_vocab_limit=False,
        normalization_rule_name="identity",
        character_coverage=1.0,
        split_by_unicode_script=False,  # or an apostrophe could not start a suffix
        num_threads=1,  # the result depends on their number
        minloglevel=2,
    )
    return file.getvalue()


@dataclass(frozen=True)
class SentencePiece(Engine[Settings]):
    """It keeps pieces and scores rather than the library's file, so the library never parses a stranger's bytes."""

    grid: ClassVar[Mapping[str, str]] = {"method": "unigram bpe", "vocab_size": "1000 2000 4000 8000 16000"}

    settings: Settings
    pieces: Strings
    scores: Array
    affixes: Affixes

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        parts = data.corpus.cut_around(HYPHEN).top(settings.max_words)
        corpus = dampen(TrainingData(parts), settings.dampening, 1)
        progress.info("SentencePiece: training on %d words", len(corpus))
        # The library does not look for Ctrl-C, so it works in a thread while this one waits.
        proto = parallel.start(lambda: _train(_safe(corpus.words), corpus.counts.tolist(), settings)).result()
        trained = sentencepiece.SentencePieceProcessor(model_proto=proto)
        ids = list(range(3, len(trained)))  # after <unk>, <s> and </s>
        if len(trained) != settings.vocab_size:
            notice.info("SentencePiece reached %d pieces, not the %d asked for", len(trained), settings.vocab_size)
        scores = np.array([trained.get_score(id) for id in ids], np.float32)
        engine = cls(settings, Strings.of([trained.id_to_piece(id) for id in ids]), scores, Affixes.none())
        cuts = corpus.words.in_batches(engine.cuts, 20_000)
        return replace(engine, affixes=Affixes.learn(corpus.words, cuts))

    @cached_property
    def processor(self) -> Any:
        proto = serialize(zip(self.pieces, self.scores.tolist()), self.settings.method)
        return sentencepiece.SentencePieceProcessor(model_proto=proto)

    def cuts(self, words: Strings) -> Array:
        parts = words.cut_around(HYPHEN)
        pieces = chain.from_iterable(self.processor.encode(_safe(parts), out_type=str, num_threads=1))
        sizes = np.array([len(piece) - piece.startswith(WORD_START) for piece in pieces], np.int64)
        cuts = np.zeros(len(words.codes) + 1, np.uint8)
        cuts[np.minimum(offsets_of(sizes), len(words.codes))] = 1
        return cuts[:-1]

    def tag(self, words: Strings) -> Array:
        return self.label(words, self.cuts(words))

    def label(self, words: Strings, cuts: Array) -> Array:
        return self.affixes.label(words, cuts)

    def facts(self) -> dict[str, float]:
        return {"pieces": len(self.processor)}

    def explain(self, word: str) -> list[str]:
        ids = self.processor.encode(_safe(Strings.of([word]))[0])
        return [f"{self.processor.id_to_piece(id)}: score {self.processor.get_score(id):.2f}" for id in ids]

    def state(self) -> dict[str, Any]:
        return {"pieces": self.pieces, "scores": self.scores, "affixes": self.affixes.state()}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        pieces = state.strings("pieces")
        scores = state.array("scores", np.float32, len(pieces), low=-1e9, high=1e9)
        engine = cls(settings, pieces, scores, Affixes.from_state(state.part("affixes")))
        try:
            len(engine.processor)
        except (RuntimeError, ValueError, OSError) as error:
            raise DamagedError(f"SentencePiece refuses its pieces: {error}") from error
        return engine

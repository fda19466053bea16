"""Our Baseline beside Morfessor 2.0: cost, accuracy, speed and memory."""

from collections.abc import Iterator

import morphseg
from benchmarks import common, peers
from morphseg.analysis import texts
from morphseg.model import core_of


def _against_morfessor(language: str) -> list[object]:
    counts = common.counts(language)
    peer, peer_seconds = peers.timed_morfessor(language)
    model = morphseg.train(counts, engine="baseline", language=language)
    seconds = common.fastest(lambda: morphseg.train(counts, engine="baseline", language=language))
    unseen = [word for word in common.counts(language, full=True) if word not in counts][:50_000]
    viterbi, pieces = peers.morfessor_segmenter(peer), peers.train_sentencepiece(counts)
    decoding = [
        common.fastest(lambda: [viterbi(word) for word in unseen]),
        common.fastest(lambda: pieces.encode(unseen, out_type=str, num_threads=1)),
        common.fastest(lambda: model.segment_many(unseen)),
        common.fastest(lambda: [texts(analysis) for analysis in model.segment_many(unseen)]),
    ]
    return [
        language,
        f"{core_of(model).engine.facts()['cost']:,.0f} / {peer.get_cost():,.0f}",
        f"{common.dev_f(language, model):.3f} / {common.dev_f(language, viterbi):.3f}",
        f"{seconds:.2f} / {peer_seconds:.0f} s ({peer_seconds / seconds:.0f}×)",
        f"{len(unseen) / decoding[0]:,.0f}",
        *(f"{decoding[0] / other:.1f}×" for other in decoding[1:]),
    ]


def morfessor() -> None:
    columns = ["", "Cost", "BPR F", "Training", "Morfessor words/s", "SentencePiece", "segment_many", "with strings"]
    common.table(columns, map(_against_morfessor, common.MORPHO_CHALLENGE))


def memory() -> None:
    def rows() -> Iterator[list[object]]:
        seconds, megabytes = common.training_cost("en", "baseline")
        yield ["en", f"{seconds:.0f} s", f"{megabytes:.0f} MB"]

    common.table(["Full list", "Time", "Peak memory"], rows())


if __name__ == "__main__":
    common.run(__doc__, morfessor, memory)

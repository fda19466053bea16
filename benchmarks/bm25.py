"""Our BM25 beside bm25s, from raw text to ranked lists, and at ten times the size."""

from benchmarks import common
from benchmarks.retrieval import prepare
from ir_eval import System
from ir_eval.outcome import build_index


def rank(copies: int = 1) -> None:
    collection, builder = prepare("squad2fi-fi")
    analyzer = builder.term_maker(System("words"))
    documents = {f"{id}-{copy}": f"{text} " for copy in range(copies) for id, text in collection.documents.items()}
    list(
        build_index(documents, analyzer, "lucene").search(
            [analyzer.query(text) for text in collection.queries.values()]
        )
    )


def speed() -> None:
    import bm25s

    collection, builder = prepare("squad2fi-fi")

    def ours() -> None:
        analyzer = builder.term_maker(System("words"))
        list(
            build_index(collection.documents, analyzer, "lucene").search(
                [analyzer.query(text) for text in collection.queries.values()]
            )
        )

    def theirs() -> None:
        options = {"stopwords": None, "token_pattern": r"\w+", "show_progress": False}
        peer = bm25s.BM25(k1=1.2, b=0.75)
        peer.index(bm25s.tokenize(list(collection.documents.values()), **options), show_progress=False)
        peer.retrieve(bm25s.tokenize(list(collection.queries.values()), **options), k=1000, show_progress=False)

    mine, peer = common.fastest(ours), common.fastest(theirs)
    common.table(["squad2fi, words", "bm25s"], [[f"{mine:.1f} s ({peer / mine:.1f}× as fast)", f"{peer:.1f} s"]])


def scale() -> None:
    (time, memory), (more_time, more_memory) = (
        common.measured("-c", f"from benchmarks.bm25 import rank; rank({n})") for n in (1, 10)
    )
    rows = [
        ["1×", f"{time:.1f} s", f"{memory:.0f} MB"],
        ["10×", f"{more_time:.1f} s ({more_time / time:.1f}×)", f"{more_memory:.0f} MB ({more_memory / memory:.1f}×)"],
    ]
    common.table(["Copies of the documents", "Time", "Peak memory"], rows)


if __name__ == "__main__":
    common.run(__doc__, speed, scale)

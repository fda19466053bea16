"""Our BM25 beside bm25s, from raw text to ranked lists, and `morphseg ir` on a million passages."""

import json
import tempfile
from pathlib import Path

from benchmarks import common, passages
from benchmarks.retrieval import prepare
from ir_eval import System, load_collection
from ir_eval.experiment.outcome import build_index

_SIZES = (100_000, 1_000_000)  # passages


def speed() -> None:
    import bm25s

    collection, builder = prepare("squad2fi-fi")

    on_disk = load_collection(passages.SOURCE, on_disk=True).documents

    def ours() -> None:
        analyzer = builder.term_maker(System("words"))
        queries = analyzer.query_many(list(collection.queries.values()))
        list(build_index(on_disk, analyzer, "lucene").search(queries))

    def theirs() -> None:
        options = {"stopwords": None, "token_pattern": r"\w+", "show_progress": False}
        peer = bm25s.BM25(k1=1.2, b=0.75)
        peer.index(bm25s.tokenize(list(collection.documents.values()), **options), show_progress=False)
        peer.retrieve(bm25s.tokenize(list(collection.queries.values()), **options), k=1000, show_progress=False)

    mine, peer = common.fastest(ours), common.fastest(theirs)
    common.table(["morphseg", "bm25s", "Times as fast"], [[f"{mine:.1f} s", f"{peer:.1f} s", f"{peer / mine:.1f}×"]])


def _cost(system: str, size: int) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        source, output = Path(name, "passages"), Path(name, "results")
        passages.write(source, size)
        options = "--language", "fi", "--system", system, "--output", output
        seconds, megabytes = common.measured("-m", "morphseg", "ir", source, *options)
        facts = json.loads((output / "results.json").read_text("utf-8"))["systems"][system]
    sizes = [f"{number:,}" for number in (size, facts["index_terms"], facts["index_postings"])]
    return [f"`{system}`", *sizes, f"{seconds:.0f} s", f"{1000 * seconds / size:.2f} ms", f"{megabytes:,.0f} MB"]


def scale() -> None:
    rows = (_cost(system, size) for system in ("stem", "hybrid") for size in _SIZES)
    common.table(["Terms", "Passages", "Distinct terms", "Postings", "Time", "For a passage", "Peak memory"], rows)


if __name__ == "__main__":
    common.run(__doc__, speed, scale)

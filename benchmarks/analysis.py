"""The speed of the path from text to terms, on squad2fi's text."""

import gzip
import json
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import morphseg
from benchmarks import common
from benchmarks.retrieval import prepare
from morphseg import Analyzer


@cache
def _corpus() -> tuple[list[str], bytes]:
    """The texts, and a model learned from them."""
    texts = list(prepare("squad2fi-fi")[0].documents.values())
    return texts, morphseg.train(texts, language="fi").to_bytes()


def _model() -> morphseg.Model:
    return morphseg.Model.from_bytes(_corpus()[1])


def _pass(analyze: Callable[[str], object], texts: list[str] | None = None) -> None:
    for text in texts or _corpus()[0]:
        analyze(text)


def _cold_and_warm(analyze: Callable[[str], object]) -> tuple[float, float]:
    _corpus()
    return common.timed(_pass, analyze)[1], common.fastest(partial(_pass, analyze))


def terms() -> None:
    import re

    import Stemmer

    def snowball(size: int) -> Callable[[str], object]:
        stemmer, words = Stemmer.Stemmer("finnish", size), re.compile(r"\w+")
        return lambda text: stemmer.stemWords(words.findall(text.lower()))

    by_size = {size: _cold_and_warm(snowball(size)) for size in (0, 10_000, 100_000, 1_000_000)}
    peer = [min(times) for times in zip(*by_size.values())]
    rows = [["re and PyStemmer, best cache size", *(f"{seconds:.2f} s" for seconds in peer)]]
    for scheme in ["stem", "morphs", "hybrid"]:
        times = _cold_and_warm(Analyzer(_model(), scheme).terms)
        rows.append([scheme, *(f"{ours:.2f} s ({theirs / ours:.2f}×)" for ours, theirs in zip(times, peer))])
    common.table(["One thread", "Cold", "Warm"], rows)

    def wall(jobs: int) -> Iterator[str]:
        analyzer = Analyzer(_model(), "stem")
        for _ in ("cold", "warm"):
            start = time.perf_counter()
            analyzer.terms_many(_corpus()[0], n_jobs=jobs)
            yield f"{time.perf_counter() - start:.2f} s"

    common.table(["terms_many, stem, wall time", "Cold", "Warm"], ([f"n_jobs={jobs}", *wall(jobs)] for jobs in (1, 2)))


def spacy() -> None:
    import spacy

    def pipelines() -> dict[str, Any]:
        component: Any = spacy.blank("fi")
        component.add_pipe("morphseg").initialize(model=_model())
        tokenizer: Any = spacy.blank("fi", config={"nlp": {"tokenizer": {"@tokenizers": "morphseg.Tokenizer.v1"}}})
        tokenizer.tokenizer.initialize(model=_model())
        return {"blank": spacy.blank("fi"), "component": component, "tokenizer": tokenizer}

    def timings(nlps: dict[str, Any]) -> dict[str, float]:
        """The pipelines take turns on slices of the text, so that a change in the machine's load hits all alike."""
        times = dict.fromkeys(nlps, 0.0)
        for first in range(0, len(texts), 1000):
            for name, nlp in nlps.items():
                times[name] += common.timed(deque, nlp.pipe(texts[first : first + 1000]), 0)[1]
        return times

    def growth(step: Callable[[Any], object]) -> str:
        """Of our step alone, since spaCy's own tokenizer is not linear here."""
        docs = [nlps["blank"](" ".join(texts)[:size]) for size in (90_000, 900_000)]
        short, long = (common.fastest(partial(step, doc)) for doc in docs)
        return f"{long / short:.1f}×"

    texts, nlps = _corpus()[0], pipelines()
    rounds = [timings(nlps), timings(nlps)]
    tokenizer = nlps["tokenizer"].tokenizer
    tokenizer.base = lambda doc: doc  # it is now given documents that spaCy has tokenized already
    steps = {"component": nlps["component"].get_pipe("morphseg"), "tokenizer": tokenizer}
    rows = (
        [
            name,
            *(f"{times[name]:.1f} s ({times[name] / times['blank']:.2f}×)" for times in rounds),
            growth(steps[name]) if name in steps else "",
        ]
        for name in nlps
    )
    common.table(["nlp.pipe", "Cold", "Warm", "A document ten times as long"], rows)


def streaming() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model").write_bytes(_corpus()[1])
        plain = "".join(" ".join(text.split()) + "\n" for text in _corpus()[0]).encode()
        packed = gzip.compress(
            "".join(json.dumps({"body": text}, ensure_ascii=False) + "\n" for text in _corpus()[0]).encode(), 1
        )
        commands: dict[str, list[object]] = {
            "terms": ["terms", folder / "model", folder / "text", "--terms", "stem"],
            "terms, gzipped JSON Lines": [
                "terms",
                folder / "model",
                folder / "gz",
                "--terms",
                "stem",
                "--field",
                "body",
            ],
            "segment": ["segment", folder / "model", folder / "text"],
            "train parama": ["train", folder / "text", "-o", folder / "out", "--engine", "parama"],
        }
        rows: dict[str, list[str]] = {label: [label] for label in commands}
        for size in (10**8, 10**9):
            for path, data in [(folder / "text", plain), (folder / "gz", packed)]:
                with path.open("wb") as file:
                    file.writelines([data] * (size // len(plain) + 1))
            for label, arguments in commands.items():
                rows[label].append("{:.0f} s, {:.0f} MB".format(*common.measured("-m", "morphseg", *arguments)))
    common.table(["Command", "100 MB", "1 GB"], rows.values())


if __name__ == "__main__":
    common.run(__doc__, terms, spacy, streaming)

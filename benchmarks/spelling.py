"""What the spelling rules gain, beside those of format 1."""

import morphseg
from benchmarks import common, names
from benchmarks.retrieval import measure, prepare
from ir_eval import System
from ir_eval.experiment.builder import SystemBuilder
from morphseg.analysis import texts
from morphseg.compat.format1.spelling import spelling_of
from morphseg.model import core_of

_PLURAL = "ों"


def _builders(name: str) -> list[SystemBuilder]:
    """With format 1's rules, and with today's."""
    new = prepare(name)[1]
    return [SystemBuilder(new.documents, spelling_of(new.spelling.language), 0, None), new]


def retrieval() -> None:
    def row(name: str) -> list[object]:
        collection, builders = prepare(name)[0], _builders(name)
        old, new = (measure(collection, builder.term_maker(System("words")))["map"] for builder in builders)
        return [names.collection(name), old, f"{new - old:+z.3f}"]

    chosen = ["tydiqa-ru", "quranqa-ar", "hamshahri-fa", "tquad-tr", "tydiqa-ko", "xquad-hi", "cranfield-en"]
    common.table(["Collection", "MAP of `words` with release 1.0's rules", "Change with today's"], map(row, chosen))


def plurals() -> None:
    def row(engine: str) -> list[object]:
        model = morphseg.train("wordfreq:hi", engine=engine)
        known = core_of(model).vocabulary.to_dict()
        words = [word for word in known if word.endswith(_PLURAL) and word.removesuffix(_PLURAL) in known]
        return [engine, sum(texts(found)[-1] == _PLURAL for found in model.segment_many(words)), len(words)]

    common.table(["Hindi plurals", "Cut before the ending", "Of"], map(row, ["tagger", "baseline"]))


if __name__ == "__main__":
    common.run(__doc__, retrieval, plurals)

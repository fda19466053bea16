import morphseg
from morphseg.engines.tagger.settings import Settings
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import read_data
from morphseg.training.rounds import Rounds
from support import toy_counts, toy_gold


def test_each_round_gives_the_model_of_a_whole_training():
    rounds = Rounds(read_data(Reader(Spelling.of()), toy_counts(), None, 0), Settings())
    for size in (40, 10):
        gold = dict(list(toy_gold().items())[:size])
        assert (
            rounds.model(annotations.read(gold)).to_bytes() == morphseg.train(toy_counts(), annotations=gold).to_bytes()
        )

"""A small model that a dictionary of the toy language taught, so that its lexicon has a guesser and spellings."""

import functools
from dataclasses import replace

from morphseg import Model
from morphseg.counts import WordCounts
from morphseg.model import core_of
from morphseg.training.dictionary.entries import Dictionary
from morphseg.training.dictionary.knowledge import Knowledge
from morphseg.training.dictionary.learning import learn_with_dictionary
from support import ENDINGS, toy_counts, toy_gold, toy_model

UNSEEN = ["kesäkoulussa", "Puutalolle", "talossako", "zumbelissa", "e-autossa", "ta" * 29 + "lo", "talossa" * 20]


@functools.cache
def dictionary_model():
    lacking = {word for word, morphs in toy_gold().items() if morphs[0].startswith("b")}  # only the word list has them
    entries = {word: morphs[0] for word, morphs in toy_gold().items() if word not in lacking}
    entries |= {lemma + "".join(ending): lemma for lemma in ["Straße", "Tampere", "e-talo"] for ending in ENDINGS}
    entries |= {"tampereella": "Tampere", "Kirja": "Kirja", "kirjatalossa-auto": "kirjatalossa-auto"}
    knowledge = Knowledge({"meni": "mennä"}, proclitics=[("l'", "")], enclitics=[("ko", "")])
    core = core_of(toy_model())
    dictionary = Dictionary.of(entries.items(), core.spelling)
    lexicon = learn_with_dictionary(dictionary, WordCounts.of(toy_counts()), knowledge, core.spelling)
    return Model(replace(core, make_lexicon=lambda: lexicon))

"""Writes the fixtures of the current model format, once, at its release: `python tests/make_fixtures.py`.

The words are made up, or were written for the fixtures of format 1.
"""

import json
import pickle
import sys

import spacy
from sklearn.feature_extraction.text import TfidfVectorizer
from spacy.tokenizer import Tokenizer

import morphseg
from morphseg import Analyzer
from morphseg.engines import ENGINES
from morphseg.files import archive
from morphseg.model import core_of
from morphseg_sklearn import CallableAnalyzer, MorphVectorizer
from pinned_answers import analyses_of, answer_of, details_of, search_answers_of
from support import FIXTURES, toy_counts

FOLDER = FIXTURES.with_name(f"format-{archive.VERSION}")
PICKLE_PROTOCOL = 4
TOY_SIZE = 192
TOY_COMPOUNDS = dict.fromkeys(["taloauto", "autotalo", "koulukirja", "kirjatalo", "metsäjärvi", "koulutalo"], 5)
UNSEEN_COMPOUNDS = ["koulukirjassa", "järvitalolle"]
GERMAN_STEMS = "arbeit zeit schrift fahrt burg bahn tür uhr form wohnung zeitung bank schul straß kart farb"
TURKISH_STEMS = "kapı ışık kız yıl balık sınıf adam okul çocuk kuş yol masa oda para dağ akşam"


def earlier(name):
    return json.loads((FIXTURES / name).read_text("utf-8"))


def write_json(name, entries):
    """An entry a line, so that a failure's difference can be read."""
    lines = [
        f" {json.dumps(key, ensure_ascii=False)}: {json.dumps(entries[key], ensure_ascii=False)}" for key in entries
    ]
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def german():
    """With compounds, linking letters, lemmas, and annotations that have categories and an underlying form."""
    stems = GERMAN_STEMS.split()
    counts = {stem + ending: 90 if ending else 300 for stem in stems for ending in ["", "en"]}
    pairs = zip(stems, stems[1:] + stems[:1], strict=True)
    counts |= {first + link + second: 4 for first, second in pairs for link in ["", "s"]}
    annotations = FOLDER / "annotations.txt"
    annotations.write_text("unzeiten\tun/PRE zeit/STM en/SUF\nhäuser\thaus @@er\n", "utf-8")
    model = morphseg.train(counts, language="de", annotations=annotations, lemmas={"ging": "gehen", "gehe": "gehen"})
    annotations.unlink()
    return model, ["Häuser", "Unzeiten", "ging", "Straßen", "STRASSEN", "Arbeitszeiten", "Zeitungsuhr", "Bank-Uhr"]


def turkish():
    """With a language's own case rules, kept marks and punctuation as a letter."""
    endings = ["", "lar", "da", "larda"]
    counts = {stem + ending: 9 if ending else 90 for stem in TURKISH_STEMS.split() for ending in endings}
    model = morphseg.train(counts, engine="baseline", language="tr", keep_marks=True, word_characters=":")
    return model, ["IŞIKLAR", "İstanbul'da", "kapılarda", "a:dam", "kâğıtlar", "كِتَاب"]


def nested():
    """A frequent word is one of Categories-MAP's morphs, with submorphs."""
    counts = dict.fromkeys(toy_counts(), 1) | {"talossa": 500}
    model = morphseg.train(counts, engine="catmap", language="fi", dampening="tokens")
    assert core_of(model).engine.facts()["morphs with submorphs"]
    return model, ["Talossa", "talossakin", "autossa", "talossa-auto"]


def transformed():
    """Before a vowel, a stem's last k becomes g."""
    stems = [word[:5] + "ok" for word in toy_counts() if word.endswith("mme")]
    counts = dict.fromkeys(stems, 20) | {stem + ending: 5 for stem in stems for ending in ["ler", "dan"]}
    counts |= {stem[:-1] + "g" + ending: 5 for stem in stems[1:] for ending in ["en", "um"]}
    counts |= {stem[:-2] + "ir" + ending: 5 for stem in stems for ending in ["", "en", "um", "ler"]}
    model = morphseg.train(counts, engine="allomorfessor")
    words = [stems[0][:-1] + "gen", stems[1][:-1].title() + "gum", stems[1] + "ler"]
    assert model.segment(words[1]).morphs[0].base
    return model, words


def models():
    """Each fixture's name, its model and the words whose answers are pinned."""
    counts = dict(list(toy_counts().items())[:TOY_SIZE]) | TOY_COMPOUNDS
    for engine in ENGINES:
        yield (
            engine,
            morphseg.train(counts, engine=engine, language="fi"),
            [*earlier("baseline.json"), *UNSEEN_COMPOUNDS],
        )
    for name in ["russian", "hindi"]:
        yield name, morphseg.train(FIXTURES / f"{name}.morphseg"), list(earlier(f"{name}.json"))
    yield "nested", *nested()
    yield "transformed", *transformed()
    yield "german", *german()
    yield "turkish", *turkish()


def pipeline(model, language):
    nlp = spacy.blank(language, config={"nlp": {"tokenizer": {"@tokenizers": "morphseg.Tokenizer.v1"}}})
    nlp.tokenizer.base = Tokenizer(nlp.vocab)  # without spaCy's rules for the language, which are not ours to pin
    nlp.tokenizer.initialize(model=model)
    return nlp


def pickled_things(model, text):
    options = {"stoplist": {"на", "don't"}, "overrides": {"театрах": "сцена"}}
    for scheme in ["morphs", "stem", "parts", "hybrid"]:
        yield f"analyzer-{scheme}", Analyzer(model, scheme, **options)
    yield "analyzer-options", Analyzer(model, drop_affixes=2, stop_above=0.05, cache_size=10)
    texts = [text, "столы и театры в городах"]
    yield "vectorizer", MorphVectorizer(model, terms="parts", **options).fit(texts)
    yield "vectorizer-trained", MorphVectorizer(engine="baseline", language="ru").fit(texts)
    yield "tfidf", TfidfVectorizer(analyzer=CallableAnalyzer(model, "stem")).fit(texts)
    component = spacy.blank("xx").add_pipe("morphseg", config={"set_lemma": True})
    component.initialize(model=model)
    yield "component", component


def write_pickle(name, thing):
    (FOLDER / name).write_bytes(pickle.dumps(thing, PICKLE_PROTOCOL))


def main():
    if FOLDER.exists():
        sys.exit(f"{FOLDER} exists. A released format's fixtures are never made again.")
    (FOLDER / "pickles").mkdir(parents=True)
    made = {}
    for name, model, words in models():
        made[name] = model
        model.save(FOLDER / f"{name}.morphseg")
        write_json(f"{name}.json", analyses_of(model, words))
        write_json(f"{name}.search.json", search_answers_of(model, words))

    answers = {"text": earlier("pickles/answers.json")["text"]}
    for name, thing in pickled_things(made["russian"], answers["text"]):
        write_pickle(f"pickles/{name}.pickle", thing)
        answers[name] = answer_of(thing, answers["text"])
    write_json("pickles/answers.json", answers)

    analyses = [
        made["parama"].segment("Talossakin"),
        made["german"].segment("Häuser"),
        made["turkish"].segment("IŞIKLAR"),
    ]
    write_pickle("analyses.pickle", analyses)
    (FOLDER / "analyses-answers.json").write_text(json.dumps(details_of(analyses), ensure_ascii=False) + "\n", "utf-8")

    write_pickle("tokenizer.pickle", pipeline(made["russian"], "xx").tokenizer)
    nlp = pipeline(made["baseline"], "fi")
    nlp.add_pipe("morphseg").initialize(model=made["baseline"])
    nlp.to_disk(FOLDER / "pipeline", exclude=["vocab"])


if __name__ == "__main__":
    main()

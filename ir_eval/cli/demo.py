"""`morphseg demo`."""

from pathlib import Path

import morphseg
from ir_eval.api import compare
from ir_eval.cli.ir import show
from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.systems import SYSTEMS, System
from morphseg.cli.output import end_progress, print_table

SAMPLE = Path(__file__).parents[1] / "sample"
SENTENCE = "Taloissamme asuvat opiskelijat lukevat kirjastossa sanomalehtiä."


def demo() -> None:
    """Train on Finnish, segment a sentence in spaCy and compare search systems, all offline."""
    import spacy

    model = morphseg.train("wordfreq:fi:50000")
    end_progress()
    print(f"1. Trained {model.engine} on the 50,000 commonest Finnish words of wordfreq (CC BY-SA 4.0).\n")

    nlp = spacy.blank("fi")
    nlp.add_pipe("morphseg", config={"set_lemma": True}).initialize(model=model)  # type: ignore[attr-defined]
    print("2. A sentence through spaCy:\n")
    rows = [
        (token.text, " + ".join(token._.morphs), " ".join(token._.morph_roles), token.lemma_) for token in nlp(SENTENCE)
    ]
    print_table(["token", "morphs", "roles", "stem"], rows)

    print("\n3. Search in a tiny sample collection. It is a model-written illustration, not evidence.\n")
    systems = [System(name, model=None if name in BASELINES else model) for name in SYSTEMS]
    show(compare(SAMPLE, systems, language="fi"))
    print("\nFor your own collection, with a report: morphseg ir COLLECTION --language CODE -o DIR")

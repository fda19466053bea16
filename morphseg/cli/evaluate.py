"""`morphseg evaluate`."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from morphseg.annotations import Annotations
from morphseg.api.loading import load
from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.cli.stem_report import against_lemmas, show_lemmas
from morphseg.errors import InputError
from morphseg.evaluation.boundaries import CLASSES, bpr, exact_match, goldsmith_class, wilcoxon
from morphseg.evaluation.roles import role_scores
from morphseg.evaluation.segmentation import predict, predict_pooled, scores, segmentations
from morphseg.evaluation.stems import scored_forms
from morphseg.evaluation.word_pairs import confirmed, word_pairs
from morphseg.log import notice
from morphseg.model import Model, core_of
from morphseg.readers.annotations import labels
from morphseg.readers.annotations import reading as annotations
from morphseg.readers.lemmas import reading as lemmas
from morphseg.wording import p_value


def _against_morphs(model: Model, words: Annotations, errors: bool, other: Model | None) -> dict[str, Any]:
    if seen := sum(word in core_of(model).annotated for word in words):
        notice.warning("The model was trained on %d of these words' annotations, which flatters it", seen)
    gold, predicted = segmentations(words), predict(model, words)
    classes = {word: goldsmith_class(gold[word], predicted[word][0]) for word in gold}
    counts = Counter(classes.values())
    report: dict[str, Any] = {
        "words": len(words),
        **{name: score._asdict() for name, score in scores(model, words).items()},
    }
    report["exact-match"] = exact_match(gold, predicted)
    report["classes"] = {name: counts[name] for name in CLASSES}
    if roles := role_scores(model, words):
        report["roles"] = {cuts: score._asdict() for cuts, score in roles.items()}
    if errors:
        wrong = [word for word in gold if classes[word] != "good"]
        report["errors"] = [
            {"word": word, "class": classes[word], "morphs": predicted[word][0], "gold": gold[word]} for word in wrong
        ]
    if other:
        theirs = predict(other, words)
        report["comparison"] = {"bpr": bpr(gold, theirs)._asdict(), "p": wilcoxon(gold, predicted, theirs)}
    return report


def _show(report: dict[str, Any]) -> None:
    rows = [
        (name, *(found.get(key, "") for key in ("precision", "recall", "f")))
        for name, found in report.items()
        if isinstance(found, dict) and "recall" in found
    ]
    print_table(["measure", "precision", "recall", "F"], rows)
    if "classes" in report:
        print(f"\nexact match {report['exact-match']:.3f}")
        print(", ".join(f"{name} {count} ({count / report['words']:.1%})" for name, count in report["classes"].items()))
    if roles := report.get("roles"):
        print()
        print_table(["roles on", "right letters", "right stems"], [(cuts, *roles[cuts].values()) for cuts in roles])
    if other := report.get("comparison"):
        test = f"Wilcoxon test on the words' F: p {p_value(other['p'], '= ')}"
        print(f"\nThe other model's BPR F is {other['bpr']['f']:.3f}. {test}")
    if "errors" in report:
        print()
        print_table(
            ["class", "model", "gold"],
            [
                (each["class"], " ".join(each["morphs"]), ", ".join(map(" ".join, each["gold"])))
                for each in report["errors"]
            ],
        )


def evaluate(
    model: options.ModelPath,
    gold: Annotated[
        Path, Argument(metavar="GOLD", help="Annotated words, lemmas, or Morpho Challenge labels or pairs.")
    ],
    errors: Annotated[bool, Option("--errors", help="List the words that the model gets wrong.")] = False,
    compare: Annotated[str | None, Option(metavar="MODEL", help="Test the difference from this model.")] = None,
    annotation_columns: options.AnnotationColumns = None,
    skip_unaligned: options.SkipUnaligned = False,
    as_json: options.Json = False,
    encoding: options.Encoding = None,
) -> None:
    """Score a model against annotated words, or its stems against lemmas."""
    loaded = load(model)
    core = core_of(loaded)
    if not annotation_columns and lemmas.holds_lemmas(gold, core.spelling, encoding):
        forms = scored_forms(lemmas.entries(gold, core.spelling, encoding), loaded.language)
        other = core_of(load(compare)) if compare else None
        (print_json if as_json else show_lemmas)(against_lemmas(core, forms, errors, other))
        return
    kind = "morphs" if annotation_columns else labels.kind_of(gold, encoding, loaded.language)
    if kind == "morphs":
        words = annotations.read(gold, core.spelling, encoding, annotations.Choices(annotation_columns, skip_unaligned))
        report = _against_morphs(loaded, words, errors, load(compare) if compare else None)
    elif errors or compare:
        raise InputError(f"{gold} holds {kind}, not morphs, so it has no boundaries for --errors or --compare.")
    elif kind == "labels":
        labelled = labels.read_labels(gold, encoding, core.spelling)
        report = {
            "words": len(labelled),
            "word-pairs": word_pairs(labelled, predict_pooled(loaded, labelled))._asdict(),
        }
    else:
        pairs = labels.read_pairs(gold, encoding, core.spelling)
        partners = {other for found in pairs.values() for links in found for other, _ in links}
        report = {
            "words": len(pairs),
            "word-pairs": {"recall": confirmed(pairs, predict_pooled(loaded, partners.union(pairs)))},
        }
    if kind != "morphs":
        notice.info("%s holds Morpho Challenge %s, which only the word-pair measure can use", gold, kind)
    (print_json if as_json else _show)(report)

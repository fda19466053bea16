"""What `morphseg evaluate` reports on lemmas."""

from collections.abc import Sequence
from typing import Any

from morphseg.cli.output import print_table
from morphseg.core import Core
from morphseg.evaluation import stems
from morphseg.log import notice
from morphseg.wording import counted, p_value

_WORST = 10  # mistakes of each kind
_GROUPS = 5  # in one mistake's line
_LABELS = {"model": "this model", "none": "no stemming", "snowball": "Snowball"}


def _stems_of(core: Core, gold: stems.Gold, name: str) -> list[str]:
    if seen := stems.count_listed(core, gold):
        notice.warning("%s was trained on the lemmas of %d of these %d forms, which flatters it", name, seen, len(gold))
    return stems.model_stems(core, gold)


def against_lemmas(core: Core, gold: stems.Gold, errors: bool, other: Core | None) -> dict[str, Any]:
    language = core.spelling.language
    ours = _stems_of(core, gold, "The model")
    systems = {"model": ours, **stems.baseline_stems(gold, language)}
    if "snowball" not in systems:
        cause = f"it has no stemmer for {language}" if language else "the model was trained without --language"
        notice.info("Snowball is left out: %s", cause)
    shown = None if errors else _WORST
    report: dict[str, Any] = {
        "forms": len(gold),
        "lemmas": len(set(gold.values())),
        "b-cubed": {name: stems.b_cubed(gold, found)._asdict() for name, found in systems.items()},
        "merges": [{"stem": each.name, "lemmas": each.groups} for each in stems.merges(gold, ours)[:shown]],
        "misses": [{"lemma": each.name, "stems": each.groups} for each in stems.misses(gold, ours)[:shown]],
    }
    if other:
        theirs = _stems_of(other, gold, "The other model")
        score = stems.b_cubed(gold, theirs)._asdict()
        report["comparison"] = {"b-cubed": score, "p": stems.wilcoxon(gold, ours, theirs)}
    return report


def _summary(groups: dict[str, Sequence[str]]) -> str:
    named = [f"{name} ({len(forms)})" for name, forms in groups.items()]
    rest = f" and {len(named) - _GROUPS} more" if len(named) > _GROUPS else ""
    return ", ".join(named[:_GROUPS]) + rest


def show_lemmas(report: dict[str, Any]) -> None:
    rows = [(_LABELS[name], *score.values()) for name, score in report["b-cubed"].items()]
    if other := report.get("comparison"):
        rows.insert(1, ("the other model", *other["b-cubed"].values()))
    print_table(["B-cubed", "precision", "recall", "F"], rows)
    print(f"\nScored {counted(report['forms'], 'form')} of {counted(report['lemmas'], 'lemma')}.")
    if other:
        print(f"Wilcoxon test on the lemmas' F in the two models: p {p_value(other['p'], '= ')}")
    for kind, name, parts in [("merges", "stem", "lemmas"), ("misses", "lemma", "stems")]:
        if report[kind]:
            print(f"\nWorst {kind}: one {name}, several {parts}")
            print_table([name, f"{parts} (forms)"], [(each[name], _summary(each[parts])) for each in report[kind]])

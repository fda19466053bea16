"""Repeats an experiment from its `results.json`, and says what came out otherwise."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ir_eval.experiment.config import EXPERIMENT_KEYS
from ir_eval.experiment.provenance import file_digest
from ir_eval.experiment.systems import System
from morphseg.errors import InputError
from morphseg.files.paths import split_sheet
from morphseg.languages.table import require
from morphseg.log import notice

_OPTIONS = (
    "language", "keep_marks", "word_characters", "ranker", "k1", "b", "depth", "seed", "baseline", "measures",
    "ignore_identical_ids", "annotation_columns", "skip_unaligned", "encoding",
)  # fmt: skip
_SYSTEM_OPTIONS = ("drop_affixes", "stop_above", "stoplist")
_MALFORMED = (AttributeError, KeyError, TypeError, ValueError, RecursionError)


class Earlier:
    """The results of an earlier run."""

    def __init__(self, path: Path, collection: str) -> None:
        self.path, self.collection = path, Path(collection)
        try:
            self.results = json.loads(path.read_bytes())
            self.digests = dict(_digests(self.results))
            self.versions = dict(self.results["versions"])
            self.scores = _scores(self.results)
        except _MALFORMED:
            raise self._unusable() from None

    def _unusable(self) -> InputError:
        return InputError(
            f"{self.path} does not record an experiment. Give a results.json that `morphseg ir` wrote;"
            " those of release 1.0 record too little."
        )

    def _find(self, name: str, digest: str | None = None) -> Path:
        """Look where the file was, then by the results and the collection. Of several, the digest chooses."""
        beside = self.path.parent
        folders = [beside, self.collection, self.collection.parent, *sorted(beside.iterdir())]
        places = [Path(name), *(folder / Path(name).name for folder in folders)]
        found = [path for path in places if Path(split_sheet(path)[0]).is_file()]
        if not found:
            raise InputError(f"{self.path} needs {name}, which is not here. Put that file in the folder {beside}.")
        return next((path for path in found if digest and file_digest(path) == digest), found[0])

    def _system(self, name: str, facts: Mapping[str, Any]) -> System:
        if "run" in facts:
            return System(name, run=self._find(facts["run"]["file"], facts["run"]["sha256"]))
        options = {key: facts[key] for key in _SYSTEM_OPTIONS}
        if "ready" in facts.get("model", {}):
            options["model"] = require(facts["model"]["ready"]).code
        elif "model" in facts:
            options["model"] = self._find(facts["model"]["file"] or f"{name}.morphseg", facts["model"]["sha256"])
        elif facts["engine"]:
            annotations = [
                each.get("words") or self._find(each["file"], each["sha256"]) for each in facts["annotations"]
            ]
            options |= {"engine": facts["engine"], "settings": facts["settings"], "annotations": annotations or None}
            options["pretrained"] = facts.get("pretrained")
        return System(name, terms=facts["scheme"], overrides=facts.get("overrides") or None, **options)

    def plan(self, flags: Mapping[str, Any]) -> dict[str, Any]:
        """Return the options, as `read_experiment` gives them. Files that `flags` name anew are not looked for."""
        try:
            source = self.results["input"]
            plan = {key: self.results[key] for key in _OPTIONS}
            plan |= {key: source[key] for key in ("topic_fields", "document_fields")}
            plan["encoding"] = plan["encoding"] or source["encoding"]
            if any(value is not None and not isinstance(value, EXPERIMENT_KEYS[key]) for key, value in plan.items()):
                raise self._unusable()
            for key in ("topics", "qrels"):
                plan[key] = flags.get(key) or list(map(self._find, source[key]))
            return plan | {"system": [self._system(*each) for each in self.results["systems"].items()]}
        except InputError:
            raise
        except _MALFORMED:
            raise self._unusable() from None

    def report_differences(self, results: Mapping[str, Any]) -> None:
        if changed := [what for what, digest in _digests(results) if self.digests.get(what, digest) != digest]:
            notice.warning("This input differs from that of %s: %s", self.path, ", ".join(changed))
        now = results["versions"]
        moved = [f"{name} {now[name]} (was {old})" for name, old in self.versions.items() if now.get(name, old) != old]
        if moved:
            notice.info("Versions differ from those of %s: %s", self.path, ", ".join(moved))
        scores = _scores(results)
        unequal = [
            name
            for name, earlier in self.scores.items()
            if any(scores[name].get(measure, values) != values for measure, values in earlier.items())
        ]
        if unequal:
            notice.warning("These systems do not score as in %s: %s", self.path, ", ".join(unequal))
        else:
            notice.info("Every query scores as in %s", self.path)


def _scores(results: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    return {name: dict(facts["per_query"]) for name, facts in results["systems"].items()}


def _digests(results: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    for part, digest in results["input"]["sha256"].items():
        yield f"the {part}", digest
    for name, facts in results["systems"].items():
        for kind in ("model", "run"):
            if kind in facts:
                yield f"the {kind} of {name}", facts[kind]["sha256"]
        yield f"the ready model of {name}", facts.get("pretrained_sources")
        yield f"the annotations of {name}", [each.get("sha256") for each in facts.get("annotations", [])]

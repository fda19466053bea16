"""What an experiment found."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ir_eval.collections import Collection, source_files
from ir_eval.experiment import runs
from ir_eval.experiment.measures import aggregate
from ir_eval.experiment.outcome import Outcome
from ir_eval.experiment.significance import holm, paired_t
from ir_eval.experiment.systems import System, input_files
from ir_eval.report import page, tables
from morphseg.files.paths import FilePath
from morphseg.files.writing import check_not_inputs, write_text


def check_folder(folder: Path, collection: Collection, systems: Sequence[System]) -> None:
    """Make the folder, and refuse it if saving there would replace an input."""
    names = [f"{system.name}.run" for system in systems if not system.run]
    names += ["results.csv", "scores.csv", "results.tex", "report.html", "results.json"]
    check_not_inputs(
        [folder / name for name in names],
        [*source_files(collection), *(path for system in systems for path in input_files(system))],
    )
    folder.mkdir(parents=True, exist_ok=True)


class Results:
    """What `compare` returns."""

    def __init__(
        self, collection: Collection, systems: Sequence[System], outcomes: dict[str, Outcome], facts: dict[str, Any]
    ) -> None:
        self._collection, self._systems, self._outcomes, self._facts = collection, systems, outcomes, facts

    def to_dict(self) -> dict[str, Any]:
        """Return the content of `results.json`, which docs/experiments.md describes."""
        others = {name: outcome.per_query for name, outcome in self._outcomes.items()}
        baseline = others.pop(self._facts["baseline"])
        tests = {
            key: holm({name: paired_t(found[key], baseline[key]) for name, found in others.items()}) for key in baseline
        }
        systems = {
            name: {
                **{measure: aggregate(measure, values.values()) for measure, values in outcome.per_query.items()},
                "p": {measure: tests[measure][name] for measure in baseline if name in others},
                **outcome.facts,
                "per_query": outcome.per_query,
            }
            for name, outcome in self._outcomes.items()
        }
        return {**self._facts, "systems": systems}

    def save(self, folder: FilePath) -> None:
        """Write a TREC run file for each system, the results as JSON, CSV and LaTeX, and the HTML report."""
        found, folder = self.to_dict(), Path(folder)
        texts = {
            "results.csv": tables.to_csv(*tables.summary(found)),
            "scores.csv": tables.to_csv(*tables.per_query(found)),
            "results.tex": tables.to_latex(found),
            "report.html": page.render(found, self._collection, self._outcomes),
            "results.json": json.dumps(found, indent=1, ensure_ascii=False) + "\n",
        }
        check_folder(folder, self._collection, self._systems)
        for name, outcome in self._outcomes.items():
            if outcome.analyzer:  # a run from elsewhere has its file already, perhaps this very one
                runs.write(folder / f"{name}.run", outcome.run, name)
        for name, text in texts.items():
            with write_text(folder / name) as file:
                file.write(text)

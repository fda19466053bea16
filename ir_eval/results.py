"""What an experiment found."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from ir_eval import runs
from ir_eval.measures import PerQuery
from ir_eval.runs import Run
from morphseg.formats.files import FilePath, write_text


@dataclass(frozen=True)
class Outcome:
    """One system's run, its measures, and facts about the system and its index."""

    run: Run
    per_query: PerQuery
    facts: dict[str, Any]


@dataclass(frozen=True)
class Results:
    """What `compare` returns."""

    _facts: dict[str, Any]
    _outcomes: dict[str, Outcome]

    def to_dict(self) -> dict[str, Any]:
        """The content of `results.json`."""
        systems = {
            name: {
                **{measure: fmean(values.values()) for measure, values in outcome.per_query.items()},
                **outcome.facts,
                "per_query": outcome.per_query,
            }
            for name, outcome in self._outcomes.items()
        }
        return {**self._facts, "systems": systems}

    def save(self, folder: FilePath) -> None:
        """Write `NAME.run` for each system, and `results.json`."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        for name, outcome in self._outcomes.items():
            runs.write(folder / f"{name}.run", outcome.run, name)
        with write_text(folder / "results.json") as file:
            file.write(json.dumps(self.to_dict(), indent=1, ensure_ascii=False) + "\n")

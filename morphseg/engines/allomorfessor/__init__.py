"""Allomorfessor: Baseline, where a suffix may change the morph before it. `prettier` is `pretty`, `(y|i)` and `er`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from morphseg.analysis import NO_DETAILS, Analysis, Details, Tagging
from morphseg.engines.allomorfessor import training
from morphseg.engines.allomorfessor.parameters import INSIDE, MAX_SUFFIX, UNKNOWN, Parameters, pair_keys
from morphseg.engines.allomorfessor.training import Settings
from morphseg.engines.allomorfessor.transformations import notation
from morphseg.engines.base import Engine, TrainingData
from morphseg.engines.baseline import UNKNOWN_LETTER
from morphseg.engines.shared import lattice
from morphseg.engines.shared.morfessor import inside_foreign_runs
from morphseg.engines.shared.unigrams import foreign_letters
from morphseg.files.archive import State
from morphseg.roles.affixes import Affixes
from morphseg.roles.tidying import tidy
from morphseg.text.strings import Array, Strings

# An edge's state is the length of the transformed morph that it starts with, or 0 if it is one plain morph.
_Span = tuple[int, int, int]  # start, end, state


@dataclass(frozen=True)
class Allomorfessor(Engine[Settings]):
    grid: ClassVar[Mapping[str, str]] = {"alpha": "0.7 1 1.25 1.5 2"}

    settings: Settings
    parameters: Parameters
    affixes: Affixes

    @classmethod
    def train(cls, data: TrainingData, settings: Settings) -> Self:
        data = replace(data, corpus=data.corpus.top(settings.max_words))
        engine, words = cls(settings, training.train(data, settings), Affixes.none()), data.corpus.words
        return replace(engine, affixes=Affixes.learn(words, engine.units(words) != INSIDE))

    @cached_property
    def _foreign(self) -> Array:
        return foreign_letters(self.parameters.readings.forms)

    def units(self, words: Strings) -> Array:
        """The Viterbi analyses, except that a run of letters never seen stays together."""
        units = self.parameters.tokenize(words.cut_around(self.settings.force_split), self.parameters.costs)
        units[inside_foreign_runs(words, self._foreign)] = INSIDE
        return units

    def tag(self, words: Strings) -> Array:
        return self.affixes.label(words, self.units(words) != INSIDE)

    def tag_with_details(self, words: Strings) -> Tagging:
        return self._tagging(words, self.units(words))

    def _tagging(self, words: Strings, units: Array) -> Tagging:
        tags, morphs = self.affixes.label(words, units != INSIDE), self.parameters.morphs

        def details() -> Iterable[Details]:
            """A morph has its base only if tidying leaves it the same letters."""
            cuts = np.flatnonzero(tidy(words, tags.copy()))
            starts = np.flatnonzero(units != INSIDE)
            changed = np.flatnonzero(units[starts[1:]] >= len(morphs))
            starts, ends = starts[changed], starts[changed + 1]
            cuts = np.append(cuts, [len(units)] * 2)
            at = np.searchsorted(cuts, starts)
            starts = starts[(cuts[at] == starts) & (cuts[at + 1] == ends)]
            owners = np.searchsorted(words.ends, starts, "right")
            found = [NO_DETAILS] * len(words)
            places = (starts - words.starts[owners]).tolist()
            for word, place, base in zip(owners.tolist(), places, morphs.take(units[starts])):
                found[word] = Details((*found[word].bases, (place, base)))
            return found

        return Tagging(tags, details)

    def _steps(self, word: str) -> dict[_Span, tuple[float, int, int]]:
        """For each span that the lexicon can spell, the least cost and the one or two units that have it."""
        parameters, readings = self.parameters, self.parameters.readings
        costs, first_pair = parameters.costs, len(parameters.morphs)
        starts, ends, strings = lattice.substrings(word)
        plain, changed = {}, []
        for start, end, form in zip(starts, ends, readings.forms.find(strings).tolist()):
            for at in range(*readings.firsts[form : form + 2]) if form >= 0 else ():
                if readings.transformations[at]:
                    changed.append((start, end, at))
                else:
                    plain[start, end] = int(readings.morphs[at])
        steps = {(start, end, 0): (float(costs[morph]), morph, INSIDE) for (start, end), morph in plain.items()}
        for start, middle, at in changed:
            ends = [end for end in range(middle + 1, middle + MAX_SUFFIX + 1) if (middle, end) in plain]
            keys = pair_keys(readings.transformations[[at]], np.array([plain[middle, end] for end in ends], np.int64))
            base = int(readings.morphs[at])
            for end, pair in zip(ends, parameters.pair_index.find(keys).tolist()):
                if pair >= 0:
                    step = float(costs[base] + costs[first_pair + pair]), base, first_pair + pair
                    steps[start, end, middle - start] = min(step, steps.get((start, end, middle - start), step))
        return steps

    def _ranked(self, word: str, limit: int) -> tuple[Strings, Tagging, list[float]]:
        """A copy of the word for each of its best analyses, and their costs."""
        steps = self._steps(word)
        rows, costs = lattice.best_paths(len(word), sorted((*span, step[0]) for span, step in steps.items()), limit)
        units = np.full(rows.shape, INSIDE)
        for row, path in zip(rows, units):
            starts = np.flatnonzero(row).tolist()
            for start, end in zip(starts, [*starts[1:], len(word)]):
                size = int(row[start]) - 1
                _, unit, next_unit = steps[start, end, size]
                path[start + size] = next_unit
                path[start] = unit
        copies = Strings.of([word] * len(rows))
        return copies, self._tagging(copies, units.ravel()), costs

    def paths(self, word: str, limit: int) -> tuple[Array, list[float]]:
        _, found, costs = self._ranked(word, limit)
        return found.tags.reshape(len(costs), len(word)), costs

    def path_analyses(self, word: str, limit: int) -> list[tuple[Analysis, float]]:
        copies, found, costs = self._ranked(word, limit)
        return list(zip(found._replace(tags=tidy(copies, found.tags.copy())).analyses(list(copies), copies), costs))

    def cost_of(self, word: str, cuts: lattice.Cuts) -> float:
        """`force_split` can turn `tag` off the best path, and leave it letters that no morph covers."""
        edges = [(*span, step[0]) for span, step in self._steps(word).items()]
        edges += [(at, at + 1, 0, UNKNOWN_LETTER) for at in range(len(word))]

        def fits(start: int, end: int, size: int) -> bool:
            return all(cuts[at] == (at in (start, start + size)) for at in range(start, end) if at in cuts)

        return lattice.best_paths(len(word), sorted(edge for edge in edges if fits(*edge[:3])), 1)[1][0]

    def facts(self) -> dict[str, float]:
        parameters = self.parameters
        sizes = {"morphs": len(parameters.morphs), "transformations": len(parameters.transformations) - 1}
        return {**sizes, "cost": parameters.cost(self.settings.alpha)}

    def explain(self, word: str) -> list[str]:
        parameters, units = self.parameters, self.units(packed := Strings.of([word]))
        lines = []
        for text, unit in zip(packed.cut(units != INSIDE), units[units != INSIDE].tolist()):
            if unit == UNKNOWN:
                lines.append(f"{text}: unseen")
                continue
            name = parameters.morphs[parameters.unit_morphs[unit]]
            if unit >= len(parameters.morphs):
                transformation = parameters.pairs[unit - len(parameters.morphs), 0]
                name = f"{notation(parameters.transformations[transformation])} {name}"
            lines.append(f"{name}: used {parameters.counts[unit]:,} times, cost {parameters.costs[unit]:.2f}")
        return lines

    def state(self) -> dict[str, Any]:
        return {"parameters": self.parameters.state(), "affixes": self.affixes.state()}

    @classmethod
    def from_state(cls, state: State, settings: Settings) -> Self:
        return cls(settings, Parameters.from_state(state.part("parameters")), Affixes.from_state(state.part("affixes")))

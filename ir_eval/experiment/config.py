"""Experiments as the user writes them: a TOML file, or `--system` options."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ir_eval.experiment.baselines import BASELINES
from ir_eval.experiment.systems import System
from morphseg.api.loading import ready_code
from morphseg.cli.options import parse_assignments
from morphseg.errors import InputError, check_choice
from morphseg.files.lines import read_lines

_PATHS = {"collection", "topics", "qrels", "output", "model", "annotations", "stoplist", "overrides", "run"}
EXPERIMENT_KEYS: dict[str, Any] = {
    **dict.fromkeys(["collection", "output", "language", "ranker", "baseline", "encoding", "word_characters"], str),
    **dict.fromkeys(["topics", "qrels", "topic_fields", "document_fields", "measures"], str | list),
    **dict.fromkeys(["keep_marks", "ignore_identical_ids", "skip_unaligned"], bool),
    **dict.fromkeys(["k1", "b"], int | float),
    **dict.fromkeys(["depth", "seed"], int),
    "annotation_columns": str,
    "system": list,
}
_SYSTEM = dict.fromkeys(["name", "terms", "model", "pretrained", "engine", "run"], str)
_SYSTEM_KEYS: dict[str, Any] = {
    **_SYSTEM,
    "settings": dict,
    "annotations": str | list,
    "drop_affixes": int,
    "stoplist": str | list,
    "stop_above": int | float,
    "overrides": str | list | dict,
}
_FOR_TRAINING = {"pretrained", "engine", "settings", "annotations"}
_FOR_MODELS = {*_FOR_TRAINING, "model", "drop_affixes", "overrides"}


def _checked(table: object, kinds: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Return the table, with its paths taken from the file's own folder."""
    if not isinstance(table, dict):
        raise InputError(f"{table!r} is not a table. Write [[system]], then its keys.")
    for key, value in table.items():
        check_choice("key", key, kinds)
        texts = key == "system" or not isinstance(value, list) or all(isinstance(each, str) for each in value)
        if (isinstance(value, bool) and kinds[key] is not bool) or not isinstance(value, kinds[key]) or not texts:
            raise InputError(f"{key} cannot be {value!r}. docs/experiments.md lists the keys.")
        if key == "model" and ready_code(value) and not (folder / value).is_file():
            continue
        if key in _PATHS and isinstance(value, str) and not re.match("spacy$|irds:", value):
            table[key] = str(folder / value)
        elif key in _PATHS and key != "stoplist" and isinstance(value, list):  # a stoplist's list holds words
            table[key] = [str(folder / path) for path in value]
    return table


def run_name(path: Path, among: Sequence[Path] = ()) -> str:
    """Return an outside run's name: `bm25.run`, or `old-bm25.run` for `old/bm25.run` if another has that name."""
    shared = sum(other.name == path.name for other in among) > 1
    return re.sub(r"[^\w.+=,@-]|^\W", "_", f"{path.parent.name}-{path.name}" if shared else path.name)[:100]


def read_experiment(path: Path, encoding: str | None) -> dict[str, Any]:
    """Return the file's options, with its systems under `system`."""
    text = "\n".join(read_lines(path, encoding))
    try:
        options = _checked(tomllib.loads(text), EXPERIMENT_KEYS, path.parent)
        tables = [_checked(table, _SYSTEM_KEYS, path.parent) for table in options.get("system", [])]
        return options | {
            "system": [
                System(**{"name": table.get("terms", run_name(Path(table.get("run", "")))), **table})
                for table in tables
            ]
        }
    except (tomllib.TOMLDecodeError, InputError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def parse_system(text: str, shared: Mapping[str, Any]) -> System:
    """Return the system that `morphs` or `morphs,engine=flatcat,alpha=0.5,name=mine` describes.

    `shared` holds the command's own options.
    """
    scheme, *assignments = text.split(",")
    given: dict[str, Any] = parse_assignments(assignments)
    own = {key: given.pop(key) for key in list(given) if key in _SYSTEM_KEYS and key not in ("settings", "run")}
    for key, kind in [("drop_affixes", int), ("stop_above", float)]:
        try:
            own |= {key: kind(own[key])} if key in own else {}
        except ValueError:
            raise InputError(f"In --system {text}, {key} takes a number.") from None
    if scheme in BASELINES:
        shared = {key: value for key, value in shared.items() if key not in _FOR_MODELS}
    elif "model" in own:
        shared = {key: value for key, value in shared.items() if key not in _FOR_TRAINING}
    elif "engine" in own or "pretrained" in own:
        shared = {key: value for key, value in shared.items() if key != "model"}
    name = re.sub(r"[^\w.+=,@-]", "_", text)[:100]
    return System(
        **{"name": name, "terms": scheme, **shared, **own, "settings": {**shared.get("settings", {}), **given}}
    )

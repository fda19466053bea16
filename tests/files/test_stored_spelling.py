import contextlib
import dataclasses
import json
import zipfile

import pytest

import morphseg
from morphseg import Analyzer, InputError, Model
from morphseg.files import archive
from morphseg.files import stored_spelling as spelling
from morphseg.model import core_of
from morphseg.text.rules import Join, Suffix
from support import FIXTURES, toy_model


def reloaded(**rules):
    core = core_of(toy_model())
    changed = dataclasses.replace(core.spelling, rules=core.spelling.rules._replace(**rules))
    return Model.from_bytes(Model(dataclasses.replace(core, spelling=changed)).to_bytes())


def test_the_files_rules_decide_and_not_this_releases():
    assert core_of(reloaded()).spelling == core_of(toy_model()).spelling
    model = reloaded(characters=(("w", "v"),), joins=(Join("+"),), suffixes=(Suffix("+", "az"),))
    assert Analyzer(model, "stem").terms("wä+ssa EU:n ２") == ["vä", "eu", "n", "２"]


@pytest.mark.parametrize(
    "rules",
    [
        {"characters": (("a", "aa"),)},
        {"characters": (("ab", "c"),)},
        {"characters": (("a", "\n"),)},
        {"unspaced": "za"},
        {"joins": (Join("ab"),)},
        {"joins": (Join(":", before="vowel"),)},
        {"suffixes": (Suffix(":", ""),)},
        {"suffixes": (Suffix(":", "az", shortest_host=10**12),)},
        {"own_letters": "''"},
    ],
)
def test_impossible_rules_are_refused(rules):
    with pytest.raises(InputError, match="damaged"):
        reloaded(**rules)


@pytest.mark.parametrize("value", [None, 7, "", "(", "[^", "az", [], [""], [{}], ["(", 1], {}])
def test_any_value_in_a_rule_is_refused_or_safe(value, tmp_path):
    state = spelling.state_of(core_of(toy_model()).spelling)
    for holder in (state, state["joins"][-1], state["suffixes"][0]):
        for key, right in holder.items():
            holder[key] = value
            with (tmp_path / "file").open("w+b") as file, contextlib.suppress(archive.DamagedError):
                archive.write(file, state)
                file.seek(0)
                found = spelling.from_state(archive.read(file, "file"), "fi")
                assert all(found.host(found.fold(word)) for word in found.split("EU:ssa talo'ssa"))
            holder[key] = right


@pytest.mark.parametrize("name", ["tagger", "hindi"])
def test_a_format_1_model_keeps_its_spelling_and_its_format(name, tmp_path):
    morphseg.load(FIXTURES / f"{name}.morphseg").save(tmp_path / "again")
    with zipfile.ZipFile(tmp_path / "again") as file:
        document = json.loads(file.read("model.json"))
    assert document["version"] == 1 and "spelling" not in document
    assert Analyzer(tmp_path / "again", "stem").terms("a'b 3.5 ２ 1년") == ["a", "b", "3", "5", "２", "1년"]

"""No repeated flag loses a value without a word."""

import json

import pytest
import typer

import morphseg
from morphseg.cli import make_app
from support import cli


def commands(group):
    for command in group.commands.values():
        yield from commands(command) if hasattr(command, "commands") else [command]


def test_every_option_keeps_both_values_or_warns(capsys):
    walked = 0
    for command in commands(typer.main.get_command(make_app())):
        for option in command.params:
            if option.param_type_name != "option" or option.is_flag:
                continue
            arguments = [option.opts[0], "7", f"{option.opts[0]}=8"]
            context = command.make_context(command.name, arguments, resilient_parsing=True)
            warned = f"{option.opts[0]} takes one value. Using '8', not '7'" in capsys.readouterr().err
            kept = option.multiple and list(map(str, context.params[option.name])) == ["7", "8"]
            assert warned != kept, (command.name, option.name)
            assert kept or option.opts[0] not in (
                "--stoplist",
                "--qrels",
                "--topics",
                "--candidates",
                "--annotations",
                "--gold",
            )
            walked += 1
    assert walked > 100


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "texts").mkdir()
    files = {
        "texts/x.txt": "talo ja auto",
        "texts/y.txt": "se on koulu",
        "a": "ja",
        "b": "on",
        "q": "1\ttalo\n2\tkoulu",
    }
    for name, text in (files | {"r1": "1 0 x 1", "r2": "2 0 y 1"}).items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_only_a_changed_value_is_warned_of(folder):
    flags = ["-o", "m", "--engine", "baseline", "--engine", "baseline", "--set", "alpha=1", "--set", "alpha=2"]
    result = cli("train", "texts", *flags)
    assert morphseg.load("m").settings["alpha"] == 2
    assert "alpha is set more than once. Using '2', not '1'" in result.stderr
    assert "--engine" not in result.stderr


def test_stoplists_and_judgments_merge(folder):
    morphseg.train("texts", engine="baseline").save("m")
    stoplists = ["--stoplist", "a", "--stoplist", "b"]
    assert cli("terms", "m", *stoplists, input="ja on").stdout == "\n"
    result = cli(
        "ir",
        "texts",
        "--topics",
        "q",
        "--qrels",
        "r1",
        "--qrels",
        "r2",
        "--system",
        "words",
        *stoplists,
        "-o",
        "out",
        "--json",
    )
    assert json.loads(result.stdout)["systems"]["words"]["stoplist_size"] == 2
    assert [line.split()[2] for line in (folder / "out/words.run").read_text().splitlines()] == ["x", "y"]


def test_rounds_of_annotations_merge(folder):
    (folder / "round1").write_text("talossa\ttalo ssa\n")
    (folder / "round2").write_text("autolla\tauto lla\n")
    rounds = ["--annotations", "round1", "--annotations", "round2", "--engine", "baseline"]
    cli("train", "texts", "-o", "m", *rounds)
    assert set(cli("export", "annotations", "m").stdout.split()) == {"talossa", "talo", "ssa", "autolla", "auto", "lla"}
    assert cli("ir", "texts", "--topics", "q", "--qrels", "r1", "--system", "morphs", *rounds).exit_code == 0

"""`morphseg languages`."""

from typing import Annotated, Any

from typer import Argument, Option

from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.errors import InputError
from morphseg.languages import cache, table
from morphseg.languages.knowledge import knowledge_of
from morphseg.languages.ready import build, built_parts
from morphseg.languages.table import Language
from morphseg.languages.versions import installed_version
from morphseg.log import notice
from morphseg.text.aliases import aliases_of


def _facts(language: Language) -> dict[str, Any]:
    return {
        "code": language.code,
        "name": language.name,
        "aliases": aliases_of(language.code),
        "dictionary": language.dictionary and f"Simplemma {installed_version('simplemma')}",
        "word_list": language.word_list and f"wordfreq {installed_version('wordfreq')}",
        "corrections": len(knowledge_of(language.code).corrections),
        "built": built_parts(language),
    }


def languages(
    codes: Annotated[list[str] | None, Argument(metavar="[CODE...]", help="All languages if left out.")] = None,
    build_now: Annotated[bool, Option("--build", help="Build the named languages now, with their engines.")] = False,
    as_json: options.Json = False,
) -> None:
    """List the ready languages, and what each is taught by."""
    if build_now and not codes:
        raise InputError("Name the languages to build, as in: morphseg languages --build de en")
    chosen = list(dict.fromkeys(map(table.require, codes or table.languages())))
    for language in chosen if build_now else []:
        build(language)
    found = list(map(_facts, chosen))
    if as_json:
        print_json(found)
        return
    keys = ["code", "name", "dictionary", "word_list", "corrections"]
    rows = [
        [*("-" if facts[key] is None else facts[key] for key in keys), ", ".join(facts["built"]) or "no"]
        for facts in found
    ]
    print_table(["code", "language", "dictionary", "word list", "corrections", "built"], rows)
    notice.info("The cache is %s (%s moves it)", cache.folder(), cache.VARIABLE)

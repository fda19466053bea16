"""`morphseg inspect`."""

from typing import Annotated, Any

from typer import Option

from morphseg.analysis import texts
from morphseg.api.loading import load
from morphseg.cli import options
from morphseg.cli.output import print_json, print_table
from morphseg.cli.segment import describe
from morphseg.core import Core
from morphseg.evaluation.inspection import origins, summary
from morphseg.model import Model, core_of
from morphseg.terms.schemes import stems
from morphseg.text.words import MAX_WORD_LENGTH


def _search_stem(core: Core, word: str, top: int) -> dict[str, Any]:
    """Of one folded word."""
    host = core.spelling.host(word)
    family, why = core.lexicon.explain(host)
    if host != word:
        why.insert(0, f"{word} is stemmed as {host}")
    (stem,) = stems(core, [word])
    return {"word": word, "stem": stem, "family": family[:top], "family_size": len(family), "why": why}


def _account(model: Model, word: str, top: int) -> dict[str, Any]:
    core = core_of(model)
    folded = core.spelling.fold(word)
    asked = core.engine_form(folded)
    reasons = ["annotated"] if folded in core.annotated else []
    reasons += map(core.spelling.from_engine, core.engine.explain(asked)) if 0 < len(asked) <= MAX_WORD_LENGTH else []
    others = [" + ".join(texts(analysis)) for analysis, _ in model.nbest(word, 4)[1:]]
    # Search parts `linja-auto` into two words.
    search = [_search_stem(core, each, top) for each in core.spelling.fold_many(core.spelling.split(word))]
    described = describe(model.segment(word), core.spells_lemmas)
    return {**described, **origins(core, word), "reasons": reasons, "alternatives": others, "search": search}


def _show_search_stem(found: dict[str, Any]) -> None:
    print(f"\nsearch stem: {found['stem']}")
    if found["family"]:
        more = found["family_size"] - len(found["family"])
        print(f"  family: {', '.join(found['family'])}" + (f" and {more} more" if more else ""))
    for line in found["why"]:
        print(f"  {line}")


def _show_word(account: dict[str, Any]) -> None:
    print(" + ".join(map("/".join, zip(account["morphs"], account["roles"]))))
    print(f"stem: {account['stem']}")
    if "lemma" in account:
        print(f"lemma: {account['lemma']}")
    if "members" in account:
        print(f"members: {' + '.join(account['members'])}")
    if "base" in account:
        print(f"base: {account['base']}")
    if "from" in account:
        print(f"from: {', '.join(f'{source} ({part})' for part, source in account['from'].items())}")
    if "chain" in account:
        print(f"chain: {' <- '.join(account['chain'])}")
    for line in [*account["reasons"], *(f"or: {other}" for other in account["alternatives"])]:
        print(f"  {line}")
    for found in account["search"]:
        _show_search_stem(found)


def _show_model(found: dict[str, Any]) -> None:
    head = {key: found[key] for key in ("engine", "language", "format", "words", "annotated words")}
    print_table(
        ["model", ""],
        [(key, str(value)) for key, value in head.items()]
        + [(key, f"{value:.0f}") for key, value in found["facts"].items()],
    )
    print()
    if found["sources"]:
        print_table(["source", "version", "terms"], [list(source.values()) for source in found["sources"]])
        print()
    if found["stemmer"]:
        print_table(["stemmer", ""], [(key, str(value)) for key, value in found["stemmer"].items()])
        print()
    print_table(["spelling", ""], [(key, str(value)) for key, value in found["spelling"].items()])
    print()
    print_table(["setting", ""], [(key, str(value)) for key, value in found["settings"].items()])
    for kind in ("prefixes", "suffixes"):
        print(f"\n{kind}: {', '.join(f'{affix} ({count})' for affix, count in found[kind].items()) or 'none'}")
    print()
    rows = []
    for paradigm in found["paradigms"]:
        suffixes = [f"-{suffix}" if suffix else "NULL" for suffix in paradigm["suffixes"]]
        shown = suffixes[:12] + [f"and {len(suffixes) - 12} more"] * (len(suffixes) > 12)
        rows.append((f"({', '.join(shown)})", paradigm["support"], ", ".join(paradigm["stems"])))
    print_table(["paradigm", "support", "stems"], rows)


def inspect(
    model: options.ModelPath,
    word: Annotated[str | None, Option(help="Explain this word's analysis and search stem instead.")] = None,
    top: Annotated[int, Option(min=1, help="Affixes, paradigms or words of a family to show.")] = 15,
    as_json: options.Json = False,
) -> None:
    """Show what a model learned."""
    loaded = load(model)
    if word is None:
        (print_json if as_json else _show_model)(summary(core_of(loaded), top))
    else:
        (print_json if as_json else _show_word)(_account(loaded, word, top))

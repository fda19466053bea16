"""The other codes and names of a language: `german`, `deu` and `de-AT` are all `de`."""

import re
from functools import cache
from pathlib import Path

# Only a script and a region may follow the code, so that `de_news` and `en_core_web_sm` name no language.
_TAG = re.compile(r"([a-z]{2,3})(?:[-_](?:latn|cyrl|arab|hans|hant))?(?:[-_](?:[a-z]{2}|[0-9]{3}))?")


@cache
def _aliases() -> dict[str, list[str]]:
    lines = Path(__file__).with_name("aliases.tsv").read_text("utf-8").splitlines()
    return {code: others for code, *others in (line.split() for line in lines if not line.startswith("#"))}


def usual_code(name: str) -> str:
    """Return `de` for `German`, `deu` or `de_AT`. A name that is no alias comes back in lower case."""
    tag = _TAG.fullmatch(name.lower())
    plain = tag[1] if tag else name.lower()
    return next((code for code, others in _aliases().items() if plain in others), plain)


def aliases_of(code: str) -> list[str]:
    """Return the other codes and names for a usual code: `german`, `deu` and `ger` for `de`."""
    return _aliases().get(code, [])


def codes_of(name: str) -> list[str]:
    """Return all the codes that a library may have for the language, the usual one first: `tl`, `fil`, `tgl`."""
    code = usual_code(name)
    return [code, *(other for other in aliases_of(code) if len(other) <= 3)]

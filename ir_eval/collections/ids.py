"""Ids that differ only in leading zeros: TREC's topics have them and its qrels do not, and spreadsheets drop them."""

import re
from collections.abc import Iterable

from morphseg.log import notice


def _without_zeros(id: str) -> str:
    return re.sub(r"^0+(?=\d)", "", id)


def matches(ids: Iterable[str], known: Iterable[str], kind: str) -> dict[str, str]:
    """Each unknown id that differs so from exactly one known id, with that id."""
    missing = set(ids).difference(known)
    by_number: dict[str, list[str]] = {}
    for id in known if missing else ():
        by_number.setdefault(_without_zeros(id), []).append(id)
    found = {id: others[0] for id in missing if len(others := by_number.get(_without_zeros(id), [])) == 1}
    if found:
        notice.info("Matched %d %s ids by ignoring leading zeros", len(found), kind)
    return found

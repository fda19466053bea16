"""Ids that are spelled in two ways. TREC's topics have zeros and letters before the number, and its qrels do not."""

import re
from collections import Counter
from collections.abc import Iterable

from morphseg.log import notice
from morphseg.wording import counted

_NUMBERED = re.compile(r"([^\W\d]*[-_.]?)(\d+)")


def _without_zeros(id: str) -> str:
    return re.sub(r"^0+(?=\d)", "", id)


def matches(ids: Iterable[str], known: Iterable[str], kind: str) -> dict[str, str]:
    """Map each unknown id to the one known id that differs from it only in leading zeros: `{"51": "051"}`."""
    missing = set(ids).difference(known)
    by_number: dict[str, list[str]] = {}
    for id in known if missing else ():
        by_number.setdefault(_without_zeros(id), []).append(id)
    found = {id: others[0] for id in missing if len(others := by_number.get(_without_zeros(id), [])) == 1}
    if found:
        notice.info("Matched %s by ignoring leading zeros", counted(len(found), f"{kind} id"))
    return found


def _by_number(ids: Iterable[str], others: set[str]) -> dict[str, list[re.Match[str]]]:
    """Return the ids that `others` lacks, grouped by their number.

    Letters that both sides use count as part of the id.
    """
    split = [found for id in ids if (found := _NUMBERED.fullmatch(id))]
    shared = {found[1] for found in split if found[0] in others}
    by_number: dict[str, list[re.Match[str]]] = {}
    for found in split:
        if found[0] not in others and not (found[1] and found[1] in shared):
            by_number.setdefault(_without_zeros(found[2]), []).append(found)
    return by_number


def _without_letters(ids: list[str], known: list[str], kind: str) -> dict[str, str]:
    """Match ids by number where only one side has letters: `AR26` matches `26`, but not `EN26`.

    If any number fits two ids, nothing is matched.
    """
    ours, theirs = _by_number(ids, set(known)), _by_number(known, set(ids))
    pairs = [
        (one[0], other[0])
        for number, group in ours.items()
        for one in group
        for other in theirs.get(number, [])
        if bool(one[1]) != bool(other[1])
    ]
    uses = Counter(id for pair in pairs for id in pair)
    if doubtful := next((id for id in uses if uses[id] > 1), None):
        rivals = " or ".join(other for pair in pairs if doubtful in pair for other in pair if other != doubtful)
        notice.warning(
            "The %s id %s may be %s, so no ids are matched by number. Spell them alike", kind, doubtful, rivals
        )
        return {}
    if pairs:
        notice.info("Matched %s by their numbers, such as %s with %s", counted(len(pairs), f"{kind} id"), *pairs[0])
    return dict(pairs)


def query_matches(ids: Iterable[str], known: Iterable[str], kind: str) -> dict[str, str]:
    """Return what `matches` does, and also pairs such as `{"AR26": "26"}`. No two ids get the same match."""
    ids, known = list(dict.fromkeys(ids)), list(known)
    found = matches(ids, known, kind)
    uses = Counter(found.values())
    found = {id: match for id, match in found.items() if uses[match] == 1}
    return found | _without_letters([found.get(id, id) for id in ids], known, kind)

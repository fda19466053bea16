"""What annotations say of how stems are built."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from morphseg.analysis import LINK, PREFIX, STEM, SUFFIX
from morphseg.lexicon.compounds import Given, Member
from morphseg.lexicon.table import TableLexicon
from morphseg.text._strings import pieces
from morphseg.text.strings import Strings


def _member_starts(tags: bytes) -> list[int]:
    """Return where each member starts. A prefix goes with the stem after it: `arbeit+s|ver+trag`."""
    starts: list[int] = []
    last = 0
    for at, tag in enumerate(tags):
        if tag in (PREFIX, STEM) and last != PREFIX:
            starts.append(at)
        last = tag or last
    return starts


def _stem_of_member(lexicon: TableLexicon, text: str, tags: bytes) -> str:
    """Return the stem of the member, or of what is left of it without suffixes: `arbeit` for `arbeits`."""
    cuts = [at for at in range(len(text), tags.rfind(STEM), -1) if at == len(text) or tags[at]]
    known = [text[:at] for at in cuts if lexicon.lookup.find(text[:at])[0] >= 0]
    return lexicon.stems(known[:1] or [text])[0]


def _members(lexicon: TableLexicon, word: str, tags: bytes) -> list[Member]:
    starts = _member_starts(tags)
    if len(starts) < 2:
        return []
    # At the same cuts the splitter knows better which lemma a member has: `skola` for `skol`.
    own = {member.start: member for member in lexicon.members(word)}
    own_ends = dict(zip(own, [*list(own)[1:], len(word)]))
    members = []
    for start, end in zip(starts, [*starts[1:], len(word)]):
        stem = (
            own[start].stem
            if own_ends.get(start) == end
            else _stem_of_member(lexicon, word[start:end], tags[start:end])
        )
        members.append(Member(start, stem, stem))
    return members


def _affixes(annotated: Mapping[str, bytes], role: int, known: Strings) -> Strings:
    """Return the known affixes of this role and the annotated ones, but for those that are a member somewhere."""
    affixes, members = set(known), set()
    for word, tags in annotated.items():
        for text, tag in zip(pieces(word, tags), tags.replace(b"\0", b"")):
            if tag == role:
                affixes.add(text)
            elif tag == STEM and tags.count(STEM) > 1:
                members.add(text)
    return Strings.of(sorted(affixes - members))


def with_annotations(lexicon: TableLexicon, annotated: Mapping[str, bytes]) -> TableLexicon:
    """Return the lexicon in which each annotated word's stem has those members, and an uncut word has no base."""
    assert lexicon.compounds
    annotated = {word: tags for word, tags in annotated.items() if LINK not in tags}
    if not annotated:
        return lexicon
    given, plain = lexicon.compounds.given.by_stem(), []
    # The lemma's own annotation comes last, and so decides.
    for word, stem in sorted(zip(annotated, lexicon.stems(annotated)), key=lambda pair: pair[0] == pair[1]):
        members = _members(lexicon, word, annotated[word])
        if not members or stem.startswith(word[: members[-1].start + 1]):
            given[stem] = members
        if not any(annotated[word][1 : len(stem)]) and word.startswith(stem):
            plain.append(stem)
    compounds = lexicon.compounds
    kept = ~np.isin(compounds.derived, lexicon.entries.find(Strings.of(plain)))
    compounds = compounds._replace(
        given=Given.of(given),
        prefixes=_affixes(annotated, PREFIX, compounds.prefixes),
        suffixes=_affixes(annotated, SUFFIX, compounds.suffixes),
        derived=compounds.derived[kept],
        bases=compounds.bases[kept],
    )
    return replace(lexicon, compounds=compounds)

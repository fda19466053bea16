"""Texts, queries and the right answers, for the tests of SQLite and PostgreSQL."""

import functools

from hypothesis import strategies as st

import morphseg
from support import WRITING, toy_counts

SYNTAX = [
    *"'\"\\*:&|!()<>^+-,{}[]%$?;\0\n😀",
    "<->",
    ":*",
    ":1A",
    " NEAR",
    " NEAR(",
    " AND ",
    " OR ",
    " NOT ",
    "$term ",
]
WORDS = [" talossa ", " Talo ", " autolle ", " ja ", "body:", " Krankenhäuser ", " Haus ", " krank "]
texts = st.lists(st.sampled_from(SYNTAX) | st.sampled_from(WORDS) | st.sampled_from(WRITING), max_size=12).map("".join)
MATCHES = ["all", "any", "phrase"]


# Each row is a query, its kind of match, and the rows of `HOUSES` that it finds.
HOUSES = ["Das alte Haus", "Die alten Krankenhäuser", "Das neue Auto", "Ein Buch", "Die Stadt"]
HOUSE_QUERIES = [
    ("Häuser", "all", [0, 1]),
    ("Krankenhaus", "all", [1]),
    ("Krankenhaus", "any", [0, 1]),
    ("alte Häuser", "phrase", [0, 1]),
    ("alte Krankenhaus", "phrase", [1]),
    ("krank Haus", "phrase", []),
]


@functools.cache
def german_parts():
    return morphseg.Analyzer(morphseg.train("wordfreq:de:20000", engine="parama"), "parts")


@functools.cache
def analyzers():
    """The second has the engines' own syntax inside its terms."""
    plain = morphseg.train(toy_counts(), engine="baseline", language="fi")
    odd = morphseg.train(toy_counts(), engine="baseline", word_characters="'\"\\*:&|!()$^+")
    return [morphseg.Analyzer(plain, "stem", stoplist={"ja"}), morphseg.Analyzer(odd, "parts"), german_parts()]


def should_match(analyzer, document, query, match, *, gaps):
    """The answer by brute force. Without `gaps`, stopped words take no position."""

    def places(text):
        found = {}
        for token in analyzer.tokens(text):
            found.setdefault(token.position, []).append(token.term)
        return found if gaps else dict(enumerate(found.values()))

    held, wanted = places(document), places(query)
    terms = set(analyzer.terms(document))
    if not wanted:
        return False
    if match == "any":
        return bool(terms & set(analyzer.terms(query)))
    if match == "all":
        return all(each[0] in terms for each in wanted.values())
    shifts = [position - min(wanted) for position in held]
    return any(all(each[0] in held.get(at + shift, []) for at, each in wanted.items()) for shift in shifts)

"""URLs and e-mail addresses, which have no morphs."""

import re

# Each repetition is bounded or possessive, so that a long line takes linear time.
_ADDRESS = re.compile(
    r"""
    (?<![\w.+-])
    (
        (?: [a-z][a-z0-9+]{1,15}:// | www\. | mailto: ) [^\s<>"]* [^\s<>"'.,;:!?)\]’”»]
      | [\w.+-]++ @ [\w-]++ (?: \.[\w-]++ )++
      | (?: [\w-]++ \. ){1,8} (?: [a-z]{2,6} (?=/) | com | org | net | edu | gov | info ) (?!\w)
        (?: / [^\s<>"]* [^\s<>"'.,;:!?)\]’”»] )?
    )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SIGN = re.compile(r"://|@|\.\w\w|mailto:")  # a quick test that spares most texts the search for `_ADDRESS`


def split_at_addresses(text: str) -> list[str]:
    """Return the text in pieces, of which every second one is an address.

    >>> split_at_addresses("See www.example.org/talossa, or ask.")
    ['See ', 'www.example.org/talossa', ', or ask.']
    """
    return _ADDRESS.split(text) if _SIGN.search(text) else [text]

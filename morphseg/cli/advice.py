"""The readers' errors advise flags of `train`. A command that lacks one says so."""

import re
from typing import Any

_READING_FLAGS = re.compile(r"--(?:field|input-format|annotations|lemmas|from)\b")
_FOR_A_CORPUS = {"--field", "--input-format"}


def on_missing_flags(message: str, context: Any) -> str:
    """What to add to the message, if anything."""
    own = {flag for parameter in context.command.params for flag in parameter.opts}
    missing = [flag for flag in dict.fromkeys(_READING_FLAGS.findall(message)) if flag not in own]
    if not missing:
        return ""
    note = f"\n`morphseg train` has {' and '.join(missing)}, but `{context.info_name}` does not."
    if _FOR_A_CORPUS.issuperset(missing):
        note += " Give it a plain list of words, or running text."
    return note

"""A Finnish collection of any size, whose vocabulary grows as that of real text does.

It is squad2fi, repeated. Plain copies would add no words, and words are much of the cost. So in each copy some of
the words that squad2fi has only once become new compounds: as many as Heaps' law, fitted to squad2fi, calls for.
The other such words take one of their earlier forms.
"""

import json
import math
import random
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from itertools import count, islice, pairwise
from pathlib import Path

from benchmarks import common
from ir_eval import load_collection

SOURCE = common.DATA / "retrieval" / "squad2fi-fi"
_FIT_FROM = 8  # Heaps' exponent is fitted between an eighth of the text and all of it
_MODIFIERS = 20_000  # the commonest words of a fitting length may start a compound
_MODIFIER_LETTERS = range(4, 9)


def passages() -> Iterator[tuple[str, str]]:
    """Ids and texts without end. The first copy is the original, to which the judgments refer."""
    documents = load_collection(SOURCE).documents
    yield from documents.items()
    pieces: list[str] = []  # words, and what is between them
    bounds = [0]
    for text in documents.values():
        pieces += re.split(r"(\w+)", text)
        bounds.append(len(pieces))
    words = [piece.lower() for piece in pieces if piece.isalnum()]
    counts = Counter(words)
    exponent = math.log(len(counts) / len(set(words[: len(words) // _FIT_FROM])), _FIT_FROM)
    fitting = (word for word, _ in counts.most_common() if word.isalpha() and len(word) in _MODIFIER_LETTERS)
    modifiers = list(islice(fitting, _MODIFIERS))
    forms = {at: [piece] for at, piece in enumerate(pieces) if counts[piece.lower()] == 1}
    rng = random.Random(0)
    for copy in count(1):
        for at, earlier in forms.items():
            pieces[at] = rng.choice(earlier)
        new_words = round(len(counts) * ((copy + 1) ** exponent - copy**exponent))
        for at in rng.sample(list(forms), min(new_words, len(forms))):
            pieces[at] = rng.choice(modifiers) + forms[at][0].lower()
            forms[at].append(pieces[at])
        for id, (start, end) in zip(documents, pairwise(bounds)):
            yield f"{id}-{copy}", "".join(pieces[start:end])


def write(folder: Path, size: int) -> None:
    """That many passages in BEIR's layout, with every tenth of squad2fi's queries."""
    shutil.copytree(SOURCE / "qrels", folder / "qrels", copy_function=shutil.copyfile)
    queries = (SOURCE / "queries.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "queries.jsonl").write_bytes(b"".join(queries[::10]))
    with (folder / "corpus.jsonl").open("w", encoding="utf-8") as file:
        for id, text in islice(passages(), size):
            file.write(json.dumps({"_id": id, "text": text}, ensure_ascii=False) + "\n")

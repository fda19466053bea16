"""A toy language with known morphs, and helpers that many tests share."""

import contextlib
import functools
import itertools
import math
import os
import random
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import morphseg
from morphseg.readers.annotations.reading import format_row
from morphseg.text import _table
from morphseg.text.spelling import Spelling

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("MORPHSEG_DATA", ROOT.parent / "shared" / "data"))
FIXTURES = ROOT / "tests" / "fixtures" / "format-1"
SAMPLE = ROOT / "ir_eval" / "sample"
needs_data = pytest.mark.needs_data

ENDINGS = [(), ("ssa",), ("sta",), ("lle",), ("ksi",), ("ssa", "kin"), ("lle", "kin"), ("mme",)]

# Pieces of text that the spelling rules tell apart
WRITING = [
    *"aIİıßéşţ l d n s t 12٢²'’ʼ::..,·\u0387\"״-яЁѝйαΆςᾳאשاأيیك한ᄒ\u1161漢がกำﬁﷺŀ𝐀",
    *"\u0301\u0308\u0307\u0327\u0345\u064e\u0654\u05b8\u093f\u3099\u00ad\u0640\u200d\u200f\ufe0f",
    *["talo", "ssä", "SSA", "ään", "qu", "dell", "ত্", "\ufb2a"],
    *["अ", "\u093e", "\u0947", "เ", "\u00b4", "\u1ffd", "”", "\u055e"],
]


@functools.cache
def toy_gold():
    """Made-up stems with Finnish-like endings: {word: morphs}."""
    rng = random.Random(0)
    stems = ["talo", "auto", "koulu", "kirja", "metsä", "järvi"]
    while len(stems) < 150:
        stems.append("".join(rng.choice("bdghjprtv") + rng.choice("aeiouyäö") for _ in range(3)))
    return {stem + "".join(ending): (stem, *ending) for stem in stems for ending in ENDINGS}


def toy_counts():
    return {word: 3000 // len(morphs) ** 3 + at % 7 for at, (word, morphs) in enumerate(toy_gold().items())}


@functools.cache
def toy_model(engine="baseline"):
    return morphseg.train(toy_counts(), engine=engine, language="fi")


@functools.cache
def real_counts(language, size=50_000):
    from morphseg.readers.corpora.counting import Reader

    return Reader(Spelling.of(language)).read(DATA / "segmentation" / language / "words-50k.txt.gz").top(size).to_dict()


def write_gold(path, gold):
    path.write_text("".join(format_row(word, [morphs]) for word, morphs in gold.items()), "utf-8")
    return path


def morph_texts(analysis):
    return [morph.text for morph in analysis.morphs]


def python(*arguments, **options):
    """Run Python in a process of its own; returns the finished process."""
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)


@functools.cache
def _app():
    from morphseg.cli import make_app

    return make_app()


def cli(*arguments, input=None):
    """Run the command in this process. An exception that would be a traceback fails the test."""
    from typer.testing import CliRunner

    return CliRunner().invoke(_app(), list(map(str, arguments)), input=input, catch_exceptions=False)


def refused(*arguments, input=None):
    """The message of a command that must end with status 2."""
    result = cli(*arguments, input=input)
    assert result.exit_code == 2, result.output
    return result.stderr


def all_segmentations(word):
    for cuts in itertools.product([0, 1], repeat=len(word) - 1):
        edges = [0, *(at for at, cut in enumerate(cuts, 1) if cut), len(word)]
        yield [word[start:end] for start, end in itertools.pairwise(edges)]


def prior_cost(morphs):
    """Morfessor's cost of a lexicon, {morph: count}, straight from its definition."""
    letters = Counter("".join(morph + "#" for morph in morphs))
    tokens, symbols = sum(morphs.values()), letters.total()
    spelling = -sum(count * math.log(count / symbols) for count in letters.values())
    choices = math.comb(tokens - 1, len(morphs) - 1) * math.comb(symbols - 1, len(letters) - 1)
    return spelling + math.log(choices) - math.log(math.factorial(len(morphs)))


needs_java = pytest.mark.skipif(not shutil.which("java"), reason="needs Java 17 or later")


@contextlib.contextmanager
def weak_hashes(mask):
    """Within it, new tables of strings use only these bits of a hash, so that most strings collide."""
    previous = _table._set_hash_mask(mask)
    try:
        yield
    finally:
        _table._set_hash_mask(previous)

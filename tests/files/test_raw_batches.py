"""Batches that stay bytes must give what batches decoded at once give."""

import pickle
import random

import pytest

from morphseg.errors import InputError
from morphseg.files import lines as files

GOOD = [piece.encode() for piece in ["a", "talo ", "\n", "\n", "\r", "\r\n", "ä", "€", "𐐀", "\ufeff", "\n\ufeff"]]
BAD = [b"", b"", b"\0", b"\xff", b"\xe2\x82", b"\xed\xa0\x80", b"a" * 70]


def outcome(path, encoding, raw):
    """The batches, and then any error's message. Each batch is decoded from a copy, as in a worker."""
    found = []
    try:
        for batch in files.read_numbered(path, encoding, "fi", raw=raw):
            for decoded in pickle.loads(pickle.dumps(batch)).decoded():
                found.append(decoded)
            assert batch.last == found[-1].last
    except InputError as error:
        found.append(str(error))
    return found


@pytest.mark.parametrize("encoding", [None, "utf-8"])
def test_any_block_ends_give_the_same_lines_and_errors(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(files, "MAX_LINE_LENGTH", 60)
    rng, path = random.Random(0), tmp_path / "in"
    for _ in range(1000):
        monkeypatch.setattr(files, "_BLOCK", rng.randint(1, 40))
        pieces = rng.choices(GOOD, k=rng.randrange(60))
        pieces.insert(rng.randint(0, len(pieces)), rng.choice(BAD))
        path.write_bytes(b"ja\n" * rng.randrange(20) + b"".join(pieces))
        assert outcome(path, encoding, raw=True) == outcome(path, encoding, raw=False)


@pytest.mark.parametrize(("encoding", "stays_raw"), [("utf-8", True), ("cp1252", False), ("utf-16", False)])
def test_only_utf8_stays_raw(tmp_path, monkeypatch, encoding, stays_raw):
    monkeypatch.setattr(files, "_BLOCK", 101)
    path, lines = tmp_path / "in", ["talo"] * 100 + ["yötä päivää"] * 100
    path.write_bytes("\r\n".join(lines).encode(encoding))
    batches = list(files.read_numbered(path, None, "fi", raw=True))
    assert isinstance(batches[0], files.Batch)
    assert isinstance(batches[-3], files.RawBatch) == stays_raw
    assert [line for batch in batches for decoded in batch.decoded() for line in decoded.lines] == lines

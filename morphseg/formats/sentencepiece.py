"""SentencePiece's model file: a protocol buffer, of which we write the few fields that its processor needs."""

import struct
from collections.abc import Iterable

WORD_START = "▁"
_NORMAL, _UNKNOWN, _CONTROL, _BYTE = 1, 2, 3, 6
_METHODS = {"unigram": 1, "bpe": 2}


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _field(number: int, value: int | float | bytes) -> bytes:
    if isinstance(value, bytes):
        return _varint(number << 3 | 2) + _varint(len(value)) + value
    if isinstance(value, float):
        return _varint(number << 3 | 5) + struct.pack("<f", value)
    return _varint(number << 3) + _varint(value)


def serialize(pieces: Iterable[tuple[str, float]], method: str = "unigram", byte_fallback: bool = False) -> bytes:
    """A model of the given pieces and scores, which leaves characters as they are."""
    entries = [("<unk>", 0.0, _UNKNOWN), ("<s>", 0.0, _CONTROL), ("</s>", 0.0, _CONTROL)]
    entries += [(f"<0x{byte:02X}>", 0.0, _BYTE) for byte in range(256) if byte_fallback]
    reserved = {piece for piece, _, _ in entries}
    entries += [(piece, float(score), _NORMAL) for piece, score in pieces if piece not in reserved]
    fields = [
        _field(1, _field(1, piece.encode()) + _field(2, score) + _field(3, kind)) for piece, score, kind in entries
    ]
    trainer = _field(3, _METHODS[method]) + _field(4, len(entries)) + _field(35, int(byte_fallback))
    return b"".join([*fields, _field(2, trainer), _field(3, _field(1, b"identity"))])

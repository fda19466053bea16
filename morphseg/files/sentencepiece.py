"""SentencePiece's model file: a protocol buffer, of which we write the few fields that its processor needs."""

import io
import struct
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

WORD_START = "▁"
ESCAPE = "\ufdd0"  # a noncharacter: Unicode keeps it for a program's own use

_Entry = tuple[str, float, int]  # a piece, its score and its type
_NORMAL, _UNKNOWN, _CONTROL, _UNUSED, _BYTE = 1, 2, 3, 5, 6
_MARKS = [("<unk>", 0.0, _UNKNOWN), ("<s>", 0.0, _CONTROL), ("</s>", 0.0, _CONTROL)]
_BYTES = [(f"<0x{byte:02X}>", 0.0, _BYTE) for byte in range(256)]
RESERVED = len(_MARKS) + len(_BYTES)  # the ids before the first piece, in a model with bytes
_METHODS = {"unigram": 1, "bpe": 2}

_PIECE, _TRAINER, _NORMALIZER, _DENORMALIZER = 1, 2, 3, 5  # the fields of a model
_NAME, _CHARSMAP, _ADD_DUMMY_PREFIX, _REMOVE_EXTRA_WHITESPACES, _ESCAPE_WHITESPACES = range(1, 6)  # of a normalizer

# The library writes a space as WORD_START, so a text's own WORD_START would come back as a space.
_ESCAPES = {WORD_START: ESCAPE + "\ufdd1", ESCAPE: ESCAPE + ESCAPE}


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _field(number: int, value: int | float | bytes) -> bytes:
    if isinstance(value, bytes):
        return _varint(number << 3 | 2) + _varint(len(value)) + value
    if isinstance(value, float):
        return _varint(number << 3 | 5) + struct.pack("<f", value)
    return _varint(number << 3) + _varint(value)


def _vocabulary(entries: list[_Entry], method: str, byte_fallback: bool) -> bytes:
    fields = [
        _field(_PIECE, _field(1, piece.encode()) + _field(2, score) + _field(3, kind)) for piece, score, kind in entries
    ]
    trainer = _field(3, _METHODS[method]) + _field(4, len(entries)) + _field(35, int(byte_fallback))
    return b"".join([*fields, _field(_TRAINER, trainer)])


def serialize(pieces: Iterable[tuple[str, float]], method: str = "unigram", byte_fallback: bool = False) -> bytes:
    """Return the file of a model with these pieces and scores. It changes no character, but drops extra spaces."""
    entries = _MARKS + _BYTES if byte_fallback else list(_MARKS)
    reserved = {piece for piece, _, _ in entries}
    entries += [(piece, float(score), _NORMAL) for piece, score in pieces if piece not in reserved]
    return _vocabulary(entries, method, byte_fallback) + _field(_NORMALIZER, _field(_NAME, b"identity"))


def _compiled(rules: Mapping[str, str]) -> bytes:
    """Replacements, as the trie that the library makes of them."""
    import sentencepiece

    def codes(text: str) -> str:
        return " ".join(f"{ord(character):X}" for character in text)

    model = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rules.tsv"
        path.write_text("".join(f"{codes(old)}\t{codes(new)}\n" for old, new in rules.items()), "ascii")
        # SentencePieceNormalizer would need no training, but release 0.2.1 fails to hand over its bytes.
        sentencepiece.SentencePieceTrainer.train(
            sentence_iterator=iter(["a"]),
            model_writer=model,
            model_type="char",
            normalization_rule_tsv=str(path),
            minloglevel=2,
        )
    return _content(_content(model.getvalue(), _NORMALIZER), _CHARSMAP)


def _content(message: bytes, number: int) -> bytes:
    """Return the value of a field of bytes, in a message where only such fields come before it."""
    key, at = _read_varint(message, 0)
    size, at = _read_varint(message, at)
    return message[at : at + size] if key >> 3 == number else _content(message[at + size :], number)


def _read_varint(message: bytes, at: int) -> tuple[int, int]:
    """Return the variable-length integer that starts at `at`, and where it ends."""
    if message[at] < 128:
        return message[at], at + 1
    higher, end = _read_varint(message, at + 1)
    return higher << 7 | message[at] & 127, end


def _normalizer(rules: Mapping[str, str], marks_spaces: bool) -> bytes:
    return (
        _field(_NAME, b"user_defined")
        + _field(_CHARSMAP, _compiled(rules))
        + _field(_ADD_DUMMY_PREFIX, marks_spaces)
        + _field(_REMOVE_EXTRA_WHITESPACES, False)
        + _field(_ESCAPE_WHITESPACES, marks_spaces)
    )


def serialize_lossless(pieces: Iterable[tuple[str, float]], size: int) -> bytes:
    """Return the file of a unigram model that decodes to exactly the text it encoded.

    Unused ids fill it up to `size`.
    """
    entries = _MARKS + _BYTES + [(piece, float(score), _NORMAL) for piece, score in pieces]
    entries += [(f"<unused{number}>", 0.0, _UNUSED) for number in range(size - len(entries))]
    unescapes = {escaped: character for character, escaped in _ESCAPES.items()}
    return (
        _vocabulary(entries, "unigram", byte_fallback=True)
        + _field(_NORMALIZER, _normalizer(_ESCAPES, marks_spaces=True))
        + _field(_DENORMALIZER, _normalizer(unescapes, marks_spaces=False))
    )

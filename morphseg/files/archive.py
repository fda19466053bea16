"""The model file: a zip archive of one JSON document and NumPy arrays. Nothing in it is trusted."""

import codecs
import hashlib
import io
import json
import math
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate, pairwise
from typing import IO, Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike

from morphseg.errors import InputError
from morphseg.text.strings import Array, Strings, encode, offsets_of
from morphseg.text.words import MAX_WORD_LENGTH

FORMAT = "morphseg-model"
VERSION = 3
MAX_UNPACKED_SIZE = 2 << 30
_MAX_JSON_SIZE = 16 << 20
_MAX_HEADER_SIZE = 4096  # of an array
_DOCUMENT = "model.json"
_PIECE_SIZE = 1 << 16  # bytes unpacked or decoded at a time. Larger temporary blocks leave holes in the heap
_ZIP_HEADER_SIZE = 30  # bytes before the first member's name

T = TypeVar("T")


class DamagedError(ValueError):
    """An archive's content is not what `write` produces."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise DamagedError(fault)


def write(file: IO[bytes], state: Mapping[str, Any], version: int = VERSION) -> None:
    """Write nested mappings of JSON values, arrays and `Strings`. Equal states give equal bytes."""
    members: dict[str, bytes] = {}

    def set_arrays_aside(node: Mapping[str, Any], prefix: str) -> dict[str, Any]:
        plain = {}
        for key, value in node.items():
            if isinstance(value, Strings):
                text = np.frombuffer(value.text().encode("utf-8", "surrogatepass"), np.uint8)
                value = {"text": text, "lengths": value.lengths.astype(np.uint8)}
            if isinstance(value, np.ndarray):
                buffer = io.BytesIO()
                np.save(buffer, np.ascontiguousarray(value, value.dtype.newbyteorder("<")))
                members[f"{prefix}{key}.npy"] = buffer.getvalue()
            elif isinstance(value, Mapping):
                plain[key] = set_arrays_aside(value, f"{prefix}{key}/")
            else:
                plain[key] = value
        return plain

    document = {"format": FORMAT, "version": version, **set_arrays_aside(state, "")}
    members = {_DOCUMENT: json.dumps(document, indent=1, allow_nan=False).encode(), **members}
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            info = zipfile.ZipInfo(name)
            info.create_system, info.external_attr = 3, 0o644 << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED, 4)


class State:
    """One level of a saved state. Each getter checks what it returns."""

    def __init__(
        self, values: dict[str, Any], members: dict[str, bytearray], prefix: str = "", older: Mapping[type, Any] = {}
    ) -> None:
        self.values, self._members, self._prefix, self._older = values, members, prefix, older

    def reading(self, current: type, older: type) -> "State":
        """Return this state, in which an `older` class stands wherever `load` is asked for a `current` one."""
        return State(self.values, self._members, self._prefix, {**self._older, current: older})

    def load(self, kind: type) -> Any:
        """Return what `kind.from_state` makes of this state."""
        return self._older.get(kind, kind).from_state(self)

    def value(self, key: str, kind: type[T]) -> T:
        value = self.values.get(key)
        if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
            raise DamagedError(f"{self._prefix}{key} is missing or not a {kind.__name__}")
        return value

    def part(self, key: str) -> "State":
        return State(self.value(key, dict), self._members, f"{self._prefix}{key}/", self._older)

    def array(self, key: str, dtype: DTypeLike, *shape: int | None, low: float = 0, high: float = 2.0**62) -> Array:
        """Return the stored array, if it has this type and shape (None is any size) and values from `low` to `high`."""
        name = f"{self._prefix}{key}.npy"
        require(name in self._members, f"{name} is missing")
        data = self._members[name]
        stream = io.BytesIO(data[:_MAX_HEADER_SIZE])  # only the header is read from it
        try:
            np.lib.format.read_magic(stream)
            found, fortran, stored = np.lib.format.read_array_header_1_0(stream)
        except Exception as error:  # NumPy's parser lets the errors of `ast` and `tokenize` through
            raise DamagedError(f"{name} is not an array") from error
        require(stored == np.dtype(dtype).newbyteorder("<") and not fortran, f"{name} has the wrong type")
        require(
            len(found) == len(shape)
            and all(size >= 0 and wanted in (None, size) for size, wanted in zip(found, shape))
            and math.prod(found) * stored.itemsize == len(data) - stream.tell(),
            f"{name} has the wrong shape",
        )
        array = np.frombuffer(data, stored, offset=stream.tell()).reshape(found)
        array = array.astype(dtype, copy=not array.flags.aligned)  # as a rule, a view of the member's bytes
        require(not array.size or low <= array.min() <= array.max() <= high, f"{name} is out of range")
        array.flags.writeable = False
        return array

    def strings(self, key: str, shortest: int = 1) -> Strings:
        """Return the stored strings. Their text is freed, so each list can be asked for only once."""
        stored = self.compact_strings(key, shortest)
        return Strings(stored.codes, stored.offsets)

    def compact_strings(self, key: str, shortest: int = 1) -> Strings:
        """`strings`, for those that may never reach a kernel. Until one does, they take a quarter of the memory."""
        part = self.part(key)
        lengths = part.array("lengths", np.uint8, None, low=shortest, high=MAX_WORD_LENGTH)
        text = part.array("text", np.uint8, None)
        letters = sum(map(len, _decoded(text)))
        require(lengths.sum(dtype=np.int64) == letters, f"{self._prefix}{key} has the wrong lengths")
        del self._members[f"{self._prefix}{key}/text.npy"]
        return _CompactStrings(text, lengths)


class _CompactStrings(Strings):
    """Strings as the file has them. Their two arrays are made on first use."""

    def __init__(self, text: Array, lengths: Array) -> None:
        self._text, self._lengths = text, lengths

    @cached_property
    def offsets(self) -> Array:  # type: ignore[override]
        return offsets_of(self._lengths)

    @cached_property
    def codes(self) -> Array:  # type: ignore[override]
        codes, done = np.empty(self.offsets[-1], np.uint32), 0
        for piece in _decoded(self._text):
            codes[done : done + len(piece)] = encode(piece)
            done += len(piece)
        codes.flags.writeable = False
        return codes

    def __reduce__(self) -> tuple[Any, ...]:
        return Strings, (self.codes, self.offsets)

    def __len__(self) -> int:
        return len(self._lengths)

    def __getitem__(self, index: int) -> str:
        return self._whole[self.offsets[index] : self.offsets[index + 1]]

    @cached_property
    def _whole(self) -> str:
        return self.text()

    def __iter__(self) -> Iterator[str]:
        text = self.text()
        return (text[start:end] for start, end in pairwise(accumulate(self._lengths.tobytes(), initial=0)))

    def text(self) -> str:
        return str(self._text.data, "utf-8", "surrogatepass")


def _decoded(text: Array) -> Iterator[str]:
    """Yield UTF-8 text in pieces. All at once, it would stand in memory three times on its way to code points."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogatepass")
    for start in range(0, len(text), _PIECE_SIZE):
        end = start + _PIECE_SIZE
        yield decoder.decode(text[start:end].tobytes(), final=end >= len(text))


def content_digest(data: bytes) -> str:
    """Return a digest of what the archive holds. Its own bytes differ between the builds of zlib."""
    digest = hashlib.sha256()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in sorted(archive.namelist()):
            digest.update(archive.read(member))
    return digest.hexdigest()


def looks_like(file: IO[bytes]) -> bool:
    """Return whether the file starts as `write` starts it, even if the rest is damaged."""
    head = file.read(_ZIP_HEADER_SIZE + len(_DOCUMENT))
    return head.startswith(b"PK") and head.endswith(_DOCUMENT.encode())


def _unpack(archive: zipfile.ZipFile, name: str) -> dict[str, bytearray]:
    infos = archive.infolist()
    if sum(info.file_size for info in infos) > MAX_UNPACKED_SIZE:
        raise InputError(f"{name} unpacks to over {MAX_UNPACKED_SIZE >> 30} GiB, the limit for a model.")
    members = {}
    for info in infos:
        require(info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED), "unknown compression")
        require(info.filename != _DOCUMENT or info.file_size <= _MAX_JSON_SIZE, f"{_DOCUMENT} is too large")
        members[info.filename] = data = bytearray()
        with archive.open(info) as member:  # it ends at the stated size, so a lying header cannot fill memory
            while piece := member.read(_PIECE_SIZE):
                data += piece
    return members


def read(file: IO[bytes], name: str) -> State:
    foreign = InputError(f"{name} is not a morphseg model. `morphseg train` makes one.")
    if not file.seekable():
        file = io.BytesIO(file.read())
    if file.read(2) != b"PK":
        raise foreign
    try:
        with zipfile.ZipFile(file) as archive:
            if _DOCUMENT not in archive.namelist():
                raise foreign
            members = _unpack(archive, name)
        document = json.loads(members[_DOCUMENT])
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as error:
        raise DamagedError(f"it is cut short or altered: {error}") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise foreign
    state = State(document, members)
    version = state.value("version", int)
    if version > VERSION:
        raise InputError(
            f"{name} has format version {version}, newer than this morphseg reads ({VERSION}). Upgrade morphseg."
        )
    require(version >= 1, f"there is no format version {version}")
    return state

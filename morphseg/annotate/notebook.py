"""The annotation file, which is the only record of the work. Each change replaces it whole, atomically."""

import io
import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from morphseg.annotate import lines
from morphseg.annotate.lines import BYTE_ORDER_MARK, FOREIGN, GUESSED, ROW, SKIPPED, Line
from morphseg.annotations import Annotation, Annotations
from morphseg.errors import InputError
from morphseg.files.lines import excerpt, line_error
from morphseg.files.writing import check_output, write_binary
from morphseg.readers.annotations import reading as annotation_files
from morphseg.text.spelling import Spelling

Record = tuple[Line, ...]  # all the lines about one word

_HEADING = "# A word, a tab, and its morphs with spaces between them. A comma parts alternatives.\n"
_LEFT_ALONE = "It is left as it is. For another format, give -o a new name; `morphseg train` takes both files."


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system frees the lock when the process ends, even by a kill."""
    check_output(path)
    if str(path) == "-" or (path.exists() and not path.is_file()):
        raise InputError(f"Answers cannot be kept in {path}. Give -o a file, such as annotations.txt.")
    target = path.resolve()
    try:
        held = FileLock(target.with_name(f".{target.name}.lock")).acquire(timeout=0)
    except Timeout:
        raise InputError(f"Another `morphseg annotate` is writing {path}. Use its page, or stop it first.") from None
    with held:
        yield


class Notebook:
    """Lines that a change is not about stay byte for byte. Guesses and skips are comments at the end."""

    def __init__(self, path: Path, spelling: Spelling, mark_encoding: bool = False) -> None:
        """With `mark_encoding` a new file says that it is UTF-8, so that --encoding does not apply to it."""
        self.path, self._spelling = path, spelling
        self.annotations: Annotations = {}
        self._lines = [Line(_HEADING, lines.OTHER)]
        self._start = BYTE_ORDER_MARK if mark_encoding else ""
        self._on_disk = b""
        self.refresh()

    def refresh(self) -> None:
        """Take in what an editor has saved meanwhile. A file that has vanished is written anew at the next change."""
        data = self.path.read_bytes() if self.path.exists() else b""
        if not data or data == self._on_disk:
            return
        try:
            text = data.decode()
        except UnicodeDecodeError:
            fix = "Save it as UTF-8."
            raise InputError(f"{self.path} is not plain text in UTF-8. {fix} {_LEFT_ALONE}") from None
        texts = io.StringIO(text.removeprefix(BYTE_ORDER_MARK), newline="")
        found = [lines.classify(each, self._spelling) for each in texts]
        for number, line in enumerate(found, 1):
            if line.kind == FOREIGN:
                raise line_error(
                    self.path,
                    number,
                    f"{excerpt(line.text.strip())} is not a word and the morphs that spell it, such as"
                    f" talossa<TAB>talo ssa. Mend the line. {_LEFT_ALONE}",
                )
        self.annotations = self._read(self.path, found)
        self._lines, self._on_disk = found, data
        self._start = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""

    def _read(self, path: Path, found: list[Line]) -> Annotations:
        has_rows = any(line.kind == ROW for line in found)
        return annotation_files.read(path, self._spelling, "utf-8") if has_rows else {}

    @property
    def skipped(self) -> list[str]:
        noted = dict.fromkeys(line.word for line in self._lines if line.kind == SKIPPED)
        return [word for word in noted if word not in self.annotations]

    @property
    def guesses(self) -> dict[str, tuple[str, ...]]:
        """What the model had guessed for each answered word, in the order of the answers."""
        noted = [line for line in self._lines if line.kind == GUESSED and line.word in self.annotations]
        return {line.word: lines.noted_morphs(line) for line in noted}

    def record(self, word: str) -> Record:
        return tuple(line for line in self._lines if line.word == word)

    def answer(self, word: str, analyses: Sequence[Annotation], guess: Sequence[str]) -> None:
        """The row is one that `train` reads back as these analyses, with all the other words unchanged."""
        if self.annotations.get(word) == list(analyses):
            return
        notes = [line for line in self.record(word) if line.kind == GUESSED]
        if word not in self.annotations:
            notes = [self._line(lines.note(GUESSED, guess))]
        wanted = _morphs({**self.annotations, word: list(analyses)})
        for row in map(self._line, lines.ways_to_write(word, analyses)):
            if (row.kind, row.word) != (ROW, word):
                continue
            changed = self._with(word, (row, *notes))
            try:
                annotations = self._try_reading(changed)
            except InputError:
                continue
            if _morphs(annotations) == wanted:
                self._write(changed, annotations)
                return
        raise InputError(f"{self.path} cannot hold this answer for {excerpt(word)}. Skip the word.")

    def skip(self, word: str) -> None:
        self.restore(word, (self._line(lines.note(SKIPPED, [word])),))

    def restore(self, word: str, record: Record) -> None:
        changed = self._with(word, record)
        self._write(changed, self._try_reading(changed))

    def _line(self, text: str) -> Line:
        return lines.classify(text + self._newline, self._spelling)

    @property
    def _newline(self) -> str:
        return "\r\n" if self._lines and self._lines[0].text.endswith("\r\n") else "\n"

    def _with(self, word: str, record: Record) -> list[Line]:
        """Each new line takes the place of an old one of its kind, if there is one."""
        waiting, changed = list(record), []
        for line in self._lines:
            if line.word != word:
                changed.append(line)
            elif successor := next((each for each in waiting if each.kind == line.kind), None):
                waiting.remove(successor)
                changed.append(successor)
        for line in waiting:
            place = len(changed)
            while line.kind == ROW and place and changed[place - 1].kind in (GUESSED, SKIPPED):
                place -= 1
            changed.insert(place, line)
        return [
            line if line.text.endswith(("\n", "\r")) else line._replace(text=line.text + self._newline)
            for line in changed
        ]

    def _bytes(self, changed: list[Line]) -> bytes:
        return (self._start + "".join(line.text for line in changed)).encode()

    def _try_reading(self, changed: list[Line]) -> Annotations:
        with tempfile.TemporaryDirectory() as folder:
            trial = Path(folder, self.path.name)
            trial.write_bytes(self._bytes(changed))
            return self._read(trial, changed)

    def _write(self, changed: list[Line], annotations: Annotations) -> None:
        data = self._bytes(changed)
        with write_binary(self.path) as file:
            file.write(data)
        self._lines, self._on_disk, self.annotations = changed, data, annotations
        _flush_folder(self.path.resolve().parent)


def _morphs(annotations: Annotations) -> dict[str, list[tuple[str, ...]]]:
    return {word: [each.morphs for each in analyses] for word, analyses in annotations.items()}


def _flush_folder(folder: Path) -> None:
    """A rename outlasts a power cut only once its folder is on disk. Windows cannot open a folder."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

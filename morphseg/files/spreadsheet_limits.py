"""Measures a workbook before the library reads it. A few bytes of XML can ask it for all the memory there is."""

import io
import re
import zipfile
from xml.parsers import expat

from morphseg.errors import InputError

MAX_UNPACKED = 256 << 20  # bytes
MAX_CELLS = 5_000_000  # from A1 to each sheet's last row and column with a value
MAX_CHARACTERS = 100_000_000
_ADDRESS = re.compile(r"([A-Z]{1,7})([0-9]{1,10})")


def too_large(name: str, what: str) -> InputError:
    return InputError(f"{name} is too large a spreadsheet: {what}. Save the sheet that you need as CSV.")


class _Meter:
    """Adds up the cells and the characters of the sheets, as the XML goes by. Tags come without their prefixes."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.earlier_cells = self.characters = 0
        self.row = self.column = self.height = self.width = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError

    def next_sheet(self) -> None:
        self.earlier_cells += self.height * self.width
        self.row = self.column = self.height = self.width = 0

    def filled(self, characters: int) -> None:
        """Record that the present cell holds this many characters."""
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        self.characters += characters
        if self.earlier_cells + self.height * self.width > MAX_CELLS:
            reach = f"a sheet reaches row {self.height:,} and column {self.width:,}"
            raise too_large(self.name, f"over {MAX_CELLS:,} cells, as {reach}")
        if self.characters > MAX_CHARACTERS:
            raise too_large(self.name, f"over {MAX_CHARACTERS:,} characters")


def _natural(text: str) -> int:
    if (number := int(text)) < 0:
        raise ValueError(f"a count of {number}")
    return number


class _ExcelMeter(_Meter):
    """A cell gives its own address, and may point at a shared string, which the library then copies."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.shared_lengths: list[int] = []
        self.is_shared = False
        self.content: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.is_shared = attributes.get("t") == "s"
            self._move_to(attributes.get("r"))
        elif tag == "row":
            self.row, self.column = _natural(attributes.get("r", str(self.row + 1))), 0
        elif tag == "sheetData":
            self.next_sheet()
        elif tag in ("sst", "mergeCells"):  # room may be reserved for as many as they promise
            promised = attributes.get("uniqueCount" if tag == "sst" else "count", "0")
            if _natural(promised) > MAX_CELLS:
                raise too_large(self.name, f"over {MAX_CELLS:,} cells")
        if tag in ("si", "v", "is"):
            self.content = []

    def _move_to(self, address: str | None) -> None:
        if address is None:
            self.column += 1
            return
        match = _ADDRESS.fullmatch(address.upper())
        if not match:
            raise ValueError(f"a cell at {address[:20]!r}")
        self.row, self.column = int(match[2]), 0
        for letter in match[1]:
            self.column = self.column * 26 + ord(letter) - ord("A") + 1

    def end(self, tag: str) -> None:
        if tag == "si":
            self.shared_lengths.append(sum(map(len, self.content)))
        elif tag == "v" and self.is_shared and self.shared_lengths:
            self.filled(self.shared_lengths[_natural("".join(self.content) or "0")])
        elif tag in ("v", "is"):
            self.filled(sum(map(len, self.content)))

    def text(self, text: str) -> None:
        self.content.append(text)


class _OpenDocumentMeter(_Meter):
    """Rows, cells and spaces have repeat counts. Empty ones up to the sheet's edge are usual, and cost nothing."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.row_repeats = self.cell_repeats = 1
        self.length = 0
        self.has_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table-cell", "covered-table-cell"):
            self.cell_repeats = _natural(attributes.get("table:number-columns-repeated", "1"))
            self.column += self.cell_repeats
            values = [value for key, value in attributes.items() if "value" in key or "formula" in key]
            self.has_value, self.length = bool(values), sum(map(len, values))
        elif tag == "table-row":
            self.row_repeats = _natural(attributes.get("table:number-rows-repeated", "1"))
            self.row, self.column = self.row + self.row_repeats, 0
        elif tag == "s":
            self.length += _natural(attributes.get("text:c", "1"))
        elif tag == "table":
            if self.row:
                raise ValueError("a table within a table")
        elif tag == "p":
            self.length += 1

    def end(self, tag: str) -> None:
        if tag in ("table-cell", "covered-table-cell") and self.has_value:
            self.filled(self.length * max(1, self.cell_repeats) * max(1, self.row_repeats))
        elif tag == "table":
            self.next_sheet()

    def text(self, text: str) -> None:
        self.length += len(text)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("XML with a document type, which could define entities")


def _measure(xml: bytes, meter: _Meter) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = lambda tag, attributes: meter.start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: meter.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = meter.text
    parser.Parse(xml, True)


def checked_copy(name: str, archive: zipfile.ZipFile) -> io.BytesIO:
    """Return a copy of the workbook with only the parts whose size was checked. Damage raises ValueError."""
    if "content.xml" in archive.namelist():
        meter: _Meter = _OpenDocumentMeter(name)
        wanted = r"mimetype|content\.xml|META-INF/manifest\.xml"
    else:
        meter = _ExcelMeter(name)
        wanted = r"(?i).*\.rels|\[Content_Types\]\.xml|xl/(worksheets/)?[^/]*\.xml"
    parts = [archive.getinfo(part) for part in dict.fromkeys(archive.namelist()) if re.fullmatch(wanted, part)]
    if sum(part.file_size for part in parts) > MAX_UNPACKED:
        raise too_large(name, f"over {MAX_UNPACKED >> 20} MiB when unpacked")
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for part in sorted(parts, key=lambda part: "sharedstrings" not in part.filename.lower()):
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
                raise ValueError("an unknown compression")
            with archive.open(part) as file:
                content = file.read(part.file_size)  # the size that was counted, even if it is a lie
            if part.filename != "mimetype":
                _measure(content, meter)
            target.writestr(part.filename, content)
    copy.seek(0)
    return copy

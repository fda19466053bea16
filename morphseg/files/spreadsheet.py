"""Spreadsheets (xlsx and ods) as tab-separated lines, so that whatever reads a table reads them too."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING
from xml.parsers.expat import ExpatError

from morphseg.errors import InputError, check_choice
from morphseg.files import spreadsheet_limits as limits
from morphseg.log import notice

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

ZIP_MAGIC = b"PK\x03\x04"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"
_BREAKS = re.compile(r"[\t\r\n]+")
_COVER = re.compile(r"(?i)read ?me|about|info|notes|cover|instructions")
_ROWS_AT_ONCE = 5000
_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, LookupError, OverflowError, RuntimeError, ValueError)


def _text(value: object) -> str:
    """Return a cell as it was typed: `12`, not `12.0`."""
    if isinstance(value, str):
        text = _BREAKS.sub(" ", value)
        return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    if "mimetype" in archive.namelist():
        with archive.open("mimetype") as file:
            return file.read(len(_OPEN_DOCUMENT)) == _OPEN_DOCUMENT
    return "xl/workbook.xml" in archive.namelist()


def _checked(name: str, blocks: Iterable[bytes]) -> io.BytesIO:
    packed = io.BytesIO()
    for block in blocks:
        packed.write(block)
        if packed.tell() > limits.MAX_UNPACKED:
            raise InputError(f"{name} is a zip archive of over {limits.MAX_UNPACKED >> 20} MiB, not text. Unpack it.")
    if not zipfile.is_zipfile(packed):
        raise InputError(f"{name} is a zip archive or a spreadsheet that is cut short, not text. Copy it again.")
    with zipfile.ZipFile(packed) as archive:
        if not _is_workbook(archive):
            raise InputError(
                f"{name} is a zip archive, such as a model or a Word file, not text or a spreadsheet."
                " Check the arguments, or save it as text."
            )
        return limits.checked_copy(name, archive)


def _choose(name: str, book: "CalamineWorkbook", choice: str | None) -> "CalamineSheet | None":
    """Return the sheet that was asked for, or else the first visible one that holds anything and is no cover."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if choice is not None:
        check_choice("sheet", choice, [sheet.name for sheet in sheets])
        return book.get_sheet_by_name(choice)
    visible = [book.get_sheet_by_name(sheet.name) for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    filled = sorted((sheet for sheet in visible if sheet.height), key=lambda sheet: bool(_COVER.fullmatch(sheet.name)))
    if len(filled) > 1:
        others = ", ".join(repr(sheet.name) for sheet in filled[1:])
        way = f"{name}#{filled[1].name}"
        notice.warning("%s: read only the sheet %r, not %s. Name a sheet as in %r", name, filled[0].name, others, way)
    return filled[0] if filled else None


def _values(name: str, blocks: Iterable[bytes], choice: str | None) -> Iterable[Iterable[object]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        sheet = _choose(name, CalamineWorkbook.from_filelike(_checked(name, blocks)), choice)
        return sheet.to_python(skip_empty_area=False) if sheet and sheet.height else []
    except InputError:
        raise
    except BaseException as error:
        # The library's panics are no Exception, and their class cannot be imported.
        if not isinstance(error, (CalamineError, *_DAMAGE)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{name} is a damaged spreadsheet ({error}). Save it again, or save it as CSV.") from None


def lines(name: str, blocks: Iterable[bytes], sheet: str | None) -> Iterator[str]:
    """Yield a sheet as tab-separated text, in pieces of whole lines.

    Line 7 is row 7. Empty columns at the left are dropped.
    """
    rows = [list(map(_text, row)) for row in _values(name, blocks, sheet)]
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in rows if any(row)), default=0)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        yield "".join("\t".join(row[margin:] if any(row) else []) + "\n" for row in rows[start : start + _ROWS_AT_ONCE])

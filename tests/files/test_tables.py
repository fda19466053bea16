import csv
import datetime
import io
import random
import zipfile

import openpyxl
import pytest
from odf import opendocument, table, text

from morphseg import InputError
from morphseg.files import spreadsheet_limits, tables
from morphseg.files.faults import Faults
from morphseg.files.lines import read_lines


def rows_of(path):
    lines = list(read_lines(path, None, None))
    return tables.split(path, lines, tables.delimiter_of(lines))


def xlsx(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def ods(path, rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Words")
    for values in rows:
        row = table.TableRow()
        for value in values:
            cell = table.TableCell(valuetype="string")
            cell.addElement(text.P(text=value))
            row.addElement(cell)
        row.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(row)
    edge = table.TableRow(numberrowsrepeated=1_000_000)  # as LibreOffice ends a formatted sheet
    edge.addElement(table.TableCell(numbercolumnsrepeated=16000))
    sheet.addElement(edge)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


def edited(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    target = path.with_stem("edited")
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, change(content))
    return target


@pytest.mark.parametrize("delimiter", ",;\t")
def test_what_the_csv_module_writes_comes_back(delimiter):
    rng = random.Random(0)
    for _ in range(300):
        cells = ["a" + "".join(rng.choices('b ,;"\n', k=rng.randrange(5))) + "z" for _ in range(12)]
        rows = [["x", "y", "z"], *(cells[at : at + 3] for at in range(0, 12, 3))]
        file = io.StringIO()
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows(rows)
        assert [row.cells for row in tables.split("t", file.getvalue().split("\n"), delimiter)] == rows


def test_stray_quotes_in_a_tabbed_file_join_no_rows():
    lines = ['d1\t"Hello', 'd2\tthere"', 'd3\t"a" and "b"']
    assert [row.cells for row in tables.split("t", lines, "\t")] == [line.split("\t") for line in lines]


def test_any_lines_give_rows_in_order_or_a_refusal():
    rng = random.Random(0)
    for _ in range(3000):
        lines = "".join(rng.choices('a ,;\t""\n\n#', k=rng.randrange(30))).split("\n")
        try:
            numbers = [row.number for row in tables.split("t", lines, tables.delimiter_of(lines))]
        except InputError as error:
            assert "Check the quotes" in str(error)
        else:
            assert numbers == sorted(set(numbers))


def test_header_and_columns(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text('sep=;\nMy words;\nWord_Form;Gloss\n\nev;"house,\nhome"\nokul;school\n')
    rows = list(rows_of(path))
    header, *body = rows[tables.find_header(rows, "word form") :]
    assert body == [(5, ["ev", "house,\nhome"]), (7, ["okul", "school"])]
    assert [tables.choose_column(path, header, choice, "--field") for choice in ("gloss", "1")] == [1, 0]
    with pytest.raises(InputError, match=r"no column '3'.*from 1 to 2"):
        tables.choose_column(path, header, "3", "--field")


def test_ten_faults_are_shown():
    faults = Faults("t")
    faults.check()
    for number in range(1, 13):
        faults.add(number, "wrong.", "Mend it.")
    with pytest.raises(InputError, match=r"line 10: wrong.\nThat is 10 of 12 faulty lines.\nMend it.$"):
        faults.check()


def test_spreadsheets_give_cells_as_typed(tmp_path, caplog):
    rows = [[], [None, "ev", 12, 0.5], [None, '"a"\nb', datetime.date(2020, 1, 2), True]]
    path = xlsx(tmp_path / "b.xlsx", Notes=[["x"]], Nouns=rows, Verbs=[["git"]])
    assert list(rows_of(path)) == [(2, ["ev", "12", "0.5"]), (3, ['"a" b', "2020-01-02", "TRUE"])]
    assert "not 'Verbs'" in caplog.text
    assert list(rows_of(f"{path}#Verbs")) == [(1, ["git"])]
    with pytest.raises(InputError, match="Did you mean 'Verbs'"):
        rows_of(f"{path}#Verb")
    path = ods(tmp_path / "b.ods", [["ev", "a, b"], [], ["iş"]])
    assert list(rows_of(path)) == [
        (1, ["ev", "a, b"]),
        (3, ["iş", ""]),
    ]


@pytest.mark.parametrize(
    ("kind", "old", "new", "cause"),
    [
        ("xlsx", b'r="B1"', b'r="XFD1048576"', "row 1,048,576 and column 16,384"),
        ("xlsx", b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "entities"),
        ("ods", b"<table:table-row>", b'<table:table-row table:number-rows-repeated="900000000">', "cells"),
        ("ods", b"<table:table-cell o", b'<table:table-cell table:number-columns-repeated="900000000" o', "cells"),
        ("ods", b">ev<", b'><text:s text:c="2000000000"/><', "characters"),
    ],
)
def test_small_files_that_would_fill_the_memory(tmp_path, kind, old, new, cause):
    rows = [["ev", "okul"]]
    path = xlsx(tmp_path / "b.xlsx", A=rows) if kind == "xlsx" else ods(tmp_path / "b.ods", rows)
    with pytest.raises(InputError, match=cause):
        rows_of(edited(path, lambda content: content.replace(old, new)))


@pytest.mark.parametrize(("limit", "cause"), [("MAX_CHARACTERS", "characters"), ("MAX_UNPACKED", "unpacked")])
def test_repeated_text_counts_each_time(tmp_path, monkeypatch, limit, cause):
    monkeypatch.setattr(spreadsheet_limits, limit, 20_000)
    with pytest.raises(InputError, match=cause):
        rows_of(xlsx(tmp_path / "b.xlsx", A=[["a" * 1000]] * 100))


def test_damaged_spreadsheets_are_read_or_refused(tmp_path):
    rng, refused = random.Random(0), 0

    def damage(content):
        at = rng.randrange(len(content))
        return (
            content[:at] + rng.choice([b"9999999", b"", b"-", b"<"]) + content[at + 1 :]
            if rng.random() < 0.2
            else content
        )

    for path in [xlsx(tmp_path / "b.xlsx", A=[["ev", 1]] * 9), ods(tmp_path / "b.ods", [["ev", "1"]] * 9)] * 60:
        try:
            list(rows_of(edited(path, damage)))
        except InputError:
            refused += 1
    assert 0 < refused < 120

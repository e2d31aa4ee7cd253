import datetime
import io
import re
import struct
import zipfile

import pytest
import xlwt

from server.features.imports.model import OversizedList, UnreadableList
from tests.support.item_lists import as_xls, saved, workbook

SHEET = "xl/worksheets/sheet1.xml"
ROPE = [["Name", "Cost"], ["Rope", "1 gp"]]


def rewritten(data, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return file.getvalue()


def test_numbers_mean_what_the_sheet_shows(read):
    rows = [
        ["Name", "Cost (gp)", "Weight", "ID"],
        ["A", 0.1 + 0.2, 1.125, 7],
        ["B", 5, 8, 7.5],
        ["C", 2, 0.5, 9],
    ]
    book = workbook(Shop=rows)
    formats = {
        "B3": '#,##0" sp"',
        "C3": r"0\ \o\z",
        "B4": "#,##0.00_);[Red](#,##0.00)",
        "C4": "# ?/?",
        "D4": "000",
    }
    for cell, number_format in formats.items():
        book.active[cell].number_format = number_format
    reading = read(saved(book))
    assert (list(reading.items), reading.warnings) == (["7", "7.5", "009"], [])
    assert (reading.column("price"), reading.column("weight")) == ([30, 50, 200], [1.125, 0.5, 0.5])


def test_cells_that_the_spreadsheet_spoiled_are_warned_of(read):
    rows = [
        ["Name", "Cost", "Weight"],
        ["A", "1 gp", datetime.date(2026, 1, 2)],
        ["B", "=1+1", 1],
        ["C", "#REF!", 1],
    ]
    read(saved(workbook(Shop=rows))).assert_warns((2, "2026-01-02"), (3, "formula in B3"), (4, "#REF!"))


def test_a_formula_gives_its_saved_result(read):
    data = saved(workbook(Shop=[["Name", "Cost (gp)"], ["A", "=1+1"]]))
    reading = read(rewritten(data, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>2</v>", xml)))
    assert (reading.column("price"), reading.warnings) == ([200], [])


def test_a_merged_cell_speaks_for_each_of_its_rows(read):
    book = workbook(Shop=[["Name", "Type"], ["Axe", "Weapon"], ["Bow"], ["Rope"]])
    book.active.merge_cells("B2:B3")
    assert read(saved(book)).column("category") == ["Weapon", "Weapon", None]


def test_every_visible_sheet_with_headers_is_read(read):
    book = workbook(
        Notes=[["Read me"]], Gear=ROPE, Arms=[["Item", "Price"], ["Axe", "ask"]], Secret=ROPE, Empty=[]
    )
    book["Secret"].sheet_state = "hidden"
    reading = read(saved(book))
    assert list(reading.items) == ["rope", "axe"]
    reading.assert_warns((2, 'Sheet "Arms": "ask"'), (1, 'Sheet "Notes"'), (1, "hidden"))


def test_a_wrongly_stated_size_cuts_nothing_off(read):
    data = rewritten(saved(workbook(Shop=ROPE)), lambda xml: xml.replace(b'ref="A1:B2"', b'ref="A1:A1"'))
    assert read(data).column("price") == [100]


ENTITY = b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet'


@pytest.mark.parametrize(
    ("spoil", "error", "cause"),
    [
        (lambda data: data[:-200], UnreadableList, "damaged"),
        (lambda data: rewritten(data, lambda xml: xml[:-40]), UnreadableList, "damaged"),
        (
            lambda data: rewritten(data, lambda xml: xml.replace(b"<worksheet", ENTITY)),
            UnreadableList,
            "damaged",
        ),
        (lambda data: data.replace(b"xl/", b"ab/"), UnreadableList, "not xlsx"),
        (lambda data: rewritten(data, lambda xml: xml + b" " * 50_000), OversizedList, "unpacks"),
        (
            lambda data: rewritten(data, lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999999"')),
            OversizedList,
            "too many cells",
        ),
    ],
)
def test_a_workbook_that_cannot_be_read_is_refused_with_the_cause(read, spoil, error, cause):
    with pytest.raises(error, match=cause):
        read(spoil(saved(workbook(Shop=ROPE))), item_list_bytes=50_000)


def test_a_zero_stored_for_a_formula_that_awaits_calculation_is_no_price(read):
    book = workbook(Shop=[["Name", "Cost (gp)"], ["A", "=1+1"], ["B", 0]])
    for awaits, prices in ((True, [None, 0]), (False, [0, 0])):
        book.calculation.fullCalcOnLoad = awaits
        reading = read(rewritten(saved(book), lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml)))
        assert reading.column("price") == prices
        reading.assert_warns(*[(2, "never calculated")] * awaits)


def test_an_xls_formula_that_was_never_calculated_is_warned_of(read):
    data = as_xls(
        [["Name", "Cost (gp)"], ["Rope", 1], ["Net", xlwt.Formula("B2*2")], ["Air", xlwt.Formula("0")]]
    )
    empty = b"\x03\0\0\0\0\0\xff\xff\0\0"
    zero, two = (struct.pack("<dH", result, 2) for result in (0, 2))
    for uncalculated in (data, data.replace(empty, zero)):
        reading = read(uncalculated)
        assert reading.column("price") == [100, None, None]
        reading.assert_warns((3, "B3 was never calculated"), (4, "B4 was never calculated"))
    reading = read(data.replace(empty, two, 1).replace(empty, zero))
    assert (reading.column("price"), reading.warnings) == ([100, 200, 0], [])

"""Item lists as the files that people save."""

import csv
import io
import json
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt
import yaml

COINS = {"pp": 1000, "gp": 100, "ep": 50, "sp": 10, "cp": 1}
SHOP = [
    ["Name", "Cost", "Weight", "Type", "Description", "Rarity"],
    ["Épée", "15 gp", "3 lb.", "Weapon", 'A "fine" blade; sharp, too.', "common"],
    ["Rope, hempen", "0.5 gp", "2.5", "Gear", "Fifty feet.\nKnotted.", ""],
    ["Zweihänder", "1,350 gp", "1/2 lb.", "Weapon", "The smith\u2019s pride", "rare"],
    ["Favour", "varies", "-", "", "", ""],
]


def as_csv(rows, delimiter=",", line_end="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().replace("\r\n", line_end)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_xls(rows, formats=()):
    """`formats` gives number formats by row and column, from 0."""
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Shop")
    styles = {place: xlwt.easyxf(num_format_str=code) for place, code in dict(formats).items()}
    for number, row in enumerate(rows):
        for at, cell in enumerate(row):
            sheet.write(number, at, cell, styles.get((number, at), xlwt.Style.default_style))
    book.save(file)
    return file.getvalue()


def as_ods(rows):
    """A cell that starts with "<table:" is taken as its XML. Empty ones fill the sheet, as in LibreOffice."""

    def cell(text):
        lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in text.splitlines())
        return text if text.startswith("<table:") else f"<table:table-cell>{lines}</table:table-cell>"

    edge = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}{edge}" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet", zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet><table:table>"
            f'{body}<table:table-row table:number-rows-repeated="1000000">{edge}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def as_markdown(rows):
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join("| " + " | ".join(line).replace("\n", "<br>") + " |\n" for line in lines).encode()


def as_objects(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def as_yaml(value):
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return yaml.dump(value, Dumper=dumper, allow_unicode=True, sort_keys=False).encode()


def _replaced(replacements):
    return [[replacements.get(cell, cell) for cell in row] for row in SHOP]


SHOP_FILES = {
    "UTF-8": as_csv(SHOP).encode(),
    "UTF-8 with a mark": as_csv(SHOP).encode("utf-8-sig"),
    "UTF-16": as_csv(SHOP, "\t").encode("utf-16"),
    "UTF-16 with no mark": as_csv(SHOP).encode("utf-16-be"),
    "Windows-1252 with decimal commas": as_csv(_replaced({"0.5 gp": "0,5 gp", "2.5": "2,5"}), ";").encode(
        "cp1252"
    ),
    "tabs": as_csv(SHOP, "\t", "\n").encode(),
    "old Mac line ends": as_csv(SHOP, line_end="\r").encode(),
    "a title line": as_csv([["Items"], ["Prices, weights, and so on"], [], *SHOP, [""] * 6]).encode(),
    "a sep line": ("sep=;\r\n" + as_csv(SHOP, ";")).encode(),
    "a margin": as_csv([[""] * 7, *(["", *row] for row in SHOP)]).encode(),
    "xlsx": saved(workbook(Shop=[["The shop"], [], *_replaced({"2.5": 2.5, "": None})])),
    "JSON": json.dumps(as_objects(SHOP)).encode(),
    "YAML": as_yaml(as_objects(SHOP)),
    "Markdown": as_markdown(SHOP),
    "ODS": as_ods(SHOP),
    "xls": as_xls(_replaced({"2.5": 2.5})),
}


def long_list(rows):
    lines = (f"Trinket {number},{number % 90 + 1} sp,1/2 lb.,Gear,A small thing.\n" for number in range(rows))
    return ("Name,Cost,Weight,Type,Description\n" + "".join(lines)).encode()

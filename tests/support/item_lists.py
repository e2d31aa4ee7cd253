"""Item lists as the files that people save."""

import csv
import io
import json

import openpyxl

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
    "JSON": json.dumps([dict(zip(SHOP[0], row, strict=True)) for row in SHOP[1:]]).encode(),
}


def long_list(rows):
    lines = (f"Trinket {number},{number % 90 + 1} sp,1/2 lb.,Gear,A small thing.\n" for number in range(rows))
    return ("Name,Cost,Weight,Type,Description\n" + "".join(lines)).encode()

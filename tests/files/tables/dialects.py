"""Writes rows as different programs and countries do."""

import csv
import io

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import xlwt

LANGUAGES = [
    (
        "cp1252",
        ["SKU", "Description", "Width", "Depth", "Height", "Weight"],
        "Bolts & “nuts”, 8×40",
    ),
    (
        "cp1252",
        ["Artikelnummer", "Bezeichnung", "Breite", "Tiefe", "Höhe", "Gewicht"],
        "Dübel weiß",
    ),
    ("cp1250", ["Indeks", "Nazwa", "Szerokość", "Głębokość", "Wysokość", "Waga"], "Żarówka mała"),
    (
        "cp1252",
        ["Référence", "Désignation", "Largeur", "Profondeur", "Hauteur", "Poids"],
        "Boîte à clés",
    ),
    ("cp1252", ["Código", "Descripción", "Ancho", "Fondo", "Alto", "Peso"], "Caja pequeña"),
    (
        "cp1252",
        ["Artikelcode", "Omschrijving", "Breedte", "Diepte", "Hoogte", "Gewicht"],
        "Doos één",
    ),
    ("cp1251", ["MATNR", "MAKTX", "BREIT", "LAENG", "HOEHE", "BRGEW"], "Кабель медный"),
    (
        "cp1253",
        ["itemNumber", "productName", "item_width", "item_length", "item_height", "gross_weight"],
        "Καλώδιο χαλκού",
    ),
    ("cp1250", ["Item No.", "Name", "W", "D", "H", "Wt"], "Kanał kablowy"),
]


def delimited(rows, separator=",", encoding="utf-8", ending="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding)


def workbook(rows, kind, zeros=0):
    """With `zeros`, the first column is shown with so many digits."""
    data = io.BytesIO()
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell in book.active["A"] if zeros else ():
            cell.number_format = "0" * zeros
    elif kind == "xls":
        book = xlwt.Workbook()
        sheet, padded = (
            book.add_sheet("Items"),
            xlwt.easyxf(num_format_str="0" * zeros or "General"),
        )
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.write(y, x, cell, *[padded] * (x == 0))
    else:
        book, sheet = odf.opendocument.OpenDocumentSpreadsheet(), odf.table.Table(name="Items")
        for row in rows:
            sheet.addElement(line := odf.table.TableRow())
            for x, cell in enumerate(row):
                is_text = isinstance(cell, str)
                line.addElement(
                    own := odf.table.TableCell(
                        **{"valuetype": "string"}
                        if is_text
                        else {"valuetype": "float", "value": cell}
                    )
                )
                own.addElement(
                    odf.text.P(text=cell if is_text else str(cell).zfill(zeros * (x == 0)))
                )
        book.spreadsheet.addElement(sheet)
    book.save(data)
    return data.getvalue()

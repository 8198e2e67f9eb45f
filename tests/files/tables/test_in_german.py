"""Tables are written and read alike in every language. Only what is said about them differs."""

import io
from zipfile import ZipFile

import pytest

from rackplanner import load
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.orders.history import Span, read_history
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.sources.held_table import HeldTable
from rackplanner.files.tables.sources.sheets import text_sheets
from rackplanner.files.tables.writing import as_csv, as_xlsx, plan_rows, template
from rackplanner.language import speaking
from rackplanner.language.languages import language_for
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.typed import show
from tests.makers import DATA, SAMPLE_ROW, filled, plan, product, random_floor, random_layout

# Width and depth are swapped, so that a column that is guessed from a label is guessed wrongly.
TEXTS = {
    "Width": "Tiefe",
    "Depth": "Breite",
    "yes": "ja",
    "no": "nein",
    "empty": "leer",
    "filled in": "ausgefüllt",
    "column {letter}": "Spalte {letter}",
    "{n:,} {reason}": "{reason}: {n:,}",
    'with "{column}" {status}': "mit {status} in „{column}“",
    '"{text}" is not a number.': "„{text}“ ist keine Zahl.",
    'It is the "{level}" row of {sku}; the "{used}" row is used.': "{sku}: {used}, nicht {level}.",
}


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    entries = {"": r"Content-Type: text/plain; charset=utf-8\n"} | TEXTS
    escaped = [[text.replace('"', r"\"") for text in entry] for entry in entries.items()]
    catalogue = tmp_path_factory.mktemp("catalogue") / "de.po"
    catalogue.write_text("".join(f'msgid "{a}"\nmsgstr "{b}"\n\n' for a, b in escaped), "utf-8")
    return language_for("de")._replace(catalogue=catalogue)


def test_the_catalogue_changes_what_is_shown(german):
    with speaking(german):
        width = PRODUCT_FIELDS["width"]
        assert (width.label, show(True), show(width.accept(1.5))) == ("Tiefe", "ja", "1,5")


def exports(own):
    """The bytes of each, less a workbook's time of writing."""
    books = (ZipFile(io.BytesIO(data)) for data in (as_xlsx(plan_rows(own)), template(own)))
    parts = [book.read(name) for book in books for name in book.namelist() if name[:3] == "xl/"]
    return as_csv(plan_rows(own)), parts


@pytest.mark.parametrize(
    "make", [filled, lambda: load(SAMPLE_ROW), lambda: random_layout(random_floor(1), 1)]
)
def test_an_export_is_the_same_in_german(german, make):
    own = make()
    with speaking(german):
        in_german = exports(own)
    assert in_german == exports(own)


@pytest.mark.parametrize(
    "name", ["clean.csv", "german_erp.csv", "polish.csv", "us_inches.txt", "gaps_and_repeats.csv"]
)
def test_a_table_is_read_alike_in_german(german, bring, name):
    data = (DATA / "tables" / name).read_bytes()
    usual = bring(data)
    with speaking(german):
        got = bring(data)
    assert usual.added
    assert (got.plan, got.columns, got.rows) == (usual.plan, usual.columns, usual.rows)


def test_the_question_of_each_or_case_is_asked_in_german_too(german, bring):
    data = "SKU,UOM,Width cm,Depth cm\nA,Case,20,30\nA,Each,5,6\nB,Case,22,30\nB,Each,4,6\n"
    with speaking(german):
        assert "--stocked-as case" in bring(data).error


def test_a_refused_cell_has_its_label_and_a_whole_sentence(german, bring):
    with speaking(german):
        got = bring("SKU,Width cm,Depth cm\nA,5,6\nB,4,6\nC,?x,6\n")
    assert got.skipped == [{"row": 4, "reason": "Tiefe: „?x“ ist keine Zahl."}]


def test_reasons_are_english_as_keys_and_german_in_sentences(german):
    data = "Order,SKU,Qty,Cancelled at\n1,A,1,\n2,A,2,\n,,,\n3,A,1,2026-01-05\n4,A,1,\n5,A,1,\n"
    source, own = HeldTable("orders", text_sheets(data)), plan([product("A")])
    with speaking(german):
        table = find_table(ORDERS, source.sheets, own)
        account = read_history(source, table, own, Span(weeks=1)).account
        assert "leer: 1; mit ausgefüllt in „Cancelled at“: 1" in account.sentences[0]
        assert account.data["rows"]["left_out"] == {"empty": 1, 'with "Cancelled at" filled in': 1}


def test_a_flag_names_a_column_without_a_header_in_english(german, bring):
    flags = ["--weeks", "1", "--not-picked", "column C=Held"]
    flags += ["--map", "sku=A", "--map", "quantity=B", "--map", "status=C"]
    data = "A100,1,Shipped\nA100,2,Held\nA100,4,Shipped\n"
    with speaking(german):
        got = bring(data, *flags, into=plan([product("A100")]), command="orders")
    assert got.products["A100"].demand == 5

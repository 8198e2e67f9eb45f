import csv
import datetime
import gzip
import io
from collections import Counter, defaultdict
from decimal import Decimal

import pytest

from rackplanner.files.tables.kinds import is_order_history
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.sources.sheets import text_sheets
from tests.makers import plan, product

INTO = plan([product(sku) for sku in ("A", "B", "C")])
DAYS = [datetime.date(2026, 3, day) for day in (1, 2, 14)]


@pytest.fixture
def orders(bring):
    return lambda data, *flags, into=INTO: bring(data, *flags, into=into, command="orders")


def figures(got):
    return {sku: (float(p.picks), float(p.demand)) for sku, p in got.products.items()}


def test_orders_give_picks_and_units_give_demand_and_returns_do_not_count(orders):
    lines = [
        "1,A,2,",
        "1,A,3,",
        "1,B,1,",
        "2,A,1,",
        "3,B,-4,",
        "3,C,(1),",
        "4,C,9,Cancelled",
        "5,X,1,",
    ]
    got = orders(
        "\n".join(["Order No,Item,Qty,Status", *lines]), "--weeks", "2", "--picks-per-trip"
    )
    assert figures(got) == {"A": (1, 3), "B": (0.5, 0.5), "C": (0, 0)}
    assert (got.weeks, got.updated, got.unknown) == (2, 3, 1)
    assert got.plan.labour.picks_per_trip == Decimal("1.5")


def test_with_a_sku_alone_each_line_is_a_pick_and_the_weeks_must_be_given(orders):
    assert "--weeks" in orders("SKU\nA\nA").error
    assert figures(orders("SKU\nA\nA", "--weeks", "1"))["A"] == (2, 2)


@pytest.mark.parametrize(
    "spell",
    [
        "{:%Y-%m-%d}", "{:%Y-%m-%dT08:15:00Z}", "{:%d/%m/%Y}", "{:%m/%d/%y 2:30 PM}", "{:%d.%m.%Y}",
        "{:%Y%m%d}", "{:%d %B %Y}", "{:%b %d, %Y}", "{:%d-%b-%y}", "{0.day}. März 2026",
        "mardi {0.day} mars 2026", "{1}", "{1}.75",
    ],
)  # fmt: skip
def test_dates_come_as_users_have_them(orders, spell):
    lines = [f"{spell.format(day, (day - datetime.date(1899, 12, 30)).days)};A;2" for day in DAYS]
    table = "\n".join(["Datum;Artikelnummer;Menge", *lines])
    assert figures(orders(table))["A"] == (1.5, 3)
    got = orders(table, "--from", "2026-03-02", "--to", "2026-03-08")
    assert (got.weeks, figures(got)["A"]) == (1, (1, 2))


def test_dates_that_read_both_ways_are_asked_about(orders):
    table = "Date,SKU\n01/02/2026,A\n07/02/2026,A"
    assert "--dates day-first (from 1 February 2026 to 7 February 2026)" in orders(table).error
    assert orders(table, "--dates", "day-first").weeks == 1
    assert orders(table, "--dates", "month-first").weeks == 26
    assert "one form" in orders("Date,SKU\n13/02/2026,A\n02/13/2026,A").error


def test_lines_that_cannot_be_read_are_told(orders):
    got = orders(
        "SKU,Qty,Date\nA,1,2026-03-01\nA,1,2026-03-07\nA,lots,2026-03-02\nB,1,soon\nTotal,4,"
    )
    assert figures(got)["A"] == (2, 2)
    assert "2 lines could not be read. Row 4" in got.notes[0]


def test_an_open_quote_and_too_many_rows_are_refused(orders):
    assert "quote" in orders('Order,SKU,Qty\n1,"A,1\n2,A,1\n3,B,1\n', "--weeks", "1").error
    assert "2,000,000" in orders(b"SKU\n" + b"A\n" * 2_000_200, "--weeks", "1").error


@pytest.mark.parametrize(
    ("table", "is_history"),
    [
        ("Order,Product,Quantity,Width\n1,A7,1,5\n2,A7,1,5", True),
        ("Date,SKU,Qty\n2026-01-01,A,1\n2026-01-02,A,2", True),
        (
            "SKU,Width,Depth,Order qty,Last order date\nA,1,2,5,2026-01-01\nB,1,2,5,2026-01-01",
            False,
        ),
        ("SKU,Weekly demand\nA,1\nB,2", False),
    ],
)
def test_a_history_is_told_from_a_product_list(table, is_history):
    assert is_order_history(find_table(ORDERS, text_sheets(table), INTO)) == is_history


@pytest.mark.parametrize(
    ("name", "columns", "weeks"),
    [
        ("drinks_orders.csv", ("Order", "Product", "Quantity"), 8),
        ("pick_lines.csv", ("OrderNumber", "SKU", "PCS"), 16 / 7),
        ("online_retail.csv.gz", ("InvoiceNo", "StockCode", "Quantity"), 374 / 7),
    ],
)
def test_real_histories_match_a_plain_count(orders, shared, name, columns, weeks):
    data = (shared / "public" / name).read_bytes()
    text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
    seen, units = defaultdict(set), Counter()
    for line in csv.DictReader(io.StringIO(text)):
        order, sku, quantity = (line[column].strip() for column in columns)
        if float(quantity) > 0:
            seen[sku].add(order)
            units[sku] += float(quantity)
    spellings = Counter(sku.upper() for sku in seen)
    lacking = [sku for sku in seen if spellings[sku.upper()] == 1][:5]
    into = plan([product(sku) for sku in seen if sku not in lacking])
    got = orders(data, *["--weeks", "8"] * (weeks == 8), into=into)
    assert (got.weeks, got.unknown) == (pytest.approx(weeks), 5)
    for sku, own in figures(got).items():
        assert own == pytest.approx((len(seen[sku]) / weeks, units[sku] / weeks), abs=1e-4)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("SKU,Cases,Units per case|A,10,6|A,20,6", (2, 180)),
        ("SKU,Cases,Eaches,Units per case|A,0,4,6|A,1,,6|A,2,1,6", (3, 23)),
        ("SKU,Cases,Units,Units per case|A,1,6,6|A,2,12,6", (2, 18)),
        ("Artikel,In,Uit,Saldo|A,,4,96|A,500,,596|A,,6,590", (2, 10)),
        ("SKU,Qty in,Qty out|A,,4|A,500,|A,500,|A,500,", (1, 4)),
    ],
)
def test_cases_loose_units_and_receipts_in_columns_of_their_own(orders, lines, expected):
    got = orders(lines.replace("|", "\n"), "--weeks", "1")
    assert figures(got)["A"] == expected
    assert "could not be read" not in " ".join(got.notes)


def test_another_quantity_that_differs_is_pointed_out(orders):
    got = orders("Order,SKU,Qty ordered,Qty shipped\n1,A,8,4\n2,B,50,0", "--weeks", "1")
    assert '"Qty ordered" is counted, and not "Qty shipped".' in got.notes


def test_numbered_movement_types_get_a_question(orders):
    lines = "Material,MvT,Quantity\nA,601,4-\nA,101,500\nA,551,30-\nA,601,6-"
    assert '"551"' in orders(lines, "--weeks", "1").error
    assert figures(orders(lines, "--weeks", "1", "--picked", "601"))["A"] == (2, 10)

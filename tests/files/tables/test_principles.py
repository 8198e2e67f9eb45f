"""The importer's five principles, on made-up tables in several languages and column orders."""

import random
import shlex
from collections import Counter

import pytest

from rackplanner import check
from rackplanner.files.tables.meaning.lookalikes import Lookalikes
from rackplanner.files.tables.orders.statuses import is_picked
from rackplanner.model.places.locations import location_codes
from tests.makers import at, plan, product, row_of_bays, shelf

SKUS = ["KB-101", "KB-102", "MX-7", "ZT-0045"]
SHOP = plan([product(sku) for sku in SKUS])
STORE = row_of_bays(SHOP.products, shelves=[shelf()] * 3, bays=["01", "02"])
SEEDS = range(12)
LANGUAGES = [
    ("Order", "Date", "SKU", "Qty", "Status", "Shipped", "Cancelled"),
    ("Auftrag", "Datum", "Artikelnummer", "Menge", "Bewegungsart", "Entnahme", "Wareneingang"),
    ("Commande", "Date", "Référence", "Quantité", "Statut", "Expédiée", "Brouillon"),
    ("Zamówienie", "Data", "Indeks", "Ilość", "Rodzaj ruchu", "Wydanie", "Przyjęcie"),
    ("Pedido", "Fecha", "Código", "Cantidad", "Estado", "Enviado", "Presupuesto"),
    ("Bestelling", "Datum", "Artikelcode", "Aantal", "Mutatiesoort", "Verkoop", "Inkoop"),
]


def shuffled(rows, chance):
    order = chance.sample(range(len(rows[0])), len(rows[0]))
    return "\n".join(";".join(str(row[x]) for x in order) for row in rows)


def week_of_lines(chance):
    """Orders on each day of a week: number, date, SKU, quantity and whether it is picked."""
    return [
        [f"S{100 + n}", f"2026-03-0{1 + n % 7}", sku, chance.randint(2, 9), n < 7 or n % 2 == 0]
        for n in range(14)
        for sku in chance.sample(SKUS, chance.randint(2, 3))
    ]


def truth(lines):
    picks, units = Counter(), Counter()
    for _, _, sku, quantity, is_pick in lines:
        picks[sku] += is_pick
        units[sku] += is_pick * quantity
    return {sku: (picks[sku], units[sku]) for sku in SKUS}


def figures(got):
    assert not got.error
    return {sku: (p.picks, p.demand) for sku, p in got.products.items()}


@pytest.fixture
def orders(bring):
    return lambda text, *flags, into=SHOP: bring(text, *flags, into=into, command="orders")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_column_that_the_user_names_decides(bring, seed):
    chance = random.Random(seed)
    guessed = {"width": "Breite cm", "depth": "Depth cm", "height": "Hauteur cm", "pack": "Pack"}
    guessed |= {"demand": "Bedarf", "max_facings": "Max facings", "value": "Value"}
    spare = {f"Spare {letter} cm": chance.randint(20, 30) for letter in "EFG"}
    rows = [["SKU", *guessed.values(), *spare], ["N1", *[5] * len(guessed), *spare.values()]]
    chosen = {field: chance.choice([*spare]) for field in chance.sample([*guessed], 3)}
    flags = [word for field, header in chosen.items() for word in ("--map", f"{field}={header}")]
    (new,) = bring(shuffled(rows, chance), *flags, into=plan()).products.values()
    assert {f: getattr(new, f) for f in guessed} == {
        f: spare.get(chosen.get(f), 5) for f in guessed
    }


@pytest.mark.parametrize(
    ("more", "flags", "field", "value"),
    [
        ("Box cm;12 x 13", ["size=Box cm"], "width", 12),
        ("Min shelves,Keep;1,no", ["required=Keep"], "min_shelves", 0),
        ("Other;mm", ["size_unit=Other"], "width", 0.5),
        ("Weekly demand,Span;60,month", ["period=Span"], "demand", 14),
    ],
)
def test_no_guess_overrules_a_named_column(bring, more, flags, field, value):
    header, cells = more.split(";")
    got = bring(f"SKU,Width cm,Depth cm,{header}\nN,5,5,{cells}", "--map", *flags, into=plan())
    assert getattr(got.products["N"], field) == value


@pytest.mark.parametrize(
    ("command", "flags", "words"),
    [
        ("import", "--map width=Qty --map width=SKU", "twice"),
        ("import", "--map facings=Qty", "no column for shelf or location"),
        ("import", "--place-only Qty=9", 'No row has "9"'),
        ("orders", "--weeks 1 --picked Sent", 'No line has the status "Sent"'),
        ("orders", "--weeks 1 --map line=Qty", "no column for order"),
    ],
)
def test_a_flag_that_cannot_decide_is_refused(bring, command, flags, words):
    assert words in bring("SKU,Qty\nMX-7,2", *flags.split(), into=SHOP, command=command).error


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plans_skus_and_codes_are_known_under_any_header_and_spelling(bring, seed):
    chance = random.Random(seed)
    spell = chance.choice(
        [str.lower, lambda s: s.replace("-", ""), lambda s: s.replace("-0", "-").replace("-", " ")]
    )
    places = {sku: (chance.choice(["01", "02"]), chance.randint(1, 3)) for sku in SKUS}
    rows = [[chance.choice(["Vara", "Kulcs", "Description"]), "Hylla", "Reference", "Location"]]
    for n, (sku, (bay, level)) in enumerate(places.items(), 1):
        rows.append([spell(sku), spell(f"A01-{bay}-0{level}-0{n}"), f"MK/{n}77", "EAST"])
    got = bring(shuffled(rows, chance), into=STORE)
    assert (got.added, {p.sku: (p.bay, p.shelf) for p in got.plan.placements}) == (0, places)
    assert any("spelt differently" in note for note in got.notes)


@pytest.mark.parametrize(
    ("code", "names", "found"),
    [
        ("17.0", ["0017"], "0017"),
        ("ab 1", ["AB-01", "AB-10"], "AB-01"),
        ("ab1", ["AB-1", "AB-01"], None),
        ("M6x1.0", ["M6x10"], None),
        ("A-1-11", ["A-11-1"], None),
        ("1.5", ["15"], None),
    ],
)
def test_a_lookalike_is_matched_only_where_one_fits(code, names, found):
    assert Lookalikes(names).find(code) == found


def test_a_list_with_both_spellings_has_two_products(bring):
    assert bring("SKU,Width cm,Depth cm\nMX-7,5,5\nmx7,6,6", into=SHOP).added == 1


def test_a_history_that_matches_nothing_is_refused(orders):
    assert (
        "no product would have any picks" in orders("SKU,Qty\nQ-1,2\nQ-2,3", "--weeks", "1").error
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_picks_are_listed_by_status_and_an_unknown_one_is_asked_about(orders, seed):
    chance, (*headers, yes, no) = random.Random(seed), LANGUAGES[seed % 6]
    lines, sign = week_of_lines(chance), -1 if seed % 2 else 1

    def table(other):
        rows = [
            [*line[:3], line[3] * (sign if line[4] else 1), (other, yes)[line[4]]] for line in lines
        ]
        return shuffled([headers, *rows], chance)

    got = orders(table(no))
    assert figures(got) == truth(lines)
    counts = Counter((no, yes)[line[4]] for line in lines)
    listed = {(s["value"], s["lines"], s["counted"]) for s in got.statuses}
    assert listed == {(yes, counts[yes], True), (no, counts[no], False)}
    if sign > 0:
        assert "--not-picked Xq7" in orders(table("Xq7")).error
        assert figures(orders(table(no), "--picked", yes, "--picked", no)) != truth(lines)
    for flags in "--not-picked xq7", f"--picked {shlex.quote(yes)}":
        assert figures(orders(table("Xq7"), *shlex.split(flags))) == truth(lines)


@pytest.mark.parametrize(
    ("value", "verdict"),
    [
        ("Bezahlt per Kreditkarte", True), ("Partially refunded", True), ("Sales receipt", True),
        ("Not cancelled", True), ("Sales return", False), ("Goods receipt", False),
        ("Kundenretoure", False), ("wc-failed", False), ("Credit", False), ("Credit hold", None),
    ],
)  # fmt: skip
def test_a_status_is_read_as_a_whole(value, verdict):
    assert is_picked(value) is verdict


def _on_first_lines(headers, lines, chance):
    blanked, rows, last = chance.choice([(0, 1, 4), (1, 4), (4,)]), [], None
    for line in lines:
        rows.append(["" if x in blanked and line[0] == last else c for x, c in enumerate(line)])
        last = line[0]
    rows = rows if 0 in blanked else chance.sample(rows, len(rows))
    return [headers, *rows, ["Total", "", "", 99, ""]]


def _in_parts(headers, lines, chance):
    parts = (
        [*line, part]
        for n, line in enumerate(lines)
        for part in ([1, line[3] - 1] if n % 3 else [line[3]])
    )
    return [[*headers, chance.choice(["Skickat", "Geliefert"])], *parts]


def _with_children(headers, lines, chance):
    rows = [[*line, 500 + n, ""] for n, line in enumerate(lines)]
    rows += [[*line[:3], 1, line[4], 900 + n, 500 + n] for n, line in enumerate(lines) if n % 2]
    return [[*headers, "Row key", "Parent row key"], *chance.sample(rows, len(rows))]


def _in_cases(headers, lines, chance):
    rows = [
        [*line[:3], line[3] // 2, line[4], "KAR", 2] if line[3] % 2 == 0 else [*line, "ST", 2]
        for line in lines
    ]
    return [[*headers, "Einheit", "Stück pro Karton"], *rows]


def _with_a_date_of_cancelling(headers, lines, chance):
    rows = [[*line[:4], "2026-03-09" * (line[4] != lines[0][4])] for line in lines]
    return [[*headers[:4], chance.choice(["Storniert am", "Date d'annulation"])], *rows]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "form", [_on_first_lines, _in_parts, _with_children, _in_cases, _with_a_date_of_cancelling]
)
def test_an_order_counts_the_same_in_any_form(orders, form, seed):
    chance, (*headers, yes, no) = random.Random(seed), LANGUAGES[seed % 6]
    lines = week_of_lines(chance)
    rows = form(headers, [[*line[:4], (no, yes)[line[4]]] for line in lines], chance)
    assert figures(orders(shuffled(rows, chance))) == truth(lines)


def test_cases_of_no_known_size_take_the_pack_or_are_asked_about(orders):
    table = "SKU,Qty\nMX-7,2 cases\nMX-7,3 Stück"
    assert "--map uom=" in orders(table, "--weeks", "1").error
    assert orders(table, "--weeks", "1", "--map", "uom=").products["MX-7"].demand == 5
    packed = plan([product("MX-7", pack=6)])
    assert orders(table, "--weeks", "1", into=packed).products["MX-7"].demand == 15


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("command", ["import", "orders"])
def test_every_row_and_column_is_accounted_for(bring, command, seed):
    chance, header = random.Random(seed), ["Order", "Date", "SKU", "Qty", "Width cm", "Mood"]
    rows = [[*line[:4], 5, "calm"] for line in week_of_lines(chance)]
    for row in chance.sample(rows, 10):
        row[chance.choice([1, 2, 3, 4])] = chance.choice(["", "?!", "-1"])
    rows += [header, [""] * 6, ["Total", "", "", 99, "", ""]]
    rows = [*chance.sample(rows, len(rows)), rows[0]]
    got = bring(
        "\n".join(";".join(map(str, r)) for r in [header, *rows]), into=SHOP, command=command
    )
    assert got.rows["used"] + sum(got.rows["left_out"].values()) == got.rows["total"] == len(rows)
    assert sorted([*got.columns.values(), *got.unused_columns]) == sorted(header)


@pytest.mark.parametrize("header", ["Seite", "Côté", "Lagerort", "Pasillo", "Sida"])
def test_rows_of_two_areas_never_share_a_shelf_unasked(bring, header):
    rows = [[sku, "XY"[n % 2], "01", 1 + n // 2, 1] for n, sku in enumerate(SKUS)]
    table = shuffled([["SKU", header, "Feld", "Ebene", "Position"], *rows], random.Random(header))
    got = bring(table, into=STORE)
    assert "--place-only" in got.error or not got.plan.placements
    got = bring(table, "--place-only", f"{header}=y", into=STORE)
    assert [p.sku for p in got.plan.placements] == SKUS[1::2]


@pytest.mark.parametrize(
    ("table", "flags", "shelves"),
    [
        ("Niveau;Travée;Référence\n0;1;MX-7\n2;1;KB-101", [], [1, 3]),
        ("Niveau;Travée;Référence\n0;0;MX-7\n2;1;KB-101", [], [2]),
        ("Niveau;Travée;Référence\n1;1;MX-7\n2;1;KB-101", ["--floor-level", "0"], [2, 3]),
        ("Artikel;Lagerplatz\nMX-7;A01-01-00-01\nKB-101;A01-01-01-01", [], [1, 2]),
    ],
)
def test_levels_may_count_from_0(bring, table, flags, shelves):
    assert [p.shelf for p in bring(table, *flags, into=STORE).plan.placements] == shelves


def test_positions_are_codes_and_a_second_bay_is_reported(bring):
    rows = "7;1;1;MX-7\n03A;1;1;KB-101\n3;1;1;KB-102\n1;1;2;MX-7\n1;2;2;ZT-0045"
    got = bring(f"Pozycja;Półka;Sekcja;Indeks\n{rows}", into=STORE)
    assert [p.location[7:] for p in got.plan.placements] == ["01-03", "01-03A", "01-07", "02-01"]
    assert "bays 01 and 02" in got.skipped[0]["reason"]
    assert check(got.plan).valid


@pytest.mark.parametrize(
    ("below", "beside", "code"),
    [("R7E1", "R7E2", "R7E2A"), ("12-A", "12-B", "12-BA"), ("K-9", "K-10", "K-10A")],
)
def test_a_newcomers_code_never_reads_as_another_shelf(below, beside, code):
    stocked = [at("KB-101", location=below), at("KB-102", 2, location=beside), at("MX-7", 2)]
    assert [*location_codes(plan(SHOP.products, stocked)).values()][-1] == code


@pytest.mark.parametrize(
    "days",
    [
        ("25/12/29", "26/01/01", "26/01/11"),
        ("26.03.01", "26.03.09", "26.03.14"),
        ("2026-01-03", "2026-09-03", "14.03.2026"),
        ("2026-01-03", "2026-12-03", "3/14/2026"),
    ],
)
def test_dates_with_the_year_first_or_half_swapped(orders, days):
    assert orders("Datum;Artikel\n" + "\n".join(f"{day};MX-7" for day in days)).weeks == 2


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Absatz der 4 letzten Wochen", "40", "demand", 10),
        ("Ventas seis semanas", "60 uds", "demand", 10),
        ("AVGDAILYUNITS", "2", "demand", 14),
        ("Stück pro Tag", "2", "demand", 14),
        ("Gewicht [kilogr.]", "2", "weight", 2),
        ("Peso (grms)", "500", "weight", 0.5),
        ("Colis/Nom;Produit/Nom", "Sac;Vis", "name", "Vis"),
    ],
)
def test_headers_by_their_kinds_of_words(bring, header, cell, field, value):
    got = bring(f"Nº de artículo;Width cm;Depth cm;{header}\n4101;5;5;{cell}", into=plan())
    assert getattr(got.products["4101"], field) == value


def test_in_an_unknown_language_the_quantity_is_asked_for(orders):
    table = "Päivä;Tuote;Määrä\n2026-03-01;MX-7;3\n2026-03-07;KB-101;4"
    assert "quantity=Määrä" in orders(table).error

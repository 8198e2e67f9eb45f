"""Plans for tests: small ones by hand, and random ones that use every field."""

import datetime
import random
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np

import rackplanner
from rackplanner import Category, Placement, Plan, Product, Shelf, Tag
from rackplanner.model import fields
from rackplanner.model.editing.edits import sort_into_bands, with_placements
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import WITHINS, Aisle, Apart, Bay, Labour, Overstock, Zone
from rackplanner.model.work.orders import NO_TRIP, Lines

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"
SAMPLE = ROOT / "resources" / "sample.rackplan"
SAMPLE_ROW = ROOT / "resources" / "sample-bays.rackplan"
_START = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from rackplanner.cli import main"
PROGRAM = [sys.executable, "-c", f"{_START}; sys.exit(main())"]


def _made(kind, table, values):
    return kind(**{k: v if v is None else table[k].accept(v) for k, v in values.items()})


def shelf(length=100, depth=40, **more):
    return _made(Shelf, fields.SHELF_FIELDS, {"length": length, "depth": depth, **more})


def product(sku, width=10, depth=20, **more):
    return _made(
        Product, fields.PRODUCT_FIELDS, {"sku": sku, "width": width, "depth": depth, **more}
    )


def category(name, **more):
    return _made(Category, fields.CATEGORY_FIELDS, {"name": name, **more})


def at(sku, shelf=1, facings=1, orientation="front", locked=False, **more):
    if more.get("left") is not None:
        more["left"] = Decimal(str(more["left"]))
    return Placement(
        sku=sku, shelf=shelf, facings=facings, orientation=orientation, locked=locked, **more
    )


def plan(products=(), placements=(), shelves=None, categories=(), tags=None, gap=0):
    made = Plan(
        name="A01",
        unit="cm",
        gap=Decimal(str(gap)),
        shelves=tuple(shelves or [shelf()] * 3),
        tags=tuple(Tag(name=name, kind=kind) for name, kind in (tags or {}).items()),
        categories=tuple(categories),
        products=tuple(products),
    )
    return with_placements(made, placements)


def row_of_bays(products=(), placements=(), shelves=None, bays="ABC", categories=(), **more):
    """Like bays, and the labour objective."""
    like = shelves or [shelf()] * 2
    made = plan(products, (), [replace(s, bay=name) for name in bays for s in like], categories)
    made = replace(made, bays=tuple(Bay(name=name) for name in bays), objective="labour")
    return with_placements(replace(made, **more), placements)


def rack(name):
    return rackplanner.load(DATA / "racks" / f"{name}.rackplan")


@cache
def filled(name="sample"):
    """Valid, and the same every time, with no compiled code."""
    empty = rackplanner.load(SAMPLE) if name == "sample" else rack(name)
    return rackplanner.optimise(empty, method="h2", iterations=1, time_limit=60).plan


def rules_broken(own):
    return {violation.rule for violation in rackplanner.check(own).violations}


def rows_of(own):
    """Such as {1: "A2 B1"}: SKU and facings, left to right."""
    numbers = sorted({p.shelf for p in own.placements})
    return {
        n: " ".join(f"{p.sku}{p.facings}" for p in own.placements if p.shelf == n) for n in numbers
    }


def random_plan(seed, products=3, shelves=None):
    chance = random.Random(seed)

    def maybe(value, odds=0.3):
        return value if chance.random() < odds else None

    def tenths(low, high):
        return (
            chance.randint(low * 2, high * 2) / 2
            if chance.random() < 0.7
            else chance.randint(low * 10, high * 10) / 10
        )

    def tags(odds):
        return [name for name in ("cold", "eye") if chance.random() < odds]

    def any_product(number):
        least, fewest = chance.choice([1, 1, 1, 2]), chance.choice([0, 0, 1, 1, 1, 1, 2])
        return product(
            f"P{number}",
            tenths(3, 7),
            tenths(3, 8),
            height=maybe(tenths(2, 7), 0.5),
            weight=maybe(tenths(0, 3), 0.6),
            value=chance.choice([0, 1, 2, 3.5, 5, 8.25]),
            demand=maybe(tenths(0, 30)),
            category=maybe(chance.choice("AB"), 0.7),
            tags=tags(0.06),
            cluster=maybe("Kit", 0.2),
            can_turn=chance.random() < 0.5,
            min_facings=least,
            max_facings=maybe(least + chance.randint(0, 2), 0.7),
            min_shelves=fewest,
            max_shelves=max(fewest, chance.choice([1, 2, 2, 3])),
            supply=maybe(chance.randint(1, 5)),
            max_stack=chance.randint(1, 3),
            max_deep=maybe(chance.randint(1, 2)),
        )

    return plan(
        [any_product(number) for number in range(products)],
        shelves=[
            shelf(
                round(tenths(10, 16) * max(1, products // 4), 1),
                tenths(6, 14),
                height=maybe(tenths(5, 10)),
                max_load=maybe(tenths(3, 25)),
                max_item_weight=maybe(tenths(1, 3), 0.15),
                tags=tags(0.12),
            )
            for _ in range(shelves or chance.randint(2, 3))
        ],
        categories=[
            category(
                name,
                min_share=chance.choice([0, 0, 30, 47.5]),
                tolerance=chance.choice([100, 100, 45, 22.5]),
            )
            for name in "AB"
        ],
        tags={"cold": "reserved", "eye": "level"},
        gap=chance.choice([0, 0, 0.5]),
    )


def random_row(seed, products=3, bays=2):
    """Bays of different widths and heights, for either objective."""
    chance, names = random.Random(f"zone {seed}"), "XYZWVU"[:bays]
    own = random_plan(seed, products)
    shelves = [
        replace(s, bay=name, reach=chance.choice([None, None, Decimal(0), Decimal("7.5")]))
        for name in names
        for s in random_plan(
            f"{seed} {name}", products // bays, chance.randint(1, 2 + products // 5)
        ).shelves
    ]
    listed = [
        replace(
            p,
            picks=chance.choice([None, Decimal(0), Decimal(3), Decimal("11.5"), Decimal(40)])
            if n
            else Decimal(9),
            pack=chance.choice([Decimal(1), Decimal(6), Decimal("0.5")]),
        )
        for n, p in enumerate(own.products)
    ]
    return replace(
        own,
        bays=tuple(
            Bay(name=n, distance=chance.choice([None, Decimal(150), Decimal(900)])) for n in names
        ),
        shelves=tuple(shelves),
        products=tuple(listed),
        bands_span_bays=chance.random() < 0.8,
        objective=chance.choice(["labour", "labour", "value"]),
        labour=Labour(
            refill=Decimal(chance.choice([30, 300])), picks_per_trip=Decimal(chance.randint(1, 2))
        ),
    )


def random_bins(seed, products=3, bays=2):
    """A row of bays in which most shelves have bins, and some products have no size."""
    chance, made = random.Random(f"bins {seed}"), random_row(seed, products, bays)

    def divided(number, open_shelf):
        width = Decimal(chance.choice(["4", "5.5", "7"]))
        count = chance.choice(
            [None, None, max(0, int(open_shelf.length // width) - chance.randint(0, 1))]
        )
        codes = None if count is None else tuple(f"K{number}.{n}" for n in range(count))
        has_bins = not number or chance.random() < 0.7
        return replace(open_shelf, bin_width=width, codes=codes) if has_bins else open_shelf

    def binned(sized):
        holds = chance.choice([None, None, Decimal(4), Decimal("2.5")])
        size = {"width": None, "depth": None} if chance.random() < 0.3 else {}
        return replace(sized, bin_holds=holds, **size)

    shelves = tuple(divided(*pair) for pair in enumerate(made.shelves))
    return replace(made, shelves=shelves, products=tuple(map(binned, made.products)))


def random_floor(seed, products=3, bays=2):
    """Open shelves or bins, anywhere in a few aisles, in any walking order."""
    chance = random.Random(f"floor {seed}")
    made = chance.choice([random_row, random_bins])(seed, products, bays)

    def length():
        return Decimal(chance.choice([0, 300, 300, 812.5, 1500, 2200]))

    sizes = [Decimal(chance.choice(["1", "2", "3.5", "8"])) for _ in range(chance.randint(0, 3))]
    return replace(
        made,
        aisles=tuple(Aisle(name=name, across=length()) for name in "123"),
        crossings=tuple(length() for _ in range(chance.randint(0, 2))),
        start=length(),
        bays=tuple(
            replace(
                b, aisle=chance.choice("123"), side=chance.choice(["left", "right"]), along=length()
            )
            for b in made.bays
        ),
        labour=replace(made.labour, trip_sizes=tuple(sizes)),
        objective="labour",
    )


def with_random_apart(own, seed):
    """Some products are in one or two of three groups, some of which are kept apart."""
    chance = random.Random(f"apart {seed}")
    grouped = (
        replace(p, groups=tuple(chance.sample("fgh", chance.choice([0, 1, 1, 1, 2]))))
        for p in own.products
    )
    entries = (
        Apart(
            first=chance.choice("fgh"), second=chance.choice("fgh"), within=chance.choice(WITHINS)
        )
        for _ in range(chance.randint(1, 3))
    )
    return replace(own, products=tuple(grouped), apart=tuple(entries))


def with_random_faces(own, seed):
    """Some products may have several faces, and some bins of an empty plan hold overstock."""
    chance = random.Random(f"faces {seed}")
    products = tuple(replace(p, max_bays=chance.choice([1, 2, 2, 3])) for p in own.products)
    overstock = (
        Overstock(sku=chance.choice(products).sku, bay=spot.bay, shelf=spot.shelf, bin=number)
        for spot, each in layout_of(own).shelves.items()
        for number in each.pick_bins
        if chance.random() < 0.2
    )
    return replace(own, products=products, overstock=tuple(overstock))


def with_random_zones(own, seed):
    """A plan with bays, shared out anyhow among up to three zones."""
    chance = random.Random(f"zones {seed}")
    bays = tuple(replace(bay, zone=chance.choice("NEW")) for bay in own.bays)
    places = [Decimal(0), Decimal(300), Decimal("812.5")]
    zones = tuple(
        Zone(
            name=name,
            pickers=chance.choice([1, 1, 2]),
            across=chance.choice(places),
            along=chance.choice(places),
        )
        for name in sorted({bay.zone for bay in bays})
    )
    timings = {name: Decimal(chance.choice([0, 4, 10])) for name in ("pick", "handover")}
    return replace(own, bays=bays, zones=zones, labour=replace(own.labour, **timings))


def random_layout(own, seed, odds=0.4, in_bands=False):
    chance = random.Random(seed)
    placements = [
        at(
            p.sku,
            n,
            chance.randint(1, 3),
            chance.choice(["front"] * 3 + ["side"]),
            chance.random() < 0.2,
            bay=bay,
        )
        for p in own.products
        for n, bay in layout_of(own).shelves
        if chance.random() < odds
    ]
    chance.shuffle(placements)
    laid = with_placements(own, placements)
    return sort_into_bands(laid) if in_bands else laid


def with_new_demand(own, seed):
    """As after a season: most products sell a little more or less, and a few a great deal."""
    chance = random.Random(seed)

    def shifted(old):
        factor = Decimal(f"{chance.lognormvariate(0, 0.8):.2f}")
        figures = {"picks": old.picks, "demand": old.demand}
        return replace(old, **{name: n and round(n * factor, 2) for name, n in figures.items()})

    return replace(own, products=tuple(map(shifted, own.products)))


def multiplied(own, times):
    """As many copies of the rack side by side, each with its own categories."""

    def copy(name, n):
        return name and f"{name}/{n}"

    shelves = [
        replace(s, length=s.length * times, max_load=s.max_load and s.max_load * times)
        for s in own.shelves
    ]
    copies = range(times)
    longer = replace(
        own,
        shelves=tuple(shelves),
        categories=tuple(
            replace(
                c,
                name=copy(c.name, n),
                min_share=c.min_share / times,
                tolerance=c.tolerance / times,
            )
            for n in copies
            for c in own.categories
        ),
        products=tuple(
            replace(p, sku=copy(p.sku, n), category=copy(p.category, n), cluster=copy(p.cluster, n))
            for n in copies
            for p in own.products
        ),
    )
    return with_placements(
        longer, (replace(p, sku=copy(p.sku, n)) for n in copies for p in own.placements)
    )


def command(*words, **options):
    """Runs the real program."""
    return subprocess.run([*PROGRAM, *map(str, words)], capture_output=True, text=True, **options)


def history_of(own, orders, days=7):
    """`orders` are lists of (SKU, units), and are spread evenly over so many days."""
    skus = tuple(p.sku for p in own.products)
    lines = [(n, skus.index(sku), units) for n, order in enumerate(orders) for sku, units in order]
    order, ordered, units = np.array(lines).T
    return Lines(
        name="lines.csv",
        skus=skus,
        product=ordered,
        day=order * days // len(orders),
        order=order,
        trip=np.full(len(order), NO_TRIP),
        units=units.astype(float),
        weeks=days / 7,
        first=datetime.date(2026, 3, 2),
        days=days,
    )

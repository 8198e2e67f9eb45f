"""Makes the sample warehouse, a wholesaler to cafés: `python -m tests.sample_warehouse`.

Its products are invented, and stand where chance put them, whatever their picks.
"""

import random
from dataclasses import replace
from decimal import Decimal

from rackplanner import load, save
from rackplanner.files.tables.writing import as_text
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.plan import Apart, Category, Product, Zone
from rackplanner.model.zones.cutting import timings_with_zones
from tests.made_up_site import location_rows, order_rows
from tests.makers import ROOT, command

# Category | groups | name | kinds | packs | the first pack's width, depth and height in cm, and kg.
# A pack is words, and how many times the first it is. Those with a star need a large bin.
FAMILIES = """
Drinks|food|{} tea|Breakfast,Earl Grey,Green,Mint,Camomile,Rooibos,Chai,Jasmine,Ginger,Berry|50 bags=1,100 bags=2,250 bags=5|13 8 8 .14
Drinks|food|{} beans|Espresso,House blend,Kenyan,Colombian,Dark roast,Mild roast|250 g=1,500 g=2,1 kg=4,6 kg=24*|9 6 17 .27
Drinks|food,ground coffee|Ground coffee, {}|regular,decaf|250 g=1,500 g=2|9 6 15 .27
Drinks|food|{} syrup|Vanilla,Caramel,Hazelnut,Almond,Coconut,Cherry,Lime,Peach,Maple,Toffee|250 ml=1,750 ml=3,6 x 1 l=24*|5 5 19 .5
Drinks|food|{} juice|Apple,Orange,Pear,Tomato,Mango,Grape,Cranberry,Pineapple|1 l=1,6 x 200 ml=1.2,12 x 1 l=12*|9 6 20 1.1
Pantry|food|{} flour|Plain,Bread,Rye,Spelt,Wholemeal,Rice,Chickpea|1 kg=1,2.5 kg=2.5,16 kg=16*|11 8 17 1
Pantry|food|{} sugar|Caster,Icing,Demerara,Soft brown,White|500 g=1,2 kg=4,10 kg=20*|9 6 12 .5
Pantry|food|Dried {}|basil,oregano,thyme,dill,sage,parsley,rosemary,tarragon,chives,mint|50 g=1,150 g=3,500 g=10|6 6 11 .08
Pantry|food|Ground {}|cumin,cinnamon,ginger,nutmeg,turmeric,coriander,cloves,pepper|100 g=1,400 g=4,1 kg=10|6 6 10 .13
Pantry|food,paprika|Paprika, {}|sweet,hot,smoked|400 g=1|9 9 16 .45
Pantry|food|{} jam|Apricot,Plum,Strawberry,Raspberry,Fig,Cherry,Rhubarb,Quince|340 g=1,900 g=2.6,48 portions=3|7 7 10 .55
Pantry|food|{}|Penne,Fusilli,Macaroni,Orzo,Couscous,Basmati rice,Risotto rice,Red lentils,Oats|500 g=1,1 kg=2,3 kg=6,10 kg=20*|12 6 16 .51
Pantry|food|{}|Almonds,Walnuts,Cashews,Raisins,Dates,Pecans,Pumpkin seeds,Dark chocolate drops|250 g=1,500 g=2,1 kg=4|11 4 16 .26
Takeaway||{} cups|Paper 8 oz,Paper 12 oz,Paper 16 oz,Ripple 8 oz,Ripple 12 oz,Clear 12 oz,Soup|25=1,50=2,1000=40*|9 9 19 .25
Takeaway|lids|Cup lids, {}|80 mm,85 mm,90 mm|100=1|9 9 30 .3
Takeaway||{} napkins|White,Black,Red,Navy,Green,Kraft,Ivory,Grey|100=1,250=2.5,500=5,2000=20*|17 17 6 .25
Takeaway||Wooden {}|forks,knives,spoons,teaspoons,stirrers,skewers|100=1,250=2.5,1000=10|16 8 5 .25
Takeaway||{} boxes|Cake,Salad,Burger,Noodle,Sandwich,Pastry|25=1,50=2,250=10*|20 16 9 .55
Kitchen||{} chopping board|Red,Blue,Green,Yellow,White,Brown|30 cm=1,45 cm=3|30 20 2 .7
Kitchen||Steel {}|whisk,ladle,tongs,sieve,scoop,spatula,grater,skimmer,masher|small=1,medium=1.6,large=2.5|7 24 5 .12
Kitchen||{} tub|Round,Square,Shallow,Clear,Freezer|0.5 l=1,1 l=2,2 l=4,4 l=8|11 11 7 .05
Kitchen||{} apron|Black,Navy,Striped,White,Olive,Denim|short=1,long=1.5|18 24 2 .18
Table||{} mug|White,Slate,Cream,Blue,Sage,Rust|single=1,6 pack=6,36 pack=36*|11 9 9 .32
Table||{} glasses|Latte,Water,Juice,Wine,Shot,Sundae|6 pack=1,12 pack=2|24 16 12 1.4
Cleaning|gloves|Nitrile gloves, {}|S,M,L,XL|100=1|22 12 7 .45
Cleaning||{} cloths|Blue,Red,Green,Yellow,Microfibre,Cotton|10=1,25=2.5,50=5|18 14 5 .15
Cleaning||{} bin bags|Black,Clear,Green,Heavy,Compostable|20=1,50=2.5,500=25*|7 20 7 .4
Cleaning||{} hand soap|Lemon,Unscented,Aloe,Lavender|300 ml=1,1 l=3.3,2 x 5 l=33*|7 5 16 .35
Cleaning|solvent|{}|Label remover,Steel polish,White spirit,Grill degreaser|500 ml=1,1 l=2|7 7 20 .48
"""  # noqa: E501
LOOK_ALIKES = "ground coffee", "paprika", "lids", "gloves"
APART = (
    Apart(first="food", second="solvent", within="bay"),
    *(Apart(first=group, second=group, within="shelf") for group in LOOK_ALIKES),
)
HEIGHTS = {"LARGE": Decimal(70), "TOTE": Decimal(40)}  # of the shelves, by their type of bin
# Drawn by eye, as zones often are, so that the loads are uneven.
ZONES = {"1": "A", "2": "BC", "3": "DEF"}
RESOURCES = ROOT / "resources"


def catalogue():
    """Products with no SKU yet, each tagged with the type of bin that it needs."""
    for line in FAMILIES.strip().splitlines():
        category, groups, name, kinds, packs, figures = line.split("|")
        *sides, weight = map(float, figures.split())
        for kind in kinds.split(","):
            for words, times in (pack.split("=") for pack in packs.split(",")):
                scale = float(times.rstrip("*"))
                width, depth, height = (Decimal(round(side * scale ** (1 / 3))) for side in sides)
                yield Product(
                    sku="",
                    name=f"{name.format(kind)}, {words}",
                    width=width,
                    depth=depth,
                    height=height,
                    weight=Decimal(f"{weight * scale:.2f}"),
                    category=category,
                    tags=("LARGE" if times.endswith("*") else "TOTE",),
                    groups=tuple(filter(None, groups.split(","))),
                    max_facings=1,
                    max_shelves=1,
                    max_stack=4,
                )


def clash(one, other):
    return any(
        rule.other(group) in other.groups
        for rule in APART
        for group in {rule.first, rule.second} & set(one.groups)
    )


def stock(rows):
    """Puts the catalogue into the list's bins by chance, with no clash in a bay."""
    chance, products = random.Random(1), {}
    for row in rows:
        row[1] = row[2] = row[4] = ""
    # The fussiest go first, while there is still a choice of bays.
    for product in sorted(catalogue(), key=lambda p: "solvent" not in p.groups):
        barred = {row[0][:4] for row in rows if row[1] and clash(product, products[row[1]])}
        free = [r for r in rows if not r[1] and r[3] in product.tags and r[0][:4] not in barred]
        row = chance.choice(free)
        row[1], row[2] = str(10_000 + 7 * len(products)), product.name
        products[row[1]] = replace(product, sku=row[1])
    return products


def with_zones(plan):
    """Each zone has its home at the front of its first aisle."""
    across = {aisle.name: aisle.across for aisle in plan.aisles}
    zone_of = {aisle: name for name, aisles in ZONES.items() for aisle in aisles}
    return replace(
        plan,
        zones=tuple(Zone(name=name, across=across[aisles[0]]) for name, aisles in ZONES.items()),
        bays=tuple(replace(bay, zone=zone_of[bay.aisle]) for bay in plan.bays),
        labour=timings_with_zones(plan),
    )


def write_list(name, rows):
    (RESOURCES / name).write_text(as_text(rows).replace("\r", ""), "utf-8-sig")
    return RESOURCES / name


def make():
    rows, path = location_rows(6, 16, 4, 2), RESOURCES / "sample-warehouse.rackplan"
    products = stock(rows[1:])
    # Sizes say what a bin holds, so the column of most units goes.
    locations = write_list("sample-locations.csv", [row[:4] + row[5:] for row in rows])
    orders = write_list("sample-orders.csv", order_rows(list(products), 12, 1_600))
    path.unlink(missing_ok=True)
    command("site", locations, "-o", path, check=True)
    floor = load(path)
    stocked = replace(
        floor,
        name="Sample warehouse",
        shelves=tuple(replace(shelf, height=HEIGHTS[shelf.tags[0]]) for shelf in floor.shelves),
        products=tuple(products.values()),
        categories=tuple(Category(name=n) for n in sorted({p.category for p in products.values()})),
        bands=False,
        apart=APART,
    )
    save(stocked, path)
    command("orders", orders, "--into", path, "-o", path, check=True)
    save(standing_as_wanted(with_zones(load(path))), path)


if __name__ == "__main__":
    make()

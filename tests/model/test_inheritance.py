"""What an edit inherits from the plan before equals what would be worked out afresh."""

import os
import random
from contextlib import suppress
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from rackplanner import PlanError, check
from rackplanner.drawing.style.colouring import categories_in, category_colouring, colouring_of
from rackplanner.files.plan_file import decode, encode
from rackplanner.model import inheritance
from rackplanner.model.editing import bay_edits, edits, setup_edits
from rackplanner.model.integrity import checked
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import location_codes, new_codes
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import Key, Labour, Placement, Spot, key_of, with_left
from rackplanner.model.work.labour import product_hours
from rackplanner.rules.advice import Adviser
from rackplanner.rules.bands import breach_added
from rackplanner.rules.validator import report_on
from tests.makers import at, product, random_layout, random_plan, random_zone, shelf, zone
from tests.model.test_places import edited, random_edit

ZONE = settled(zone([product(sku) for sku in "ABC"], [at(sku, bay=sku) for sku in "ABC"]))


def facts(own):
    by_sku = {sku: [stock.placement for stock in stocks] for sku, stocks in own.by_sku.items()}
    bays = [(name, bay.placements) for name, bay in own.bays.items()]
    return by_sku, bays, set(own.placed), own.percent_full, report_on(own)


def listed_anyhow(own, chance):
    """A program may give the placements in any order."""
    placements = list(own.placements)
    moved = placements.pop(chance.randrange(len(placements)))
    placements.insert(chance.randint(0, len(placements)), moved)
    return replace(own, placements=tuple(placements))


def without_a_product(own, chance):
    return setup_edits.delete_products(own, [chance.choice(own.products).sku])


@pytest.mark.parametrize("seed", range(20))
def test_through_edits_undos_and_plans_that_are_never_checked(seed, monkeypatch):
    monkeypatch.setattr(inheritance, "_BATCH", 2)
    chance, empty = (
        random.Random(seed),
        random_zone(seed, 9, 3) if seed % 4 else random_plan(seed, 9),
    )
    history = [settled(random_layout(empty, seed, 0.3))]
    for _ in range(50):
        before = chance.choice(history[-3:])
        layout_of(before)
        edit = chance.choices([random_edit, listed_anyhow, without_a_product], [14, 5, 1])[0]
        own = edit(before, chance)
        history.append(own := kept_in_place(before, own) if chance.random() < 0.5 else own)
        if chance.random() < 0.7:
            assert facts(layout_of(own)) == facts(Layout(own))


def set_up_anyhow(own, chance):
    """An edit to the rack, its names or its list of products. It may be refused."""
    spot, sku = chance.choice(list(layout_of(own).shelves)), chance.choice(own.products).sku
    name, number = chance.choice(["A", "B", "C", "cold", "eye"]), Decimal(chance.randint(5, 90))
    of_shelf = chance.choice([{"length": number}, {"height": number * 3}, {"tags": (name,)}])
    of_product = chance.choice([{"sku": name}, {"category": name}, {"tags": (name,)}])
    of_category = chance.choice([{"min_share": number}, {"colour": "#123456"}, {"name": "C"}])
    of_tag = chance.choice([{"kind": "reserved"}, {"kind": "level"}, {"name": "C"}])
    of_bay = chance.choice([{"distance": number}, {"distance": None}, {"name": name}])
    timings = Labour(speed=number, refill=number, reserve=number)
    choices = [
        lambda: setup_edits.change_shelves(own, {spot: of_shelf}),
        lambda: setup_edits.add_shelf(own, spot),
        lambda: setup_edits.delete_shelves(own, [spot]),
        lambda: setup_edits.change_products(own, {sku: of_product}),
        lambda: setup_edits.add_products(own, [product(name, picks=number)]),
        lambda: replace(own, products=own.products[::-1]),
        lambda: setup_edits.change_categories(own, {name: of_category}),
        lambda: setup_edits.delete_categories(own, [name]),
        lambda: replace(own, categories=own.categories[::-1]),
        lambda: setup_edits.change_tags(own, {name: of_tag}),
        lambda: setup_edits.delete_tags(own, [name]),
        lambda: setup_edits.change_rack(own, {"labour": timings}),
        lambda: edits.put(own, [at(sku, spot.shelf, bay=spot.bay)]),
        lambda: edits.put(own, [at(sku, spot.shelf, 2, bay=spot.bay)]),
    ]
    if own.bays:
        choices += [
            lambda: bay_edits.change_bays(own, {spot.bay: of_bay}),
            lambda: bay_edits.copy_bays(own, [spot.bay]),
            lambda: bay_edits.move_bays(own, [spot.bay], chance.choice([-1, 1])),
            lambda: bay_edits.delete_bays(own, [spot.bay]),
        ]
    return chance.choice(choices)()


def looks(own):
    """All that is drawn from a bay's own copy of the names, or from the hours."""
    hours, colours = colouring_of(own, "hours"), []
    for bay in own.bays.values():
        colouring = category_colouring(bay.plan, categories_in(bay))
        colours.append((positions_of(bay), colouring.legend, [*map(colouring.of, bay.stocks)]))
    return colours, hours.legend, list(map(hours.of, own.stocks)), list(product_hours(own))


def advice(own):
    """It tries products in bays that do not hold their categories or tags."""
    advisers = [Adviser(own, sku) for sku in own.products]
    return [(new, breach_added(own, one.stock(new))) for one in advisers for new in one.places()]


@pytest.mark.parametrize("seed", range(int(os.environ.get("RACKPLANNER_SEEDS", "30"))))
def test_through_edits_to_the_set_up(seed, monkeypatch):
    monkeypatch.setattr(inheritance, "_BATCH", 2)
    chance = random.Random(seed)
    empty = random_zone(seed, 12, 4) if seed % 4 else random_plan(seed, 12)
    history = [random_layout(empty, seed, 0.15)]
    for _ in range(60):
        layout_of(before := chance.choice(history[-2:]))
        with suppress(PlanError):
            history.append(kept_in_place(before, set_up_anyhow(before, chance)))
        own = checked(history[-1])  # an edit's own check passes over what it left alone
        quick, full = layout_of(own), Layout(own)
        for view in (own for own in (facts, looks, advice) if chance.random() < 0.6):
            assert view(quick) == view(full)


@pytest.mark.parametrize(
    "edit",
    [
        lambda own: setup_edits.change_shelves(own, {Spot(1, "B"): {"depth": Decimal(50)}}),
        lambda own: setup_edits.add_shelf(own, Spot(1, "B")),
        lambda own: setup_edits.change_products(own, {"B": {"category": "New"}}),
        lambda own: setup_edits.change_products(own, {"B": {"tags": ("New",)}}),
        lambda own: setup_edits.change_products(own, {"B": {"sku": "New"}}),
        lambda own: bay_edits.change_bays(own, {"B": {"name": "New"}}),
    ],
)
def test_an_edit_to_the_set_up_keeps_what_is_known_of_the_other_bays(edit):
    first = Layout(ZONE)
    hours, second = product_hours(first), Layout(edit(ZONE), first)
    for name in "AC":
        assert second.bays[name] is first.bays[name]
        assert product_hours(second)[name] is hours[name]


def test_a_taller_shelf_keeps_the_stocks_above_it_but_not_their_hours():
    own = zone([product("A", picks=10)], [at("A", 2, bay="A")], [shelf(height=40)] * 2)
    first = Layout(own)
    assert product_hours(first)["A"].reaching > 0
    taller = setup_edits.change_shelves(own, {Spot(1, "A"): {"height": Decimal(80)}})
    second = Layout(taller, first)
    assert second.by_sku["A"] == first.by_sku["A"]
    assert product_hours(second)["A"].reaching == 0


def test_an_edit_after_an_undo_keeps_the_bays_that_it_does_not_touch():
    first = layout_of(ZONE)
    check(edits.remove(ZONE, {Key("A", 1, "A")}))
    check(ZONE)
    second = layout_of(edits.set_facings(ZONE, {Key("B", 1, "B"): 2}))
    assert [second.bays[name] is first.bays[name] for name in "ABC"] == [True, False, True]
    assert second.placed is first.placed


@pytest.mark.parametrize("seed", range(20))
def test_codes_that_are_kept_shelf_by_shelf_are_those_of_the_whole_plan(seed):
    chance = random.Random(seed)
    own = random_layout(random_zone(seed, 9, 3), seed, 0.3)
    for step in range(30):
        own = random_edit(own, chance)
        if step % 10 == 3:
            own = replace(own, name=f"R{step}")
        if step == 20:  # the code that the pattern gives to another
            first, last = key_of(own.placements[0]), key_of(own.placements[-1])
            own = edits.set_location(own, first, location_codes(own)[last])
        given = {key_of(p): p.location for p in own.placements if p.location}
        assert location_codes(own) == given | new_codes(own, {})


@pytest.mark.parametrize(
    ("values", "cause"),
    [({"sku": "B"}, "have the SKU"), ({"min_shelves": 3}, "is above max_shelves")],
)
def test_a_changed_product_is_still_checked(values, cause):
    with pytest.raises(PlanError, match=cause):
        setup_edits.change_products(ZONE, {"A": values})


@pytest.mark.parametrize("seed", range(6))
def test_a_file_that_reuses_the_text_of_the_last_holds_its_own_plan(seed):
    for _, own in edited(seed):
        assert decode(encode(own), "") == own


def test_a_slid_placement_keeps_every_other_field():
    own = Placement(**{field.name: object() for field in fields(Placement)})
    assert with_left(own, 5) == replace(own, left=5)

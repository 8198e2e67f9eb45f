"""What an edit inherits from the plan before equals what would be worked out afresh."""

import gc
import os
import random
import weakref
from contextlib import suppress
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from rackplanner import PlanError, check
from rackplanner.drawing.style.colouring import categories_in, category_colouring, colouring_of
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.inheritance import SCOPES
from rackplanner.model.integrity import checked
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_of, location_codes, new_codes
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import Key, Labour, Plan, Spot, key_of
from rackplanner.model.work.labour import hours_by_bay, pick_seconds, product_hours
from rackplanner.rules import validator
from rackplanner.rules.advice import Adviser
from rackplanner.rules.bands import breach_added
from rackplanner.rules.validator import report_on
from rackplanner.rules.violation import Violation
from tests.makers import (
    at,
    product,
    random_bins,
    random_floor,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    shelf,
)
from tests.model.test_places import random_edit

THREE_BAYS = settled(
    row_of_bays([product(sku) for sku in "ABC"], [at(sku, bay=sku) for sku in "ABC"])
)


def any_empty_plan(seed, products, bays):
    """A rack, a row of bays, bins or a floor. In every third, categories only colour."""
    maker = [random_plan, random_row, random_bins, random_floor, random_floor][seed % 5]
    made = maker(seed, products) if maker is random_plan else maker(seed, products, bays)
    return replace(made, bands=seed % 3 > 0)


def facts(own):
    by_sku = {sku: [stock.placement for stock in stocks] for sku, stocks in own.by_sku.items()}
    bays = [(name, bay.placements) for name, bay in own.bays.items()]
    codes = {stock.key: codes_of(own, stock) for stock in own.stocks}
    hours = dict(product_hours(own)), hours_by_bay(own), pick_seconds(own)
    return by_sku, bays, own.percent_full, report_on(own), codes, hours


def listed_anyhow(own, chance):
    """A program may give the placements in any order."""
    placements = list(own.placements)
    moved = placements.pop(chance.randrange(len(placements)))
    placements.insert(chance.randint(0, len(placements)), moved)
    return replace(own, placements=tuple(placements))


def without_a_product(own, chance):
    return setup_edits.delete_products(own, [chance.choice(own.products).sku])


def locked_or_unlocked(own, chance):
    placement = chance.choice(own.placements)
    return edits.set_locked(own, {key_of(placement)}, not placement.locked)


@pytest.mark.parametrize("seed", range(20))
def test_through_edits_undos_and_plans_that_are_never_checked(seed):
    chance, empty = random.Random(seed), any_empty_plan(seed, 9, 3)
    odds = {random_edit: 14, listed_anyhow: 5, locked_or_unlocked: 3, without_a_product: 1}
    history = [settled(random_layout(empty, seed, 0.3))]
    for _ in range(50):
        before = chance.choice(history[-3:])
        layout_of(before)
        own = chance.choices(list(odds), odds.values())[0](before, chance)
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
    timings = Labour(speed=number, refill=number, reserve=number, picks_per_trip=1 + number % 3)
    bins = {"bin_width": chance.choice([None, number / 10]), "codes": None}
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
        lambda: setup_edits.change_rack(own, {"bands": not own.bands}),
        lambda: setup_edits.change_shelves(own, {spot: bins}),
        lambda: setup_edits.change_products(own, {sku: {"bin_holds": number}}),
        lambda: locked_or_unlocked(own, chance) if own.placements else own,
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
    if own.aisles:
        aisle, length = chance.choice(own.aisles).name, number * 25
        choices += [
            lambda: floor_edits.change_aisles(own, {aisle: {"across": length}}),
            lambda: floor_edits.walked_in(own, chance.choice(list(floor_edits.ORDERS))),
            lambda: bay_edits.change_bays(own, {spot.bay: {"along": length}}),
            lambda: bay_edits.change_bays(own, {spot.bay: {"aisle": aisle}}),
            lambda: setup_edits.change_rack(own, {"crossings": (length,)}),
            lambda: setup_edits.change_rack(own, {"start": length}),
        ]
    return chance.choice(choices)()


def looks(own):
    """All that is drawn from a bay's names, or from the hours."""
    hours, colours = colouring_of(own, "hours"), []
    for bay in own.bays.values():
        colouring = category_colouring(bay.setting, categories_in(bay))
        colours.append((positions_of(bay), colouring.legend, [*map(colouring.of, bay.stocks)]))
    return colours, hours.legend, list(map(hours.of, own.stocks)), list(product_hours(own))


def advice(own):
    """It tries products in bays that do not hold their categories or tags."""
    advisers = [Adviser(own, sku) for sku in own.products]
    return [(new, breach_added(own, one.stock(new))) for one in advisers for new in one.places()]


@pytest.mark.parametrize("seed", range(int(os.environ.get("RACKPLANNER_SEEDS", "30"))))
def test_through_edits_to_the_set_up(seed):
    chance, full = random.Random(seed), None
    history = [random_layout(any_empty_plan(seed, 12, 4), seed, 0.15)]
    for _ in range(60):
        layout_of(before := chance.choice(history[-2:]))
        with suppress(PlanError):
            history.append(kept_in_place(before, set_up_anyhow(before, chance)))
        own = checked(history[-1])  # an edit's own check passes over what it left alone
        quick = layout_of(own)
        if full is None or full.plan != own:  # many edits are refused, or change nothing
            full = Layout(own)
        for view in (own for own in (facts, looks, advice) if chance.random() < 0.6):
            assert view(quick) == full.once(view)


@pytest.mark.parametrize(
    "edit",
    [
        lambda own: setup_edits.change_shelves(own, {Spot(1, "B"): {"depth": Decimal(50)}}),
        lambda own: setup_edits.add_shelf(own, Spot(1, "B")),
        lambda own: setup_edits.change_products(own, {"B": {"sku": "New"}}),
        lambda own: bay_edits.change_bays(own, {"B": {"name": "New"}}),
    ],
)
def test_an_edit_to_the_set_up_keeps_what_is_known_of_the_other_bays(edit):
    first = Layout(THREE_BAYS)
    hours, second = product_hours(first), Layout(edit(THREE_BAYS), first)
    for name in "AC":
        assert second.bays[name] is first.bays[name]
        assert product_hours(second)[name] is hours[name]


def test_a_taller_shelf_changes_the_hours_of_what_is_above_it():
    own = row_of_bays([product("A", picks=10)], [at("A", 2, bay="A")], [shelf(height=40)] * 2)
    first = Layout(own)
    assert product_hours(first)["A"].reaching > 0
    taller = setup_edits.change_shelves(own, {Spot(1, "A"): {"height": Decimal(80)}})
    second = Layout(taller, first)
    assert product_hours(second)["A"].reaching == 0


def test_an_edit_after_an_undo_keeps_the_bays_that_it_does_not_touch():
    first = layout_of(THREE_BAYS)
    check(edits.remove(THREE_BAYS, {Key("A", 1, "A")}))
    check(THREE_BAYS)
    second = layout_of(edits.set_facings(THREE_BAYS, {Key("B", 1, "B"): 2}))
    assert [second.bays[name] is first.bays[name] for name in "ABC"] == [True, False, True]


@pytest.mark.parametrize("seed", range(20))
def test_codes_that_are_kept_bay_by_bay_are_those_of_the_whole_plan(seed):
    chance = random.Random(seed)
    own = random_layout(random_row(seed, 9, 3), seed, 0.3)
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
    [({"sku": "B"}, "has the SKU"), ({"min_shelves": 3}, "is above Max shelves")],
)
def test_a_changed_product_is_still_checked(values, cause):
    with pytest.raises(PlanError, match=cause):
        setup_edits.change_products(THREE_BAYS, {"A": values})


def test_every_field_of_the_plan_has_one_declared_scope():
    declared = [name for names in SCOPES.values() for name in names]
    assert sorted(declared) == sorted(field.name for field in fields(Plan))


def test_no_part_that_is_inherited_leads_to_the_plan():
    layout, seen = Layout(THREE_BAYS), set()
    report_on(layout)
    waiting = [layout.rack, *layout.bays.values(), *map(layout.holding, layout.products)]
    while waiting:
        part = waiting.pop()
        assert not isinstance(part, Plan | Layout)
        if id(part) not in seen and not callable(part):
            seen.add(id(part))
            waiting += gc.get_referents(part)
    assert id(THREE_BAYS.placements[0]) in seen


def test_work_that_brings_data_along_is_refused():
    layout = Layout(THREE_BAYS)
    with pytest.raises(TypeError, match="could read more"):
        layout.bays["A"].once(lambda bay: layout.plan.objective)


def test_a_shelf_rule_may_read_left(monkeypatch):
    def far_right(bay, number):
        if any(stock.placement.left > 50 for stock in bay.lineups[number]):
            yield Violation(rule="facings", message="Too far right.")

    monkeypatch.setattr(validator, "_OF_A_SHELF", (far_right,))
    assert check(apart := replace(THREE_BAYS, name="Checked by a made-up rule")).valid
    assert not check(edits.set_lefts(apart, {Key("A", 1, "A"): Decimal(60)})).valid


def test_the_comparison_with_a_fresh_check_can_fail(monkeypatch, every_check_is_also_made_afresh):
    check(apart := replace(THREE_BAYS, name="Inherited by no other test"))
    monkeypatch.setattr(BayLayout, "restocked", _restocked_if_empty)
    check(edits.set_facings(apart, {Key("A", 1, "A"): 99}))
    assert every_check_is_also_made_afresh.pop()


def _restocked_if_empty(bay, *given, restocked=BayLayout.restocked):
    return bay if bay.stocks else restocked(bay, *given)


def test_a_layout_that_is_held_outlasts_the_edits_of_other_plans():
    held = layout_of(THREE_BAYS)
    others = [weakref.ref(layout_of(random_row(seed))) for seed in range(9)]
    assert layout_of(edits.remove(THREE_BAYS, {Key("A", 1, "A")})).bays["B"] is held.bays["B"]
    assert layout_of(THREE_BAYS) is held
    assert others[0]() is None

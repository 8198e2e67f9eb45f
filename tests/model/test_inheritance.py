"""What an edit inherits from the plan before equals what would be worked out afresh."""

import random
from dataclasses import fields, replace

import pytest

from rackplanner import PlanError, check
from rackplanner.files.plan_file import decode, encode
from rackplanner.model import layout
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import location_codes, new_codes
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import Key, Placement, key_of, with_left
from rackplanner.rules.validator import report_on
from tests.makers import at, product, random_layout, random_plan, random_zone, zone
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
    monkeypatch.setattr(layout, "_BATCH", 2)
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

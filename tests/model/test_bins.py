"""Bins are fixed: whatever happens to a plan, no code changes and no bin has two products."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import PlanError, check, optimise
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.editing import edits
from rackplanner.model.editing.exchanges import carry_contents, swap_products
from rackplanner.model.editing.racking.bin_edits import divide
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes, bins_of
from rackplanner.model.places.settling import kept_in_place, renumbered, settled, tidied
from rackplanner.model.plan import Key, Spot, key_of
from rackplanner.model.work.changes import slides_between
from rackplanner.model.work.labour import unmeasured
from rackplanner.rules.faces.one_face import turn_faces
from tests.makers import at, plan, product, rack, random_bins, random_layout, shelf, with_new_demand


def codes(own):
    return {spot: bin_codes(mount) for spot, mount in layout_of(own).rack.mounts.items()}


def filled(own):
    layout = layout_of(own)
    return {s.key: bins_of(layout, s.key) for s in layout.stocks if s.is_in_bins}


def assert_sound(own, first):
    taken = [(key.spot, number) for key, bins in filled(own).items() for number in bins]
    assert len(taken) == len(set(taken))
    assert codes(own) == codes(first)
    assert decode(encode(own), "") == own


def any_edit(chance, own):
    layout, one = layout_of(own), chance.choice(own.placements)
    keys, spots = {key_of(one)}, list(layout.shelves)
    spot, other = chance.choice(spots), chance.choice(own.products).sku
    choices = [
        lambda: edits.put(own, [edits.moved(one, spot)], lift=keys),
        lambda: edits.put(own, [at(other, spot.shelf, bay=spot.bay)]),
        lambda: edits.remove(own, keys),
        lambda: edits.set_facings(own, {key_of(one): chance.randint(1, 3)}),
        lambda: turn_faces(own, keys),
        lambda: edits.shift_along(own, keys, chance.choice([-1, 1])),
        lambda: edits.shift_shelves(own, keys, chance.choice([-1, 1])),
        lambda: edits.sort_into_bands(own),
        lambda: swap_products(own, other, one.sku) if other != one.sku else own,
        lambda: carry_contents(own, {key_of(one).spot: spot}, [key_of(one).spot]),
        lambda: tidied(own, spots),
        lambda: settled(own),
        lambda: renumbered(own),
    ]
    return chance.choice(choices)()


def test_no_edit_alters_a_code_or_puts_two_products_in_a_bin():
    for seed in range(120):
        chance = random.Random(seed)
        own = first = random_layout(random_bins(seed, 6), seed, 0.2)
        for _ in range(8):
            if own.placements:
                own = kept_in_place(own, any_edit(chance, own), by_hand=True)
                assert_sound(own, first)


def test_what_is_not_touched_keeps_its_bins():
    own = plan(map(product, "ABC"), [at("A"), at("B", 1, 2), at("C")], [shelf(bin_width=20)])
    after = kept_in_place(own, edits.remove(own, {Key("A", 1)}))
    assert filled(after) == {Key("B", 1): (2, 3), Key("C", 1): (4,)}


@pytest.mark.usefixtures("compiled")
def test_a_re_slot_slides_nothing_and_needs_no_new_code():
    first = rack("bins-250")
    first = replace(first, shelves=tuple(s for s in first.shelves if s.bin_width))
    first = replace(first, products=tuple(replace(p, min_shelves=0) for p in first.products))
    stocked = optimise(first, iterations=200_000, time_limit=60).plan
    old = with_new_demand(stocked, 1)
    new = optimise(old, payback=8, iterations=200_000, time_limit=60).plan
    for own in stocked, new:
        assert_sound(own, first)
    assert check(new).labour < check(old).labour
    assert not slides_between(old, new)


@pytest.mark.parametrize(
    ("fields", "holds"),
    [({"bin_holds": 7}, 14), ({}, 2 * 3 * 2), ({"width": None, "depth": None}, None)],
)
def test_what_two_bins_hold(fields, holds):
    own = plan([product("A", demand=70, **fields)], [at("A", 1, 2)], [shelf(bin_width=35)])
    assert layout_of(own).holding("A").units == holds
    assert check(own).hours.refilling == pytest.approx(300 * 70 / holds / 3600 if holds else 0)
    assert bool(unmeasured(layout_of(own))) == (holds is None)


def test_dividing_keeps_the_products_that_fit():
    products = [product("A", 20), product("WIDE", 30), product("C", 10)]
    own = plan(products, [at("A", 1, 2), at("WIDE"), at("C")], [shelf()])
    assert filled(divide(own, [Spot(1)], 4)) == {Key("A", 1): (1, 2), Key("C", 1): (4,)}
    with pytest.raises(PlanError, match="shorter than 120 cm"):
        divide(own, [Spot(1)], width=Decimal(120))

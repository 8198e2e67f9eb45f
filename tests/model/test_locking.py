"""Locking writes down where a placement stands, and changes nothing that can be seen."""

import random

from rackplanner.model.editing.edits import remove, set_locked
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.settling import is_settled, kept_in_place
from rackplanner.model.plan import Key
from tests.makers import at, plan, product, random_bins, random_layout, random_row


def test_a_locked_placement_keeps_its_code_when_a_neighbour_goes():
    own = plan(map(product, "ABCDE"), map(at, "ABCDE"))
    locked = set_locked(own, {Key("D", 1)}, True)
    assert (locked.placements[3].left, locked.placements[3].location) == (30, "A01-01-04")
    assert location_codes(locked) == location_codes(own)
    assert not is_settled(locked)
    assert location_codes(remove(locked, {Key("B", 1)}))[Key("D", 1)] == "A01-01-04"


def test_locking_moves_nothing_and_changes_no_code():
    def seen(own):
        layout = layout_of(own)
        places = {key: (left_of(layout, key), bins_of(layout, key)) for key in layout.by_key}
        return places, location_codes(own)

    for seed in range(60):
        made = (random_row, random_bins)[seed % 2](seed, 12)
        own, chance = random_layout(made, seed, 0.2, in_bands=True), random.Random(seed)
        keys = {key for key in layout_of(own).by_key if chance.random() < 0.3}
        locked = kept_in_place(own, set_locked(own, keys, True), by_hand=True)
        assert seen(locked) == seen(own)
        for stock in layout_of(locked).stocks_at(keys):
            written = stock.placement
            assert written.locked
            if stock.is_in_bins:
                assert written.bins or layout_of(own).free(stock.spot) < 0
            else:
                assert written.location
                assert written.left is not None

"""Things stay where they are, and so do their codes."""

import json
import random
from dataclasses import replace

import pytest

from rackplanner import load
from rackplanner.model import layout
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import bay_edits
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import is_settled, kept_in_place, renumbered, settled, tidied
from rackplanner.model.plan import Key, Spot, bay_names, key_of
from rackplanner.rules.faces.one_face import turn_faces
from rackplanner.rules.validator import check, report_on
from tests.makers import DATA, at, plan, product, random_layout, random_plan, random_row

ROW = settled(
    plan(
        [product(sku) for sku in "ABCDN"],
        [at(s, left=x) for s, x in zip("ABCD", (0, 10, 25, 50), strict=True)],
    )
)


def after(edit, own=ROW):
    done = kept_in_place(own, edit(own), by_hand=True)
    return {p.sku: (p.left, p.location) for p in done.placements}


def test_removing_leaves_a_gap_and_every_code():
    assert after(lambda own: edits.remove(own, {Key("B", 1)})) == {
        "A": (0, "A01-01-01"),
        "C": (25, "A01-01-03"),
        "D": (50, "A01-01-04"),
    }


def test_widening_slides_only_what_it_must():
    lefts = [
        left for left, _ in after(lambda own: edits.set_facings(own, {Key("B", 1): 2})).values()
    ]
    assert lefts == [0, 10, 30, 50]


def test_a_newcomer_stays_where_it_is_dropped_with_a_code_between_its_neighbours():
    assert after(lambda own: edits.put(own, [at("N", left=37)], 3))["N"] == (37, "A01-01-03A")


def test_tidy_closes_the_gaps_and_renumber_counts_from_the_left():
    own = tidied(edits.remove(ROW, {Key("B", 1)}), [Spot(1)])
    assert [(p.left, p.location[-1]) for p in own.placements] == [(0, "1"), (10, "3"), (20, "4")]
    assert [p.location[-1] for p in renumbered(own).placements] == ["1", "2", "3"]


def random_edit(own, chance):
    spot, sku = chance.choice(list(layout_of(own).shelves)), chance.choice(own.products).sku
    keys = {key_of(chance.choice(own.placements))}
    return chance.choice(
        [
            lambda: edits.put(own, [at(sku, spot.shelf, bay=spot.bay)]),
            lambda: edits.put(
                own, [at(sku, spot.shelf, bay=spot.bay, left=chance.randint(0, 9))], 0
            ),
            lambda: edits.remove(own, keys) if own.placements[3:] else own,
            lambda: turn_faces(own, keys),
            lambda: edits.set_facings(own, dict.fromkeys(keys, chance.randint(1, 3))),
            lambda: edits.shift_along(own, keys, chance.choice([-1, 1])),
            lambda: edits.shift_shelves(own, keys, chance.randint(-1, 1), chance.randint(-1, 1)),
            lambda: edits.sort_into_bands(own),
            lambda: tidied(own, [spot]),
            lambda: setup_edits.change_products(
                own, {sku: {"weight": own.gap + chance.randint(0, 9)}}
            ),
            lambda: setup_edits.change_shelves(
                own, {spot: {"depth": own.gap + chance.randint(5, 12)}}
            ),
            lambda: setup_edits.move_category(own, "A", chance.choice([-1, 1])),
            lambda: bay_edits.move_bays(own, bay_names(own)[:1], 1) if own.bays else own,
        ]
    )()


def edited(seed):
    """Pairs of plans, before and after each of a run of random edits."""
    chance = random.Random(seed)
    empty = random_row(seed, 9, 3) if seed % 2 else random_plan(seed, 9)
    own = settled(random_layout(empty, seed, 0.3))
    for _ in range(40):
        before, own = own, kept_in_place(own, random_edit(own, chance), chance.random() < 0.7)
        yield before, own


@pytest.mark.parametrize("seed", range(20))
def test_codes_stay_unique_and_unchanged_through_random_edits(seed):
    for before, own in edited(seed):
        old, new = location_codes(before), location_codes(own)
        assert is_settled(own)
        assert len(set(new.values())) == len(own.placements)
        assert all(new[key] == old[key] for key in old.keys() & new.keys())


@pytest.mark.parametrize("seed", range(20))
def test_checking_only_what_an_edit_touched_equals_a_full_check(seed, monkeypatch):
    for _, own in edited(seed):
        quick, recent = check(own), layout._recent
        monkeypatch.setattr(layout, "_recent", ())
        assert quick == report_on(Layout(own))
        monkeypatch.setattr(layout, "_recent", recent)


def test_a_plan_of_the_first_release_gives_the_codes_that_it_gave_then():
    own = load(DATA / "version-1.rackplan")
    codes = json.loads((DATA / "version-1-codes.json").read_text(encoding="utf-8"))
    assert list(location_codes(own).values()) == codes
    assert [p.location for p in settled(own).placements] == codes
    assert replace(settled(own), placements=()) == replace(own, placements=())

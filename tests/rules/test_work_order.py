"""Followed from the top, every step is possible, and screen, paper and table agree."""

import random
from dataclasses import replace

import pytest

from rackplanner.files.tables.writing import move_rows
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_code
from rackplanner.model.places.locations import held_codes
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Spot
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules import fit
from rackplanner.rules.reslotting.work_order import steps_between
from tests.makers import (
    at,
    plan,
    product,
    random_bins,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    rules_broken,
    with_random_faces,
)

OVERFULL = {"shelf-length", "shelf-load"}


def in_store(own):
    return {code: key.sku for key, code in held_codes(layout_of(own))}


def sums_broken(*plans):
    """The limits that any shelf is over. A whole check takes longer than the work order."""
    bays = (bay for own in plans for bay in layout_of(own).bays.values())
    return {found.rule for bay in bays for n in bay.shelves for found in fit.sums(bay, n)}


def carry_out(old, new):
    """Does each step on the rack, and gives each row of the moves table to a strict WMS."""
    target, standing = layout_of(new).by_key, {s.key: s.placement for s in layout_of(old).stocks}
    may_overfill = sums_broken(old, new) & OVERFULL
    steps = steps_between(old, new)
    for step in steps:
        for key in step.lift:
            del standing[key]
        standing |= {key: target[key].placement for key in step.put}
        so_far = replace(new, placements=tuple(standing.values()))
        assert may_overfill or not rules_broken(so_far) & OVERFULL, step
    assert not changed_products(replace(new, placements=tuple(standing.values())), new)
    stored = in_store(old)
    for sku, source, to, _, number, *_ in move_rows(new, old)[1:]:
        assert steps[number - 1].sku == sku
        source, to = (code if code != "Staging" else "" for code in (source, to))
        assert not source or stored.pop(source) == sku
        assert to not in stored, steps[number - 1]
        stored |= {to: sku} if to else {}
    assert stored == in_store(new)
    return not may_overfill


def kinds(old, new):
    return [(step.sku, step.kind) for step in steps_between(old, new)]


def test_each_kind_of_change_has_its_step():
    products = [product(sku) for sku in "ABCDEFG"]
    old = plan(products, [at("A"), at("B", 1, 3), at("C"), at("D", 2), at("E", 2), at("G", 3)])
    new = plan(
        products,
        [at("B"), at("C", 3), at("D", 2, 1, "side"), at("E", 2, 2), at("F", 2), at("G", 3)],
    )
    assert sorted(kinds(old, new)) == [
        ("A", "removed"),
        ("B", "facings"),
        ("B", "location"),
        ("C", "moved"),
        ("D", "turned"),
        ("E", "facings"),
        ("F", "added"),
        ("G", "location"),
    ]
    assert count_moves(old, new) == 3


@pytest.mark.parametrize("width", [100, 10])
def test_a_swap_goes_by_way_of_a_trolley_for_room_or_for_codes(width):
    products = [product("A", width), product("B", width)]
    old, new = plan(products, [at("A", 1), at("B", 2)]), plan(products, [at("B", 1), at("A", 2)])
    assert kinds(old, new) == [("A", "aside"), ("B", "moved"), ("A", "moved")]
    assert [row[1:3] for row in move_rows(new, old)[1:]] == [
        ["A01-01-01", "Staging"],
        ["A01-02-01", "A01-01-01"],
        ["Staging", "A01-02-01"],
    ]


def test_a_chain_needs_no_trolley():
    products = [product(sku, 100) for sku in "AB"]
    old, new = plan(products, [at("A", 1), at("B", 2)]), plan(products, [at("A", 2), at("B", 3)])
    assert kinds(old, new) == [("B", "moved"), ("A", "moved")]


def test_neighbours_slide_once_the_gap_is_there_and_before_it_is_needed():
    products = [product("A", 20), product("B", 40), product("C", 60)]
    old = plan(products, [at("A", left=0, location="1"), at("B", left=20, location="2")])
    new = plan(products, [at("B", left=0, location="2"), at("C", left=40, location="3")])
    assert kinds(old, new) == [("A", "removed"), ("B", "slide"), ("C", "added")]


def test_products_may_go_on_sharing_a_code():
    products = [product("A"), product("B")]
    old = plan(products, [at("A", location="X"), at("B", 2, location="Y")])
    new = plan(products, [at("A", location="X"), at("B", location="X")])
    assert kinds(old, new) == [("B", "moved")]


def with_shuffled_codes(stocked, seed):
    codes = [f"L{n}" for n in range(len(stocked.placements) + 1)]
    random.Random(seed).shuffle(codes)
    coded = (replace(p, location=code) for p, code in zip(stocked.placements, codes, strict=False))
    return replace(stocked, placements=tuple(coded))


def test_every_work_order_can_be_carried_out():
    with_room = 0
    for seed in range(600):
        empty = (random_plan, random_row)[seed % 2](seed, 5)
        old, new = random_layout(empty, seed, 0.25), random_layout(empty, -seed - 1, 0.25)
        with_room += carry_out(old, new)
        carry_out(with_shuffled_codes(settled(old), seed), with_shuffled_codes(settled(new), -seed))
    assert with_room > 20


def test_every_work_order_in_bins_can_be_carried_out():
    tried = 0
    for seed in range(600):
        empty = random_bins(seed, 4)
        old, new = (settled(random_layout(empty, n, 0.15)) for n in (seed, -seed - 1))
        if "shelf-length" not in sums_broken(old, new):
            carry_out(old, new)
            tried += 1
    assert tried > 40


def test_a_work_order_with_faces_can_be_carried_out_and_spares_what_stays():
    spared = 0
    for seed in range(280):
        empty = with_random_faces((random_row, random_bins)[seed % 2](seed, 4), seed)
        old, other = (random_layout(empty, n, 0.15) for n in (seed, -seed - 1))
        bay = next(iter(layout_of(old).bays))
        same = [p for p in old.placements if p.bay == bay]
        new = replace(old, placements=(*same, *(p for p in other.placements if p.bay != bay)))
        old, new = settled(old), settled(new)
        if seed % 2 and "shelf-length" in sums_broken(old, new):
            continue
        carry_out(old, new)
        mounts = layout_of(new).rack.mounts
        held = {bin_code(mounts[Spot(o.shelf, o.bay)], o.bin) for o in new.overstock}
        assert held.isdisjoint(row[2] for row in move_rows(new, old)[1:])
        for step in steps_between(old, new):
            if layout_of(new).products[step.sku].max_bays > 1:
                assert bay not in {key.bay for key in (*step.lift, *step.put)}
                spared += any(p.sku == step.sku for p in same)
    assert spared > 20


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ({"A": 1, "C": 1}, [("moved", "BC")]),
        ({"A": 1, "B": 1, "C": 1}, [("added", "C")]),
        ({"A": 1}, [("removed", "B")]),
        ({"A": 2}, [("facings", "AA"), ("removed", "B")]),
        ({"A": 2, "C": 1}, [("facings", "AA"), ("moved", "BC")]),
    ],
)
def test_a_step_is_about_the_face_that_changes(after, expected):
    old, new = (
        row_of_bays(
            [product("P", max_bays=3)], [at("P", 1, n, bay=bay) for bay, n in faces.items()]
        )
        for faces in ({"A": 1, "B": 1}, after)
    )
    steps = steps_between(old, new)
    assert [(s.kind, "".join(spot.bay for spot in s.spots)) for s in steps] == expected
    carry_out(old, new)

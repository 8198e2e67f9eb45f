"""A locked placement keeps its left and its code, under every method and mode."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check, load, optimise
from rackplanner.model.editing.edits import set_locked
from rackplanner.model.layout import layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Key
from rackplanner.solver.anchors import AnchoredShelf, Occupant
from tests.makers import (
    SAMPLE,
    at,
    category,
    filled,
    plan,
    product,
    random_bins,
    random_floor,
    random_plan,
    random_row,
    rows_of,
    shelf,
)
from tests.solver.compiler import checked_mode

pytestmark = pytest.mark.usefixtures("compiled")
STEPS = {"auto": 10_000, "milp": 20, "h1": 1, "h2": 1}
MODES = [{}, {"mode": "rebuild"}, {"max_changes": 3}, {"mode": "rebuild", "place_all": True}]


def solved(start, method="auto", **options):
    result = optimise(start, method=method, iterations=STEPS[method], time_limit=60, **options)
    assert not [note for note in result.notes if "stopped early" in note]
    return result


def locks_of(own):
    layout = layout_of(own)
    return {
        s.key: (s.placement.left, left_of(layout, s.key), codes_of(layout, s), s.placement.facings)
        for s in layout.stocks
        if s.placement.locked
    }


def with_locks(own, seed):
    """Some placements are locked where they stand, and about half of the others are taken off."""
    chance, placements = random.Random(seed), []
    for loose, fixed in zip(own.placements, settled(own).placements, strict=True):
        if chance.random() < 0.3:
            code = fixed.location if seed % 3 else None
            placements.append(replace(fixed, locked=True, location=code))
        elif chance.random() < 0.5:
            placements.append(loose if seed % 2 else fixed)
    return replace(own, placements=tuple(placements))


@pytest.mark.parametrize("seed", range(16))
def test_locks_stand_still(seed):
    maker = [random_plan, random_row, random_plan, random_bins, random_floor][seed % 5]
    empty = replace(maker(seed, 10), bands=seed % 4 > 0)
    start = with_locks(solved(empty).plan, seed)
    methods = ["auto", "milp", "h1", "h2"] if maker is random_plan else ["auto", "milp"]
    for number, options in enumerate(MODES):
        for method in methods if number == seed % 4 else methods[:1]:
            result = solved(start, method, **options)
            assert locks_of(result.plan) == locks_of(start), (method, options)
            assert not [v for v in check(result.plan).violations if v.severity == "error"]


@pytest.mark.parametrize("method", STEPS)
def test_the_room_on_each_side_of_a_lock_is_used_and_no_more(method):
    products = [product("LOCK", 10), product("WIDE", 50, value=9), product("A", 20, min_shelves=0)]
    start = plan(products, [at("LOCK", locked=True, left=35)], [shelf()])
    result = solved(start, method, mode="rebuild")
    assert rows_of(result.plan) == {1: "A1 LOCK1 WIDE1"}
    assert locks_of(result.plan) == locks_of(start)
    assert result.status == "optimal" or method != "milp"


def test_a_lock_that_leaves_no_stretch_long_enough_is_named_as_the_cause():
    start = plan(
        [product("LOCK"), product("WIDE", 60)], [at("LOCK", locked=True, left=45)], [shelf()]
    )
    result = optimise(start, time_limit=60)
    assert result.status == "infeasible"
    assert ("kept", ("LOCK",)) in [(entry.rule, entry.skus) for entry in result.conflict]


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_bands_keep_their_order_around_a_lock_that_has_no_band(method):
    products = [product("A", 60, category="A"), product("B", 30, category="B"), product("LOCK")]
    start = plan(products, [at("LOCK", locked=True, left=30)], [shelf()], map(category, "AB"))
    result = solved(start, method)
    assert [fault.rule for fault in check(result.plan).violations] == ["shelf-count"]
    assert rows_of(solved(replace(start, bands=False), method).plan) == {1: "B1 LOCK1 A1"}


def test_the_search_keeps_its_totals_and_fills_the_sample_around_locks(monkeypatch):
    recounts, full = checked_mode.switch_on(monkeypatch), filled()
    start = with_locks(full, 1)
    result = optimise(start, mode="rebuild", iterations=400_000, time_limit=60)
    assert (result.status, result.notes) == ("feasible", ())
    assert result.value > full.value * Decimal("0.95")
    assert locks_of(result.plan) == locks_of(start) != {}
    assert recounts


def test_sharing_out_equals_trying_every_way():
    outcomes = set()
    for seed in range(200):
        chance = random.Random(seed)
        rooms = tuple(chance.randint(0, 12) for _ in range(3))
        lineup = [Occupant(j, chance.randint(0, 2), chance.randint(1, 6)) for j in range(5)]
        own = AnchoredShelf(
            anchors=[8, 9],
            rooms=rooms,
            bands=[range(3)] * 3,
            no_band=2,
            stood={},
            holds_stretches=False,
        )

        def fits(way, rooms=rooms, lineup=lineup):
            pairs = list(zip(way, lineup, strict=True))
            bands = [each.band for _, each in sorted((n, e._replace(product=0)) for n, e in pairs)]
            used = [sum(each.width for n, each in pairs if n == m) for m in range(3)]
            banded = [band for band in bands if band < 2]
            return banded == sorted(banded) and all(map(int.__le__, used, rooms))

        found = own.shared_out(lineup)
        assert (found is not None) == any(map(fits, itertools.product(range(3), repeat=5)))
        assert found is None or fits([found[j] for j in range(5)])
        outcomes.add(found is None)
    assert outcomes == {True, False}


def test_the_parcel_tape_of_the_sample_stays_where_it_is_locked():
    sample = load(SAMPLE)
    tape = Key("PK-4048", 3)
    result = optimise(set_locked(sample, {tape}, True), iterations=100_000, time_limit=60)
    assert check(result.plan).valid
    assert locks_of(result.plan)[tape] == (102, 102, ("A01-03-03",), 2)

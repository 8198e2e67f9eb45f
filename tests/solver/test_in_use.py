"""Optimise on a plan in use, with jobs pending."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check, optimise
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import checked
from rackplanner.model.places.settling import is_settled, settled
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.reslotting.pending import pending_jobs, pending_products
from rackplanner.solver.request import Request
from rackplanner.solver.running.studies.curve import changes_curve, moves_curve
from tests.makers import at, product, row_of_bays, shelf

pytestmark = pytest.mark.usefixtures("compiled")
PLACES = [(bay, n) for bay in "ABC" for n in (1, 2)]
SEARCH = {"iterations": 60_000, "time_limit": 60}


def row(picks, has_bins):
    """Three bays, each with room for two products."""
    products = [
        product(sku, 50, picks=n, demand=0, min_shelves=1, max_shelves=1, max_facings=1)
        for sku, n in zip("PQRS", picks, strict=True)
    ]
    own = shelf(100, bin_width=50) if has_bins else shelf(100)
    return row_of_bays(products, [], [own], objective="labour")


def laid(own, places, locked=""):
    def one(sku, bay, n):
        where = {"bins": (n,)} if own.has_bins else {"left": Decimal(50 * (n - 1))}
        return replace(at(sku, bay=bay), locked=sku in locked, quantity=Decimal(ord(sku)), **where)

    in_order = sorted(zip(places, "PQRS", strict=True))
    return settled(replace(own, placements=tuple(one(sku, *place) for place, sku in in_order)))


def in_use(own, standing, wanted, locked=""):
    """Everything that stands is locked, which means nothing."""
    return replace(laid(own, wanted, locked), standing=laid(own, standing, "PQRS").placements)


def any_in_use(seed):
    chance = random.Random(seed)
    own = row(chance.sample(range(1, 3_000), 4), has_bins=seed % 2)
    return in_use(own, chance.sample(PLACES, 4), chance.sample(PLACES, 4), "P")


def assert_in_use_as_before(before, after):
    assert replace(after, placements=before.placements) == before
    assert is_settled(checked(after))
    assert [a for a in after.placements if a.locked] == [a for a in before.placements if a.locked]
    assert all(a.quantity == ord(a.sku) for a in after.placements)


@pytest.mark.parametrize("seed", range(5))
def test_a_re_slot_is_the_best_that_keeps_the_locks_and_counts_from_what_stands(seed):
    own = any_in_use(seed)
    now, (lock,) = as_it_stands(own), (a for a in own.placements if a.locked)
    place = lock.bay, lock.bins[0] if lock.bins else int(lock.left) // 50 + 1
    others = itertools.permutations([each for each in PLACES if each != place], 3)
    layouts = [laid(own, [place, *each]) for each in others]
    facts = [(check(p).labour, len(changed_products(now, p)), count_moves(now, p)) for p in layouts]
    change = float(own.labour.change) / 3600
    for method in ({"method": "milp", "time_limit": 60}, SEARCH) if seed == 3 else (SEARCH,):
        for name, limit, n in ("max_changes", 2, 1), ("max_changes", 3, 1), ("max_moves", 2, 2):
            found = optimise(own, **{name: limit}, **method).plan
            assert_in_use_as_before(own, found)
            assert check(found).valid
            assert (0, len(pending_products(found)), count_moves(now, found))[n] <= limit
            best = min(fact[0] for fact in facts if fact[n] <= limit)
            assert check(found).labour == pytest.approx(best)
        result = optimise(own, payback=1, **method)
        assert result.change_hours == pytest.approx(change * len(pending_products(result.plan)))
        best = min(hours + change * changes for hours, changes, _ in facts)
        assert result.labour + result.change_hours == pytest.approx(best)


@pytest.mark.parametrize("has_bins", [False, True])
@pytest.mark.parametrize("limits", [{"payback": 8}, {"max_changes": 0}, {"mode": "rebuild"}])
def test_a_product_that_ends_where_it_stands_leaves_no_job(has_bins, limits):
    best = [("A", 2), ("A", 1), ("B", 2), ("B", 1)]
    own = in_use(row([900, 800, 20, 10], has_bins), best, PLACES[:1:-1])
    found = optimise(own, **limits, **SEARCH).plan
    assert_in_use_as_before(own, found)
    assert pending_jobs(found) == []


def test_fill_keeps_what_is_wanted():
    own = any_in_use(1)
    assert optimise(own, **SEARCH).plan == own


def test_locks_that_exceed_the_limit_are_named():
    own = in_use(row([1, 2, 3, 4], True), PLACES[:4], PLACES[3::-1], "P")
    with pytest.raises(PlanError, match=r"take 2 changes, and the limit is 1\..*unlock P\."):
        optimise(own, max_changes=1)
    with pytest.raises(PlanError, match="take 1 move, and the limit is 0"):
        optimise(own, max_moves=0)


def test_the_curves_count_from_what_stands_and_begin_past_the_locks():
    own = in_use(row([1, 2, 3_000, 4_000], True), PLACES[:4], PLACES[3::-1], "P")
    for count, result in changes_curve(Request(plan=own, payback=8, **SEARCH), lambda: False):
        assert count == len(pending_products(result.plan)) >= 2
    own = replace(own, objective="value")
    moves, result = next(moves_curve(Request(plan=own, **SEARCH), lambda: False))
    assert moves == count_moves(as_it_stands(own), result.plan) == 2


def test_a_plan_with_nothing_pending_is_re_slotted_as_one_that_is_not_in_use():
    plain = laid(row([1, 2, 3_000, 4_000], False), PLACES[2:])
    found = (optimise(p, payback=8, **SEARCH).plan for p in (plain, standing_as_wanted(plain)))
    assert next(found).placements == next(found).placements != plain.placements

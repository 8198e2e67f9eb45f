"""A trial plans on what came earlier, and is judged on what came later."""

import datetime
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from rackplanner import PlanError, optimise
from rackplanner.model.editing.racking.floor_edits import Shape, on_a_floor
from rackplanner.model.work.orders import NO_TRIP, Lines, Orders
from rackplanner.model.work.replay import Replay
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import solve
from rackplanner.solver.running.studies.fair_trial import best_half_life, trial_of, trial_request
from tests.makers import at, product, row_of_bays, shelf

pytestmark = pytest.mark.usefixtures("compiled")
PRODUCTS = [product(sku, 100, picks=1, min_shelves=1) for sku in "PQR"]
PLACES = [at(sku, bay=bay) for sku, bay in zip("PQR", "ABC", strict=True)]
ROW = row_of_bays(PRODUCTS, PLACES, [shelf(100, reach=0)], objective="labour")
REQUEST = Request(plan=ROW, mode="rebuild", time_limit=30)


def orders(days, a_day=20):
    """`days` has the one SKU that is ordered on each."""
    product = np.repeat(["PQR".index(sku) for sku in days], a_day)
    count = np.arange(len(product))
    lines = Lines(
        name="lines.csv",
        skus=tuple("PQR"),
        product=product,
        day=count // a_day,
        order=count,
        trip=np.full(len(count), NO_TRIP),
        units=np.zeros(len(count)),
        weeks=len(days) / 7,
        first=datetime.date(2026, 3, 2),
        days=len(days),
    )
    return Orders(lines)


def trial(own):
    return trial_of(ROW, solve(trial_request(REQUEST, own)).plan.placements, own)


def test_steady_demand_keeps_the_promise():
    found = trial(orders("R" * 28))
    assert found.sentence == "On 2 weeks of later orders, this saved 80% (it promised 80%)."
    assert found.warning == ""


def test_it_never_sees_the_later_orders_and_says_when_nothing_is_saved():
    own = orders("R" * 7 + "P" * 7)
    assert [p.picks for p in trial_request(REQUEST, own).plan.products] == [0, 0, 140]
    found = trial(own)
    assert "this saved nothing: it took" in found.sentence
    assert "(it promised 80%)" in found.sentence
    assert "too short" in found.warning


def test_one_day_cannot_be_parted():
    with pytest.raises(PlanError, match="too short"):
        trial(orders("R"))


@pytest.mark.parametrize("days", [2, 9, 27, 30, 56, 84, 400])
def test_the_two_parts_make_the_whole(days):
    whole = orders("P" * days, 1).lines
    earlier, later = whole.parted()
    assert [*earlier.order, *later.order] == [*whole.order]
    assert (later.first - earlier.last).days == 1
    assert (earlier.days, later.days) == (len(earlier.day), len(later.day))
    assert earlier.weeks + later.weeks == pytest.approx(whole.weeks)
    assert later.days <= min(earlier.days, 91)


def test_a_half_life_is_picked_only_where_it_does_better():
    assert best_half_life(REQUEST, orders("Q" * 40 + "R" * 44), solve).weeks == 2
    assert best_half_life(REQUEST, orders("R" * 84), solve).weeks is None


def test_a_product_that_was_never_ordered_is_named_when_it_loses_its_place():
    products = [product("OLD", 100, picks=0, min_shelves=0), product("BUSY", 100, picks=50)]
    own = row_of_bays(products, [at("OLD", bay="A")], [shelf(100)], "A")
    (note,) = optimise(own, mode="rebuild").notes
    assert "no picks is taken off the rack: OLD" in note


def test_traffic_counts_the_walks_past_each_bay():
    floor = on_a_floor(ROW, Shape(aisles=2, bays=3, pitch=Decimal(300)))
    far = max((b for b in floor.bays if b.aisle == floor.aisles[0].name), key=lambda b: b.along)
    floor = replace(floor, placements=(at("P", bay=far.name),))
    passes = Replay(floor, orders("P" * 7, 1).lines, 1).passes
    assert passes == [
        0 if bay.aisle != far.aisle else 7 if bay.along == far.along else 14 for bay in floor.bays
    ]

"""`direct_hours` is the one cost of an option. Whatever counts it in its own way must agree."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from rackplanner import Labour, check
from rackplanner.model.editing.edits import put, with_placements
from rackplanner.model.layout import layout_of
from rackplanner.model.work.changes import changed_products
from rackplanner.model.work.direct import Hours
from rackplanner.model.work.labour import direct_hours, with_rates
from rackplanner.model.work.replay import Replay
from rackplanner.rules.advice import Adviser
from rackplanner.solver.methods.milp import goals
from rackplanner.solver.methods.milp.constraints import model_of
from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.problem.grid import to_facings
from rackplanner.solver.problem.routing import true_cost
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from rackplanner.solver.summary import cheaper_in_reserve
from tests.makers import at, history_of, random_bins, random_floor, random_row

MAKERS = [random_row, random_bins, random_floor]
pytestmark = pytest.mark.parametrize("seed", range(18))


@cache
def stocked(seed, variant=0):
    """A valid plan for labour, with some products turned, on several shelves, or left out."""
    chance, own = random.Random(f"{seed} {variant}"), MAKERS[seed % 3](seed, 8, 3)
    products = (
        replace(p, min_shelves=0, cluster=None, demand=Decimal(7 * n))
        for n, p in enumerate(own.products)
    )
    timings = replace(own.labour, reserve=Decimal(20 + seed), speed=Decimal("1.25"))
    own = replace(own, products=tuple(products), bands=False, objective="labour", labour=timings)
    for product in chance.choices(own.products, k=14):
        places = Adviser(layout_of(own), product.sku).places(chance.randint(1, 3))
        # The solver never turns a square product.
        places = [p for p in places if p.orientation == "front" or product.width != product.depth]
        if places and check(more := put(own, [chance.choice(places)])).valid:
            own = more
    assert own.placements
    return own


def hours_of_each(own):
    layout = layout_of(own)
    return [direct_hours(layout.holding(sku)) for sku in layout.products]


def total_hours(own):
    return sum(hours.total for hours in hours_of_each(own))


def test_the_solvers_cost_of_each_product(seed):
    own = stocked(seed)
    problem, placed = problem_of(Request(plan=own)), arrangement_of(own, own.placements)
    each = problem.costs.of_products(placed, problem.at(problem.boxes, placed))
    scale = problem.costs.scale
    assert list(each * scale) == pytest.approx([hours.total for hours in hours_of_each(own)])
    assert problem.cost_of(placed) * scale == pytest.approx(total_hours(own))
    assert true_cost(problem, placed) * scale == pytest.approx(check(own).labour)


@pytest.mark.parametrize("payback", [None, 3])
def test_the_milps_objective_and_the_cost_of_changes(seed, payback):
    old, new = stocked(seed, 1), stocked(seed)
    problem = problem_of(Request(plan=old, mode="rebuild", payback=payback))
    placed, hours = arrangement_of(old, new.placements), total_hours(new)
    if payback:
        hours += len(changed_products(old, new)) * float(old.labour.change) / 3600 / payback
    assert problem.cost_of(placed) * problem.costs.scale == pytest.approx(hours)
    model, facings = model_of(problem), to_facings(problem, placed)
    gain = goals.gain(model)
    engine = Engine(model)
    engine.maximise(gain)
    columns, values = engine._values(facings)
    engine.highs.changeColsBounds(len(columns), columns, values, values)
    assert -engine.run(600).objective * problem.costs.scale == pytest.approx(hours)


def test_a_replay_of_one_pick_to_a_trip(seed):
    chance, own = random.Random(seed), replace(stocked(seed), labour=Labour(speed=Decimal(2)))
    lines = history_of(
        own, [[(p.sku, chance.randint(1, 9))] for p in chance.choices(own.products, k=60)], 14
    )
    picks, units = (np.bincount(lines.product, n, len(own.products)) for n in (None, lines.units))
    own = replace(own, products=tuple(with_rates(own, picks, units, lines.weeks)))
    expected = Hours(*map(sum, zip(*hours_of_each(own), strict=True)))
    assert Replay(own, lines, orders_per_trip=1).hours == pytest.approx(expected)


def test_the_advice_on_a_further_place(seed):
    own = replace(stocked(seed), labour=Labour())  # at one pick a trip, a floor has no routes
    for number, product in enumerate(own.products):
        adviser, shortfalls = Adviser(layout_of(own), product.sku), []
        spots = set(layout_of(own).shelves) - set(layout_of(own).spots_of(product.sku))
        for spot, way in itertools.product(spots, ["front", "side"]):
            new = at(product.sku, spot.shelf, 2, way, bay=spot.bay)
            hours = hours_of_each(with_placements(own, [*own.placements, new]))[number].total
            assert adviser.hours(new) == pytest.approx(hours)
            shortfalls.append(hours - adviser._work_on(2)(spot, way))
        # The quick measure leaves out the picks from its other shelves, which no place changes.
        assert shortfalls == pytest.approx(shortfalls[:1] * len(shortfalls))


def test_what_would_be_cheaper_in_the_reserve(seed):
    own = replace(stocked(seed), labour=Labour(reserve=Decimal(20)))
    pairs = zip(hours_of_each(own), hours_of_each(replace(own, placements=())), strict=True)
    extra = [placed.total - left_out.total for placed, left_out in pairs]
    expected = {p.sku: more for p, more in zip(own.products, extra, strict=True) if more > 1e-9}
    assert cheaper_in_reserve(own) == pytest.approx(expected)

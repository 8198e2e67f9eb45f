"""Sorting answers a full floor of bins at once, with or without a price on changes."""

import random
from dataclasses import replace
from decimal import Decimal
from functools import cache

import highspy
import numpy as np
import pytest

from rackplanner import Aisle, Bay, Labour, check, optimise
from rackplanner.model.work.changes import changed_products
from rackplanner.solver.methods.slotting.sorting import Sorter
from rackplanner.solver.problem.start import start_of
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Request
from tests.makers import at, product, row_of_bays, shelf

pytestmark = pytest.mark.usefixtures("compiled")


@cache
def full_floor(picks_per_trip=1):
    """300 products at random in 320 bins. Every tenth is locked."""
    chance, names = random.Random(1), [f"{aisle}-{n}" for aisle in range(4) for n in range(10)]
    bins = [(name, number) for name in names for number in (1, 2) for _ in range(4)]
    chance.shuffle(bins)
    products = [
        product(f"P{n}", None, None, picks=round(400 / (n + 2), 2), max_facings=1, max_shelves=1)
        for n in range(300)
    ]
    placements = [
        at(p.sku, number, bay=name, locked=n % 10 == 5)
        for n, (p, (name, number)) in enumerate(zip(products, bins, strict=False))
    ]
    made = row_of_bays(products, placements, [shelf(bin_width=25)] * 2, names)
    return replace(
        made,
        aisles=tuple(Aisle(name=str(n), across=Decimal(900 * n)) for n in range(4)),
        bays=tuple(
            Bay(name=name, aisle=name[0], side="left", along=Decimal(300 * int(name[2]) + 50))
            for name in names
        ),
        labour=Labour(picks_per_trip=Decimal(picks_per_trip)),
    )


def least_cost(problem):
    """With one bin each and no routes it is an assignment, which an LP solves exactly."""
    highs, home = highspy.Highs(), problem.home[np.argsort(problem.home[:, 0])]
    cost = np.outer(problem.costs.picks, problem.costs.seconds) + problem.costs.change
    cost[home[:, 0], home[:, 1]] -= problem.costs.change
    lower, index = np.zeros(cost.shape), np.arange(cost.size, dtype=np.int32).reshape(cost.shape)
    lower[problem.locked[:, 0], problem.locked[:, 1]] = 1
    highs.silent()
    highs.addVars(cost.size, lower.ravel(), np.ones(cost.size))
    highs.changeColsCost(cost.size, index.ravel(), cost.ravel())
    for rows, least, most in (index, 1, 1), (index.T, 0, 4):
        for row in rows:
            highs.addRow(least, most, len(row), row.copy(), np.ones(len(row)))
    highs.run()
    return highs.getInfo().objective_function_value


@pytest.mark.parametrize("weeks", [4, 26, 1e6])
def test_a_sort_alone_finds_nearly_all_that_changes_can_save(weeks):
    start = start_of(problem_of(Request(plan=full_floor(), payback=weeks).prepared()))
    problem, standing = start.problem, start.problem.cost_of(start.arrangement)
    placed = Sorter(problem, start.arrangement).best(random.Random(0), 0, lambda: False)
    assert problem.allows(placed)
    assert standing - problem.cost_of(placed) > 0.95 * (standing - least_cost(problem)) > 0


@pytest.mark.parametrize("picks_per_trip", [1, 6])
def test_a_single_step_rebuilds_a_full_floor_or_reslots_it_within_a_limit(picks_per_trip):
    floor = full_floor(picks_per_trip)
    rebuilt = optimise(floor, mode="rebuild", iterations=1, time_limit=60)
    limited = optimise(floor, max_changes=40, iterations=1, time_limit=60)
    before = check(floor).labour
    assert rebuilt.labour < 0.8 * before
    assert 20 < len(changed_products(floor, limited.plan)) <= 40
    assert before - limited.labour > 0.5 * (before - rebuilt.labour)

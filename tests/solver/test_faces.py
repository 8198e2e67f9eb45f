"""Optimise keeps each product's number of faces, and leaves overstock alone."""

import itertools
import math
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check, optimise
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Apart, Overstock
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.arrangements import as_arrangement
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Request
from rackplanner.solver.running.studies.bays_curve import bays_curve
from rackplanner.solver.running.studies.fewest_bays import fewest_bays
from tests.makers import (
    at,
    product,
    random_bins,
    random_row,
    row_of_bays,
    shelf,
    with_random_apart,
    with_random_faces,
)
from tests.solver.brute_force import (
    cost,
    is_closest_kind,
    is_valid,
    keeps,
    laid,
    restocked,
    stances,
)

pytestmark = pytest.mark.usefixtures("compiled")

ASKED = [
    {"mode": "fill"},
    {"mode": "rebuild"},
    {"max_moves": 1},
    {"max_changes": 1},
    {"payback": 4},
]


def face_counts(own):
    return {sku: len({s.key.bay for s in stocks}) for sku, stocks in layout_of(own).by_sku.items()}


def tiny_rack_with_faces(seed):
    """A valid plan in which a product has several faces, and every valid layout of its rack."""
    for attempt in itertools.count():
        name = f"{seed}/{attempt}"
        own = (random_row, random_bins)[seed % 2](name, 2)
        own = with_random_faces(with_random_apart(own, name) if seed % 3 else own, name)
        if len(own.shelves) > 4 or all(p.max_bays == 1 for p in own.products):
            continue
        if not any(p.picks or p.demand for p in own.products):
            continue
        each = [stances(own, p) for p in own.products]
        if max(map(len, each)) > 30:
            continue
        options = [
            [way for way in ways if is_closest_kind(laid(replace(own, products=(p,)), way))]
            for p, ways in zip(own.products, each, strict=True)
        ]
        if math.prod(map(len, options)) > 150:
            continue
        layouts = (laid(own, itertools.chain(*ways)) for ways in itertools.product(*options))
        layouts = list(filter(is_valid, layouts))
        starts = [one for one in layouts if max(face_counts(one).values(), default=0) > 1]
        if len(starts) > 1:
            break
    start = random.Random(seed).choice(starts)
    first, *rest = start.placements
    return replace(start, placements=(replace(first, locked=seed % 5 == 4), *rest)), layouts


def is_allowed(start, own, mode=None, max_moves=math.inf, max_changes=math.inf, payback=None):
    before = face_counts(start)
    return (
        all(count == before.get(sku, 1) for sku, count in face_counts(own).items())
        and keeps([p for p in start.placements if p.locked or mode == "fill"], own.placements)
        and count_moves(start, own) <= max_moves
        and len(restocked(start, own)) <= max_changes
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_search_and_the_milp_agree_with_brute_force(seed):
    start, layouts = tiny_rack_with_faces(seed)
    asked = ASKED[seed % len(ASKED)]
    weeks = asked.get("payback")
    best = min(cost(own, start, weeks) for own in layouts if is_allowed(start, own, **asked))
    for method in {"method": "milp"}, {"iterations": 2_000}:
        result = optimise(start, time_limit=60, **asked, **method)
        assert not any("stopped early" in note for note in result.notes)
        assert is_valid(result.plan)
        assert is_allowed(start, result.plan, **asked)
        assert result.plan.overstock == start.overstock
        if "method" in method or result.status == "optimal":
            assert result.status == "optimal"
            assert cost(result.plan, start, weeks) == pytest.approx(best)
        assert result.bound * (-1 if result.plan.objective == "value" else 1) <= best + 1e-6


def far_from_the_start(**more):
    """A has a face in each of the last two of four bays. Each bay has one bin."""
    busy = product("A", picks=500, max_bays=2, max_facings=1, **more)
    stood = [at("A", bay=bay, bins=(1,), quantity=n) for bay, n in (("C", 5), ("D", 7))]
    return replace(row_of_bays([busy], stood, [shelf(bin_width=100)], "ABCD"), objective="labour")


def test_two_faces_that_move_are_one_change_and_each_takes_its_quantity():
    start = far_from_the_start()
    result = optimise(start, max_changes=1, time_limit=60)
    assert result.status == "optimal"
    assert changed_products(start, result.plan) == {"A"}
    assert [(p.bay, p.quantity) for p in result.plan.placements] == [("A", 5), ("B", 7)]


def test_the_search_moves_faces_around_overstock():
    start = replace(far_from_the_start(), overstock=(Overstock(sku="A", bay="A", shelf=1, bin=1),))
    result = optimise(start, payback=1_000, iterations=2_000)
    assert [p.bay for p in result.plan.placements] == ["B", "C"]
    assert check(result.plan).valid


def test_faces_that_trade_places_are_no_change():
    request = Request(plan=far_from_the_start(), max_changes=0).prepared()
    problem, traded = problem_of(request), as_arrangement([(0, 3, 1), (1, 2, 1)])
    assert problem.changes_of(traded) == problem.moves_of(traded) == 0
    assert PlanMaker(request, problem).plan_with(traded) == request.plan


def test_a_product_is_not_kept_from_its_own_faces():
    start = replace(
        far_from_the_start(groups=["g"]), apart=(Apart(first="g", second="g", within="aisle"),)
    )
    other = replace(start.products[0], sku="B", picks=Decimal(1), min_shelves=0)
    result = optimise(
        replace(start, products=(*start.products, other)), mode="rebuild", iterations=500
    )
    assert [(p.sku, p.bay) for p in result.plan.placements] == [("A", "A"), ("A", "B")]


def test_a_product_in_too_many_bays_is_cut_down():
    start = far_from_the_start()
    start = replace(start, placements=(at("A", bay="B"), *start.placements))
    assert face_counts(optimise(start, mode="rebuild", iterations=500).plan) == {"A": 2}


def test_faces_that_cannot_share_the_supply_are_a_conflict_with_the_real_sku():
    result = optimise(far_from_the_start(supply=1), mode="rebuild", time_limit=60)
    assert result.status == "infeasible"
    assert {(each.rule, each.skus) for each in result.conflict} >= {("supply", ("A",))}
    assert any("A keeps its 2 pick faces" in note for note in result.notes)


def test_the_fewest_bays_have_room_for_every_face():
    request = Request(plan=far_from_the_start(), mode="rebuild", iterations=500, time_limit=60)
    need = fewest_bays(request, lambda: False)
    assert need.bays == 2
    assert face_counts(next(bays_curve(request, need, lambda: False))) == {"A": 2}

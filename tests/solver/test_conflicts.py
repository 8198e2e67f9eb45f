import itertools
import json
import math
from dataclasses import replace

import pytest

from rackplanner import check, load, optimise
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.layout import layout_of
from rackplanner.rules.kinds import BARS
from rackplanner.rules.obstacles import obstacles
from rackplanner.rules.validator import report_on
from rackplanner.solver.conflicts.narrowing import narrow, suspects
from rackplanner.solver.problem.rules.demands import demands_of
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import checked_cures
from rackplanner.solver.running.studies.curve import moves_curve
from tests.makers import DATA, at, plan, product, rack, random_plan, shelf
from tests.solver.brute_force import (
    allowed,
    is_closest_kind,
    is_valid,
    keeps,
    laid,
    stances,
    tiny_rack,
)
from tests.solver.test_methods import SEEDS

pytestmark = pytest.mark.usefixtures("compiled")
EXPECTED = json.loads((DATA / "conflicts" / "expected.json").read_text())
MOST_TRIES = 2_000


def left_out(own):
    return sorted({p.sku for p in own.products if p.min_shelves} - {p.sku for p in own.placements})


def cures_of(own, result):
    return list(checked_cures(Request(plan=own), result, lambda: False))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_known_conflict(name):
    own, expected = load(DATA / "conflicts" / name), EXPECTED[name]
    result = optimise(own, time_limit=60)
    blamed = {sku for entry in result.conflict for sku in entry.skus}
    assert result.status == "infeasible"
    assert {entry.rule for entry in result.conflict} >= set(expected["rules"])
    assert blamed >= set(expected["skus"])
    assert blamed.isdisjoint(expected["not_skus"])
    assert left_out(result.plan) == expected["left_out"]
    found = cures_of(own, result)
    assert found
    assert all(check(cure.plan).valid for cure in found)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("kept-in-the-way", "Unlock WIDE and let it move"),
        ("overfull", "Make BOX0 optional"),
        ("band-too-thin", "Lower the share of Cables to"),
    ],
)
def test_the_cure_that_a_person_would_think_of_is_offered(name, label):
    own = load(DATA / "conflicts" / f"{name}.rackplan")
    assert any(cure.label.startswith(label) for cure in cures_of(own, optimise(own, time_limit=60)))


def test_a_conflict_is_told_in_few_sentences():
    assert optimise(
        load(DATA / "conflicts" / "kept-in-the-way.rackplan"), time_limit=60
    ).reasons == (
        "Shelf 1 is 200 cm long.",
        "WIDE is locked on shelf 1, with 4 facings (180 cm).",
        "DRUM must be placed. DRUM is 38 cm deep, too deep for shelf 2.",
    )


def test_a_conflict_that_is_not_narrowed_says_nothing_untrue():
    """Before it is narrowed, it has every demand, and each is told as a fact."""
    sizes = {"height": 10, "weight": 1, "can_turn": True}
    products = [product("NEW", min_shelves=1, **sizes), product("OLD", **sizes)]
    products += [product("TALL", height=90, min_shelves=1), product("SPARE", min_shelves=0)]
    own = plan(products, [at("OLD")], [shelf(height=30, max_item_weight=5)])
    demands = demands_of(Request(plan=own))
    assert [demand for demand in demands if demand.kind in BARS and demand.subject != "TALL"] == []
    assert {("shelf-height", "TALL"), ("min_shelves", "NEW")} <= set(demands)
    assert "SPARE" not in {demand.subject for demand in demands}


def test_a_fault_planted_in_a_large_rack():
    own = rack("large-250")
    victim = next(
        p.sku for p in own.products[100:] if p.min_shelves and not p.cluster and not p.tags
    )
    own = change_products(own, {victim: {"height": own.shelves[0].height + 1}})
    request = Request(plan=own)
    demands = next(suspects(request, obstacles(own)))
    blamed, is_narrowed = narrow(request, demands, math.inf, lambda so_far: None)
    assert is_narrowed
    assert set(blamed) == {("min_shelves", victim), ("shelf-height", victim)}
    result = optimise(own, iterations=100_000)
    assert result.status == "infeasible"
    assert {sku for entry in result.conflict for sku in entry.skus} == {victim}
    assert "shelf-height" in {entry.rule for entry in result.conflict}
    assert left_out(result.plan) == [victim]


def test_of_far_too_many_products_the_most_valuable_are_placed():
    products = [product(f"P{n:04}", value=1 + n * 7919 % 2000) for n in range(2000)]
    result = optimise(plan(products, shelves=[shelf(250)] * 4), iterations=100_000)
    values = {p.sku: p.value for p in products}
    assert result.status == "infeasible"
    assert sorted(values[p.sku] for p in result.plan.placements) == list(range(1901, 2001))
    assert is_closest_kind(result.plan)


def test_the_curve_rises_with_the_moves():
    products = [
        product(sku, 50, value=n, min_shelves=0, max_shelves=1, max_facings=1)
        for n, sku in enumerate("ABCD", 1)
    ]
    start = plan(products, [at("A"), at("B")], [shelf()])
    curve = moves_curve(Request(plan=start, time_limit=60), lambda: False)
    assert [(moves, result.value) for moves, result in curve] == [(0, 3), (1, 6), (2, 7)]


def _breaks(entry, violation):
    """Whether the violation is of just what the entry asks."""
    if violation.rule != entry.rule:
        return False
    if entry.category is not None:
        return violation.category == entry.category
    if entry.rule in ("shelf-length", "shelf-load"):
        return violation.shelves == entry.shelves
    is_same_side = ("at most" in entry.message) == ("at most" in violation.message)
    return violation.skus == entry.skus and is_same_side


def _can_hold(own, entries, known):
    """None if there are too many layouts to try. `known` has the violations of those tried."""
    kept = [
        p
        for p in own.placements
        if any(e.rule == "kept" and (e.skus, e.shelves) == ((p.sku,), (p.shelf,)) for e in entries)
    ]
    named = {name for entry in entries for name in (*entry.skus, entry.category) if name}
    involved = tuple(p for p in own.products if {p.sku, p.category} & named)
    own = replace(own, products=involved, placements=())

    def holds(placements, among, entries):
        # Not through `check`, as checking each of so many twice would take minutes.
        key = *(p.sku for p in among), *placements
        if key not in known:
            layout = layout_of(laid(replace(own, products=among), placements))
            known[key] = report_on(layout).violations
        return not any(_breaks(entry, violation) for entry in entries for violation in known[key])

    alone = [entry for entry in entries if entry.category is None and entry.rule != "cluster"]
    options = [
        [
            s
            for s in stances(own, p, 4)
            if keeps([k for k in kept if k.sku == p.sku], s) and holds(s, (p,), alone)
        ]
        for p in own.products
    ]
    if not all(options):
        return False

    def verdicts(placements, count):
        """One for each layout that is tried. More products never mend what is in `alone`."""
        if count == len(options):
            yield holds(placements, own.products, entries)
        elif holds(placements, own.products[:count], alone):
            for stance in options[count]:
                yield from verdicts([*placements, *stance], count + 1)
        else:
            yield False

    tries = verdicts([], 0)
    if any(itertools.islice(tries, MOST_TRIES)):
        return True
    return False if next(tries, None) is None else None


def test_conflicts_are_true_and_have_nothing_to_spare():
    settled = 0
    for seed in (seed for seed in SEEDS if not any(is_valid(own) for own in allowed(seed)[1])):
        own, known = tiny_rack(seed, random_plan)[0], {}
        result = optimise(own, time_limit=60)
        verdicts = [
            _can_hold(own, [e for e in result.conflict if e is not spare], known)
            for spare in result.conflict
        ]
        whole = _can_hold(own, result.conflict, known)
        assert whole is not True, seed
        assert False not in verdicts, seed
        settled += whole is False and all(verdicts)
        assert all(
            check(cure.plan).valid
            for cure in itertools.islice(checked_cures(Request(plan=own), result, lambda: False), 2)
        )
    assert settled >= 15

"""Every product gets a place, as far as they fit."""

import json
import runpy
from dataclasses import replace
from importlib.metadata import version

import pytest

from rackplanner import optimise, save
from rackplanner.cli import main
from rackplanner.model.plan import weekly
from rackplanner.solver.request import Request, suitable_seconds
from rackplanner.solver.running.driver import solve
from tests.makers import (
    at,
    plan,
    product,
    rack,
    random_bins,
    random_plan,
    random_row,
    row_of_bays,
    shelf,
)
from tests.off_the_clock import ALREADY_OVER
from tests.solver.brute_force import allowed, closeness, cost, is_valid, tiny_rack

pytestmark = pytest.mark.usefixtures("compiled")


def optional(own):
    return replace(own, products=tuple(replace(p, min_shelves=0) for p in own.products))


def mostly_optional(maker):
    def make(seed, products):
        made = maker(seed, products)
        kept = len(seed) % 2
        return replace(made, products=made.products[:kept] + optional(made).products[kept:])

    return make


MAKERS = [mostly_optional(maker) for maker in (random_plan, random_row, random_bins)]


def left_out(own):
    """The worth of the optional products that have no place, and their number."""
    placed = {p.sku for p in own.placements}
    out = [p for p in own.products if p.min_shelves == 0 < p.max_shelves and p.sku not in placed]
    return sum(p.value if own.objective == "value" else weekly(p)[0] for p in out), len(out)


@pytest.mark.parametrize("seed", range(15))
def test_it_leaves_out_the_least_and_then_costs_the_least(seed):
    maker, mode = MAKERS[seed % 3], "rebuild" if seed % 4 == 0 else "fill"
    start, layouts = tiny_rack(seed, maker)[0], allowed(seed, mode, maker=maker)[1]
    method = "milp" if seed % 2 else "auto"
    result = optimise(start, mode=mode, method=method, place_all=True, time_limit=60)
    if valid := [own for own in layouts if is_valid(own)]:
        best = min((left_out(own), cost(own)) for own in valid)
        assert result.status == "optimal"
        assert (left_out(result.plan), cost(result.plan)) == (best[0], pytest.approx(best[1]))
    elif layouts:
        assert result.status == "infeasible"
        best = min((closeness(own)[:2], left_out(own)) for own in layouts)
        assert (closeness(result.plan)[:2], left_out(result.plan)) == best


@pytest.mark.skipif(not version("pulp").startswith("3."), reason="the reference needs PuLP 3")
def test_it_equals_the_reference_on_racks_whose_products_are_made_required(
    shared, tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(shared / "reference")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    reference, compared = runpy.run_path(str(shared / "reference" / "options.py")), 0
    for seed in range(16):
        own = optional((random_row if seed % 2 else random_bins)(seed, 3, 3))
        required = tuple(replace(p, min_shelves=1) for p in own.products)
        save(replace(own, products=required), tmp_path / "a.rackplan")
        answer = reference["solve"](reference["rules"].load(tmp_path / "a.rackplan"), 60)[0]
        if answer["status"] == "optimal":
            result, compared = optimise(own, place_all=True, time_limit=60), compared + 1
            assert (result.status, left_out(result.plan)[1]) == ("optimal", 0)
            assert cost(result.plan) == pytest.approx(answer["cost"], rel=1e-5)
    assert compared >= 3


def slow_movers(count=4):
    slow = [product(f"S{n}", 30, picks=n, demand=40, min_shelves=0) for n in range(count)]
    return row_of_bays([*slow, product("FAST", 30, picks=90, min_shelves=0)], bays="A")


def test_the_answer_says_what_would_be_cheaper_in_the_reserve(tmp_path, capsys):
    save(
        replace(slow_movers(), labour=replace(row_of_bays().labour, reserve=200)),
        tmp_path / "a.rackplan",
    )
    words = ["optimise", str(tmp_path / "a.rackplan"), "-o", str(tmp_path / "b.rackplan"), "--json"]
    answers = []
    for flags in [], ["--place-all"]:
        assert main([*words, "--time-limit", "60", *flags]) == 0
        answers.append(json.loads(capsys.readouterr().out))
    thrifty, full = answers
    assert thrifty["cheaper_in_reserve"] == {}
    assert thrifty["labour"] < full["labour"]
    assert sorted(full["cheaper_in_reserve"]) == ["S0", "S1", "S2", "S3"]
    assert full["cheaper_in_reserve"]["S0"] == pytest.approx(40 / 2 * 300 / 3600)
    assert full["notes"][0].startswith("4 products would be cheaper in the reserve, by ")


@pytest.mark.parametrize("method", ["auto", "h1", "h2"])
def test_required_products_come_first_and_then_the_most_valuable(method):
    products = [product("MUST", 40, value=0), product("OFF", 10, min_shelves=0, max_shelves=0)]
    products += [product(f"P{n}", 30, value=n, min_shelves=0) for n in range(4)]
    own = plan(products, shelves=[shelf()])
    steps = 50_000 if method == "auto" else 3
    result = optimise(own, method=method, place_all=True, iterations=steps, time_limit=60)
    assert {p.sku for p in result.plan.placements} == {"MUST", "P3", "P2"}


def test_a_required_product_that_never_fits_does_not_keep_the_others_out():
    own = slow_movers()
    own = replace(own, products=(*own.products, product("HUGE", 500, picks=1)))
    result = optimise(own, place_all=True, iterations=50_000, time_limit=60)
    assert (result.status, left_out(result.plan)) == ("infeasible", (0, 0))


def test_the_search_alone_fills_a_rack_that_is_too_small():
    own = optional(rack("zone-60"))
    own = replace(
        own, bays=own.bays[:1], shelves=tuple(s for s in own.shelves if s.bay == own.bays[0].name)
    )
    thrifty, full = (
        optimise(own, place_all=flag, iterations=200_000, time_limit=60) for flag in (False, True)
    )
    assert full.status == "feasible"
    assert (0, 0) < left_out(full.plan) < left_out(thrifty.plan)


def test_a_reslot_can_keep_what_is_placed_without_adding_more():
    own = replace(slow_movers(), placements=(at("S1", bay="A"), at("S2", bay="A")))
    result = solve(Request(plan=own, payback=8, keep_placed=True, time_limit=60))
    assert {p.sku for p in result.plan.placements} - {"FAST"} == {"S1", "S2"}


def test_an_answer_that_changes_nothing_says_whether_that_is_proved():
    best = optimise(slow_movers(), time_limit=60).plan
    assert optimise(best, time_limit=60).notes == (
        "It is proved that no allowed change would be better.",
    )
    full = optimise(rack("zone-60"), iterations=20_000, time_limit=60).plan
    (note,) = optimise(full, mode="rebuild", time_limit=ALREADY_OVER, stop=lambda: True).notes
    assert note.endswith("that proves nothing.")
    (note,) = optimise(full, max_changes=0, time_limit=ALREADY_OVER).notes
    assert note.startswith("Time ran out")


@pytest.mark.parametrize(("count", "seconds"), [(1_000, 5), (1_001, 10), (5_000, 30), (20_000, 60)])
def test_the_default_time_suits_the_size(count, seconds):
    assert suitable_seconds(replace(plan(), products=(product("A"),) * count)) == seconds

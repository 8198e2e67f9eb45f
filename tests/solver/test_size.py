"""The fewest bays that hold every product that can fit."""

import json
from dataclasses import replace

import pytest

from rackplanner import check, load, optimise, save
from rackplanner.cli import main
from rackplanner.model.editing.racking.bay_edits import with_bay_count
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import bay_names
from rackplanner.solver.request import Request
from rackplanner.solver.running.studies.fewest_bays import fewest_bays, without
from tests.makers import (
    at,
    category,
    plan,
    product,
    random_bins,
    random_floor,
    random_plan,
    random_row,
    row_of_bays,
    shelf,
)

pytestmark = pytest.mark.usefixtures("compiled")


def need_of(own, **more):
    request = Request(plan=own, **{"mode": "rebuild", "time_limit": 200} | more)
    return fewest_bays(request, lambda: False)


def boxes(count, width=60, **more):
    return [product(f"P{n}", width, min_shelves=0, max_facings=1, **more) for n in range(count)]


def holds_all(own, count):
    required = tuple(
        replace(p, min_shelves=max(p.min_shelves, min(1, p.max_shelves)), value=p.value * 0)
        for p in own.products
    )
    sized = replace(with_bay_count(own, count), products=required, objective="value")
    status = optimise(sized, mode="rebuild", time_limit=60).status
    assert status in ("optimal", "infeasible")
    return status == "optimal"


@pytest.mark.parametrize("seed", range(8))
def test_it_is_the_first_count_that_holds_them_all(seed):
    own = [random_plan, random_row, random_bins, random_floor][seed % 4](f"size {seed}", 6)
    need = need_of(own)
    rest = without(own, need.never_fit)
    sized = replace(with_bay_count(rest, need.bays), placements=need.placements)
    assert check(sized).valid
    assert len(layout_of(sized).by_sku) + len(need.never_fit) == len(own.products)
    assert need.at_least == need.bays
    assert not any(holds_all(rest, count) for count in range(1, need.bays))


def test_length_alone_does_not_decide():
    need = need_of(plan(boxes(7), shelves=[shelf()] * 2))
    assert (need.bays, need.is_proved, need.never_fit) == (4, True, {})


def test_loads_can_ask_for_many_more_bays_than_lengths():
    heavy = boxes(9, 5, weight=6, max_deep=1)
    assert need_of(plan(heavy, shelves=[shelf(max_load=10)])).bays == 9


def test_fewer_bays_are_answered_but_none_with_a_lock_is_dropped():
    own = row_of_bays(boxes(2, picks=1), [at("P0", bay="C")], bays="ABCD")
    assert need_of(own).bays == 1
    assert need_of(own, keeps_bays=True).bays == 4
    assert need_of(replace(own, placements=(at("P0", bay="C", locked=True),))).bays == 3


def test_products_that_fit_only_an_earlier_bay_do_not_grow_the_rack():
    tall = [product(f"T{n}", 60, height=50, picks=n) for n in (1, 2)]
    own = row_of_bays([*tall, *boxes(2, picks=1)], shelves=[shelf(height=30)], bays="AB")
    own = replace(own, shelves=(shelf(height=60, bay="A"), own.shelves[1]))
    need = need_of(own)
    assert (need.bays, list(need.never_fit), need.is_proved) == (3, ["T1"], True)
    assert "50 cm" in need.never_fit["T1"].cure


def test_a_cluster_or_a_band_that_cannot_stand_does_not_grow_the_rack():
    kit = [product(sku, 60, cluster="Kit") for sku in "AB"]
    thin = product("THIN", category="x", max_facings=1)
    own = plan([*kit, thin, *boxes(2)], [], [shelf()], [category("x", min_share=50)])
    need = need_of(own)
    kinds = {sku: why.kind for sku, why in need.never_fit.items()}
    assert (need.bays, kinds) == (2, {"A": "cluster", "B": "cluster", "THIN": "band"})


def test_a_lock_that_breaks_a_rule_does_not_grow_the_rack():
    own = plan([product("DEEP", 60, 90), *boxes(2)], [at("DEEP", locked=True)], [shelf()])
    need = need_of(own)
    assert (need.bays, need.never_fit) == (3, {})


def test_a_count_that_is_not_proved_says_so():
    need = need_of(plan(boxes(30), shelves=[shelf()] * 2), iterations=10)
    assert need.at_least < need.bays == 15
    assert not need.is_proved


def test_the_command_writes_the_bays_filled_though_a_required_product_never_fits(tmp_path, capsys):
    source, out = str(tmp_path / "in.rackplan"), str(tmp_path / "out.rackplan")
    own = plan([product("DEEP", 10, 90), *boxes(5, picks=2)], shelves=[shelf()] * 2)
    save(replace(own, objective="labour"), source)
    assert main(["size", source, "-o", out, "--json", "--time-limit", "300"]) == 0
    answer, written = json.loads(capsys.readouterr().out), load(out)
    assert (answer["bays"], answer["never_fit"], answer["proved"]) == (3, ["DEEP"], True)
    placed = {point["bays"]: point["placed"] for point in answer["curve"]}
    assert placed == {1: 2, 2: 4, 3: 5, 4: 5, 5: 5, 6: 5}
    assert {"bays": 3, "placed": 5, "labour": check(written).labour} in answer["curve"]
    assert (len(bay_names(written)), written.products) == (3, own.products)


def test_the_command_gives_cures_and_refuses_an_output_that_cannot_be_written(tmp_path, capsys):
    save(plan([product("DEEP", 10, 90)]), source := str(tmp_path / "in.rackplan"))
    assert main(["size", source, "-o", str(tmp_path / "none" / "out.rackplan")]) == 2
    assert main(["size", source]) == 0
    assert "Make a shelf 90 cm deep." in capsys.readouterr().out

import json
import os
import signal
from dataclasses import replace

import numpy as np
import pytest

from rackplanner import PlanError, Steering, check, optimise
from rackplanner.model.layout import Layout
from rackplanner.solver.methods.heuristics import product_allocations
from rackplanner.solver.methods.rack_search import rounds
from rackplanner.solver.running import processes, spare_process
from rackplanner.solver.summary import standing
from tests import off_the_clock
from tests.makers import DATA, at, category, filled, plan, product, rack, rows_of, shelf
from tests.solver.counting import all_product_allocations, all_shelf_allocations

pytestmark = pytest.mark.usefixtures("compiled")
BEST = json.loads((DATA / "racks" / "best.json").read_text())


@pytest.mark.parametrize("name", [name for name in BEST if name.startswith("paper")])
def test_the_milp_reaches_the_best_known_value(name):
    reached, best = [], BEST[name]["best"]
    result = optimise(
        rack(name),
        method="milp",
        time_limit=300,
        progress=lambda own: reached.append(
            float(own.value) >= best - 1e-6 and own.status != "unknown"
        ),
        stop=lambda: any(reached),
    )
    assert float(result.value) == pytest.approx(best)
    assert result.bound >= best - 1e-6
    assert check(result.plan).valid


@pytest.mark.parametrize("method", ["auto", "milp", "h1", "h2"])
def test_a_seed_and_an_iteration_limit_repeat_the_plan(method):
    steps = {"auto": 100_000, "milp": 5}.get(method, 2)
    first, second = (
        optimise(rack("paper-15-250"), method=method, iterations=steps, seed=7, time_limit=100)
        for _ in "12"
    )
    assert first.plan == second.plan
    assert check(first.plan).valid


@pytest.mark.parametrize("method", ["auto", "milp", "h1", "h2"])
def test_stop_keeps_the_best_so_far(method):
    heard = []
    result = optimise(
        rack("large-120"),
        method=method,
        time_limit=600,
        progress=heard.append,
        stop=lambda: bool(heard),
    )
    assert result.status == "feasible"
    assert result.value >= heard[0].value


def test_a_solve_that_only_its_time_limit_ends_fails_a_test(monkeypatch):
    monkeypatch.setattr(off_the_clock, "monotonic", iter([0, off_the_clock.PATIENCE]).__next__)
    with pytest.raises(off_the_clock.RanOutOfTimeError):
        optimise(plan(), time_limit=1)


def test_fill_keeps_the_order_within_a_category():
    products = [product(sku, category="x", max_shelves=1, max_facings=2) for sku in "ABC"]
    start = plan(products, [at("C"), at("A", locked=True)], [shelf()], [category("x")])
    assert rows_of(optimise(start).plan) == {1: "C2 A1 B2"}


def test_a_hair_too_wide_is_not_passed():
    own = plan(
        [product("A", 33333.3334, value=5), product("B", 0.0001, max_facings=1)],
        shelves=[shelf(100_000)],
    )
    result = optimise(own, method="milp", time_limit=60)
    assert rows_of(result.plan) == {1: "A2 B1"}


def test_a_square_product_is_not_turned():
    own = plan([product(f"S{n}", 9 + n, 9 + n, can_turn=True, max_facings=3) for n in range(6)])
    assert {p.orientation for p in optimise(own).plan.placements} == {"front"}


@pytest.mark.parametrize("method", ["auto", "milp", "h1", "h2"])
def test_a_rack_with_no_products_is_already_best(method):
    assert optimise(plan(), method=method).status == "optimal"


def test_it_answers_without_the_compiled_search(monkeypatch):
    monkeypatch.setattr(rounds, "KERNEL", None)
    result = optimise(rack("paper-10-375"), time_limit=60)
    assert result.status == "optimal"
    assert "The search stopped early" in result.notes[0]


def test_a_crashed_solver_gives_a_message_and_the_best_so_far(monkeypatch):
    children = []

    class Watched(processes.Child):
        def send(self, message):
            children.append(self)
            os.kill(self.pid, signal.SIGTERM)

    monkeypatch.setattr(spare_process, "Child", Watched)
    result = optimise(rack("large-60"), method="milp", time_limit=600)
    assert result.status == "feasible"
    assert "stopped early" in result.notes[0]
    assert children[0]._process.poll() is not None


def test_the_gap_is_rounded_so_that_it_stays_true():
    result = optimise(plan([product("A", value=996, max_facings=1, max_shelves=1)]))
    assert standing(result) == "best possible"
    assert (
        standing(replace(result, status="feasible", bound=1000.5))
        == "within 0.5% of the best possible"
    )


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": 0},
        {"method": "best"},
        {"max_moves": -1},
        {"steering": Steering(min_widths={"?": 1})},
    ],
)
def test_a_bad_request_is_refused(options):
    with pytest.raises(PlanError):
        optimise(filled(), **options)


def test_table_9_of_the_paper():
    counts = range(10, 31, 5)
    # The paper prints the last as 5.80e57.
    assert [f"{all_shelf_allocations(n, 4):.2e}" for n in counts] == [
        "1.22e+19",
        "4.24e+28",
        "1.48e+38",
        "5.15e+47",
        "1.80e+57",
    ]
    assert [f"{all_product_allocations(n, 4, 20):.2e}" for n in counts] == [
        "1.10e+52",
        "1.15e+78",
        "1.21e+104",
        "1.27e+130",
        "1.33e+156",
    ]


def test_each_heuristic_has_its_own_grouping_rule():
    width, value = np.array([10, 12, 15, 15]), np.array([5.0, 5.0, 7.0, 6.0])
    assert sorted(product_allocations.GROUPING["h1"](width, value)) == [0, 2, 3]
    assert sorted(product_allocations.GROUPING["h2"](width, value)) == [0, 1, 2]


def steered(**parameters):
    return optimise(
        rack("paper-10-375"),
        method="h1",
        iterations=3,
        time_limit=100,
        steering=Steering(**parameters),
    )


def test_the_steering_parameters_steer():
    free = steered()
    assert free.allocations["generated"] > free.allocations["kept"] > 0
    assert steered(per_shelf=5, per_category=1).allocations["checked"] < free.allocations["checked"]
    wide, narrow = sorted(
        Layout(free.plan).bays[None].bands.items(), key=lambda band: -max(band[1].values())
    )
    limit = float(max(wide[1].values())) - 25
    assert (
        max(Layout(steered(max_widths={wide[0]: limit}).plan).bays[None].bands[wide[0]].values())
        <= limit
    )
    limit = float(min(narrow[1].values())) + 25
    assert (
        min(
            Layout(steered(min_widths={narrow[0]: limit}).plan).bays[None].bands[narrow[0]].values()
        )
        >= limit
    )


@pytest.mark.parametrize(
    "impossible",
    [
        {"min_total_value": 1e6},
        {"min_category_values": {"Category 1": 1e6}},
        {"product_counts": (9,)},
    ],
)
def test_steering_that_excludes_everything_says_so(impossible):
    result = steered(**impossible)
    assert result.allocations["solutions"] == 0
    assert "H1 found no plan" in result.notes[0]

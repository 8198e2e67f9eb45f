"""The model reaches HiGHS whole, with every option. CI runs this on both PuLP 3 and PuLP 4."""

import math
import queue
from types import SimpleNamespace

import highspy
import pytest

from rackplanner import check, optimise
from rackplanner.solver.methods.milp import goals
from rackplanner.solver.methods.milp.constraints import model_of
from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.methods.reports import Begin
from rackplanner.solver.problem.arrangements import as_arrangement
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Request
from rackplanner.solver.running.milp_process import MilpTask
from tests.benchmarks.published import solve_published
from tests.makers import plan, product, rack, random_bins, random_plan, random_row, shelf
from tests.solver.brute_force import allowed, cost, tiny_rack


@pytest.fixture
def engine():
    model = model_of(problem_of(Request(plan=rack("large-60"))))
    gain = goals.gain(model)
    engine = Engine(model)
    engine.maximise(gain)
    return engine


@pytest.mark.parametrize("option", [{"no_such_option": 1}, {"mip_rel_gap": -1.0}])
def test_an_option_that_highs_refuses_is_an_error(engine, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        engine.set(**option)


def test_options_last_from_run_to_run(engine):
    engine.use_heuristics(False)
    engine.be_strict()
    engine.run(0)
    options = engine.highs.getOptions()
    assert (options.mip_heuristic_effort, options.mip_feasibility_tolerance) == (0, 1e-10)
    assert (options.threads, options.output_flag) == (1, False)


def test_an_earlier_run_takes_none_of_a_later_ones_time(engine, monkeypatch):
    assert engine.relaxed_bound(math.inf) < math.inf
    clocks = []
    monkeypatch.setattr(
        highspy.Highs,
        "run",
        lambda it: clocks.append((it.getRunTime(), it.getOptions().time_limit)),
    )
    engine.relaxed_bound(7)
    engine.run(9)
    assert clocks == [(0, 7), (0, 9)]


def test_an_iteration_limit_holds_for_the_closest_plan_too(monkeypatch):
    limits, run = [], highspy.Highs.run
    monkeypatch.setattr(
        highspy.Highs, "run", lambda it: limits.append(it.getOptions().mip_max_nodes) or run(it)
    )
    overfull = plan([product("A", 60), product("B", 60)], shelves=[shelf(100)])
    request = Request(plan=overfull, method="milp", iterations=7)
    parent = SimpleNamespace(inbox=queue.SimpleQueue(), send=lambda message: None)
    assert MilpTask(Begin(request, math.inf, as_arrangement(), False), parent).closest()
    assert set(limits) == {7}


@pytest.mark.parametrize("maker", [random_plan, random_row, random_bins])
@pytest.mark.parametrize("seed", [1, 2])
def test_the_milp_equals_brute_force(compiled, maker, seed):
    layouts = allowed(seed, "rebuild", maker=maker)[1]
    costs = [cost(own) for own in layouts if check(own).valid]
    result = optimise(tiny_rack(seed, maker)[0], method="milp", mode="rebuild", time_limit=600)
    assert not any("stopped early" in note for note in result.notes)
    assert result.status == ("optimal" if costs else "infeasible")
    assert not costs or cost(result.plan) == pytest.approx(min(costs))


def test_the_published_baseline_reports_a_proof_or_no_plan():
    fits = plan([product("A", 30, value=2)], shelves=[shelf(100)])
    value, _, is_proved = solve_published(fits, "highs", 600)
    assert (value, is_proved) == (pytest.approx(6), True)
    overfull = plan([product("A", 60), product("B", 60)], shelves=[shelf(100)])
    value, _, is_proved = solve_published(overfull, "highs", 600)
    assert (value, is_proved) == (0, False)

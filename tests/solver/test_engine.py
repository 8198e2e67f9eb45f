"""HiGHS takes every option that it is given, and each run gets its full time."""

import math

import pytest

from rackplanner.solver.methods.milp import goals
from rackplanner.solver.methods.milp.constraints import model_of
from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Request
from tests.makers import rack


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


def test_an_earlier_run_takes_none_of_a_later_ones_time(engine):
    assert not engine.run(0.6).finished
    assert engine.relaxed_bound(0.5) < math.inf

"""The searches in checked mode, with numbers of every size; and Optimise where they cannot run."""

import ctypes
import json
import os
import random
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import PlanError, check, optimise
from rackplanner.solver.methods.compiler import kernels
from rackplanner.solver.methods.rack_search import annealer
from rackplanner.solver.methods.slotting import annealer as slotting_annealer
from rackplanner.solver.running import driver
from tests.makers import (
    DATA,
    PROGRAM,
    at,
    plan,
    product,
    rack,
    random_plan,
    random_row,
    shelf,
    with_random_zones,
)
from tests.solver.compiler import checked_mode

EXTREMES = [Decimal(n) for n in ("0.0001", "1e8", "999999999.9999", "1e9")]


@pytest.fixture
def recounts(monkeypatch):
    return checked_mode.switch_on(monkeypatch)


def searched(start, iterations=10_000, **options):
    result = optimise(start, iterations=iterations, time_limit=60, **options)
    assert not [note for note in result.notes if "stopped early" in note]
    return result


def any_rack(seed):
    return random_row(seed, 12, 3) if seed % 2 else random_plan(seed, 10)


def test_totals_and_indexes_hold_on_random_racks_and_rows(recounts):
    for seed in range(12):
        full = searched(any_rack(seed)).plan
        pairs = zip(full.products, reversed(full.products), strict=True)
        products = tuple(replace(a, value=b.value, picks=b.picks) for a, b in pairs)
        for limit in {"max_moves": 2}, {"max_changes": 3}:
            searched(replace(full, products=products), **limit)
    searched(with_random_zones(rack("zone-60"), 1))
    assert set(recounts) == {"rack", "slotting"}


@pytest.mark.parametrize("name", ["large-120", "zone-60-bands"])
def test_checked_code_finds_the_same_plans_as_fast_code(name, monkeypatch):
    def plans():
        full = searched(rack(name)).plan
        return full, searched(full, 100_000, max_changes=9).plan

    fast, recounts = plans(), checked_mode.switch_on(monkeypatch)
    assert plans() == fast
    assert recounts


@pytest.mark.parametrize(
    ("module", "maker", "name", "owner", "total"),
    [
        (annealer, "empty_state", "paper-15-250", lambda state: state, "soft"),
        (
            slotting_annealer,
            "SlottingState",
            "zone-60",
            lambda state: state.rules.required,
            "missing",
        ),
    ],
)
def test_the_recount_notices_a_wrong_total(
    recounts, monkeypatch, module, maker, name, owner, total
):
    make = getattr(module, maker)

    def spoilt(*arguments):
        setattr(owner(state := make(*arguments)), total, 1)
        return state

    monkeypatch.setattr(module, maker, spoilt)
    monkeypatch.setattr(driver._Run, "fall_back", lambda run: None)
    notes = optimise(rack(name), iterations=1, time_limit=60).notes
    assert f"AssertionError: {total} is" in notes[0]


def test_the_largest_sizes_beside_the_smallest_overflow_nowhere(recounts):
    for seed in range(40):
        chance, start = random.Random(seed), any_rack(seed)

        def stretched(things, fields, odds, chance=chance):
            return tuple(
                replace(t, **{f: chance.choice(EXTREMES) for f in fields if chance.random() < odds})
                for t in things
            )

        fields = "width", "depth", "height", "weight", "value", "picks", "demand"
        products = stretched(start.products, fields, 0.3)
        shelves = stretched(start.shelves, ("length", "depth", "max_load"), 0.7)
        result = searched(replace(start, products=products, shelves=shelves), 4_000)
        assert check(result.plan).valid == (result.status in ("optimal", "feasible"))
    assert set(recounts) == {"rack", "slotting"}


@pytest.mark.parametrize(("width", "weight"), [(10**9, 1), (1, 10**9)])
@pytest.mark.parametrize("options", [{}, {"max_moves": 3}])
def test_placements_too_large_to_add_up_are_refused(width, weight, options):
    products = [product(f"P{n}", width, weight=weight) for n in range(100)]
    products.append(product("tiny", 0.0001, weight=0.0001))
    shelves = [shelf(10**9, max_load=10**9)]
    start = plan(products, [at(p.sku, facings=10_000) for p in products], shelves)
    with pytest.raises(PlanError, match="too wide or too heavy"):
        optimise(start, **options)


def test_the_milp_takes_over_from_a_search_that_was_to_run_alone(monkeypatch):
    def missing(kernel):
        raise ImportError("no llvmlite")

    monkeypatch.setattr(kernels.Kernel, "load", missing)
    result = optimise(rack("paper-10-375"), iterations=10_000, time_limit=60)
    assert result.status == "optimal"
    assert "The search stopped early (ImportError" in result.notes[0]


def forbid_executable_memory():
    set_mdwe, refuse_exec_gain = 65, 1
    if ctypes.CDLL(None).prctl(set_mdwe, refuse_exec_gain, 0, 0, 0):
        os._exit(77)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's prctl")
def test_where_executable_memory_is_forbidden_the_milp_answers_with_a_note(tmp_path):
    words = ["optimise", DATA / "racks" / "paper-10-375.rackplan", "-o", tmp_path / "a.rackplan"]
    words += ["--json", "--time-limit", "60"]
    done = subprocess.run(
        [*PROGRAM, *words], preexec_fn=forbid_executable_memory, capture_output=True
    )
    if done.returncode == 77:
        pytest.skip("this kernel cannot forbid executable memory")
    assert done.returncode == 0, done.stderr
    answer = json.loads(done.stdout)
    assert answer["status"] == "optimal"
    assert "does not let it run compiled code" in answer["notes"][0]

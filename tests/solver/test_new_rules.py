"""One entry in a table of rules is all that a new rule needs."""

from dataclasses import replace

import pytest

from rackplanner import check, optimise
from rackplanner.model import layout
from rackplanner.rules import kinds
from rackplanner.rules.advice import verdict_on
from rackplanner.solver.running import spare_process
from tests.makers import at, plan, product, row_of_bays, rows_of, rules_broken, shelf
from tests.solver import made_up_rules

SHELVES = [shelf(depth=30, height=3), shelf(depth=60, height=2)]
PRODUCTS = [product("DEAR", value=50, demand=90), product("CHEAP", value=1, demand=70)]


@pytest.fixture(autouse=True)
def registered(monkeypatch, compiled):
    for table, more in (kinds.BARS, made_up_rules.BARS), (kinds.SUMS, made_up_rules.SUMS):
        for code, rule in more.items():
            monkeypatch.setitem(table, code, rule)
    monkeypatch.setattr(spare_process, "_MILP_PROCESS", made_up_rules.__name__)
    monkeypatch.setattr(spare_process, "_waiting", [])
    monkeypatch.setattr(layout, "_recent", ())


def test_they_are_checked_and_advised_on():
    own = plan(PRODUCTS, [at("DEAR", 1), at("CHEAP", 2, 3)], SHELVES)
    assert rules_broken(own) == {"theft", "label-clips"}
    assert "too dear for shelf 1" in " ".join(v.message for v in check(own).violations)
    empty = layout.layout_of(replace(own, placements=()))
    assert "too dear" in str(verdict_on(empty, at("DEAR", 1)))
    assert "1 clips too much" in str(verdict_on(empty, at("CHEAP", 2, 3)))


@pytest.mark.parametrize("method", ["auto", "milp", "h1", "h2"])
def test_every_method_obeys_them(method):
    steps = {"auto": 50_000, "milp": 1000}.get(method, 3)
    result = optimise(plan(PRODUCTS, [], SHELVES), method=method, iterations=steps, time_limit=60)
    assert (rows_of(result.plan), result.notes) == ({1: "CHEAP3", 2: "DEAR2"}, ())


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_they_are_obeyed_in_a_row(method):
    own = row_of_bays(PRODUCTS, [], SHELVES, "AB")
    result = optimise(own, method=method, iterations=50_000, time_limit=60)
    assert (rules_broken(result.plan), result.notes) == (set(), ())
    assert [(p.shelf, p.facings) for p in result.plan.placements if p.sku == "DEAR"] == [(2, 2)]


def test_a_conflict_names_them():
    result = optimise(plan([product("DEAR", value=50, min_facings=3)], [], SHELVES), time_limit=60)
    assert result.status == "infeasible"
    assert {"theft", "label-clips"} <= {entry.rule for entry in result.conflict}

"""Several faces, overstock and refill levels."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Labour, Overstock, PlanError, check, load, save
from rackplanner.files.plan_file import decode, encode
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bins_of, free_bins
from rackplanner.model.plan import Key
from rackplanner.model.work.labour import hours_by_bay
from rackplanner.model.work.levels import levels_of
from tests.makers import (
    at,
    product,
    random_layout,
    row_of_bays,
    rules_broken,
    shelf,
    with_random_faces,
)
from tests.model.test_inheritance import any_empty_plan

BINS = [shelf(30, bin_width=10)]
HELD = Overstock(sku="P", bay="A", shelf=1, bin=1, quantity=Decimal(7))


def test_a_bin_with_overstock_is_not_free_and_costs_nothing():
    bare = row_of_bays([product("P", picks=5)], [at("P", facings=2, bay="A")], BINS)
    own = replace(bare, overstock=(HELD,))
    assert bins_of(layout_of(own), Key("P", 1, "A")) == (2, 3)
    assert free_bins(layout_of(own).bays["A"], 1) == []
    assert check(own) == check(bare)
    assert rules_broken(replace(own, placements=(at("P", facings=3, bay="A"),))) == {"shelf-length"}
    assert decode(encode(own), "saved") == own


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bin": 4}, "no such bin"),
        ({"shelf": 2}, "no such bin"),
        ({"bin": 1}, "listed twice"),
        ({"bin": 2}, "listed twice"),
        ({"sku": "X"}, 'names the product "X"'),
        ({"bay": "X"}, 'names the bay "X"'),
    ],
)
def test_bad_overstock_is_refused(change, cause):
    own = row_of_bays([product("P")], [at("P", bay="A", bins=(2,))], BINS, overstock=(HELD,))
    raw = json.loads(encode(own))
    raw["overstock"].append(raw["overstock"][0] | {"bin": 3} | change)
    with pytest.raises(PlanError, match=cause):
        decode(json.dumps(raw).encode(), "file")


@pytest.mark.parametrize(
    ("demand", "holds", "lead", "bays", "expected"),
    [
        (70, 40, 1, "A", [(10, 40, False)]),
        (71, 40, 1, "A", [(11, 40, False)]),
        (70, 40, 1, "AB", [(5, 40, False)] * 2),
        (70, 21, 2, "A", [(20, 21, False)]),
        (70, 20, 2, "A", [(19, 20, True)]),
        (70, None, 1, "A", [(10, None, False)]),
        (None, 40, 1, "A", [(0, 40, False)]),
    ],
)
def test_refill_levels(demand, holds, lead, bays, expected):
    busy = product("P", None, None, demand=demand, bin_holds=holds, max_bays=2)
    own = row_of_bays(
        [busy], [at("P", bay=bay) for bay in bays], BINS, labour=Labour(lead=Decimal(lead))
    )
    levels = levels_of(layout_of(own).holding("P"))
    assert [(each.min, each.max, each.is_too_small) for each in levels] == expected


def random_racks():
    for seed in range(150):
        yield random_layout(with_random_faces(any_empty_plan(seed, 4, 3), seed), seed, 0.2)


def test_in_a_row_the_bays_hours_add_up():
    for own in (own for own in random_racks() if not own.aisles):
        hours = check(own).hours
        assert sum(hours_by_bay(layout_of(own))) == pytest.approx(hours.total - hours.reserve)


def test_rules_and_hours_agree_with_the_reference(reference, tmp_path):
    for own in random_racks():
        save(own, path := tmp_path / "a.rackplan")
        theirs = reference["load"](path)
        assert rules_broken(load(path)) == reference["broken"](theirs)
        assert check(own).labour == pytest.approx(float(reference["labour"](theirs)))

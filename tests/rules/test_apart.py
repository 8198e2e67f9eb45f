"""The rule that keeps products apart."""

from dataclasses import replace

import pytest

from rackplanner import Apart, PlanError, check, load, save
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import layout_of
from rackplanner.rules.apart.nearness import rivals_near
from tests.makers import (
    at,
    product,
    random_layout,
    row_of_bays,
    rules_broken,
    shelf,
    with_random_apart,
)
from tests.model.test_inheritance import any_empty_plan


def kept(within, second_place, second="solvent"):
    products = [product("RICE", groups=["food"]), product("THINNER", groups=[second])]
    placements = [at("RICE", 1, bay="A"), at("THINNER", second_place[1], bay=second_place[0])]
    entry = Apart(first="food", second=second, within=within)
    return row_of_bays(products, placements, [shelf()] * 3, apart=(entry,))


@pytest.mark.parametrize("second", ["solvent", "food"])
@pytest.mark.parametrize(
    ("within", "too_near"),
    [("shelf", ["A1", "A2"]), ("bay", ["A1", "A2", "A3"]), ("aisle", ["A1", "A2", "A3", "B1"])],
)
def test_what_counts_as_near(within, too_near, second):
    for place in "A1", "A2", "A3", "B1":
        faults = check(kept(within, (place[0], int(place[1])), second)).violations
        expected = [("apart", "error", ("RICE", "THINNER"))] if place in too_near else []
        assert [(fault.rule, fault.severity, fault.skus) for fault in faults] == expected


def test_a_product_is_never_too_near_to_itself():
    own = kept("bay", ("B", 1), "food")
    assert check(put(own, [at("RICE", 2, bay="A")])).valid


def test_it_is_saved_as_version_4_and_has_a_limit(tmp_path):
    own = kept("bay", ("B", 1))
    save(own, tmp_path / "a.rackplan")
    assert load(tmp_path / "a.rackplan") == own
    assert '"version": 4' in (tmp_path / "a.rackplan").read_text()
    with pytest.raises(PlanError, match=r"kept apart \(10,001\); the limit is 10,000"):
        save(replace(own, apart=own.apart * 10_001), tmp_path / "a.rackplan")


def random_racks():
    for seed in range(150):
        yield random_layout(with_random_apart(any_empty_plan(seed, 6, 3), seed), seed, 0.15)


def test_rivals_are_near_just_where_the_rule_is_broken():
    for own in random_racks():
        layout = layout_of(own)
        near = {s.key.sku for s in layout.stocks if rivals_near(layout, s.product, s.spot)}
        faults = [fault for fault in check(own).violations if fault.rule == "apart"]
        assert near == {sku for fault in faults for sku in fault.skus}


def test_the_validator_agrees_with_the_reference(reference, tmp_path):
    broken = []
    for own in random_racks():
        save(own, tmp_path / "a.rackplan")
        assert rules_broken(own) == reference["broken"](reference["load"](tmp_path / "a.rackplan"))
        broken.append("apart" in rules_broken(own))
    assert 20 < sum(broken) < len(broken) - 20

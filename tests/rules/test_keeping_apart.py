"""Edits, advice, cures, jobs and tables, for products that are kept apart."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from rackplanner import check
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.model.editing import setup_edits
from rackplanner.model.editing.apart_edits import (
    keep_classes_apart,
    keep_products_apart,
    stop_keeping_apart,
)
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import WITHINS
from rackplanner.model.typed import show
from rackplanner.rules.advice import best_place, verdict_on, verdict_on_all
from rackplanner.rules.apart.look_alikes import look_alikes
from rackplanner.rules.fixes import fix_for
from rackplanner.rules.left_out import reason_left_out
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from rackplanner.rules.reslotting.work_order import steps_between
from tests.makers import at, product, row_of_bays, shelf, with_random_apart


def parted(placements, within="shelf", skus="PQ"):
    products = [product(sku, min_shelves=0) for sku in "PQR"]
    return keep_products_apart(row_of_bays(products, placements, [shelf()] * 3), [skus], within)


def test_hints_and_the_best_place_keep_the_rule():
    own = parted([at("P", 1, bay="A")], "bay")
    assert verdict_on(layout_of(own), at("Q", 3, bay="A")) == (False, "same bay as P")
    assert best_place(own, "Q").bay != "A"
    both = [at("P", 1, bay="B"), at("Q", 2, bay="B")]
    assert verdict_on_all(layout_of(parted([])), both) == (False, "P: too near to Q")


def test_a_product_with_only_near_shelves_says_so():
    for within, kind in ("bay", "to-place"), ("aisle", "apart"):
        assert reason_left_out(layout_of(parted([at("P", 1, bay="A")], within)), "Q").kind == kind


@pytest.mark.parametrize("skus", ["PQ", "PQR"])
def test_the_cure_moves_what_is_not_locked(skus):
    placements = [at(sku, 1, bay="A", locked=sku == "P") for sku in skus]
    own = parted(placements, skus=skus)
    fix = fix_for(own, check(own).violations[0])
    assert check(fix.plan).valid
    assert placements[0] in fix.plan.placements
    assert at("Q", 3, bay="A") in fix.plan.placements


def test_a_rival_leaves_first():
    old = parted([at("P", 1, bay="A"), at("Q", 1, bay="B")])
    new = replace(old, placements=(at("P", 2, bay="B"), at("Q", 3, bay="A")))
    assert [step.sku for step in steps_between(old, new)] == ["Q", "P"]


def test_any_of_the_jobs_leave_a_valid_plan():
    for seed in range(25):
        chance = random.Random(seed)
        products = [product(sku, min_shelves=0) for sku in "PQRS"]
        old = new = with_random_apart(row_of_bays(products, [], [shelf()] * 3), seed)
        for sku in "PQRS":
            old, new = (with_random_place(own, sku, chance) for own in (old, new))
        jobs = jobs_between(old, new)
        for count in range(len(jobs)):
            for some in combinations(jobs, count):
                assert check(with_jobs(old, new, some)).valid


def with_random_place(own, sku, chance):
    place = at(sku, chance.randint(1, 3), bay=chance.choice("AB"))
    return put(own, [place]) if verdict_on(layout_of(own), place).allowed else own


def test_a_set_is_unseen_and_outlives_edits_but_not_its_products():
    own = setup_edits.change_products(parted([]), {"P": {"sku": "N", "groups": ("food",)}})
    assert show(own.products[0].groups) == "food"
    for within in WITHINS:
        assert [e.within for e in keep_products_apart(own, ["NQ"], within).apart] == [within]
    for ended in setup_edits.delete_products(own, {"Q"}), stop_keeping_apart(own, own.apart):
        assert (ended.apart, ended.products[0].groups) == ((), ("food",))


def test_copies_stay_apart_and_join_no_set_of_the_other_plan():
    target = keep_products_apart(
        row_of_bays([product("X"), product("Y")], [], [shelf()]), ["XY"], "bay"
    )
    source = setup_edits.change_products(parted([]), {"P": {"groups": ("food",)}})
    source = keep_classes_apart(source, "food", "solvent", "bay")
    both = setup_edits.copy_products(source, {"P", "Q"}, target)
    assert [show(p.groups) or p.groups for p in both.products] == [
        *[("#apart-1",)] * 2,
        "food",
        ("#apart-2",),
    ]
    assert len(both.apart) == 2
    assert setup_edits.copy_products(source, {"P", "Q"}, both) == both
    assert setup_edits.copy_products(source, {"Q"}, target).apart == target.apart


def test_headers_of_classes_and_of_categories():
    headers = "Product group", "Class", "Hazard class", "Classes", "Remarks", "Delivery note"
    fields = ["category", "category", "groups", "groups", "note", None]
    assert [header_of(text).field for text in headers] == fields


def test_look_alikes_that_are_near_and_busy_come_first():
    names = {
        "100231": ("Mug, red", 1),
        "100232": ("Hose clip", 90),
        "200500": ("Mug, blue", 1),
        "300777": ("Bolt M8 x 40", 5),
        "410888": ("Bolt M10 x 40", 5),
        "85123A": ("", 2),
        "85123B": ("", 2),
        "520001": ("Filter type A", 1),
        "639992": ("Filter type B", 1),
    }
    products = [product(sku, name=name, picks=picks) for sku, (name, picks) in names.items()]
    own = row_of_bays(products, [at("100231", 1, bay="A"), at("200500", 2, bay="A")], [shelf()] * 3)
    assert [(p.first.sku, p.second.sku, p.likeness) for p in look_alikes(layout_of(own))] == [
        ("100231", "200500", "colour"),
        ("300777", "410888", "size"),
        ("85123A", "85123B", "sku"),
        ("520001", "639992", "name"),
    ]
    assert len(look_alikes(layout_of(keep_products_apart(own, [("100231", "200500")], "bay")))) == 3

"""Each product that is left out has a reason, and the rule that it names really stops it."""

import random
from dataclasses import replace

import pytest

from rackplanner import check
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import layout_of
from rackplanner.rules.advice import best_place
from rackplanner.rules.left_out import never_fitting, reason_left_out
from tests.makers import at, category, plan, product, random_bins, random_row, row_of_bays, shelf


def reason(own, sku="A"):
    return reason_left_out(layout_of(own), sku)


@pytest.mark.parametrize(
    ("values", "shelves", "kind", "figure"),
    [
        ({"height": 45}, [shelf(height=30)], "too-tall", "Give a shelf 45 cm of clear height."),
        ({"weight": 9}, [shelf(max_item_weight=5)], "too-heavy", "Heaviest item to 9 kg"),
        ({"weight": 9}, [shelf(max_load=10)], "too-heavy", "comes to 18 kg"),
        ({"weight": 11}, [shelf(max_load=10)], "too-heavy", "Check its weight, or let a shelf"),
        ({"depth": 50}, [shelf()], "too-deep", "Make a shelf 50 cm deep."),
        ({"width": 120}, [shelf()], "too-wide", "needs 120 cm"),
        ({"width": 30}, [shelf(bin_width=20)], "too-wide", "widest bin is 20 cm"),
        ({"width": None, "depth": None}, [shelf()], "no-size", "Give its width"),
        ({"supply": 0, "min_shelves": 0}, [shelf()], "supply", "its supply is 0"),
        ({"min_shelves": 2}, [shelf()], "shelves-in-a-row", "2 shelves in a row"),
        (
            {"height": 45, "weight": 9},
            [shelf(height=30), shelf(max_item_weight=5)],
            "fits-no-shelf",
            "too tall for shelf 1. A is too heavy for shelf 2.",
        ),
    ],
)
def test_what_can_never_fit_is_named_with_its_cure(values, shelves, kind, figure):
    own = plan([product("A", **values), product("B", 5, 5)], shelves=shelves)
    assert never_fitting(layout_of(own)) == {"A": reason(own)}
    assert reason(own).kind == kind
    assert figure in f"{reason(own).message} {reason(own).cure}"


def test_what_is_kept_in_the_reserve_needs_no_cure_but_holds_back_its_cluster():
    kept = product("A", 500, min_shelves=0, max_shelves=0, cluster="Kit")
    own = plan([kept, product("B", cluster="Kit")])
    assert reason(own).label == "kept in the reserve"
    assert list(never_fitting(layout_of(own))) == ["B"]
    assert reason(own, "B").message == "B stays with A, which is kept in the reserve."


def test_free_length_on_a_shelf_that_it_may_not_use_is_not_called_no_room():
    products = [product("A", height=45), product("B", 95)]
    own = plan(products, [at("B")], [shelf(), shelf(243, height=30)])
    assert reason(own).kind == "no-suitable-room"
    assert (
        "243 cm free on shelf 2, which it may not use: needs 45 cm of height" in reason(own).message
    )
    full = plan(products, [at("B")], [shelf()])
    assert reason(full)[:3] == (
        "no-room",
        "no room",
        "A needs 10 cm. The shelf that comes closest, shelf 1, has 5 cm free.",
    )


def test_a_band_stops_it_only_where_the_plan_has_bands():
    products = [product("A", category="X"), product("B", 95, category="Y")]
    own = row_of_bays(products, [at("B", bay="A")], [shelf()], "AB", [category("X"), category("Y")])
    assert reason(own).kind == "band"
    assert reason(replace(own, bands=False)).kind == "to-place"


def test_a_place_is_worth_it_if_enough_facings_would_pay():
    def slow(**more):
        return row_of_bays([product("A", depth=40, picks=1, min_shelves=0, **more)])

    assert reason(slow()).kind == "to-place"
    assert reason(slow(max_facings=2)).kind == "not-worth-it"
    assert "takes 2 min a week" in reason(slow(max_facings=2)).message
    assert reason(replace(slow(max_facings=2), objective="value")).kind == "to-place"


def test_a_cluster_needs_room_for_all_of_it_on_the_same_shelves():
    products = [product("A", 40, cluster="Kit"), product("B", 40, cluster="Kit"), product("C", 50)]
    assert reason(plan(products, [at("C", 1), at("C", 2)])).kind == "to-place"
    assert reason(plan(products, [at("C", 1)], [shelf()])).kind == "cluster"
    assert "on shelf 1, where" in reason(plan(products, [at("B"), at("C")])).message
    assert list(never_fitting(layout_of(plan(products, shelves=[shelf(70)])))) == ["A", "B"]


def additions(own, item, counts):
    """Each way to add it on one shelf, with the errors that the validator then finds."""
    for number, bay in layout_of(own).shelves:
        for way in ("front", "side")[: 1 + item.can_turn]:
            for facings in counts:
                after = put(own, [at(item.sku, number, facings, way, bay=bay)])
                report = check(after)
                yield after, {v.rule for v in report.violations if v.severity == "error"}


def crowded(seed):
    """Half of the products stand somewhere without an error. None is in a cluster."""
    chance = random.Random(seed)
    own = (random_row, random_bins)[seed % 2](seed, 7, 2)
    single = [replace(p, cluster=None, min_shelves=min(1, p.min_shelves)) for p in own.products]
    own = replace(own, products=tuple(single), bands=seed % 5 > 0)
    for item in own.products[:4]:
        counts = [item.min_facings + chance.randint(0, 2)]
        own = chance.choice(
            [p for p, errors in additions(own, item, counts) if not errors] or [own]
        )
    return own


RULES_OF_KIND = {
    "too-tall": {"shelf-height"},
    "too-heavy": {"item-weight", "shelf-load"},
    "too-deep": {"shelf-depth"},
    "too-wide": {"bin-width", "shelf-length"},
    "no-size": {"needs-bin"},
    "tags": {"tags"},
    "supply": {"supply"},
    "no-room": {"shelf-length", "needs-bin"},
    "load": {"shelf-load"},
    "band": {"category-bays"},
}


def test_the_rule_that_is_named_is_one_that_the_validator_holds_against_it():
    seen = set()
    for own in map(crowded, range(60)):
        layout, empty = layout_of(own), replace(own, placements=())
        for item in (p for p in own.products if p.sku not in layout.by_sku):
            kind = reason(own, item.sku).kind
            seen.add(kind)
            faults = [errors for _, errors in additions(own, item, [item.min_facings])]
            assert all(faults) == (kind not in ("to-place", "not-worth-it"))
            assert all(faults) == (best_place(own, item.sku) is None)
            never = all(errors for _, errors in additions(empty, item, [item.min_facings]))
            assert never == (item.sku in never_fitting(layout))
            named = RULES_OF_KIND.get(kind)
            if kind == "no-room":
                assert all(errors & named for errors in faults)
            elif kind in ("load", "band"):
                assert any(errors & named and "shelf-length" not in errors for errors in faults)
            elif kind == "no-suitable-room":
                assert any("shelf-length" not in errors for errors in faults)
            elif named:
                assert any(errors & named for errors in faults)
            if own.objective == "labour" and not item.min_shelves and not all(faults):
                tries = additions(own, item, range(item.min_facings, 9))
                least = min(check(after).labour for after, errors in tries if not errors)
                assert (least < check(own).labour - 1e-9) == (kind == "to-place")
    assert seen >= {"to-place", "not-worth-it", "no-room", "no-suitable-room", "load", "band"}


def test_a_product_with_no_tags_is_told_which_it_could_have():
    tags = dict.fromkeys(("TOTE", "LARGE"), "reserved")
    shelves = [shelf(tags=("TOTE",)), shelf(tags=("LARGE",))]
    found = reason(plan([product("A")], shelves=shelves, tags=tags))
    assert found.message == "A has no tags, and every shelf is reserved for LARGE or TOTE."
    assert "product's Tags" in found.cure

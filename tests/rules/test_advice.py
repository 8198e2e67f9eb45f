from decimal import Decimal

import pytest

from rackplanner import check
from rackplanner.model.editing.edits import put
from rackplanner.model.editing.setup_edits import change_categories, change_products
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Spot
from rackplanner.rules.advice import Adviser, best_place, new_placement, verdict_on
from rackplanner.rules.bands import category_breach
from rackplanner.rules.fixes import fix_for
from rackplanner.rules.obstacles import obstacles
from tests.makers import (
    at,
    category,
    plan,
    product,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    shelf,
)


def errors(own):
    return [v for v in check(own).violations if v.severity == "error"]


def test_a_hint_says_why_not_and_what_would_help():
    own = plan([product("A", 20, 42, can_turn=True)])
    assert verdict_on(Layout(own), at("A")) == (False, "needs 42 cm of depth; fits if turned")
    assert Adviser(Layout(own), "A").prospect(Spot(1)) == (True, "fits if turned")
    assert best_place(own, "A").orientation == "side"


def test_a_verdict_allows_exactly_what_causes_no_error():
    compared = 0
    for seed in range(1200):
        own = random_layout((random_plan, random_row)[seed % 2](seed, 4), seed, 0.12, in_bands=True)
        layout = Layout(own)
        for sku in () if errors(own) else layout.products:
            for spot in set(layout.shelves) - set(layout.spots_of(sku)):
                new = new_placement(layout, sku, spot)
                assert verdict_on(layout, new).allowed == (not errors(put(own, [new]))), seed
                compared += 1
    assert compared > 2000


def test_the_best_place_is_with_its_cluster():
    own = plan([product("A", cluster="k"), product("B", cluster="k")], [at("A", 2, 5)])
    assert best_place(own, "B").shelf == 2


def test_places_are_all_the_lawful_ones_and_least_work_comes_first():
    compared = 0
    for seed in range(100):
        layout = Layout(random_layout(random_row(seed, 12, 4), seed, 0.04, in_bands=True))
        for sku, own in layout.products.items():
            adviser, ways = Adviser(layout, sku), ("front", "side")[: 1 + own.can_turn]
            spots = set(layout.shelves) - set(layout.spots_of(sku))
            every = (at(sku, n, 2, way, bay=bay) for n, bay in spots for way in ways)
            places = list(adviser.places(2))
            assert set(places) == {new for new in every if adviser.objection(new) is None}
            hours = list(map(adviser.hours, places))
            assert hours == pytest.approx(sorted(hours))
            compared += len(set(hours)) > 2
    assert compared > 50


def drawback(own, new):
    """Of a place, by a full check of the plan with it."""
    after = put(own, [new])
    faults = [v for v in check(after).violations if v.category is None]
    hours = Adviser(Layout(own), new.sku).hours(new) * (own.objective == "labour")
    return len(faults), hours, new.orientation == "side", category_breach(Layout(after))


def test_no_place_has_fewer_drawbacks_than_the_best():
    compared = 0
    for seed in range(150):
        empty = (random_plan, random_row)[seed % 2](seed, 8)
        own = random_layout(empty, seed, 0.08, in_bands=seed % 3 > 0)
        for sku in Layout(own).products:
            if len(places := list(Adviser(Layout(own), sku).places())) > 1:
                least = min(drawback(own, new) for new in places)
                assert drawback(own, best_place(own, sku)) == least, (seed, sku)
                compared += 1
    assert compared > 150


TWO = [product("A", category="x", value=9), product("B", category="y")]


@pytest.mark.parametrize(
    ("own", "label"),
    [
        (plan([product("A", 20, 42, can_turn=True)], [at("A")]), "Turn it"),
        (
            plan(TWO, [at("A", 1, 6), at("B", 1, 6)], categories=map(category, "xy")),
            "Take 2 facings off B",
        ),
        (plan(TWO, [at("B"), at("A")], categories=map(category, "xy")), "Sort into bands"),
        (
            plan([product("A", 9, 50)], [at("A")], [shelf(), shelf(), shelf(depth=50)]),
            "Move it to shelf 3",
        ),
        (plan([product("A", supply=2)], [at("A", 1, 3)]), "Take 1 facing off A"),
        (plan([product("A")]), "Put it on shelf 1"),
    ],
)
def test_one_edit_cures_it(own, label):
    fix = fix_for(own, check(own).violations[0])
    assert fix.label == label
    assert check(fix.plan).valid


def test_no_fix_makes_more_errors():
    fixed = 0
    for seed in range(150):
        own = random_layout((random_plan, random_row)[seed % 2](seed, 4), seed, 0.25)
        for violation in check(own).violations:
            if fix := fix_for(own, violation):
                fixed += 1
                assert len(errors(fix.plan)) <= len(errors(own)) - (violation.severity == "error")
    assert fixed > 200


def test_plain_checks_name_the_cause():
    assert (
        obstacles(plan([product("LONG", 10, 55)]))[0].message
        == "LONG is 55 cm deep; the deepest shelf is 40 cm."
    )
    crowded = plan([product(f"B{n}", 90) for n in range(5)], shelves=[shelf(200)] * 2)
    assert obstacles(crowded)[0].message.endswith("need 450 cm; the rack has 400 cm.")
    heavy = plan([product(sku, weight=4) for sku in "ABC"], shelves=[shelf(max_load=10)] * 2)
    assert obstacles(heavy)[0].message.endswith("come to 24 kg; the rack carries 20 kg.")


def test_the_best_place_follows_categories_that_no_bay_holds_yet():
    products, shelves = [product("A"), product("B")], [shelf(length=100), shelf(length=20)]
    own = row_of_bays(products, [at("A", bay="A")], shelves)
    check(own)
    own = change_products(own, {"B": {"category": "New"}})
    assert best_place(own, "B").shelf == 1
    own = change_categories(own, {"New": {"min_share": Decimal(50)}})
    assert best_place(own, "B").shelf == 2


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ({"max_item_weight": 25}, "A weighs 360 kg; no shelf takes over 25 kg."),
        ({"max_load": 300}, "A weighs 360 kg; no shelf that it fits carries over 300 kg."),
        ({"max_load": 360}, "A comes to 720 kg with the stock behind its fewest facings; a shelf"),
    ],
)
def test_an_obstacle_gives_the_figure_at_fault(limit, words):
    (found,) = obstacles(plan([product("A", weight=360)], shelves=[shelf(**limit)]))
    assert found.message.startswith(words)


def test_a_product_that_may_not_be_turned_is_not_told_to_turn():
    verdict = verdict_on(Layout(plan([product("A")])), at("A", orientation="side"))
    assert verdict.reason == "may not be turned; fits facing front"

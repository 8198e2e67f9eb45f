from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import Bay, Labour, check, save
from rackplanner.model.places.settling import settled
from rackplanner.rules.validator import rule_titles
from tests.makers import (
    at,
    category,
    plan,
    product,
    random_bins,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    rules_broken,
    shelf,
    with_random_apart,
)
from tests.rules.test_apart import kept


def one(facings=1, orientation="front", on=None, gap=0, tags=None, **fields):
    return plan(
        [product("A", **fields)],
        [at("A", 1, facings, orientation)],
        [on or shelf()],
        tags=tags,
        gap=gap,
    )


def spread(*shelves, **fields):
    return plan([product("A", **fields)], [at("A", n) for n in shelves])


def banded(facings, **fields):
    placements = [at("A", n, count) for n, count in enumerate(facings, 1) if count]
    return plan(
        [product("A", category="x")], placements, [shelf(), shelf(50)], [category("x", **fields)]
    )


def pair(*placements, **fields):
    products = [product(sku, category=name, **fields) for sku, name in (("A", "x"), ("B", "y"))]
    return plan(products, placements, categories=[category("x"), category("y")])


def turned(*ways):
    return plan(
        [product("A", can_turn=True)], [at("A", n, 1, way) for n, way in enumerate(ways, 1)]
    )


def two_bays(first, second, **more):
    products = [product("A", category="x"), product("B", category="y")]
    placements = [at("A", bay=bay) for bay in first] + [at("B", bay=bay) for bay in second]
    return row_of_bays(products, placements, categories=[category("x"), category("y")], **more)


STACKED = {"weight": 1, "height": 10, "max_stack": 5, "max_deep": 3, "depth": 5}
# For each rule: a plan that just keeps it, and one that just breaks it.
BOUNDARIES = [
    ("shelf-length", one(3, width=0.1, on=shelf(0.3)), one(3, width=0.1, on=shelf(0.2999))),
    ("shelf-length", one(5, gap=10), one(5, gap=10.0001)),
    ("shelf-depth", one(depth=40), one(depth=40.0001)),
    (
        "shelf-depth",
        one(1, "side", width=40, can_turn=True),
        one(1, "side", width=41, can_turn=True),
    ),
    ("facings", one(2, min_facings=2), one(1, min_facings=2)),
    ("facings", one(2, max_facings=2), one(3, max_facings=2)),
    ("supply", spread(1, 2, supply=2), spread(1, 2, supply=1)),
    (
        "cluster",
        pair(at("A"), at("B"), cluster="k"),
        pair(at("A"), at("B"), at("B", 2), cluster="k"),
    ),
    ("shelf-count", spread(1, 2), spread(1, 2, 3)),
    ("shelf-count", spread(min_shelves=0), spread()),
    ("adjacent-shelves", spread(1, 2, 3, max_shelves=3), spread(1, 3, max_shelves=3)),
    ("side-orientation", one(1, "side", can_turn=True), one(1, "side")),
    ("one-orientation", turned("side", "side"), turned("side", "front")),
    (
        "tags",
        one(on=shelf(tags=["t"]), tags={"t": "level"}),
        one(on=shelf(tags=["t"]), tags={"t": "reserved"}),
    ),
    (
        "tags",
        plan([product("A", tags=["t"])], [at("A")], [shelf(tags=["t"])], tags={"t": "level"}),
        plan([product("A", tags=["t"])], [at("A")], tags={"t": "level"}),
    ),
    ("category-share", banded([0, 1], min_share=20), banded([0, 1], min_share=20.0001)),
    ("category-tolerance", banded([3, 1], tolerance=20), banded([3, 1], tolerance=19.9999)),
    ("category-tolerance", banded([2, 0], tolerance=20), banded([3, 0], tolerance=20)),
    ("one-bay", two_bays("A", "B"), two_bays("AB", "B")),
    ("category-bays", two_bays("B", "B"), two_bays("B", "A")),
    ("category-bays", two_bays("C", "A", bands_span_bays=False), two_bays("C", "A")),
    ("category-order", pair(at("A"), at("B")), pair(at("B"), at("A"))),
    ("shelf-height", one(height=30, on=shelf(height=30)), one(height=30.0001, on=shelf(height=30))),
    (
        "shelf-load",
        one(2, on=shelf(height=25, max_load=12), **STACKED),
        one(2, on=shelf(height=25, max_load=11.9999), **STACKED),
    ),
    (
        "item-weight",
        one(weight=5, on=shelf(max_item_weight=5)),
        one(weight=5.0001, on=shelf(max_item_weight=5)),
    ),
    ("shelf-length", one(3, gap=9, on=shelf(bin_width=30)), one(4, on=shelf(bin_width=30))),
    (
        "shelf-length",
        one(2, on=shelf(bin_width=10, codes=["X", "X"])),
        one(on=shelf(bin_width=10, codes=[])),
    ),
    ("bin-width", one(on=shelf(bin_width=10)), one(on=shelf(bin_width=9.9999))),
    (
        "bin-width",
        one(1, "side", shelf(bin_width=20), can_turn=True),
        one(1, "side", shelf(bin_width=19.9999), can_turn=True),
    ),
    (
        "bin-width",
        one(1, "side", shelf(bin_width=20), width=30, can_turn=True),
        one(1, "front", shelf(bin_width=20), width=30, can_turn=True),
    ),
    ("apart", kept("shelf", ("A", 3)), kept("shelf", ("A", 2))),
    ("needs-bin", one(width=None, depth=None, on=shelf(bin_width=1)), one(width=None, depth=None)),
]


@pytest.mark.parametrize(
    ("rule", "keeps", "breaks"), BOUNDARIES, ids=[own[0] for own in BOUNDARIES]
)
def test_both_sides_of_the_boundary(rule, keeps, breaks):
    assert rules_broken(keeps) == set()
    assert rules_broken(breaks) == {rule}


def test_every_rule_has_its_boundary_tested():
    assert {own[0] for own in BOUNDARIES} == set(rule_titles())


def test_a_violation_names_its_objects_and_amounts():
    (violation,) = check(one(4, width=66, on=shelf(250))).violations
    assert violation.message == "Shelf 1 is 14 cm over its 250 cm."
    assert (violation.skus, violation.shelves, violation.severity) == (("A",), (1,), "error")


def test_what_more_stock_could_cure_is_a_to_do():
    to_dos = (
        spread(),
        banded([1, 0], min_share=50),
        banded([3, 0], tolerance=5),
        pair(at("A"), cluster="k", min_shelves=0),
    )
    assert {v.severity for own in to_dos for v in check(own).violations} == {"todo"}
    assert check(spread(1, 2, 3)).violations[0].severity == "error"


def test_the_validator_agrees_with_the_reference(reference, tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    seen, path = Counter(), tmp_path / "plan.rackplan"
    for seed in range(2400):
        own = random_layout(random_plan(seed, 1 + seed % 5, 1 + seed % 4), seed, 0.3)
        maker = random_bins if seed % 4 else random_row
        own = own if seed % 2 else random_layout(maker(seed, 4, 1 + seed % 3), seed, 0.2)
        own = settled(own) if seed % 8 == 2 else own
        own = with_random_apart(own, seed) if seed % 5 == 3 else own
        save(own, path)
        theirs, report = reference["load"](path), check(own)
        broken = {violation.rule for violation in report.violations}
        assert broken == reference["broken"](theirs), seed
        assert own.value == reference["value"](theirs)
        assert report.labour == pytest.approx(float(reference["labour"](theirs)))
        seen.update(broken)
    assert all(10 < seen[rule] < 2350 for rule in rule_titles())


@pytest.mark.parametrize(("facings", "minutes"), [(0, 180), (2, 37.3), (3, 29.0), (4, 24.8)])
def test_the_worked_product_in_the_docs(facings, minutes):
    shelves = [shelf(100, 60, height=45)]
    tape = product("T", 20, 30, height=15, picks=90, demand=600, pack=10, max_stack=3)
    own = row_of_bays([tape], [at("T", 1, facings, bay="A")] * bool(facings), shelves, "A")
    own = replace(
        own, bays=(Bay(name="A", distance=Decimal(1200)),), labour=Labour(picks_per_trip=Decimal(4))
    )
    assert round(check(own).labour * 60, 1) == minutes

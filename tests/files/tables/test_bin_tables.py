from dataclasses import replace
from decimal import Decimal

from rackplanner.files.tables.writing import as_csv, move_rows, plan_rows
from rackplanner.model.places.settling import settled
from tests.makers import (
    at,
    plan,
    product,
    random_bins,
    random_floor,
    random_layout,
    rules_broken,
    shelf,
)

BINS = plan(shelves=[shelf(bin_width=25, codes=["K7", "K8", "K9"]), shelf(bin_width=50)])


def places(own):
    return {(p.sku, p.bay, p.shelf, p.facings, p.orientation, p.bins) for p in own.placements}


def test_the_export_imports_back_to_the_same_bins(bring):
    tried = 0
    for seed in range(60):
        own = settled(random_layout((random_bins, random_floor)[seed % 2](seed, 4), seed, 0.15))
        if own.placements and "shelf-length" not in rules_broken(own):
            got = bring(as_csv(plan_rows(own)), into=replace(own, products=(), placements=()))
            assert places(got.plan) == places(own), seed
            assert [got.products[p.sku].bin_holds for p in own.products] == [
                p.bin_holds for p in own.products
            ]
            tried += 1
    assert tried > 10


def test_each_filled_bin_has_a_row():
    own = replace(BINS, products=(product("A"),), placements=(at("A", 1, 2, bins=(1, 3)),))
    assert [row[0] for row in plan_rows(own)[1:]] == ["K7", "K9"]


def test_the_last_column_counts_units_where_capacity_counts_boxes(bring):
    products = product("A", bin_holds=240, pack=50), product("B", pack=12), product("C")
    own = plan(products, [at("A", 1, 2), at("B", 2, 2)], [shelf(bin_width=25), shelf()])
    header, *rows = plan_rows(own)
    assert header[-1] == "Capacity (units)"
    assert [(row[header.index("Capacity")], row[-1]) for row in rows] == [
        (Decimal("4.8"), 240),
        (Decimal("4.8"), 240),
        (4, 48),
        (None, None),
    ]
    empty = replace(own, placements=())
    header, *moves = move_rows(own, empty)
    assert header[3:] == ["Capacity", "Step", "Capacity (units)", "Quantity"]
    assert [(move[0], move[5]) for move in moves] == [("A", 240), ("A", 240), ("B", 48)]
    got = bring(as_csv(plan_rows(own)), into=replace(empty, products=()))
    assert got.plan.products == own.products


def test_a_list_with_no_sizes_goes_into_bins_by_their_codes(bring):
    got = bring("SKU,Location\nA,K9\nB,A01-02-02\nC,", into=BINS)
    assert places(got.plan) == {("A", None, 1, 1, "front", (3,)), ("B", None, 2, 1, "front", (2,))}
    assert got.products["C"].width is None


def test_without_bins_the_message_says_that_they_would_take_it(bring):
    assert "bins" in bring("SKU,Name\nA,Tape").error

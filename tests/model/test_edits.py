from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import LocationCodes, PlanError, check
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.fields import PRODUCT_FIELDS, SHELF_FIELDS
from rackplanner.model.layout import Layout
from rackplanner.model.places.pattern import location_code, read_location_code
from rackplanner.model.places.positions import positions_of
from rackplanner.model.plan import Key, Spot
from rackplanner.model.typed import parse
from rackplanner.rules.faces.one_face import turn_faces
from tests.makers import (
    at,
    category,
    filled,
    plan,
    product,
    random_layout,
    random_plan,
    rows_of,
    shelf,
)

BANDED = plan(
    [product("A", category="x"), product("B", category="y"), product("C", category="x")],
    [at("A", 1, 3), at("B", 1), at("C", 2), at("B", 2)],
    categories=[category("x"), category("y")],
)


def test_a_product_is_put_in_its_band():
    assert rows_of(edits.put(BANDED, [at("C", 1)]))[1] == "A3 C1 B1"


def test_a_product_put_where_it_already_is_gains_the_facings():
    assert rows_of(edits.shift_shelves(BANDED, {Key("B", 2)}, -1)) == {1: "A3 B2", 2: "C1"}


def test_turning_turns_it_on_all_its_shelves():
    turned = turn_faces(BANDED, {Key("B", 1)})
    assert [p.orientation for p in turned.placements if p.sku == "B"] == ["side", "side"]


def test_bands_line_up_as_far_as_the_slack_allows():
    assert positions_of(Layout(BANDED).bays[None]).lefts == {1: [0, 30], 2: [0, 30], 3: []}
    tight = edits.set_facings(BANDED, {Key("B", 2): 8})
    assert positions_of(Layout(tight).bays[None]).lefts[2] == [0, 20]


def test_a_shelf_reserved_for_one_category_does_not_push_the_bands():
    own = replace(
        BANDED,
        shelves=(shelf(tags=["r"]), shelf(), shelf()),
        tags=plan(tags={"r": "reserved"}).tags,
    )
    assert positions_of(Layout(edits.remove(own, {Key("B", 1)})).bays[None]).lefts[2] == [0, 10]


def test_positions_never_overlap_or_leave_a_shelf_that_has_room():
    for seed in range(300):
        layout = Layout(random_layout(random_plan(seed, 8), seed, 0.25, in_bands=seed % 2)).bays[
            None
        ]
        for number, lefts in positions_of(layout).lefts.items():
            end = 0
            for left, stock in zip(lefts, layout.lineups[number], strict=True):
                assert left >= end
                end = left + stock.width
            assert end <= max(layout.used[number], layout.shelves[number].length)


def test_renaming_carries_through():
    own = setup_edits.change_products(BANDED, {"A": {"sku": "Z", "tags": ("eye",)}})
    own = setup_edits.change_categories(own, {"x": {"name": "w"}})
    own = setup_edits.change_tags(own, {"eye": {"name": "top"}})
    assert (own.placements[0].sku, own.products[0].category, own.products[0].tags) == (
        "Z",
        "w",
        ("top",),
    )


@pytest.mark.parametrize(
    ("values", "cause"), [({"sku": "B"}, "unique"), ({"min_shelves": 3}, "above")]
)
def test_an_edit_that_would_make_a_bad_file_is_refused(values, cause):
    with pytest.raises(PlanError, match=cause):
        setup_edits.change_products(BANDED, {"A": values})


def test_deleting_a_shelf_renumbers_those_above():
    assert rows_of(setup_edits.delete_shelves(BANDED, {Spot(1)})) == {1: "C1 B1"}


@pytest.mark.parametrize("units", [("mm", "kg"), ("in", "lb")])
def test_what_fitted_still_fits_in_other_units(units):
    converted = setup_edits.convert_units(filled(), *units)
    assert converted.shelves[0].length == {"mm": 3600, "in": Decimal("141.7323")}[units[0]]
    assert not [v for v in check(converted).violations if v.severity == "error"]


@pytest.mark.parametrize("text", ["12,5", "12.5", " 12.50 cm"])
def test_fields_take_a_comma_or_a_point(text):
    assert parse(PRODUCT_FIELDS["width"], text, "cm") == Decimal("12.5")


@pytest.mark.parametrize(
    ("text", "cause"), [("1,250", "two ways"), ("0", "above 0"), ("", "empty"), ("wide", "number")]
)
def test_fields_say_why_they_refuse(text, cause):
    with pytest.raises(PlanError, match=cause):
        parse(SHELF_FIELDS["length"], text)


def test_location_codes_follow_the_pattern_and_read_back():
    assert location_code(BANDED, 2, 5) == "A01-02-05"
    codes = LocationCodes(
        pattern="{rack}{shelf}{position:03}",
        shelf_letters=True,
        first_position=10,
        position_step=10,
    )
    own = replace(BANDED, location_codes=codes)
    assert location_code(own, 2, 5) == "A01B050"
    assert read_location_code(own, "a01b050") == (Spot(2), 50)
    assert read_location_code(own, "A02B050") is None
